/* Making surfaces in tests, and measuring their joins. */
#ifndef TEST_SURFACES_H
#define TEST_SURFACES_H

#include "support/support.h"
#include "surface/patch.h"

/* Each fails the test on an error. `options` may be NULL; `switches` are those of core/call.h. */
tocher_mesh *make_mesh(const tc_point *points, size_t count, const tocher_mesh_options *options);
tocher_surface *make_surface(const tocher_mesh *mesh, const double *values,
                             const tocher_fit_options *options, unsigned switches);

/* From a function's exact values, with such exact derivatives as the named scheme uses. */
tocher_surface *sample_surface(const tocher_mesh *mesh, tc_jet (*function)(tc_point),
                               const tocher_fit_options *options, unsigned switches);

tocher_fit_options named_options(const char *scheme, const char *slopes);

/* Of a surface with one column, in the caller's units. */
double value_at(const tocher_surface *surface, tc_point p);
tc_jet jet_at(const tocher_surface *surface, tc_point p);

/* The largest jumps of any component, in the caller's units, at seven places on every macro and
 * mini edge, each side evaluated by its own polynomial; and the largest gradient component met. */
typedef struct jumps {
    double value, slope, curvature, largest_slope;
} jumps;

jumps measure_jumps(const tc_column *column);

#endif
