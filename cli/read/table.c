/* The rows of a table whose layout is known. Only the chosen columns are kept. */
#include "table.h"

#include "bulk.h"
#include "number.h"
#include "plain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- A row's numbers ------------------------------------------------------------------------ */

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

static int take_row(reader *state) {
    bool is_point;
    int status = judge_row(state, &is_point);
    if (status || !is_point)
        return status;
    if (read_numbers(state))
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
        take_plain_window(state, &place);
        while (take_plain_rows(state, &place),
               next_record(&place, state->found.separator, &state->row)) {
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
    if (!state->found.request->keep &&
        (!is_spacing(state->found.separator) || state->least_cells == state->found.width))
        state->slots = find_slots(&state->found, &state->chosen);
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
    free(state.slots);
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
