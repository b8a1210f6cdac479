/* Estimating derivatives at the vertices. */
#ifndef TC_SLOPES_H
#define TC_SLOPES_H

#include "mesh/mesh.h"

typedef struct tc_slope_task {
    const tocher_mesh *mesh;
    const double *value; /* [vertex] */
    tc_point *gradient;  /* out, [vertex]; 0 at a lone vertex */
    tc_hessian *hessian; /* out, [vertex]; NULL if not wanted */
    int iterations;      /* as in tocher_fit_options */
    double tolerance;
} tc_slope_task;

typedef struct tc_estimator {
    tocher_method method;
    /* A vertex's result is fixed by the values this many edges away or fewer, and the triangles at
     * all of those vertices. 0 if it is not local. */
    int rings;
    tocher_status (*estimate)(tc_call *call, const tc_slope_task *task);
} tc_estimator;

/* NULL past the last. */
const tc_estimator *tc_estimator_at(size_t index);

#endif
