/* Values on a mesh, and the slopes that the estimators make of them. */
#ifndef TEST_SLOPES_GROUND_H
#define TEST_SLOPES_GROUND_H

#include "fit/auto.h"
#include "support/surfaces.h"

typedef enum layout { SCATTER, GRID, TRACKS, CLUSTERS, CLOSE_PAIRS, WHEEL, LAYOUTS } layout;

/* On or near the unit square; the caller frees them. */
tc_point *lay_out(layout kind, size_t count, uint64_t seed);

typedef struct ground {
    tocher_mesh *mesh;
    size_t count;
    tc_point *point; /* [row] */
    double *value;   /* [row] */
} ground;

/* Franke's function plus noise of that size. It takes over `points`. */
ground ground_at(tc_point *points, size_t count, double noise);
void free_ground(ground *data);

/* [vertex]; the caller frees them. */
double *vertex_values(const ground *data);

/* [row], in the caller's units; the caller frees them. `call` may be NULL. */
tc_jet *estimate(const ground *data, const tc_estimator *estimator, tc_call *call);

/* [row]: how many edges away from that row, or `most` + 1 if further. The caller frees them. */
int *rings_round(const ground *data, size_t row, int most);

/* Only the triangles at the rows within `rings` of that row, listed backwards, and with other
 * values beyond those rows. */
ground cut_out(const ground *whole, size_t row, int rings);

/* Whether two arrays of doubles hold equal numbers. */
bool same_numbers(const void *a, const void *b, size_t size);

#endif
