/* farin-kashyap and Fang's five algorithms, as recipes over the steps of schemes/fairing.h. The
 * column's form says whether they work on cubics or quartics. */
#include "schemes/fairing.h"
#include "schemes/schemes.h"

/* Fang's count, wherever his algorithms loop. */
enum { FULL_LOOP = 10 };

/* Alternations of E and I, then sweeps that move the edge curves, then sweeps that hold them. */
static tocher_status run_steps(tc_call *call, tc_fairing *fairing, int alternations, int moving,
                               int holding) {
    for (int i = 1; i <= alternations; i++) {
        TC_TRY(tc_fair_exterior(call, fairing, false));
        bool last_of_all = i == alternations && moving == 0 && holding == 0;
        if (!last_of_all) /* which would leave the surface creased */
            TC_TRY(tc_fair_interior(call, fairing));
    }
    for (int i = 0; i < moving; i++)
        TC_TRY(tc_fair_exterior(call, fairing, true));
    if (holding == TOCHER_SWEEPS_LIMIT)
        TC_TRY(tc_fair_to_limit(call, fairing));
    for (int i = 0; i < holding; i++)
        TC_TRY(tc_fair_exterior(call, fairing, false));
    return tc_fairing_finish(call, fairing);
}

static tocher_status build(tc_call *call, tc_column *column, int alternations, int moving,
                           int holding) {
    tc_fairing fairing;
    tocher_status status = tc_fairing_start(call, column, &fairing);
    if (status == TOCHER_OK)
        status = run_steps(call, &fairing, alternations, moving, holding);
    tc_fairing_free(&fairing);
    return status;
}

tocher_status tc_build_farin_kashyap(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, 0, 0, task->column->sweeps);
}

tocher_status tc_build_fang_1(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, FULL_LOOP, 0, task->column->sweeps);
}

tocher_status tc_build_fang_2(tc_call *call, const tc_scheme_task *task) {
    return tc_build_fang_1(call, task);
}

/* Sweeps that move the curves have no limit and may drift, so those past the tenth hold them. */
tocher_status tc_build_fang_3(tc_call *call, const tc_scheme_task *task) {
    int sweeps = task->column->sweeps;
    if (sweeps == TOCHER_SWEEPS_LIMIT)
        return build(call, task->column, FULL_LOOP, FULL_LOOP, sweeps);
    int moving = sweeps < FULL_LOOP ? sweeps : FULL_LOOP;
    return build(call, task->column, FULL_LOOP, moving, sweeps - moving);
}

tocher_status tc_build_fang_4(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, 2, 0, task->column->sweeps);
}

tocher_status tc_build_fang_5(tc_call *call, const tc_scheme_task *task) {
    return build(call, task->column, 2, FULL_LOOP, task->column->sweeps);
}
