/* Predicts a vertex from the triangle that would cover it if it were left out, with each
 * candidate's gradients at that triangle's corners. */
#include "core/parallel.h"
#include "fit/auto.h"
#include "fit/auto_hole.h"
#include "slopes/local_fit.h"

/* The candidates that are not made from a fan alone. */
static const tc_recipe *const recipes[TC_CANDIDATES] = {
    [TC_TRY_SMOOTHING_SPLINE] = &tc_smoothing_spline_recipe,
    [TC_TRY_CUBIC] = &tc_cubic_recipe,
    [TC_TRY_SPLINE] = &tc_spline_recipe,
    [TC_TRY_POLYHARMONIC] = &tc_polyharmonic_recipe};

/* So many holes have corners that fill whole vectors. */
enum { HOLES = 16, CORNERS = 3 * HOLES };

typedef struct batch {
    size_t count;
    tc_hole hole[HOLES];
    tc_probe *probe[HOLES];
    tc_local_fit without[TC_CANDIDATES][CORNERS], cubic_with[CORNERS];
} batch;

typedef struct job {
    tc_fitter fitter;
    const uint32_t *vertices;
    tc_probe *probes;
} job;

/* The dearest candidate comes last, and is not tried where it could not be chosen. */
static int candidate_count(const tocher_mesh *mesh) {
    bool all_sampled = tc_sample_size(mesh->vertex_count) == mesh->vertex_count;
    return all_sampled ? TC_CANDIDATES : TC_TRY_POLYHARMONIC;
}

static void fit_corners(const tc_fitter *fitter, batch *holes) {
    tc_stencil stencil[CORNERS];
    uint32_t left_out[CORNERS];
    size_t count = 3 * holes->count;
    for (size_t k = 0; k < count; k++) {
        stencil[k].centre = holes->hole[k / 3].corner[k % 3];
        left_out[k] = holes->hole[k / 3].removed;
    }
    tc_gather_stencils(fitter->mesh, stencil, count);
    tc_fit_locally(fitter, &tc_cubic_recipe, stencil, NULL, count, holes->cubic_with);
    for (size_t k = 0; k < count; k++)
        tc_leave_out(&stencil[k], left_out[k]);
    for (int c = 0; c < candidate_count(fitter->mesh); c++)
        if (recipes[c])
            tc_fit_locally(fitter, recipes[c], stencil, left_out, count, holes->without[c]);
}

static tc_local_fit fit_of(const batch *holes, size_t corner, int candidate, const tc_fan *fan) {
    if (!recipes[candidate])
        return (tc_local_fit){.gradient = candidate == TC_TRY_ROUGH ? tc_rough_gradient(fan)
                                                                    : tc_limited_gradient(fan)};
    tc_local_fit fit = holes->without[candidate][corner];
    tc_confine_fit(recipes[candidate], fan, &fit);
    return fit;
}

static double mean_step(const tc_fan *fan, tc_point gradient) {
    double sum = 0;
    for (uint32_t k = 0; k < fan->count; k++)
        sum += fabs(tc_dot(gradient, tc_wedge_at(fan, k).edge[0]));
    return sum / fan->count;
}

/* A single cubic stands in for the scheme, and is a sum of one share from each corner. Its centre
 * ordinate makes it exact for quadratics, or for cubics where the candidate's Hessian is too. */
static double corner_share(double rise, tc_point g, const tc_hessian *h, tc_point a, tc_point b,
                           const double at[3]) {
    double along_a = tc_dot(g, a), along_b = tc_dot(g, b), u = at[0], v = at[1], w = at[2];
    double centre = 2 * rise + (along_a + along_b) / 2;
    if (h)
        centre += (along_a + along_b) / 6 +
                  (h->xx * a.x * b.x + h->xy * (a.x * b.y + a.y * b.x) + h->yy * a.y * b.y) / 3;
    return u * u * (rise * (3 - 2 * u) + v * along_a + w * along_b) + u * v * w * centre;
}

static void add_corner(const tc_fitter *fitter, const batch *holes, size_t h, int i) {
    const tc_hole *hole = &holes->hole[h];
    const tc_point *point = fitter->mesh->point;
    tc_probe *probe = holes->probe[h];
    int j = tc_after(i), k = tc_prior(i);
    const double at[3] = {hole->at[i], hole->at[j], hole->at[k]};
    tc_point a = tc_sub(point[hole->corner[j]], point[hole->corner[i]]);
    tc_point b = tc_sub(point[hole->corner[k]], point[hole->corner[i]]);
    double rise = fitter->value[hole->corner[i]] - probe->value;
    tc_fan_store store;
    tc_fan fan = tc_fan_beside_hole(fitter->mesh, fitter->value, hole, i, &store);
    size_t corner = 3 * h + (size_t)i;
    for (int c = 0; c < candidate_count(fitter->mesh); c++) {
        bool cubic = recipes[c] && recipes[c]->degree == 3;
        tc_local_fit fit = fit_of(holes, corner, c, &fan);
        probe->error[c] += corner_share(rise, fit.gradient, cubic ? &fit.hessian : NULL, a, b, at);
    }
    tc_point change =
        tc_sub(holes->cubic_with[corner].gradient, holes->without[TC_TRY_CUBIC][corner].gradient);
    probe->sway += mean_step(&fan, change) / 3;
}

static bool probe_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const job *work = context;
    batch holes;
    while (begin < end) {
        for (holes.count = 0; begin < end && holes.count < HOLES; begin++) {
            uint32_t vertex = work->vertices[begin];
            work->probes[begin] = (tc_probe){0};
            if (!tc_fill_hole(work->fitter.mesh, vertex, &holes.hole[holes.count]))
                continue;
            work->probes[begin] = (tc_probe){.tested = 1, .value = work->fitter.value[vertex]};
            holes.probe[holes.count++] = &work->probes[begin];
        }
        fit_corners(&work->fitter, &holes);
        for (size_t h = 0; h < holes.count; h++)
            for (int i = 0; i < 3; i++)
                add_corner(&work->fitter, &holes, h, i);
    }
    return true;
}

tocher_status tc_probe_vertices(tc_call *call, const tocher_mesh *mesh, const double *value,
                                const uint32_t *vertices, size_t count, tc_probe *probes) {
    job work = {{mesh, value, call->isa}, vertices, probes};
    /* Small jobs start no threads. */
    return tc_parallel(call, "choosing", count, count <= 512 ? 512 : 128, probe_some, &work);
}
