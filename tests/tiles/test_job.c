/* A job of two tiles, run by the header's recipe alone, and what its calls refuse. */
#include "support/support.h"

enum { ROWS = 4000, NODES = 40 };

static const tocher_box square = {0, 1, 0, 1}, halves[2] = {{0, 0.5, 0, 1}, {0.5, 1, 0, 1}};

typedef struct rows {
    size_t count;
    tc_point point[ROWS];
    double value[ROWS];
    uint8_t role[ROWS];
} rows;

static tocher_mesh_options layout(void) {
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    options.extent = &square;
    return options;
}

static void add(rows *to, const rows *from, size_t row) {
    to->point[to->count] = from->point[row];
    to->value[to->count] = from->value[row];
    to->role[to->count++] = from->role[row];
}

static rows *sifted(const rows *from, tocher_tile_need need, const tocher_box *box, int rings) {
    rows *copy = memcpy(allocate(1, sizeof *copy), from, sizeof *copy);
    tocher_mesh_options options = layout();
    assert_int_equal(tocher_tile_sift(NULL, (const double *)copy->point, copy->count, &options,
                                      need, box, rings, copy->role),
                     TOCHER_OK);
    return copy;
}

static tocher_mesh *mesh_of(const rows *from) {
    tocher_mesh_options options = layout();
    tocher_mesh *mesh;
    assert_int_equal(
        tocher_mesh_create(NULL, (const double *)from->point, from->count, &options, &mesh), 0);
    return mesh;
}

static rows *noisy_rows(void) {
    rows *all = allocate(1, sizeof *all);
    rng random = {5};
    for (; all->count < ROWS; all->count++) {
        tc_point p = all->point[all->count] = halton((unsigned)all->count + 1);
        all->value[all->count] = tc_max(0, franke(p).value - 0.2 + 0.01 * random_normal(&random));
        all->role[all->count] = TOCHER_ROLE_SEED;
    }
    return all;
}

/* Appends each tile's halo, and returns their sizes. */
static void add_halos(rows tile[2], int rings, size_t halo_rows[2]) {
    rows *border = allocate(1, sizeof *border);
    for (int k = 0; k < 2; k++) {
        rows *kept = sifted(&tile[k], TOCHER_NEED_OUTSIDE, &halves[k], rings);
        for (size_t row = 0; row < kept->count; row++)
            if (kept->role[row])
                add(border, kept, row);
        free(kept);
    }
    rows *outline = sifted(border, TOCHER_NEED_EVERYWHERE, NULL, 0);
    for (int k = 0; k < 2; k++) {
        rows *halo = sifted(border, TOCHER_NEED_INSIDE, &halves[k], rings);
        size_t own = tile[k].count;
        for (size_t row = 0; row < border->count; row++)
            if ((halo->role[row] || outline->role[row]) && (border->point[row].x >= 0.5) != k)
                add(&tile[k], border, row);
        halo_rows[k] = tile[k].count - own;
        free(halo);
    }
    free(outline);
    free(border);
}

static void compare_within(tocher_box box, const tocher_surface *tile,
                           const tocher_surface *whole) {
    double x[NODES], y[NODES], got[NODES * NODES], wanted[NODES * NODES];
    for (int i = 0; i < NODES; i++) {
        x[i] = box.west + (box.east - box.west) * i / (NODES - 1);
        y[i] = box.south + (box.north - box.south) * i / (NODES - 1);
    }
    assert_int_equal(tocher_grid(NULL, tile, x, NODES, y, NODES, TOCHER_VALUE, got), 0);
    assert_int_equal(tocher_grid(NULL, whole, x, NODES, y, NODES, TOCHER_VALUE, wanted), 0);
    for (int i = 0; i < NODES * NODES; i++)
        assert_close(got[i], wanted[i], 1e-13);
}

