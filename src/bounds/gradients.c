/* The feasible gradients at a vertex: those that keep every e next to it within its limits. They
 * form a convex polygon round the *anchor*, the walls' own gradient there. */
#include "bounds/polygon.h"
#include "bounds/repair.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <float.h>

/* What the e towards `neighbour` gains in gap, per unit of gradient. */
static tc_point pull(const tc_repair *repair, const tc_wall *wall, uint32_t vertex,
                     uint32_t neighbour) {
    const tc_point *point = repair->mesh->point;
    return tc_scale(tc_sub(point[neighbour], point[vertex]), wall->sign * (1.0 / 3));
}

bool tc_is_out(const tc_repair *repair, uint32_t vertex, uint32_t neighbour) {
    for (int k = 0; k < repair->walls.count; k++) {
        const tc_wall *wall = &repair->walls.wall[k];
        tc_point rise = tc_sub(repair->column->gradient[vertex], tc_wall_slope(wall, vertex));
        if (tc_dot(pull(repair, wall, vertex, neighbour), rise) <
            -tc_gap(wall, repair->column, vertex))
            return true;
    }
    return false;
}

static bool is_feasible(const tc_repair *repair, uint32_t vertex) {
    for (tc_ring ring = tc_ring_of(repair->mesh, vertex); tc_ring_next(&ring);)
        if (tc_is_out(repair, vertex, ring.neighbour))
            return false;
    return true;
}

/* The gradient of the blend of the two walls that passes through the value. */
static tc_point anchor_of(const tc_repair *repair, uint32_t vertex) {
    const tc_wall *lower = &repair->walls.wall[0], *upper = &repair->walls.wall[1];
    if (repair->walls.count == 1 || (!lower->slope && !upper->slope))
        return tc_wall_slope(lower, vertex);
    double above = tc_gap(lower, repair->column, vertex);
    double below = tc_gap(upper, repair->column, vertex);
    if (above + below == 0)
        above = below = 1;
    return tc_add(tc_scale(tc_wall_slope(lower, vertex), below / (above + below)),
                  tc_scale(tc_wall_slope(upper, vertex), above / (above + below)));
}

/* For a vertex on the wall; see TC_DRY. */
static bool is_dry(const tc_repair *repair, const tc_wall *wall, uint32_t vertex) {
    const tocher_mesh *mesh = repair->mesh;
    uint32_t first = mesh->star_start[vertex], end = mesh->star_start[vertex + 1], dry = 0;
    for (uint32_t at = first; at < end; at++) {
        double ahead = tc_gap(wall, repair->column, mesh->corner[tc_next(mesh->star[at])]);
        double behind = tc_gap(wall, repair->column, mesh->corner[tc_previous(mesh->star[at])]);
        dry += ahead + behind == 0;
    }
    return repair->steps->dries_every_triangle ? dry > 0 : dry == end - first;
}

/* Pins a vertex that is dry, or that lies on a fixed wall inside the domain, where no gradient but
 * the wall's can serve. Returns its state, or 0 if it is neither. */
static uint8_t pin(tc_repair *repair, uint32_t vertex) {
    uint8_t state = 0;
    for (int k = repair->walls.count > 1 ? 1 : 0; k >= 0; k--) {
        const tc_wall *wall = &repair->walls.wall[k];
        if (tc_gap(wall, repair->column, vertex) != 0)
            continue;
        bool dry = is_dry(repair, wall, vertex);
        if (dry || (!wall->local && !tc_on_outline(repair->mesh, vertex))) {
            state |= TC_PINNED | (dry ? TC_DRY << k : 0);
            repair->other[vertex] = tc_wall_slope(wall, vertex);
            repair->moved[vertex] = true;
        }
    }
    return state;
}

typedef struct polygon {
    tc_half_plane *sides;
    size_t count, capacity;
    double largest; /* of the neighbours' values */
} polygon;

static void add_side(const tc_repair *repair, const tc_wall *wall, uint32_t vertex,
                     uint32_t neighbour, tc_point anchor, double leeway, polygon *feasible) {
    tc_point normal = pull(repair, wall, vertex, neighbour);
    double gap = tc_gap(wall, repair->column, vertex) +
                 tc_dot(normal, tc_sub(anchor, tc_wall_slope(wall, vertex)));
    feasible->largest = tc_max(feasible->largest, fabs(repair->column->value[neighbour]));
    feasible->sides[feasible->count++] = (tc_half_plane){normal, tc_max(gap, 0) + leeway};
}

