#include "bounds/band.h"

#include "core/parallel.h"
#include "surface/patch.h"
#include "surface/split_cubic.h"

#include <float.h>

enum { WIDTH_DEPTH = 12, POWERS = TOCHER_MAX_POLYNOMIAL_DEGREE + 1 };

tc_jet tc_limit_at(const tc_limit *limit, tc_point at, int order) {
    tc_jet jet = {0};
    tc_limit_jet(limit, at, order, &jet);
    return jet;
}

/* Bounds on the size of the polynomial and of its gradient over the extent, about whose middle it
 * is written. They hold for its blossom too, and so for its ordinates over any triangle there. */
static tc_jet largest_over_extent(const tc_polynomial *polynomial, const tocher_mesh *mesh) {
    tc_polynomial sizes = *polynomial;
    for (int i = 0; i < POWERS; i++)
        for (int j = 0; j < POWERS; j++)
            sizes.coefficient[i][j] = fabs(sizes.coefficient[i][j]);
    tc_point corner = tc_to_mesh_units(mesh, (tc_point){mesh->extent.east, mesh->extent.north});
    tc_jet largest;
    tc_polynomial_evaluate(&sizes, corner, 1, &largest);
    return largest;
}

double tc_limit_rounding(const tc_limit *limit, const tocher_mesh *mesh) {
    if (limit->kind != TC_POLYNOMIAL_LIMIT)
        return 0;
    return 2 * (limit->polynomial.degree + 1) * DBL_EPSILON *
           largest_over_extent(&limit->polynomial, mesh).value;
}

static bool has_band(const tc_column *column) {
    return column->lower.kind != TC_NO_LIMIT && column->upper.kind != TC_NO_LIMIT &&
           (column->lower.kind == TC_POLYNOMIAL_LIMIT || column->upper.kind == TC_POLYNOMIAL_LIMIT);
}

static void add_limit(tc_polynomial *sum, const tc_limit *limit, double sign) {
    if (limit->kind != TC_POLYNOMIAL_LIMIT) {
        sum->coefficient[0][0] += sign * limit->constant;
        return;
    }
    sum->origin = limit->polynomial.origin;
    if (limit->polynomial.degree > sum->degree)
        sum->degree = limit->polynomial.degree;
    for (int i = 0; i < POWERS; i++)
        for (int j = 0; j < POWERS; j++)
            sum->coefficient[i][j] += sign * limit->polynomial.coefficient[i][j];
}

/* A search for the first triangle that fails a test of the band's width. */
typedef struct survey {
    const tc_column *column;
    bool (*passes)(const struct survey *band, uint32_t triangle, const tc_point corner[3]);
    tc_polynomial width;
    tc_point steepest;
    double rounding;
    _Atomic uint32_t first;
} survey;

static double width_at(const survey *band, tc_point at) {
    tc_jet width;
    tc_polynomial_evaluate(&band->width, at, 0, &width);
    return width.value;
}

static bool clearly_wide(const survey *band, const tc_point corner[3]) {
    tc_point a = tc_sub(corner[1], corner[0]), b = tc_sub(corner[2], corner[0]);
    return width_at(band, corner[0]) >= band->steepest.x * tc_max(fabs(a.x), fabs(b.x)) +
                                            band->steepest.y * tc_max(fabs(a.y), fabs(b.y));
}

static bool all_in_halo(const tc_column *column, uint32_t triangle) {
    const uint32_t *vertex = column->mesh->corner + 3 * (size_t)triangle;
    return tc_in_halo(column, vertex[0]) && tc_in_halo(column, vertex[1]) &&
           tc_in_halo(column, vertex[2]);
}

static bool survey_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    survey *band = context;
    for (uint32_t t = (uint32_t)begin; t < end && t < band->first; t++) {
        tc_point corner[3];
        tc_triangle_points(band->column->mesh, t, corner);
        if (clearly_wide(band, corner) || all_in_halo(band->column, t) ||
            band->passes(band, t, corner))
            continue;
        uint32_t first = band->first;
        while (t < first && !atomic_compare_exchange_weak(&band->first, &first, t))
            continue;
    }
    return true;
}

