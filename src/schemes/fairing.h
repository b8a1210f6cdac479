/* Fairing a Clough-Tocher surface in sweeps (Kashyap; Fang 2017).
 *
 * The ordinates are kept as departures from each triangle's underlying cubic (see
 * surface/split_quartic.h). The data then enter only through four numbers an edge, which say how
 * its two underlying cubics disagree, and a sweep reads no vertex. */
#ifndef TC_FAIRING_H
#define TC_FAIRING_H

#include "surface/split_quartic.h"

/* An edge PQ that the sweeps may change. All others are frozen as they started. */
typedef struct tc_joint {
    uint32_t side, twin;
    double u, w;     /* the twin's split point is Z' = u Z + v P + w Q, with u + v + w = 1 */
    double gap[4];   /* the twin's cubic less this side's, at PQZ', PZ'Z', QZ'Z' and Z'Z'Z' */
    double mobility; /* the gain of step M; 0 if the edge's curve must stay */
} tc_joint;

/* Triangles are swept in blocks that fit the cache. */
#define TC_FAIRING_BLOCK 4096

typedef struct tc_fairing_block {
    tc_joint *joint;      /* those that it owns: the inner ones, then the crossing ones */
    size_t inner;         /* with both triangles in the block */
    size_t crossing;      /* with the twin in another */
    tc_spoke (*saved)[4]; /* [crossing]: their spokes before the sweep */
} tc_fairing_block;

typedef struct tc_fairing {
    tc_column *column;
    tc_quartic_side *quartic; /* [side]: the column's own array, or NULL for a cubic */
    double *cubic;            /* [side]: C, at PQZ; NULL for a quartic */
    double *weight;           /* [corner]: the barycentrics of the split points */
    bool *live;               /* [side]: it belongs to a joint */
    tc_joint *joints;
    size_t block_count;
    tc_fairing_block *block;
    tc_spoke (*saved)[4];
    tc_spoke *scratch; /* [worker][corner of a block] */
    size_t scratch_size;
} tc_fairing;

/* Starts from the farin-mann surface. Free it whatever the result. */
tocher_status tc_fairing_start(tc_call *call, tc_column *column, tc_fairing *fairing);
void tc_fairing_free(tc_fairing *fairing);

/* Steps K and E, which leave the surface C1; with `move_curves`, step M between them. */
tocher_status tc_fair_exterior(tc_call *call, tc_fairing *fairing, bool move_curves);

/* Step I, which makes each triangle one polynomial and so breaks C1 between triangles. */
tocher_status tc_fair_interior(tc_call *call, tc_fairing *fairing);

/* The surface that tc_fair_exterior converges to with the curves held. */
tocher_status tc_fair_to_limit(tc_call *call, tc_fairing *fairing);

/* Leaves the result in the column. */
tocher_status tc_fairing_finish(tc_call *call, tc_fairing *fairing);

#endif