static bool is_strict(const tc_repair *repair, uint32_t side) {
    return repair->strict && (repair->strict[side / 3] >> side % 3 & 1);
}

/* The limits that the triangle of `side` sets to its two e next to that side's start. */
static void add_lenient_sides(const tc_repair *repair, uint32_t side, tc_point anchor,
                              polygon *feasible) {
    const uint32_t *corner = repair->mesh->corner;
    uint32_t back = tc_previous(side);
    tc_cell cell;
    tc_cell_of(repair, side / 3, &cell);
    for (int k = 0; k < repair->walls.count; k++) {
        const tc_wall *wall = &repair->walls.wall[k];
        double gap[3];
        tc_triangle_gaps(repair, wall, cell.vertex, gap);
        double leeway = repair->steps->leeway(&cell.shape, gap);
        add_side(repair, wall, corner[side], corner[tc_next(side)], anchor,
                 is_strict(repair, side) ? 0 : leeway, feasible);
        add_side(repair, wall, corner[side], corner[back], anchor,
                 is_strict(repair, back) ? 0 : leeway, feasible);
    }
}

/* As offsets from the anchor. False if memory ran out. */
static bool find_feasible(const tc_repair *repair, uint32_t vertex, tc_point anchor,
                          polygon *feasible) {
    const tocher_mesh *mesh = repair->mesh;
    uint32_t first = mesh->star_start[vertex], end = mesh->star_start[vertex + 1];
    size_t most = 4 * (size_t)(end - first); /* two edges a triangle, two walls an edge */
    if (!feasible->sides || most > feasible->capacity) {
        free(feasible->sides);
        feasible->capacity = most + 64;
        feasible->sides = TC_NEW(tc_half_plane, feasible->capacity);
        if (!feasible->sides)
            return false;
    }
    feasible->count = 0;
    feasible->largest = 0;
    if (repair->steps->leeway) {
        for (uint32_t at = first; at < end; at++)
            add_lenient_sides(repair, mesh->star[at], anchor, feasible);
        return true;
    }
    for (tc_ring ring = tc_ring_of(mesh, vertex); tc_ring_next(&ring);)
        for (int k = 0; k < repair->walls.count; k++)
            add_side(repair, &repair->walls.wall[k], vertex, ring.neighbour, anchor, 0, feasible);
    return true;
}

/* Settles a doubted vertex's state, and a pinned one's other gradient. */
static uint8_t examine(tc_repair *repair, uint32_t vertex) {
    uint8_t state = tc_state(repair, vertex);
    if (state != TC_DOUBTED)
        return state;
    state = pin(repair, vertex);
    if (!state)
        state = is_feasible(repair, vertex) ? TC_SOUND : TC_INFEASIBLE;
    atomic_store_explicit(&repair->state[vertex], state, memory_order_relaxed);
    return state;
}

static bool find_others(tc_repair *repair, size_t begin, size_t end, bool scale) {
    polygon feasible = {.sides = NULL};
    for (uint32_t v = (uint32_t)begin; v < end; v++) {
        if (examine(repair, v) != TC_INFEASIBLE)
            continue;
        tc_point anchor = anchor_of(repair, v);
        tc_point offset = tc_sub(repair->column->gradient[v], anchor);
        if (!find_feasible(repair, v, anchor, &feasible))
            return false;
        if (scale) {
            double share = tc_polygon_share(feasible.sides, feasible.count, offset);
            repair->moved[v] = share < 1;
            offset = tc_scale(offset, share);
        } else {
            offset = tc_polygon_nearest(feasible.sides, feasible.count, offset,
                                        32 * DBL_EPSILON * feasible.largest);
        }
        repair->other[v] = tc_add(anchor, offset);
    }
    free(feasible.sides);
    return true;
}

static bool project_vertices(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    return find_others(context, begin, end, false);
}

static bool scale_vertices(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    return find_others(context, begin, end, true);
}

tocher_status tc_project_gradients(tc_call *call, tc_repair *repair) {
    return tc_parallel(call, "bounds", repair->mesh->vertex_count, TC_CHUNK, project_vertices,
                       repair);
}

tocher_status tc_scale_gradients(tc_call *call, tc_repair *repair) {
    return tc_parallel(call, "bounds", repair->mesh->vertex_count, TC_CHUNK, scale_vertices,
                       repair);
}
