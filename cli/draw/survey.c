/* The defaults of a picture that depend on the surface. */
#include "draw/picture.h"
#include "write/triangles.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = 384, SAMPLES = SIDE * SIDE, MOST_TRUE_ASPECT = 25 };

int sample_grid(const picture *wanted, const double *x, size_t x_count, const double *y,
                size_t y_count, tocher_field field, double *values) {
    const input *data = wanted->data;
    size_t most_rows = (1U << 20U) / (x_count * data->columns) + 1;
    most_rows = most_rows < y_count ? most_rows : y_count;
    double *all = allocate(most_rows * x_count * data->columns, sizeof *all);
    tocher_call call = data->call;
    call.progress = NULL;
    int status = DONE;
    for (size_t row = 0; !status && row < y_count; row += most_rows) {
        size_t rows = y_count - row < most_rows ? y_count - row : most_rows;
        status = library_status(
            &call, tocher_grid(&call, data->surface, x, x_count, y + row, rows, field, all));
        for (size_t i = 0; i < rows * x_count; i++)
            values[row * x_count + i] = all[i * data->columns + wanted->column];
    }
    free(all);
    return status;
}

int sample_field(const picture *wanted, const double *x, size_t x_count, const double *y,
                 size_t y_count, double *values) {
    int status = sample_grid(wanted, x, x_count, y, y_count, wanted->field, values);
    if (status || curvature_factor(wanted) == 1)
        return status;
    size_t count = x_count * y_count;
    double *slope = allocate(2 * count, sizeof *slope), k = curvature_factor(wanted);
    if (!(status = sample_grid(wanted, x, x_count, y, y_count, TOCHER_DX, slope)))
        status = sample_grid(wanted, x, x_count, y, y_count, TOCHER_DY, slope + count);
    /* Gaussian curvature is det(H) / (1 + g^2)^2, and k multiplies both H and g. */
    for (size_t i = 0; i < count; i++) {
        double g = hypot(slope[i], slope[count + i]), ratio = hypot(1, g) / hypot(1, k * g);
        values[i] = values[i] * (k * ratio * ratio) * (k * ratio * ratio);
    }
    free(slope);
    return status;
}

colour colour_of(const picture *wanted, double value) {
    if (!wanted->colours)
        return grey(wanted->kind == MESH ? 0.96 : 0.78);
    const double *range = wanted->range;
    return palette_colour(wanted->colours, (value - range[0]) / (range[1] - range[0]));
}

void picture_normal(const picture *wanted, double dx, double dy, double normal[3]) {
    double x = -dx * wanted->exaggeration, y = -dy * wanted->exaggeration * wanted->stretch;
    double length = sqrt(x * x + y * y + 1);
    bool known = isfinite(length); /* a filled outside has values but no slopes */
    normal[0] = known ? x / length : 0;
    normal[1] = known ? y / length : 0;
    normal[2] = known ? 1 / length : 1;
}

static int survey_field(const picture *wanted, tocher_field field, double *values) {
    const tocher_box *box = &wanted->region;
    double x[SIDE], y[SIDE];
    for (int i = 0; i < SIDE; i++) {
        x[i] = box->west + (box->east - box->west) * (i + 0.5) / SIDE;
        y[i] = box->south + (box->north - box->south) * (i + 0.5) / SIDE;
    }
    return field == wanted->field ? sample_field(wanted, x, SIDE, y, SIDE, values)
                                  : sample_grid(wanted, x, SIDE, y, SIDE, field, values);
}

/* Of the sizes that are neither NaN nor next to nothing, so that a dry plain has no say. */
static double typical_size(double *values, double share) {
    double largest = 0;
    size_t count = 0;
    for (size_t i = 0; i < SAMPLES; i++)
        largest = isfinite(values[i]) ? fmax(largest, fabs(values[i])) : largest;
    for (size_t i = 0; i < SAMPLES; i++)
        if (isfinite(values[i]) && fabs(values[i]) > 1e-30 * largest)
            values[count++] = fabs(values[i]);
    sort_numbers(values, count);
    return count ? values[(size_t)(share * (double)(count - 1))] : 0;
}