static void two_tiles_make_the_whole_surface(void **state) {
    (void)state;
    tocher_fit_options options;
    tocher_default_fit_options(&options);
    options.lower = tocher_bound_number(0);
    options.outside = "linear";
    int rings;
    size_t size, halo_rows[2];
    assert_int_equal(tocher_tile_plan(NULL, &options, 1, &rings, &size), TOCHER_OK);
    rows *all = noisy_rows(), *tile = allocate(2, sizeof *tile);
    for (size_t row = 0; row < ROWS; row++)
        add(&tile[all->point[row].x >= 0.5], all, row);
    add_halos(tile, rings, halo_rows);

    char *surveys = allocate(3, size), *merged = surveys + 2 * size;
    tocher_mesh *mesh[3] = {mesh_of(&tile[0]), mesh_of(&tile[1]), mesh_of(all)};
    for (int k = 0; k < 2; k++) {
        assert_at_most((double)tile[k].count, 0.95 * ROWS);
        assert_int_equal(tocher_tile_survey(NULL, mesh[k], halo_rows[k], tile[k].value, 1, &options,
                                            surveys + k * size),
                         TOCHER_OK);
    }
    assert_int_equal(tocher_tile_merge(NULL, surveys, 2, 1, merged), TOCHER_OK);
    /* The evidence is that of one tile that holds everything. */
    assert_int_equal(tocher_tile_survey(NULL, mesh[2], 0, all->value, 1, &options, surveys), 0);
    assert_memory_equal(merged, surveys, size);

    tocher_surface *whole, *part;
    assert_int_equal(tocher_fit(NULL, mesh[2], all->value, 1, &options, &whole), TOCHER_OK);
    for (int k = 0; k < 2; k++) {
        assert_int_equal(tocher_tile_fit(NULL, mesh[k], tile[k].value, 1, &options, merged, &part),
                         0);
        compare_within(halves[k], part, whole);
        tocher_surface_free(part);
    }
    tocher_surface_free(whole);
    for (int k = 0; k < 3; k++)
        tocher_mesh_free(mesh[k]);
    free(surveys);
    free(tile);
    free(all);
}

#define assert_refused(status, part)                                                               \
    do {                                                                                           \
        assert_int_equal(status, TOCHER_BAD_OPTION);                                               \
        assert_contains(call.message, part);                                                       \
    } while (0)

static void mistakes_are_refused(void **state) {
    (void)state;
    tocher_call call;
    tocher_default_call(&call);
    rows *all = noisy_rows();
    const double *points = (const double *)all->point;
    tocher_mesh_options meshing = layout();
    const tocher_box backwards = {1, 0, 0, 1};
    assert_refused(
        tocher_tile_sift(&call, points, 9, NULL, TOCHER_NEED_INSIDE, &square, 1, all->role),
        "extent");
    assert_refused(
        tocher_tile_sift(&call, points, 9, &meshing, TOCHER_NEED_INSIDE, &backwards, 1, all->role),
        "west to east");
    assert_refused(
        tocher_tile_sift(&call, points, 9, &meshing, TOCHER_NEED_INSIDE, &square, 1, NULL), "NULL");

    int rings;
    size_t size;
    tocher_fit_options options;
    tocher_default_fit_options(&options);
    options.missing = "drop";
    assert_refused(tocher_tile_plan(&call, &options, 1, &rings, &size), "beforehand");
    assert_int_equal(tocher_tile_plan(&call, NULL, 1, &rings, &size), TOCHER_OK);

    char *survey = allocate(2, size);
    tocher_mesh *mesh = mesh_of(all), *untiled;
    tocher_surface *surface;
    assert_int_equal(tocher_mesh_create(NULL, points, ROWS, NULL, &untiled), TOCHER_OK);
    assert_refused(tocher_tile_survey(&call, untiled, 0, all->value, 1, NULL, survey), "extent");
    assert_refused(tocher_tile_survey(&call, mesh, ROWS + 1, all->value, 1, NULL, survey), "halo");
    assert_refused(tocher_tile_merge(&call, survey, 1, 1, survey + size), "this build");
    assert_refused(tocher_tile_fit(&call, mesh, all->value, 1, NULL, survey, &surface),
                   "this build");
    options.missing = NULL;
    options.slopes = "limited";
    assert_int_equal(tocher_tile_survey(&call, mesh, 0, all->value, 1, &options, survey),
                     TOCHER_OK);
    assert_refused(tocher_tile_merge(&call, survey, 1, 1, survey), "room of its own");
    assert_refused(tocher_tile_fit(&call, mesh, all->value, 1, NULL, survey, &surface),
                   "other options");
    assert_null(surface);
    tocher_mesh_free(mesh);
    tocher_mesh_free(untiled);
    free(survey);
    free(all);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(two_tiles_make_the_whole_surface),
                                       cmocka_unit_test(mistakes_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
