/* The surface of a 3-D view. Fine triangles only find which place each sample looks at; its colour
 * and its light come from the surface itself there. */
#include "draw/page.h"

#ifdef HAVE_CAIRO

#include <stdlib.h>

enum { FACES = 600000, MOST_PARTS = 200, MOST_SAMPLES = 24000000, STRIP_ROWS = 16 };

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

scene make_scene(const picture *wanted) {
    const tocher_box *box = &wanted->region;
    double bearing = wanted->view[0] * M_PI / 180, tilt = wanted->view[1] * M_PI / 180;
    double across = 1 / fmax(1, wanted->shape), width = box->east - box->west;
    double rise = wanted->height[1] - wanted->height[0];
    scene view = {.low = {box->west, box->south, wanted->height[0]},
                  .size = {width, box->north - box->south, rise},
                  .side = {across, across * wanted->shape,
                           fmin(fmax(across * rise * wanted->exaggeration / width, 1e-6), 1e6)},
                  .right = {-cos(bearing), sin(bearing), 0},
                  .up = {-sin(bearing) * sin(tilt), -cos(bearing) * sin(tilt), cos(tilt)},
                  .near = {sin(bearing) * cos(tilt), cos(bearing) * cos(tilt), sin(tilt)}};
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 2; k++) {
            double reach = view.side[i] * (k ? view.up : view.right)[i];
            view.least[k] += fmin(reach, 0);
            view.span[k] += fabs(reach);
        }
    return view;
}

spot scene_spot(const page *sheet, const double position[3], double *depth) {
    const scene *view = sheet->scene;
    const rectangle *plot = &sheet->plot;
    double p[3];
    for (int i = 0; i < 3; i++)
        p[i] = (position[i] - view->low[i]) / view->size[i] * view->side[i];
    if (depth)
        *depth = dot(p, view->near);
    return (spot){plot->left + plot->width * (dot(p, view->right) - view->least[0]) / view->span[0],
                  plot->top +
                      plot->height * (1 - (dot(p, view->up) - view->least[1]) / view->span[1])};
}

/* The place on the ground that a sample sees at that depth. Returns whether it is in the region. */
static bool place_seen(const scene *view, int column, int row, double depth, double place[2]) {
    double right = view->least[0] + view->span[0] * (column + 0.5) / view->width;
    double up = view->least[1] + view->span[1] * (1 - (row + 0.5) / view->height);
    bool inside = true;
    for (int i = 0; i < 2; i++) {
        double share =
            (right * view->right[i] + up * view->up[i] + depth * view->near[i]) / view->side[i];
        place[i] = view->low[i] + share * view->size[i];
        inside = inside && share >= 0 && share <= 1;
    }
    return inside;
}

bool scene_shows(const page *sheet, const double position[3]) {
    const scene *view = sheet->scene;
    for (int i = 0; i < 2; i++)
        if (!(position[i] >= view->low[i] && position[i] - view->low[i] <= view->size[i]))
            return false;
    double depth;
    spot at = scene_spot(sheet, position, &depth);
    double column = fmin(fmax((at.x - sheet->plot.left) * view->samples, 0), view->width - 1);
    double row = fmin(fmax((at.y - sheet->plot.top) * view->samples, 0), view->height - 1);
    double slack = 0.005 + 4 * view->span[0] / view->width;
    return depth + slack >= view->depth[(size_t)row * view->width + (size_t)column];
}

/* In samples, with their centres at whole numbers. */
typedef struct projected {
    double x, y, depth;
} projected;

static projected at_row(const projected *a, const projected *b, int row) {
    double share = (row - a->y) / (b->y - a->y);
    return (projected){a->x + share * (b->x - a->x), row, a->depth + share * (b->depth - a->depth)};
}

/* The first sample at or after a position. */
static int sample_from(double position, int count) {
    return position > count ? count : position > 0 ? (int)ceil(position) : 0;
}

/* Neighbours work out a shared edge from the same end, so no sample falls between them. */
static void draw_face(const scene *view, projected p[3]) {
    static const int swaps[3] = {0, 1, 0};
    for (int k = 0; k < 3; k++)
        if (p[swaps[k]].y > p[swaps[k] + 1].y) {
            projected lower = p[swaps[k]];
            p[swaps[k]] = p[swaps[k] + 1];
            p[swaps[k] + 1] = lower;
        }
    int end_row = sample_from(p[2].y, view->height);
    for (int row = sample_from(p[0].y, view->height); row < end_row; row++) {
        projected a = at_row(&p[0], &p[2], row);
        projected b = row < p[1].y ? at_row(&p[0], &p[1], row) : at_row(&p[1], &p[2], row);
        int end = sample_from(a.x < b.x ? b.x : a.x, view->width);
        for (int column = sample_from(a.x < b.x ? a.x : b.x, view->width); column < end; column++) {
            double depth = a.depth + (column - a.x) / (b.x - a.x) * (b.depth - a.depth), place[2];
            double *nearest = &view->depth[(size_t)row * view->width + column];
            if (depth > *nearest && place_seen(view, column, row, depth, place))
                *nearest = depth;
        }
    }
}

