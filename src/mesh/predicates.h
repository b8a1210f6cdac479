/* Geometric signs that are always right. */
#ifndef TC_PREDICATES_H
#define TC_PREDICATES_H

#include "core/plane.h"

/* The signed doubled area of a, b, c with its exact sign, and right to a few ulps. */
double tc_exact_area(tc_point a, tc_point b, tc_point c);

/* The same to 12 digits or better, quickly. Positive if anticlockwise, 0 only if collinear.
 * Divide by this, never by a plain cross product: a sliver's may be 0 or negative. */
static inline double tc_area(tc_point a, tc_point b, tc_point c) {
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    double area = left - right;
    return fabs(area) > 1e-3 * (fabs(left) + fabs(right)) ? area : tc_exact_area(a, b, c);
}

/* Products of four coordinates cannot underflow if all are multiples of TC_QUANTUM, as every double
 * from TC_TINY up is. The signs below are exact for such coordinates. */
#define TC_QUANTUM 0x1p-160
#define TC_TINY 0x1p-108

/* The nearest multiple of TC_QUANTUM; never -0. */
static inline double tc_snap(double a) {
    return (fabs(a) < TC_TINY ? rint(a / TC_QUANTUM) * TC_QUANTUM : a) + 0.0;
}

static inline tc_point tc_snapped(tc_point p) { return (tc_point){tc_snap(p.x), tc_snap(p.y)}; }

/* Bounds on rounding, relative to the magnitudes beside which they are used. A difference of two
 * products of differences errs by 3 units of 2^-53 before its last rounding (Shewchuk, "Adaptive
 * precision floating-point arithmetic and fast robust geometric predicates", 1997); a difference of
 * two products of those errs by 10. */
#define TC_TURN_ERROR 3.4e-16
#define TC_CIRCLE_ERROR 1.2e-15

double tc_turn_exactly(tc_point a, tc_point b, tc_point c);

/* Has the sign of tc_area, and nothing else of use. */
static inline double tc_turn(tc_point a, tc_point b, tc_point c) {
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    double area = left - right;
    return fabs(area) >= TC_TURN_ERROR * fabs(left + right) ? area : tc_turn_exactly(a, b, c);
}

/* Has the sign of |a - p| - |b - p|. */
double tc_compare_distances(tc_point a, tc_point b, tc_point p);

/* The angle from a to b as seen from a third point. Points on one arc from b to a see the same
 * angle, so one view serves a turn test and any number of circle tests on the chord. */
typedef struct tc_view {
    double dot, cross, size;
    const tc_point *from;
} tc_view;

static inline tc_view tc_view_of(const tc_point *a, const tc_point *b, const tc_point *from) {
    tc_point u = tc_sub(*a, *from), v = tc_sub(*b, *from);
    double dot = tc_dot(u, v), cross = tc_cross(u, v);
    return (tc_view){dot, cross, fabs(dot) + fabs(cross), from};
}

/* Whether the view is from the left of the line from a to b. */
static inline bool tc_from_left(const tc_point *a, const tc_point *b, tc_view c) {
    if (fabs(c.cross) >= TC_TURN_ERROR * c.size)
        return c.cross > 0;
    return tc_turn(*a, *b, *c.from) > 0;
}

bool tc_in_circle_exactly(const tc_point *a, const tc_point *b, const tc_point *c,
                          const tc_point *d);

/* Whether d is inside the circle through the anticlockwise a, b, c; all four are distinct. Of four
 * points on one circle, the last by tc_before counts as outside the circle of the others. That is a
 * perturbation of the points themselves, so it leaves exactly one Delaunay triangulation. */
static inline bool tc_in_circle(const tc_point *a, const tc_point *b, tc_view c, tc_view d) {
    double depth = c.dot * d.cross - c.cross * d.dot;
    if (fabs(depth) > TC_CIRCLE_ERROR * c.size * d.size)
        return depth > 0;
    return tc_in_circle_exactly(a, b, c.from, d.from);
}

#endif
