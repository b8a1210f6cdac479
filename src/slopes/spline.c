/* The gradient of a plane plus a spline in r^3 that all but passes through the vertex and its
 * neighbours: a local counterpart of `global`, for precise data that are not very smooth. It is
 * confined, so that a stray value cannot throw a spike. */
#include "slopes/estimators.h"
#include "slopes/local_fit.h"

const tc_recipe tc_spline_recipe = {.degree = 1, .power = 3, .smoothing = 0.01, .allowance = 0.25};

tocher_status tc_estimate_spline(tc_call *call, const tc_slope_task *task) {
    return tc_estimate_locally(call, task, &tc_spline_recipe);
}
