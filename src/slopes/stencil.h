/* The neighbours that a local fit reads. They are drawn from rings of the mesh, so they reach
 * across the gaps between ship tracks, and neither they nor their order depend on the numbering. */
#ifndef TC_STENCIL_H
#define TC_STENCIL_H

#include "mesh/mesh.h"

#define TC_STENCIL_SIZE 30
#define TC_STENCIL_RINGS 3
#define TC_STENCIL_BATCH 64

/* Entries from `count` on repeat the centre, which adds nothing to a fit. */
typedef struct tc_stencil {
    uint32_t centre, count;
    uint32_t vertex[TC_STENCIL_SIZE];
} tc_stencil;

/* Fills a stencil that has its centre with the vertices at most `rings` edges away, thinned if they
 * are too many. */
void tc_search_stencil(const tocher_mesh *mesh, int rings, tc_stencil *stencil);

/* The same for two rings, and faster, for up to TC_STENCIL_BATCH stencils. Where the second ring
 * touches itself or the first, a vertex may come twice, and so count double. */
void tc_gather_stencils(const tocher_mesh *mesh, tc_stencil *stencil, size_t count);

/* For cross-validation. */
void tc_leave_out(tc_stencil *stencil, uint32_t vertex);

#endif
