/* The floor, the two far walls and the three axes of a 3-D view. */
#include "draw/page.h"

#ifdef HAVE_CAIRO

/* `share` is of the way along each side of the box. */
static spot box_spot(const page *sheet, const double share[3]) {
    const scene *view = sheet->scene;
    double position[3];
    for (int i = 0; i < 3; i++)
        position[i] = view->low[i] + share[i] * view->size[i];
    return scene_spot(sheet, position, NULL);
}

static double far_end(const scene *view, int axis) { return view->near[axis] < 0; }

/* The image of one whole side of the box. */
static spot side_image(const page *sheet, int axis) {
    double end[3] = {0, 0, 0};
    spot start = box_spot(sheet, end);
    end[axis] = 1;
    return (spot){box_spot(sheet, end).x - start.x, box_spot(sheet, end).y - start.y};
}

static ticks box_ticks(const page *sheet, int axis) {
    const scene *view = sheet->scene;
    const input *data = sheet->wanted->data;
    const char *names[3] = {data->x_name, data->y_name, data->names[sheet->wanted->column]};
    spot side = side_image(sheet, axis);
    double low = view->low[axis], high = low + view->size[axis];
    ticks trial = make_ticks(low, high, 5, names[axis]);
    double abreast = fabs(side.x) / (widest_label(sheet, &trial) + 14 * sheet->point);
    double stacked = fabs(side.y) / ((axis == 2 ? 20 : 15) * sheet->point);
    return make_ticks(low, high, fmin(fmax(abreast, stacked), 6), names[axis]);
}

spot box_margins(const page *sheet) {
    double widest = 0;
    for (int axis = 0; axis < 3 && sheet->plot.width > 0; axis++) {
        ticks marks = box_ticks(sheet, axis);
        widest = fmax(widest, widest_label(sheet, &marks));
    }
    double around = (TICK_LENGTH + 3 * GAP + NAME_SIZE) * sheet->point;
    return (spot){widest + around, around + LABEL_SIZE * sheet->point};
}

/* The far pane across one axis, ruled at the ticks of the other two. */
static void draw_pane(const page *sheet, int normal, const ticks marks[3]) {
    const scene *view = sheet->scene;
    double share[3];
    share[normal] = far_end(view, normal);
    for (int corner = 0; corner < 4; corner++) {
        share[(normal + 1) % 3] = corner == 1 || corner == 2;
        share[(normal + 2) % 3] = corner >= 2;
        CAIRO(cairo_line_to)(sheet->pen, box_spot(sheet, share).x, box_spot(sheet, share).y);
    }
    CAIRO(cairo_close_path)(sheet->pen);
    set_ink(sheet, grey(0.975 - 0.015 * normal), 1);
    CAIRO(cairo_fill_preserve)(sheet->pen);
    set_ink(sheet, grey(0.8), 1);
    set_line(sheet, 0.35);
    CAIRO(cairo_stroke)(sheet->pen);
    for (int turn = 1; turn <= 2; turn++) {
        int axis = (normal + turn) % 3, along = 3 - normal - axis;
        for (int i = 0; i < marks[axis].count; i++) {
            share[axis] = (marks[axis].value[i] - view->low[axis]) / view->size[axis];
            share[along] = 0;
            spot start = box_spot(sheet, share);
            share[along] = 1;
            stroke_between(sheet, start, box_spot(sheet, share));
        }
    }
}

static spot moved(spot from, spot way, double distance) {
    return (spot){from.x + distance * way.x, from.y + distance * way.y};
}

/* Along the edge through `share`, with ticks and labels square to it on the side of `away`. */
static void draw_axis(const page *sheet, int axis, const ticks *marks, double share[3], spot away) {
    const scene *view = sheet->scene;
    double pt = sheet->point;
    spot side = side_image(sheet, axis);
    double length = hypot(side.x, side.y);
    if (length < 2 * pt) /* seen end on */
        return;
    double sign = side.x * away.y - side.y * away.x > 0 ? 1 : -1;
    spot out = {-sign * side.y / length, sign * side.x / length};
    share[axis] = 0;
    spot start = box_spot(sheet, share);
    stroke_between(sheet, start, moved(start, side, 1));
    double corner = fmax(fabs(out.x), fabs(out.y));
    spot anchor = {0.5 - 0.5 * fmin(fmax(2.5 * out.x, -1), 1), 0.5 - 0.5 * out.y / corner};
    spot labelled = {-INFINITY, -INFINITY};
    for (int i = 0; i < marks->count; i++) {
        spot at = moved(start, side, (marks->value[i] - view->low[axis]) / view->size[axis]);
        if (fabs(at.x - labelled.x) < widest_label(sheet, marks) + GAP * pt &&
            fabs(at.y - labelled.y) < LABEL_SIZE * pt)
            continue;
        labelled = at;
        stroke_between(sheet, at, moved(at, out, TICK_LENGTH * pt));
        put_caption(sheet, (caption){.text = marks->label[i].text,
                                     .size = LABEL_SIZE,
                                     .at = moved(at, out, (TICK_LENGTH + GAP) * pt),
                                     .share = anchor});
    }
    double labels = widest_label(sheet, marks) * fabs(out.x) + 0.75 * LABEL_SIZE * pt * fabs(out.y);
    double reach = labels + (TICK_LENGTH + 3 * GAP + 0.4 * NAME_SIZE) * pt;
    put_caption(sheet, (caption){.text = marks->title,
                                 .size = NAME_SIZE,
                                 .at = moved(moved(start, side, 0.5), out, reach),
                                 .share = {0.5, 0.5},
                                 .angle = fabs(side.x) < 1 ? -M_PI / 2 : atan(side.y / side.x),
                                 .room = length + 30 * pt});
}

void draw_box(const page *sheet) {
    const scene *view = sheet->scene;
    const ticks marks[3] = {box_ticks(sheet, 0), box_ticks(sheet, 1), box_ticks(sheet, 2)};
    for (int normal = 0; normal < 3; normal++)
        draw_pane(sheet, normal, marks);
    set_ink(sheet, INK, 1);
    set_line(sheet, 0.6);
    for (int axis = 0; axis < 2; axis++) {
        double share[3] = {1 - far_end(view, 0), 1 - far_end(view, 1), 0};
        spot other = side_image(sheet, 1 - axis);
        draw_axis(sheet, axis, &marks[axis], share, moved((spot){0}, other, share[1 - axis] - 0.5));
    }
    double leftmost[3] = {view->right[0] < 0, view->right[1] < 0, 0};
    draw_axis(sheet, 2, &marks[2], leftmost, (spot){-1, 0});
}

#endif
