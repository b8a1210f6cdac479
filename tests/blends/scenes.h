/* Point sets and measures for the tests of the unsplit schemes. */
#ifndef TEST_SCENES_H
#define TEST_SCENES_H

#include "support/surfaces.h"

enum { BLENDS = 3 };

/* The three blends, then min-curvature. */
extern const char *const unsplit_schemes[BLENDS + 1];

/* How many of those this build has. */
int unsplit_count(void);

/* The first Halton points, and the unit square's outline cut into `parts` a side. */
tocher_mesh *halton_mesh(unsigned count, unsigned parts);

typedef enum layout { UNIFORM, CLOSE_PAIRS, TRACKS, TURNED_GRID, FAR_OFF, GAPPY, LAYOUTS } layout;

/* About `count` points spread over a unit square. TRACKS has slivers 1e-16 thick, CLOSE_PAIRS has
 * needles down to 1e-13 wide, FAR_OFF is at UTM coordinates, and GAPPY has lone points. */
tocher_mesh *awkward_mesh(rng *random, layout kind, size_t count);

/* By row; the caller frees it. */
tc_point *mesh_points(const tocher_mesh *mesh);

/* Visits places in every triangle, crowded towards its sides and corners. */
typedef void (*sample_visitor)(void *user, tc_point place, double value);
void sample_densely(const tc_column *column, sample_visitor visit, void *user);

typedef struct extremes {
    double least, greatest;
} extremes;

extremes sampled_extremes(const tc_column *column);

/* Of any side of a blend. */
double greatest_sharpness(const tc_column *column);

/* The largest jumps across a blend's edges, each in units of the ordinates over that power of the
 * lower height, so that rounding gives much the same figure on a sliver as elsewhere. */
jumps relative_jumps(const tc_column *column);

#endif
