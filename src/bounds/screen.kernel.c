#include "bounds/screen.h"

#include "surface/split_cubic.h"

/* Far more than the rounding in which this pass can differ from the rules' own arithmetic. */
#define DOUBT 1e-11

/* TC_LANES triangles, with their values, gradients and D as gaps. */
typedef struct batch {
    uint32_t vertex[3][TC_LANES];
    tc_wide x[3], y[3], gap[3], dx[3], dy[3], derivative[3];
} batch;

static inline void load(const tc_column *column, const tc_wall *wall, size_t first, size_t end,
                        batch *in) {
    const tocher_mesh *mesh = column->mesh;
    uint32_t triangle[TC_LANES];
    for (size_t lane = 0; lane < TC_LANES; lane++) {
        triangle[lane] = (uint32_t)(first + lane < end ? first + lane : end - 1);
        for (int i = 0; i < 3; i++)
            in->vertex[i][lane] = mesh->corner[3 * (size_t)triangle[lane] + i];
    }
    for (int i = 0; i < 3; i++) {
        const uint32_t *v = in->vertex[i];
        tc_wide level = wall->level ? tc_gather(wall->level, v, 1) : tc_splat(wall->constant);
        tc_gather_pairs(&mesh->point->x, v, &in->x[i], &in->y[i]);
        tc_gather_pairs(&column->gradient->x, v, &in->dx[i], &in->dy[i]);
        in->gap[i] = wall->sign * (tc_gather(column->value, v, 1) - level);
        in->dx[i] *= wall->sign;
        in->dy[i] *= wall->sign;
        in->derivative[i] = wall->sign * tc_gather(column->per_triangle + i, triangle, 3);
    }
}

/* Takes a polynomial's slopes from the batch's, and returns their size. */
static inline tc_wide subtract_slopes(const tc_wall *wall, const tc_split_shape *shape, batch *in) {
    tc_wide dx[3], dy[3], size = tc_splat(0);
    for (int i = 0; i < 3; i++) {
        tc_gather_pairs(&wall->slope->x, in->vertex[i], &dx[i], &dy[i]);
        in->dx[i] -= wall->sign * dx[i];
        in->dy[i] -= wall->sign * dy[i];
    }
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i);
        tc_wide x = shape->side_x[i], y = shape->side_y[i];
        tc_wide linear = 0.5 * (x * (dy[i] + dy[j]) - y * (dx[i] + dx[j]));
        tc_wide derivative = (linear + tc_wall_bend(wall, x, y)) / shape->length[i];
        in->derivative[i] -= wall->sign * derivative;
        size += tc_wide_abs(dx[i]) + tc_wide_abs(dy[i]) + tc_wide_abs(derivative);
    }
    return size;
}

/* Sets a bit for each lane: in corners[i] if that corner is in doubt, in the result if an m is. */
static inline unsigned examine(const tc_wall *wall, batch *in, unsigned corners[3]) {
    tc_split_shape shape;
    tc_split_net net;
    for (int i = 0; i < 3; i++) {
        shape.side_x[i] = in->x[tc_after(i)] - in->x[i];
        shape.side_y[i] = in->y[tc_after(i)] - in->y[i];
    }
    tc_wide area = shape.side_x[0] * shape.side_y[1] - shape.side_y[0] * shape.side_x[1];
    tc_split_measure(&shape, area, true);
    tc_wide walls = wall->slope ? subtract_slopes(wall, &shape, in) : tc_splat(0);
    tc_split_outer(&net, &shape, in->gap, in->dx, in->dy);
    tc_wide slope[3], slopes = walls, doubt = DOUBT * (shape.length[0] + shape.length[1]);
    for (int i = 0; i < 3; i++)
        slope[i] = walls + tc_wide_abs(in->dx[i]) + tc_wide_abs(in->dy[i]);
    unsigned middles = 0;
    for (int i = 0; i < 3; i++) {
        tc_wide beside = tc_wide_min(net.forward[i], net.backward[tc_prior(i)]);
        tc_wide middle = tc_split_middle(&net, &shape, i, in->derivative[i]);
        tc_wide along = slope[i] + slope[tc_after(i)] + tc_wide_abs(in->derivative[i]);
        corners[i] = tc_mask_bits(tc_less(beside, doubt * slope[i]));
        middles |= tc_mask_bits(tc_less(middle, doubt * along));
        slopes += along;
    }
    tc_wide zero = tc_splat(0), gaps = in->gap[0] + in->gap[1] + in->gap[2];
    unsigned unflat = tc_mask_bits(tc_less(zero, slopes)) & ~tc_mask_bits(tc_less(zero, gaps));
    for (int i = 0; i < 3; i++)
        corners[i] |= unflat;
    return middles | unflat;
}

/* True if the block's steepest slope cannot span its least gap within its bounding box: an e lies
 * within a third of a side of its corner, and an m within a third of the inradius of two e. */
static bool block_is_clear(const tc_column *column, const tc_wall *wall, size_t begin, size_t end) {
    const tocher_mesh *mesh = column->mesh;
    double gap[3] = {INFINITY, INFINITY, INFINITY}, slope[3] = {0, 0, 0};
    for (size_t side = 3 * begin; side < 3 * end; side += 3)
        for (int i = 0; i < 3; i++) {
            uint32_t v = mesh->corner[side + i];
            double steepest = tc_max(fabs(column->gradient[v].x), fabs(column->gradient[v].y));
            slope[i] = tc_max(slope[i], tc_max(steepest, fabs(column->per_triangle[side + i])));
            gap[i] = tc_min(gap[i], tc_gap(wall, column, v));
        }
    const tocher_box *box = &mesh->block[begin / TC_BLOCK];
    double reach = 0.5 * ((box->east - box->west) + (box->north - box->south));
    return tc_min(gap[0], tc_min(gap[1], gap[2])) >=
           reach * tc_max(slope[0], tc_max(slope[1], slope[2]));
}

static void screen_block(const tc_column *column, const tc_wall *wall, size_t begin, size_t end,
                         _Atomic uint8_t *doubted, uint8_t *suspect) {
    for (size_t first = begin; first < end; first += TC_LANES) {
        batch in;
        unsigned corners[3];
        load(column, wall, first, end, &in);
        unsigned any = examine(wall, &in, corners);
        for (size_t lane = 0; any && lane < TC_LANES && first + lane < end; lane++)
            suspect[first + lane] |= any >> lane & 1;
        for (int i = 0; i < 3; i++) /* lanes past the end repeat the last triangle */
            for (unsigned lanes = corners[i]; lanes; lanes &= lanes - 1)
                atomic_store_explicit(&doubted[in.vertex[i][__builtin_ctz(lanes)]], 1,
                                      memory_order_relaxed);
    }
}

void TC_KERNEL(tc_screen)(const tc_column *column, const tc_wall *wall, size_t begin, size_t end,
                          _Atomic uint8_t *doubted, uint8_t *suspect) {
    for (size_t first = begin; first < end; first += TC_BLOCK) {
        size_t last = first + TC_BLOCK < end ? first + TC_BLOCK : end;
        if (wall->slope || !block_is_clear(column, wall, first, last))
            screen_block(column, wall, first, last, doubted, suspect);
    }
}
