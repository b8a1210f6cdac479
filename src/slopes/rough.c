/* Slopes for data in which much of each value is its own: noise, or detail finer than the spacing.
 *
 * A plane through the vertex is fitted to its neighbours, each edge weighing the squared heights of
 * the triangles beside it, so a close neighbour or a sliver has little say. If the neighbours stand
 * above that plane on average, the vertex is probably low by chance. The surface must still pass
 * through it, but it can climb away faster on the side that has most ground: so the plane is fitted
 * again, to neighbours raised by a multiple of that mean. Planar data leave nothing over, and come
 * back exactly. */
#include "slopes/estimators.h"
#include "slopes/fan.h"

/* The error on random fields with a nugget is flat between 2 and 4. */
static const double reversion = 2.5;
static const double allowance = 0.2;

/* Axes along and across the longest edge, in its length, keep a thin fan's digits. */
static tc_point longest_edge(const tc_fan *fan) {
    tc_point longest = {0, 0};
    double length = 0;
    for (uint32_t k = 0; k < fan->count; k++) {
        tc_point edge = tc_wedge_at(fan, k).edge[0];
        bool longer = tc_dot(edge, edge) > length;
        longest.x = longer ? edge.x : longest.x, longest.y = longer ? edge.y : longest.y;
        length = tc_max(length, tc_dot(edge, edge));
    }
    return longest;
}

/* The weighted sums of 1, the rise, the edge, the edge times the rise, and the edge's square. */
typedef struct sums {
    double weight, rise;
    tc_point edge, moment;
    tc_hessian square;
} sums;

static sums sum_edges(const tc_fan *fan, tc_point axis) {
    sums sum = {0};
    for (uint32_t k = 0; k < fan->count; k++) {
        tc_wedge wedge = tc_wedge_at(fan, k);
        tc_point e[2];
        for (int i = 0; i < 2; i++)
            e[i] = (tc_point){tc_dot(axis, wedge.edge[i]), tc_cross(axis, wedge.edge[i])};
        double area = tc_cross(e[0], e[1]);
        for (int i = 0; i < 2; i++) {
            double weight = area * area / (tc_dot(e[i], e[i]) + DBL_MIN);
            tc_point weighted = tc_scale(e[i], weight);
            sum.weight += weight, sum.rise += weight * wedge.rise[i];
            sum.edge = tc_add(sum.edge, weighted);
            sum.moment = tc_add(sum.moment, tc_scale(weighted, wedge.rise[i]));
            sum.square.xx += weighted.x * e[i].x, sum.square.xy += weighted.x * e[i].y;
            sum.square.yy += weighted.y * e[i].y;
        }
    }
    return sum;
}

static tc_point solve(tc_hessian square, tc_point side) {
    double tilt = square.xy / square.xx, spread = square.yy - tilt * square.xy;
    double y = spread > 1e-14 * square.yy + DBL_MIN ? (side.y - tilt * side.x) / spread : 0;
    return (tc_point){side.x / square.xx - tilt * y, y};
}

tc_point tc_rough_gradient(const tc_fan *fan) {
    tc_point longest = longest_edge(fan);
    if (tc_dot(longest, longest) < DBL_MIN / DBL_EPSILON)
        return (tc_point){0, 0};
    tc_point axis = tc_scale(longest, 1 / tc_dot(longest, longest));
    sums sum = sum_edges(fan, axis);
    if (sum.square.xx < DBL_MIN / DBL_EPSILON)
        return (tc_point){0, 0};
    double left_over = (sum.rise - tc_dot(solve(sum.square, sum.moment), sum.edge)) / sum.weight;
    tc_point g = solve(sum.square, tc_add(sum.moment, tc_scale(sum.edge, reversion * left_over)));
    return tc_confine(fan, tc_add(tc_scale(axis, g.x), tc_scale(tc_left(axis), g.y)), allowance);
}

tocher_status tc_estimate_rough(tc_call *call, const tc_slope_task *task) {
    return tc_estimate_by_fans(call, task, tc_rough_gradient, allowance);
}
