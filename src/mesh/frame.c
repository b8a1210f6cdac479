/* Checking the caller's coordinates, and choosing mesh units and the tolerance. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/boxes.h"
#include "mesh/build.h"

#include <float.h>

#define LEAST_SPAN (1 / TOCHER_MAX_MAGNITUDE)

/* Beyond this, snapping to TC_QUANTUM would cost the narrow axis more than rounding does. */
#define MOST_UNLIKE 1e30

enum { ROWS_TOGETHER = 16 * TC_CHUNK };

typedef struct tally {
    tc_survey found;
    uint32_t dropped, refused; /* a count; the first row, or TC_NONE */
} tally;

typedef struct scan {
    const double *points;
    tocher_box allowed;
    bool drop_missing;
    tally *chunk;
} scan;

static bool scan_rows(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const scan *job = context;
    tally sum = {{tc_empty_box(), INFINITY}, 0, TC_NONE};
    for (size_t row = begin; row < end; row++) {
        tc_point p = {job->points[2 * row], job->points[2 * row + 1]};
        if (tc_box_holds(job->allowed, p)) {
            sum.found.box = tc_box_with(sum.found.box, p);
            if (tc_min(fabs(p.x), fabs(p.y)) < sum.found.smallest)
                sum.found.smallest =
                    tc_min(sum.found.smallest, tc_min(p.x == 0 ? INFINITY : fabs(p.x),
                                                      p.y == 0 ? INFINITY : fabs(p.y)));
        } else if (job->drop_missing && isunordered(p.x, p.y)) {
            sum.dropped++;
        } else {
            sum.refused = (uint32_t)row;
            break;
        }
    }
    job->chunk[begin / ROWS_TOGETHER] = sum;
    return true;
}

static tocher_status refuse_row(tc_call *call, const double *points, size_t row) {
    double x = points[2 * row], y = points[2 * row + 1];
    if (isunordered(x, y))
        return tc_fail(call, TOCHER_BAD_DATA,
                       "%s: %s is missing (NaN); `missing drop` leaves such rows out",
                       tc_row(call, row).text, isnan(x) ? "x" : "y");
    bool blame_x = fabs(x) > TOCHER_MAX_MAGNITUDE;
    if (blame_x || fabs(y) > TOCHER_MAX_MAGNITUDE)
        return tc_fail(call, TOCHER_BAD_DATA,
                       "%s: %s is %s, but a coordinate must be finite and at most %g in magnitude",
                       tc_row(call, row).text, blame_x ? "x" : "y", tc_number(blame_x ? x : y).text,
                       TOCHER_MAX_MAGNITUDE);
    return tc_fail(call, TOCHER_BAD_DATA, "%s: (%s, %s) lies outside the given extent",
                   tc_row(call, row).text, tc_number(x).text, tc_number(y).text);
}

static tocher_status survey_rows(tc_call *call, tocher_mesh *mesh, scan *job, tc_survey *survey) {
    size_t chunks = tc_chunk_count(mesh->row_count, ROWS_TOGETHER);
    job->chunk = TC_NEW(tally, chunks);
    if (!job->chunk)
        return tc_no_memory(call);
    tocher_status status =
        tc_parallel(call, "check points", mesh->row_count, ROWS_TOGETHER, scan_rows, job);
    *survey = (tc_survey){tc_empty_box(), INFINITY};
    for (size_t i = 0; i < chunks && status == TOCHER_OK; i++) {
        const tally *part = &job->chunk[i];
        if (part->refused != TC_NONE)
            status = refuse_row(call, job->points, part->refused);
        survey->box = tc_box_union(survey->box, part->found.box);
        survey->smallest = tc_min(survey->smallest, part->found.smallest);
        mesh->dropped_rows += part->dropped;
    }
    free(job->chunk);
    return status;
}

tocher_status tc_refuse_line(tc_call *call) {
    return tc_fail(call, TOCHER_BAD_DATA, "the points lie on one line, so they span no surface");
}

bool tc_is_extent(tocher_box box) {
    const double most = TOCHER_MAX_MAGNITUDE;
    return -most <= box.west && box.west <= box.east && box.east <= most && -most <= box.south &&
           box.south <= box.north && box.north <= most;
}

/* Twice what is promised: peeling may use up one half. */
static double axis_tolerance(double low, double high) {
    double ulp = ldexp(DBL_EPSILON, ilogb(tc_max(fabs(low), fabs(high))));
    return 2 * tc_max(1e-12 * (high - low), 4 * ulp);
}

tocher_status tc_fit_frame(tc_call *call, tocher_mesh *mesh) {
    tocher_box box = mesh->extent;
    tc_point size = tc_box_size(box);
    double narrow = tc_min(size.x, size.y), wide = tc_max(size.x, size.y);
    if (narrow == 0)
        return tc_refuse_line(call);
    if (narrow < LEAST_SPAN)
        return tc_fail(call, TOCHER_BAD_DATA, "%s spans only %.3g, and the limit is %g",
                       size.x < size.y ? "x" : "y", narrow, LEAST_SPAN);
    if (!mesh->rescale && wide > MOST_UNLIKE * narrow)
        return tc_fail(call, TOCHER_BAD_DATA,
                       "x spans %.3g and y spans %.3g, over %g times apart; use `rescale`", size.x,
                       size.y, MOST_UNLIKE);
    double power = ldexp(1, -ilogb(wide));
    mesh->frame = mesh->rescale ? (tc_frame){{box.west, box.south}, {1 / size.x, 1 / size.y}}
                                : (tc_frame){{0, 0}, {power, power}};
    mesh->tolerance = (tc_point){axis_tolerance(box.west, box.east) * mesh->frame.scale.x,
                                 axis_tolerance(box.south, box.north) * mesh->frame.scale.y};
    return TOCHER_OK;
}

tocher_status tc_choose_frame(tc_call *call, tocher_mesh *mesh, const double *points,
                              bool drop_missing, const tocher_box *extent, tc_survey *survey) {
    const tc_point most = {TOCHER_MAX_MAGNITUDE, TOCHER_MAX_MAGNITUDE};
    scan job = {points, extent ? *extent : tc_box_around((tc_point){0, 0}, most), drop_missing,
                NULL};
    TC_TRY(survey_rows(call, mesh, &job, survey));
    uint32_t kept = mesh->row_count - mesh->dropped_rows;
    if (kept < 3)
        return tc_fail(call, TOCHER_BAD_DATA, "a surface needs at least 3 points, not %u%s", kept,
                       mesh->dropped_rows ? " (after dropping incomplete rows)" : "");
    tc_point size = tc_box_size(survey->box);
    if (size.x == 0 && size.y == 0)
        return tc_fail(call, TOCHER_BAD_DATA,
                       "a surface needs at least 3 points, but all %u rows are at one position",
                       kept);
    if (size.x == 0 || size.y == 0)
        return tc_refuse_line(call);
    tocher_box box = extent ? *extent : survey->box;
    /* Whether a limit is 0 or -0 would depend on the order of the rows. */
    mesh->extent = (tocher_box){box.west + 0.0, box.east + 0.0, box.south + 0.0, box.north + 0.0};
    mesh->tile = extent != NULL;
    return tc_fit_frame(call, mesh);
}
