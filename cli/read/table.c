/* The rows of a table whose layout is known. Only the chosen columns are kept. */
#include "table.h"

#include "number.h"
#include "summary.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct reader {
    source *in;
    layout found;
    selection chosen;
    table *result;
    size_t capacity;    /* of the result, in rows */
    size_t least_cells; /* a row may leave off the text columns at its end */
    record row;
    int64_t number;  /* by which messages know the row */
    double *numbers; /* of the row, in the order of `chosen` */
    omissions left_out;
    bool *keeps;
    FILE *kept;
    size_t kept_size;
} reader;

static phrase place_of(const reader *state) {
    phrase place;
    (void)snprintf(place.text, sizeof place.text, "%s %lld", state->result->row_word,
                   (long long)state->number);
    return place;
}

static phrase row_excerpt(const record *row) {
    return excerpt_bytes(row->start, (size_t)(row->stop - row->start));
}

/* ---- The shape of a row --------------------------------------------------------------------- */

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

static int check_width(reader *state) {
    record *row = &state->row;
    const layout *found = &state->found;
    while (row->count > found->width && row->cells[row->count - 1].length == 0)
        row->count--;
    if (is_spacing(found->separator))
        join_words(state);
    if (row->count >= state->least_cells && row->count <= found->width)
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
        strchr("+-.,0123456789", row->cells[0].text[0]) || !is_text(state, 0))
        return false;
    for (size_t i = 1; i < row->count; i++)
        if (is_spacing(state->found.separator) ? !is_text(state, i) : row->cells[i].length > 0)
            return false;
    return true;
}

/* ---- Its numbers ---------------------------------------------------------------------------- */

static int read_numbers(reader *state) {
    layout *found = &state->found;
    for (size_t i = 0; i < state->chosen.count; i++) {
        size_t index = state->chosen.columns[i];
        cell item = state->row.cells[index];
        double *number = &state->numbers[i];
        if (scan_number(item.text, found->columns[index].mark, number) != item.text + item.length &&
            read_number(found, index, item, place_of(state).text, number))
            return FAILED;
        if (i >= 2 && found->request->nodata && is_nodata(*number, found->request->nodata))
            *number = NAN;
        if (fabs(*number) <= TOCHER_MAX_MAGNITUDE)
            continue;
        if (!isnan(*number))
            return fail("%s: %s has %s in %s, past the limit of %g", found->name,
                        place_of(state).text, excerpt_bytes(item.text, item.length).text,
                        column_label(found, index).text, TOCHER_MAX_MAGNITUDE);
        if (found->request->refuse_missing)
            return fail("%s: %s has a missing value in %s; --missing drop skips such rows",
                        found->name, place_of(state).text, column_label(found, index).text);
    }
    return DONE;
}

static bool has_nan(const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (isnan(numbers[i]))
            return true;
    return false;
}

/* A value whose derivatives are missing is missing itself. */
static void count_missing(reader *state) {
    const selection *chosen = &state->chosen;
    double *values = state->numbers + 2, *gradients = values + chosen->values;
    const double *hessians = gradients + (chosen->gradients ? 2 * chosen->values : 0);
    bool lacks_position = has_nan(state->numbers, 2);
    size_t present = 0;
    for (size_t i = 0; i < chosen->values && !lacks_position; i++) {
        if ((chosen->gradients && has_nan(gradients + 2 * i, 2)) ||
            (chosen->hessians && has_nan(hessians + 3 * i, 3)))
            values[i] = NAN;
        if (isnan(values[i]))
            list_row(&state->left_out.values[i], state->number);
        else
            present++;
    }
    if (lacks_position)
        list_row(&state->left_out.positions, state->number);
    if (chosen->values && !present)
        state->numbers[0] = state->numbers[1] = NAN;
}

/* ---- Keeping it ----------------------------------------------------------------------------- */

static const double *store(reader *state, double **array, size_t width, const double *numbers,
                           bool grow) {
    if (grow && width)
        *array = reallocate(*array, state->capacity, width * sizeof **array);
    for (size_t i = 0; i < width; i++)
        (*array)[state->result->rows * width + i] = numbers[i];
    return numbers + width;
}

static void store_row(reader *state) {
    table *result = state->result;
    bool grow = result->rows == state->capacity;
    if (grow) {
        state->capacity += state->capacity / 2 + 16;
        result->row_numbers = reallocate(result->row_numbers, state->capacity, sizeof(int64_t));
    }
    const double *next = store(state, &result->points, 2, state->numbers, grow);
    next = store(state, &result->values, result->columns, next, grow);
    next =
        store(state, &result->gradients, 2 * result->columns * state->chosen.gradients, next, grow);
    (void)store(state, &result->hessians, 3 * result->columns * state->chosen.hessians, next, grow);
    result->row_numbers[result->rows++] = state->number;
}