/* Completes a survey that has its column and its test, and runs it. */
static tocher_status run_survey(tc_call *call, survey *band) {
    const tc_column *column = band->column;
    atomic_init(&band->first, TC_NONE);
    if (!has_band(column))
        return TOCHER_OK;
    add_limit(&band->width, &column->upper, 1);
    add_limit(&band->width, &column->lower, -1);
    band->steepest = largest_over_extent(&band->width, column->mesh).gradient;
    band->rounding = 0.5 * (tc_limit_rounding(&column->lower, column->mesh) +
                            tc_limit_rounding(&column->upper, column->mesh));
    return tc_parallel(call, "bounds", column->mesh->triangle_count, TC_CHUNK, survey_triangles,
                       band);
}

static bool stays_open(const survey *band, uint32_t triangle, const tc_point corner[3]) {
    (void)triangle;
    double ordinates[TC_MAX_ORDINATES];
    tc_polynomial_ordinates(&band->width, corner, band->width.degree, ordinates);
    return tc_bezier_at_least(ordinates, band->width.degree, -band->rounding, WIDTH_DEPTH);
}

/* The narrowest place on a lattice over the triangle. */
static tc_point narrowest_place(const survey *band, const tc_point corner[3]) {
    enum { STEPS = 64 };
    tc_point a = tc_scale(tc_sub(corner[1], corner[0]), 1.0 / STEPS);
    tc_point b = tc_scale(tc_sub(corner[2], corner[0]), 1.0 / STEPS);
    tc_point best = corner[0];
    for (int i = 0; i <= STEPS; i++)
        for (int j = 0; i + j <= STEPS; j++) {
            tc_point place = tc_add(corner[0], tc_add(tc_scale(a, i), tc_scale(b, j)));
            if (width_at(band, place) < width_at(band, best))
                best = place;
        }
    return best;
}

tocher_status tc_check_band(tc_call *call, const tc_column *column) {
    survey band = {.column = column, .passes = stays_open};
    TC_TRY(run_survey(call, &band));
    uint32_t t = band.first;
    if (t == TC_NONE)
        return TOCHER_OK;
    const tocher_mesh *mesh = column->mesh;
    tc_point corner[3];
    tc_triangle_points(mesh, t, corner);
    tc_point place = narrowest_place(&band, corner), shown = tc_to_caller_units(mesh, place);
    tc_phrase row[3];
    for (int i = 0; i < 3; i++)
        row[i] = tc_row(call, mesh->row_of_vertex[mesh->corner[3 * t + i]]);
    return tc_fail(call, TOCHER_BAD_DATA,
                   "the bounds %s in the triangle of %s, %s and %s: at (%s, %s) `lower` is %s and "
                   "`upper` is %s",
                   width_at(&band, place) < -band.rounding ? "cross" : "cross or touch",
                   row[0].text, row[1].text, row[2].text, tc_number(shown.x).text,
                   tc_number(shown.y).text,
                   tc_number(tc_limit_at(&column->lower, place, 0).value).text,
                   tc_number(tc_limit_at(&column->upper, place, 0).value).text);
}

/* True if the width's ordinates on and beside the triangle's sides are not negative. */
static bool leaves_room(const survey *band, uint32_t triangle, const tc_point corner[3]) {
    tc_split_shape shape;
    tc_split_shape_of(corner, tc_split_at_incenter(band->column, triangle), &shape);
    /* From the first corner, so that the split point is not rounded to far-off coordinates. */
    tc_polynomial width = band->width;
    width.origin = tc_sub(width.origin, corner[0]);
    tc_point near[3] = {{0, 0}, tc_sub(corner[1], corner[0]), tc_sub(corner[2], corner[0])};
    tc_point split = tc_add(tc_scale(near[1], shape.weight[1]), tc_scale(near[2], shape.weight[2]));
    for (int i = 0; i < 3; i++) {
        double ordinates[TC_MAX_ORDINATES];
        tc_polynomial_ordinates(&width, (tc_point[]){near[i], near[tc_after(i)], split}, 3,
                                ordinates);
        double beside =
            tc_min(ordinates[tc_ordinate_index(1, 0)], ordinates[tc_ordinate_index(2, 0)]);
        if (tc_min(beside, ordinates[tc_ordinate_index(1, 1)]) < -band->rounding)
            return false;
    }
    return true;
}

