/* The nearest vertex, and the nearest point of the outline. */
#include "mesh/build.h"
#include "mesh/locator.h"

/* Squared distances would overflow beyond this, and only the direction matters long before. */
#define FAR 0x1p400

static tc_point within_reach(tc_point p) {
    double size = tc_max(fabs(p.x), fabs(p.y));
    if (size <= FAR)
        return p;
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
    tc_point p, point;
    double squared;
    uint32_t found;
} closest;

/* Rounding may hide a leaf or a candidate that is nearer by less than this factor. */
#define SLACK (1 + 1e-14)

static inline void offer(closest *best, tc_point q, uint32_t found) {
    tc_point gap = tc_sub(q, best->p);
    double squared = tc_dot(gap, gap);
    if (squared > best->squared * SLACK)
        return;
    if (best->found != TC_NONE) {
        /* The difference of the squares, which stays accurate however far away p is. */
        double gain = tc_dot(tc_sub(best->point, q), tc_add(tc_sub(best->point, best->p), gap));
        if (gain < 0 || (gain == 0 && !tc_before(q, best->point)))
            return;
    }
    best->point = q;
    best->squared = squared;
    best->found = found;
}

static double offer_rim(void *context, uint32_t begin, uint32_t end) {
    closest *best = context;
    for (uint32_t item = begin; item < end; item++) {
        tc_point ends[2];
        uint32_t location = tc_rim_item(best->mesh, item, ends);
        offer(best, nearest_on_segment(ends, best->p), location);
    }
    return best->squared * SLACK;
}

uint32_t tc_nearest_on_outline(const tc_locator *locator, tc_point p, tc_point *nearest) {
    closest best = {locator->mesh, within_reach(p), p, INFINITY, TC_NONE};
    tc_search_near(&locator->rim, best.p, INFINITY, offer_rim, &best);
    *nearest = best.point;
    return best.found;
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
    closest best = {locator->mesh, p, p, INFINITY, TC_NONE};
    tc_search_box(&locator->rim, tc_box_around(p, locator->mesh->tolerance),
                  offer_if_within_tolerance, &best);
    return best.found;
}

static double offer_vertices(void *context, uint32_t begin, uint32_t end) {
    closest *best = context;
    for (uint32_t v = begin; v < end; v++)
        offer(best, best->mesh->point[v], v);
    return best->squared * SLACK;
}

uint32_t tc_nearest_vertex(const tc_locator *locator, tc_point p, uint32_t near) {
    const tocher_mesh *mesh = locator->mesh;
    closest best = {mesh, within_reach(p), p, INFINITY, TC_NONE};
    for (uint32_t i = 0; i < 3 && tc_is_triangle(near); i++)
        offer(&best, tc_side_start(mesh, 3 * near + i), mesh->corner[3 * near + i]);
    tc_search_near(&locator->vertices, best.p, best.squared * SLACK, offer_vertices, &best);
    return best.found;
}