static void keep_cells(reader *state) {
    for (size_t i = 0; i < state->found.width; i++) {
        if (state->keeps[i])
            (void)fputc(',', state->kept);
        if (!state->keeps[i] || i >= state->row.count)
            continue;
        char *text = cell_text(state->row.cells[i], &state->found.guessed_encoding);
        put_csv_text(state->kept, text);
        free(text);
    }
    (void)fputc('\0', state->kept);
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

static int take_row(reader *state) {
    const record *row = &state->row;
    row_list *footers = &state->left_out.footers;
    if (row->kind == COMMENT) {
        take_comment(state);
        return DONE;
    }
    if (row->kind == BLANK)
        return DONE;
    if (row->kind != CELLS || (row->spans_lines && swallows_rows(state)))
        return refuse_record(&state->found, row);
    if (is_footer(state)) {
        list_row(footers, state->number);
        return DONE;
    }
    if (footers->count)
        return fail("%s: %s %lld is text among the rows; remove it, or start it with #",
                    state->found.name, state->result->row_word, (long long)footers->first[0]);
    if (state->result->rows == TOCHER_MAX_ROWS)
        return fail("%s has more than the limit of %d rows", state->found.name, TOCHER_MAX_ROWS);
    if ((row->count != state->found.width && check_width(state)) || read_numbers(state))
        return FAILED;
    if (has_nan(state->numbers, state->chosen.count))
        count_missing(state);
    store_row(state);
    if (state->kept)
        keep_cells(state);
    return DONE;
}

static int read_rows(reader *state) {
    source *in = state->in;
    cursor place = state->found.body;
    bool counted = state->found.request->row_word;
    state->number = place.line - 1 - state->found.request->named_fields;
    for (;;) {
        while (next_record(&place, state->found.separator, &state->row)) {
            state->number = counted ? state->number + 1 : state->row.line;
            if (take_row(state))
                return FAILED;
        }
        if (in->ended)
            return DONE;
        if (place.at == in->window)
            return refuse_long_line(&state->found, place.line);
        if (source_advance(in, (size_t)(place.at - in->window)))
            return FAILED;
        place = (cursor){in->window, in->window + in->size, in->ended, place.line};
    }
}

/* ---- Before and after ----------------------------------------------------------------------- */

static void name_results(const reader *state) {
    table *result = state->result;
    result->columns = state->chosen.values;
    result->from_geometry = state->found.request->has_geometry && state->chosen.columns[0] == 0 &&
                            state->chosen.columns[1] == 1;
    result->names = allocate(2 + result->columns, sizeof *result->names);
    for (size_t i = 0; i < 2 + result->columns; i++) {
        const char *name = state->found.columns[state->chosen.columns[i]].name;
        result->names[i] = name && *name ? new_text("%s", name)
                           : i < 3       ? new_text("%c", "xyz"[i])
                                         : new_text("z%zu", i - 1);
    }
}

static int prepare_keeping(reader *state) {
    const layout *found = &state->found;
    char **names = state->result->kept_names = allocate(found->width + 1, sizeof *names);
    state->keeps = allocate(found->width, sizeof *state->keeps);
    for (size_t i = 0; i < found->width; i++) {
        const column *profile = &found->columns[i];
        bool named = profile->name && *profile->name;
        state->keeps[i] = i != state->chosen.columns[0] && i != state->chosen.columns[1] &&
                          (named || profile->numbers || profile->texts || !found->whole_file);
        if (state->keeps[i])
            *names++ = named ? new_text("%s", profile->name) : new_text("column%zu", i + 1);
    }
    state->kept = open_memstream(&state->result->kept, &state->kept_size);
    return state->kept ? DONE : fail("out of memory");
}

static int prepare(reader *state) {
    name_results(state);
    state->numbers = allocate(state->chosen.count, sizeof *state->numbers);
    state->left_out.values = allocate(state->chosen.values, sizeof *state->left_out.values);
    for (size_t i = 0; i < state->found.width; i++)
        if (is_numeric(&state->found.columns[i]))
            state->least_cells = i + 1;
    for (size_t i = 0; i < state->chosen.count; i++)
        if (state->chosen.columns[i] >= state->least_cells)
            state->least_cells = state->chosen.columns[i] + 1;
    return state->found.request->keep ? prepare_keeping(state) : DONE;
}

static int conclude(reader *state) {
    if (state->result->rows == 0)
        return fail("%s has no rows", state->found.name);
    row_list *positions = &state->left_out.positions;
    check_placeholders(&state->found, &state->chosen, state->result, positions);
    if (positions->count && state->found.request->refuse_missing)
        return fail("%s: %s %lld has a missing coordinate; --missing drop skips such rows",
                    state->found.name, state->result->row_word, (long long)positions->first[0]);
    print_summary(&state->found, &state->chosen, &state->left_out, state->result,
                  state->in->encoding);
    return DONE;
}

int read_table(source *in, const table_request *request, table *result) {
    *result = (table){.row_word = request->row_word ? request->row_word : "line"};
    reader state = {.in = in, .result = result};
    int status = source_decode(in, request->encoding);
    if (!status)
        status = find_layout(in, request, &state.found);
    if (!status)
        status = select_columns(&state.found, &state.chosen);
    if (!status)
        status = prepare(&state);
    if (!status)
        status = read_rows(&state);
    if (state.kept && (ferror(state.kept) | fclose(state.kept)) && !status)
        status = fail("out of memory");
    if (!status)
        status = conclude(&state);
    free_layout(&state.found);
    free(state.chosen.columns);
    free(state.row.cells);
    free(state.numbers);
    free(state.left_out.values);
    free(state.keeps);
    return status;
}

void table_free(table *result) {
    for (size_t i = 0; result->names && i < 2 + result->columns; i++)
        free(result->names[i]);
    for (char **name = result->kept_names; name && *name; name++)
        free(*name);
    void *arrays[] = {result->points,      result->values,     result->gradients,
                      result->hessians,    result->names,      result->crs,
                      result->row_numbers, result->kept_names, result->kept};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    *result = (table){0};
}
