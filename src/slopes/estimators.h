/* The rows of the table, and what they share. */
#ifndef TC_ESTIMATORS_H
#define TC_ESTIMATORS_H

#include "slopes/slopes.h"

enum { TC_MEMO_NETWORK = TC_MEMO_SLOPES, TC_MEMO_STENCILS };

tocher_status tc_estimate_cubic(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_quadratic(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_polyharmonic(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_spline(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_smoothing_spline(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_rough(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_limited(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_convex(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_global(tc_call *call, const tc_slope_task *task);

/* Fills task->hessian, if it is wanted, from the values and the finished gradients one edge away.
 * They are scaled down as tc_confine scales a gradient, but for a quintic's ordinates. */
tocher_status tc_derive_hessians(tc_call *call, const tc_slope_task *task, double allowance);

#endif
