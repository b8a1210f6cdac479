#include "slopes/fan.h"

#include "core/parallel.h"
#include "slopes/estimators.h"

double tc_confined_share(const tc_fan *fan, tc_point gradient, double allowance) {
    tc_room room = {0}, steps = {0};
    for (uint32_t k = 0; k < fan->count; k++) {
        tc_wedge wedge = tc_wedge_at(fan, k);
        for (int i = 0; i < 2; i++) {
            tc_room_include(&room, wedge.rise[i]);
            tc_room_include(&steps, tc_dot(gradient, wedge.edge[i]));
        }
    }
    tc_room_close(&room, fan->value[fan->centre], allowance);
    return tc_room_share(&room, steps.below / 3, steps.above / 3);
}

typedef struct job {
    const tc_slope_task *task;
    tc_point (*gradient)(const tc_fan *fan);
} job;

static bool estimate_some(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const job *work = context;
    for (size_t vertex = begin; vertex < end; vertex++) {
        tc_fan fan = tc_fan_of(work->task->mesh, work->task->value, (uint32_t)vertex);
        work->task->gradient[vertex] = work->gradient(&fan);
    }
    return true;
}

tocher_status tc_estimate_by_fans(tc_call *call, const tc_slope_task *task,
                                  tc_point (*gradient)(const tc_fan *fan), double allowance) {
    job work = {task, gradient};
    TC_TRY(
        tc_parallel(call, "slopes", task->mesh->vertex_count, TC_CHUNK / 2, estimate_some, &work));
    return tc_derive_hessians(call, task, allowance);
}
