/* Text cut into rows and cells. Nothing is copied or changed. */
#ifndef CLI_RECORDS_H
#define CLI_RECORDS_H

#include "report.h"

enum { MOST_CELLS = TOCHER_MAX_COLUMNS };

/* Besides single characters: any run of spaces and tabs, and only runs of two or more. */
enum { SPACES = ' ', WIDE_SPACES = 'w' };

typedef struct cell {
    const char *text; /* without the quotes or the spaces round it */
    size_t length;
    bool quoted;
} cell;

typedef enum record_kind {
    CELLS,
    BLANK, /* separators at most */
    COMMENT,
    OPEN_QUOTE,
    TOO_MANY_CELLS
} record_kind;

typedef struct record {
    record_kind kind;
    const char *start, *stop; /* without the line end */
    int64_t line;
    bool spans_lines;
    cell *cells; /* the caller frees it after the last record */
    size_t count, capacity;
} record;

typedef struct cursor {
    const char *at, *end; /* *end is a line end */
    bool final;           /* no more text follows `end` */
    int64_t line;
} cursor;

/* Returns false, and does not move, if no whole record is left. */
bool next_record(cursor *place, char separator, record *row);

/* The same for a line, whatever quotes it holds. */
bool skip_line(cursor *place);

void append_cell(record *row, cell next);

/* Makes one cell of those at `index` and after it. */
void join_cells(record *row, size_t index);

/* Cuts part of a record's text, which ends where the record does, into `row`. */
void split_again(const char *start, const char *stop, char separator, record *row);

/* As UTF-8 in new memory, with doubled quotes undone; see to_utf8. */
char *cell_text(cell item, bool *guessed);

static inline bool is_spacing(char separator) {
    return separator == SPACES || separator == WIDE_SPACES;
}

#endif
