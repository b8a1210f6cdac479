#include "write/layout.h"

#include "number.h"
#include "write/format.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { DEFAULT_SIDE = 1000 };

static int check_limits(double across, double down, size_t columns) {
    if (across > MOST_GRID_SIDE || down > MOST_GRID_SIDE)
        return misuse("a grid of %.7g x %.7g is past the limit of %d cells on a side", across, down,
                      MOST_GRID_SIDE);
    if (across * down * (double)columns > MOST_GRID_VALUES)
        return misuse("a grid of %.0f x %.0f with %zu value column%s is past the limit of %.0f "
                      "cells in all",
                      across, down, columns, plural(columns), MOST_GRID_VALUES);
    if (across * (double)columns > MOST_ROW_VALUES)
        return misuse("rows of %.0f cells with %zu value columns are past the limit of %.0f values",
                      across, columns, MOST_ROW_VALUES);
    return DONE;
}

/* The cells that cover a span. `whole` tells whether they fit it, to the rounding of its ends. */
static double cells_over(double low, double high, double cell, bool *whole) {
    double cells = (high - low) / cell, nearest = fmax(round(cells), 1);
    double rounding = 1e-9 + 4 * DBL_EPSILON * fmax(fabs(low), fabs(high)) / cell;
    *whole = fabs(cells - nearest) <= rounding;
    return *whole ? nearest : fmax(ceil(cells), 1);
}

/* Turns 0.09999999999999999, 0.19999999999999998 into 0.1, 0.2, if every one of the numbers is a
 * short decimal but for the rounding of sums of that size. */
static void tidy_decimals(double *numbers, size_t count, double size) {
    double decimals = 11 - floor(log10(size));
    if (!(decimals >= 0 && decimals <= 22)) /* the powers of ten that are exact */
        return;
    double scale = pow(10, decimals);
    for (size_t i = 0; i < count; i++)
        if (fabs(round(numbers[i] * scale) / scale - numbers[i]) > 2 * DBL_EPSILON * size)
            return;
    for (size_t i = 0; i < count; i++)
        numbers[i] = round(numbers[i] * scale) / scale + 0.0;
}

static double far_edge(double start, double length) {
    double end = start + length;
    tidy_decimals(&end, 1, fmax(fabs(start), fabs(end)));
    return end;
}

/* The cell is kept, and so is the north-west corner, as in GDAL's tools. */
static int cover_with_cells(grid_layout *layout) {
    tocher_box *box = &layout->region;
    bool whole[2];
    double across = cells_over(box->west, box->east, layout->cell[0], &whole[0]);
    double down = cells_over(box->south, box->north, layout->cell[1], &whole[1]);
    int status = check_limits(across + layout->nodes, down + layout->nodes, 1);
    if (status)
        return status;
    layout->size[0] = (size_t)across + layout->nodes;
    layout->size[1] = (size_t)down + layout->nodes;
    if (!whole[0])
        box->east = far_edge(box->west, across * layout->cell[0]);
    if (!whole[1])
        box->south = far_edge(box->north, -down * layout->cell[1]);
    if (layout->has_region && !(whole[0] && whole[1]))
        warning("the cells do not divide the region, so it grows to %s/%s/%s/%s",
                number_text(box->west).text, number_text(box->east).text,
                number_text(box->south).text, number_text(box->north).text);
    return DONE;
}

/* Works out the size from the cell, or the cell from the size. */
static int divide_region(grid_layout *layout) {
    const tocher_box *box = &layout->region;
    double span[2] = {box->east - box->west, box->north - box->south};
    if (layout->size[1]) {
        for (int i = 0; i < 2 && layout->cell[1] == 0; i++)
            layout->cell[i] = span[i] / (double)(layout->size[i] - layout->nodes);
        return DONE;
    }
    if (layout->cell[0] == 0) {
        size_t longer = layout->size[0] ? layout->size[0] : DEFAULT_SIDE;
        layout->cell[0] = layout->cell[1] =
            fmax(span[0], span[1]) / (double)(longer - layout->nodes);
    }
    return cover_with_cells(layout);
}

static int flag_cell(const arguments *given, double cell[2]) {
    size_t count = 0;
    int status = flag_numbers(given, "cell", "xX,/", 1, 2, cell, &count);
    if (status || count == 0)
        return status;
    cell[1] = cell[count - 1];
    if (!(fmin(cell[0], cell[1]) > 0 && fmax(cell[0], cell[1]) <= TOCHER_MAX_MAGNITUDE))
        return misuse("--cell takes a size above 0 and up to %g, not %s", TOCHER_MAX_MAGNITUDE,
                      excerpt(flag_text(given, "cell")).text);
    return DONE;
}

int layout_from_flags(const arguments *given, grid_layout *layout) {
    *layout = (grid_layout){.has_region = flag_given(given, "region"),
                            .nodes = flag_choice(given, "registration") == 1};
    int status = refuse_both(given, "size", "cell");
    if (status ||
        (status = flag_size(given, 1 + layout->nodes, MOST_GRID_SIDE, layout->size)) != DONE ||
        (status = flag_cell(given, layout->cell)) != DONE ||
        (status = flag_region(given, &layout->region)) != DONE ||
        (layout->has_region && (status = divide_region(layout)) != DONE))
        return status;
    return check_limits((double)layout->size[0], (double)layout->size[1], 1);
}

/* NULL if neighbours cannot be told apart. */
static double *make_axis(double start, double end, size_t count, bool nodes) {
    double *axis = allocate(count, sizeof *axis);
    double parts = (double)(nodes ? count - 1 : 2 * count);
    for (size_t i = 0; i < count; i++) {
        double done = (double)(nodes ? i : 2 * i + 1);
        axis[i] = done == 0       ? start
                  : done == parts ? end
                                  : (start * (parts - done) + end * done) / parts;
    }
    tidy_decimals(axis, count, fmax(fabs(start), fabs(end)));
    for (size_t i = 1; i < count; i++)
        if (!(start < end ? axis[i] > axis[i - 1] : axis[i] < axis[i - 1])) {
            free(axis);
            return NULL;
        }
    return axis;
}

int layout_settle(grid_layout *layout, tocher_box extent, size_t columns) {
    const tocher_box *box = &layout->region;
    if (!layout->has_region)
        layout->region = extent;
    int status = divide_region(layout);
    if (status ||
        (status = check_limits((double)layout->size[0], (double)layout->size[1], columns)) != DONE)
        return status;
    layout->x = make_axis(box->west, box->east, layout->size[0], layout->nodes);
    layout->y = make_axis(box->north, box->south, layout->size[1], layout->nodes);
    if (!layout->x || !layout->y)
        return misuse("cells of %g x %g are too small to tell apart at these coordinates",
                      layout->cell[0], layout->cell[1]);
    return DONE;
}

void layout_free(grid_layout *layout) {
    free(layout->x);
    free(layout->y);
}
