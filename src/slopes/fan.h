/* The triangles round one vertex, with positions and values measured from it. */
#ifndef TC_FAN_H
#define TC_FAN_H

#include "mesh/mesh.h"

#include <float.h>

/* The gradient of the plane that rises so much along a and b, times their cross product. */
static inline tc_point tc_plane_moment(tc_point a, double rise_a, tc_point b, double rise_b) {
    return tc_left(tc_sub(tc_scale(a, rise_b), tc_scale(b, rise_a)));
}

/* How far the surface may fall and rise from a vertex. A step that oversteps by no more than
 * `slack` does so by rounding: a plane must survive an edge that runs along its contour. */
typedef struct tc_room {
    double below, above, slack;
} tc_room;

static inline void tc_room_include(tc_room *room, double rise) {
    room->below = tc_min(room->below, rise);
    room->above = tc_max(room->above, rise);
}

static inline void tc_room_close(tc_room *room, double value) {
    room->slack = 1e-13 * (room->above - room->below) + 4 * DBL_EPSILON * fabs(value);
}

/* The largest share, at most 1, of steps between `least` and `most` that stays in the room. */
static inline double tc_room_share(const tc_room *room, double least, double most) {
    double up = most > room->above + room->slack ? room->above / most : 1;
    double down = least < room->below - room->slack ? room->below / least : 1;
    return tc_min(up, down);
}

#endif