/* The same for a form that spans the triangle in one piece. */
static bool leaves_room_unsplit(const survey *band, uint32_t triangle, const tc_point corner[3]) {
    (void)triangle;
    int degree = band->column->form->degree;
    double ordinates[TC_MAX_ORDINATES];
    tc_polynomial_ordinates(&band->width, corner, degree, ordinates);
    return tc_bezier_at_least(ordinates, degree, -band->rounding, 0);
}

/* The second derivatives of u, from those of s = lower + (upper - lower) u. */
static tc_hessian hessian_of_share(tc_hessian s, const tc_jet *lower, const tc_jet *upper, double u,
                                   tc_point du) {
    const tc_hessian *low = &lower->hessian, *high = &upper->hessian;
    tc_point dw = tc_sub(upper->gradient, lower->gradient);
    double width = upper->value - lower->value;
    return (tc_hessian){(s.xx - ((1 - u) * low->xx + u * high->xx) - 2 * du.x * dw.x) / width,
                        (s.xy - ((1 - u) * low->xy + u * high->xy) - (du.x * dw.y + du.y * dw.x)) /
                            width,
                        (s.yy - ((1 - u) * low->yy + u * high->yy) - 2 * du.y * dw.y) / width};
}

/* A value within `rounding` of the lower or the upper limit is taken to lie on it. */
static tc_jet share_at(const tc_column *column, size_t vertex, const double rounding[2]) {
    int order = column->form->uses_hessian ? 2 : 1;
    tc_jet lower = tc_limit_at(&column->lower, column->mesh->point[vertex], order);
    tc_jet upper = tc_limit_at(&column->upper, column->mesh->point[vertex], order);
    double above = column->value[vertex] - lower.value, below = upper.value - column->value[vertex];
    double width = upper.value - lower.value;
    if (width <= rounding[0] + rounding[1]) /* the bounds meet here, so any u will do */
        return (tc_jet){.value = 0.5};
    double u = above <= rounding[0] ? 0 : below <= rounding[1] ? 1 : tc_min(above / width, 1);
    tc_point level = tc_add(tc_scale(lower.gradient, 1 - u), tc_scale(upper.gradient, u));
    tc_jet share = {u, .gradient = tc_scale(tc_sub(column->gradient[vertex], level), 1 / width)};
    if (order == 2)
        share.hessian =
            hessian_of_share(column->hessian[vertex], &lower, &upper, u, share.gradient);
    return share;
}

static bool divide_by_width(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_column *column = context;
    const double rounding[2] = {tc_limit_rounding(&column->lower, column->mesh),
                                tc_limit_rounding(&column->upper, column->mesh)};
    for (size_t v = begin; v < end; v++) {
        tc_jet share = share_at(column, v, rounding);
        column->value[v] = share.value;
        column->gradient[v] = share.gradient;
        if (column->form->uses_hessian)
            column->hessian[v] = share.hessian;
    }
    return true;
}

tocher_status tc_band_is_narrow(tc_call *call, const tc_column *column, bool *narrow) {
    survey band = {.column = column,
                   .passes = column->form->pieces == 3 ? leaves_room : leaves_room_unsplit};
    TC_TRY(run_survey(call, &band));
    *narrow = band.first != TC_NONE;
    return TOCHER_OK;
}

tocher_status tc_enter_band_if_narrow(tc_call *call, tc_column *column) {
    if (!column->banded)
        TC_TRY(tc_band_is_narrow(call, column, &column->banded));
    if (!column->banded)
        return TOCHER_OK;
    return tc_parallel(call, "bounds", column->mesh->vertex_count, TC_CHUNK, divide_by_width,
                       column);
}
