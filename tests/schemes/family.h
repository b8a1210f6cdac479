/* What the tests of the schemes share. */
#ifndef TEST_FAMILY_H
#define TEST_FAMILY_H

#include "fit/fit.h"
#include "support/surfaces.h"

/* A 7 x 7 grid on the unit square, shaken so that no four points share a circle. */
tocher_mesh *shaken_grid(void);

/* The unit square's corners, 96 Halton points, and two more that make slivers. */
tocher_mesh *halton_with_slivers(void);

tocher_mesh *random_mesh(rng *random, size_t count);

/* The available schemes with each split that they take, or only those of the Clough-Tocher family:
 * for (variant v = {0}; next_variant(&v);) */
typedef struct variant {
    size_t position;
    const tc_scheme *scheme;
    const tocher_method *method;
    tocher_fit_options options;
    char name[64]; /* for messages */
} variant;

bool next_variant(variant *v);
bool next_of_family(variant *v);

tocher_fit_options split_options(const char *scheme, const char *split);

/* test_polynomial, by degree. */
extern tc_jet (*const polynomial_of_degree[6])(tc_point);

/* Where a triangle's barycentrics fall, in the caller's units. */
tc_point place_in(const tocher_mesh *mesh, uint32_t triangle, const double at[3]);

/* The largest difference over a lattice of 28 places in one triangle or in all, sides included. */
double triangle_error(const tocher_surface *surface, uint32_t triangle,
                      tc_jet (*function)(tc_point));
double largest_error(const tocher_surface *surface, tc_jet (*function)(tc_point));

/* The same between two surfaces whose meshes have the same triangles in the same order. */
double largest_difference(const tocher_surface *a, const tocher_surface *b);

/* The triangle's least angle, in degrees. */
double least_angle(const tocher_mesh *mesh, uint32_t triangle);

tc_smoothness smoothness_of(const tocher_surface *surface);

#endif
