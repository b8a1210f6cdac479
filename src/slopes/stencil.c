#include "slopes/stencil.h"

#include <string.h>

/* A vertex brings in the neighbours of at most SPOKES triangles: two each if they only touch. */
enum { SPOKES = 14, CAPACITY = TC_STENCIL_SIZE * (2 * SPOKES + 2) + 2, SLOTS = 1024 };

/* Distances this close count as tied, so that rounding does not choose among a grid's points. */
static const double tie = 1 + 1e-6;

typedef struct harvest {
    const tocher_mesh *mesh;
    tc_point centre;
    uint32_t count;
    uint32_t vertex[CAPACITY]; /* starts with the centre */
} harvest;

static double distance_squared(const harvest *crop, uint32_t vertex) {
    tc_point offset = tc_sub(crop->mesh->point[vertex], crop->centre);
    return tc_dot(offset, offset);
}

/* One side from each of SPOKES runs of a crowded star: the shortest of the centre's own, and
 * otherwise the first, so that a hub is not searched once for each of its neighbours. */
static void thin_star(const harvest *crop, uint32_t vertex, uint32_t *side) {
    const tocher_mesh *mesh = crop->mesh;
    const uint32_t *star = mesh->star + mesh->star_start[vertex], *corner = mesh->corner;
    uint64_t degree = mesh->star_start[vertex + 1] - mesh->star_start[vertex];
    for (uint64_t run = 0; run < SPOKES; run++) {
        uint64_t at = run * degree / SPOKES;
        uint64_t end = vertex == crop->vertex[0] ? (run + 1) * degree / SPOKES : 0;
        side[run] = star[at];
        while (++at < end)
            if (distance_squared(crop, corner[tc_next(star[at])]) * tie <
                distance_squared(crop, corner[tc_next(side[run])]))
                side[run] = star[at];
    }
}

/* Lists sides that end at the vertex's neighbours, and returns how many. */
static inline uint32_t list_sides(const harvest *crop, uint32_t vertex, uint32_t *side) {
    const tocher_mesh *mesh = crop->mesh;
    uint32_t first = mesh->star_start[vertex], degree = mesh->star_start[vertex + 1] - first;
    if (degree > SPOKES) {
        thin_star(crop, vertex, side);
        return SPOKES;
    }
    /* A copy of fixed length has no branch to mispredict. */
    if (first + SPOKES <= 3 * mesh->triangle_count)
        memcpy(side, mesh->star + first, SPOKES * sizeof *side);
    else
        memcpy(side, mesh->star + first, degree * sizeof *side);
    uint32_t count = degree;
    if (tc_on_outline(mesh, vertex))
        for (uint32_t k = 0; k < degree; k++)
            if (mesh->twin[tc_previous(mesh->star[first + k])] == TC_NONE)
                side[count++] = tc_next(mesh->star[first + k]);
    return count;
}

static bool holds(const uint32_t *list, uint32_t count, uint32_t vertex) {
    for (uint32_t k = 0; k < count; k++)
        if (list[k] == vertex)
            return true;
    return false;
}

/* Adds the neighbours of the vertices from `first` on, each once. Every slot of a hash table is
 * left with the first place that names it, so only vertices that share a slot cost a branch. */
static void add_ring(harvest *crop, uint32_t first) {
    uint32_t met[CAPACITY], count = crop->count, end = count;
    uint16_t place[SLOTS];
    for (uint32_t at = first; at < count; at++)
        end += list_sides(crop, crop->vertex[at], met + end);
    const uint32_t *corner = crop->mesh->corner;
    for (uint32_t at = end; at-- > count;) {
        met[at] = corner[tc_next(met[at])];
        place[met[at] % SLOTS] = (uint16_t)at;
    }
    for (uint32_t at = count; at-- > 0;) {
        met[at] = crop->vertex[at];
        place[met[at] % SLOTS] = (uint16_t)at;
    }
    for (uint32_t at = count; at < end; at++) {
        uint32_t vertex = met[at], earliest = place[vertex % SLOTS];
        bool fresh = earliest == at;
        if (met[earliest] != vertex)
            fresh = !holds(crop->vertex, count, vertex);
        crop->vertex[count] = vertex;
        count += fresh;
    }
    crop->count = count;
}

/* Keeps at most `room` of the vertices from `first` on: the nearest, and no part of a tie. */
static void keep_nearest(harvest *crop, uint32_t first, uint32_t room) {
    double least[TC_STENCIL_SIZE + 1], distance[CAPACITY];
    for (uint32_t k = 0; k <= room; k++)
        least[k] = INFINITY;
    for (uint32_t at = first; at < crop->count; at++) {
        double carried = distance[at] = distance_squared(crop, crop->vertex[at]);
        for (uint32_t k = 0; k <= room; k++) {
            double here = least[k];
            least[k] = tc_min(here, carried);
            carried = tc_max(here, carried);
        }
    }
    uint32_t count = first;
    for (uint32_t at = first; at < crop->count; at++) {
        crop->vertex[count] = crop->vertex[at];
        count += distance[at] * tie < least[room];
    }
    crop->count = count;
}

