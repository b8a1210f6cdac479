/* The errors of candidates, against known values or by cross-validation. */
#include "core/memory.h"
#include "fit/compare.h"

/* The error is known to about 1 % from so many predictions, so further folds are not run. */
enum { ENOUGH_PREDICTIONS = 20000 };

/* Known values, and room to predict them. */
typedef struct exam {
    const double *points, *values;
    double *predicted;
    size_t count;
    double unit;
} exam;

static void add_error(tc_entry *entry, double error, double truth) {
    double deviation = truth - entry->mean_truth;
    entry->score.count++;
    entry->score.max_error = tc_max(entry->score.max_error, error);
    entry->absolute_errors += error;
    entry->squared_errors += error * error;
    entry->mean_truth += deviation / (double)entry->score.count;
    entry->truth_spread += deviation * (truth - entry->mean_truth);
}

static tocher_status mark(tc_call *call, const tocher_surface *surface, const exam *paper,
                          tc_entry *entry) {
    const tocher_field field = TOCHER_VALUE;
    TC_TRY(tc_evaluate(call, surface, paper->points, paper->count, &field, 1, paper->predicted));
    for (size_t i = 0; i < paper->count; i++)
        if (!isnan(paper->predicted[i]) && !isnan(paper->values[i]))
            add_error(entry, fabs(paper->predicted[i] - paper->values[i]) / paper->unit,
                      paper->values[i] / paper->unit);
    return TOCHER_OK;
}

static tocher_status try_entry(tc_call *call, const tc_contest *contest, const tocher_mesh *mesh,
                               const exam *paper, tc_entry *entry) {
    if (entry->withdrawn)
        return TOCHER_OK;
    tc_call quiet = tc_quiet(call);
    tocher_surface *surface;
    tocher_status status = tc_fit(&quiet, mesh, contest->values, 1, &entry->options, &surface);
    if (entry->optional && (status == TOCHER_NO_SOLUTION || status == TOCHER_TOO_LARGE ||
                            status == TOCHER_UNAVAILABLE)) {
        tc_warn(call, "`scheme %s` could not be fitted, so it is left out", entry->score.scheme);
        entry->withdrawn = true;
        return TOCHER_OK;
    }
    if (status == TOCHER_OK && paper)
        status = mark(&quiet, surface, paper, entry);
    if (status == TOCHER_OK && mesh == contest->data->mesh) {
        tc_smoothness report;
        status = tc_measure_smoothness(&quiet, surface->column, &report);
        entry->score.macro_jump = report.macro_jump, entry->score.mini_jump = report.mini_jump;
        entry->score.c2_share = report.c2_share;
    }
    tocher_surface_free(surface);
    return status;
}

static tocher_status try_entries(tc_call *call, const tc_contest *contest, const tocher_mesh *mesh,
                                 const exam *paper, tc_entry *entries, size_t count) {
    for (size_t i = 0; i < count; i++) {
        TC_TRY(tc_progress(call, "comparing", (double)i / (double)count));
        TC_TRY(try_entry(call, contest, mesh, paper, &entries[i]));
    }
    return TOCHER_OK;
}

/* Vertices are numbered along a curve, so every fold is spread evenly, whatever the row order. */
static tocher_status try_fold(tc_call *call, const tc_contest *contest, uint32_t fold,
                              tc_entry *entries, size_t count) {
    const tocher_mesh *mesh = contest->data->mesh;
    uint32_t folds = (uint32_t)contest->options.folds;
    size_t held = (mesh->vertex_count - fold - 1) / folds + 1;
    double *room = TC_NEW(double, 4 * held);
    bool *keep = TC_NEW(bool, mesh->row_count);
    tocher_mesh *rest = NULL;
    tocher_status status = room && keep ? TOCHER_OK : tc_no_memory(call);
    if (status == TOCHER_OK) {
        for (size_t row = 0; row < mesh->row_count; row++)
            keep[row] =
                mesh->vertex_of_row[row] != TC_NONE && mesh->vertex_of_row[row] % folds != fold;
        for (size_t i = 0; i < held; i++) {
            uint32_t vertex = fold + (uint32_t)i * folds;
            tc_point point = tc_caller_point(mesh, vertex);
            room[2 * i] = point.x, room[2 * i + 1] = point.y;
            room[2 * held + i] = contest->data->value[vertex];
        }
        status = tc_mesh_subset(call, mesh, keep, &rest);
    }
    if (status == TOCHER_OK) {
        exam paper = {room, room + 2 * held, room + 3 * held, held, contest->unit};
        status = try_entries(call, contest, rest, &paper, entries, count);
    } else if (status == TOCHER_BAD_DATA) {
        status = TOCHER_OK; /* the rest make no triangle, and so predict nothing */
    }
    tocher_mesh_free(rest);
    free(keep);
    free(room);
    return status;
}

static tocher_status cross_validate(tc_call *call, const tc_contest *contest, tc_entry *entries,
                                    size_t count) {
    uint64_t folds = (uint64_t)contest->options.folds, points = contest->data->mesh->vertex_count;
    TC_TRY(try_entries(call, contest, contest->data->mesh, NULL, entries, count));
    for (uint32_t fold = 0; fold < folds && fold < points; fold++)
        if (fold * points < ENOUGH_PREDICTIONS * folds)
            TC_TRY(try_fold(call, contest, fold, entries, count));
    return TOCHER_OK;
}

static tocher_status validate(tc_call *call, const tc_contest *contest, tc_entry *entries,
                              size_t count) {
    const tocher_compare_options *given = &contest->options;
    exam paper = {given->truth_points, given->truth_values, TC_NEW(double, given->truth_count),
                  given->truth_count, contest->unit};
    if (!paper.predicted)
        return tc_no_memory(call);
    tocher_status status = try_entries(call, contest, contest->data->mesh, &paper, entries, count);
    free(paper.predicted);
    return status;
}

tocher_status tc_score_entries(tc_call *call, const tc_contest *contest, tc_entry *entries,
                               size_t count) {
    if (count == 0)
        return TOCHER_OK;
    TC_TRY(
        (contest->options.truth_points ? validate : cross_validate)(call, contest, entries, count));
    for (tc_entry *entry = entries; entry < entries + count; entry++) {
        double predicted = (double)entry->score.count;
        entry->score.max_error *= contest->unit;
        entry->score.mean_error = contest->unit * entry->absolute_errors / predicted;
        entry->score.rms_error = contest->unit * sqrt(entry->squared_errors / predicted);
        entry->score.r2 =
            entry->truth_spread > 0 ? 1 - entry->squared_errors / entry->truth_spread : NAN;
    }
    return TOCHER_OK;
}
