/* A value for each vertex, from the one or more rows at its position. */
#include "core/memory.h"
#include "core/parallel.h"
#include "fit/rows.h"

#include <inttypes.h>

const char *const tc_duplicates_names[] = {"mean",  "median", "min",   "max",
                                           "first", "last",   "error", NULL};

enum { PARTS = 6 }; /* a value, a gradient and a Hessian */

typedef struct record {
    double part[PARTS];
    uint32_t vertex, row;
} record;

static inline record read_row(const tc_rows *rows, uint32_t vertex, uint32_t row) {
    size_t at = row * rows->stride;
    record r = {{rows->value[at]}, vertex, row};
    for (size_t i = 0; rows->gradient && i < 2; i++)
        r.part[1 + i] = rows->gradient[2 * at + i];
    for (size_t i = 0; rows->hessian && i < 3; i++)
        r.part[3 + i] = rows->hessian[3 * at + i];
    return r;
}

static inline void store(tc_column *column, const record *r) {
    tc_point k = column->mesh->frame.scale;
    column->value[r->vertex] = r->part[0];
    if (column->gradient)
        column->gradient[r->vertex] = (tc_point){r->part[1] / k.x, r->part[2] / k.y};
    if (column->hessian)
        column->hessian[r->vertex] =
            (tc_hessian){r->part[3] / k.x / k.x, r->part[4] / k.x / k.y, r->part[5] / k.y / k.y};
}

typedef struct gathering {
    const tc_rows *rows;
    tc_column *column;
} gathering;

static bool gather_first_rows(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_rows *rows = ((const gathering *)context)->rows;
    tc_column *column = ((const gathering *)context)->column;
    const uint32_t *row = column->mesh->row_of_vertex;
    for (size_t v = begin; v < end; v++)
        column->value[v] = rows->value[row[v] * rows->stride];
    for (size_t v = begin; (rows->gradient || rows->hessian) && v < end; v++) {
        record r = read_row(rows, (uint32_t)v, row[v]);
        store(column, &r);
    }
    return true;
}

/* By the numbers before the row, so that sums do not depend on the order of the rows. */
static int compare_records(const void *first, const void *second) {
    const record *a = first, *b = second;
    if (a->vertex != b->vertex)
        return a->vertex < b->vertex ? -1 : 1;
    for (int i = 0; i < PARTS; i++)
        if (a->part[i] != b->part[i])
            return a->part[i] < b->part[i] ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

/* Equal values come back exactly, and the mean never leaves their range. */
static record mean_of(const record *group, size_t count) {
    record mean = group[0];
    for (int i = 0; i < PARTS; i++) {
        double sum = 0;
        for (size_t n = 1; n < count; n++)
            sum += group[n].part[i] - group[0].part[i];
        mean.part[i] += sum / (double)count;
    }
    mean.part[0] = tc_min(mean.part[0], group[count - 1].part[0]);
    return mean;
}

/* Derivatives come from the rows that give the value. */
static record merge(const record *group, size_t count, tc_duplicates policy) {
    size_t pick = 0;
    switch (policy) {
    case TC_MEDIAN:
        return mean_of(group + (count - 1) / 2, 2 - count % 2);
    case TC_LEAST:
        return mean_of(group, 1);
    case TC_GREATEST:
        return mean_of(group + count - 1, 1);
    case TC_FIRST:
    case TC_LAST:
        for (size_t n = 1; n < count; n++)
            if ((group[n].row > group[pick].row) == (policy == TC_LAST))
                pick = n;
        return group[pick];
    default:
        return mean_of(group, count);
    }
}

/* The rows of every vertex that has several, sorted. */
static record *list_repeats(const tocher_mesh *mesh, const tc_rows *rows, size_t *count) {
    record *list = TC_NEW(record, 2 * (size_t)mesh->merged_rows);
    bool *listed = TC_NEW_ZEROED(bool, mesh->vertex_count);
    for (uint32_t row = 0; list && listed && row < mesh->row_count; row++) {
        uint32_t vertex = mesh->vertex_of_row[row];
        if (vertex == TC_NONE || mesh->row_of_vertex[vertex] == row)
            continue;
        if (!listed[vertex])
            list[(*count)++] = read_row(rows, vertex, mesh->row_of_vertex[vertex]);
        listed[vertex] = true;
        list[(*count)++] = read_row(rows, vertex, row);
    }
    if (list && listed) {
        qsort(list, *count, sizeof *list, compare_records);
    } else {
        free(list);
        list = NULL;
    }
    free(listed);
    return list;
}

static tocher_status merge_repeats(tc_call *call, const tc_rows *rows, tc_column *column,
                                   tc_merge_report *report) {
    size_t count = 0;
    record *list = list_repeats(column->mesh, rows, &count);
    if (!list)
        return tc_no_memory(call);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && list[end].vertex == list[first].vertex)
            end++;
        record merged = merge(list + first, end - first, rows->duplicates);
        store(column, &merged);
        double spread = list[end - 1].part[0] - list[first].part[0];
        if (spread > report->disagreement)
            *report =
                (tc_merge_report){report->merged_rows, spread, list[first].row, list[end - 1].row};
    }
    if (column->mesh->merged_rows > report->merged_rows)
        report->merged_rows = column->mesh->merged_rows;
    free(list);
    return TOCHER_OK;
}

