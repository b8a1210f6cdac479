/* Contour lines over a picture, with labels set into them on a map. */
#include "draw/page.h"

#ifdef HAVE_CAIRO

#include <stdlib.h>

enum { MOST_LABELS = 120 };

#define CONTOUR_LABEL_SIZE 6.0

typedef struct label {
    spot at;
    double angle, half_width, level;
} label;

typedef struct contour_pen {
    const page *sheet;
    label label[MOST_LABELS];
    size_t label_count;
} contour_pen;

/* Light on dark colours and dark on light ones. Stripes are both, so they get red. */
static void set_level_ink(const page *sheet, double level, double opacity) {
    const picture *wanted = sheet->wanted;
    colour under = wanted->field == TOCHER_VALUE ? colour_of(wanted, level) : grey(1);
    bool dark = 0.3 * under.red + 0.6 * under.green + 0.1 * under.blue < 0.45;
    set_ink(sheet, wanted->kind == ISOPHOTES ? (colour){0.9, 0.1, 0.1} : grey(dark ? 1 : 0.05),
            opacity);
}

static spot vertex_spot(const page *sheet, const tocher_line *line, size_t i) {
    return map_spot(sheet, line->points + 2 * i);
}

static double distance(spot a, spot b) { return hypot(a.x - b.x, a.y - b.y); }

static bool has_room(const contour_pen *pen, const label *new) {
    const rectangle *plot = &pen->sheet->plot;
    double pt = pen->sheet->point, reach = new->half_width + 3 * pt;
    if (new->at.x < plot->left + reach || new->at.x > plot->left + plot->width - reach ||
        new->at.y < plot->top + reach || new->at.y > plot->top + plot->height - reach)
        return false;
    for (const label *old = pen->label; old < pen->label + pen->label_count; old++)
        if (distance(old->at, new->at) <
            old->half_width + new->half_width + (old->level == new->level ? 40 : 6) * pt)
            return false;
    return true;
}

/* A label wants a straight stretch on gentle ground, where it will not cover the next lines. */
static double awkwardness(const page *sheet, const tocher_line *line, size_t first, size_t last) {
    const picture *wanted = sheet->wanted;
    spot a = vertex_spot(sheet, line, first), b = vertex_spot(sheet, line, last);
    double bend = 0, slope[2];
    for (size_t i = first + 1; i < last; i++) {
        spot p = vertex_spot(sheet, line, i);
        bend = fmax(bend, fabs((p.x - a.x) * (b.y - a.y) - (p.y - a.y) * (b.x - a.x)));
    }
    bend /= distance(a, b) * sheet->point;
    if (bend > 1.5 ||
        sample_column(wanted->data, wanted->column, line->points + (first + last) / 2 * 2, 1,
                      (tocher_field[]){TOCHER_DX, TOCHER_DY}, 2, slope))
        return INFINITY;
    double gap = INFINITY;
    for (size_t i = 0; i < wanted->levels.count; i++)
        if (wanted->levels.level[i] != line->level)
            gap = fmin(gap, fabs(wanted->levels.level[i] - line->level));
    double rise = hypot(slope[0], slope[1] * wanted->stretch) *
                  (wanted->region.east - wanted->region.west) / sheet->plot.width;
    double crowding = rise * CONTOUR_LABEL_SIZE * sheet->point / gap;
    return crowding > 1.5 ? INFINITY : bend + 2 * crowding;
}

static bool place_label(void *user, const tocher_line *line) {
    contour_pen *pen = user;
    const page *sheet = pen->sheet;
    double width =
        text_width(sheet, number_label(line->level).text, CONTOUR_LABEL_SIZE) + 2 * sheet->point;
    double length = 0, walked = 0, least = INFINITY, margin = width + 4 * sheet->point;
    for (size_t i = 1; i < line->count; i++)
        length += distance(vertex_spot(sheet, line, i - 1), vertex_spot(sheet, line, i));
    if (pen->label_count == MOST_LABELS || length < 4 * width + 25 * sheet->point)
        return true;
    label best = {0};
    for (size_t first = 0, last = 1; last < line->count; last++) {
        spot a = vertex_spot(sheet, line, first), b = vertex_spot(sheet, line, last);
        walked += distance(vertex_spot(sheet, line, last - 1), b);
        if (distance(a, b) < width)
            continue;
        label trial = {{(a.x + b.x) / 2, (a.y + b.y) / 2},
                       atan2(a.x < b.x ? b.y - a.y : a.y - b.y, fabs(b.x - a.x)),
                       width / 2,
                       line->level};
        double middle = walked - distance(a, b) / 2, cost;
        if ((line->closed || fmin(middle, length - middle) > margin) && has_room(pen, &trial) &&
            (cost = awkwardness(sheet, line, first, last)) < least) {
            least = cost;
            best = trial;
        }
        first = last;
    }
    if (least < INFINITY)
        pen->label[pen->label_count++] = best;
    return true;
}

