/* How far a surface is from C2: the jumps of its second derivative across each edge. */
#include "core/memory.h"
#include "core/parallel.h"
#include "surface/patch.h"

#include <float.h>

enum { CHUNK = 512 };

typedef struct quadrature {
    int count;
    double node[3], weight[3]; /* on [0, 1] */
} quadrature;

/* Gauss's rules, which are exact for the squares of jumps of degree 2 and 1; and one node that is
 * exact for a split cubic's mini edge, whose jump falls linearly to 0 at the split point. */
static const quadrature three_nodes = {
    3, {0.1127016653792583, 0.5, 0.8872983346207417}, {5.0 / 18, 8.0 / 18, 5.0 / 18}};
static const quadrature two_nodes = {2, {0.21132486540518713, 0.7886751345948129}, {0.5, 0.5}};
static const quadrature one_node = {1, {0.42264973081037427}, {1}};

/* A weighted sum of squares, kept as scale^2 * sum so that it neither overflows nor vanishes. */
typedef struct squares {
    double scale, sum, weight;
} squares;

static void add_squares(squares *total, squares part) {
    total->weight += part.weight;
    if (part.scale > total->scale) {
        double ratio = total->scale / part.scale;
        total->sum = total->sum * ratio * ratio + part.sum;
        total->scale = part.scale;
    } else if (part.scale != 0) {
        double ratio = part.scale / total->scale;
        total->sum += part.sum * ratio * ratio;
    }
}

static double root_mean(squares total) {
    return total.weight > 0 ? total.scale * sqrt(total.sum / total.weight) : NAN;
}

typedef struct tally {
    squares macro, mini;
    size_t edges, c2_edges;
} tally;

typedef struct survey {
    const tc_column *column;
    const quadrature *macro, *mini;
    tally *chunk;
} survey;

/* An edge's length in the caller's units, and the caller's unit normal in mesh units. */
typedef struct crossing {
    double length;
    tc_point normal;
} crossing;

static crossing crossing_of(const tocher_mesh *mesh, tc_point along) {
    tc_point scale = mesh->frame.scale, given = {along.x / scale.x, along.y / scale.y};
    double length = hypot(given.x, given.y);
    return (crossing){length, {-given.y / length * scale.x, given.x / length * scale.y}};
}

static double jump_along(tc_point n, const tc_hessian *a, const tc_hessian *b) {
    return fabs((a->xx - b->xx) * n.x * n.x + 2 * (a->xy - b->xy) * n.x * n.y +
                (a->yy - b->yy) * n.y * n.y);
}

static void add_jump(squares *total, double weight, double jump) {
    add_squares(total, (squares){fabs(jump), weight, weight});
}

static tc_jet jet_on_side(const tc_patch *patch, int side, double share) {
    double at[3] = {0};
    at[side] = 1 - share;
    at[tc_after(side)] = share;
    tc_jet jet;
    tc_patch_evaluate(patch, at, 2, &jet);
    return jet;
}

/* What the rounding of a patch's ordinates alone can do to its second derivatives, given the size
 * of its values along one side. */
static double rounding_noise(const tc_patch *patch, double size) {
    const tc_column *column = patch->column;
    double steepness = 0;
    for (uint32_t i = 0; i < 3; i++) {
        tc_jet corner;
        tc_jet_at_vertex(column, column->mesh->corner[3 * patch->triangle + i], &corner);
        size = tc_max(size, fabs(corner.value));
        steepness = tc_max(steepness, tc_dot(patch->slope[i], patch->slope[i]));
    }
    int pieces = column->form->pieces;
    return 256 * DBL_EPSILON * size * steepness * pieces * pieces;
}

static double magnitude(const tc_hessian *h) { return fabs(h->xx) + 2 * fabs(h->xy) + fabs(h->yy); }

