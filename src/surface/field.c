#include "surface/field.h"

#define DEGREES (180 / M_PI)

static const struct {
    const char *name;
    int order;
} fields[] = {{"value", 0},         {"dx", 1},     {"dy", 1},
              {"dxx", 2},           {"dxy", 2},    {"dyy", 2},
              {"slope", 1},         {"aspect", 1}, {"gaussian-curvature", 2},
              {"mean-curvature", 2}};

const char *tocher_field_name(tocher_field field) {
    return (size_t)field < sizeof fields / sizeof *fields ? fields[field].name : NULL;
}

int tc_field_order(tocher_field field) { return fields[field].order; }

static double aspect(double dx, double dy) {
    if (dx == 0 && dy == 0)
        return NAN;
    double bearing = atan2(-dx, -dy) * DEGREES;
    bearing += bearing < 0 ? 360 : 0;
    return bearing < 360 ? bearing : 0;
}

double tc_field_of(const tc_jet *jet, tc_point scale, tocher_field field) {
    double dx = jet->gradient.x * scale.x, dy = jet->gradient.y * scale.y;
    double dxx = jet->hessian.xx * scale.x * scale.x, dyy = jet->hessian.yy * scale.y * scale.y;
    double dxy = jet->hessian.xy * scale.x * scale.y, stretch = 1 + dx * dx + dy * dy;
    switch (field) {
    case TOCHER_VALUE:
        return jet->value;
    case TOCHER_DX:
        return dx;
    case TOCHER_DY:
        return dy;
    case TOCHER_DXX:
        return dxx;
    case TOCHER_DXY:
        return dxy;
    case TOCHER_DYY:
        return dyy;
    case TOCHER_SLOPE:
        return atan(hypot(dx, dy)) * DEGREES;
    case TOCHER_ASPECT:
        return aspect(dx, dy);
    case TOCHER_GAUSSIAN_CURVATURE:
        return (dxx * dyy - dxy * dxy) / (stretch * stretch);
    case TOCHER_MEAN_CURVATURE:
        return ((1 + dy * dy) * dxx - 2 * dx * dy * dxy + (1 + dx * dx) * dyy) /
               (2 * stretch * sqrt(stretch));
    }
    return NAN;
}
