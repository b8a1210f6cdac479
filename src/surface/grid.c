/* Grids. The rows are cut into bands that fit the cache; each band gets the triangles that reach
 * it, then what lies outside them. */
#include "core/memory.h"
#include "core/parallel.h"
#include "surface/raster.h"

#include <string.h>

enum { BAND_CELLS = 1 << 17, LEAST_BAND_ROWS = 16 };

/* For each band, the items whose boxes reach it: item[start[band] .. start[band + 1]). */
typedef struct bins {
    size_t *start;
    uint32_t *item;
} bins;

typedef struct raster {
    const tc_call *call;
    const tocher_surface *surface;
    size_t column;
    const tocher_mesh *mesh;
    const tc_locator *locator;
    tocher_field field;
    tc_axis x, y;
    ptrdiff_t band_rows;
    size_t band_count;
    bins blocks, fringes;
    double *results;
} raster;

void tc_paint_by_sampler(tc_sampler *sampler, const tc_band *band, uint32_t location, ptrdiff_t row,
                         ptrdiff_t begin, ptrdiff_t end) {
    double *cells = tc_band_row(band, row);
    for (ptrdiff_t i = begin; i < end; i++)
        tc_sample(sampler, location, (tc_point){band->x->at[i], band->y->at[row]}, &cells[i]);
}

/* A fringe is what lies within the mesh's tolerance of an outline side or a lone vertex. */
typedef struct fringe {
    uint32_t location;
    tc_point low, high;
} fringe;

static fringe fringe_at(const tocher_mesh *mesh, uint32_t index) {
    if (index >= mesh->outline_count) {
        uint32_t vertex = mesh->lone[index - mesh->outline_count];
        return (fringe){TC_LONE | vertex, mesh->point[vertex], mesh->point[vertex]};
    }
    uint32_t side = mesh->outline[index];
    tc_point a = mesh->point[mesh->corner[side]], b = mesh->point[mesh->corner[tc_next(side)]];
    return a.y < b.y ? (fringe){side / 3, a, b} : (fringe){side / 3, b, a};
}

static tocher_box fringe_box(const tocher_mesh *mesh, uint32_t index) {
    fringe f = fringe_at(mesh, index);
    tc_point margin = tc_scale(mesh->tolerance, 2);
    return (tocher_box){tc_min(f.low.x, f.high.x) - margin.x, tc_max(f.low.x, f.high.x) + margin.x,
                        f.low.y - margin.y, f.high.y + margin.y};
}

static tocher_box block_box(const tocher_mesh *mesh, uint32_t index) { return mesh->block[index]; }

static ptrdiff_t index_past(const tc_axis *axis, double origin, double offset) {
    return tc_axis_index(axis, origin, nextafter(offset, INFINITY));
}

static void paint_fringe(tc_sampler *sampler, const tc_band *band, fringe f) {
    tc_point margin = sampler->column->mesh->tolerance, side = tc_sub(f.high, f.low);
    ptrdiff_t row = tc_axis_index(band->y, f.low.y, -margin.y);
    ptrdiff_t end = index_past(band->y, f.high.y, margin.y);
    row = row > band->first_row ? row : band->first_row;
    for (; row < end && row < band->end_row; row++) {
        double rise = band->y->at[row] - f.low.y;
        double a = side.y > 0 ? side.x * tc_clamp((rise - margin.y) / side.y, 0, 1) : 0;
        double b = side.y > 0 ? side.x * tc_clamp((rise + margin.y) / side.y, 0, 1) : side.x;
        tc_paint_by_sampler(sampler, band, f.location, row,
                            tc_axis_index(band->x, f.low.x, tc_min(a, b) - margin.x),
                            index_past(band->x, f.low.x, tc_max(a, b) + margin.x));
    }
}

static void paint_band(const raster *job, size_t index, const tc_band *band) {
    tc_sampler sampler;
    tc_sampler_start(&sampler, job->call, job->surface, job->column, job->locator, &job->field, 1);
    bool filled = job->surface->outside == TC_OUTSIDE_FILL;
    double *first_row = tc_band_row(band, band->first_row);
    for (ptrdiff_t i = 0; i < job->x.count; i++)
        first_row[i] = filled && job->field == TOCHER_VALUE ? job->surface->fill_value : NAN;
    for (ptrdiff_t row = band->first_row + 1; row < band->end_row; row++)
        memcpy(tc_band_row(band, row), first_row, sizeof(double) * (size_t)job->x.count);

    for (size_t i = job->fringes.start[index]; i < job->fringes.start[index + 1]; i++)
        paint_fringe(&sampler, band, fringe_at(job->mesh, job->fringes.item[i]));
    const size_t *start = job->blocks.start + index;
    TC_PICK_KERNEL(job->call->isa, tc_paint_blocks)(&sampler, band, job->blocks.item + start[0],
                                                    start[1] - start[0]);

    for (ptrdiff_t row = band->first_row; !filled && row < band->end_row; row++) {
        double *cells = tc_band_row(band, row);
        for (ptrdiff_t i = 0; i < job->x.count; i++) {
            tc_point p = {job->x.at[i], job->y.at[row]};
            if (isnan(cells[i]))
                tc_sample(&sampler, tc_locate(job->locator, p), p, &cells[i]);
        }
    }
}

/* The caller's first cell of a row, for this column. */
static double *result_row(const raster *job, ptrdiff_t row) {
    size_t given = (size_t)(job->y.reversed ? job->y.count - 1 - row : row);
    return job->results + given * (size_t)job->x.count * job->surface->column_count + job->column;
}