static void widen(double span[2], const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i])) {
            span[0] = fmin(span[0], values[i]);
            span[1] = fmax(span[1], values[i]);
        }
}

/* Gives a span that is empty to rounding some room. Returns whether it was. */
static bool open_up(double span[2]) {
    double size = fmax(-span[0], span[1]), middle = (span[0] + span[1]) / 2;
    if (span[1] - span[0] > 64 * DBL_EPSILON * size + DBL_MIN / DBL_EPSILON)
        return false;
    double room = size > 1e-280 ? round_number(size / 10) : 1;
    span[0] = middle - room;
    span[1] = middle + room;
    return true;
}

static int choose_region(picture *wanted) {
    tocher_box *box = &wanted->region;
    tocher_box data = tocher_mesh_extent(tocher_surface_mesh(wanted->data->surface));
    bool given = box->west < box->east;
    *box = given ? *box : data;
    double width = box->east - box->west, height = box->north - box->south;
    bool stretched = fmax(width / height, height / width) > MOST_TRUE_ASPECT;
    if (!given && wanted->kind != VIEW_3D) {
        double across = 0.015 * (stretched ? width : fmax(width, height));
        double up = stretched ? 0.015 * height : across;
        *box =
            (tocher_box){data.west - across, data.east + across, data.south - up, data.north + up};
    }
    double true_shape = (box->north - box->south) / (box->east - box->west);
    wanted->shape = stretched ? 0.75 : true_shape;
    wanted->stretch = true_shape / wanted->shape;
    if (stretched)
        warning("the axes are drawn to different scales, since one spans over %d times the other",
                MOST_TRUE_ASPECT);
    double least = 4 * MOST_PICTURE_SIDE * DBL_EPSILON;
    if (width < least * fmax(-box->west, box->east) ||
        height < least * fmax(-box->south, box->north))
        return fail("the region is too small to draw at these coordinates");
    double beyond[2] = {2 * data.east - data.west, data.north}, value = NAN;
    int status = sample_column(wanted->data, wanted->column, beyond, 1,
                               (tocher_field[]){TOCHER_VALUE}, 1, &value);
    wanted->everywhere = !isnan(value);
    return status;
}

/* The grid alone would miss the sharpest peaks, which are at the points. */
static int measure_heights(picture *wanted, double *values) {
    const tocher_mesh *mesh = tocher_surface_column_mesh(wanted->data->surface, wanted->column);
    const tocher_box *box = &wanted->region;
    size_t rows = tocher_mesh_row_count(mesh), count = 0;
    double *point = allocate(2 * rows, sizeof *point), *value = allocate(rows, sizeof *value);
    tocher_mesh_points(mesh, point);
    for (const double *p = point; p < point + 2 * rows; p += 2)
        if (p[0] >= box->west && p[0] <= box->east && p[1] >= box->south && p[1] <= box->north)
            memmove(point + 2 * count++, p, 2 * sizeof *p);
    int status = sample_column(wanted->data, wanted->column, point, count,
                               (tocher_field[]){TOCHER_VALUE}, 1, value);
    if (!status)
        status = survey_field(wanted, TOCHER_VALUE, values);
    wanted->height[0] = INFINITY;
    wanted->height[1] = -INFINITY;
    widen(wanted->height, value, count);
    widen(wanted->height, values, SAMPLES);
    free(point);
    free(value);
    if (!status && wanted->height[0] > wanted->height[1])
        return fail("there is nothing to draw: the region lies outside the surface");
    return status;
}

/* Far below what the relief would give this field, and far above its rounding. With no such floor
 * the curvature of a plane would be drawn as vivid noise. */
