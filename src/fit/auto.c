#include "fit/fit.h"

tocher_status tc_choose_methods(tc_call *call, const tc_column *column, tc_plan *plan) {
    (void)call, (void)column;
    if (plan->choose_slopes)
        plan->estimator = tc_estimator_named("limited");
    plan->choose_slopes = false;
    if (!plan->scheme)
        plan->scheme = tc_scheme_named("farin-mann");
    return TOCHER_OK;
}
