/* The rule `kong`: Kong, Ong and Saw (2004), repaired. Their claim that raising an m cannot harm
 * the triangle across the edge is false when the line between the two split points misses the edge.
 * Between incenters it never does, so such triangles are split there instead. */
#include "bounds/repair.h"
#include "bounds/rules.h"
#include "core/memory.h"
#include "core/parallel.h"

/* Moving one split point can spoil the next edge. Real meshes settle in a few rounds; after these,
 * every triangle takes its incenter. */
enum { MOST_ROUNDS = 32 };

/* How many lengths of a side its centroid's foot may lie from its middle. Rounding in m grows in
 * proportion. */
static const double FARTHEST_FOOT = 8;

/* The paper's eighth of the least gap, for any split point. */
static double leeway(const tc_split_shape *shape, const double gap[3]) {
    double weight = tc_min(shape->weight[0], tc_min(shape->weight[1], shape->weight[2]));
    return tc_min(gap[0], tc_min(gap[1], gap[2])) * weight * weight / (1 - weight * weight);
}

typedef struct sweep {
    const tc_column *column;
    uint8_t *round_moved; /* [triangle]: the round that moved it, from 1; 0 if none has */
    uint8_t round;
    atomic_bool found;
} sweep;

static void shape_of(const tc_column *column, uint32_t t, tc_split_shape *shape) {
    tc_point corner[3];
    tc_triangle_points(column->mesh, t, corner);
    tc_split_shape_of(corner, column->at_incenter[t], shape);
}

static bool is_skewed(const tc_column *column, uint32_t t) {
    tc_split_shape own, other;
    shape_of(column, t, &own);
    for (int i = 0; i < 3; i++) {
        uint32_t twin = column->mesh->twin[3 * (size_t)t + i], k = twin % 3;
        if (fabs(own.foot[i] - 0.5) > FARTHEST_FOOT)
            return true;
        if (twin == TC_NONE)
            continue;
        shape_of(column, twin / 3, &other);
        /* Where the line between the split points crosses the edge, from its middle. */
        double crossing =
            other.height[k] * (own.foot[i] - 0.5) - own.height[i] * (other.foot[k] - 0.5);
        if (fabs(crossing) > 0.5 * (own.height[i] + other.height[k]))
            return true;
    }
    return false;
}

/* After the first round, only a neighbour's move can have changed the answer. */
static bool needs_a_look(const sweep *job, uint32_t t) {
    if (job->column->at_incenter[t])
        return false;
    for (int i = 0; i < 3 && job->round > 1; i++) {
        uint32_t twin = job->column->mesh->twin[3 * (size_t)t + i];
        if (twin != TC_NONE && job->column->at_incenter[twin / 3] == job->round - 1)
            return true;
    }
    return job->round == 1;
}

static bool find_skewed(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    sweep *job = context;
    for (uint32_t t = (uint32_t)begin; t < end; t++)
        if (needs_a_look(job, t) && is_skewed(job->column, t)) {
            job->round_moved[t] = job->round;
            job->found = true;
        }
    return true;
}

/* While it runs, at_incenter holds the earlier rounds' `round_moved`. */
static tocher_status move_split_points(tc_call *call, tc_column *column, uint8_t *round_moved) {
    size_t triangles = column->mesh->triangle_count;
    sweep job = {column, round_moved, 0, true};
    while (job.found && job.round < MOST_ROUNDS) {
        job.round++;
        job.found = false;
        TC_TRY(tc_parallel(call, "bounds", triangles, TC_CHUNK, find_skewed, &job));
        memcpy(column->at_incenter, round_moved, triangles);
    }
    bool unsettled = job.found;
    for (size_t t = 0; t < triangles; t++)
        column->at_incenter[t] = unsettled || round_moved[t];
    return TOCHER_OK;
}

static tocher_status choose_split_points(tc_call *call, tc_column *column) {
    size_t triangles = column->mesh->triangle_count;
    uint8_t *round_moved = TC_NEW_ZEROED(uint8_t, triangles);
    column->at_incenter = TC_NEW_ZEROED(uint8_t, triangles);
    tocher_status status = round_moved && column->at_incenter
                               ? move_split_points(call, column, round_moved)
                               : tc_no_memory(call);
    free(round_moved);
    TC_TRY(status);
    if (memchr(column->at_incenter, 1, triangles)) {
        column->split = TC_MIXED_SPLIT;
    } else {
        free(column->at_incenter);
        column->at_incenter = NULL;
    }
    return TOCHER_OK;
}

tocher_status tc_build_kong(tc_call *call, const tc_scheme *scheme, const tc_scheme_task *task) {
    (void)scheme;
    static const tc_steps steps = {leeway, tc_scale_gradients, tc_sides_past_limits, false};
    if (!(call->switches & TC_NO_KONG_REPAIR))
        TC_TRY(choose_split_points(call, task->column));
    return tc_repair_surface(call, task, tc_build_linear_normal, &steps);
}
