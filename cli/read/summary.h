/* What the reader tells of a table once it is in. Private to the reader. */
#ifndef CLI_SUMMARY_H
#define CLI_SUMMARY_H

#include "layout.h"

enum { LISTED_ROWS = 5 };

/* A count of rows, with the numbers of the first few. */
typedef struct row_list {
    size_t count;
    int64_t first[LISTED_ROWS];
} row_list;

static inline void list_row(row_list *list, int64_t number) {
    if (list->count < LISTED_ROWS)
        list->first[list->count] = number;
    list->count++;
}

typedef struct omissions {
    row_list comments, headers, footers, positions;
    row_list *values; /* for each value column */
} omissions;

void print_summary(const layout *found, const selection *chosen, const omissions *left_out,
                   const table *result, const char *encoding);

/* Warns of numbers such as -9999. A coordinate that --nodata lists, and that lies far from the
 * rest, is missing: its row goes into `dropped`. */
void check_placeholders(const layout *found, const selection *chosen, table *result,
                        row_list *dropped);

#endif
