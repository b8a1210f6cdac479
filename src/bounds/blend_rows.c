/* Moving the rows beside an edge. A change in d_j or q_j moves one ordinate on each side, in a
 * ratio that the heights fix, so each fence on each side allows a half-line of changes. */
#include "bounds/blend.h"

#include <float.h>

/* To move a low triangle's ordinate a little, its neighbour's must move a long way. So the lower
 * may pass its fence by this many reserves for each unit that the ratio of moves exceeds 1. In the
 * second row the neighbour moves the same way, so that it would grow a spike. */
static const double leeway[2] = {0.1, 100};

/* A fence needs a move of `need` or more its own way; each unit of sharpness excuses `give`. */
typedef struct demand {
    double need, give, lever;
} demand;

typedef struct demands {
    demand way[2][2]; /* up, down */
    int count[2];
} demands;

/* The least move that meets all demands, or else the one that needs the least sharpness. */
static double settle(const demands *all) {
    double least[2] = {-INFINITY, -INFINITY}, worst = 0, move = 0;
    for (int way = 0; way < 2; way++)
        for (int i = 0; i < all->count[way]; i++)
            least[way] = tc_max(all->way[way][i].need, least[way]);
    if (least[0] <= -least[1])
        return tc_clamp(0, least[0], -least[1]);
    for (int i = 0; i < all->count[0]; i++)
        for (int j = 0; j < all->count[1]; j++) {
            demand up = all->way[0][i], down = all->way[1][j];
            double gap = up.need + down.need, give = up.give + down.give;
            if (gap <= 0 || gap < worst * give)
                continue;
            worst = give > 0 ? gap / give : INFINITY;
            double a = give > 0 ? up.give : up.lever, b = give > 0 ? down.give : down.lever;
            move = up.need * (b / (a + b)) - down.need * (a / (a + b));
        }
    return move;
}

static void add_demand(const tc_blend_bounds *bounds, int which, const tc_blend_wing *wing,
                       int slot, double rate, int row, demands *all) {
    tc_blend blend = tc_blend_of(bounds->column, wing->triangle);
    double sign = tc_limit_sign(which), fence = (which == 0 ? blend.low : blend.high)[slot];
    double lever = 1 / fabs(rate);
    double reserve = bounds->footing[which][wing->triangle].reserve[wing->side];
    double excused = leeway[row - 1] * reserve * (lever - 1) + 2 * DBL_EPSILON * fabs(fence);
    int way = sign * rate < 0;
    all->way[way][all->count[way]++] =
        (demand){(sign * (fence - wing->inner[slot]) - excused) * lever, reserve * lever, lever};
}

static bool within_fences(const tc_blend_bounds *bounds, const tc_blend_wing *wing, int slot) {
    tc_blend blend = tc_blend_of(bounds->column, wing->triangle);
    return !(bounds->limit[0] && wing->inner[slot] < blend.low[slot]) &&
           !(bounds->limit[1] && wing->inner[slot] > blend.high[slot]);
}

/* slot[i] names the ordinate of wing i. Returns true if they moved. */
static bool limit_ordinates(const tc_blend_bounds *bounds, const tc_blend_edge *edge,
                            const int slot[2], int row) {
    const tc_blend_wing *wing = edge->wing;
    int wings = edge->wings == 2 ? 2 : 1;
    if (within_fences(bounds, &wing[0], slot[0]) &&
        (wings == 1 || within_fences(bounds, &wing[1], slot[1])))
        return false;
    double highest = tc_max(wing[0].height, wings == 2 ? -wing[1].height : 0), rate[2];
    demands all = {0};
    for (int i = 0; i < wings; i++) {
        rate[i] = wing[i].height / highest;
        rate[i] *= row == 2 ? rate[i] : 1;
        for (int which = 0; which < 2; which++)
            if (bounds->limit[which] && fabs(rate[i]) > 1 / TC_MAX_SHARPNESS)
                add_demand(bounds, which, &wing[i], slot[i], rate[i], row, &all);
    }
    double move = settle(&all);
    for (int i = 0; i < wings; i++)
        wing[i].inner[slot[i]] += rate[i] * move;
    return move != 0;
}

static double *mark_of(const tc_column *column, const tc_blend_edge *edge) {
    return &tc_blend_of(column, edge->wing[0].triangle).sharpness[edge->wing[0].side];
}

static bool limit_first_row(const tc_column *column, const tc_blend_edge *edge, void *context) {
    const tc_blend_wing *a = &edge->wing[0], *b = &edge->wing[edge->wings - 1];
    int degree = column->form->degree;
    bool moved = limit_ordinates(context, edge,
                                 (int[]){tc_middle_slot(a, degree), tc_middle_slot(b, degree)}, 1);
    *mark_of(column, edge) = moved;
    return moved;
}

static bool limit_second_row(const tc_column *column, const tc_blend_edge *edge, void *context) {
    const tc_blend_wing *a = &edge->wing[0], *b = &edge->wing[edge->wings - 1];
    bool moved = limit_ordinates(context, edge, (int[]){a->start, b->start}, 2);
    moved |= limit_ordinates(context, edge, (int[]){a->end, b->end}, 2);
    return moved && *mark_of(column, edge) == 0;
}

tocher_status tc_limit_blend_row(tc_call *call, tc_blend_bounds *bounds, int row) {
    return tc_visit_blend_edges(call, bounds->column, row == 1 ? limit_first_row : limit_second_row,
                                bounds, &bounds->column->edges_changed);
}