static int find_depths(const page *sheet) {
    const scene *view = sheet->scene;
    refinement fine = refine(&sheet->net, parts_for(&sheet->net, FACES, MOST_PARTS));
    double *height;
    int status = refined_heights(sheet->wanted->data, sheet->wanted->column, &fine, &height);
    projected *vertex = allocate(fine.vertex_count, sizeof *vertex);
    for (size_t i = 0; i < fine.vertex_count; i++) {
        double position[3] = {0, 0, height[i]};
        refined_position(&fine, i, position);
        spot at = scene_spot(sheet, position, &vertex[i].depth);
        vertex[i].x = (at.x - sheet->plot.left) * view->samples - 0.5;
        vertex[i].y = (at.y - sheet->plot.top) * view->samples - 0.5;
    }
    for (size_t i = 0; i < (size_t)view->width * view->height; i++)
        view->depth[i] = -INFINITY;
    for (size_t face = 0; !status && face < fine.face_count; face++) {
        uint32_t corner[3];
        refined_face(&fine, face, corner);
        draw_face(view, (projected[]){vertex[corner[0]], vertex[corner[1]], vertex[corner[2]]});
    }
    free(vertex);
    free(height);
    refinement_free(&fine);
    return status;
}

/* `seen` holds the field and the two slopes. The light is above the eye's left shoulder. */
static colour sample_colour(const page *sheet, const double seen[3]) {
    const scene *view = sheet->scene;
    double normal[3], lamp[3];
    picture_normal(sheet->wanted, seen[1], seen[2], normal);
    for (int i = 0; i < 3; i++)
        lamp[i] = -0.55 * view->right[i] + 0.45 * view->up[i] + 0.7 * view->near[i];
    colour base = isnan(seen[0]) ? grey(0.78) : colour_of(sheet->wanted, seen[0]);
    bool underside = dot(normal, view->near) < -0.05;
    return lit_colour(base,
                      underside ? 0.3 : 0.15 + 0.85 * dot(normal, lamp) / fmax(lamp[2], 0.75));
}

/* The mean of a pixel's samples, which Cairo takes with its colours scaled by their cover. */
static uint32_t mean_pixel(const uint32_t *sample, const scene *view) {
    uint32_t mean = 0, count = (uint32_t)(view->samples * view->samples);
    for (unsigned shift = 0; shift < 32; shift += 8) {
        uint32_t sum = count / 2;
        for (int row = 0; row < view->samples; row++)
            for (int column = 0; column < view->samples; column++)
                sum += sample[row * view->width + column] >> shift & 255U;
        mean |= sum / count << shift;
    }
    return mean;
}

static int shade_strip(const page *sheet, int top, int rows, uint32_t *sample) {
    const scene *view = sheet->scene;
    const picture *wanted = sheet->wanted;
    const double *depth = view->depth + (size_t)top * view->width;
    int total = rows * view->width;
    double *place = allocate((size_t)2 * total, sizeof *place);
    double *seen = allocate((size_t)3 * total, sizeof *seen);
    size_t count = 0;
    for (int i = 0; i < total; i++)
        if (depth[i] > -INFINITY)
            place_seen(view, i % view->width, top + i / view->width, depth[i], place + 2 * count++);
    int status = sample_column(wanted->data, wanted->column, place, count,
                               (tocher_field[]){wanted->field, TOCHER_DX, TOCHER_DY}, 3, seen);
    count = 0;
    for (int i = 0; i < total; i++)
        sample[i] = depth[i] > -INFINITY ? pixel_of(sample_colour(sheet, seen + 3 * count++)) : 0;
    free(place);
    free(seen);
    return status;
}

int draw_surface(const page *sheet) {
    scene *view = sheet->scene;
    int width = (int)sheet->plot.width, height = (int)sheet->plot.height;
    int samples = view->samples = 4.0 * width * height <= MOST_SAMPLES ? 2 : 1;
    view->width = samples * width;
    view->height = samples * height;
    view->depth = allocate((size_t)view->width * view->height, sizeof *view->depth);
    cairo_surface_t *image = new_image(width, height);
    if (!image)
        return FAILED;
    uint32_t *pixel = image_pixels(image);
    uint32_t *sample = allocate((size_t)STRIP_ROWS * samples * view->width, sizeof *sample);
    int status = find_depths(sheet);
    for (int top = 0; !status && top < height; top += STRIP_ROWS) {
        int rows = height - top < STRIP_ROWS ? height - top : STRIP_ROWS;
        show_progress("drawing", (double)top / height);
        status = shade_strip(sheet, top * samples, rows * samples, sample);
        for (int i = 0; i < rows * width; i++)
            pixel[(size_t)top * width + i] =
                mean_pixel(sample + (size_t)(i / width * view->width + i % width) * samples, view);
    }
    free(sample);
    lay_image(sheet, image);
    return status;
}

#endif
