/* From the evidence to a choice. */
#include "fit/auto.h"

static const char *const names[TC_CANDIDATES] = {"limited", "rough",  "smoothing-spline",
                                                 "cubic",   "spline", "polyharmonic"};

const tc_estimator *tc_decide_slopes(const tc_probe *probes, size_t count, size_t point_count) {
    (void)point_count;
    double loss[TC_CANDIDATES] = {0}, tested = 0;
    int best = TC_TRY_LIMITED;
    for (size_t i = 0; i < count; i++) {
        tested += probes[i].tested;
        for (int c = 0; c < TC_CANDIDATES; c++)
            loss[c] += probes[i].error[c] * probes[i].error[c];
    }
    for (int c = 1; tested >= 12 && c < TC_CANDIDATES; c++)
        if (loss[c] < 0.9 * loss[best])
            best = c;
    return tc_estimator_named(names[best]);
}

const tc_scheme *tc_decide_scheme(const tc_estimator *estimator) {
    return tc_scheme_named(!estimator || estimator->method.precision == 3 ? "farin-mann"
                                                                          : "clough-tocher");
}
