/* The rings that the tables state for each scheme and rule: a tile with that halo has the whole
 * job's bits. */
#include "trial.h"

/* For each vertex, how many edges away the nearest of those west of `border` is. */
static int *rings_from_west(const tocher_mesh *mesh, double border, int most) {
    int *rings = allocate(mesh->vertex_count, sizeof *rings);
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        rings[v] = tc_caller_point(mesh, v).x < border ? 0 : most + 1;
    for (int ring = 0; ring < most; ring++)
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            for (tc_ring near = tc_ring_of(mesh, v); rings[v] == ring && tc_ring_next(&near);)
                if (rings[near.neighbour] > ring)
                    rings[near.neighbour] = ring + 1;
    return rings;
}

static int farthest_ring(const tocher_mesh *mesh, const int *rings, uint32_t t) {
    const uint32_t *v = &mesh->corner[3 * (size_t)t];
    return (int)fmax(rings[v[0]], fmax(rings[v[1]], rings[v[2]]));
}

/* The whole job's triangles within the halo, listed backwards, and only their points. */
static sample tile_of(const sample *whole, const int *rings, int halo) {
    const tocher_mesh *mesh = whole->mesh;
    tc_point *points = allocate(whole->count, sizeof *points);
    int64_t *triangles = allocate(3 * (size_t)mesh->triangle_count, sizeof *triangles);
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    for (uint32_t t = mesh->triangle_count; t-- > 0;) {
        for (uint32_t i = 0; i < 3; i++)
            triangles[3 * options.triangle_count + i] =
                mesh->row_of_vertex[mesh->corner[3 * t + i]];
        options.triangle_count += farthest_ring(mesh, rings, t) <= halo;
    }
    for (size_t row = 0; row < whole->count; row++)
        points[row] =
            rings[mesh->vertex_of_row[row]] <= halo ? whole->point[row] : (tc_point){NAN, NAN};
    options.triangles = triangles;
    options.missing = "drop";
    options.extent = &mesh->extent;
    sample tile = sample_at(points, whole->count, &options);
    memcpy(tile.value, whole->value, whole->count * sizeof *tile.value);
    memcpy(tile.gradient, whole->gradient, whole->count * sizeof *tile.gradient);
    free(triangles);
    return tile;
}

/* The tile's triangle with the same rows as the whole job's. */
static uint32_t triangle_in_tile(const tocher_mesh *whole, uint32_t t, const tocher_mesh *tile) {
    uint32_t from = tile->vertex_of_row[whole->row_of_vertex[whole->corner[3 * (size_t)t]]];
    uint32_t to = tile->vertex_of_row[whole->row_of_vertex[whole->corner[3 * (size_t)t + 1]]];
    uint32_t at = tile->star_start[from];
    while (tile->corner[tc_next(tile->star[at])] != to)
        at++;
    return tile->star[at] / 3;
}

static bool same_numbers(const tc_column *a, uint32_t in_a, const tc_column *b, uint32_t in_b) {
    size_t width = (size_t)a->form->width;
    bool same = true;
    for (size_t k = 0; k < width; k++)
        same &= a->per_triangle[width * in_a + k] == b->per_triangle[width * in_b + k];
    for (uint32_t i = 0; i < 3; i++) {
        tc_jet first, second;
        tc_jet_at_vertex(a, a->mesh->corner[3 * in_a + i], &first);
        tc_jet_at_vertex(b, b->mesh->corner[3 * in_b + i], &second);
        same &= first.gradient.x == second.gradient.x && first.gradient.y == second.gradient.y;
    }
    return same;
}

typedef struct method {
    const tc_scheme *scheme; /* NULL for a wild one that reads nothing beyond an edge's ends */
    const char *rule, *lower, *upper;
} method;

