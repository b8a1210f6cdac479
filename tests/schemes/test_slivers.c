/* The Clough-Tocher family on meshes that neither paper considers. */
#include "family.h"

/* Over a lattice in every triangle, so that no sliver is missed. */
static double franke_error(const tocher_mesh *mesh, const tocher_fit_options *options,
                           unsigned switches) {
    tocher_surface *surface = sample_surface(mesh, franke, options, switches);
    double error = largest_error(surface, franke);
    tocher_surface_free(surface);
    return error;
}

/* The worst of the family's errors as a multiple of clough-tocher's with the same split. */
static double worst_error_ratio(uint64_t seed, unsigned switches) {
    rng random = {seed};
    tocher_mesh *mesh = random_mesh(&random, 100 + random_bits(&random) % 901);
    double classic[2] = {0}, worst = 0;
    for (variant v = {0}; next_of_family(&v);) {
        double error = franke_error(mesh, &v.options, switches);
        if (v.scheme->build == tc_build_clough_tocher)
            classic[v.position % 2] = error;
        worst = worse(worst, error / classic[v.position % 2]);
    }
    tocher_mesh_free(mesh);
    return worst;
}

static void errors_stay_near_those_of_clough_tocher(void **state) {
    (void)state;
    double worst = 0;
    for (int seed = 0; seed < trials(12, 200); seed++)
        worst = worse(worst, worst_error_ratio(1000 + (uint64_t)seed, 0));
    print_message("the worst ratio is %.2f\n", worst);
    assert_at_most(worst, 3);
    assert_at_least(worst_error_ratio(1012, TC_PLAIN_SAFEGUARDS), 3);
}

static void random_meshes_keep_cubic_precision_in_good_triangles(void **state) {
    (void)state;
    rng random = {21};
    for (int trial = 0; trial < 4; trial++) {
        tocher_mesh *mesh = random_mesh(&random, 300);
        for (variant v = {0}; next_of_family(&v);) {
            tc_jet (*function)(tc_point) = polynomial_of_degree[v.method->precision];
            tocher_surface *surface = sample_surface(mesh, function, &v.options, 0);
            for (uint32_t t = 0; t < mesh->triangle_count; t++)
                require(least_angle(mesh, t) < 10 || triangle_error(surface, t, function) <= 1e-12,
                        "%s loses its precision on mesh %d", v.name, trial);
            tocher_surface_free(surface);
        }
        tocher_mesh_free(mesh);
    }
}

/* Rows of points, each with a staggered double one rounding error above it. */
static tocher_mesh *mesh_with_flat_slivers(void) {
    enum { ACROSS = 9, ROWS = 12 };
    tc_point points[ACROSS * ROWS];
    int64_t triangles[2 * (ACROSS - 1) * (ROWS - 1)][3];
    size_t count = 0;
    for (int row = 0; row < ROWS; row++)
        for (int i = 0; i < ACROSS; i++) {
            int at = row * ACROSS + i, level = row / 2, doubled = row % 2;
            points[at] =
                (tc_point){(i + 0.4 * doubled) / ACROSS, 0.5 + level / 16.0 + doubled * 0x1p-53};
            if (row == 0 || i == 0)
                continue;
            const int64_t pair[2][3] = {{at - ACROSS - 1, at - ACROSS, at - 1},
                                        {at - ACROSS, at, at - 1}};
            memcpy(triangles[count], pair, sizeof pair);
            count += 2;
        }
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    options.triangles = triangles[0];
    options.triangle_count = count;
    return make_mesh(points, COUNT(points), &options);
}

/* Each fourth point has a companion 1e-13 away, and each twelfth has two. */
static tocher_mesh *mesh_with_needles(void) {
    tc_point points[200];
    size_t count = 0;
    for (unsigned n = 1; n <= 120; n++) {
        points[count++] = halton(n);
        for (int k = 0; k < (n % 4 == 0) + (n % 12 == 0); k++)
            points[count++] =
                tc_add(halton(n), tc_scale((tc_point){cos(n + k), sin(n + k)}, 1e-13));
    }
    return make_mesh(points, count, NULL);
}

/* Eight nearly straight tracks that cross, sounded far more densely than they are spaced. */
static tocher_mesh *mesh_of_tracks(void) {
    tc_point points[8 * 80];
    rng random = {9};
    for (int track = 0; track < 8; track++)
        for (int i = 0; i < 80; i++) {
            double along = (i + 0.5 * random_uniform(&random)) / 80;
            double across = 0.05 + 0.12 * track + 0.04 * along + 1e-9 * random_normal(&random);
            points[80 * track + i] =
                track % 3 ? (tc_point){along, across} : (tc_point){across, along};
        }
    return make_mesh(points, COUNT(points), NULL);
}

