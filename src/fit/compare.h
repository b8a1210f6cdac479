/* Measuring candidates for tocher_compare: compare.c lists them and compare_trial.c runs them. */
#ifndef TC_COMPARE_H
#define TC_COMPARE_H

#include "fit/fit.h"

typedef struct tc_contest {
    const tocher_mesh *mesh;
    const double *values; /* [row] */
    tocher_compare_options options;
    const tc_column *data; /* the values, merged and without the missing ones */
    double unit;           /* the largest value, so that no square underflows */
} tc_contest;

typedef struct tc_entry {
    tocher_fit_options options;
    tocher_score score;
    bool optional;  /* not asked for by name, so a solver's failure only withdraws it */
    bool withdrawn; /* for that reason */
    /* These four are in the contest's unit. */
    double absolute_errors, squared_errors;
    double mean_truth, truth_spread; /* Welford's running mean and sum of squared deviations */
} tc_entry;

/* Fills the scores of entries that have their options and names, and are otherwise zero. */
tocher_status tc_score_entries(tc_call *call, const tc_contest *contest, tc_entry *entries,
                               size_t count);

#endif
