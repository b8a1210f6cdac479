/* The layout of the page, the axes of a map, the colour bar and the title. */
#include "draw/page.h"

#ifdef HAVE_CAIRO

#include <stdlib.h>

#define EDGE 6.0
#define BAR_GAP 10.0
#define BAR_WIDTH 9.0
#define ARROW 8.0
#define TICK_SPACING 42.0
#define LEAST_BAR 70.0

static ticks bar_ticks(const page *sheet) {
    static const char *const words[] = {[TOCHER_VALUE] = "",
                                        [TOCHER_DX] = "d/dx of ",
                                        [TOCHER_DY] = "d/dy of ",
                                        [TOCHER_DXX] = "d\u00b2/dx\u00b2 of ",
                                        [TOCHER_DXY] = "d\u00b2/dx dy of ",
                                        [TOCHER_DYY] = "d\u00b2/dy\u00b2 of ",
                                        [TOCHER_SLOPE] = "slope (\u00b0) of ",
                                        [TOCHER_ASPECT] = "aspect (\u00b0) of ",
                                        [TOCHER_GAUSSIAN_CURVATURE] = "Gaussian curvature of ",
                                        [TOCHER_MEAN_CURVATURE] = "mean curvature of "};
    const picture *wanted = sheet->wanted;
    const double *range = wanted->range;
    bool scaled = curvature_factor(wanted) != 1;
    char *name = new_text("%s%s%s%s", words[wanted->field],
                          scaled ? number_label(wanted->exaggeration).text : "",
                          scaled ? " \u00d7 " : "", wanted->data->names[wanted->column]);
    ticks axis = wanted->field == TOCHER_ASPECT && range[1] - range[0] == 360
                     ? ticks_every(90, range[0], range[1], name)
                     : make_ticks(range[0], range[1], sheet->bar.height / sheet->point / 32, name);
    free(name);
    return axis;
}

static void choose_ticks(page *sheet) {
    const picture *wanted = sheet->wanted;
    const tocher_box *box = &wanted->region;
    double across = sheet->plot.width, spacing = TICK_SPACING * sheet->point;
    for (int fewer = 0; fewer < 8; fewer++) {
        sheet->axis[0] = make_ticks(box->west, box->east, across / spacing / (1 + 0.3 * fewer),
                                    wanted->data->x_name);
        const double *value = sheet->axis[0].value;
        double apart = across * (value[1] - value[0]) / (box->east - box->west);
        if (widest_label(sheet, &sheet->axis[0]) + 8 * sheet->point < apart)
            break;
    }
    sheet->axis[1] =
        make_ticks(box->south, box->north, sheet->plot.height / spacing, wanted->data->y_name);
    sheet->bar_axis = bar_ticks(sheet);
}

/* From the edge of the plot or the bar to the far side of its labels. */
static double label_reach(const page *sheet, const ticks *axis) {
    return (TICK_LENGTH + GAP) * sheet->point + widest_label(sheet, axis);
}

/* Fits the plot between margins for the labels as they now stand. */
static void place_plot(page *sheet) {
    const picture *wanted = sheet->wanted;
    double pt = sheet->point, name = (2 * GAP + NAME_SIZE) * pt, edge = EDGE * pt;
    spot labels = sheet->scene ? box_margins(sheet)
                               : (spot){label_reach(sheet, &sheet->axis[1]) + name,
                                        (TICK_LENGTH + GAP + 0.75 * LABEL_SIZE) * pt + name};
    double left = edge + labels.x, bottom = edge + labels.y;
    double top = edge + (wanted->title ? TITLE_SIZE + 2 * GAP : GAP) * pt;
    double beside = sheet->scene ? labels.x : 0;
    double right =
        edge + beside +
        (wanted->colours ? (BAR_GAP + BAR_WIDTH) * pt + label_reach(sheet, &sheet->bar_axis) + name
                         : widest_label(sheet, &sheet->axis[0]) / 2);
    double shape = sheet->scene ? sheet->scene->span[1] / sheet->scene->span[0] : wanted->shape;
    double page_width = (double)wanted->size[0];
    double page_height = (double)wanted->size[wanted->size[1] ? 1 : 0];
    rectangle *plot = &sheet->plot, *bar = &sheet->bar;
    plot->width =
        fmax(1, floor(fmin(page_width - left - right, (page_height - top - bottom) / shape)));
    plot->height = fmax(1, round(plot->width * shape));
    double body = fmax(plot->height, fmin(LEAST_BAR * pt, page_height - top - bottom));
    double spare[2] = {page_width - left - right - plot->width, page_height - top - bottom - body};
    if (!wanted->size[1]) {
        int shorter = spare[0] > spare[1] ? 0 : 1;
        *(shorter ? &page_height : &page_width) -= floor(fmax(spare[shorter], 0));
        spare[shorter] = 0;
    }
    sheet->width = (int)page_width;
    sheet->height = (int)page_height;
    plot->left = round(left + spare[0] / 2);
    plot->top = round(top + (spare[1] + body - plot->height) / 2);
    double length = sheet->scene ? fmax(0.7 * body, fmin(body, LEAST_BAR * pt)) : body;
    double arrow[2] = {wanted->beyond[0] * ARROW * pt, wanted->beyond[1] * ARROW * pt};
    *bar = (rectangle){round(plot->left + plot->width + beside + BAR_GAP * pt),
                       round(plot->top + (plot->height - length) / 2 + arrow[1]),
                       round(BAR_WIDTH * pt), round(length - arrow[0] - arrow[1])};
}

