/* The derivatives of a quadratic through the vertex, fitted to its neighbours by least squares. */
#include "slopes/estimators.h"
#include "slopes/local_fit.h"

const tc_recipe tc_quadratic_recipe = {.degree = 2};

tocher_status tc_estimate_quadratic(tc_call *call, const tc_slope_task *task) {
    return tc_estimate_locally(call, task, &tc_quadratic_recipe);
}
