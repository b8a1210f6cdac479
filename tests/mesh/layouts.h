/* Awkward point sets, and what the mesh tests share. */
#ifndef TEST_MESH_LAYOUTS_H
#define TEST_MESH_LAYOUTS_H

#include "faults.h"
#include "support/support.h"

typedef enum layout {
    UNIFORM,
    GRID,
    TURNED_GRID,
    LATTICE_SAMPLE, /* small whole numbers, with repeats and every kind of tie */
    CIRCLE,
    WHEEL,
    RINGS,
    PARABOLA,
    CLUSTERS,
    TRACKS,
    TWO_LINES,
    SCALES, /* closing in on the origin by 30 orders of magnitude */
    FAR_AWAY,
    THIN,
    LAYOUT_COUNT
} layout;

/* At least 9 points; the caller frees them. */
tc_point *make_layout(layout kind, size_t count, rng *random);

typedef struct outcome {
    tocher_status status;
    tocher_mesh *mesh;
    char message[512];
    char warning[512]; /* the last */
    int warnings;
} outcome;

outcome try_mesh(const tc_point *points, size_t count, const tocher_mesh_options *options,
                 unsigned switches, int threads);

/* Fails the test on an error. */
tocher_mesh *mesh_of(const tc_point *points, size_t count, const tocher_mesh_options *options,
                     unsigned switches);

tocher_mesh_options mesh_options(void);

/* Bit for bit, but for the rows. */
void assert_same_geometry(const tocher_mesh *a, const tocher_mesh *b);

const tc_locator *locator_of(const tocher_mesh *mesh);

void shuffle(void *items, size_t count, size_t size, rng *random);

#define assert_no_fault(expression, kind)                                                          \
    do {                                                                                           \
        const char *fault = (expression);                                                          \
        require(!fault, "case %d: %s", (int)(kind), fault);                                        \
    } while (0)

#endif
