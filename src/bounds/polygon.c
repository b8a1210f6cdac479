#include "bounds/polygon.h"

#include <float.h>
#include <stdint.h>

/* The most that rounding can do to a . b. */
static double dot_rounding(tc_point a, tc_point b) {
    return 2 * DBL_EPSILON * (fabs(a.x * b.x) + fabs(a.y * b.y));
}

double tc_polygon_share(const tc_half_plane *sides, size_t count, tc_point p) {
    double share = 1;
    for (size_t k = 0; k < count; k++) {
        double reach = -tc_dot(sides[k].normal, p);
        if (reach > sides[k].room)
            share = tc_min(share, sides[k].room / (reach + dot_rounding(sides[k].normal, p)));
    }
    return share;
}

static double room_of(const tc_half_plane *side, double inset) {
    return side->room - inset * (fabs(side->normal.x) + fabs(side->normal.y));
}

/* The point nearest to p on the line of sides[k] that lies within the sides before it. It is formed
 * as a point of the line and a step along it, so a far-off p costs no digits. */
static tc_point nearest_on_line(const tc_half_plane *sides, size_t k, tc_point p, double inset) {
    tc_point normal = sides[k].normal, along = tc_left(normal);
    double inverse = 1 / tc_dot(normal, normal);
    tc_point foot = tc_scale(normal, -room_of(&sides[k], inset) * inverse);
    double step = tc_dot(along, p) * inverse;
    for (size_t j = 0; j < k; j++) {
        double rate = tc_dot(sides[j].normal, along);
        double room = tc_dot(sides[j].normal, foot) + room_of(&sides[j], inset);
        if (room + rate * step < 0 && fabs(rate) > 2 * dot_rounding(sides[j].normal, along))
            step = -room / rate;
    }
    return tc_add(foot, tc_scale(along, step));
}

/* Seidel's incremental method, on the sides moved inwards by `inset`. */
static tc_point nearest_within(const tc_half_plane *sides, size_t count, tc_point p, double inset) {
    tc_point nearest = p;
    for (size_t k = 0; k < count; k++)
        if (tc_dot(sides[k].normal, nearest) + room_of(&sides[k], inset) <
            -2 * dot_rounding(sides[k].normal, nearest))
            nearest = nearest_on_line(sides, k, p, inset);
    return nearest;
}

/* Sides in their order round a vertex would make the method quadratic. */
static void shuffle(tc_half_plane *sides, size_t count) {
    uint64_t state = 1;
    for (size_t k = count; k > 1; k--) {
        state = state * 6364136223846793005U + 1442695040888963407U; /* Knuth's MMIX generator */
        size_t pick = (size_t)((state >> 32) % k);
        tc_half_plane last = sides[k - 1];
        sides[k - 1] = sides[pick];
        sides[pick] = last;
    }
}

/* True if no rounding can put p outside a side by more than a few ulps of its room. */
static bool surely_inside(const tc_half_plane *sides, size_t count, tc_point p) {
    bool inside = true;
    for (size_t k = 0; k < count; k++)
        inside &= tc_dot(sides[k].normal, p) + sides[k].room * (1 + 12 * DBL_EPSILON) >=
                  dot_rounding(sides[k].normal, p);
    return inside;
}

/* The share of p that misses no side by more than `slack`. For a side that p lies on, it depends on
 * the size of the rounding, not on the way that it happened to fall. */
static double share_within_slack(const tc_half_plane *sides, size_t count, tc_point p,
                                 double slack) {
    double share = 1;
    for (size_t k = 0; k < count; k++) {
        double room = sides[k].room, reach = -tc_dot(sides[k].normal, p);
        double rounding = dot_rounding(sides[k].normal, p);
        if (reach + rounding > room)
            share = tc_min(share, (room + slack) / (tc_max(reach, room + 2 * rounding) + rounding));
    }
    return share;
}

tc_point tc_polygon_nearest(tc_half_plane *sides, size_t count, tc_point p, double slack) {
    if (count > 32)
        shuffle(sides, count);
    tc_point nearest = nearest_within(sides, count, p, 0);
    if (surely_inside(sides, count, nearest))
        return nearest;
    /* Far along a side, a point's own rounding outweighs the room, so step in by that much. */
    double inset = 12 * DBL_EPSILON * tc_max(fabs(nearest.x), fabs(nearest.y));
    tc_point inner = nearest_within(sides, count, p, inset);
    if (surely_inside(sides, count, inner))
        return inner;
    /* Too thin for that, as on a straight outline, where the polygon is a ray: go less far. */
    return tc_scale(nearest, share_within_slack(sides, count, nearest, slack));
}
