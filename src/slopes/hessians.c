/* Hessians for estimators that give only gradients: those that make a quintic start along each edge
 * most like the cubic through the same values and gradients. */
#include "core/parallel.h"
#include "slopes/estimators.h"
#include "slopes/fan.h"

typedef struct job {
    const tc_slope_task *task;
    double allowance;
} job;

static tc_point apply(tc_hessian h, tc_point a) {
    return (tc_point){h.xx * a.x + h.xy * a.y, h.xy * a.x + h.yy * a.y};
}

/* An edge a asks that H a be the rate at which the gradient changes along it: the cubic's along the
 * edge, and linear across it. Misfits count as they would move the ordinates, by |a|, so a close
 * neighbour cannot bend the long edges. The least-squares H solves H S + S H = M + M', with S the
 * sum of |a|^2 a a' and M that of |a|^2 (wanted H a) a'. */
static tc_hessian fit_hessian(const tc_slope_task *task, uint32_t vertex) {
    const tocher_mesh *mesh = task->mesh;
    tc_point centre = mesh->point[vertex], gradient = task->gradient[vertex];
    double reach = 0;
    for (tc_ring ring = tc_ring_of(mesh, vertex); tc_ring_next(&ring);) {
        tc_point a = tc_sub(mesh->point[ring.neighbour], centre);
        reach = tc_max(reach, tc_dot(a, a));
    }
    if (reach < DBL_MIN)
        return (tc_hessian){0, 0, 0};
    reach = sqrt(reach);
    tc_hessian s = {0, 0, 0}, m = {0, 0, 0};
    for (tc_ring ring = tc_ring_of(mesh, vertex); tc_ring_next(&ring);) {
        tc_point edge = tc_sub(mesh->point[ring.neighbour], centre), a = tc_scale(edge, 1 / reach);
        tc_point far = task->gradient[ring.neighbour];
        double weight = tc_dot(a, a), rise = task->value[ring.neighbour] - task->value[vertex];
        double bend = (6 * rise - 3 * tc_dot(tc_add(gradient, far), edge)) / reach;
        tc_point wanted = tc_add(tc_scale(tc_sub(far, gradient), weight), tc_scale(a, bend));
        s.xx += weight * a.x * a.x, s.xy += weight * a.x * a.y, s.yy += weight * a.y * a.y;
        m.xx += wanted.x * a.x, m.xy += wanted.x * a.y + wanted.y * a.x, m.yy += wanted.y * a.y;
    }
    /* Curvature across a fan too thin to show it is left at 0. */
    double ridge = 1e-12 * (s.xx + s.yy);
    s.xx += ridge, s.yy += ridge;
    double xy = (m.xy * s.xx * s.yy - s.xy * (m.xx * s.yy + m.yy * s.xx)) /
                ((s.xx + s.yy) * (s.xx * s.yy - s.xy * s.xy));
    return (tc_hessian){(m.xx - s.xy * xy) / (s.xx * reach), xy / reach,
                        (m.yy - s.xy * xy) / (s.yy * reach)};
}

/* The share of the Hessian's part in the quintic's ordinate two steps along a and b that fits. */
static double share_along(tc_room room, tc_point gradient, tc_hessian h, tc_point a, tc_point b) {
    double start = tc_dot(gradient, tc_add(a, b)) / 5, step = tc_dot(apply(h, a), b) / 20;
    room.below = tc_min(room.below - start, 0);
    room.above = tc_max(room.above - start, 0);
    return tc_room_share(&room, step, step);
}

static tc_hessian confine(const tc_fan *fan, tc_point gradient, tc_hessian h, double allowance) {
    tc_room room = {0};
    for (uint32_t k = 0; k < fan->count; k++) {
        tc_wedge wedge = tc_wedge_at(fan, k);
        tc_room_include(&room, wedge.rise[0]);
        tc_room_include(&room, wedge.rise[1]);
    }
    tc_room_close(&room, fan->value[fan->centre], allowance);
    double share = 1;
    for (uint32_t k = 0; k < fan->count; k++) {
        tc_wedge wedge = tc_wedge_at(fan, k);
        for (int i = 0; i < 3; i++)
            share =
                tc_min(share, share_along(room, gradient, h, wedge.edge[i / 2], wedge.edge[i > 0]));
    }
    return (tc_hessian){share * h.xx, share * h.xy, share * h.yy};
}

static bool derive_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const job *work = context;
    const tc_slope_task *task = work->task;
    for (uint32_t vertex = (uint32_t)begin; vertex < end; vertex++) {
        tc_fan fan = tc_fan_of(task->mesh, task->value, vertex);
        task->hessian[vertex] =
            confine(&fan, task->gradient[vertex], fit_hessian(task, vertex), work->allowance);
    }
    return true;
}

tocher_status tc_derive_hessians(tc_call *call, const tc_slope_task *task, double allowance) {
    if (!task->hessian)
        return TOCHER_OK;
    job work = {task, allowance};
    return tc_parallel(call, "slopes", task->mesh->vertex_count, TC_CHUNK / 2, derive_some, &work);
}
