#include "records.h"

#include "source.h"

#include <stdlib.h>
#include <string.h>

static bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/* Fixed-width exports pad with zero bytes, and DOS ends a file with Ctrl-Z. */
static bool is_padding(char c, char separator) {
    return c == ' ' || c == '\0' || c == '\x1a' || (c == '\t' && separator != '\t');
}

static const char *skip_padding(const char *c, char separator) {
    while (is_padding(*c, separator))
        c++;
    return c;
}

static const char *find_line_end(const char *c) {
    while (!is_line_end(*c))
        c++;
    return c;
}

static const char *find_cell_end(const char *c, char separator) {
    if (!is_spacing(separator)) {
        while (*c != separator && ((unsigned char)*c > '\r' || !is_line_end(*c)))
            c++;
        return c;
    }
    while ((unsigned char)*c > ' ' ||
           !(is_line_end(*c) || *c == '\t' || (*c == ' ' && (separator == SPACES || c[1] == ' '))))
        c++;
    return c;
}

static bool ends_cell(const char *c, char separator) {
    const char *next = skip_padding(c, separator);
    return is_line_end(*next) || (is_spacing(separator) ? next > c : *next == separator);
}

/* Excel's errors, such as #N/A and #DIV/0!, are cells. */
static bool starts_hash_comment(const char *c) {
    if (*c != '#')
        return false;
    size_t length = strspn(c + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return !(length >= 3 && (c[length + 1] == '!' || c[length + 1] == '?' || c[2] == '/'));
}

/* ">" parts GMT's segments, and ``` fences a table that was copied from Markdown. */
static bool starts_comment(const char *c) {
    return starts_hash_comment(c) || *c == '%' || *c == '!' || (*c == '/' && c[1] == '/') ||
           (*c == '`' && c[1] == '`') || (*c == '>' && !strchr("0123456789.=", c[1]));
}

/* The quote that closes the one at `open`, or `end`. A quote inside is doubled, or, as R writes
 * it, follows a backslash. */
static const char *find_closing_quote(const char *open, const char *end, char separator) {
    bool backslashes = false;
    for (const char *c = open + 1; c < end; c++) {
        if (*c != '"')
            continue;
        if (c[-1] == '\\' && (backslashes || (c[1] != '"' && !ends_cell(c + 1, separator))))
            backslashes = true;
        else if (c[1] == '"')
            c++;
        else
            return c;
    }
    return end;
}

void append_cell(record *row, cell next) {
    if (row->count == row->capacity) {
        row->capacity = 2 * row->capacity + 16;
        row->cells = reallocate(row->cells, row->capacity, sizeof *row->cells);
    }
    row->cells[row->count++] = next;
}

void join_cells(record *row, size_t index) {
    cell *first = &row->cells[index];
    first->length = (size_t)(first[1].text + first[1].length - first->text);
    row->count--;
    memmove(first + 1, first + 2, (row->count - index - 1) * sizeof *first);
}

/* Returns where the cell ends, or NULL if the text does not show that yet. */
static const char *take_cell(const cursor *place, const char *start, char separator, record *row) {
    const char *rest = start;
    if (*start == '"') {
        const char *close = find_closing_quote(start, place->end, separator);
        if (close == place->end && !place->final)
            return NULL;
        size_t length = (size_t)(close - start - 1);
        bool spans = memchr(start + 1, '\n', length) || memchr(start + 1, '\r', length);
        if (close < place->end && ends_cell(close + 1, separator)) {
            row->spans_lines |= spans;
            append_cell(row, (cell){start + 1, length, true});
            return skip_padding(close + 1, separator);
        }
        if (close == place->end || spans) {
            row->kind = OPEN_QUOTE;
            return start;
        }
        rest = close; /* "Big" Creek */
    }
    const char *end = find_cell_end(rest, separator), *last = end;
    while (last > start && is_padding(last[-1], separator))
        last--;
    append_cell(row, (cell){start, (size_t)(last - start), false});
    return end;
}

/* Returns the line end that follows them, or NULL. */
static const char *take_cells(const cursor *place, const char *c, char separator, record *row) {
    bool spacing = is_spacing(separator), blank = true;
    for (;; c = skip_padding(c + !spacing, separator)) {
        if (row->count == MOST_CELLS)
            row->kind = TOO_MANY_CELLS;
        else if (!(c = take_cell(place, c, separator, row)))
            return NULL;
        if (row->kind != CELLS)
            return find_line_end(c);
        blank &= row->cells[row->count - 1].length == 0;
        if (spacing && starts_hash_comment(c = skip_padding(c, separator)) && c[1] == ' ')
            c = find_line_end(c);
        if (is_line_end(*c))
            break;
    }
    row->kind = blank ? BLANK : CELLS;
    return c;
}

/* Moves past the line end at `stop`: LF, CR, CRLF, or the CR CR LF of text translated twice. */
static bool pass_line_end(cursor *place, const char *stop) {
    size_t left = (size_t)(place->end - stop);
    if (left < 3 && !place->final)
        return false;
    size_t size = left >= 3 && !memcmp(stop, "\r\r\n", 3) ? 3
                  : left >= 2 && !memcmp(stop, "\r\n", 2) ? 2
                                                          : left > 0;
    place->at = stop + size;
    place->line++;
    return true;
}

bool skip_line(cursor *place) {
    return place->at < place->end && pass_line_end(place, find_line_end(place->at));
}

static void begin_record(record *row, const char *start) {
    row->kind = CELLS;
    row->start = start;
    row->count = 0;
    row->spans_lines = false;
}

bool next_record(cursor *place, char separator, record *row) {
    if (place->at == place->end)
        return false;
    begin_record(row, skip_padding(place->at, separator));
    row->line = place->line;
    if (starts_comment(row->start)) {
        row->kind = COMMENT;
        row->stop = find_line_end(row->start);
    } else {
        row->stop = take_cells(place, row->start, separator, row);
    }
    if (!row->stop || !pass_line_end(place, row->stop))
        return false;
    for (const char *c = row->start; row->spans_lines && c < row->stop; c++)
        place->line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return true;
}

void split_again(const char *start, const char *stop, char separator, record *row) {
    cursor place = {start, stop, true, 0};
    begin_record(row, skip_padding(start, separator));
    row->stop = take_cells(&place, row->start, separator, row);
}

char *cell_text(cell item, bool *guessed) {
    char *plain = allocate(item.length + 1, 1), *to = plain;
    for (size_t i = 0; i < item.length; i++) {
        const char *c = item.text + i;
        if (item.quoted && i + 1 < item.length && c[0] == '"' && c[1] == '"')
            i++;
        if (*c)
            *to++ = *c;
    }
    char *text = to_utf8(plain, guessed);
    free(plain);
    return text;
}
