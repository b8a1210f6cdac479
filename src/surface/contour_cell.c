/* Follows a level through one triangle, by quartering it where the surface is not simple. */
#include "surface/contour.h"

enum { MAX_QUARTERINGS = 14, MAX_ARC_HALVINGS = 10 };

/* A cubic close to the surface over a cell. */
typedef struct cell_model {
    double ordinate[10];
    double doubt; /* how far the surface may stray from it */
} cell_model;

/* `within` holds barycentrics in the cell. */
static tc_spot spot_in(const tc_tracer *tracer, const tc_contour_cell *cell,
                       const double within[3]) {
    double at[3] = {0, 0, 0};
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++)
            at[k] += within[i] * cell->corner[i].at[k];
    return tc_spot_at(tracer, at);
}

static tc_spot centre_of(const tc_tracer *tracer, const tc_contour_cell *cell) {
    return spot_in(tracer, cell, (const double[3]){1.0 / 3, 1.0 / 3, 1.0 / 3});
}

/* Interpolates ten values, which is exact for a cubic piece, and is checked against six more. */
static cell_model model_of(const tc_tracer *tracer, const tc_contour_cell *cell) {
    static const int corner_index[3] = {0, 6, 9}, forward[3] = {1, 7, 5}, backward[3] = {3, 8, 2};
    static const double checks[6][3] = {{0.5, 0.5, 0},   {0, 0.5, 0.5},   {0.5, 0, 0.5},
                                        {0.7, 0.1, 0.2}, {0.2, 0.7, 0.1}, {0.1, 0.2, 0.7}};
    cell_model model;
    double *ordinate = model.ordinate, border = 0;
    for (int i = 0; i < 3; i++) {
        const tc_spot *a = &cell->corner[i], *b = &cell->corner[tc_after(i)];
        double near = tc_spot_between(tracer, a, b, 1.0 / 3).height;
        double far = tc_spot_between(tracer, a, b, 2.0 / 3).height;
        ordinate[corner_index[i]] = a->height;
        ordinate[forward[i]] = tc_ordinate_through(a->height, near, far, b->height);
        ordinate[backward[i]] = tc_ordinate_through(b->height, far, near, a->height);
        border += a->height + 3 * (ordinate[forward[i]] + ordinate[backward[i]]);
    }
    ordinate[4] = (27 * centre_of(tracer, cell).height - border) / 6;
    double miss = 0;
    for (int i = 0; i < 6; i++) {
        tc_jet jet;
        tc_bezier_evaluate(ordinate, 3, checks[i], tracer->patch.slope, 0, &jet);
        miss = tc_max(miss, fabs(jet.value - spot_in(tracer, cell, checks[i]).height));
    }
    model.doubt = 4 * tc_max(miss - tracer->noise, 0);
    return model;
}

/* True if the surface never falls along `uphill`, a step in the cell's barycentrics. Such a cell
 * holds no loop, and a line along `uphill` meets the level once at most. */
static bool rises_steadily(const cell_model *model, double noise, double uphill[3]) {
    double rise[6][3];
    int count = 0;
    uphill[0] = uphill[1] = uphill[2] = 0;
    for (int j = 0; j <= 2; j++)
        for (int k = 0; j + k <= 2; k++, count++) {
            double b[3] = {model->ordinate[tc_ordinate_index(j, k)],
                           model->ordinate[tc_ordinate_index(j + 1, k)],
                           model->ordinate[tc_ordinate_index(j, k + 1)]};
            for (int i = 0; i < 3; i++) {
                rise[count][i] = ((b[i] - b[tc_after(i)]) + (b[i] - b[tc_prior(i)])) / 3;
                uphill[i] += rise[count][i];
            }
        }
    double size = tc_max(tc_max(fabs(uphill[0]), fabs(uphill[1])), fabs(uphill[2]));
    if (!(size > 0))
        return false;
    for (int i = 0; i < 3; i++)
        uphill[i] /= size;
    for (int n = 0; n < count; n++)
        if (rise[n][0] * uphill[0] + rise[n][1] * uphill[1] + rise[n][2] * uphill[2] <
            2 * model->doubt - noise)
            return false;
    return true;
}

/* ---- Linking the nodes of a cell that is cut no further ------------------------------------- */

typedef struct arc_point {
    uint32_t node;
    double within[3];
} arc_point;

