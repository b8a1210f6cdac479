/* clough-tocher, farin, foley-opitz and farin-mann: one visit to each edge, and no memory. The
 * kernel takes the ordinary edges; the outline, weak edges and slivers are settled here. */
#include "schemes/one_pass.h"

#include "core/parallel.h"
#include "schemes/schemes.h"

tc_trust tc_trust_for(const tc_call *call, tc_edge_rule rule) {
    double across = 10 * TC_PAST_TIES;
    if (call->switches & TC_PLAIN_SAFEGUARDS)
        return (tc_trust){across, across, 0, INFINITY};
    if (rule == TC_FARIN) /* every edge of a thin triangle is weak */
        return (tc_trust){across, 1e-30, 0.1, 12 * TC_PAST_TIES};
    /* Summing the two conditions, unlike least squares, lets a lopsided pair inflate both. */
    double along = rule == TC_FOLEY_OPITZ ? 6 : 12;
    return (tc_trust){across, 3 * TC_PAST_TIES, 0.05, along * TC_PAST_TIES};
}

/* The centre of the one cubic that best stands for a side's triangle, counted from the value at
 * the side's start: the mean of those that its trusted neighbours give it. Before giving up cubic
 * precision, it takes that of the least doubtful neighbour. */
static double borrowed_centre(const tc_one_pass *pass, uint32_t side, const tc_quad *own) {
    const tc_column *column = pass->column;
    const tocher_mesh *mesh = column->mesh;
    const tc_trust lenient = {pass->trust.across, pass->trust.across, 0, 30 * TC_PAST_TIES};
    double origin = column->value[mesh->corner[side]], sum = 0, least_strain = INFINITY;
    double last_resort = tc_quadratic_centre(own, &own->wing[0]);
    int count = 0;
    for (int i = 0; i < 3 && pass->rule != TC_FARIN; i++, side = tc_next(side)) {
        if (mesh->twin[side] == TC_NONE)
            continue;
        tc_quad quad = *own;
        if (i > 0)
            tc_quad_of(column, side, &quad);
        const tc_wing *from = &quad.wing[1], *to = &quad.wing[0];
        double strain = tc_strain(&pass->trust, from, to);
        double centre =
            tc_joined_centre(&quad, from, to, pass->rule == TC_FARIN_MANN || strain > 1) +
            (column->value[mesh->corner[side]] - origin);
        if (strain <= 1) {
            sum += centre;
            count++;
        } else if (strain * TC_PAST_TIES < least_strain && tc_strain(&lenient, from, to) <= 1) {
            least_strain = strain;
            last_resort = centre;
        }
    }
    return count ? sum / count : last_resort;
}

static double lone_derivative(const tc_one_pass *pass, uint32_t side, const tc_quad *quad) {
    bool classic = pass->rule == TC_CLOUGH_TOCHER ||
                   (pass->classic_fallback && tc_is_thin(&pass->trust, &quad->wing[0]));
    if (!classic)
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
    if (pass->classic_fallback)
        return tc_rule_derivative(&quad, TC_CLOUGH_TOCHER, incenter);
    if (split_height(&quad.wing[1], incenter) <=
        split_height(&quad.wing[0], incenter) * TC_PAST_TIES)
        return lone_derivative(pass, side, &quad);
    tc_quad_of(pass->column, twin, &quad);
    return -lone_derivative(pass, twin, &quad);
}

static void settle_batch(const tc_one_pass *pass, tc_edge_batch *batch) {
    const uint32_t *corner = pass->column->mesh->corner;
    double *derivative = pass->column->per_triangle;
    size_t count = batch->count;
    for (size_t i = 0; i < count; i++)
        batch->vertex[3][i] = corner[tc_previous(batch->twin[i])];
    for (size_t i = count; i % TC_MAX_LANES; i++)
        for (int k = 0; k < 4; k++)
            batch->vertex[k][i] = batch->vertex[k][0];
    TC_PICK_KERNEL(pass->isa, tc_settle_edges)(pass, batch);
    for (size_t i = 0; i < count; i++) {
        double found = batch->derivative[i];
        if (isnan(found))
            found = careful_derivative(pass, batch->side[i]);
        derivative[batch->side[i]] = found;
        derivative[batch->twin[i]] = -found;
    }
}

/* A triangle's first corner comes before the other two, so of its interior sides it always owns
 * the first, never the last, and the second half the time: too often for a branch. */
static bool settle_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_one_pass *pass = context;
    const tocher_mesh *mesh = pass->column->mesh;
    tc_edge_batch batch;
    size_t count = 0;
    for (uint32_t first = 3 * (uint32_t)begin; first < 3 * end; first += 3) {
        const uint32_t *vertex = &mesh->corner[first], *twin = &mesh->twin[first];
        tc_point from = mesh->point[vertex[1]], to = mesh->point[vertex[2]];
        const bool owns[2] = {true, (from.x < to.x) | ((from.x == to.x) & (from.y < to.y))};
        for (uint32_t i = 0; i < 2; i++) {
            batch.side[count] = first + i;
            batch.twin[count] = twin[i];
            for (uint32_t k = 0; k < 3; k++)
                batch.vertex[k][count] = vertex[(i + k) % 3];
            count += owns[i] & (twin[i] != TC_NONE);
        }
        for (uint32_t side = first; side < first + 3; side++)
            if (mesh->twin[side] == TC_NONE)
                pass->column->per_triangle[side] = careful_derivative(pass, side);
        if (count + 2 > TC_EDGE_BATCH || first + 3 == 3 * end) {
            batch.count = count;
            settle_batch(pass, &batch);
            count = 0;
        }
    }
    return true;
}

static tocher_status build(tc_call *call, tc_column *column, tc_edge_rule rule) {
    bool classic_fallback = rule == TC_FARIN && !(call->switches & TC_PLAIN_SAFEGUARDS);
    tc_one_pass pass = {column, rule, tc_trust_for(call, rule), classic_fallback, call->isa};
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
