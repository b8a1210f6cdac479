/* The reader's state, and what it makes of a row's shape. Private to the reader. */
#ifndef CLI_ROWS_H
#define CLI_ROWS_H

#include "summary.h"

typedef struct reader {
    source *in;
    layout found;
    selection chosen;
    table *result;
    size_t capacity;    /* of the result, in rows */
    size_t least_cells; /* a row may leave off the text columns at its end */
    size_t text_start;  /* where those began in the last row that had them; 0 if none has */
    record row;
    int64_t number;  /* by which messages know the row */
    double *numbers; /* of the row, in the order of `chosen` */
    size_t *slots;   /* for take_plain_row, or NULL if it cannot serve */
    omissions left_out;
    bool *keeps;
    FILE *kept;
    size_t kept_size;
} reader;

static inline phrase place_of(const reader *state) {
    phrase place;
    (void)snprintf(place.text, sizeof place.text, "%s %lld", state->result->row_word,
                   (long long)state->number);
    return place;
}

/* Sets *is_point if the current row is one and has its cells in order, and else lists it among the
 * omissions. */
int judge_row(reader *state, bool *is_point);

#endif
