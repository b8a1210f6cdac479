/* From the evidence to a choice. The constants were set on some two hundred sets of real and random
 * data, and the mean error is flat round them. */
#include "fit/auto.h"

#include <float.h>

/* The more an estimator can lose on data that do not suit it, the more it must win by. Its loss is
 * raised by `handicap` / sqrt(tests), which shrinks as the luck of the sample does. */
static const struct {
    const char *name;
    double handicap;
    bool confined; /* it cannot throw a spike where no probe looks */
} candidates[TC_CANDIDATES] = {[TC_TRY_LIMITED] = {"limited", 0, true},
                               [TC_TRY_ROUGH] = {"rough", 0, true},
                               [TC_TRY_SMOOTHING_SPLINE] = {"smoothing-spline", 0.3, true},
                               [TC_TRY_CUBIC] = {"cubic", 1, false},
                               [TC_TRY_SPLINE] = {"spline", 0.4, true},
                               [TC_TRY_POLYHARMONIC] = {"polyharmonic", 1.3, false}};

enum { FEWEST_TESTS = 8 };

typedef struct losses {
    double tests, error[TC_CANDIDATES], sway;
} losses;

/* Power 1.5 heeds large errors, yet one of them cannot decide alone as it often does in squares. */
static double penalty(double error) { return fabs(error) * sqrt(fabs(error)); }
static double size_of(double penalties, double tests) { return pow(penalties / tests, 2.0 / 3); }

/* In units of the largest value. Errors that are only rounding come out equal. */
static losses measure(const tc_probe *probes, size_t count) {
    double unit = DBL_MIN;
    for (size_t i = 0; i < count; i++)
        unit = tc_max(unit, fabs(probes[i].value));
    losses loss = {0};
    for (size_t i = 0; i < count; i++) {
        loss.tests += probes[i].tested;
        loss.sway += penalty(probes[i].sway / unit);
        for (int c = 0; c < TC_CANDIDATES; c++)
            loss.error[c] += penalty(probes[i].error[c] / unit);
    }
    if (loss.tests == 0)
        return loss;
    loss.sway = size_of(loss.sway, loss.tests);
    for (int c = 0; c < TC_CANDIDATES; c++)
        loss.error[c] = tc_max(size_of(loss.error[c], loss.tests), 1e-13);
    return loss;
}

const tc_estimator *tc_decide_slopes(const tc_probe *probes, size_t count, size_t point_count) {
    losses loss = measure(probes, count);
    /* Among scattered points the sway is up to three times the error; more is a sign of gaps. */
    double unseen = 0.1 * tc_max(loss.sway - 3 * loss.error[TC_TRY_CUBIC], 0);
    int best = TC_TRY_LIMITED;
    double least = loss.error[best];
    for (int c = best + 1; c < TC_CANDIDATES && loss.tests >= FEWEST_TESTS; c++) {
        /* It magnifies a single wrong value, so every point must have been looked at. */
        if (c == TC_TRY_POLYHARMONIC && count < point_count)
            continue;
        double score = (loss.error[c] + (candidates[c].confined ? 0 : unseen)) *
                       (1 + candidates[c].handicap / sqrt(loss.tests));
        if (score < least * (1 - 1e-6))
            least = score, best = c;
    }
    return tc_estimator_named(candidates[best].name);
}

/* Cubic precision pays only with slopes that are good enough to show it. */
const tc_scheme *tc_decide_scheme(const tc_estimator *estimator) {
    bool precise = !estimator || estimator->method.precision >= 2;
    return tc_scheme_named(precise ? "farin-mann" : "clough-tocher");
}