static bool stroke_on_map(void *user, const tocher_line *line) {
    const page *sheet = ((const contour_pen *)user)->sheet;
    move_within(sheet, vertex_spot(sheet, line, 0));
    for (size_t i = 1; i < line->count; i++)
        line_within(sheet, vertex_spot(sheet, line, i - 1), vertex_spot(sheet, line, i));
    set_level_ink(sheet, line->level, 0.7);
    CAIRO(cairo_stroke)(sheet->pen);
    return true;
}

/* Tests every few pixels whether the line is hidden. */
static bool stroke_in_scene(void *user, const tocher_line *line) {
    const page *sheet = ((const contour_pen *)user)->sheet;
    bool drawing = false;
    for (const double *p = line->points; p + 2 < line->points + 2 * line->count; p += 2) {
        double length = distance(scene_spot(sheet, (double[]){p[0], p[1], line->level}, NULL),
                                 scene_spot(sheet, (double[]){p[2], p[3], line->level}, NULL));
        int steps = 1 + (int)fmin(length / sheet->point, 4096);
        for (int step = p != line->points; step <= steps; step++) {
            double share = (double)step / steps;
            double at[3] = {p[0] + share * (p[2] - p[0]), p[1] + share * (p[3] - p[1]),
                            line->level};
            spot shown = scene_spot(sheet, at, NULL);
            bool visible = scene_shows(sheet, at);
            if (visible)
                (drawing ? CAIRO(cairo_line_to) : CAIRO(cairo_move_to))(sheet->pen, shown.x,
                                                                        shown.y);
            drawing = visible;
        }
    }
    set_level_ink(sheet, line->level, 0.6);
    CAIRO(cairo_stroke)(sheet->pen);
    return true;
}

static int visit_lines(contour_pen *pen, bool (*visit)(void *, const tocher_line *)) {
    const picture *wanted = pen->sheet->wanted;
    double width = wanted->region.east - wanted->region.west;
    tocher_box all = tocher_mesh_extent(tocher_surface_mesh(wanted->data->surface));
    double tolerance = fmax(0.15 * width / pen->sheet->plot.width, 1e-7 * (all.east - all.west));
    tocher_call call = wanted->data->call;
    return library_status(&call, tocher_contour(&call, wanted->data->surface, wanted->column,
                                                wanted->levels.level, wanted->levels.count,
                                                wanted->stretch == 1 ? tolerance : 0, visit, pen));
}

static void clip_out_labels(const contour_pen *pen) {
    const page *sheet = pen->sheet;
    double half_height = 0.5 * CONTOUR_LABEL_SIZE * sheet->point;
    add_rectangle(sheet, sheet->plot);
    for (const label *one = pen->label; one < pen->label + pen->label_count; one++) {
        CAIRO(cairo_save)(sheet->pen);
        CAIRO(cairo_translate)(sheet->pen, one->at.x, one->at.y);
        CAIRO(cairo_rotate)(sheet->pen, one->angle);
        add_rectangle(sheet, (rectangle){-one->half_width, -half_height, 2 * one->half_width,
                                         2 * half_height});
        CAIRO(cairo_restore)(sheet->pen);
    }
    CAIRO(cairo_set_fill_rule)(sheet->pen, CAIRO_FILL_RULE_EVEN_ODD);
    CAIRO(cairo_clip)(sheet->pen);
}

int draw_contours(const page *sheet) {
    contour_pen pen = {.sheet = sheet};
    set_line(sheet, 0.4);
    if (sheet->scene)
        return visit_lines(&pen, stroke_in_scene);
    int status = visit_lines(&pen, place_label);
    if (status)
        return status;
    /* One clip for the whole group costs far less than one for each line. */
    CAIRO(cairo_save)(sheet->pen);
    CAIRO(cairo_push_group)(sheet->pen);
    status = visit_lines(&pen, stroke_on_map);
    CAIRO(cairo_pop_group_to_source)(sheet->pen);
    clip_out_labels(&pen);
    CAIRO(cairo_paint)(sheet->pen);
    CAIRO(cairo_restore)(sheet->pen);
    for (const label *one = pen.label; one < pen.label + pen.label_count; one++) {
        set_level_ink(sheet, one->level, 1);
        put_caption(sheet, (caption){.text = number_label(one->level).text,
                                     .size = CONTOUR_LABEL_SIZE,
                                     .at = one->at,
                                     .share = {0.5, 0.5},
                                     .angle = one->angle});
    }
    return status;
}

#endif
