/* What the construction of the Clough-Tocher family implies beyond its rows of the table. */
#include "family.h"

static bool is_corner(const tocher_mesh *mesh, uint32_t triangle, uint32_t vertex) {
    const uint32_t *corner = &mesh->corner[3 * (size_t)triangle];
    return corner[0] == vertex || corner[1] == vertex || corner[2] == vertex;
}

/* The error in one triangle when only its corners and its neighbours' sample a cubic. */
static double error_from_six_vertices(const tocher_mesh *mesh, uint32_t triangle,
                                      tocher_fit_options options) {
    double values[49];
    tc_point gradients[49];
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        bool near = false;
        for (int i = 0; i < 3; i++)
            near |= is_corner(mesh, mesh->twin[3 * triangle + i] / 3, vertex);
        tc_jet jet = (near ? polynomial_of_degree[3] : franke)(tc_caller_point(mesh, vertex));
        values[mesh->row_of_vertex[vertex]] = jet.value;
        gradients[mesh->row_of_vertex[vertex]] = jet.gradient;
    }
    options.gradients = (const double *)gradients;
    tocher_surface *surface = make_surface(mesh, values, &options, 0);
    double error = triangle_error(surface, triangle, polynomial_of_degree[3]);
    tocher_surface_free(surface);
    return error;
}

static void six_vertices_suffice_for_a_cubic_in_one_pass(void **state) {
    (void)state;
    tocher_mesh *mesh = shaken_grid();
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *twin = &mesh->twin[3 * (size_t)t];
        if (twin[0] == TC_NONE || twin[1] == TC_NONE || twin[2] == TC_NONE)
            continue;
        const char *split = t % 2 ? "centroid" : "incenter";
        assert_at_most(error_from_six_vertices(mesh, t, split_options("foley-opitz", split)),
                       1e-14);
        assert_at_most(error_from_six_vertices(mesh, t, split_options("farin-mann", split)), 1e-14);
        assert_at_least(error_from_six_vertices(mesh, t, split_options("farin-kashyap", split)),
                        1e-5);
    }
    tocher_mesh_free(mesh);
}

static void foley_opitz_is_farin_mann_on_parallelograms(void **state) {
    (void)state;
    tc_point points[36];
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            points[6 * i + j] = (tc_point){(i + 0.25 * j) / 8, j / 8.0};
    tocher_mesh *mesh = make_mesh(points, COUNT(points), NULL);
    tocher_fit_options one = named_options("foley-opitz", NULL);
    tocher_fit_options other = named_options("farin-mann", NULL);
    tocher_surface *a = sample_surface(mesh, franke, &one, 0);
    tocher_surface *b = sample_surface(mesh, franke, &other, 0);
    assert_at_most(largest_difference(a, b), 1e-14);
    tocher_surface_free(a);
    tocher_surface_free(b);
    tocher_mesh_free(mesh);
}

/* p -> (x . p, y . p) */
typedef struct linear_map {
    tc_point x, y;
} linear_map;

static tc_point mapped(linear_map map, tc_point p) {
    return (tc_point){tc_dot(map.x, p), tc_dot(map.y, p)};
}

/* Franke's function carried along by the map, on the mesh's own triangles. */
static tocher_surface *mapped_surface(const tocher_mesh *mesh, linear_map map,
                                      tocher_fit_options options, unsigned switches) {
    tc_point points[102], gradients[102];
    double values[102];
    int64_t triangles[3 * 198];
    tocher_mesh_points(mesh, (double *)points);
    tocher_mesh_triangles(mesh, triangles);
    linear_map cofactors = {{map.y.y, -map.y.x}, {-map.x.y, map.x.x}};
    for (size_t row = 0; row < mesh->row_count; row++) {
        tc_jet jet = franke(points[row]);
        values[row] = jet.value;
        gradients[row] = tc_scale(mapped(cofactors, jet.gradient), 1 / tc_cross(map.x, map.y));
        points[row] = mapped(map, points[row]);
    }
    tocher_mesh_options own;
    tocher_default_mesh_options(&own);
    own.triangles = triangles;
    own.triangle_count = mesh->triangle_count;
    tocher_mesh *image = make_mesh(points, mesh->row_count, &own);
    options.gradients = (const double *)gradients;
    tocher_surface *surface = make_surface(image, values, &options, switches);
    tocher_mesh_free(image);
    return surface;
}

