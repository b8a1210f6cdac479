/* From the caller's names to methods that work together, or a refusal that names some that do. */
#include "fit/fit.h"

#include <string.h>

#define REFUSE(...) tc_fail(call, TOCHER_BAD_OPTION, __VA_ARGS__)

/* What the two bounds ask of a method. */
typedef struct demand {
    bool bounded, local;
    int degree;
} demand;

static tocher_status read_demand(tc_call *call, const tocher_fit_options *options, demand *asked) {
    tc_limit_kind lower = TC_NO_LIMIT, upper = TC_NO_LIMIT;
    int lower_degree = 0, upper_degree = 0;
    TC_TRY(tc_classify_bound(call, "lower", &options->lower, &lower, &lower_degree));
    TC_TRY(tc_classify_bound(call, "upper", &options->upper, &upper, &upper_degree));
    TC_TRY(tc_check_bound_order(call, &options->lower, &options->upper));
    *asked = (demand){lower != TC_NO_LIMIT || upper != TC_NO_LIMIT,
                      lower == TC_LOCAL_LIMIT || upper == TC_LOCAL_LIMIT,
                      lower_degree > upper_degree ? lower_degree : upper_degree};
    if (asked->local && (lower == TC_POLYNOMIAL_LIMIT || upper == TC_POLYNOMIAL_LIMIT))
        return REFUSE("a local bound cannot go with a polynomial one; pair it with a number or "
                      "`%s data`",
                      lower == TC_LOCAL_LIMIT ? "upper" : "lower");
    return TOCHER_OK;
}

/* Whatever `auto` picks has the properties of this one. */
static const tocher_method *scheme_method(const tc_plan *plan) {
    return &(plan->scheme ? plan->scheme : tc_scheme_named("farin-mann"))->method;
}

static const char *scheme_name(const tc_plan *plan) {
    return plan->scheme ? plan->scheme->method.name : "auto";
}

static tocher_status plan_scheme(tc_call *call, const tocher_fit_options *options, const char *name,
                                 tc_plan *plan) {
    const tocher_method *method;
    TC_TRY(tc_find_method(call, TOCHER_SCHEMES, name, &method));
    plan->scheme = (const tc_scheme *)method;
    if (!method && options->hessians)
        plan->scheme = tc_scheme_named("blend-quintic");
    method = scheme_method(plan);
    if (options->hessians && !method->hessians)
        return REFUSE("`scheme %s` makes no use of `hessians`; `scheme blend-quintic` does",
                      scheme_name(plan));
    int sweeps = options->sweeps;
    if (sweeps < TOCHER_SWEEPS_LIMIT || sweeps > TOCHER_MAX_SWEEPS)
        return REFUSE("`sweeps` takes a count up to the limit of %d, or `sweeps limit`; not %d",
                      TOCHER_MAX_SWEEPS, sweeps);
    if (sweeps != TOCHER_SWEEPS_DEFAULT && !method->takes_sweeps)
        return REFUSE(
            "`scheme %s` does no fairing, so it takes no `sweeps`; `scheme farin-kashyap` "
            "and fang-1 to fang-5 do",
            scheme_name(plan));
    bool own_count = sweeps == TOCHER_SWEEPS_DEFAULT && plan->scheme && method->takes_sweeps;
    plan->sweeps = own_count ? plan->scheme->sweeps : sweeps;
    return TOCHER_OK;
}

static tocher_status plan_slopes(tc_call *call, const tocher_fit_options *options, const char *name,
                                 tc_plan *plan) {
    const tocher_method *scheme = scheme_method(plan), *named;
    bool solves = plan->scheme && plan->scheme->own_gradients && !options->gradients;
    /* What a surface reports can be asked for again. */
    if (name && ((options->gradients && strcmp(name, TC_GIVEN_SLOPES) == 0) ||
                 (solves && strcmp(name, TC_SOLVED_SLOPES) == 0)))
        name = NULL;
    TC_TRY(tc_find_method(call, TOCHER_SLOPES, name, &named));
    plan->estimator = (const tc_estimator *)named;
    plan->needs_hessians = scheme->hessians && !options->hessians;
    if (!scheme->takes_slopes && (named || options->gradients))
        return REFUSE("`scheme %s` makes no use of `%s`; leave that out, or take `scheme auto`",
                      scheme_name(plan), named ? "slopes" : "gradients");
    if (named && options->gradients && !plan->needs_hessians)
        return REFUSE(
            "`gradients` are given, so `slopes %s` has nothing to estimate; leave one out",
            named->name);
    plan->choose_slopes =
        scheme->takes_slopes && !named && !solves && (!options->gradients || plan->needs_hessians);
    if (options->slope_iterations < 0 || !(options->slope_tolerance >= 0))
        return REFUSE("`slope_iterations` and `slope_tolerance` cannot be negative or NaN");
    if ((options->slope_iterations || options->slope_tolerance != 0) && (!named || named->local))
        return REFUSE("`slope_iterations` and `slope_tolerance` apply to `slopes global` alone");
    return TOCHER_OK;
}

