/* Which methods can be fitted in tiles, and how far they reach. */
#include "fit/auto.h"
#include "fit/tile.h"

#include <string.h>

#define REFUSE(...) tc_fail(call, TOCHER_BAD_OPTION, __VA_ARGS__)
#define NOT_LOCAL "depends on all the points at once, so it cannot be fitted in tiles; "

static int greater(int a, int b) { return a > b ? a : b; }

static bool extends_outside(const tocher_fit_options *options) {
    return options->outside && strcmp(options->outside, tc_outside_names[TC_OUTSIDE_FILL]) != 0;
}

static tocher_status check_local(tc_call *call, const tocher_fit_options *options,
                                 const tc_plan *plan) {
    if (plan->scheme && !plan->scheme->method.local)
        return REFUSE("`scheme %s` " NOT_LOCAL "`scheme fang-5` and `scheme auto` can",
                      plan->scheme->method.name);
    if (plan->sweeps == TOCHER_SWEEPS_LIMIT)
        return REFUSE("`sweeps limit` " NOT_LOCAL "a count such as `sweeps 20` can");
    if (plan->estimator && !plan->estimator->method.local)
        return REFUSE("`slopes %s` " NOT_LOCAL "`slopes spline` and `slopes auto` can",
                      plan->estimator->method.name);
    if (plan->rule && !plan->rule->method.local)
        return REFUSE("`bound_rule %s` " NOT_LOCAL "`bound_rule certified` can",
                      plan->rule->method.name);
    /* The point nearest to a long side of the outline can be any number of edges from its ends. */
    if (plan->scheme && plan->scheme->form == &tc_nearest_form && extends_outside(options))
        return REFUSE("in tiles, `scheme nearest` cannot go with `outside %s`; a number for "
                      "`outside` can, and so can `scheme linear`",
                      options->outside);
    return TOCHER_OK;
}

static int rings_with(const tc_plan *plan, const tc_estimator *estimator) {
    const tc_scheme *scheme = plan->scheme ? plan->scheme : tc_decide_scheme(estimator);
    return (estimator ? estimator->rings : 0) + scheme->rings +
           greater(plan->sweeps, 0) * scheme->rings_per_sweep;
}

/* The halos are cut before `auto` has chosen, so they must serve whatever it may choose. */
static int unbounded_rings(const tc_plan *plan) {
    if (!plan->choose_slopes)
        return rings_with(plan, plan->estimator);
    int rings = TC_PROBE_RINGS;
    const tc_estimator *estimator;
    for (size_t i = 0; (estimator = tc_estimator_at(i)); i++)
        rings = greater(rings, rings_with(plan, estimator));
    return rings;
}

static tocher_status has_local_bound(tc_call *call, const tocher_fit_options *options,
                                     bool *local) {
    tc_limit_kind lower = TC_NO_LIMIT, upper = TC_NO_LIMIT;
    int degree;
    TC_TRY(tc_classify_bound(call, "lower", &options->lower, &lower, &degree));
    TC_TRY(tc_classify_bound(call, "upper", &options->upper, &upper, &degree));
    *local = lower == TC_LOCAL_LIMIT || upper == TC_LOCAL_LIMIT;
    return TOCHER_OK;
}

tocher_status tc_plan_tiles(tc_call *call, const tocher_fit_options *given, size_t columns,
                            tocher_fit_options *options, int *rings) {
    TC_TRY(tc_complete_fit_options(call, given, columns, options));
    if (options->missing && strcmp(options->missing, "drop") == 0)
        return REFUSE("a tile cannot honour `missing drop`; leave such rows out beforehand");
    bool local_bound;
    TC_TRY(has_local_bound(call, options, &local_bound));
    *rings = 0;
    for (size_t column = 0; column < columns; column++) {
        tc_plan plan;
        TC_TRY(tc_make_plan(call, options, column, &plan));
        TC_TRY(check_local(call, options, &plan));
        int bounds = !plan.rule    ? local_bound
                     : local_bound ? plan.rule->local_rings
                                   : plan.rule->rings;
        *rings = greater(*rings, unbounded_rings(&plan) + bounds);
    }
    /* One ring completes the stars of the last. Outside, the seeds are the ends of a side of the
     * outline, and another ring reaches the third corner of its triangle. */
    *rings += 1 + extends_outside(options);
    return TOCHER_OK;
}

tocher_status tocher_tile_plan(tocher_call *caller, const tocher_fit_options *options,
                               size_t columns, int *rings, size_t *survey_size) {
    tc_call call = tc_begin(caller);
    if (!rings || !survey_size)
        return tc_fail(&call, TOCHER_BAD_OPTION, "rings or survey_size is NULL");
    tocher_fit_options complete;
    TC_TRY(tc_plan_tiles(&call, options, columns, &complete, rings));
    *survey_size = columns * tc_evidence_size();
    return TOCHER_OK;
}
