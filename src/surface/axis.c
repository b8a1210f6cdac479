/* A grid's axis, prepared for the rasteriser. */
#include "core/memory.h"
#include "core/wide.h"
#include "surface/raster.h"

#include <float.h>

static tocher_status check_axis(tc_call *call, const char *name, const double *given, size_t count,
                                bool descends) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(given[i]))
            return tc_fail(call, TOCHER_BAD_OPTION, "the grid's %s[%zu] is %s", name, i,
                           tc_number(given[i]).text);
        if (i > 0 && (descends ? given[i] > given[i - 1] : given[i] < given[i - 1]))
            return tc_fail(call, TOCHER_BAD_OPTION,
                           "the grid's %s axis must be monotonic, but turns back at %s[%zu]", name,
                           name, i);
    }
    return TOCHER_OK;
}

/* Allows for the axis's unevenness, and for rounding in a mesh whose extent is below 4. */
static double certainty(const tc_axis *axis) {
    double doubt = 16 * DBL_EPSILON * ((double)axis->count + 4 * axis->density);
    double worst = 0;
    for (ptrdiff_t i = 0; i < axis->count; i++)
        worst = tc_max(worst, fabs((axis->at[i] - axis->first) * axis->density - (double)i));
    return axis->count > 1 && doubt + worst < 0.5 ? 0.5 - (doubt + worst) : 0;
}

tocher_status tc_axis_make(tc_call *call, const char *name, const double *given, size_t count,
                           double origin, double scale, tc_axis *axis) {
    *axis = (tc_axis){.count = (ptrdiff_t)count, .reversed = given[count - 1] < given[0]};
    TC_TRY(check_axis(call, name, given, count, axis->reversed));
    double *room = TC_NEW(double, count + 2 + TC_MAX_LANES);
    if (!room)
        return tc_no_memory(call);
    room[0] = -INFINITY;
    axis->at = room + 1;
    for (size_t i = 0; i < count; i++) {
        double v = given[axis->reversed ? count - 1 - i : i];
        axis->at[i] = tc_clamp((v - origin) * scale, -DBL_MAX / 4, DBL_MAX / 4);
    }
    for (size_t i = count; i <= count + TC_MAX_LANES; i++)
        axis->at[i] = INFINITY;
    axis->first = axis->at[0];
    axis->density = tc_min((double)(count - 1) / (axis->at[count - 1] - axis->first), DBL_MAX);
    axis->certainty = certainty(axis);
    return TOCHER_OK;
}

void tc_axis_clear(tc_axis *axis) {
    if (axis->at)
        free(axis->at - 1);
    axis->at = NULL;
}

ptrdiff_t tc_axis_search(const tc_axis *axis, double origin, double offset) {
    ptrdiff_t low = 0;
    for (ptrdiff_t left = axis->count + 1; left > 1; left -= left / 2)
        low += axis->at[low + left / 2 - 1] - origin < offset ? left / 2 : 0;
    return low;
}