/* The ticks depend on the room, and the room on their labels; a few rounds settle both. */
int arrange_page(page *sheet) {
    const size_t *size = sheet->wanted->size;
    double width = (double)size[0], height = (double)size[size[1] ? 1 : 0];
    sheet->point = fmin(fmax(width, height) / 432, fmin(width, height) / 160);
    place_plot(sheet);
    for (int round = 0; round < 3; round++) {
        choose_ticks(sheet);
        place_plot(sheet);
    }
    if (fmin(sheet->plot.width, sheet->plot.height) < 2)
        return misuse("there is no room for the plot; give a larger --size");
    return DONE;
}

/* `side` is -1 for ticks to the left of x, and 1 for ticks to its right. */
static void draw_upright_axis(const page *sheet, const ticks *axis, rectangle box, double low,
                              double high, double side) {
    double pt = sheet->point, x = side < 0 ? box.left : box.left + box.width;
    for (int i = 0; i < axis->count; i++) {
        double y = box.top + box.height * (high - axis->value[i]) / (high - low);
        stroke_between(sheet, (spot){x, y}, (spot){x + side * TICK_LENGTH * pt, y});
        put_caption(sheet, (caption){.text = axis->label[i].text,
                                     .size = LABEL_SIZE,
                                     .at = {x + side * (TICK_LENGTH + GAP) * pt, y},
                                     .share = {side < 0, 0.5}});
    }
    double middle = box.top + box.height / 2;
    put_caption(sheet,
                (caption){.text = axis->title,
                          .size = NAME_SIZE,
                          .at = {x + side * (label_reach(sheet, axis) + 2.4 * GAP * pt), middle},
                          .share = {0.5, side < 0},
                          .angle = -M_PI / 2,
                          .room = 1.95 * fmin(middle, sheet->height - middle)});
}

void draw_frame(const page *sheet) {
    const tocher_box *box = &sheet->wanted->region;
    const rectangle *plot = &sheet->plot;
    const ticks *axis = &sheet->axis[0];
    double pt = sheet->point, y = plot->top + plot->height, below = y + (TICK_LENGTH + GAP) * pt;
    set_ink(sheet, INK, 1);
    set_line(sheet, 0.6);
    add_rectangle(sheet, *plot);
    CAIRO(cairo_stroke)(sheet->pen);
    for (int i = 0; i < axis->count; i++) {
        double x = map_spot(sheet, (double[]){axis->value[i], box->south}).x;
        stroke_between(sheet, (spot){x, y}, (spot){x, y + TICK_LENGTH * pt});
        put_caption(sheet, (caption){.text = axis->label[i].text,
                                     .size = LABEL_SIZE,
                                     .at = {x, below},
                                     .share = {0.5, 0}});
    }
    double middle = plot->left + plot->width / 2;
    put_caption(sheet, (caption){.text = axis->title,
                                 .size = NAME_SIZE,
                                 .at = {middle, below + (0.75 * LABEL_SIZE + 2 * GAP) * pt},
                                 .share = {0.5, 0},
                                 .room = 1.95 * fmin(middle, sheet->width - middle)});
    draw_upright_axis(sheet, &sheet->axis[1], *plot, box->south, box->north, -1);
}

/* An end is pointed if there are values beyond it. */
static void draw_bar(const page *sheet) {
    const picture *wanted = sheet->wanted;
    rectangle bar = sheet->bar;
    double right = bar.left + bar.width, bottom = bar.top + bar.height,
           arrow = ARROW * sheet->point;
    cairo_pattern_t *ramp = CAIRO(cairo_pattern_create_linear)(0, bottom, 0, bar.top);
    for (int i = 0; i < PALETTE_STOPS; i++) {
        double share = i / (PALETTE_STOPS - 1.0);
        colour c = palette_colour(wanted->colours, share);
        CAIRO(cairo_pattern_add_color_stop_rgb)(ramp, share, c.red, c.green, c.blue);
    }
    const spot corners[] = {{bar.left, bar.top},
                            {bar.left + bar.width / 2, bar.top - wanted->beyond[1] * arrow},
                            {right, bar.top},
                            {right, bottom},
                            {bar.left + bar.width / 2, bottom + wanted->beyond[0] * arrow},
                            {bar.left, bottom}};
    for (int i = 0; i < 6; i++)
        CAIRO(cairo_line_to)(sheet->pen, corners[i].x, corners[i].y);
    CAIRO(cairo_close_path)(sheet->pen);
    CAIRO(cairo_set_source)(sheet->pen, ramp);
    CAIRO(cairo_fill_preserve)(sheet->pen);
    CAIRO(cairo_pattern_destroy)(ramp);
    set_ink(sheet, INK, 1);
    set_line(sheet, 0.6);
    CAIRO(cairo_stroke)(sheet->pen);
    draw_upright_axis(sheet, &sheet->bar_axis, bar, wanted->range[0], wanted->range[1], 1);
}

void draw_bar_and_title(const page *sheet) {
    if (sheet->wanted->colours)
        draw_bar(sheet);
    if (!sheet->wanted->title)
        return;
    double middle = sheet->plot.left + sheet->plot.width / 2;
    set_ink(sheet, INK, 1);
    put_caption(sheet, (caption){.text = sheet->wanted->title,
                                 .size = TITLE_SIZE,
                                 .at = {middle, sheet->plot.top - 2.6 * GAP * sheet->point},
                                 .share = {0.5, 1},
                                 .room = 1.95 * fmin(middle, sheet->width - middle)});
}

#endif
