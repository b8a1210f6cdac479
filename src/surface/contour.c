/* tocher_contour: picks the triangles that a level may pass through, and hands out its lines. */
#include "surface/contour.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <float.h>

static const char stage[] = "contours";

typedef struct value_range {
    double low, high;
} value_range;

typedef struct contour_job {
    const tc_column *column;
    value_range *triangle_range, *block_range;
    tc_node_run *handed; /* [side]: the nodes that the triangle across it has found */
    tc_tracer tracer;
    double *points; /* of one line */
    size_t point_capacity;
    bool (*visit)(void *user, const tocher_line *line);
    void *user;
} contour_job;

/* ---- Which triangles ------------------------------------------------------------------------ */

static void widen(value_range *range, double low, double high) {
    range->low = tc_min(range->low, low);
    range->high = tc_max(range->high, high);
}

static bool spans(value_range range, double threshold) {
    return range.low <= threshold && threshold < range.high;
}

/* The same for every triangle at the vertex, to the last bit. */
static double vertex_value(const tc_column *column, uint32_t vertex) {
    tc_jet jet;
    tc_jet_at_vertex(column, vertex, &jet);
    return jet.value;
}

static value_range range_of(const tc_column *column, uint32_t triangle) {
    tc_patch patch;
    tc_patch_form(column, triangle, &patch);
    tc_enclosure enclosure = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    tc_patch_enclose(&patch, INFINITY, &enclosure);
    value_range range = {enclosure.low, enclosure.high};
    for (int i = 0; i < 3; i++) {
        double value = vertex_value(column, column->mesh->corner[3 * (size_t)triangle + i]);
        widen(&range, value, value);
    }
    return range;
}

static bool measure_ranges(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    contour_job *job = context;
    for (size_t t = begin; t < end; t++) {
        value_range range = job->triangle_range[t] = range_of(job->column, (uint32_t)t);
        if (t % TC_BLOCK == 0)
            job->block_range[t / TC_BLOCK] = range;
        widen(&job->block_range[t / TC_BLOCK], range.low, range.high);
    }
    return true;
}

/* ---- Tracing one level ---------------------------------------------------------------------- */

/* Of an edge's two triangles, the earlier finds its nodes. */
static tc_cell_side side_of(contour_job *job, const tc_spot corner[3], uint32_t triangle, int i) {
    uint32_t side = 3 * triangle + (uint32_t)i, twin = job->column->mesh->twin[side];
    if (twin != TC_NONE && !spans(job->triangle_range[twin / 3], job->tracer.threshold))
        return (tc_cell_side){{0, 0}, 0, 1};
    if (twin < side)
        return (tc_cell_side){job->handed[side], 1, 0};
    tc_cell_side found = tc_cross_segment(&job->tracer, &corner[i], &corner[tc_after(i)]);
    if (twin != TC_NONE)
        job->handed[twin] = found.nodes;
    return found;
}

static void trace_triangle(contour_job *job, uint32_t triangle) {
    tc_tracer *tracer = &job->tracer;
    value_range range = job->triangle_range[triangle];
    tracer->noise = tc_max(tracer->margin, 8 * DBL_EPSILON * tc_max(-range.low, range.high));
    tc_patch_form(job->column, triangle, &tracer->patch);
    tc_contour_cell cell = {0};
    for (int i = 0; i < 3; i++) {
        uint32_t vertex = job->column->mesh->corner[3 * (size_t)triangle + i];
        cell.corner[i].at[i] = 1;
        cell.corner[i].height = vertex_value(job->column, vertex) - tracer->threshold;
        cell.corner[i].high = cell.corner[i].height > 0;
    }
    for (int i = 0; i < 3; i++)
        cell.side[i] = side_of(job, cell.corner, triangle, i);
    tc_trace_triangle(tracer, &cell);
}

