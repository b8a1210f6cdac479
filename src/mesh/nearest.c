/* The nearest vertex, and the nearest point of the outline. */
#include "mesh/build.h"
#include "mesh/locator.h"
#include "mesh/predicates.h"

/* Squared distances would overflow beyond this, and only the direction matters long before. */
#define FAR 0x1p400

static tc_point within_reach(tc_point p) {
    double size = tc_max(fabs(p.x), fabs(p.y));
    if (size <= FAR)
        return tc_snapped(p);
    if (isinf(size)) /* a finite query can overflow on its way to mesh units */
        return (tc_point){tc_clamp(p.x, -FAR, FAR), tc_clamp(p.y, -FAR, FAR)};
    return tc_scale(p, FAR / size);
}

static tc_point nearest_on_segment(const tc_point ends[2], tc_point p) {
    tc_point along = tc_sub(ends[1], ends[0]);
    double ahead = tc_dot(tc_sub(p, ends[0]), along), behind = tc_dot(tc_sub(ends[1], p), along);
    if (ahead <= 0 || behind <= 0)
        return ends[ahead > 0];
    double squared = tc_dot(along, along);
    return ahead < behind ? tc_add(ends[0], tc_scale(along, ahead / squared))
                          : tc_sub(ends[1], tc_scale(along, behind / squared));
}

typedef struct closest {
    const tocher_mesh *mesh;
    tc_target target;
    tc_point p, point;
    double excess;
    uint32_t found; /* a vertex, or an item of the rim */
} closest;

/* Two values of tc_excess within this factor may be in the wrong order. */
#define SLACK (1 + 2e-15)

static closest begin_at(const tc_locator *locator, tc_point p) {
    p = within_reach(p);
    return (closest){locator->mesh, tc_target_at(locator->box, p), p, p, INFINITY, TC_NONE};
}

static bool wins_close_call(const closest *best, tc_point q) {
    if (q.x == best->point.x && q.y == best->point.y)
        return false;
    double order = tc_compare_distances(q, best->point, best->p);
    return order < 0 || (order == 0 && tc_before(q, best->point));
}

static inline void offer(closest *best, tc_point q, uint32_t found) {
    double excess = tc_excess(best->target, q);
    if (excess > best->excess * SLACK ||
        (excess * SLACK >= best->excess && !wins_close_call(best, q)))
        return;
    best->point = q;
    best->excess = excess;
    best->found = found;
}

static bool item_precedes(const closest *best, const tc_point ends[2]) {
    tc_point other[2];
    tc_rim_item(best->mesh, best->found, other);
    int end = ends[0].x == other[0].x && ends[0].y == other[0].y;
    return tc_before(ends[end], other[end]);
}

/* Sides that meet at the nearest point differ in their triangles' derivatives, so the choice among
 * them goes by the coordinates, as in a tile, and not by the numbering. */
static double offer_rim(void *context, uint32_t begin, uint32_t end) {
    closest *best = context;
    for (uint32_t item = begin; item < end; item++) {
        tc_point ends[2];
        tc_rim_item(best->mesh, item, ends);
        tc_point q = nearest_on_segment(ends, best->p);
        if (best->found == TC_NONE || q.x != best->point.x || q.y != best->point.y)
            offer(best, q, item);
        else if (item_precedes(best, ends))
            best->found = item;
    }
    return best->excess * SLACK;
}

static uint32_t rim_location(const closest *best) {
    tc_point ends[2];
    return best->found == TC_NONE ? TC_NONE : tc_rim_item(best->mesh, best->found, ends);
}

uint32_t tc_nearest_on_outline(const tc_locator *locator, tc_point p, tc_point *nearest) {
    closest best = begin_at(locator, p);
    tc_search_near(&locator->rim, best.target, INFINITY, offer_rim, &best);
    *nearest = best.point;
    return rim_location(&best);
}

static bool offer_if_within_tolerance(void *context, uint32_t item) {
    closest *best = context;
    tc_point ends[2];
    tc_rim_item(best->mesh, item, ends);
    if (tc_near_segment(ends[0], ends[1], best->p, best->mesh->tolerance))
        offer_rim(best, item, item + 1);
    return false;
}

uint32_t tc_locate_on_rim(const tc_locator *locator, tc_point p) {
    closest best = begin_at(locator, p);
    tc_search_box(&locator->rim, tc_box_around(p, locator->mesh->tolerance),
                  offer_if_within_tolerance, &best);
    return rim_location(&best);
}

static double offer_vertices(void *context, uint32_t begin, uint32_t end) {
    closest *best = context;
    for (uint32_t v = begin; v < end; v++)
        offer(best, best->mesh->point[v], v);
    return best->excess * SLACK;
}

/* In a Delaunay triangulation a vertex is the nearest if no neighbour is nearer. False if the way
 * there is long, or meets a vertex that has very many neighbours or may have lost some. */
static bool descend(closest *best) {
    enum { MOST_STEPS = 4, MOST_NEIGHBOURS = 32 };
    const tocher_mesh *mesh = best->mesh;
    for (int step = 0; step < MOST_STEPS; step++) {
        uint32_t v = best->found, begin = mesh->star_start[v], end = mesh->star_start[v + 1];
        if (end - begin > MOST_NEIGHBOURS || tc_on_outline(mesh, v))
            return false;
        for (uint32_t i = begin; i < end; i++) {
            uint32_t neighbour = mesh->corner[tc_next(mesh->star[i])];
            offer(best, mesh->point[neighbour], neighbour);
        }
        if (best->found == v)
            return true;
    }
    return false;
}

uint32_t tc_nearest_vertex(const tc_locator *locator, tc_point p, uint32_t near) {
    const tocher_mesh *mesh = locator->mesh;
    closest best = begin_at(locator, p);
    if (tc_is_triangle(near)) {
        for (uint32_t side = 3 * near; side < 3 * near + 3; side++)
            offer(&best, tc_side_start(mesh, side), mesh->corner[side]);
        if (!mesh->own_triangles && descend(&best))
            return best.found;
    }
    tc_search_near(&locator->vertices, best.target, best.excess * SLACK, offer_vertices, &best);
    return best.found;
}
