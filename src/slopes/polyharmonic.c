/* The derivatives of a cubic plus a spline in r^7 through the vertex and all its neighbours: the
 * weights of RBF-generated finite differences. Unlike least squares, it uses what the cubic leaves
 * over, which on smooth data is signal. */
#include "slopes/estimators.h"
#include "slopes/local_fit.h"

const tc_recipe tc_polyharmonic_recipe = {.degree = 3, .power = 7};

tocher_status tc_estimate_polyharmonic(tc_call *call, const tc_slope_task *task) {
    return tc_estimate_locally(call, task, &tc_polyharmonic_recipe);
}
