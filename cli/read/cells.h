/* What a single cell holds, judged by itself. */
#ifndef CLI_CELLS_H
#define CLI_CELLS_H

#include "records.h"

typedef enum content_kind { MISSING, NUMBER, TEXT } content_kind;

typedef struct content {
    content_kind kind;
    double number;
    char mark;    /* the decimal mark that it shows or implies, or 0 */
    bool unsure;  /* 1,234 or 1.234: `number` takes the mark as decimal, but it may be thousands */
    bool grouped; /* the other mark parts thousands, beyond doubt */
} content;

/* `nodata` holds further words for a missing value, joined by commas; it may be NULL. */
content read_cell(cell item, const char *nodata);

/* Whether the number is among those in `nodata`. */
bool is_nodata(double number, const char *nodata);

/* The length of "Total", "mean" or the like if the text starts with one, or 0. */
size_t total_word_length(const char *text);

#endif