static uint32_t crossing_count(const tc_contour_cell *cell) {
    return cell->side[0].nodes.count + cell->side[1].nodes.count + cell->side[2].nodes.count;
}

/* The index-th node on the way round from corner 0. */
static arc_point crossing(const tc_tracer *tracer, const tc_contour_cell *cell, uint32_t index) {
    int i = 0;
    while (i < 2 && index >= cell->side[i].nodes.count)
        index -= cell->side[i++].nodes.count;
    const tc_cell_side *side = &cell->side[i];
    arc_point point = {0};
    point.node =
        side->nodes.first + (side->from < side->to ? index : side->nodes.count - 1 - index);
    double share = (tracer->node[point.node].share - side->from) / (side->to - side->from);
    point.within[tc_after(i)] = tc_clamp(share, 0, 1);
    point.within[i] = 1 - point.within[tc_after(i)];
    return point;
}

/* Moves `within` along `uphill`, or against it, to the level. False if it leaves the cell first. */
static bool slide_to_level(const tc_tracer *tracer, const tc_contour_cell *cell,
                           const double uphill[3], double within[3], tc_spot *found) {
    tc_spot start = spot_in(tracer, cell, within);
    double sign = start.high ? -1 : 1, reach = 1, border[3];
    for (int i = 0; i < 3; i++)
        if (sign * uphill[i] < 0)
            reach = tc_min(reach, within[i] / fabs(uphill[i]));
    for (int i = 0; i < 3; i++)
        border[i] = tc_max(within[i] + sign * reach * uphill[i], 0);
    tc_spot end = spot_in(tracer, cell, border);
    if (end.high == start.high)
        return false;
    double share = tc_find_level(tracer, &start, &end, found);
    for (int i = 0; i < 3; i++)
        within[i] += share * (border[i] - within[i]);
    return true;
}

/* Adds nodes between two linked ones until the chords hug the curve. The middle of an S lies on
 * its chord, so a small gap is believed only if the one before it, `earlier_gap`, was small too. */
static void follow_arc(tc_tracer *tracer, const tc_contour_cell *cell, const double uphill[3],
                       const arc_point *a, const arc_point *b, double earlier_gap, int halvings) {
    tc_point start = tracer->node[a->node].point;
    tc_point chord = tc_in_tolerances(tracer, tc_sub(tracer->node[b->node].point, start));
    double length = tc_length(chord);
    arc_point middle;
    for (int i = 0; i < 3; i++)
        middle.within[i] = (a->within[i] + b->within[i]) / 2;
    tc_spot spot;
    if (length < 1 || !slide_to_level(tracer, cell, uphill, middle.within, &spot))
        return;
    tc_point offset = tc_in_tolerances(tracer, tc_sub(tc_spot_point(tracer, &spot), start));
    double gap = fabs(tc_cross(chord, offset)) / length;
    bool go_on = gap > 1 || tc_min(earlier_gap, length) > 8;
    if ((!go_on && gap < 0.25) || (middle.node = tc_add_node(tracer, &spot, 0)) == TC_NONE)
        return;
    tracer->node[middle.node].next = b->node;
    tracer->node[middle.node].reached = true;
    tracer->node[a->node].next = middle.node;
    if (go_on && halvings < MAX_ARC_HALVINGS) {
        follow_arc(tracer, cell, uphill, a, &middle, gap, halvings + 1);
        follow_arc(tracer, cell, uphill, &middle, b, gap, halvings + 1);
    }
}

/* With higher ground on its left, a line enters where the way round the cell steps down. It leaves
 * by the next node if the centre is high, else by the one before. `uphill` may be NULL. */
static void link_crossings(tc_tracer *tracer, const tc_contour_cell *cell, const double *uphill) {
    uint32_t count = crossing_count(cell);
    uint32_t step = count > 2 && !centre_of(tracer, cell).high ? count - 1 : 1;
    for (uint32_t i = cell->corner[0].high ? 0 : 1; i < count; i += 2) {
        arc_point in = crossing(tracer, cell, i), out = crossing(tracer, cell, (i + step) % count);
        tracer->node[in.node].next = out.node;
        tracer->node[out.node].reached = true;
        if (uphill && tracer->patch.column->form->degree + tracer->patch.column->banded > 1)
            follow_arc(tracer, cell, uphill, &in, &out, INFINITY, 0);
    }
}

/* ---- Cutting -------------------------------------------------------------------------------- */

