/* A convex combination of the triangles' gradients, the smaller ones counting for more (Goodman,
 * Said and Chang; Saaban 2008, equations 2.1 and 2.3). */
#include "core/parallel.h"
#include "mesh/predicates.h"
#include "slopes/estimators.h"
#include "slopes/fan.h"

typedef struct facet {
    tc_point moment; /* the gradient times the area */
    double area;     /* doubled */
    double longest;  /* side, squared */
} facet;

static facet facet_at(const tc_slope_task *task, uint32_t side) {
    const tocher_mesh *mesh = task->mesh;
    uint32_t u = mesh->corner[side], v = mesh->corner[tc_next(side)];
    uint32_t w = mesh->corner[tc_previous(side)];
    const tc_point *p = mesh->point;
    const double *z = task->value;
    tc_point a = tc_sub(p[v], p[u]), b = tc_sub(p[w], p[u]), c = tc_sub(p[w], p[v]);
    return (facet){tc_wedge_moment((tc_wedge){{a, b}, {z[v] - z[u], z[w] - z[u]}}),
                   tc_area(p[u], p[v], p[w]),
                   tc_max(tc_max(tc_dot(a, a), tc_dot(b, b)), tc_dot(c, c))};
}

/* Where every triangle is a sliver, their slopes must still be kept from throwing a spike. */
static const double allowance = 1;

/* The published weight, 1 / area, would hand the result to any sliver. It fades below this ratio of
 * height to longest side. */
static const double sliver_shape = 0.1;

static double soundness(facet f) {
    double shape = tc_min(1, f.area / (sliver_shape * f.longest));
    return shape * shape * shape;
}

static tc_point convex_gradient(const tc_slope_task *task, uint32_t vertex) {
    const tocher_mesh *mesh = task->mesh;
    bool outline = tc_on_outline(mesh, vertex);
    tc_point sum = {0, 0};
    double total = 0;
    for (uint32_t at = mesh->star_start[vertex]; at < mesh->star_start[vertex + 1]; at++) {
        facet near = facet_at(task, mesh->star[at]);
        if (near.area < DBL_MIN / DBL_EPSILON)
            continue;
        tc_point slope = tc_scale(near.moment, 1 / near.area);
        uint32_t across = mesh->twin[tc_next(mesh->star[at])];
        if (outline && across != TC_NONE) {
            /* Extrapolates from the triangle beyond, unless that is a sliver. */
            facet far = facet_at(task, across);
            if (far.area >= DBL_MIN / DBL_EPSILON) {
                tc_point change = tc_sub(slope, tc_scale(far.moment, 1 / far.area));
                double share = soundness(far) * near.area / (near.area + far.area);
                slope = tc_add(slope, tc_scale(change, share));
            }
        }
        double weight = soundness(near) / near.area;
        total += weight;
        /* A running mean, since the weights of tiny triangles could overflow a plain sum. */
        if (total > 0)
            sum = tc_add(sum, tc_scale(tc_sub(slope, sum), weight / total));
    }
    tc_fan fan = tc_fan_of(mesh, task->value, vertex);
    return tc_confine(&fan, sum, allowance);
}

static bool estimate_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_slope_task *task = context;
    for (size_t vertex = begin; vertex < end; vertex++)
        task->gradient[vertex] = convex_gradient(task, (uint32_t)vertex);
    return true;
}

tocher_status tc_estimate_convex(tc_call *call, const tc_slope_task *task) {
    TC_TRY(tc_parallel(call, "slopes", task->mesh->vertex_count, TC_CHUNK / 2, estimate_some,
                       (void *)task));
    return tc_derive_hessians(call, task, allowance);
}
