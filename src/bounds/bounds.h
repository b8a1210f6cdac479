/* Keeping a surface within its limits. */
#ifndef TC_BOUNDS_H
#define TC_BOUNDS_H

#include "schemes/schemes.h"

typedef struct tc_rule {
    tocher_method method;
    /* True if it amends the surface of any cubic split scheme. Otherwise it builds its own, from a
     * linear normal derivative, and the scheme is reported as clough-tocher. */
    bool keeps_scheme;
    tc_split split; /* the one that it starts from */
    /* The rings that it adds to the scheme's, without and with a local limit; 0 if not local. */
    int rings, local_rings;
    /* Takes the place of scheme->build, which it may call, on a column that has a limit and whose
     * data are within it. Counts what it changed in the column. */
    tocher_status (*build)(tc_call *call, const tc_scheme *scheme, const tc_scheme_task *task);
} tc_rule;

/* The rules for split cubics, the default first; NULL past the last. */
const tc_rule *tc_rule_at(size_t index);

/* The blends' own rule, which has no name to ask for. */
extern const tc_rule tc_blend_rule;

/* Parses a bound without data. `option` is "lower" or "upper". "data" counts as a constant, and so
 * does a polynomial of degree 0. An infinite number on its own side is no limit. */
tocher_status tc_classify_bound(tc_call *call, const char *option, const tocher_bound *bound,
                                tc_limit_kind *kind, int *degree);

/* Refuses a pair that is seen to cross without data, or of which either does not parse. */
tocher_status tc_check_bound_order(tc_call *call, const tocher_bound *lower,
                                   const tocher_bound *upper);

/* Sets the limits of a column that has its mesh, value, data_least and data_greatest. Refuses
 * bounds that cross, and the lowest row beyond a bound. Row r's own datum, before duplicates were
 * merged, is row_values[r * stride]; rows that the mesh dropped are passed over.
 * A value that only a polynomial's or a mean's rounding leaves beyond a bound is moved onto it. */
tocher_status tc_resolve_limits(tc_call *call, const tocher_bound *lower, const tocher_bound *upper,
                                const double *row_values, size_t stride, tc_column *column);

#endif
