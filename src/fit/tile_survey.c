/* What the tiles of a job must agree on: each gathers evidence from its own points, the evidence is
 * merged, and each draws the same verdict from it. */
#include "bounds/band.h"
#include "core/memory.h"
#include "fit/auto.h"
#include "fit/tile.h"

#include <string.h>

typedef struct sampled {
    uint64_t key;
    tc_point position;
    tc_probe probe;
} sampled;

/* One column's part of a survey. Rows go by the caller's numbers. */
typedef struct evidence {
    uint64_t signature;
    uint64_t points, merged_rows, lone_points;
    int64_t least_row, greatest_row, lone_row;
    double disagreement;
    uint64_t narrow, count;
    sampled sample[]; /* the least keys, in order */
} evidence;

static size_t sample_room(void) { return tc_sample_size(SIZE_MAX); }

size_t tc_evidence_size(void) { return sizeof(evidence) + sample_room() * sizeof(sampled); }

/* Differs between builds that lay the evidence out differently, and between byte orders. */
static uint64_t signature(void) { return 0x746f636865720000U ^ tc_evidence_size(); }

static evidence *evidence_at(const void *surveys, size_t index) {
    return (evidence *)((const char *)surveys + index * tc_evidence_size());
}

static evidence *start_evidence(void *survey, size_t column) {
    evidence *found = memset(evidence_at(survey, column), 0, tc_evidence_size());
    found->signature = signature();
    found->lone_row = INT64_MAX;
    return found;
}

static tocher_status check_surveys(tc_call *call, const void *surveys, size_t parts) {
    for (size_t i = 0; i < parts; i++)
        if (!surveys || evidence_at(surveys, i)->signature != signature() ||
            evidence_at(surveys, i)->count > sample_room())
            return tc_fail(call, TOCHER_BAD_OPTION,
                           "a survey was not made by this build of the library");
    return TOCHER_OK;
}

/* ---- One tile ---- */

static int64_t row_number(const tc_call *call, uint32_t row) {
    return call->settings.row_numbers ? call->settings.row_numbers[row] : row;
}

static void count_points(const tc_call *call, const tc_column *column, evidence *found) {
    const tocher_mesh *mesh = column->mesh;
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        found->points += !tc_in_halo(column, v);
    for (uint32_t i = 0; i < mesh->lone_count; i++) {
        if (tc_in_halo(column, mesh->lone[i]))
            continue;
        int64_t row = row_number(call, mesh->row_of_vertex[mesh->lone[i]]);
        found->lone_points++;
        found->lone_row = row < found->lone_row ? row : found->lone_row;
    }
}

static tocher_status probe_sample(tc_call *call, const tc_column *column, uint32_t *vertices,
                                  size_t listed, tc_probe *probes, evidence *found) {
    const tocher_mesh *mesh = column->mesh;
    TC_TRY(tc_least_keys(call, mesh, listed, vertices));
    for (size_t i = 0; i < listed && found->count < sample_room(); i++)
        if (!tc_in_halo(column, vertices[i]))
            vertices[found->count++] = vertices[i];
    TC_TRY(tc_probe_vertices(call, mesh, column->value, vertices, found->count, probes));
    for (size_t i = 0; i < found->count; i++) {
        tc_point position = tc_caller_point(mesh, vertices[i]);
        found->sample[i] = (sampled){tc_position_key(&mesh->extent, position), position, probes[i]};
    }
    return TOCHER_OK;
}

static tocher_status take_sample(tc_call *call, const tc_column *column, evidence *found) {
    /* Enough to fill the room even if the whole halo comes first. */
    size_t own = found->points < sample_room() ? found->points : sample_room();
    size_t listed = own + (column->mesh->vertex_count - found->points);
    uint32_t *vertices = TC_NEW(uint32_t, listed);
    tc_probe *probes = TC_NEW(tc_probe, own);
    tocher_status status = vertices && probes
                               ? probe_sample(call, column, vertices, listed, probes, found)
                               : tc_no_memory(call);
    free(vertices);
    free(probes);
    return status;
}

static tocher_status survey_column(tc_call *call, const tocher_mesh *mesh, const tc_rows *rows,
                                   const tocher_fit_options *options, const tc_plan *plan,
                                   tc_column *column, evidence *found) {
    tc_merge_report merges = {0};
    TC_TRY(tc_load_column(call, mesh, rows, options, 0, column, &merges));
    count_points(call, column, found);
    if (rows->duplicates == TC_MEAN) {
        found->merged_rows = mesh->row_count - column->halo_rows - found->points;
        found->disagreement = merges.disagreement;
        found->least_row = row_number(call, merges.least_row);
        found->greatest_row = row_number(call, merges.greatest_row);
    }
    if (plan->rule) {
        bool narrow;
        /* All that `auto` may choose have one form. */
        column->form = (plan->scheme ? plan->scheme : tc_decide_scheme(NULL))->form;
        column->split = plan->split;
        TC_TRY(tc_band_is_narrow(call, column, &narrow));
        found->narrow = narrow;
    }
    return plan->choose_slopes ? take_sample(call, column, found) : TOCHER_OK;
}

static tocher_status check_tile(tc_call *call, const tocher_mesh *mesh, const double *values,
                                const void *result) {
    if (!mesh || !values || !result)
        return tc_fail(call, TOCHER_BAD_OPTION, "the mesh, the values or the result are NULL");
    if (!mesh->tile || mesh->own_triangles || mesh->dropped_rows)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "a tile's mesh needs the job's extent, and takes no triangles and no "
                       "missing rows");
    return TOCHER_OK;
}

