/* The area-weighted mean of the triangles' gradients, scaled down until no edge ordinate of a cubic
 * leaves the range of the neighbouring values. */
#include "slopes/estimators.h"
#include "slopes/fan.h"

tc_point tc_limited_gradient(const tc_fan *fan) {
    tc_point moment = {0, 0};
    double area = 0;
    for (uint32_t k = 0; k < fan->count; k++) {
        tc_wedge wedge = tc_wedge_at(fan, k);
        moment = tc_add(moment, tc_wedge_moment(wedge));
        area += tc_cross(wedge.edge[0], wedge.edge[1]);
    }
    if (area < DBL_MIN / DBL_EPSILON)
        return (tc_point){0, 0};
    return tc_confine(fan, tc_scale(moment, 1 / area), 0);
}

tocher_status tc_estimate_limited(tc_call *call, const tc_slope_task *task) {
    return tc_estimate_by_fans(call, task, tc_limited_gradient, 0);
}
