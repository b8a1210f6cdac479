/* The derivatives of a cubic through the vertex, fitted to its neighbours by least squares. */
#include "slopes/estimators.h"
#include "slopes/local_fit.h"

const tc_recipe tc_cubic_recipe = {.degree = 3};

tocher_status tc_estimate_cubic(tc_call *call, const tc_slope_task *task) {
    return tc_estimate_locally(call, task, &tc_cubic_recipe);
}
