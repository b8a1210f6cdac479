/* What `auto` does: leave-one-out cross-validation of the local estimators on a sample of vertices.
 * Its three stages stand apart so that a job in tiles can run them and reach the same choice. */
#ifndef TC_AUTO_H
#define TC_AUTO_H

#include "fit/fit.h"

/* ---- 1. The sample: the points with the least keys, ties going by tc_before ---- */

/* A hash of where a position lies in the whole job's extent, both in the caller's units. So a moved
 * origin or other units leave the sample as it was. */
uint64_t tc_position_key(const tocher_box *extent, tc_point position);

size_t tc_sample_size(size_t point_count);

/* Fills vertices[count], in key order. `count` is at most the mesh's vertex count. */
tocher_status tc_least_keys(tc_call *call, const tocher_mesh *mesh, size_t count,
                            uint32_t *vertices);

/* ---- 2. The evidence at one vertex ---- */

typedef enum tc_candidate {
    TC_TRY_LIMITED,
    TC_TRY_ROUGH,
    TC_TRY_SMOOTHING_SPLINE,
    TC_TRY_CUBIC,
    TC_TRY_SPLINE,
    TC_TRY_POLYHARMONIC, /* its error is left at 0 on a mesh that is larger than the sample */
    TC_CANDIDATES
} tc_candidate;

/* Nothing but doubles, in the units of the values. All are 0 where no test can be made: on the
 * outline, behind a sliver, and at or beside a vertex of very high degree. */
typedef struct tc_probe {
    double tested;               /* 1 or 0 */
    double value;                /* the one left out */
    double error[TC_CANDIDATES]; /* of its prediction */
    /* How far leaving it out moves the cubic's tangent planes, at the far ends of their edges. The
     * errors see only the ground near the data; this also sees the gaps between tracks. */
    double sway;
} tc_probe;

/* A probe is fixed by the values and triangles this far away, in the sense of tc_estimator.rings.
 */
#define TC_PROBE_RINGS 4

/* Fills probes[count] for vertices[count]. */
tocher_status tc_probe_vertices(tc_call *call, const tocher_mesh *mesh, const double *value,
                                const uint32_t *vertices, size_t count, tc_probe *probes);

/* ---- 3. The decision ---- */

/* From the whole sample's probes, in key order. */
const tc_estimator *tc_decide_slopes(const tc_probe *probes, size_t count, size_t point_count);

/* The scheme that suits an estimator, or given gradients if that is NULL. */
const tc_scheme *tc_decide_scheme(const tc_estimator *estimator);

#endif