tocher_status tocher_tile_survey(tocher_call *caller, const tocher_mesh *mesh, size_t halo_rows,
                                 const double *values, size_t columns,
                                 const tocher_fit_options *options, void *survey) {
    tc_call call = tc_begin(caller);
    tocher_fit_options complete;
    int rings;
    TC_TRY(tc_plan_tiles(&call, options, columns, &complete, &rings));
    TC_TRY(check_tile(&call, mesh, values, survey));
    if (halo_rows > mesh->row_count)
        return tc_fail(&call, TOCHER_BAD_OPTION, "a tile of %u rows cannot have %zu in its halo",
                       mesh->row_count, halo_rows);
    for (size_t index = 0; index < columns; index++) {
        tc_plan plan;
        TC_TRY(tc_make_plan(&call, &complete, index, &plan));
        tc_rows rows = tc_rows_of(values, columns, index, &complete);
        tc_column column = {.halo_rows = (uint32_t)halo_rows};
        tocher_status status = survey_column(&call, mesh, &rows, &complete, &plan, &column,
                                             start_evidence(survey, index));
        tc_column_clear(&column);
        TC_TRY(status);
    }
    return TOCHER_OK;
}

/* ---- Merging ---- */

static bool comes_first(const sampled *a, const sampled *b) {
    return a->key != b->key ? a->key < b->key : tc_before(a->position, b->position);
}

/* From the back, so that no entry is overwritten before it has moved. */
static void add_sample(evidence *total, const evidence *part) {
    size_t mine = total->count, theirs = part->count;
    total->count = mine + theirs < sample_room() ? mine + theirs : sample_room();
    while (theirs > 0) {
        bool own = mine > 0 && comes_first(&part->sample[theirs - 1], &total->sample[mine - 1]);
        const sampled *last = own ? &total->sample[--mine] : &part->sample[--theirs];
        if (mine + theirs < total->count)
            total->sample[mine + theirs] = *last;
    }
}

static void add_evidence(evidence *total, const evidence *part) {
    total->points += part->points;
    total->merged_rows += part->merged_rows;
    total->lone_points += part->lone_points;
    total->lone_row = part->lone_row < total->lone_row ? part->lone_row : total->lone_row;
    total->narrow |= part->narrow;
    if (part->disagreement > total->disagreement) {
        total->disagreement = part->disagreement;
        total->least_row = part->least_row;
        total->greatest_row = part->greatest_row;
    }
    add_sample(total, part);
}

static void warn_of_rows(tc_call *call, const evidence *worst) {
    const int64_t rows[3] = {worst->least_row, worst->greatest_row, worst->lone_row};
    tc_call numbered = *call;
    numbered.settings.row_numbers = rows;
    if (worst->lone_points)
        tc_warn_of_lone(&numbered, "`max_edge` leaves", worst->lone_points, 2);
    tc_warn_of_merges(&numbered, &(tc_merge_report){worst->merged_rows, worst->disagreement, 0, 1});
}

tocher_status tocher_tile_merge(tocher_call *caller, const void *surveys, size_t count,
                                size_t columns, void *merged) {
    tc_call call = tc_begin(caller);
    if (!merged || merged == surveys || count == 0 || columns == 0)
        return tc_fail(&call, TOCHER_BAD_OPTION,
                       "a merge needs a survey, a column and room of its own for the result");
    TC_TRY(check_surveys(&call, surveys, count * columns));
    const evidence *worst = evidence_at(merged, 0);
    for (size_t column = 0; column < columns; column++) {
        evidence *total = start_evidence(merged, column);
        for (size_t i = 0; i < count; i++)
            add_evidence(total, evidence_at(surveys, i * columns + column));
        worst = total->disagreement > worst->disagreement ? total : worst;
    }
    warn_of_rows(&call, worst);
    return TOCHER_OK;
}

/* ---- The verdict ---- */

static tocher_status judge(tc_call *call, const evidence *found, tc_verdict *verdict) {
    tc_plan *plan = &verdict->plan;
    verdict->banded = found->narrow;
    if (plan->choose_slopes) {
        size_t count = tc_sample_size(found->points);
        if (count > found->count)
            return tc_fail(call, TOCHER_BAD_OPTION, "the survey was made with other options");
        tc_probe *probes = TC_NEW(tc_probe, count);
        if (!probes)
            return tc_no_memory(call);
        for (size_t i = 0; i < count; i++)
            probes[i] = found->sample[i].probe;
        plan->estimator = tc_decide_slopes(probes, count, found->points);
        plan->choose_slopes = false;
        free(probes);
    }
    if (!plan->scheme)
        plan->scheme = tc_decide_scheme(plan->estimator);
    return TOCHER_OK;
}

tocher_status tocher_tile_fit(tocher_call *caller, const tocher_mesh *mesh, const double *values,
                              size_t columns, const tocher_fit_options *options, const void *survey,
                              tocher_surface **surface) {
    tc_call call = tc_begin(caller);
    if (surface)
        *surface = NULL;
    tocher_fit_options complete;
    int rings;
    TC_TRY(tc_plan_tiles(&call, options, columns, &complete, &rings));
    TC_TRY(check_tile(&call, mesh, values, surface));
    TC_TRY(check_surveys(&call, survey, columns));
    tc_verdict *verdicts = TC_NEW(tc_verdict, columns);
    tocher_status status = verdicts ? TOCHER_OK : tc_no_memory(&call);
    for (size_t index = 0; status == TOCHER_OK && index < columns; index++) {
        status = tc_make_plan(&call, &complete, index, &verdicts[index].plan);
        if (status == TOCHER_OK)
            status = judge(&call, evidence_at(survey, index), &verdicts[index]);
    }
    if (status == TOCHER_OK)
        status = tc_fit_by_verdicts(&call, mesh, values, columns, &complete, verdicts, surface);
    free(verdicts);
    return status;
}
