/* Nielson's minimum-norm network (1983; Renka and Cline 1984): the gradients for which the cubics
 * along all the edges bend least. With e the edge from a vertex to a neighbour, each vertex needs
 *
 *     sum of (2 e.g + e.g_neighbour - 3 rise) e / |e|^3 = 0.
 *
 * An edge's energy matrix is [2 1; 1 2], so on any mesh the eigenvalues of Jacobi's iteration lie
 * within 1/2 of 0. Chebyshev's acceleration then gains a factor of 2 + sqrt 3 a sweep, and unlike
 * Gauss-Seidel it runs on any number of threads with the same result. */
#include "core/memory.h"
#include "core/parallel.h"
#include "slopes/estimators.h"

#include <float.h>
#include <string.h>

/* Each vertex's equation solved for its gradient: the sum of pull * (3 rise - e.g_neighbour). */
typedef struct network {
    tc_memo memo;
    uint32_t *start;     /* [vertex + 1] */
    uint32_t *neighbour; /* [link] */
    tc_point *pull;      /* [link] */
} network;

typedef struct solver {
    const tc_slope_task *task;
    network *links;
    const tc_point *current;
    tc_point *other;  /* the iterate before, overwritten by the next */
    double momentum;  /* Chebyshev's weight */
    double tolerance; /* of a change, as a share of the gradient or of `unit` if that is larger */
    double unit;
    atomic_bool moving;
} solver;

/* By then the error has shrunk by 1e-34, and what still moves is rounding. */
enum { ENOUGH_SWEEPS = 60 };

static void free_network(tc_memo *memo) {
    network *links = (network *)memo;
    free(links->start);
    free(links->neighbour);
    free(links->pull);
    free(links);
}

/* Works in axes along and across the shortest edge, whose weight would otherwise swamp the rest. */
static void weigh_links(const tocher_mesh *mesh, uint32_t vertex, network *links) {
    uint32_t first = links->start[vertex], end = first;
    tc_point *pull = links->pull, axis = {1, 0};
    double shortest = INFINITY;
    for (tc_ring ring = tc_ring_of(mesh, vertex); tc_ring_next(&ring); end++) {
        links->neighbour[end] = ring.neighbour;
        pull[end] = tc_sub(mesh->point[ring.neighbour], mesh->point[vertex]);
        double length = tc_length(pull[end]);
        if (length > 0 && length < shortest)
            shortest = length, axis = tc_scale(pull[end], 1 / length);
    }
    tc_hessian sum = {0, 0, 0};
    for (uint32_t k = first; k < end; k++) {
        tc_point e = {tc_dot(axis, pull[k]), tc_cross(axis, pull[k])};
        double length = tc_length(e), inverse = length > 0 ? 1 / length : 0;
        pull[k] = tc_scale(tc_scale(e, inverse), shortest * inverse * inverse);
        sum.xx += pull[k].x * e.x, sum.xy += pull[k].x * e.y, sum.yy += pull[k].y * e.y;
    }
    /* Edges in line to rounding say nothing of the slope across them. */
    double tilt = sum.xx > 0 ? sum.xy / sum.xx : 0, spread = sum.yy - tilt * sum.xy;
    double along = sum.xx > 0 ? 0.5 / sum.xx : 0;
    double across = spread > 1e-28 * sum.xx ? 0.5 / spread : 0;
    for (uint32_t k = first; k < end; k++) {
        double y = (pull[k].y - tilt * pull[k].x) * across, x = pull[k].x * along - tilt * y;
        pull[k] = tc_add(tc_scale(axis, x), tc_scale(tc_left(axis), y));
    }
}

static bool weigh_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    solver *state = context;
    for (size_t vertex = begin; vertex < end; vertex++)
        weigh_links(state->task->mesh, (uint32_t)vertex, state->links);
    return true;
}

/* On failure state->links may still need freeing. */
static tocher_status make_network(tc_call *call, solver *state) {
    const tocher_mesh *mesh = state->task->mesh;
    network *links = state->links = TC_NEW_ZEROED(network, 1);
    if (!links)
        return tc_no_memory(call);
    size_t count = 3 * (size_t)mesh->triangle_count + mesh->outline_count;
    links->memo.destroy = free_network;
    links->start = TC_NEW_ZEROED(uint32_t, (size_t)mesh->vertex_count + 1);
    links->neighbour = TC_NEW(uint32_t, count);
    links->pull = TC_NEW(tc_point, count);
    if (!links->start || !links->neighbour || !links->pull)
        return tc_no_memory(call);
    /* A fan has one more neighbour than triangles if it starts on the outline. */
    for (uint32_t k = 0; k < mesh->outline_count; k++)
        links->start[mesh->corner[mesh->outline[k]] + 1]++;
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        links->start[v + 1] += links->start[v] + (mesh->star_start[v + 1] - mesh->star_start[v]);
    return tc_parallel(call, "slopes", mesh->vertex_count, TC_CHUNK / 2, weigh_some, state);
}

