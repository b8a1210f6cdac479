/* The gradient of a plane plus a spline in r^3 that passes near the vertex and its neighbours
 * rather than through them: for terrain and other measurements with a little noise. */
#include "slopes/estimators.h"
#include "slopes/local_fit.h"

const tc_recipe tc_smoothing_spline_recipe = {
    .degree = 1, .power = 3, .smoothing = 0.5, .allowance = 0.25};

tocher_status tc_estimate_smoothing_spline(tc_call *call, const tc_slope_task *task) {
    return tc_estimate_locally(call, task, &tc_smoothing_spline_recipe);
}
