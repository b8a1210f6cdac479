/* How a table is laid out, found from its first rows. Private to the reader. */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include "cells.h"
#include "table.h"
#include "text.h"

enum { SAMPLE_ROWS = 1000, NO_MARK = '0' /* which no number shows after its digits */ };

/* What the sample shows of a column. */
typedef struct column {
    char *name; /* NULL without a header */
    size_t numbers, texts;
    size_t points, commas; /* numbers whose decimal mark is beyond doubt */
    bool fractions, grouped, quoted;
    bool hundreds, low_thousands; /* such as 950, and such as 1.020 if that is 1020 */
    bool geometry;                /* well-known text: POINT (1 2) */
    bool falls, jumps;            /* against counting up by one from 0 or 1 */
    double last;
    char mark; /* the decimal mark, or NO_MARK while that is open */
} column;

typedef struct layout {
    const table_request *request;
    const char *name; /* of the file */
    char separator;
    cursor body; /* at the first row of data */
    column *columns;
    size_t width;
    size_t sampled;                   /* rows */
    bool whole_file;                  /* was sampled */
    int64_t header_line;              /* or 0 */
    int64_t title_lines, units_lines; /* text that was passed over before and after it */
    int64_t misfit_line;              /* looks like a header, but does not fit the rows; or 0 */
    bool doubtful_header;             /* the first row reads 0, 1, 2, as pandas names columns */
    bool named_coordinates;           /* by the header, when cut at `separator` */
    bool guessed_encoding;
    bool shows_point, shows_comma, shows_grouping; /* in any numeric column */
} layout;

/* The columns to read: x, y, the values, their gradients and their Hessians. */
typedef struct selection {
    size_t *columns, count, values;
    bool gradients, hessians;
} selection;

/* Free the layout whatever the status. */
int find_layout(source *in, const table_request *request, layout *found);
void free_layout(layout *found);

/* From `start`, with the columns profiled: finds the names and moves `body` to the data. */
void find_header(layout *found, cursor start, const size_t *widths, size_t width_count);

/* For a line that does not fit the window, and a record with an open quote or too many cells. */
int refuse_long_line(const layout *found, int64_t line);
int refuse_record(const layout *found, const record *row);

int select_columns(const layout *found, selection *chosen);

/* A column of names may hold a few that look like numbers. */
static inline bool is_numeric(const column *profile) {
    return profile->numbers > 0 && 10 * profile->numbers >= profile->texts;
}

/* Its name in quotes, or "column 3". */
phrase column_label(const layout *found, size_t index);

/* Gives each column its decimal mark, where the flag or the sample settles it. */
void settle_marks(layout *found);

/* The number in a cell that is not plainly one: NaN if it is missing. */
int read_number(layout *found, size_t index, cell item, const char *place, double *number);

#endif
