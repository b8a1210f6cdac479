/* Which rows a column can use. */
#include "core/memory.h"
#include "fit/rows.h"

#include <stdio.h>
#include <string.h>

const char *const tc_missing_names[] = {"error", "drop", NULL};

tc_rows tc_rows_of(const double *values, size_t columns, size_t column,
                   const tocher_fit_options *options) {
    tc_rows rows = {.value = values + column,
                    .gradient = options->gradients ? options->gradients + 2 * column : NULL,
                    .hessian = options->hessians ? options->hessians + 3 * column : NULL,
                    .stride = columns,
                    .drop_missing = options->missing && strcmp(options->missing, "drop") == 0};
    for (int i = 0; options->duplicates && tc_duplicates_names[i]; i++)
        if (strcmp(options->duplicates, tc_duplicates_names[i]) == 0)
            rows.duplicates = (tc_duplicates)i;
    if (columns > 1)
        (void)snprintf(rows.where.text, sizeof rows.where.text, " in value column %zu", column);
    return rows;
}

static bool usable(double number) { return fabs(number) <= TOCHER_MAX_MAGNITUDE; }

static tocher_status screen_numbers(tc_call *call, const tc_rows *rows, size_t row,
                                    const char *what, const double *numbers, size_t width,
                                    bool *missing) {
    for (size_t i = 0; numbers && i < width; i++) {
        double number = numbers[row * rows->stride * width + i];
        if (usable(number))
            continue;
        if (isinf(number))
            return tc_fail(call, TOCHER_BAD_DATA, "%s: the %s%s is %s, which is not finite",
                           tc_row(call, row).text, what, rows->where.text, tc_number(number).text);
        if (!isnan(number))
            return tc_fail(call, TOCHER_BAD_DATA, "%s: the %s%s is %s, past the limit of %g",
                           tc_row(call, row).text, what, rows->where.text, tc_number(number).text,
                           TOCHER_MAX_MAGNITUDE);
        if (!rows->drop_missing)
            return tc_fail(call, TOCHER_BAD_DATA,
                           "%s: the %s%s is missing (NaN); `missing drop` leaves such rows out",
                           tc_row(call, row).text, what, rows->where.text);
        *missing = true;
    }
    return TOCHER_OK;
}

/* The range of the leading rows that need no closer look, and their count. A loop without calls
 * keeps the range in registers. */
static __attribute__((noinline)) size_t scan_usable(const tc_rows *rows, size_t count,
                                                    double *least, double *greatest) {
    double low = INFINITY, high = -INFINITY;
    size_t row = 0;
    for (; row < count && usable(rows->value[row * rows->stride]); row++) {
        low = tc_min(low, rows->value[row * rows->stride]);
        high = tc_max(high, rows->value[row * rows->stride]);
    }
    *least = low, *greatest = high;
    return row;
}

/* *keep stays NULL until a row is dropped. */
static tocher_status scan(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows, bool **keep,
                          tc_column *column) {
    double least = INFINITY, greatest = -INFINITY;
    bool derivatives = rows->gradient || rows->hessian;
    size_t row = 0;
    if (!derivatives && !mesh->dropped_rows)
        row = scan_usable(rows, mesh->row_count, &least, &greatest);
    for (; row < mesh->row_count; row++) {
        double value = rows->value[row * rows->stride];
        bool missing = false;
        if (mesh->dropped_rows && mesh->vertex_of_row[row] == TC_NONE)
            continue;
        if (!usable(value) || derivatives) {
            TC_TRY(screen_numbers(call, rows, row, "value", rows->value, 1, &missing));
            TC_TRY(screen_numbers(call, rows, row, "gradient", rows->gradient, 2, &missing));
            TC_TRY(screen_numbers(call, rows, row, "Hessian", rows->hessian, 3, &missing));
        }
        if (!missing) {
            least = tc_min(least, value);
            greatest = tc_max(greatest, value);
            continue;
        }
        if (!*keep) {
            if (!(*keep = TC_NEW(bool, mesh->row_count)))
                return tc_no_memory(call);
            for (size_t i = 0; i < mesh->row_count; i++)
                (*keep)[i] = mesh->vertex_of_row[i] != TC_NONE;
        }
        (*keep)[row] = false;
    }
    /* Adding 0 turns -0 into 0, so that the order of the rows cannot show. */
    column->data_least = least + 0.0;
    column->data_greatest = greatest + 0.0;
    return TOCHER_OK;
}

static bool has_just(const tocher_mesh *mesh, const bool *keep) {
    for (size_t row = 0; row < mesh->row_count; row++)
        if (keep[row] != (mesh->vertex_of_row[row] != TC_NONE))
            return false;
    return true;
}

static tocher_status find_subset(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows,
                                 const bool *keep, size_t earlier, tc_column *column) {
    for (size_t back = 1; back <= earlier && back <= TC_MESH_LOOK_BACK; back++) {
        if (has_just((column - back)->mesh, keep)) {
            column->mesh = tc_mesh_retain((column - back)->mesh);
            return TOCHER_OK;
        }
    }
    tc_call quiet = tc_quiet(call);
    tocher_status status = tc_mesh_subset(&quiet, mesh, keep, &column->mesh);
    if (status != TOCHER_BAD_DATA || !call->caller)
        return status;
    return tc_fail(call, status, "without the rows that lack a value%s: %.400s", rows->where.text,
                   call->caller->message);
}

tocher_status tc_screen_rows(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows,
                             size_t earlier, tc_column *column) {
    bool *keep = NULL;
    tocher_status status = scan(call, mesh, rows, &keep, column);
    if (!status && keep)
        status = find_subset(call, mesh, rows, keep, earlier, column);
    else if (!status)
        column->mesh = tc_mesh_retain(mesh);
    free(keep);
    return status;
}
