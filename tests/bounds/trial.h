/* Data for the tests of bounds, and measures that owe nothing to the rules. */
#ifndef TEST_BOUNDS_TRIAL_H
#define TEST_BOUNDS_TRIAL_H

#include "bounds/bounds.h"
#include "support/surfaces.h"

typedef struct sample {
    size_t count;
    tc_point *point, *gradient;
    double *value;
    tocher_mesh *mesh;
    bool has_gaps; /* rows whose value is NaN are to be dropped */
} sample;

/* Takes over `points`. The values and gradients are 0. */
sample sample_at(tc_point *points, size_t count, const tocher_mesh_options *options);

/* The box's corners, then Halton points. */
tc_point *halton_points(size_t count, tocher_box box);
sample halton_sample(size_t count, tocher_box box, tc_jet (*function)(tc_point));
extern const tocher_box unit_box;

void set_from_function(sample *data, tc_jet (*function)(tc_point));

/* The least-squares plane through each point over its neighbours, weighted by 1 / distance^2. */
void fit_gradients(sample *data);

/* Exponential values, 0 at a random share of the points. */
void set_rain(sample *data, rng *random, double dry_share);

/* That, at uniform points, with fitted gradients. */
sample random_rain(uint64_t seed, size_t count, double dry_share);

void free_sample(sample *data);

/* Clough-Tocher with the sample's gradients. `rule` is NULL for no bounds. */
tocher_fit_options bounded_options(const sample *data, const char *rule, tocher_bound lower,
                                   tocher_bound upper);
tocher_surface *fit_bounded(const sample *data, const char *rule, tocher_bound lower,
                            tocher_bound upper);

/* Unbounded, with a linear normal derivative; and each rule applied to that. */
tocher_surface *fit_free(const sample *data);
tocher_surface *fit_from_linear(const sample *data, size_t rule, tocher_bound lower,
                                tocher_bound upper);
extern const tocher_bound no_bound;

/* `certified` over a scheme of the test's own. */
tocher_surface *fit_custom(const sample *data,
                           tocher_status (*build)(tc_call *, const tc_scheme_task *),
                           tocher_bound lower, tocher_bound upper, unsigned switches);

/* That, for a scheme whose D strays from linear by a normal deviate times the mean size of
 * the edge's two gradients, seeded by the edge's position. */
tocher_surface *fit_wild(const sample *data, tocher_bound lower, tocher_bound upper);

/* A bound's value in extended precision, at an offset from the sample's first point. */
typedef long double (*bound_function)(const void *context, long double x, long double y);
typedef struct true_bound {
    enum { TRULY_NONE, TRULY_CONSTANT, TRULY_LOCAL, TRULY_FUNCTION } kind;
    double constant;
    bound_function function;
    const void *context;
} true_bound;

static inline true_bound constant_bound(double constant) {
    return (true_bound){TRULY_CONSTANT, .constant = constant};
}
extern const true_bound truly_none, truly_local;

/* The farthest that the surface passes either bound before the guard, on a lattice of `steps` to
 * a side over every mini-triangle, as a share of the largest datum. NaN if the surface is. */
double excursion(const sample *data, const tocher_surface *surface, true_bound lower,
                 true_bound upper, int steps);

/* The largest jump of the gradient across any edge, over the largest gradient there. */
double slope_residual(const tocher_surface *surface);

/* True if the two columns' triangles have the same 19 ordinates, bit for bit but for 0's sign. */
bool same_patch(const tc_column *a, uint32_t in_a, const tc_column *b, uint32_t in_b);

/* Of two surfaces whose meshes are numbered alike. */
size_t differing_patches(const tocher_surface *a, const tocher_surface *b);

/* NULL past the last. */
static inline const char *rule_name(size_t index) {
    return tc_rule_at(index) ? tc_rule_at(index)->method.name : NULL;
}

#endif
