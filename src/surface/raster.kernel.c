/* A triangle takes the cells from its lowest row up to, not including, its highest, and in each
 * row from its left side up to, not including, its right. The two triangles of an edge find the
 * same crossing by the same arithmetic, so no cell is missed or painted twice. */
#include "surface/raster.h"

#include "surface/batch.h"

/* A triangle's corners from the lowest to the highest, and the rows of the band that start there.
 */
typedef struct outline {
    tc_point low, middle, high;
    ptrdiff_t first_row, middle_row, end_row;
} outline;

typedef struct queue {
    int count;
    uint32_t triangle[TC_LANES];
    outline shape[TC_LANES];
} queue;

static inline ptrdiff_t row_from(const tc_band *band, double y) {
    ptrdiff_t row = tc_axis_index(band->y, y, 0);
    row = row > band->first_row ? row : band->first_row;
    return row < band->end_row ? row : band->end_row;
}

/* Returns whether the triangle reaches any row. */
static inline bool trace(const tc_band *band, const tocher_mesh *mesh, uint32_t triangle,
                         outline *shape) {
    tc_point corner[3];
    tc_triangle_points(mesh, triangle, corner);
    int rank0 = (corner[0].y > corner[1].y) + (corner[0].y > corner[2].y);
    int rank1 = (corner[1].y >= corner[0].y) + (corner[1].y > corner[2].y);
    tc_point sorted[3];
    sorted[rank0] = corner[0];
    sorted[rank1] = corner[1];
    sorted[3 - rank0 - rank1] = corner[2];
    *shape = (outline){sorted[0],
                       sorted[1],
                       sorted[2],
                       row_from(band, sorted[0].y),
                       row_from(band, sorted[1].y),
                       row_from(band, sorted[2].y)};
    return shape->first_row < shape->end_row;
}

typedef struct edge {
    tc_point from;
    double run; /* in x, for each unit of y */
} edge;

static inline edge edge_between(tc_point from, tc_point to) {
    return (edge){from, (to.x - from.x) / (to.y - from.y)};
}

static inline ptrdiff_t crossing(const tc_band *band, const edge *side, double y) {
    return tc_axis_index(band->x, side->from.x, (y - side->from.y) * side->run);
}

/* One lane of a batch in all lanes. Inlined, only the members in use are loaded. */
static inline __attribute__((always_inline)) void spread(const tc_batch *batch, int lane,
                                                         tc_batch *one) {
    const double *from = (const double *)batch + lane;
    tc_wide *to = (tc_wide *)one;
#pragma GCC unroll 64
    for (size_t i = 0; i < sizeof *batch / sizeof *to; i++)
        to[i] = tc_splat(from[i * TC_LANES]);
}

typedef enum painter { BY_SAMPLER, AS_PLANE, AS_CUBIC } painter;

static inline __attribute__((always_inline)) void paint(tc_sampler *sampler, const tc_band *band,
                                                        const queue *waiting, int lane,
                                                        const tc_batch *batch, painter how) {
    const outline *shape = &waiting->shape[lane];
    const edge tall = edge_between(shape->low, shape->high);
    const edge others[2] = {edge_between(shape->low, shape->middle),
                            edge_between(shape->middle, shape->high)};
    tc_batch one;
    if (how != BY_SAMPLER)
        spread(batch, lane, &one);
    for (ptrdiff_t row = shape->first_row; row < shape->end_row; row++) {
        double y = band->y->at[row];
        ptrdiff_t a = crossing(band, &tall, y);
        ptrdiff_t b = crossing(band, &others[row >= shape->middle_row], y);
        ptrdiff_t i = a < b ? a : b, end = a < b ? b : a;
        if (how == BY_SAMPLER) {
            tc_paint_by_sampler(sampler, band, waiting->triangle[lane], row, i, end);
            continue;
        }
        double *cells = tc_band_row(band, row);
        do {
            tc_wide at[3];
            tc_batch_place(&one, tc_load(band->x->at + i) - one.x[0], y - one.y[0], at);
            tc_store_first(cells + i, tc_batch_value(&one, how == AS_CUBIC, at),
                           (unsigned)(end - i < TC_LANES ? end - i : TC_LANES));
            i += TC_LANES;
        } while (i < end);
    }
}

static void flush(tc_sampler *sampler, const tc_band *band, queue *waiting, bool served) {
    tc_batch batch;
    unsigned odd = ~0U;
    if (served) {
        for (int lane = waiting->count; lane < TC_LANES; lane++)
            waiting->triangle[lane] = waiting->triangle[0];
        odd = tc_batch_form(sampler->column, waiting->triangle, sampler->guard, &batch);
    }
    for (int lane = 0; lane < waiting->count; lane++) {
        if (odd >> lane & 1)
            paint(sampler, band, waiting, lane, NULL, BY_SAMPLER);
        else if (sampler->column->form == &tc_split_cubic_form)
            paint(sampler, band, waiting, lane, &batch, AS_CUBIC);
        else
            paint(sampler, band, waiting, lane, &batch, AS_PLANE);
    }
    waiting->count = 0;
}

void TC_KERNEL(tc_paint_blocks)(tc_sampler *sampler, const tc_band *band, const uint32_t *blocks,
                                size_t count) {
    const tocher_mesh *mesh = sampler->column->mesh;
    bool served = tc_kernels_serve(sampler);
    queue waiting = {0};
    for (size_t b = 0; b < count; b++) {
        uint32_t first = blocks[b] * TC_BLOCK;
        for (uint32_t t = first; t < first + TC_BLOCK && t < mesh->triangle_count; t++) {
            waiting.triangle[waiting.count] = t;
            waiting.count += trace(band, mesh, t, &waiting.shape[waiting.count]);
            if (waiting.count == TC_LANES)
                flush(sampler, band, &waiting, served);
        }
    }
    if (waiting.count)
        flush(sampler, band, &waiting, served);
}
