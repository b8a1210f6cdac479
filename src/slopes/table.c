/* The one list of slope estimators. Help, Python and the property tests all read it. */
#include "slopes/estimators.h"
#include "slopes/stencil.h"

#define GLOBAL .hessians = true, .available = true
#define LOCAL GLOBAL, .local = true

static const tc_estimator estimators[] = {
    {{"cubic", "a cubic fitted by weighted least squares, for smooth data", LOCAL, .precision = 3},
     .rings = TC_STENCIL_RINGS,
     .estimate = tc_estimate_cubic},
    {{"quadratic", "a quadratic fitted by weighted least squares", LOCAL, .precision = 2},
     .rings = TC_STENCIL_RINGS,
     .estimate = tc_estimate_quadratic},
    {{"polyharmonic", "a local spline of high order, for exact smooth data", LOCAL, .precision = 3},
     .rings = TC_STENCIL_RINGS,
     .estimate = tc_estimate_polyharmonic},
    {{"spline", "a local spline, for terrain and other precise data", LOCAL, .precision = 1},
     .rings = TC_STENCIL_RINGS + 1,
     .estimate = tc_estimate_spline},
    {{"smoothing-spline", "a local spline that smooths, for a trend with some noise", LOCAL,
      .precision = 1},
     .rings = TC_STENCIL_RINGS + 1,
     .estimate = tc_estimate_smoothing_spline},
    {{"rough", "a plane that leans away from chance highs and lows, for noisy data", LOCAL,
      .precision = 1},
     .rings = 2,
     .estimate = tc_estimate_rough},
    {{"convex", "a mean of the triangles' slopes that favours the small ones", LOCAL,
      .precision = 1},
     .rings = 3,
     .estimate = tc_estimate_convex},
    {{"limited", "a mean of the triangles' slopes, cut back so as not to overshoot", LOCAL,
      .precision = 1},
     .rings = 2,
     .estimate = tc_estimate_limited},
    {{"global", "the least bending along all edges (Nielson), as in SciPy", GLOBAL, .precision = 1},
     .estimate = tc_estimate_global},
};

const tc_estimator *tc_estimator_at(size_t index) {
    return index < sizeof estimators / sizeof *estimators ? &estimators[index] : NULL;
}
