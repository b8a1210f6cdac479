/* The area-weighted mean of the triangles' gradients, scaled down until no edge ordinate of a cubic
 * leaves the range of the neighbouring values. */
#include "core/parallel.h"
#include "slopes/estimators.h"
#include "slopes/fan.h"

static tc_point limited_gradient(const tocher_mesh *mesh, const double *value, uint32_t vertex) {
    tc_point centre = mesh->point[vertex], moment = {0, 0};
    double area = 0;
    tc_room room = {0};
    for (uint32_t at = mesh->star_start[vertex]; at < mesh->star_start[vertex + 1]; at++) {
        uint32_t side = mesh->star[at];
        uint32_t first = mesh->corner[tc_next(side)], second = mesh->corner[tc_previous(side)];
        tc_point a = tc_sub(mesh->point[first], centre), b = tc_sub(mesh->point[second], centre);
        double rise_a = value[first] - value[vertex], rise_b = value[second] - value[vertex];
        moment = tc_add(moment, tc_plane_moment(a, rise_a, b, rise_b));
        area += tc_cross(a, b);
        tc_room_include(&room, rise_a);
        tc_room_include(&room, rise_b);
    }
    if (!(area > 0))
        return (tc_point){0, 0};
    tc_point gradient = {moment.x / area, moment.y / area};
    tc_room steps = {0};
    for (tc_ring ring = tc_ring_of(mesh, vertex); tc_ring_next(&ring);)
        tc_room_include(&steps, tc_dot(gradient, tc_sub(mesh->point[ring.neighbour], centre)));
    tc_room_close(&room, value[vertex]);
    return tc_scale(gradient, tc_room_share(&room, steps.below / 3, steps.above / 3));
}

static bool estimate_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_slope_task *task = context;
    for (size_t vertex = begin; vertex < end; vertex++)
        task->gradient[vertex] = limited_gradient(task->mesh, task->value, (uint32_t)vertex);
    return true;
}

tocher_status tc_estimate_limited(tc_call *call, const tc_slope_task *task) {
    TC_TRY(tc_parallel(call, "slopes", task->mesh->vertex_count, TC_CHUNK, estimate_some,
                       (void *)task));
    return tc_derive_hessians(call, task, true);
}