/* Ground that lies flat on the level counts as low, so that the line runs round a dry region and
 * not through its rounding errors. At the top of the data it counts as high, for a plateau. */
static void set_level(contour_job *job, double level) {
    const tc_column *column = job->column;
    tc_tracer *tracer = &job->tracer;
    tracer->margin = 1e-13 * (column->data_greatest - column->data_least) +
                     8 * DBL_EPSILON * fabs(level) + DBL_MIN;
    bool at_top = level >= column->data_greatest && level > column->data_least;
    tracer->threshold = at_top ? level - tracer->margin : level + tracer->margin;
    tracer->node_count = 0;
}

static tocher_status report_failure(tc_call *call, const contour_job *job) {
    if (job->tracer.failure == TOCHER_NO_MEMORY)
        return tc_no_memory(call);
    const double centre[3] = {1.0 / 3, 1.0 / 3, 1.0 / 3};
    tc_point p = tc_to_caller_units(job->column->mesh, tc_patch_point(&job->tracer.patch, centre));
    return tc_fail(call, TOCHER_BAD_DATA,
                   "no contour can be followed near (%s, %s), where the surface's values overflow "
                   "or are lost in rounding",
                   tc_number(p.x).text, tc_number(p.y).text);
}

static tocher_status trace_level(tc_call *call, contour_job *job, size_t index, size_t count) {
    size_t triangles = job->column->mesh->triangle_count, traced = 0;
    double threshold = job->tracer.threshold;
    for (size_t begin = 0; begin < triangles; begin += TC_BLOCK) {
        if (!spans(job->block_range[begin / TC_BLOCK], threshold))
            continue;
        if (traced++ % 64 == 0)
            TC_TRY(tc_progress(
                call, stage, ((double)index + (double)begin / (double)triangles) / (double)count));
        for (size_t t = begin; t < begin + TC_BLOCK && t < triangles; t++) {
            if (spans(job->triangle_range[t], threshold))
                trace_triangle(job, (uint32_t)t);
            if (job->tracer.failure)
                return report_failure(call, job);
        }
    }
    return TOCHER_OK;
}

/* ---- Handing out lines ---------------------------------------------------------------------- */

static double tolerances_apart(const tc_tracer *tracer, tc_point a, tc_point b) {
    return tc_length(tc_in_tolerances(tracer, tc_sub(a, b)));
}

static void put_point(contour_job *job, size_t index, tc_point p) {
    p = tc_to_caller_units(job->column->mesh, p);
    job->points[2 * index] = p.x;
    job->points[2 * index + 1] = p.y;
}

/* Nodes crowd where a level meets a data point; one stands for them all. A line that never gets
 * away from its start, as round one dry station, has no points left. */
static tocher_line gather_line(contour_job *job, uint32_t first) {
    const tc_tracer *tracer = &job->tracer;
    tc_node *node = tracer->node;
    tc_point start = node[first].point, kept = start, last = start;
    tocher_line line = {.points = job->points, .count = 1, .closed = node[first].reached};
    double reach = 0;
    put_point(job, 0, start);
    for (uint32_t n = first; n != TC_NONE && !node[n].visited; n = node[n].next) {
        node[n].visited = true;
        last = node[n].point;
        reach = tc_max(reach, tolerances_apart(tracer, last, start));
        if (tolerances_apart(tracer, last, kept) > 0.01)
            put_point(job, line.count++, kept = last);
    }
    if (line.closed)
        last = start;
    if (tolerances_apart(tracer, last, kept) > 0.01)
        line.count++;
    put_point(job, line.count - 1, last);
    if (reach < 0.1 || (line.closed && line.count < 4))
        line.count = 0;
    return line;
}