/* Shares out a side's nodes. False if the height of its middle belies them, by more than rounding,
 * since a node found from there would not lie on the level. */
static bool halve_side(const tc_tracer *tracer, const tc_contour_cell *cell, int i, tc_spot *middle,
                       tc_cell_side half[2]) {
    const tc_cell_side *side = &cell->side[i];
    double share = (side->from + side->to) / 2;
    tc_node_run below = {side->nodes.first, 0};
    while (below.count < side->nodes.count && tracer->node[below.first + below.count].share < share)
        below.count++;
    tc_node_run above = {below.first + below.count, side->nodes.count - below.count};
    bool rising = side->from < side->to;
    half[0] = (tc_cell_side){rising ? below : above, side->from, share};
    half[1] = (tc_cell_side){rising ? above : below, share, side->to};
    *middle = tc_spot_between(tracer, &cell->corner[i], &cell->corner[tc_after(i)], 0.5);
    bool measured = middle->high;
    middle->high = cell->corner[i].high != (half[0].nodes.count % 2 == 1);
    return middle->high == measured || fabs(middle->height) <= 8 * tracer->noise;
}

static bool quarter(tc_tracer *tracer, const tc_contour_cell *cell, tc_contour_cell quarters[4]) {
    tc_contour_cell *inner = &quarters[3];
    tc_cell_side half[3][2];
    for (int i = 0; i < 3; i++)
        if (!halve_side(tracer, cell, i, &inner->corner[i], half[i]))
            return false;
    for (int i = 0; i < 3; i++)
        inner->side[i] = tc_cross_segment(tracer, &inner->corner[i], &inner->corner[tc_after(i)]);
    for (int i = 0; i < 3; i++) {
        int k = tc_prior(i);
        quarters[i] = (tc_contour_cell){{cell->corner[i], inner->corner[i], inner->corner[k]},
                                        {half[i][0], tc_reversed_side(inner->side[k]), half[k][1]}};
    }
    return true;
}

static bool is_tiny(const tc_tracer *tracer, const tc_contour_cell *cell) {
    tc_point origin = tc_spot_point(tracer, &cell->corner[0]);
    for (int i = 1; i < 3; i++) {
        tc_point side = tc_sub(tc_spot_point(tracer, &cell->corner[i]), origin);
        if (tc_length(tc_in_tolerances(tracer, side)) > 0.5)
            return false;
    }
    return true;
}

static void trace_cell(tc_tracer *tracer, const tc_contour_cell *cell, int quarterings) {
    if (tracer->failure)
        return;
    cell_model model = model_of(tracer, cell);
    double least = INFINITY, greatest = -INFINITY, uphill[3];
    for (int i = 0; i < 10; i++) {
        least = tc_min(least, model.ordinate[i] - model.doubt);
        greatest = tc_max(greatest, model.ordinate[i] + model.doubt);
    }
    uint32_t count = crossing_count(cell);
    if (count == 0 && (least > 0 || greatest <= 0))
        return;
    if (count <= 2 && rises_steadily(&model, tracer->noise, uphill)) {
        link_crossings(tracer, cell, uphill);
        return;
    }
    tc_contour_cell quarters[4];
    bool flat = !(greatest - least > 8 * tracer->noise);
    if (flat || quarterings == MAX_QUARTERINGS || is_tiny(tracer, cell) ||
        !quarter(tracer, cell, quarters)) {
        link_crossings(tracer, cell, NULL);
        return;
    }
    for (int i = 0; i < 4; i++)
        trace_cell(tracer, &quarters[i], quarterings + 1);
}

void tc_trace_triangle(tc_tracer *tracer, const tc_contour_cell *triangle) {
    if (tracer->patch.column->form->pieces == 1) {
        trace_cell(tracer, triangle, 0);
        return;
    }
    tc_spot split = tc_spot_at(tracer, tracer->patch.weight);
    tc_cell_side spoke[3];
    for (int i = 0; i < 3; i++)
        spoke[i] = tc_cross_segment(tracer, &triangle->corner[i], &split);
    for (int i = 0; i < 3; i++) {
        int j = tc_after(i);
        tc_contour_cell mini = {{triangle->corner[i], triangle->corner[j], split},
                                {triangle->side[i], spoke[j], tc_reversed_side(spoke[i])}};
        trace_cell(tracer, &mini, 0);
    }
}
