/* A proved enclosure of a column's values. */
#include "core/memory.h"
#include "core/parallel.h"
#include "surface/patch.h"

#include <float.h>

typedef struct ranging {
    const tc_column *column;
    tc_enclosure start;
    double slack;
    tc_enclosure *of_chunk;
} ranging;

/* lower + (upper - lower) u is a polynomial of degree 6 on each mini-triangle. */
static void enclose_band(const tc_patch *patch, double slack, tc_enclosure *enclosure) {
    const tc_column *column = patch->column;
    for (int i = 0; i < 3; i++) {
        const tc_point mini[3] = {patch->corner[i], patch->corner[tc_after(i)],
                                  tc_patch_point(patch, patch->weight)};
        double low[TC_MAX_ORDINATES], width[TC_MAX_ORDINATES], sum[TC_MAX_ORDINATES];
        tc_limit_ordinates(&column->lower, mini, 3, low);
        tc_limit_ordinates(&column->upper, mini, 3, width);
        for (int n = 0; n < tc_ordinate_count(3); n++)
            width[n] -= low[n];
        tc_bezier_multiply(width, 3, patch->piece[i], 3, sum);
        tc_limit_ordinates(&column->lower, mini, 6, low);
        for (int n = 0; n < tc_ordinate_count(6); n++)
            sum[n] += low[n];
        tc_bezier_enclose(sum, 6, slack, TC_ENCLOSURE_DEPTH, enclosure);
    }
}

void tc_patch_enclose(const tc_patch *patch, double slack, tc_enclosure *enclosure) {
    const tc_form *form = patch->column->form;
    bool split_band = patch->column->banded && form->pieces == 3;
    (split_band ? enclose_band : form->enclose)(patch, slack, enclosure);
}

static bool enclose_chunk(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const ranging *job = context;
    const tc_column *column = job->column;
    tc_enclosure enclosure = job->start;
    for (size_t t = begin; t < end; t++) {
        tc_patch patch;
        tc_patch_form(column, (uint32_t)t, &patch);
        tc_patch_enclose(&patch, job->slack, &enclosure);
    }
    job->of_chunk[begin / TC_CHUNK] = enclosure;
    return true;
}

/* Where a limit keeps the values, the guard keeps their rounding too. */
static void apply_limits(const tc_column *column, const tc_enclosure *data, tc_enclosure *range) {
    const tc_limit *lower = &column->lower, *upper = &column->upper;
    double low = lower->kind == TC_CONSTANT_LIMIT ? lower->constant
                 : lower->kind == TC_LOCAL_LIMIT  ? data->least
                                                  : -INFINITY;
    double high = upper->kind == TC_CONSTANT_LIMIT ? upper->constant
                  : upper->kind == TC_LOCAL_LIMIT  ? data->greatest
                                                   : INFINITY;
    *range = (tc_enclosure){tc_max(range->low, low), tc_max(range->least, low),
                            tc_min(range->greatest, high), tc_min(range->high, high)};
}

tocher_status tc_enclose_column(tc_call *call, const tc_column *column, tc_enclosure *enclosure) {
    const tocher_mesh *mesh = column->mesh;
    double least = INFINITY, greatest = -INFINITY;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        tc_jet jet;
        tc_jet_at_vertex(column, vertex, &jet);
        least = tc_min(least, jet.value);
        greatest = tc_max(greatest, jet.value);
    }
    size_t chunks = tc_chunk_count(mesh->triangle_count, TC_CHUNK);
    double rounding = 64 * DBL_EPSILON * tc_max(fabs(least), fabs(greatest));
    ranging job = {column,
                   {least, least, greatest, greatest},
                   1e-4 * (greatest - least) + rounding,
                   TC_NEW(tc_enclosure, chunks)};
    if (!job.of_chunk)
        return tc_no_memory(call);
    tocher_status status = tc_parallel(call, "enclosing the range", mesh->triangle_count, TC_CHUNK,
                                       enclose_chunk, &job);
    tc_enclosure range = job.start;
    for (size_t i = 0; !status && i < chunks; i++) {
        const tc_enclosure *part = &job.of_chunk[i];
        range =
            (tc_enclosure){tc_min(range.low, part->low), tc_min(range.least, part->least),
                           tc_max(range.greatest, part->greatest), tc_max(range.high, part->high)};
    }
    free(job.of_chunk);
    if (range.low < range.high && column->form->uses_gradient) {
        rounding = 64 * DBL_EPSILON * tc_max(fabs(range.low), fabs(range.high));
        range.low -= rounding;
        range.high += rounding;
    }
    apply_limits(column, &job.start, &range);
    *enclosure = range;
    return status;
}
