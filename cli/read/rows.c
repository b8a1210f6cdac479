#include "rows.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static phrase row_excerpt(const record *row) {
    return excerpt_bytes(row->start, (size_t)(row->stop - row->start));
}

static bool is_text(const reader *state, size_t index) {
    return read_cell(state->row.cells[index], state->found.request->nodata).kind == TEXT;
}

/* Among spaces, a name of several words falls into several cells. */
static void join_words(reader *state) {
    record *row = &state->row;
    size_t width = state->found.width;
    for (size_t i = 0; i < width && row->count > width && row->count < width + SAMPLE_ROWS; i++)
        while (row->count > width && !is_numeric(&state->found.columns[i]) && is_text(state, i) &&
               (i + 1 == width || is_text(state, i + 1)))
            join_cells(row, i);
}

/* Among aligned spaces, an empty cell moves the later ones into the wrong columns. */
static bool hides_gap(const reader *state) {
    const record *row = &state->row;
    const cell *last = &row->cells[row->count - 1];
    return is_spacing(state->found.separator) && row->count > 1 && state->text_start &&
           row->count < state->found.width &&
           (size_t)(last->text - row->start) >= state->text_start &&
           last->text - (last[-1].text + last[-1].length) > 2;
}

static int check_width(reader *state) {
    record *row = &state->row;
    const layout *found = &state->found;
    while (row->count > found->width && row->cells[row->count - 1].length == 0)
        row->count--;
    if (is_spacing(found->separator))
        join_words(state);
    if (row->count >= state->least_cells && row->count <= found->width && !hides_gap(state))
        return DONE;
    const char *advice = "";
    if (row->count > found->width && found->separator == ',')
        advice = "; a cell that holds a comma needs quotes";
    else if (row->count < found->width)
        advice = "; write NA for a missing value";
    return fail("%s: %s has %zu cell%s where the table has %zu: %s%s%s%s%s", found->name,
                place_of(state).text, row->count, plural(row->count), found->width,
                row_excerpt(row).text, advice, state->result->rows ? "" : "; --",
                state->result->rows ? "" : found->request->flag_prefix,
                state->result->rows ? "" : "skip passes over a title");
}

/* A quoted cell may hold a line end, but two stray quotes must not swallow the rows between. */
static bool swallows_rows(const reader *state) {
    const record *row = &state->row;
    for (const cell *item = row->cells; item < row->cells + row->count; item++) {
        size_t numbers = 0;
        bool spans = false;
        for (const char *c = item->text; c < item->text + item->length; c++) {
            spans |= *c == '\n' || *c == '\r';
            numbers +=
                *c == state->found.separator && (isdigit((unsigned char)c[1]) || c[1] == '-');
        }
        if (spans && numbers >= 2 && !state->found.request->row_word)
            return true;
    }
    return false;
}

/* One cell of words, such as a source or a signature. */
static bool is_footer(const reader *state) {
    const record *row = &state->row;
    if (!state->result->rows || row->cells[0].length == 0 || state->found.request->has_geometry ||
        strchr("+-.,0123456789", row->cells[0].text[0]))
        return false;
    for (size_t i = 1; i < row->count; i++)
        if (is_spacing(state->found.separator) ? !is_text(state, i) : row->cells[i].length > 0)
            return false;
    return is_text(state, 0);
}

static bool has_text(cell item, const char *text) {
    return strlen(text) == item.length && strncasecmp(item.text, text, item.length) == 0;
}

/* As where files have been joined end to end. Names in another order are not a repeat. */
static bool repeats_header(const reader *state) {
    for (size_t i = 0; i < state->chosen.count; i++) {
        size_t index = state->chosen.columns[i];
        const char *name = state->found.columns[index].name;
        if (!name || index >= state->row.count || !has_text(state->row.cells[index], name))
            return false;
    }
    return is_text(state, state->chosen.columns[0]);
}

static void notice_totals(const reader *state) {
    cell first = state->row.cells[0];
    if (first.length > 0 && total_word_length(first.text) == first.length)
        warning("%s: %s starts with %s, but is read as a point; if it is none, start it with #",
                state->found.name, place_of(state).text,
                excerpt_bytes(first.text, first.length).text);
}

/* "#12" may be a station as well as a row that was struck out. */
static void take_comment(reader *state) {
    const layout *found = &state->found;
    list_row(&state->left_out.comments, state->number);
    split_again(state->row.start, state->row.stop, found->separator, &state->row);
    if (state->row.count == found->width && found->columns[0].texts &&
        !is_text(state, state->chosen.columns[1]))
        warning("%s: rows that start with %c are skipped as comments; put the first cell in quotes "
                "to keep one",
                found->name, *state->row.start);
}

static int accept_point(reader *state) {
    const record *row = &state->row;
    const row_list *footers = &state->left_out.footers;
    if (footers->count)
        return fail("%s: %s %lld is text among the rows; remove it, or start it with #",
                    state->found.name, state->result->row_word, (long long)footers->first[0]);
    if (state->result->rows == TOCHER_MAX_ROWS)
        return fail("%s has more than the limit of %d rows", state->found.name, TOCHER_MAX_ROWS);
    if (row->count != state->found.width && check_width(state))
        return FAILED;
    if (!is_numeric(state->found.columns))
        notice_totals(state);
    if (row->count > state->least_cells)
        state->text_start = (size_t)(row->cells[state->least_cells].text - row->start);
    return DONE;
}

int judge_row(reader *state, bool *is_point) {
    const record *row = &state->row;
    *is_point = false;
    if (row->kind == BLANK)
        return DONE;
    if (row->kind == COMMENT)
        take_comment(state);
    else if (row->kind != CELLS || (row->spans_lines && swallows_rows(state)))
        return refuse_record(&state->found, row);
    else if (repeats_header(state))
        list_row(&state->left_out.headers, state->number);
    else if (is_footer(state))
        list_row(&state->left_out.footers, state->number);
    else
        *is_point = true;
    return *is_point ? accept_point(state) : DONE;
}