static bool make_band(void *context, size_t index, size_t end, int worker) {
    (void)end, (void)worker;
    const raster *job = context;
    ptrdiff_t width = job->x.count, columns = (ptrdiff_t)job->surface->column_count;
    ptrdiff_t first = (ptrdiff_t)index * job->band_rows, left = job->y.count - first;
    ptrdiff_t rows = left < job->band_rows ? left : job->band_rows;
    tc_band band = {&job->x,
                    &job->y,
                    first,
                    first + rows,
                    result_row(job, first),
                    job->y.reversed ? -width : width};
    if (columns == 1 && !job->x.reversed) {
        paint_band(job, index, &band);
        return true;
    }
    band.cells = TC_NEW(double, (size_t)(rows * width));
    band.row_stride = width;
    if (!band.cells)
        return false;
    paint_band(job, index, &band);
    for (ptrdiff_t row = first; row < band.end_row; row++) {
        const double *from = tc_band_row(&band, row);
        double *to = result_row(job, row);
        for (ptrdiff_t i = 0; i < width; i++)
            to[(job->x.reversed ? width - 1 - i : i) * columns] = from[i];
    }
    free(band.cells);
    return true;
}

/* The bands [*first, *end) that have a cell in the box. */
static void bands_under(const raster *job, tocher_box box, size_t *first, size_t *end) {
    ptrdiff_t low = tc_axis_index(&job->y, box.south, 0);
    ptrdiff_t high = tc_axis_index(&job->y, box.north, 0);
    bool empty = low == high ||
                 tc_axis_index(&job->x, box.west, 0) == tc_axis_index(&job->x, box.east, 0x1p-40);
    *first = (size_t)(low / job->band_rows);
    *end = empty ? *first : (size_t)((high - 1) / job->band_rows) + 1;
}

static bool sort_into_bins(const raster *job, uint32_t count,
                           tocher_box (*box_of)(const tocher_mesh *, uint32_t), bins *sorted) {
    size_t *start = sorted->start = TC_NEW_ZEROED(size_t, job->band_count + 2), band, end;
    if (!start)
        return false;
    for (uint32_t i = 0; i < count; i++)
        for (bands_under(job, box_of(job->mesh, i), &band, &end); band < end; band++)
            start[band + 2]++;
    for (band = 0; band < job->band_count; band++)
        start[band + 2] += start[band + 1];
    sorted->item = TC_NEW(uint32_t, start[job->band_count + 1]);
    for (uint32_t i = 0; sorted->item && i < count; i++)
        for (bands_under(job, box_of(job->mesh, i), &band, &end); band < end; band++)
            sorted->item[start[band + 1]++] = i;
    return sorted->item != NULL;
}

static void clear_layout(raster *job) {
    tc_axis_clear(&job->x);
    tc_axis_clear(&job->y);
    free(job->blocks.start);
    free(job->blocks.item);
    free(job->fringes.start);
    free(job->fringes.item);
    job->blocks = job->fringes = (bins){0};
}

/* What depends on the mesh and the axes, but not on the column. */
static tocher_status lay_out(tc_call *call, raster *job, const double *x, size_t x_count,
                             const double *y, size_t y_count) {
    const tocher_mesh *mesh = job->mesh;
    tc_point origin = mesh->frame.origin, scale = mesh->frame.scale;
    clear_layout(job);
    TC_TRY(tc_axis_make(call, "x", x, x_count, origin.x, scale.x, &job->x));
    TC_TRY(tc_axis_make(call, "y", y, y_count, origin.y, scale.y, &job->y));
    size_t rows = BAND_CELLS / x_count > LEAST_BAND_ROWS ? BAND_CELLS / x_count : LEAST_BAND_ROWS;
    job->band_rows = (ptrdiff_t)rows;
    job->band_count = tc_chunk_count(y_count, rows);
    uint32_t blocks = (uint32_t)tc_chunk_count(mesh->triangle_count, TC_BLOCK);
    if (!sort_into_bins(job, blocks, block_box, &job->blocks) ||
        !sort_into_bins(job, mesh->outline_count + mesh->lone_count, fringe_box, &job->fringes))
        return tc_no_memory(call);
    return TOCHER_OK;
}

tocher_status tc_grid(tc_call *call, const tocher_surface *surface, const double *x, size_t x_count,
                      const double *y, size_t y_count, tocher_field field, double *results) {
    bool empty = x_count == 0 || y_count == 0;
    if (!surface || (!empty && (!x || !y || !results)))
        return tc_fail(call, TOCHER_BAD_OPTION, "the surface, an axis or the results are NULL");
    TC_TRY(tc_check_fields(call, &field, 1));
    if (empty)
        return TOCHER_OK;
    if (x_count > PTRDIFF_MAX / sizeof(double) / surface->column_count / y_count)
        return tc_fail(call, TOCHER_TOO_LARGE, "a grid of %zu by %zu cells cannot fit in memory",
                       x_count, y_count);
    raster job = {.call = call, .surface = surface, .field = field};
    job.results = results;
    tocher_status status = TOCHER_OK;
    for (; !status && job.column < surface->column_count; job.column++) {
        const tc_column *column = &surface->column[job.column];
        if (!job.mesh || column->mesh != job.mesh) {
            job.mesh = column->mesh;
            status = lay_out(call, &job, x, x_count, y, y_count);
        }
        if (!status && tc_sampler_needs_locator(surface, column))
            status = tc_mesh_locator(call, job.mesh, &job.locator);
        if (!status)
            status = tc_parallel(call, "gridding", job.band_count, 1, make_band, &job);
    }
    clear_layout(&job);
    return status;
}

tocher_status tocher_grid(tocher_call *caller, const tocher_surface *surface, const double *x,
                          size_t x_count, const double *y, size_t y_count, tocher_field field,
                          double *results) {
    tc_call call = tc_begin(caller);
    return tc_grid(&call, surface, x, x_count, y, y_count, field, results);
}
