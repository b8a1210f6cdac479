#include "family.h"

#include <stdio.h>

tocher_mesh *shaken_grid(void) {
    tc_point points[49];
    for (int i = 0; i < 7; i++)
        for (int j = 0; j < 7; j++)
            points[7 * i + j] = (tc_point){(i + (i % 6 ? 0.2 * sin(2 * i + 5 * j) : 0)) / 6,
                                           (j + (j % 6 ? 0.2 * cos(7 * i + 3 * j) : 0)) / 6};
    return make_mesh(points, COUNT(points), NULL);
}

tocher_mesh *halton_with_slivers(void) {
    tc_point points[102] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0.4, 0.002}, {0.505, 0.335}};
    for (unsigned n = 1; n <= 96; n++)
        points[5 + n] = halton(n);
    return make_mesh(points, COUNT(points), NULL);
}

tocher_mesh *random_mesh(rng *random, size_t count) {
    tc_point *points = random_points(random, count);
    tocher_mesh *mesh = make_mesh(points, count, NULL);
    free(points);
    return mesh;
}

tocher_fit_options split_options(const char *scheme, const char *split) {
    tocher_fit_options options = named_options(scheme, NULL);
    options.split = split;
    return options;
}

bool next_variant(variant *v) {
    while ((v->scheme = tc_scheme_at(v->position / 2))) {
        bool second = v->position++ % 2;
        v->method = &v->scheme->method;
        if (!v->method->available || (second && !v->method->takes_split))
            continue;
        const char *split = second ? "incenter" : "centroid";
        v->options = split_options(v->method->name, v->method->takes_split ? split : NULL);
        (void)snprintf(v->name, sizeof v->name, "%s (%s)", v->method->name,
                       v->method->takes_split ? split : "unsplit");
        return true;
    }
    return false;
}

bool next_of_family(variant *v) {
    while (next_variant(v))
        if (v->method->takes_split)
            return true;
    return false;
}

static tc_jet constant(tc_point p) { return test_polynomial(0, p); }
static tc_jet plane(tc_point p) { return test_polynomial(1, p); }
static tc_jet quadratic(tc_point p) { return test_polynomial(2, p); }
static tc_jet cubic(tc_point p) { return test_polynomial(3, p); }
static tc_jet quartic(tc_point p) { return test_polynomial(4, p); }
static tc_jet quintic(tc_point p) { return test_polynomial(5, p); }

tc_jet (*const polynomial_of_degree[6])(tc_point) = {constant, plane,   quadratic,
                                                     cubic,    quartic, quintic};

tc_point place_in(const tocher_mesh *mesh, uint32_t triangle, const double at[3]) {
    tc_point corner[3];
    tc_triangle_points(mesh, triangle, corner);
    tc_point offset = tc_add(tc_scale(tc_sub(corner[1], corner[0]), at[1]),
                             tc_scale(tc_sub(corner[2], corner[0]), at[2]));
    return tc_to_caller_units(mesh, tc_add(corner[0], offset));
}

/* Against `other` if there is one, else against `function`. */
static double lattice_error(const tocher_surface *surface, uint32_t triangle,
                            const tocher_surface *other, tc_jet (*function)(tc_point)) {
    tc_patch patch, other_patch;
    tc_patch_form(surface->column, triangle, &patch);
    if (other)
        tc_patch_form(other->column, triangle, &other_patch);
    double worst = 0;
    for (int i = 0; i <= 6; i++)
        for (int j = 0; i + j <= 6; j++) {
            const double at[3] = {i / 6.0, j / 6.0, (6 - i - j) / 6.0};
            tc_jet got, wanted = {.value = NAN};
            tc_patch_evaluate(&patch, at, 0, &got);
            if (other)
                tc_patch_evaluate(&other_patch, at, 0, &wanted);
            if (function)
                wanted = function(place_in(surface->mesh, triangle, at));
            worst = worse(worst, fabs(got.value - wanted.value));
        }
    return worst;
}

double triangle_error(const tocher_surface *surface, uint32_t triangle,
                      tc_jet (*function)(tc_point)) {
    return lattice_error(surface, triangle, NULL, function);
}

double largest_error(const tocher_surface *surface, tc_jet (*function)(tc_point)) {
    double worst = 0;
    for (uint32_t t = 0; t < surface->mesh->triangle_count; t++)
        worst = worse(worst, triangle_error(surface, t, function));
    return worst;
}

double largest_difference(const tocher_surface *a, const tocher_surface *b) {
    double worst = 0;
    for (uint32_t t = 0; t < a->mesh->triangle_count; t++)
        worst = worse(worst, lattice_error(a, t, b, NULL));
    return worst;
}

double least_angle(const tocher_mesh *mesh, uint32_t triangle) {
    tc_point corner[3];
    tc_triangle_points(mesh, triangle, corner);
    double least = 180;
    for (int i = 0; i < 3; i++) {
        tc_point a = tc_sub(corner[tc_after(i)], corner[i]);
        tc_point b = tc_sub(corner[tc_prior(i)], corner[i]);
        least = tc_min(least, atan2(tc_cross(a, b), tc_dot(a, b)) * 180 / M_PI);
    }
    return least;
}

tc_smoothness smoothness_of(const tocher_surface *surface) {
    tc_call call = tc_begin(NULL);
    tc_smoothness report;
    assert_false(tc_measure_smoothness(&call, surface->column, &report));
    return report;
}
