/* An edge's D, and the values of it that keep m within its limits. Twin sides get exactly opposite
 * results. */
#include "bounds/repair.h"

#include "core/parallel.h"

#include <float.h>

static bool set_linear_derivatives(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_column *column = context;
    const tocher_mesh *mesh = column->mesh;
    for (uint32_t side = 3 * (uint32_t)begin; side < 3 * end; side++) {
        uint32_t a = mesh->corner[side], b = mesh->corner[tc_next(side)];
        tc_point edge = tc_sub(mesh->point[b], mesh->point[a]);
        tc_point sum = tc_add(column->gradient[a], column->gradient[b]);
        column->per_triangle[side] = 0.5 * tc_cross(edge, sum) / tc_length(edge);
    }
    return true;
}

tocher_status tc_build_linear_normal(tc_call *call, const tc_scheme_task *task) {
    return tc_parallel(call, "scheme", task->column->mesh->triangle_count, TC_CHUNK,
                       set_linear_derivatives, task->column);
}

void tc_carry_derivatives(const tc_repair *repair, tc_cell *cell) {
    const tc_point *gradient = repair->column->gradient;
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i);
        tc_point a = gradient[cell->vertex[i]], b = gradient[cell->vertex[j]];
        tc_point before = tc_add(a, b), after = tc_add(cell->gradient[i], cell->gradient[j]);
        double derivative = repair->column->per_triangle[3 * (size_t)cell->triangle + i];
        /* The scheme's excess over a linear derivative, unless it is a wild gradient's rounding. */
        double excess = derivative - tc_linear_derivative(&cell->shape, i, before);
        double size = (fabs(a.x) + fabs(a.y)) + (fabs(b.x) + fabs(b.y));
        excess = fabs(excess) > 2 * DBL_EPSILON * size ? excess : 0;
        bool same = (before.x == after.x) & (before.y == after.y);
        cell->derivative[i] =
            same ? derivative : tc_linear_derivative(&cell->shape, i, after) + excess;
    }
}

/* The least gap allowed to side i's m. With leeway it is Kong's -min(r) / 2, for any split. */
static double middle_limit(const tc_repair *repair, const tc_cell *cell, const tc_split_net *net,
                           int i) {
    if (!repair->steps->leeway)
        return 0;
    int j = tc_after(i);
    const double *weight = cell->shape.weight;
    double spare = tc_min(net->spoke[i] * weight[i] / (1 - weight[i]),
                          net->spoke[j] * weight[j] / (1 - weight[j]));
    return -tc_max(spare, 0);
}

unsigned tc_sides_past_limits(const tc_repair *repair, const tc_cell *cell) {
    unsigned sides = 0;
    for (int k = 0; k < repair->walls.count; k++) {
        const tc_wall *wall = &repair->walls.wall[k];
        tc_split_net net;
        tc_outer_gaps(repair, wall, cell, &net);
        for (int i = 0; i < 3; i++)
            if (tc_middle_gap(wall, cell, &net, i, cell->derivative[i]) <
                middle_limit(repair, cell, &net, i))
                sides |= 1U << i;
    }
    return sides;
}

/* What one side asks of D. */
typedef struct wish {
    double low, high;
    double height;
} wish;

static wish wish_of(const tc_repair *repair, const tc_cell *cell, int i) {
    wish own = {-INFINITY, INFINITY, tc_max(cell->shape.height[i], DBL_MIN)};
    for (int k = 0; k < repair->walls.count; k++) {
        const tc_wall *wall = &repair->walls.wall[k];
        tc_split_net net;
        tc_outer_gaps(repair, wall, cell, &net);
        double room = tc_split_level(&net, &cell->shape, i) - middle_limit(repair, cell, &net, i);
        if (!repair->steps->leeway) /* then only rounding makes it negative */
            room = tc_max(room, 0);
        *(wall->sign > 0 ? &own.low : &own.high) =
            tc_wall_derivative(wall, cell, i) - wall->sign * 3 * room / own.height;
    }
    return own;
}

/* The wish of the side facing side i, in side i's terms. The outline has none. */
static wish facing_wish(const tc_repair *repair, const tc_cell *cell, int i) {
    uint32_t twin = repair->mesh->twin[3 * (size_t)cell->triangle + i];
    if (twin == TC_NONE)
        return (wish){.low = -INFINITY, .high = INFINITY};
    int k = (int)(twin % 3);
    tc_cell facing;
    tc_cell_of(repair, twin / 3, &facing);
    facing.gradient[k] = cell->gradient[tc_after(i)];
    facing.gradient[tc_after(k)] = cell->gradient[i];
    facing.gradient[tc_prior(k)] = (tc_point){0, 0}; /* has no part in this edge */
    wish other = wish_of(repair, &facing, k);
    return (wish){-other.high, -other.low, other.height};
}

/* Where the two ends miss each other by rounding, the middle treats both walls alike. */
static double grant(const wish *side, double derivative) {
    return side->low <= side->high ? tc_clamp(derivative, side->low, side->high)
                                   : 0.5 * (side->low + side->high);
}

/* The higher side has the last word: where the wishes miss by rounding, m on the lower side feels
 * it least. */
double tc_safe_derivative(const tc_repair *repair, const tc_cell *cell, int i) {
    const tc_wall *dry = tc_dry_wall(repair, cell, i);
    double derivative = dry ? tc_wall_derivative(dry, cell, i) : cell->derivative[i];
    wish own = wish_of(repair, cell, i);
    /* With one wall and no leeway, the facing side accepts anything up to the wall's own D. */
    if (repair->walls.count == 1 && !repair->steps->leeway &&
        (dry || grant(&own, derivative) != derivative))
        return grant(&own, derivative);
    wish other = facing_wish(repair, cell, i);
    bool own_last = own.height == other.height
                        ? tc_owns_edge(repair->mesh, 3 * cell->triangle + (uint32_t)i)
                        : own.height > other.height;
    return grant(own_last ? &own : &other, grant(own_last ? &other : &own, derivative));
}

bool tc_edge_has_room(const tc_repair *repair, const tc_cell *cell, int i) {
    wish own = wish_of(repair, cell, i), other = facing_wish(repair, cell, i);
    return tc_max(own.low, other.low) <= tc_min(own.high, other.high);
}
