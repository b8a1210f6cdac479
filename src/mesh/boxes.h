/* Bounding boxes, and trees of them over things that are numbered along a curve. */
#ifndef TC_BOXES_H
#define TC_BOXES_H

#include "core/call.h"
#include "core/plane.h"

static inline tocher_box tc_empty_box(void) {
    return (tocher_box){INFINITY, -INFINITY, INFINITY, -INFINITY};
}

/* A NaN leaves the box as it was. */
static inline tocher_box tc_box_with(tocher_box box, tc_point p) {
    return (tocher_box){tc_min(p.x, box.west), tc_max(p.x, box.east), tc_min(p.y, box.south),
                        tc_max(p.y, box.north)};
}

static inline tocher_box tc_box_union(tocher_box a, tocher_box b) {
    return (tocher_box){tc_min(a.west, b.west), tc_max(a.east, b.east), tc_min(a.south, b.south),
                        tc_max(a.north, b.north)};
}

static inline tocher_box tc_box_around(tc_point p, tc_point reach) {
    return (tocher_box){p.x - reach.x, p.x + reach.x, p.y - reach.y, p.y + reach.y};
}

static inline tocher_box tc_box_of(const tc_point *points, size_t count) {
    tocher_box box = tc_empty_box();
    for (size_t i = 0; i < count; i++)
        box = tc_box_with(box, points[i]);
    return box;
}

/* Of a mesh's triangle, whose first corner is the westernmost. */
static inline tocher_box tc_triangle_box(const tc_point p[3]) {
    return (tocher_box){p[0].x, tc_max(p[1].x, p[2].x), tc_min(p[0].y, tc_min(p[1].y, p[2].y)),
                        tc_max(p[0].y, tc_max(p[1].y, p[2].y))};
}

static inline tc_point tc_box_size(tocher_box box) {
    return (tc_point){box.east - box.west, box.north - box.south};
}

static inline bool tc_box_holds(tocher_box box, tc_point p) {
    return (p.x >= box.west) & (p.x <= box.east) & (p.y >= box.south) & (p.y <= box.north);
}

static inline bool tc_boxes_meet(tocher_box a, tocher_box b) {
    return (a.west <= b.east) & (b.west <= a.east) & (a.south <= b.north) & (b.south <= a.north);
}

enum { TC_LEAF = 8, TC_BRANCHES = 4, TC_TREE_LEVELS = 16 };

/* Level 0 has a box for every TC_LEAF items, and each level above for every TC_BRANCHES boxes. */
typedef struct tc_box_tree {
    tocher_box *box;
    uint32_t count, level_start[TC_TREE_LEVELS];
    int top; /* the level with TC_BRANCHES boxes */
} tc_box_tree;

/* The box of items [begin, end). */
typedef tocher_box (*tc_measure)(const tocher_mesh *mesh, uint32_t begin, uint32_t end);

tocher_box tc_measure_triangles(const tocher_mesh *mesh, uint32_t begin, uint32_t end);

/* The caller frees tree->box, also after a failure. */
tocher_status tc_build_box_tree(tc_call *call, const tocher_mesh *mesh, uint32_t count,
                                tc_measure measure, tc_box_tree *tree);

/* Visits the items of each leaf that meets `box`, in order. Stops, returning true, when a visit
 * does. */
bool tc_search_box(const tc_box_tree *tree, tocher_box box,
                   bool (*visit)(void *context, uint32_t item), void *context);

/* A position to measure from. Squared distances are counted in excess of that to `foot`, the
 * nearest point of a box that holds everything, so they still differ when the position is very far
 * away. */
typedef struct tc_target {
    tc_point foot, twice_gap;
} tc_target;

static inline tc_point tc_nearest_in_box(tocher_box box, tc_point p) {
    return (tc_point){tc_clamp(p.x, box.west, box.east), tc_clamp(p.y, box.south, box.north)};
}

static inline tc_target tc_target_at(tocher_box all, tc_point p) {
    tc_point foot = tc_nearest_in_box(all, p);
    return (tc_target){foot, tc_scale(tc_sub(foot, p), 2)};
}

/* No term is negative, so it is right to a few ulps. */
static inline double tc_excess(tc_target target, tc_point q) {
    tc_point step = tc_sub(q, target.foot);
    return tc_dot(step, tc_add(step, target.twice_gap));
}

/* Visits the items of each leaf whose tc_excess is within `reach`, nearer leaves first. A visit
 * returns the reach from then on. */
void tc_search_near(const tc_box_tree *tree, tc_target target, double reach,
                    double (*visit)(void *context, uint32_t begin, uint32_t end), void *context);

#endif
