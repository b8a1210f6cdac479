/* Which methods tocher_compare tries, and their ranking. The slopes matter far more than the
 * scheme, so every estimator is tried with the schemes that `auto` uses, and the best with all the
 * rest. */
#include "fit/compare.h"

#include "core/memory.h"

#include <float.h>

/* Above this, a scheme that solves for the whole surface takes longer than all the others. */
enum { LARGEST_UNASKED_SOLVE = 20000 };

static const tocher_compare_options defaults = {.size = sizeof defaults, .folds = 10};

void tocher_init_compare_options(tocher_compare_options *options, size_t size) {
    tc_hand_out_options(options, size, &defaults);
}

typedef struct roster {
    const tc_contest *contest;
    tocher_fit_options asked;
    const tocher_method *scheme, *slopes; /* as named, or NULL */
    tc_entry *entry;
    size_t count, scored;
} roster;

/* The caller's options, but for those that the pair has no use for. */
static tocher_fit_options options_for(const roster *list, const tocher_method *scheme,
                                      const tocher_method *slopes) {
    tocher_fit_options options = list->asked;
    options.scheme = scheme->name, options.slopes = slopes ? slopes->name : NULL;
    options.fill_value = NAN;
    if (!scheme->takes_slopes)
        options.gradients = NULL;
    if (!scheme->hessians)
        options.hessians = NULL;
    if (!scheme->takes_split)
        options.split = NULL;
    if (!scheme->takes_bound_rule)
        options.bound_rule = NULL;
    if (!scheme->takes_sweeps)
        options.sweeps = TOCHER_SWEEPS_DEFAULT;
    if (!slopes || slopes->local)
        options.slope_iterations = 0, options.slope_tolerance = 0;
    return options;
}

static tocher_fit_options yardstick_options(const roster *list) {
    tocher_fit_options options = options_for(list, &tc_scheme_named("linear")->method, NULL);
    options.lower = options.upper = (tocher_bound){0};
    return options;
}

/* Adds the pair, unless it is there already or cannot honour the options. */
static void enter(roster *list, const tocher_method *scheme, const tocher_method *slopes) {
    tocher_fit_options options = options_for(list, scheme, slopes);
    for (size_t i = 0; i < list->count; i++)
        if (list->entry[i].score.scheme == scheme->name &&
            list->entry[i].score.slopes == options.slopes)
            return;
    bool dear = !scheme->local && list->contest->mesh->vertex_count > LARGEST_UNASKED_SOLVE;
    if (!list->scheme && (dear || !scheme->available))
        return;
    if (tocher_check_fit_options(NULL, &options, 1) == TOCHER_OK)
        list->entry[list->count++] =
            (tc_entry){.options = options,
                       .score = {.scheme = scheme->name, .slopes = options.slopes},
                       .optional = !list->scheme};
}

/* With these slopes, or with every estimator in turn if they are NULL. */
static void enter_scheme(roster *list, const tc_scheme *scheme, const tocher_method *slopes) {
    const tocher_method *method = &scheme->method;
    bool given = list->asked.gradients && !list->slopes;
    if (!method->takes_slopes || given || (scheme->own_gradients && !list->slopes))
        enter(list, method, NULL);
    if (!method->takes_slopes || given)
        return;
    for (size_t i = 0; tc_estimator_at(i); i++)
        if (!slopes || slopes == &tc_estimator_at(i)->method)
            enter(list, method, &tc_estimator_at(i)->method);
}

static tocher_status score_newcomers(tc_call *call, roster *list) {
    size_t first = list->scored;
    list->scored = list->count;
    TC_TRY(tc_score_entries(call, list->contest, list->entry + first, list->count - first));
    if (list->entry[0].score.count > 0)
        return TOCHER_OK;
    return tc_fail(
        call, TOCHER_BAD_DATA, "%s",
        list->contest->options.truth_points
            ? "none of the known values lies inside the domain of the data"
            : "too few points to cross-validate: none lies inside the domain of the rest");
}

static const tocher_method *best_slopes(const roster *list) {
    const tocher_score *best = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const tocher_score *score = &list->entry[i].score;
        if (score->slopes && (!best || score->rms_error < best->rms_error))
            best = score;
    }
    return best ? &tc_estimator_named(best->slopes)->method : list->slopes;
}

static tocher_status run_rounds(tc_call *call, roster *list) {
    tocher_fit_options plain = yardstick_options(list);
    list->entry[list->count++] = (tc_entry){.options = plain, .score = {.scheme = plain.scheme}};
    if (list->scheme) {
        enter_scheme(list, (const tc_scheme *)list->scheme, list->slopes);
        return score_newcomers(call, list);
    }
    enter_scheme(list, tc_scheme_named("clough-tocher"), list->slopes);
    enter_scheme(list, tc_scheme_named("farin-mann"), list->slopes);
    TC_TRY(score_newcomers(call, list));
    const tocher_method *slopes = best_slopes(list);

    for (size_t i = 0; tc_scheme_at(i); i++)
        enter_scheme(list, tc_scheme_at(i), slopes);

    return score_newcomers(call, list);
}

