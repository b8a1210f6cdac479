/* The outline, the triangles and the stations. */
#include "draw/page.h"

#ifdef HAVE_CAIRO

#include <stdlib.h>

/* With more triangles than this, the marks in an SVG or a PDF are pixels too. */
enum { MOST_VECTOR_TRIANGLES = 40000 };

static rectangle pressing_box(const page *sheet) {
    double margin = 8 * sheet->point;
    const rectangle *plot = &sheet->plot;
    return (rectangle){plot->left - margin, plot->top - margin, plot->width + 2 * margin,
                       plot->height + 2 * margin};
}

static spot pressed(rectangle box, spot p) {
    return (spot){fmin(fmax(p.x, box.left), box.left + box.width),
                  fmin(fmax(p.y, box.top), box.top + box.height)};
}

void move_within(const page *sheet, spot to) {
    to = pressed(pressing_box(sheet), to);
    CAIRO(cairo_move_to)(sheet->pen, to.x, to.y);
}

void line_within(const page *sheet, spot from, spot to) {
    rectangle box = pressing_box(sheet);
    spot step = {to.x - from.x, to.y - from.y};
    const double border[4] = {(box.left - from.x) / step.x,
                              (box.left + box.width - from.x) / step.x, (box.top - from.y) / step.y,
                              (box.top + box.height - from.y) / step.y};
    double share[5] = {1};
    size_t count = 1;
    for (int i = 0; i < 4; i++)
        if (border[i] > 0 && border[i] < 1)
            share[count++] = border[i];
    sort_numbers(share, count);
    for (size_t i = 0; i < count; i++) {
        spot p = pressed(box, (spot){from.x + share[i] * step.x, from.y + share[i] * step.y});
        CAIRO(cairo_line_to)(sheet->pen, p.x, p.y);
    }
}

/* The outline side that follows one, found by turning about their shared corner. */
static uint32_t along_outline(const triangle_net *net, uint32_t side) {
    side = next_side(side);
    while (net->twin[side] != NO_SIDE)
        side = next_side(net->twin[side]);
    return side;
}

void add_outline(const page *sheet) {
    const triangle_net *net = &sheet->net;
    bool *done = allocate(3 * net->triangle_count, sizeof *done);
    for (uint32_t first = 0; first < 3 * net->triangle_count; first++) {
        if (net->twin[first] != NO_SIDE || done[first])
            continue;
        spot last = map_spot(sheet, corner_point(net, first));
        move_within(sheet, last);
        for (uint32_t side = first; !done[side]; side = along_outline(net, side)) {
            spot next = map_spot(sheet, corner_point(net, next_side(side)));
            done[side] = true;
            if (hypot(next.x - last.x, next.y - last.y) < 0.1)
                continue;
            line_within(sheet, last, next);
            last = next;
        }
        CAIRO(cairo_close_path)(sheet->pen);
    }
    free(done);
}

/* The usual distance between neighbouring points, in points. */
static double spacing(const page *sheet) {
    tocher_box box = tocher_mesh_extent(tocher_surface_mesh(sheet->wanted->data->surface));
    spot low = map_spot(sheet, (double[]){box.west, box.north});
    spot high = map_spot(sheet, (double[]){box.east, box.south});
    return sqrt((high.x - low.x) * (high.y - low.y) / (double)sheet->net.point_count) /
           sheet->point;
}

static void draw_triangles(const page *sheet) {
    const triangle_net *net = &sheet->net;
    bool coloured = sheet->wanted->colours;
    set_ink(sheet, coloured ? grey(1) : INK, coloured ? 0.75 : 1);
    set_line(sheet, fmin(0.4, spacing(sheet) / 14));
    for (uint32_t side = 0; side < 3 * net->triangle_count; side++) {
        if (side % 65536 == 0)
            show_progress("triangles", side / (3 * (double)net->triangle_count));
        if (net->twin[side] == NO_SIDE || net->twin[side] < side)
            continue;
        spot from = map_spot(sheet, corner_point(net, side));
        move_within(sheet, from);
        line_within(sheet, from, map_spot(sheet, corner_point(net, next_side(side))));
        CAIRO(cairo_stroke)(sheet->pen);
    }
}

