/* From the caller's rows to a column's vertices: missing values, then duplicates. */
#ifndef TC_ROWS_H
#define TC_ROWS_H

#include "surface/surface.h"

typedef enum tc_duplicates {
    TC_MEAN,
    TC_MEDIAN,
    TC_LEAST,
    TC_GREATEST,
    TC_FIRST,
    TC_LAST,
    TC_REFUSE_DUPLICATES
} tc_duplicates;

/* The options' spellings, the default first and ending in NULL. */
extern const char *const tc_duplicates_names[], *const tc_missing_names[];

/* One column of the caller's arrays. Row r starts at value[r * stride], gradient[2 * r * stride]
 * and hessian[3 * r * stride]; the last two may be NULL. */
typedef struct tc_rows {
    const double *value, *gradient, *hessian;
    size_t stride;
    bool drop_missing;
    tc_duplicates duplicates;
    tc_phrase where; /* " in column 2", or empty if it is the only one */
} tc_rows;

tc_rows tc_rows_of(const double *values, size_t columns, size_t column,
                   const tocher_fit_options *options);

/* What merging found, over all columns, for one warning. */
typedef struct tc_merge_report {
    uint64_t merged_rows;
    double disagreement;
    uint32_t least_row, greatest_row; /* the two that disagree most */
} tc_merge_report;

/* Refuses numbers that cannot be used, and sets the column's mesh, data_least and data_greatest.
 * If rows are dropped, it shares the mesh of one of the `earlier` columns before it where it can.
 */
tocher_status tc_screen_rows(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows,
                             size_t earlier, tc_column *column);

/* Allocates and fills the column's values, and the derivatives that the rows have. */
tocher_status tc_gather_rows(tc_call *call, const tc_rows *rows, tc_column *column,
                             tc_merge_report *report);

void tc_warn_of_merges(tc_call *call, const tc_merge_report *report);

#endif
