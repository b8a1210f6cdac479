/* A convex polygon, perhaps unbounded, that holds the origin. */
#ifndef TC_POLYGON_H
#define TC_POLYGON_H

#include "core/plane.h"

#include <stddef.h>

/* The points p with normal . p + room >= 0, where room >= 0. */
typedef struct tc_half_plane {
    tc_point normal;
    double room;
} tc_half_plane;

/* The largest share of p, at most 1, that lies in all of them. */
double tc_polygon_share(const tc_half_plane *sides, size_t count, tc_point p);

/* Their common point nearest to p, in expected linear time. Reorders them. Rounding leaves it
 * outside a side by no more than `slack` or a few ulps of the room. */
tc_point tc_polygon_nearest(tc_half_plane *sides, size_t count, tc_point p, double slack);

#endif
