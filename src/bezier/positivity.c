#include "bezier/positivity.h"

static inline double root(double a, int order) {
    return order == 2 ? sqrt(a) : order == 4 ? sqrt(sqrt(a)) : pow(a, 1.0 / order);
}

/* (a^count - 1) / (a - 1) */
static inline double geometric_sum(double a, int count) {
    double sum = 1;
    for (int i = 1; i < count; i++)
        sum = 1 + a * sum;
    return sum;
}

/* For z[0] <= z[1] = 1 <= z[2], the s at which G = sum (1 + z s)^(-1 / order) is 1. G^-order is a
 * power mean of lines, so it is concave and nearly straight, and Newton's method is quick on it. */
static inline double inverse_depth(const double z[3], int order) {
    double s = z[0] > 1e-3 ? 6 * geometric_sum(3, order) / (z[0] + 1 + tc_min(z[2], 4))
                           : pow(order / z[0], order / (order + 1.0));
    for (int round = 0; round < 100; round++) {
        double share[3], term[3], fall = 0;
        for (int i = 0; i < 3; i++) {
            share[i] = 1 / (1 + z[i] * s);
            term[i] = root(share[i], order);
            fall += z[i] * share[i] * term[i];
        }
        /* G - 1, without the cancellation in term[0] - 1. */
        double over = term[1] + term[2] - z[0] * s * share[0] / geometric_sum(term[0], order);
        double step = (1 + over) * over * geometric_sum(1 + over, order) / fall;
        s = tc_max(s + step, s / 4);
        if (fabs(step) < 1e-8 * s)
            return s;
    }
    return INFINITY;
}

double tc_common_depth(const double corner[3], int degree) {
    double low = tc_min(corner[0], corner[1]), high = tc_max(corner[0], corner[1]);
    double least = tc_min(low, corner[2]), middle = tc_clamp(corner[2], low, high);
    if (!(least > 0 && least > 1e-200 * middle))
        return 0;
    const double z[3] = {least / middle, 1, tc_min(tc_max(high, corner[2]) / middle, 1e100)};
    double s = degree == 3   ? inverse_depth(z, 2)
               : degree == 5 ? inverse_depth(z, 4)
                             : inverse_depth(z, degree - 1);
    return middle / s * (1 - 4e-15);
}

void tc_cubic_edge_scales(const double corner[3], double scale[10]) {
    double x = cbrt(tc_max(corner[0], 0)), y = cbrt(tc_max(corner[1], 0)),
           z = cbrt(tc_max(corner[2], 0));
    const double all[10] = {0,         x * x * y, x * x * z, x * y * y, x * y * z,
                            x * z * z, 0,         y * y * z, y * z * z, 0};
    for (int i = 0; i < 10; i++)
        scale[i] = i == tc_ordinate_index(1, 1) ? all[i] : all[i] / 3;
}

void tc_cubic_edgewise_floors(const double scale[10], double mix, double floors[10]) {
    for (int i = 0; i < 10; i++)
        floors[i] = (i == tc_ordinate_index(1, 1) ? mix - 0.5 : -mix) * scale[i];
}

/* 3 a u^2 v + 3 b v w^2 >= 6 sqrt(ab) uvw, and so for the other two pairs. The product ab
 * itself could underflow. */
double tc_cubic_inner_credit(const double spare[10]) {
    return sqrt(spare[1]) * sqrt(spare[8]) + sqrt(spare[2]) * sqrt(spare[7]) +
           sqrt(spare[3]) * sqrt(spare[5]);
}