static tocher_surface *fit_by(const sample *data, const method *way) {
    tocher_bound lower = tocher_bound_text(way->lower), upper = tocher_bound_text(way->upper);
    if (!way->scheme)
        return fit_wild(data, lower, upper);
    tocher_fit_options options = bounded_options(data, way->rule, lower, upper);
    tc_hessian *hessians = allocate(data->count, sizeof *hessians);
    options.scheme = way->scheme->method.name;
    options.hessians = way->scheme->method.hessians ? (const double *)hessians : NULL;
    tocher_surface *surface = make_surface(data->mesh, data->value, &options, 0);
    free(hessians);
    return surface;
}

/* How many triangles in the west differ between the whole job and a tile. */
static size_t seams(const sample *data, const method *way, int halo) {
    int *rings = rings_from_west(data->mesh, 0.25, halo);
    sample tile = tile_of(data, rings, halo);
    require(tile.mesh->vertex_count < 0.9 * data->mesh->vertex_count, "the tile is no part");
    tocher_surface *whole = fit_by(data, way), *part = fit_by(&tile, way);
    size_t count = 0;
    for (uint32_t t = 0; t < data->mesh->triangle_count; t++)
        if (farthest_ring(data->mesh, rings, t) == 0)
            count += !same_numbers(whole->column, t, part->column,
                                   triangle_in_tile(data->mesh, t, tile.mesh));
    tocher_surface_free(whole);
    tocher_surface_free(part);
    free_sample(&tile);
    free(rings);
    return count;
}

static void check_halo(const sample *data, method way, int halo) {
    const char *name = way.scheme ? way.scheme->method.name : "wild";
    require(seams(data, &way, halo) == 0, "%s within %s and %s reads beyond %d rings", name,
            way.lower, way.upper, halo);
    require(seams(data, &way, 0) > 0, "%s needs no halo, so the check shows nothing", name);
}

/* Rain with wild gradients. `max_edge` takes the hull's long edges, which are short cuts. */
static sample wild_rain(int seed, size_t count) {
    rng random = {(uint64_t)seed};
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    double spacing = 1 / sqrt((double)count);
    options.max_edge = 3 * spacing;
    sample data = sample_at(random_points(&random, count), count, &options);
    set_rain(&data, &random, 0.15 * (seed % 4));
    for (size_t row = 0; row < count; row++) {
        data.gradient[row].x = 1.5 / spacing * random_normal(&random);
        data.gradient[row].y = 1.5 / spacing * random_normal(&random);
    }
    return data;
}

static void each_rule_stays_within_its_rings(void **state) {
    (void)state;
    const char *const bounds[][2] = {{"0", "20"}, {"-0.01*x*y^2", "none"}, {"local", "local"}};
    for (int seed = 0; seed < trials(4, 100); seed++) {
        sample data = wild_rain(seed, 1500);
        for (size_t k = 0; rule_name(k / 3); k++) {
            const tc_rule *rule = tc_rule_at(k / 3);
            int halo = k % 3 == 2 ? rule->local_rings : rule->rings;
            assert_int_equal(halo > 0, rule->method.local);
            method way = {rule->keeps_scheme ? NULL : tc_scheme_at(0), rule->method.name,
                          bounds[k % 3][0], bounds[k % 3][1]};
            if (rule->method.local)
                check_halo(&data, way, halo);
        }
        free_sample(&data);
    }
}

static void each_scheme_stays_within_its_rings(void **state) {
    (void)state;
    for (int seed = 1; seed <= trials(1, 12); seed++) {
        sample data = wild_rain(seed, 5000);
        for (size_t s = 0; tc_scheme_at(s); s++) {
            const tc_scheme *scheme = tc_scheme_at(s);
            if (!scheme->method.local || !scheme->method.takes_slopes)
                continue;
            int halo = scheme->rings + scheme->sweeps * scheme->rings_per_sweep;
            check_halo(&data, (method){scheme, NULL, "none", "none"}, halo);
            const tc_rule *rule = scheme->method.takes_bound_rule ? tc_rule_at(0) : &tc_blend_rule;
            if (scheme->method.bound_degree >= 0)
                check_halo(&data, (method){scheme, NULL, "0", "20"}, halo + rule->rings);
        }
        free_sample(&data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_stays_within_its_rings),
        cmocka_unit_test(each_scheme_stays_within_its_rings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
