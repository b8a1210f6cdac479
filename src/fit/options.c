/* The defaults of a fit, and the checks that need no data. */
#include "fit/fit.h"
#include "fit/rows.h"

static const tocher_fit_options defaults = {
    .size = sizeof defaults, .fill_value = NAN, .sweeps = TOCHER_SWEEPS_DEFAULT};

void tocher_init_fit_options(tocher_fit_options *options, size_t size) {
    tc_hand_out_options(options, size, &defaults);
}

static tocher_status check_policies(tc_call *call, const tocher_fit_options *options) {
    int index;
    TC_TRY(tc_choose_name(call, "duplicates", options->duplicates, tc_duplicates_names, &index));
    TC_TRY(tc_choose_name(call, "missing", options->missing, tc_missing_names, &index));
    TC_TRY(tc_choose_name(call, "outside", options->outside, tc_outside_names, &index));
    if (index != TC_OUTSIDE_FILL && !isnan(options->fill_value))
        return tc_fail(call, TOCHER_BAD_OPTION, "`outside %s` leaves no place for a fill value",
                       options->outside);
    for (const char *const *label = options->labels; label && label[0]; label += 2)
        if (!label[1])
            return tc_fail(call, TOCHER_BAD_OPTION, "the label %s has no value",
                           tc_excerpt(label[0]).text);
    return TOCHER_OK;
}

tocher_status tc_complete_fit_options(tc_call *call, const tocher_fit_options *given,
                                      size_t columns, tocher_fit_options *options) {
    *options = defaults;
    TC_TRY(tc_adopt_options(call, options, given));
    if (columns == 0)
        return tc_fail(call, TOCHER_BAD_OPTION, "there is no column of values to fit");
    if (columns > TOCHER_MAX_COLUMNS)
        return tc_fail(call, TOCHER_TOO_LARGE, "%zu columns of values are past the limit of %d",
                       columns, TOCHER_MAX_COLUMNS);
    if ((options->scheme && options->column_schemes) || (options->slopes && options->column_slopes))
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "give one name for all the columns or one for each, not both");
    TC_TRY(check_policies(call, options));
    size_t plans = options->column_schemes || options->column_slopes ? columns : 1;
    for (size_t column = 0; column < plans; column++) {
        tc_plan plan;
        TC_TRY(tc_make_plan(call, options, column, &plan));
    }
    return TOCHER_OK;
}

tocher_status tocher_check_fit_options(tocher_call *caller, const tocher_fit_options *options,
                                       size_t columns) {
    tc_call call = tc_begin(caller);
    tocher_fit_options complete;
    return tc_complete_fit_options(&call, options, columns, &complete);
}
