/* Geometric signs that are always right. */
#ifndef TC_PREDICATES_H
#define TC_PREDICATES_H

#include "core/plane.h"

/* The signed doubled area of a, b, c from exact arithmetic, rounded to a few ulps. */
double tc_exact_area(tc_point a, tc_point b, tc_point c);

/* The same to 12 digits or better, quickly. Positive if anticlockwise, 0 only if collinear.
 * Divide by this, never by a plain cross product: a sliver's may be 0 or negative. */
static inline double tc_area(tc_point a, tc_point b, tc_point c) {
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    double area = left - right;
    return fabs(area) > 1e-3 * (fabs(left) + fabs(right)) ? area : tc_exact_area(a, b, c);
}

#endif