static tocher_status visit_lines(tc_call *call, contour_job *job, double level) {
    const tc_tracer *tracer = &job->tracer;
    if (job->point_capacity <= tracer->node_count) {
        free(job->points);
        job->point_capacity = (size_t)tracer->capacity + 1;
        if (!(job->points = TC_NEW(double, 2 * job->point_capacity)))
            return tc_no_memory(call);
    }
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t n = 0; n < tracer->node_count; n++) {
            if (tracer->node[n].visited || tracer->node[n].reached != closed)
                continue;
            tocher_line line = gather_line(job, n);
            line.level = level;
            if (line.count > 0 && !job->visit(job->user, &line))
                return tc_fail(call, TOCHER_CANCELLED, "cancelled");
        }
    return TOCHER_OK;
}

/* ---- The call ------------------------------------------------------------------------------- */

static tocher_status check_request(tc_call *call, const tocher_surface *surface, size_t column,
                                   const double *levels, size_t level_count, double tolerance) {
    if (column >= surface->column_count)
        return tc_fail(call, TOCHER_BAD_OPTION, "there is no column %zu: the surface has %zu",
                       column, surface->column_count);
    if (surface->column[column].form == &tc_nearest_form)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "`scheme nearest` gives steps, which have no contours; use `scheme linear`");
    if (!(tolerance >= 0 && isfinite(tolerance)))
        return tc_fail(call, TOCHER_BAD_OPTION, "`tolerance` must be 0 or more, not %s",
                       tc_number(tolerance).text);
    for (size_t i = 0; i < level_count; i++)
        if (!isfinite(levels[i]))
            return tc_fail(call, TOCHER_BAD_OPTION, "level %zu is %s, which is not finite", i,
                           tc_number(levels[i]).text);
    return TOCHER_OK;
}

/* Below 1e-12 of the extent, a tolerance would only follow rounding. */
static double per_tolerance(double tolerance, double extent, double scale) {
    return 1 / (scale * (tolerance > 0 ? tc_max(tolerance, 1e-12 * extent) : 1e-4 * extent));
}

static tocher_status trace_levels(tc_call *call, contour_job *job, const double *levels,
                                  size_t level_count) {
    size_t triangles = job->column->mesh->triangle_count;
    job->triangle_range = TC_NEW(value_range, triangles);
    job->block_range = TC_NEW(value_range, tc_chunk_count(triangles, TC_BLOCK));
    job->handed = TC_NEW(tc_node_run, 3 * triangles);
    if (!job->triangle_range || !job->block_range || !job->handed)
        return tc_no_memory(call);
    TC_TRY(tc_parallel(call, "ranges", triangles, (size_t)32 * TC_BLOCK, measure_ranges, job));
    for (size_t i = 0; i < level_count; i++) {
        set_level(job, levels[i]);
        TC_TRY(trace_level(call, job, i, level_count));
        TC_TRY(visit_lines(call, job, levels[i]));
    }
    return tc_progress(call, stage, 1);
}

tocher_status tocher_contour(tocher_call *caller, const tocher_surface *surface, size_t column,
                             const double *levels, size_t level_count, double tolerance,
                             bool (*visit)(void *user, const tocher_line *line), void *user) {
    tc_call call = tc_begin(caller);
    if (!surface || !visit || (!levels && level_count > 0))
        return tc_fail(&call, TOCHER_BAD_OPTION, "the surface, the levels or the visit is NULL");
    TC_TRY(check_request(&call, surface, column, levels, level_count, tolerance));
    contour_job job = {.column = &surface->column[column], .visit = visit, .user = user};
    const tocher_mesh *mesh = job.column->mesh;
    job.tracer.per_tolerance = (tc_point){
        per_tolerance(tolerance, mesh->extent.east - mesh->extent.west, mesh->frame.scale.x),
        per_tolerance(tolerance, mesh->extent.north - mesh->extent.south, mesh->frame.scale.y)};
    tocher_status status = trace_levels(&call, &job, levels, level_count);
    free(job.triangle_range);
    free(job.block_range);
    free(job.handed);
    free(job.tracer.node);
    free(job.points);
    return status;
}