static double largest_part(tc_point a) { return tc_max(fabs(a.x), fabs(a.y)); }

static bool sweep_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    solver *state = context;
    const network *links = state->links;
    const tc_point *point = state->task->mesh->point, *current = state->current;
    const double *value = state->task->value;
    bool moving = false;
    for (size_t v = begin; v < end; v++) {
        tc_point sum = {0, 0};
        for (uint32_t k = links->start[v]; k < links->start[v + 1]; k++) {
            uint32_t u = links->neighbour[k];
            double want =
                3 * (value[u] - value[v]) - tc_dot(tc_sub(point[u], point[v]), current[u]);
            sum = tc_add(sum, tc_scale(links->pull[k], want));
        }
        tc_point before = state->other[v];
        tc_point next = tc_add(before, tc_scale(tc_sub(sum, before), state->momentum));
        state->other[v] = next;
        moving = moving || largest_part(tc_sub(next, current[v])) >
                               state->tolerance * tc_max(state->unit, largest_part(next));
    }
    if (moving)
        atomic_store(&state->moving, true);
    return true;
}

/* The data's range over their extent sets the scale. A caller's tolerance is also met in the
 * caller's own units, where SciPy measures it. */
static void set_tolerance(solver *state) {
    const tc_slope_task *task = state->task;
    double least = INFINITY, greatest = -INFINITY;
    for (uint32_t v = 0; v < task->mesh->vertex_count; v++) {
        least = tc_min(least, task->value[v]);
        greatest = tc_max(greatest, task->value[v]);
    }
    state->unit = greatest - least;
    state->tolerance = task->tolerance > 0 ? task->tolerance : 1e-13;
    if (task->tolerance > 0)
        state->unit = tc_min(state->unit, task->mesh->rescale ? 1 : 1 / task->mesh->frame.scale.x);
}

static tocher_status solve(tc_call *call, solver *state, tc_point *spare) {
    const tc_slope_task *task = state->task;
    size_t count = task->mesh->vertex_count;
    bool cut_short = task->iterations > 0 && task->iterations < ENOUGH_SWEEPS, moving = true;
    int sweeps = cut_short ? task->iterations : ENOUGH_SWEEPS;
    tc_point *current = task->gradient;
    memset(current, 0, count * sizeof *current);
    set_tolerance(state);
    for (int sweep = 0; sweep < sweeps && moving; sweep++) {
        state->momentum = sweep == 0 ? 1 : 1 / (1 - (sweep == 1 ? 2 : state->momentum) / 16);
        state->current = current, state->other = spare;
        atomic_store(&state->moving, false);
        TC_TRY(tc_parallel(call, "slopes", count, (size_t)2 * TC_CHUNK, sweep_some, state));
        moving = atomic_load(&state->moving);
        spare = current, current = state->other;
    }
    if (current != task->gradient)
        memcpy(task->gradient, current, count * sizeof *current);
    if (moving && cut_short)
        tc_warn(call, "the global slopes did not converge in %d iteration%s; allow more", sweeps,
                sweeps == 1 ? "" : "s");
    return TOCHER_OK;
}

tocher_status tc_estimate_global(tc_call *call, const tc_slope_task *task) {
    const tocher_mesh *mesh = task->mesh;
    solver state = {.task = task, .links = (network *)tc_mesh_memo(mesh, TC_MEMO_NETWORK)};
    bool kept = state.links != NULL;
    tocher_status status = kept ? TOCHER_OK : make_network(call, &state);
    if (status == TOCHER_OK && !kept && tc_mesh_count_request(mesh, TC_MEMO_NETWORK) > 0) {
        state.links = (network *)tc_mesh_keep_memo(mesh, TC_MEMO_NETWORK, &state.links->memo);
        kept = true;
    }
    if (status == TOCHER_OK) {
        tc_point *spare = TC_NEW_ZEROED(tc_point, mesh->vertex_count);
        status = spare ? solve(call, &state, spare) : tc_no_memory(call);
        free(spare);
    }
    if (!kept && state.links)
        free_network(&state.links->memo);
    return status == TOCHER_OK ? tc_derive_hessians(call, task, 1) : status;
}
