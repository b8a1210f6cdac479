/* The rows of the table, and what they share. */
#ifndef TC_ESTIMATORS_H
#define TC_ESTIMATORS_H

#include "slopes/slopes.h"

enum { TC_MEMO_NETWORK = TC_MEMO_SLOPES, TC_MEMO_STENCILS };

tocher_status tc_estimate_cubic(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_quadratic(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_polyharmonic(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_limited(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_convex(tc_call *call, const tc_slope_task *task);
tocher_status tc_estimate_global(tc_call *call, const tc_slope_task *task);

/* Fills task->hessian, if it is wanted, from the values and the finished gradients one edge away.
 * If `limit` is set, they are scaled down like the gradients of `limited`. */
tocher_status tc_derive_hessians(tc_call *call, const tc_slope_task *task, bool limit);

#endif
