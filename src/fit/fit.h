/* The pipeline: options to a plan, rows to vertices, slopes, scheme, bounds. */
#ifndef TC_FIT_H
#define TC_FIT_H

#include "bounds/bounds.h"
#include "fit/rows.h"
#include "slopes/slopes.h"

/* What a surface reports as its slopes when no estimator made them. */
#define TC_GIVEN_SLOPES "given"
#define TC_SOLVED_SLOPES "solved"

/* The methods for one column, checked against each other. */
typedef struct tc_plan {
    const tc_scheme *scheme;       /* NULL while `auto` has yet to choose */
    const tc_estimator *estimator; /* NULL if it has, or if nothing is to be estimated */
    bool choose_slopes;            /* `auto` has yet to choose the estimator */
    bool needs_hessians;           /* the estimator must give them */
    const tc_rule *rule;           /* NULL if there are no bounds to enforce */
    tc_split split;
    int sweeps;
} tc_plan;

/* `options` is complete, as tc_adopt_options leaves it. */
tocher_status tc_make_plan(tc_call *call, const tocher_fit_options *options, size_t column,
                           tc_plan *plan);

/* By a name that is in the table. */
const tc_scheme *tc_scheme_named(const char *name);
const tc_estimator *tc_estimator_named(const char *name);

/* The row of that name, or NULL for "auto" or no name. Refuses any other, listing the names. */
tocher_status tc_find_method(tc_call *call, tocher_method_kind kind, const char *name,
                             const tocher_method **method);

/* The caller's options, which may be NULL, completed with the defaults and checked. */
tocher_status tc_complete_fit_options(tc_call *call, const tocher_fit_options *given,
                                      size_t columns, tocher_fit_options *options);

/* Gives a column its mesh, values and limits. `earlier` is as for tc_screen_rows. */
tocher_status tc_load_column(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows,
                             const tocher_fit_options *options, size_t earlier, tc_column *column,
                             tc_merge_report *merges);

/* Settles what the plan leaves to `auto`, for a column that has its mesh, values and limits. A
 * scheme that it picks is a one-pass split cubic. */
tocher_status tc_choose_methods(tc_call *call, const tc_column *column, tc_plan *plan);

/* tocher_fit inside a call. */
tocher_status tc_fit(tc_call *call, const tocher_mesh *mesh, const double *values, size_t columns,
                     const tocher_fit_options *options, tocher_surface **surface);

/* What all the tiles of a job have settled for one column. */
typedef struct tc_verdict {
    tc_plan plan;
    bool banded;
} tc_verdict;

/* The same for a tile, with verdicts[columns]. */
tocher_status tc_fit_by_verdicts(tc_call *call, const tocher_mesh *mesh, const double *values,
                                 size_t columns, const tocher_fit_options *options,
                                 const tc_verdict *verdicts, tocher_surface **surface);

#endif
