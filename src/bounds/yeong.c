/* The rule `yeong`. The limit on e is Yeong's (2019, section 3.1). The limit on m, and the
 * tightening that reconciles neighbouring triangles, are ours. */
#include "bounds/repair.h"
#include "bounds/rules.h"
#include "core/memory.h"
#include "core/parallel.h"

/* Tightening one edge can spoil the next. Real data settle in a few rounds; after these, every edge
 * is tightened, which always serves. */
enum { MOST_ROUNDS = 16 };

/* The most that keeps every r, and the curves along the sides, within the wall. */
static double leeway(const tc_split_shape *shape, const double gap[3]) {
    double least = INFINITY;
    for (int i = 0; i < 3; i++)
        least = tc_min(least, gap[i] * tc_min(shape->weight[i] / (1 - shape->weight[i]), 1.0 / 3));
    return least;
}

typedef struct search {
    tc_repair *repair;
    atomic_bool found;
} search;

/* The sides of a triangle that no D serves, for want of tightening. */
static unsigned cramped_sides(const tc_repair *repair, uint32_t t) {
    const uint32_t *vertex = &repair->mesh->corner[3 * (size_t)t];
    unsigned lenient = 0, cramped = 0;
    for (int i = 0; i < 3; i++)
        if (tc_state(repair, vertex[i]) == TC_INFEASIBLE)
            lenient |= 1U << i | 1U << tc_prior(i);
    lenient &= ~(unsigned)repair->strict[t];
    if (!lenient)
        return 0;
    tc_cell cell;
    tc_cell_of(repair, t, &cell);
    for (int i = 0; i < 3; i++)
        cell.gradient[i] = tc_final_gradient(repair, vertex[i]);
    for (int i = 0; i < 3; i++)
        if (lenient >> i & 1 && !tc_edge_has_room(repair, &cell, i))
            cramped |= 1U << i;
    return cramped;
}

static bool tighten_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    search *job = context;
    for (uint32_t t = (uint32_t)begin; t < end; t++) {
        unsigned cramped = cramped_sides(job->repair, t);
        job->repair->strict[t] |= (uint8_t)cramped;
        if (cramped)
            job->found = true;
    }
    return true;
}

static tocher_status move_gradients(tc_call *call, tc_repair *repair) {
    size_t triangles = repair->mesh->triangle_count;
    repair->strict = TC_NEW_ZEROED(uint8_t, triangles);
    if (!repair->strict)
        return tc_no_memory(call);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        search job = {repair, false};
        TC_TRY(tc_scale_gradients(call, repair));
        TC_TRY(tc_parallel(call, "bounds", triangles, TC_CHUNK, tighten_triangles, &job));
        if (!job.found)
            return TOCHER_OK;
    }
    memset(repair->strict, UINT8_MAX, triangles);
    return tc_scale_gradients(call, repair);
}

tocher_status tc_build_yeong(tc_call *call, const tc_scheme *scheme, const tc_scheme_task *task) {
    (void)scheme;
    static const tc_steps steps = {leeway, move_gradients, tc_sides_past_limits, false};
    return tc_repair_surface(call, task, tc_build_linear_normal, &steps);
}
