/* A proved range for a blend, by quartering. Over a cell each weight lies in an interval, and the
 * bubbles are not negative, so the surface lies between two polynomials. */
#include "surface/blend.h"

#include <string.h>

enum { DEPTH = 7 };

typedef struct span {
    double low, high;
} span;

typedef struct cell {
    double share[3][TC_MAX_ORDINATES]; /* [i][j]: barycentric i at the cell's corner j */
    double mean[TC_MAX_ORDINATES];
    double bubble[3][TC_MAX_ORDINATES];
} cell;

static span span_of(const double *numbers, int count) {
    span all = {numbers[0], numbers[0]};
    for (int i = 1; i < count; i++)
        all = (span){tc_min(numbers[i], all.low), tc_max(numbers[i], all.high)};
    return all;
}

/* A ratio of barycentrics is extreme at a cell's corners, leaving out one where both vanish. */
static span ratio_span(const cell *part, int above, int below, int power) {
    span all = {INFINITY, 0};
    for (int j = 0; j < 3; j++) {
        double a = part->share[above][j], b = part->share[below][j];
        if (a == 0 && b == 0)
            continue;
        double ratio = b == 0 ? INFINITY : a / b;
        ratio *= power == 2 ? ratio : 1;
        all = (span){tc_min(ratio, all.low), tc_max(ratio, all.high)};
    }
    return all;
}

static span weight_span(const cell *part, int side, int power, double sharpness) {
    span a = ratio_span(part, tc_prior(side), side, power);
    span b = ratio_span(part, tc_prior(side), tc_after(side), power);
    double k = sharpness * sharpness;
    return (span){1 / (1 + k * (a.high + b.high)), 1 / (1 + k * (a.low + b.low))};
}

/* The factor of bubble c. The weights sum to 1, so the spare weight goes to the extremes first. */
static double greatest_factor(const span weight[3], const double *difference, double sign) {
    double spare = 1, sum = 0, signed_difference[3];
    int order[3] = {0, 1, 2};
    for (int i = 0; i < 3; i++) {
        signed_difference[i] = sign * difference[3 * i];
        spare -= weight[i].low;
        sum += weight[i].low * signed_difference[i];
        for (int j = i; j > 0 && signed_difference[i] > signed_difference[order[j - 1]]; j--) {
            order[j] = order[j - 1];
            order[j - 1] = i;
        }
    }
    for (int j = 0; j < 3; j++) {
        int i = order[j];
        double more = tc_clamp(spare, 0, weight[i].high - weight[i].low);
        sum += more * signed_difference[i];
        spare -= more;
    }
    return sum;
}

/* With u the barycentric that vanishes on the side, s the sharpness and h = vw / hypot(v, w),
 * u o <= h / 2s and u^2 o <= (h / s)^2. So however near to the side, o times bubble c is below: */
static double strip_height(const cell *part, int degree, int side, int c, double sharpness) {
    double v = span_of(part->share[side], 3).high, w = span_of(part->share[tc_after(side)], 3).high;
    double both = tc_min(v * w, 0.25);
    double width = tc_min(v * w / sqrt(v * v + w * w), sqrt(0.125)) / sharpness;
    if (degree == 3)
        return 3 * both * width;
    return c == tc_prior(side) ? 15 * both * both * width
                               : 30 * both * (c == side ? w : v) * width * width;
}

/* Adds each excess to its bubble's factor, or to `level` where that is the tighter bound. */
static void add_excesses(const tc_patch *patch, const cell *part, span factor[3], span *level) {
    int degree = patch->column->form->degree;
    for (int side = 0; side < 3; side++) {
        double sharpness = patch->extra[TC_BLEND_SHARPNESS + side];
        span weight = weight_span(part, side, 2, sharpness);
        for (int c = 0; c < tc_inner_count(degree); c++) {
            double excess = patch->piece[2][3 * side + c];
            double strip = strip_height(part, degree, side, c, sharpness);
            double tallest = span_of(part->bubble[c], tc_ordinate_count(degree)).high;
            bool by_strip = strip < tallest * (weight.high - weight.low);
            span *sum = by_strip ? level : &factor[c], size = by_strip ? (span){0, strip} : weight;
            sum->low += excess * (excess > 0 ? size.low : size.high);
            sum->high += excess * (excess > 0 ? size.high : size.low);
        }
    }
}

