/* The rule `schumaker-speleers`: a conservative reading of Schumaker and Speleers (2010), whose
 * conditions we know through Yeong (2019). With every e and m within bounds, all 19 ordinates are;
 * and between two incenters some D always serves both sides of an edge. */
#include "bounds/repair.h"
#include "bounds/rules.h"

tocher_status tc_build_schumaker_speleers(tc_call *call, const tc_scheme *scheme,
                                          const tc_scheme_task *task) {
    (void)scheme;
    static const tc_steps steps = {NULL, tc_scale_gradients, tc_sides_past_limits, false};
    return tc_repair_surface(call, task, tc_build_linear_normal, &steps);
}