static double negligible_size(const picture *wanted) {
    tocher_box box = tocher_mesh_extent(tocher_surface_mesh(wanted->data->surface));
    const double *height = wanted->height;
    double length = fmax(box.east - box.west, box.north - box.south);
    double slope = fmax(height[1] - height[0], 1e-4 * fmax(-height[0], height[1])) / length *
                   curvature_factor(wanted);
    double first = 1e-6 * slope, second = first / length, tilt = hypot(1, slope);
    switch (wanted->field) {
    case TOCHER_DX:
    case TOCHER_DY:
    case TOCHER_SLOPE:
        return fmin(first, 1);
    case TOCHER_MEAN_CURVATURE:
        return second / tilt;
    case TOCHER_GAUSSIAN_CURVATURE:
        return pow(second / tilt / tilt, 2);
    default:
        return second;
    }
}

/* Derivatives have long tails, so most of their values set the range, not all. */
static int choose_range(picture *wanted, double *values) {
    double found[2] = {wanted->height[0], wanted->height[1]}, usual[2] = {found[0], found[1]};
    if (wanted->field != TOCHER_VALUE) {
        int status = survey_field(wanted, wanted->field, values);
        if (status)
            return status;
        found[0] = INFINITY;
        found[1] = -INFINITY;
        widen(found, values, SAMPLES);
        double size = typical_size(values, wanted->field == TOCHER_GAUSSIAN_CURVATURE ? 0.9 : 0.98);
        size = fmin(fmax(size, negligible_size(wanted)), 1e300);
        usual[1] = wanted->field == TOCHER_ASPECT ? 360 : size > 0 ? size : 1;
        usual[0] = wanted->field == TOCHER_ASPECT || wanted->field == TOCHER_SLOPE ? 0 : -usual[1];
    }
    open_up(usual);
    if (!(wanted->range[0] < wanted->range[1]))
        memcpy(wanted->range, usual, sizeof usual);
    wanted->beyond[0] = found[0] < wanted->range[0];
    wanted->beyond[1] = found[1] > wanted->range[1];
    return DONE;
}

/* Values seldom share the units of x and y. On a map the factor is round, so that like surfaces
 * get the same. */
static int choose_exaggeration(picture *wanted, double *dx) {
    const tocher_box *box = &wanted->region;
    double height[2] = {wanted->height[0], wanted->height[1]};
    bool level = open_up(height);
    double *dy = allocate(SAMPLES, sizeof *dy);
    int status = survey_field(wanted, TOCHER_DX, dx);
    if (!status)
        status = survey_field(wanted, TOCHER_DY, dy);
    for (size_t i = 0; i < SAMPLES; i++)
        dx[i] = hypot(dx[i], dy[i] * wanted->stretch);
    double steep = typical_size(dx, 0.8);
    /* Steep ground has next to no Gaussian curvature, so only its summits would show. */
    bool as_it_is = level || steep < (wanted->kind == CURVATURE ? 3 : 1e-280);
    wanted->exaggeration = as_it_is ? 1 : round_number(0.6 / steep);
    if (wanted->kind == VIEW_3D) {
        /* A third as high as it is long, or lower if that makes a wall or a bed of nails. */
        double longer = (box->east - box->west) * fmax(1, wanted->shape);
        double squat = pow(fmin(wanted->shape, 1 / wanted->shape), 0.25);
        double tall = 0.33 * squat * longer / (height[1] - height[0]);
        wanted->exaggeration = fmax(0.4 * tall, fmin(tall, 2 / steep));
    }
    free(dy);
    return status;
}

/* A range of curvatures that was given is in the data's own units. */
static bool needs_exaggeration(const picture *wanted) {
    if (wanted->kind == CURVATURE)
        return wanted->field == TOCHER_GAUSSIAN_CURVATURE && wanted->range[0] == wanted->range[1];
    return wanted->kind != MAP && wanted->kind != MESH;
}

int survey_surface(picture *wanted) {
    double *values = allocate(SAMPLES, sizeof *values);
    int status = choose_region(wanted);
    if (!status)
        status = measure_heights(wanted, values);
    if (!status && wanted->exaggeration == 0 && needs_exaggeration(wanted))
        status = choose_exaggeration(wanted, values);
    if (!status && !(status = choose_range(wanted, values)))
        open_up(wanted->height);
    free(values);
    return status;
}