static void check_invariance(const variant *v, linear_map map, unsigned switches) {
    tocher_mesh *mesh = halton_with_slivers();
    tocher_surface *plain = sample_surface(mesh, franke, &v->options, switches);
    tocher_surface *image = mapped_surface(mesh, map, v->options, switches);
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        tc_point p = place_in(mesh, t, (const double[]){0.5, 0.3, 0.2});
        double gap = fabs(value_at(plain, p) - value_at(image, mapped(map, p)));
        require(gap <= 1e-13, "%s moves by %g", v->name, gap);
    }
    tocher_surface_free(plain);
    tocher_surface_free(image);
    tocher_mesh_free(mesh);
}

/* A turn or a mirror changes the order of the corners and the owner of each edge. */
static void turns_and_mirrors_change_nothing(void **state) {
    (void)state;
    for (variant v = {0}; next_of_family(&v);) {
        check_invariance(&v, (linear_map){{-1.8, 2.4}, {-2.4, -1.8}}, 0);
        check_invariance(&v, (linear_map){{-1, 0}, {0, 1}}, 0);
    }
}

/* Only the test for thin triangles knows about angles. */
static void the_centroid_split_is_affine_invariant(void **state) {
    (void)state;
    for (variant v = {0}; next_of_family(&v);)
        if (!strcmp(v.options.split, "centroid"))
            check_invariance(&v, (linear_map){{2, 1.3}, {0.4, -0.7}}, TC_PLAIN_SAFEGUARDS);
}

/* 2^40 added to a multiple of 2^-12 is exact. */
static tc_jet coarse(tc_point p) {
    tc_jet jet = franke(p);
    jet.value = round(jet.value * 4096) / 4096;
    return jet;
}

static tc_jet coarse_and_lifted(tc_point p) {
    tc_jet jet = coarse(p);
    jet.value += 0x1p40;
    return jet;
}

static size_t stored_count(const tc_column *column) {
    return (size_t)column->form->width * column->mesh->triangle_count;
}

static void an_offset_costs_no_digits(void **state) {
    (void)state;
    tocher_mesh *mesh = halton_with_slivers();
    for (variant v = {0}; next_of_family(&v);) {
        tocher_surface *low = sample_surface(mesh, coarse, &v.options, 0);
        tocher_surface *high = sample_surface(mesh, coarse_and_lifted, &v.options, 0);
        assert_memory_equal(low->column->per_triangle, high->column->per_triangle,
                            stored_count(low->column) * sizeof(double));
        tocher_surface_free(low);
        tocher_surface_free(high);
    }
    tocher_mesh_free(mesh);
}

static tc_jet level(tc_point p) {
    (void)p;
    return (tc_jet){.value = 0.1};
}

static void constant_data_give_exactly_constant_ordinates(void **state) {
    (void)state;
    tocher_mesh *mesh = halton_with_slivers();
    for (variant v = {0}; next_of_family(&v);) {
        tocher_surface *surface = sample_surface(mesh, level, &v.options, 0);
        for (uint32_t piece = 0; piece < 3 * mesh->triangle_count; piece++) {
            tc_patch patch;
            tc_patch_form(surface->column, piece / 3, &patch);
            for (int k = 0; k < tc_ordinate_count(v.method->degree); k++)
                require(patch.piece[piece % 3][k] == 0.1, "%s is not level", v.name);
        }
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

static void every_kernel_agrees_with_the_plain_one(void **state) {
    (void)state;
    rng random = {5};
    tocher_mesh *mesh = random_mesh(&random, 500);
    for (variant v = {0}; next_of_family(&v);) {
        tocher_surface *plain = sample_surface(mesh, franke, &v.options, 0);
        tocher_surface *wide = sample_surface(mesh, franke, &v.options, 0);
        tc_call call = tc_begin(NULL);
        call.isa = TC_PLAIN;
        assert_false(v.scheme->build(&call, &(tc_scheme_task){.column = plain->column}));
        for (int isa = TC_NEON; isa <= (int)tc_best_isa(); isa++) {
            call.isa = (tc_isa)isa;
            assert_false(v.scheme->build(&call, &(tc_scheme_task){.column = wide->column}));
            assert_at_most(largest_difference(plain, wide), 1e-13);
        }
        tocher_surface_free(plain);
        tocher_surface_free(wide);
    }
    tocher_mesh_free(mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(six_vertices_suffice_for_a_cubic_in_one_pass),
        cmocka_unit_test(foley_opitz_is_farin_mann_on_parallelograms),
        cmocka_unit_test(turns_and_mirrors_change_nothing),
        cmocka_unit_test(the_centroid_split_is_affine_invariant),
        cmocka_unit_test(an_offset_costs_no_digits),
        cmocka_unit_test(constant_data_give_exactly_constant_ordinates),
        cmocka_unit_test(every_kernel_agrees_with_the_plain_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