static void pad(tc_stencil *stencil) {
    for (uint32_t k = stencil->count; k < TC_STENCIL_SIZE; k++)
        stencil->vertex[k] = stencil->centre;
}

void tc_search_stencil(const tocher_mesh *mesh, int rings, tc_stencil *stencil) {
    harvest crop;
    crop.mesh = mesh, crop.centre = mesh->point[stencil->centre];
    crop.count = 1, crop.vertex[0] = stencil->centre;
    for (uint32_t first = 0; rings > 0; rings--) {
        uint32_t end = crop.count;
        add_ring(&crop, first);
        if (crop.count > TC_STENCIL_SIZE + 1) {
            keep_nearest(&crop, end, TC_STENCIL_SIZE + 1 - end);
            break;
        }
        first = end;
    }
    stencil->count = crop.count - 1;
    memcpy(stencil->vertex, crop.vertex + 1, stencil->count * sizeof *crop.vertex);
    pad(stencil);
}

/* Turns about one neighbour of a centre, through the triangles outside the centre's star. It takes
 * their far corners, short of the one that it shares with the neighbour before. */
typedef struct walker {
    uint32_t leaving, stop;
    tc_stencil *stencil;
} walker;

/* A count that sends a stencil to the search instead. */
enum { ABANDONED = TC_STENCIL_SIZE + 1 };

/* Takes the first ring, and returns how many walkers it started. */
static size_t start_walkers(const tocher_mesh *mesh, tc_stencil *stencil, walker *walk) {
    const uint32_t *star = mesh->star + mesh->star_start[stencil->centre];
    uint32_t degree = mesh->star_start[stencil->centre + 1] - mesh->star_start[stencil->centre];
    stencil->count = 0;
    pad(stencil);
    stencil->count = ABANDONED;
    if (degree > SPOKES || tc_on_outline(mesh, stencil->centre))
        return 0;
    size_t started = 0;
    uint32_t stop = mesh->twin[tc_next(star[degree - 1])];
    for (uint32_t k = 0; k < degree; k++) {
        uint32_t link = tc_next(star[k]), outer = mesh->twin[link];
        if (outer == TC_NONE)
            return 0;
        stencil->vertex[k] = mesh->corner[link];
        walk[started] = (walker){tc_next(outer), stop, stencil};
        started += tc_next(outer) != stop;
        stop = outer;
    }
    stencil->count = degree;
    return started;
}

/* Moves every walker on by one triangle, and returns how many are left. Stepping them together
 * overlaps their loads and leaves no branch to mispredict, which more than halves the time. */
static size_t step_walkers(const tocher_mesh *mesh, walker *walk, size_t count) {
    const uint32_t *twin = mesh->twin, *corner = mesh->corner;
    size_t left = 0;
    for (size_t k = 0; k < count; k++) {
        walker next = walk[k];
        tc_stencil *stencil = next.stencil;
        uint32_t arriving = twin[next.leaving], at = stencil->count;
        if (arriving == TC_NONE || at >= TC_STENCIL_SIZE) {
            stencil->count = ABANDONED;
            continue;
        }
        next.leaving = tc_next(arriving);
        uint32_t going = next.leaving != next.stop;
        stencil->vertex[at] = corner[arriving];
        stencil->count = at + going;
        walk[left] = next;
        left += going;
    }
    return left;
}

void tc_gather_stencils(const tocher_mesh *mesh, tc_stencil *stencil, size_t count) {
    walker walk[TC_STENCIL_BATCH * SPOKES];
    size_t walking = 0;
    for (size_t k = 0; k < count; k++)
        walking += start_walkers(mesh, &stencil[k], walk + walking);
    while (walking > 0)
        walking = step_walkers(mesh, walk, walking);
    for (size_t k = 0; k < count; k++) {
        if (stencil[k].count == ABANDONED)
            tc_search_stencil(mesh, 2, &stencil[k]);
        else if (stencil[k].count < TC_STENCIL_SIZE)
            stencil[k].vertex[stencil[k].count] = stencil[k].centre;
    }
}

void tc_leave_out(tc_stencil *stencil, uint32_t vertex) {
    for (uint32_t k = 0; k < stencil->count; k++)
        if (stencil->vertex[k] == vertex)
            stencil->vertex[k] = stencil->centre;
}