/* A black dot in a white ring shows on any colour. One of under a pixel is a plain speck. */
static void draw_dot(const page *sheet, spot at, double radius) {
    if (radius < 1) {
        add_rectangle(sheet, (rectangle){at.x - radius, at.y - radius, 2 * radius, 2 * radius});
        CAIRO(cairo_fill)(sheet->pen);
        return;
    }
    for (int ring = 1; ring >= 0; ring--) {
        set_ink(sheet, ring ? grey(1) : INK, 1);
        CAIRO(cairo_arc)(sheet->pen, at.x, at.y, radius * (ring ? 1.4 : 1), 0, 2 * M_PI);
        CAIRO(cairo_fill)(sheet->pen);
    }
}

static int draw_stations(const page *sheet) {
    const picture *wanted = sheet->wanted;
    const tocher_mesh *mesh = tocher_surface_column_mesh(wanted->data->surface, wanted->column);
    const tocher_box *box = &wanted->region;
    size_t rows = tocher_mesh_row_count(mesh);
    double *point = allocate(2 * rows, sizeof *point), *value = allocate(rows, sizeof *value);
    tocher_mesh_points(mesh, point);
    int status = sheet->scene ? sample_column(wanted->data, wanted->column, point, rows,
                                              (tocher_field[]){TOCHER_VALUE}, 1, value)
                              : DONE;
    double radius = fmin(1.15, spacing(sheet) / 7) * sheet->point;
    set_ink(sheet, INK, 1);
    for (size_t i = 0; !status && i < rows; i++) {
        const double p[3] = {point[2 * i], point[2 * i + 1], value[i]};
        if (!(p[0] >= box->west && p[0] <= box->east && p[1] >= box->south && p[1] <= box->north))
            continue;
        if (!sheet->scene)
            draw_dot(sheet, map_spot(sheet, p), radius);
        else if (scene_shows(sheet, p))
            draw_dot(sheet, scene_spot(sheet, p, NULL), radius);
    }
    free(point);
    free(value);
    return status;
}

static int draw_layers(const page *sheet) {
    const picture *wanted = sheet->wanted;
    CAIRO(cairo_save)(sheet->pen);
    add_rectangle(sheet, sheet->plot);
    CAIRO(cairo_clip)(sheet->pen);
    if (wanted->kind == MESH)
        draw_triangles(sheet);
    int status = wanted->contours ? draw_contours(sheet) : DONE;
    if (!sheet->scene) {
        set_ink(sheet, INK, wanted->everywhere ? 0.5 : 1);
        set_line(sheet, 0.4);
        add_outline(sheet);
        CAIRO(cairo_stroke)(sheet->pen);
    }
    CAIRO(cairo_restore)(sheet->pen);
    return status || !wanted->stations ? status : draw_stations(sheet);
}

int draw_marks(page *sheet) {
    const picture *wanted = sheet->wanted;
    if (wanted->format == PNG || sheet->net.triangle_count <= MOST_VECTOR_TRIANGLES ||
        !(wanted->kind == MESH || wanted->stations || wanted->contours))
        return draw_layers(sheet);
    cairo_surface_t *image = new_image((int)sheet->plot.width, (int)sheet->plot.height);
    if (!image)
        return FAILED;
    cairo_t *pen = sheet->pen;
    sheet->pen = new_pen(image);
    CAIRO(cairo_translate)(sheet->pen, -sheet->plot.left, -sheet->plot.top);
    int status = draw_layers(sheet);
    CAIRO(cairo_destroy)(sheet->pen);
    sheet->pen = pen;
    lay_image(sheet, image);
    return status;
}

#endif