/* An edge counts as C2 if its jumps are below 1e-8 of the curvature there, or lost in rounding. */
static void survey_macro_edge(const quadrature *rule, const tc_patch *patch, int side,
                              uint32_t twin, tally *found) {
    tc_patch other;
    tc_patch_form(patch->column, twin / 3, &other);
    tc_point along = tc_sub(patch->corner[tc_after(side)], patch->corner[side]);
    tc_point normal = tc_scale(tc_left(along), 1 / tc_length(along));
    crossing edge = crossing_of(patch->column->mesh, along);
    double jump = 0, curvature = 0, size = 0;
    for (int at = 0; at < rule->count; at++) {
        tc_jet a = jet_on_side(patch, side, rule->node[at]);
        tc_jet b = jet_on_side(&other, (int)(twin % 3), rule->node[rule->count - 1 - at]);
        add_jump(&found->macro, rule->weight[at] * edge.length,
                 jump_along(edge.normal, &a.hessian, &b.hessian));
        jump = tc_max(jump, jump_along(normal, &a.hessian, &b.hessian));
        curvature = tc_max(curvature, tc_min(magnitude(&a.hessian), magnitude(&b.hessian)));
        size = tc_max(size, fabs(a.value));
    }
    found->edges++;
    found->c2_edges +=
        jump <= 1e-8 * curvature + rounding_noise(patch, size) + rounding_noise(&other, size);
}

/* The pieces of a banded column hold a C1 function that the band's width then stretches. */
static double stretch_at(const tc_patch *patch, const double at[3]) {
    if (!patch->column->banded)
        return 1;
    tc_jet low, high;
    tc_limit_jet(&patch->column->lower, tc_patch_point(patch, at), 0, &low);
    tc_limit_jet(&patch->column->upper, tc_patch_point(patch, at), 0, &high);
    return high.value - low.value;
}

static void survey_mini_edge(const quadrature *rule, const tc_patch *patch, int corner,
                             tally *found) {
    tc_point along = {0, 0};
    for (int k = 0; k < 3; k++)
        along = tc_add(along,
                       tc_scale(tc_sub(patch->corner[k], patch->corner[corner]), patch->weight[k]));
    crossing edge = crossing_of(patch->column->mesh, along);
    for (int at = 0; at < rule->count && edge.length > 0; at++) {
        double place[3];
        for (int k = 0; k < 3; k++)
            place[k] = rule->node[at] * patch->weight[k] + (k == corner ? 1 - rule->node[at] : 0);
        tc_jet a, b;
        tc_evaluate_mini(patch, corner, place, 2, &a);
        tc_evaluate_mini(patch, tc_prior(corner), place, 2, &b);
        add_jump(&found->mini, rule->weight[at] * edge.length,
                 stretch_at(patch, place) * jump_along(edge.normal, &a.hessian, &b.hessian));
    }
}

static bool survey_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const survey *job = context;
    const tocher_mesh *mesh = job->column->mesh;
    tally found = {0};
    for (uint32_t triangle = (uint32_t)begin; triangle < end; triangle++) {
        tc_patch patch;
        tc_patch_form(job->column, triangle, &patch);
        for (int i = 0; i < 3; i++) {
            uint32_t side = 3 * triangle + (uint32_t)i;
            if (mesh->twin[side] != TC_NONE && tc_owns_edge(mesh, side))
                survey_macro_edge(job->macro, &patch, i, mesh->twin[side], &found);
            if (job->column->form->pieces == 3)
                survey_mini_edge(job->mini, &patch, i, &found);
        }
    }
    job->chunk[begin / CHUNK] = found;
    return true;
}

tocher_status tc_measure_smoothness(tc_call *call, const tc_column *column, tc_smoothness *report) {
    *report = (tc_smoothness){NAN, NAN, NAN};
    if (column->form->degree < 2)
        return TOCHER_OK;
    size_t triangles = column->mesh->triangle_count, chunks = tc_chunk_count(triangles, CHUNK);
    bool cubic = column->form == &tc_split_cubic_form && !column->banded;
    survey job = {column, cubic ? &two_nodes : &three_nodes, cubic ? &one_node : &three_nodes,
                  TC_NEW_ZEROED(tally, chunks)};
    if (!job.chunk)
        return tc_no_memory(call);
    tocher_status status =
        tc_parallel(call, "smoothness", triangles, CHUNK, survey_triangles, &job);
    tally all = {0};
    for (size_t i = 0; i < chunks; i++) {
        add_squares(&all.macro, job.chunk[i].macro);
        add_squares(&all.mini, job.chunk[i].mini);
        all.edges += job.chunk[i].edges;
        all.c2_edges += job.chunk[i].c2_edges;
    }
    free(job.chunk);
    *report = (tc_smoothness){root_mean(all.macro), root_mean(all.mini),
                              all.edges ? (double)all.c2_edges / (double)all.edges : NAN};
    return status;
}