static tocher_status check_demand(tc_call *call, const demand *asked, const tc_plan *plan) {
    const tocher_method *scheme = scheme_method(plan);
    const char *able = asked->degree > 3 ? "blend-quintic" : "farin-mann";
    if (scheme->bound_degree < 0)
        return REFUSE("`scheme %s` cannot keep bounds; `scheme %s` can", scheme_name(plan),
                      asked->degree > 3 ? able : "fang-4");
    if (asked->degree > scheme->bound_degree)
        return REFUSE("a polynomial bound of degree %d is too high for `scheme %s`, which takes "
                      "degree %d at most; `scheme %s` can keep it",
                      asked->degree, scheme_name(plan), scheme->bound_degree, able);
    if (asked->local && !scheme->local_bounds)
        return REFUSE("`scheme %s` cannot keep a local bound; `scheme %s` can, with "
                      "`bound_rule certified`",
                      scheme_name(plan), able);
    return TOCHER_OK;
}

static tocher_status plan_rule(tc_call *call, const tocher_fit_options *options, tc_plan *plan) {
    const tocher_method *scheme = scheme_method(plan), *named;
    const tc_rule *usual = tc_rule_at(0);
    demand asked;
    TC_TRY(tc_find_method(call, TOCHER_BOUND_RULES, options->bound_rule, &named));
    TC_TRY(read_demand(call, options, &asked));
    if (!asked.bounded)
        return named && named != &usual->method
                   ? REFUSE("`bound_rule %s` has no bound to keep; give `lower` or `upper`",
                            named->name)
                   : TOCHER_OK;
    TC_TRY(check_demand(call, &asked, plan));
    if (!scheme->takes_bound_rule) {
        plan->rule = scheme->takes_slopes ? &tc_blend_rule : NULL;
        return named ? REFUSE("`scheme %s` keeps its bounds in its own way; leave out "
                              "`bound_rule %s`, or take `scheme auto`",
                              scheme_name(plan), named->name)
                     : TOCHER_OK;
    }
    const tc_rule *rule = plan->rule = named ? (const tc_rule *)named : usual;
    if (asked.local && !rule->method.local_bounds)
        return REFUSE("`bound_rule %s` cannot keep a local bound; `bound_rule certified` can",
                      rule->method.name);
    if (rule->keeps_scheme)
        return TOCHER_OK;
    const tc_scheme *plain = tc_scheme_named("clough-tocher");
    if (plan->scheme && plan->scheme != plain)
        return REFUSE("`bound_rule %s` builds its own surface, so it goes with `scheme auto`; for "
                      "`scheme %s` take `bound_rule certified`",
                      rule->method.name, scheme_name(plan));
    plan->scheme = plain;
    return TOCHER_OK;
}

static tocher_status plan_split(tc_call *call, const tocher_fit_options *options, tc_plan *plan) {
    int named;
    TC_TRY(tc_choose_name(call, "split", options->split, tc_split_names, &named));
    if (!scheme_method(plan)->takes_split)
        return named ? REFUSE("`scheme %s` splits no triangles; leave out `split`, or take "
                              "`scheme clough-tocher`",
                              scheme_name(plan))
                     : TOCHER_OK;
    plan->split = plan->rule ? plan->rule->split : named ? (tc_split)named : TC_INCENTER;
    if (plan->rule && named && (tc_split)named != plan->split)
        return REFUSE("`bound_rule %s` needs `split %s`; for `split %s` take `bound_rule %s`",
                      plan->rule->method.name, tc_split_names[plan->split], tc_split_names[named],
                      named == TC_CENTROID ? "kong" : "certified");
    return TOCHER_OK;
}

tocher_status tc_make_plan(tc_call *call, const tocher_fit_options *options, size_t column,
                           tc_plan *plan) {
    const char *scheme =
        options->column_schemes ? options->column_schemes[column] : options->scheme;
    const char *slopes = options->column_slopes ? options->column_slopes[column] : options->slopes;
    *plan = (tc_plan){0};
    TC_TRY(plan_scheme(call, options, scheme, plan));
    TC_TRY(plan_slopes(call, options, slopes, plan));
    TC_TRY(plan_rule(call, options, plan));
    return plan_split(call, options, plan);
}