/* Equal errors stay in the order of entry. */
static void report(roster *list, void (*visit)(void *user, const tocher_score *score), void *user) {
    for (;;) {
        tc_entry *best = NULL;
        for (tc_entry *entry = list->entry; entry < list->entry + list->count; entry++)
            if (!entry->withdrawn && (!best || entry->score.rms_error < best->score.rms_error))
                best = entry;
        if (!best)
            return;
        visit(user, &best->score);
        best->withdrawn = true;
    }
}

static tocher_status check_truth(tc_call *call, const tocher_compare_options *options) {
    if (!options->truth_points || !options->truth_values)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "known values need both their points and their values");
    for (size_t i = 0; i < options->truth_count; i++)
        if (fabs(options->truth_values[i]) > TOCHER_MAX_MAGNITUDE)
            return tc_fail(call, TOCHER_BAD_DATA, "known value %zu is %s, past the limit of %g", i,
                           tc_number(options->truth_values[i]).text, TOCHER_MAX_MAGNITUDE);
    return TOCHER_OK;
}

static tocher_status check_contest(tc_call *call, const tc_contest *contest) {
    const tocher_compare_options *options = &contest->options;
    if (options->truth_points || options->truth_values || options->truth_count)
        return check_truth(call, options);
    if (options->folds < 2)
        return tc_fail(call, TOCHER_BAD_OPTION, "`folds` must be 2 or more, not %d",
                       options->folds);
    if (contest->mesh->own_triangles)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "points cannot be left out of given triangles; compare against `truth`, "
                       "or leave out the triangles");
    return TOCHER_OK;
}

/* Some smooth scheme must be able to honour all the options at once, so that none goes unheard. If
 * none can, a fit's refusal says why. */
static tocher_status check_request(tc_call *call, const roster *list) {
    tocher_fit_options options = list->asked, complete;
    for (size_t i = 0; !list->scheme && tc_scheme_at(i); i++) {
        const tocher_method *scheme = &tc_scheme_at(i)->method;
        options.scheme = scheme->name;
        if (scheme->takes_slopes && tocher_check_fit_options(NULL, &options, 1) == TOCHER_OK)
            return TOCHER_OK;
    }
    return tc_complete_fit_options(call, &list->asked, 1, &complete);
}

static tocher_status read_request(tc_call *call, const tocher_fit_options *given, roster *list) {
    tocher_fit_options *asked = &list->asked;
    tocher_default_fit_options(asked);
    TC_TRY(tc_adopt_options(call, asked, given));
    if (asked->column_schemes || asked->column_slopes)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "one column is compared, so give one name, not a list");
    TC_TRY(tc_find_method(call, TOCHER_SCHEMES, asked->scheme, &list->scheme));
    TC_TRY(check_request(call, list));
    return tc_find_method(call, TOCHER_SLOPES, asked->slopes, &list->slopes);
}

static double largest_value(const tc_contest *contest) {
    double largest =
        tc_max(tc_max(-contest->data->data_least, contest->data->data_greatest), DBL_MIN);
    for (size_t i = 0; i < contest->options.truth_count; i++)
        largest = tc_max(fabs(contest->options.truth_values[i]), largest);
    return largest;
}

static size_t method_count(tocher_method_kind kind) {
    size_t count = 0;
    while (tocher_method_at(kind, count))
        count++;
    return count;
}

tocher_status tocher_compare(tocher_call *caller, const tocher_mesh *mesh, const double *values,
                             const tocher_fit_options *fit_options,
                             const tocher_compare_options *options,
                             void (*visit)(void *user, const tocher_score *score), void *user) {
    tc_call call = tc_begin(caller);
    if (!mesh || !values || !visit)
        return tc_fail(&call, TOCHER_BAD_OPTION, "the mesh, the values or the visitor are NULL");
    tc_contest contest = {mesh, values, defaults, NULL, 0};
    roster list = {.contest = &contest};
    TC_TRY(tc_adopt_options(&call, &contest.options, options));
    TC_TRY(check_contest(&call, &contest));
    TC_TRY(read_request(&call, fit_options, &list));
    /* This fit alone gives the warnings about the data. */
    tocher_fit_options plain = yardstick_options(&list);
    tocher_surface *data;
    TC_TRY(tc_fit(&call, mesh, values, 1, &plain, &data));
    contest.data = data->column;
    contest.unit = largest_value(&contest);
    list.entry = TC_NEW(tc_entry, method_count(TOCHER_SCHEMES) * (method_count(TOCHER_SLOPES) + 1));
    tocher_status status = list.entry ? run_rounds(&call, &list) : tc_no_memory(&call);
    if (status == TOCHER_OK)
        report(&list, visit, user);
    free(list.entry);
    tocher_surface_free(data);
    return status;
}