/* Names the first pair whose values differ, or else the first pair. */
static tocher_status refuse_repeats(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows) {
    uint32_t first = TC_NONE, second = TC_NONE;
    for (uint32_t row = 0; row < mesh->row_count; row++) {
        uint32_t vertex = mesh->vertex_of_row[row];
        if (vertex == TC_NONE || mesh->row_of_vertex[vertex] == row)
            continue;
        uint32_t earlier = mesh->row_of_vertex[vertex];
        bool differ = rows->value[row * rows->stride] != rows->value[earlier * rows->stride];
        if (differ || first == TC_NONE) {
            first = earlier;
            second = row;
        }
        if (differ)
            break;
    }
    tc_point p = tc_caller_point(mesh, mesh->vertex_of_row[first]);
    return tc_fail(call, TOCHER_BAD_DATA,
                   "%s and %s are duplicates at (%s, %s), with values %s and %s%s (repeats in all: "
                   "%u); `duplicates mean` merges them",
                   tc_row(call, first).text, tc_row(call, second).text, tc_number(p.x).text,
                   tc_number(p.y).text, tc_number(rows->value[first * rows->stride]).text,
                   tc_number(rows->value[second * rows->stride]).text, rows->where.text,
                   mesh->merged_rows);
}

tocher_status tc_gather_rows(tc_call *call, const tc_rows *rows, tc_column *column,
                             tc_merge_report *report) {
    const tocher_mesh *mesh = column->mesh;
    size_t count = mesh->vertex_count;
    if (mesh->merged_rows && rows->duplicates == TC_REFUSE_DUPLICATES)
        return refuse_repeats(call, mesh, rows);
    if (!(column->value = TC_NEW(double, count)) ||
        (rows->gradient && !(column->gradient = TC_NEW(tc_point, count))) ||
        (rows->hessian && !(column->hessian = TC_NEW(tc_hessian, count))))
        return tc_no_memory(call);
    gathering job = {rows, column};
    TC_TRY(tc_parallel(call, "gathering values", count, 8 * TC_CHUNK, gather_first_rows, &job));
    return mesh->merged_rows ? merge_repeats(call, rows, column, report) : TOCHER_OK;
}

void tc_warn_of_merges(tc_call *call, const tc_merge_report *report) {
    uint64_t count = report->merged_rows;
    const char *what = count == 1 ? "row repeats a position" : "rows repeat a position";
    if (count && report->disagreement > 0)
        tc_warn(call,
                "%" PRIu64
                " duplicate %s, so the mean was taken; the largest disagreement is %g, between "
                "%s and %s (`duplicates` has other ways)",
                count, what, report->disagreement, tc_row(call, report->least_row).text,
                tc_row(call, report->greatest_row).text);
    else if (count)
        tc_warn(call, "%" PRIu64 " duplicate %s; the largest disagreement is 0, so nothing is lost",
                count, what);
}
