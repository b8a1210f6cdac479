/* The triangles round one vertex, and the gradients that can be had from them alone. */
#ifndef TC_FAN_H
#define TC_FAN_H

#include "slopes/slopes.h"

#include <float.h>

/* `star` and `corner` are as in a mesh; cross-validation brings triangles of its own. */
typedef struct tc_fan {
    const tc_point *point;
    const double *value;
    const uint32_t *corner, *star;
    uint32_t centre, count;
} tc_fan;

static inline tc_fan tc_fan_of(const tocher_mesh *mesh, const double *value, uint32_t vertex) {
    uint32_t first = mesh->star_start[vertex];
    return (tc_fan){mesh->point,        value,  mesh->corner,
                    mesh->star + first, vertex, mesh->star_start[vertex + 1] - first};
}

/* One triangle's two edges from the centre, anticlockwise, and how much the values rise along them.
 */
typedef struct tc_wedge {
    tc_point edge[2];
    double rise[2];
} tc_wedge;

static inline tc_wedge tc_wedge_at(const tc_fan *fan, uint32_t k) {
    uint32_t a = fan->corner[tc_next(fan->star[k])], b = fan->corner[tc_previous(fan->star[k])];
    tc_point centre = fan->point[fan->centre];
    double level = fan->value[fan->centre];
    return (tc_wedge){{tc_sub(fan->point[a], centre), tc_sub(fan->point[b], centre)},
                      {fan->value[a] - level, fan->value[b] - level}};
}

/* The gradient of the plane over the wedge, times its doubled area. */
static inline tc_point tc_wedge_moment(tc_wedge w) {
    return tc_left(tc_sub(tc_scale(w.edge[0], w.rise[1]), tc_scale(w.edge[1], w.rise[0])));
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

/* Completes a room that includes every rise from `value`, widening it on each side by a share of
 * its height. */
static inline void tc_room_close(tc_room *room, double value, double allowance) {
    double height = room->above - room->below;
    room->below -= allowance * height, room->above += allowance * height;
    room->slack = 1e-13 * height + 4 * DBL_EPSILON * fabs(value);
}

/* The largest share, at most 1, of steps between `least` and `most` that stays in the room. */
static inline double tc_room_share(const tc_room *room, double least, double most) {
    double up = most > room->above + room->slack ? room->above / most : 1;
    double down = least < room->below - room->slack ? room->below / least : 1;
    return tc_min(up, down);
}

/* The largest share of a gradient, at most 1, for which no edge ordinate of a cubic leaves the
 * range of the fan's values, widened on each side by `allowance` times itself. */
double tc_confined_share(const tc_fan *fan, tc_point gradient, double allowance);

static inline tc_point tc_confine(const tc_fan *fan, tc_point gradient, double allowance) {
    return tc_scale(gradient, tc_confined_share(fan, gradient, allowance));
}

tc_point tc_limited_gradient(const tc_fan *fan);
tc_point tc_rough_gradient(const tc_fan *fan);

/* Fills the task from each vertex's fan. `allowance` is that of the Hessians. */
tocher_status tc_estimate_by_fans(tc_call *call, const tc_slope_task *task,
                                  tc_point (*gradient)(const tc_fan *fan), double allowance);

#endif