static span cell_span(const tc_patch *patch, const cell *part) {
    int degree = patch->column->form->degree, count = tc_inner_count(degree);
    span weight[3], factor[3] = {{0, 0}}, level = {0, 0}, all = {INFINITY, -INFINITY};
    for (int side = 0; side < 3; side++)
        weight[side] = weight_span(part, side, (int)patch->extra[TC_BLEND_POWER], 1);
    for (int c = 0; c < count; c++)
        factor[c] = (span){-greatest_factor(weight, patch->piece[1] + c, -1),
                           greatest_factor(weight, patch->piece[1] + c, 1)};
    if (patch->extra[TC_BLEND_CONFINED] != 0)
        add_excesses(patch, part, factor, &level);
    for (int i = 0; i < tc_ordinate_count(degree); i++) {
        span ordinate = {part->mean[i], part->mean[i]};
        for (int c = 0; c < count; c++) {
            ordinate.low += factor[c].low * part->bubble[c][i];
            ordinate.high += factor[c].high * part->bubble[c][i];
        }
        all = (span){tc_min(ordinate.low, all.low), tc_max(ordinate.high, all.high)};
    }
    double base = patch->extra[TC_BLEND_BASE];
    return (span){base + (all.low + level.low), base + (all.high + level.high)};
}

/* lower + (upper - lower) u rises with u, so it lies between two polynomials. */
static span span_over_band(const tc_patch *patch, const cell *part, span u) {
    int degree = patch->column->form->degree;
    tc_point corner[3];
    for (int j = 0; j < 3; j++)
        corner[j] = tc_patch_point(
            patch, (const double[]){part->share[0][j], part->share[1][j], part->share[2][j]});
    double low[TC_MAX_ORDINATES], high[TC_MAX_ORDINATES];
    tc_limit_ordinates(&patch->column->lower, corner, degree, low);
    tc_limit_ordinates(&patch->column->upper, corner, degree, high);
    span all = {INFINITY, -INFINITY};
    for (int i = 0; i < tc_ordinate_count(degree); i++)
        all = (span){tc_min(low[i] + u.low * (high[i] - low[i]), all.low),
                     tc_max(low[i] + u.high * (high[i] - low[i]), all.high)};
    return all;
}

static void note_corners(const tc_patch *patch, const cell *part, tc_enclosure *enclosure) {
    for (int j = 0; j < 3; j++) {
        const double at[3] = {part->share[0][j], part->share[1][j], part->share[2][j]};
        tc_jet jet;
        tc_patch_evaluate(patch, at, 0, &jet);
        enclosure->least = tc_min(jet.value, enclosure->least);
        enclosure->greatest = tc_max(jet.value, enclosure->greatest);
    }
}

static void quarter(const cell *whole, int degree, cell parts[4]) {
    double quarters[4][TC_MAX_ORDINATES] = {{0}};
    for (int i = 0; i < 3; i++) {
        tc_bezier_quarter(whole->share[i], 1, quarters);
        for (int q = 0; q < 4; q++)
            memcpy(parts[q].share[i], quarters[q], sizeof *quarters);
    }
    for (int c = -1; c < tc_inner_count(degree); c++) {
        tc_bezier_quarter(c < 0 ? whole->mean : whole->bubble[c], degree, quarters);
        for (int q = 0; q < 4; q++)
            memcpy(c < 0 ? parts[q].mean : parts[q].bubble[c], quarters[q], sizeof *quarters);
    }
}

static void enclose_cell(const tc_patch *patch, const cell *part, double slack, int depth,
                         tc_enclosure *enclosure) {
    span range = cell_span(patch, part);
    if (patch->column->banded)
        range = span_over_band(patch, part, range);
    if (depth > 0 &&
        (range.low < enclosure->least - slack || range.high > enclosure->greatest + slack)) {
        cell parts[4];
        quarter(part, patch->column->form->degree, parts);
        for (int q = 0; q < 4; q++)
            note_corners(patch, &parts[q], enclosure);
        for (int q = 0; q < 4; q++)
            enclose_cell(patch, &parts[q], slack, depth - 1, enclosure);
        return;
    }
    enclosure->low = tc_min(tc_min(range.low, enclosure->least), enclosure->low);
    enclosure->high = tc_max(tc_max(range.high, enclosure->greatest), enclosure->high);
}

void tc_enclose_blend(const tc_patch *patch, double slack, tc_enclosure *enclosure) {
    int degree = patch->column->form->degree;
    cell whole = {.share = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    memcpy(whole.mean, patch->piece[0], (size_t)tc_ordinate_count(degree) * sizeof(double));
    for (int c = 0; c < tc_inner_count(degree); c++)
        whole.bubble[c][tc_inner_index(degree, c)] = 1;
    note_corners(patch, &whole, enclosure);
    enclose_cell(patch, &whole, slack, DEPTH, enclosure);
}