static tocher_mesh *turned_grid(void) {
    table cells = read_table("tests/cases/rotated-grid.csv");
    tc_point *points = table_points(&cells);
    for (size_t row = 0; row < cells.rows; row++)
        points[row] = tc_scale(points[row], 0.125);
    tc_call call = tc_begin(NULL);
    call.switches = TC_NO_PEELING;
    tocher_mesh *mesh = NULL;
    assert_false(tc_mesh_create(&call, (const double *)points, cells.rows, NULL, &mesh));
    free(points);
    free(cells.cell);
    return mesh;
}

static tocher_mesh *(*const hard_meshes[])(void) = {mesh_with_flat_slivers, mesh_with_needles,
                                                    mesh_of_tracks, turned_grid};

static tc_jet ripple(tc_point p) {
    double x = 3 * p.x + 1, y = 2 * p.y;
    return (tc_jet){.value = sin(x) * cos(y),
                    .gradient = {3 * cos(x) * cos(y), -2 * sin(x) * sin(y)}};
}

static void smooth_data_stay_accurate(void **state) {
    (void)state;
    for (size_t m = 0; m < COUNT(hard_meshes); m++) {
        tocher_mesh *mesh = hard_meshes[m]();
        double classic[2] = {0};
        for (variant v = {0}; next_of_family(&v);) {
            tocher_surface *surface = sample_surface(mesh, ripple, &v.options, 0);
            double error = largest_error(surface, ripple);
            if (v.scheme->build == tc_build_clough_tocher)
                classic[v.position % 2] = error;
            require(error <= 0.2 && error <= 3 * classic[v.position % 2],
                    "%s is out by %g on mesh %zu, against %g", v.name, error, m,
                    classic[v.position % 2]);
            tocher_surface_free(surface);
        }
        tocher_mesh_free(mesh);
    }
}

static tc_jet noise(tc_point p) {
    rng random;
    double key = p.x + 3 * p.y;
    memcpy(&random.state, &key, sizeof key);
    return (tc_jet){.value = 2 * random_uniform(&random) - 1};
}

static tc_jet zero(tc_point p) {
    (void)p;
    return (tc_jet){0};
}

/* With the centroid, C1 across a needle's short side forces a spike inside the needle. */
static void rough_data_are_not_magnified(void **state) {
    (void)state;
    for (size_t m = 0; m < COUNT(hard_meshes); m++) {
        tocher_mesh *mesh = hard_meshes[m]();
        for (variant v = {0}; next_of_family(&v);) {
            tocher_surface *surface = sample_surface(mesh, noise, &v.options, 0);
            bool centroid = surface->column->split == TC_CENTROID;
            double height = 0;
            for (uint32_t t = 0; t < mesh->triangle_count; t++) {
                double here = triangle_error(surface, t, zero);
                require(isfinite(here), "%s is not finite on mesh %zu", v.name, m);
                if (!centroid || least_angle(mesh, t) > 10)
                    height = tc_max(height, here);
            }
            require(height <= 4, "%s rises to %g on mesh %zu", v.name, height, m);
            tocher_surface_free(surface);
        }
        tocher_mesh_free(mesh);
    }
}

/* One vertex in every triangle, which a step that is quadratic in its degree would not survive. */
static void a_fan_of_needles_is_faired_to_its_limit(void **state) {
    (void)state;
    enum { RIM = 5000 };
    tc_point *points = allocate(RIM + 1, sizeof *points);
    for (int i = 0; i < RIM; i++)
        points[i + 1] = (tc_point){cos(2 * M_PI * i / RIM), sin(2 * M_PI * i / RIM)};
    tocher_mesh *mesh = make_mesh(points, RIM + 1, NULL);
    tocher_fit_options options = named_options("fang-5", NULL);
    options.sweeps = TOCHER_SWEEPS_LIMIT;
    tocher_surface *surface = sample_surface(mesh, polynomial_of_degree[3], &options, 0);
    assert_at_most(largest_error(surface, polynomial_of_degree[3]), 1e-10);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    free(points);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_stay_near_those_of_clough_tocher),
        cmocka_unit_test(random_meshes_keep_cubic_precision_in_good_triangles),
        cmocka_unit_test(smooth_data_stay_accurate),
        cmocka_unit_test(rough_data_are_not_magnified),
        cmocka_unit_test(a_fan_of_needles_is_faired_to_its_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
