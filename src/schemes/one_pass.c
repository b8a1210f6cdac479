/* clough-tocher, farin, foley-opitz and farin-mann: one visit to each edge, and no memory. The
 * kernel takes the ordinary edges; the outline, weak edges and slivers are settled here. */
#include "schemes/one_pass.h"

#include "core/parallel.h"
#include "schemes/schemes.h"

tc_trust tc_trust_for(const tc_call *call, tc_edge_rule rule) {
    double across = 10 * TC_PAST_TIES;
    if (call->switches & TC_PLAIN_SAFEGUARDS)
        return (tc_trust){across, across, 0, INFINITY};
    /* Summing the two conditions, unlike least squares, lets a lopsided pair inflate both. */
    double along = rule == TC_FOLEY_OPITZ ? 6 : 12;
    return (tc_trust){across, 3 * TC_PAST_TIES, 0.05, along * TC_PAST_TIES};
}

/* The mean of the centres that a side's triangle gets from the neighbours that it may trust,
 * counted from the value at the side's start; NaN if there is none. */
static double mean_centre(const tc_column *column, uint32_t side, const tc_quad *own,
                          const tc_trust *trust, bool least_squares) {
    const tocher_mesh *mesh = column->mesh;
    double origin = column->value[mesh->corner[side]], sum = 0;
    int count = 0;
    for (int i = 0; i < 3; i++, side = tc_next(side)) {
        if (mesh->twin[side] == TC_NONE)
            continue;
        tc_quad quad = *own;
        if (i > 0)
            tc_quad_of(column, side, &quad);
        if (tc_strain(trust, &quad.wing[1], &quad.wing[0]) > 1)
            continue;
        sum += tc_joined_centre(&quad, &quad.wing[1], &quad.wing[0], least_squares) +
               (column->value[mesh->corner[side]] - origin);
        count++;
    }
    return count ? sum / count : NAN;
}

/* The centre of the one cubic that best stands for a side's triangle. Before giving up cubic
 * precision, it tries the neighbours that are merely doubtful. */
static double borrowed_centre(const tc_one_pass *pass, uint32_t side, const tc_quad *quad) {
    const tc_trust lenient = {pass->trust.across, pass->trust.across, 0, 30 * TC_PAST_TIES};
    double centre = NAN;
    if (pass->rule != TC_FARIN) {
        centre = mean_centre(pass->column, side, quad, &pass->trust, pass->rule == TC_FARIN_MANN);
        if (isnan(centre))
            centre = mean_centre(pass->column, side, quad, &lenient, true);
    }
    return isnan(centre) ? tc_quadratic_centre(quad, &quad->wing[0]) : centre;
}

static double lone_derivative(const tc_one_pass *pass, uint32_t side, const tc_quad *quad) {
    /* In a thin triangle farin has no precision to lose by the tamer rule of clough-tocher. */
    bool linear = pass->rule == TC_CLOUGH_TOCHER ||
                  (pass->rule == TC_FARIN && tc_is_thin(&pass->trust, &quad->wing[0]));
    if (!linear)
        return tc_centre_derivative(quad, &quad->wing[0], borrowed_centre(pass, side, quad));
    double centre;
    tc_wing mini = tc_mini_wing(quad, 0, pass->column->split == TC_INCENTER, &centre);
    return tc_linear_derivative(quad, mini.along - 0.5, mini.across);
}

static double split_height(const tc_wing *wing, bool incenter) {
    return fabs(wing->across) * tc_split_point(wing, incenter).r;
}

/* The taller mini-triangle of a weak edge acts as if on the outline, and the other follows it, so
 * that errors shrink on crossing the edge. */
static double careful_derivative(const tc_one_pass *pass, uint32_t side) {
    uint32_t twin = pass->column->mesh->twin[side];
    bool incenter = pass->column->split == TC_INCENTER;
    tc_quad quad;
    tc_quad_of(pass->column, side, &quad);
    if (twin == TC_NONE)
        return lone_derivative(pass, side, &quad);
    if (pass->rule == TC_CLOUGH_TOCHER || tc_edge_strain(&pass->trust, &quad) <= 1)
        return tc_rule_derivative(&quad, pass->rule, incenter);
    if (split_height(&quad.wing[1], incenter) <=
        split_height(&quad.wing[0], incenter) * TC_PAST_TIES)
        return lone_derivative(pass, side, &quad);
    tc_quad_of(pass->column, twin, &quad);
    return -lone_derivative(pass, twin, &quad);
}

static void settle_batch(const tc_one_pass *pass, const uint32_t *sides, size_t count) {
    const tocher_mesh *mesh = pass->column->mesh;
    tc_edge_batch batch;
    batch.count = count;
    for (size_t i = 0; i < count + TC_MAX_LANES; i++) {
        uint32_t side = sides[i < count ? i : 0];
        batch.vertex[0][i] = mesh->corner[side];
        batch.vertex[1][i] = mesh->corner[tc_next(side)];
        batch.vertex[2][i] = mesh->corner[tc_previous(side)];
        batch.vertex[3][i] = mesh->corner[tc_previous(mesh->twin[side])];
    }
    TC_PICK_KERNEL(pass->isa, tc_settle_edges)(pass, &batch);
    for (size_t i = 0; i < count; i++) {
        double quick = batch.derivative[i];
        tc_set_derivative(pass->column, sides[i],
                          isnan(quick) ? careful_derivative(pass, sides[i]) : quick);
    }
}

static bool settle_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_one_pass *pass = context;
    const tocher_mesh *mesh = pass->column->mesh;
    uint32_t sides[TC_EDGE_BATCH];
    size_t count = 0;
    for (uint32_t side = 3 * (uint32_t)begin; side < 3 * end; side++) {
        if (mesh->twin[side] == TC_NONE) {
            tc_set_derivative(pass->column, side, careful_derivative(pass, side));
            continue;
        }
        sides[count] = side;
        count += tc_owns_edge(mesh, side);
        if (count == TC_EDGE_BATCH) {
            settle_batch(pass, sides, count);
            count = 0;
        }
    }
    if (count)
        settle_batch(pass, sides, count);
    return true;
}

static tocher_status build(tc_call *call, tc_column *column, tc_edge_rule rule) {
    tc_one_pass pass = {column, rule, tc_trust_for(call, rule), call->isa};
    return tc_parallel(call, "scheme", column->mesh->triangle_count, TC_CHUNK, settle_triangles,
                       &pass);
}

tocher_status tc_build_clough_tocher(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, TC_CLOUGH_TOCHER);
}

tocher_status tc_build_farin(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, TC_FARIN);
}

tocher_status tc_build_foley_opitz(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, TC_FOLEY_OPITZ);
}

tocher_status tc_build_farin_mann(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, TC_FARIN_MANN);
}
