/* Real measurements stay within `data` and `local` bounds, before the guard and after it. */
#include "trial.h"

static void check_grid(const tocher_surface *surface, size_t size, double least, double greatest) {
    tocher_box box = tocher_mesh_extent(surface->mesh);
    double *x = allocate(size, sizeof *x), *y = allocate(size, sizeof *y);
    double *cells = allocate(size * size, sizeof *cells);
    for (size_t i = 0; i < size; i++) {
        x[i] = box.west + ((double)i + 0.5) / (double)size * (box.east - box.west);
        y[i] = box.south + ((double)i + 0.5) / (double)size * (box.north - box.south);
    }
    require(!tocher_grid(NULL, surface, x, size, y, size, TOCHER_VALUE, cells), "no grid");
    size_t inside = 0;
    for (size_t k = 0; k < size * size; k++) {
        require(!(cells[k] < least || cells[k] > greatest), "a cell holds %.17g", cells[k]);
        inside += !isnan(cells[k]);
    }
    assert_at_least((double)inside, 0.3 * (double)(size * size));
    free(x);
    free(y);
    free(cells);
}

/* A table of positions alone takes Franke's function. */
static void check_column(const table *rows, size_t column, size_t grid_size) {
    sample data = sample_at(table_points(rows), rows->rows, NULL);
    double least = INFINITY, greatest = -INFINITY;
    for (size_t row = 0; row < data.count; row++) {
        data.value[row] = column < rows->columns ? rows->cell[row * rows->columns + column]
                                                 : franke(data.point[row]).value;
        least = fmin(least, data.value[row]);
        greatest = fmax(greatest, data.value[row]);
    }
    bool large = data.count > 5000;
    for (size_t k = 0; k < (large ? (size_t)trials(2, 8) : 8); k++) {
        const tc_rule *rule = tc_rule_at(k / 2);
        bool local = k % 2;
        if (local && !rule->method.local_bounds)
            continue;
        tocher_fit_options options =
            named_options(rule->keeps_scheme ? "farin-mann" : NULL, "cubic");
        options.bound_rule = rule->method.name;
        options.lower = options.upper = tocher_bound_text(local ? "local" : "data");
        options.duplicates = "first"; /* as `excursion` reads them */
        tocher_surface *surface = make_surface(data.mesh, data.value, &options, 0);
        assert_at_most(excursion(&data, surface, local ? truly_local : constant_bound(least),
                                 local ? truly_local : constant_bound(greatest),
                                 large ? trials(2, 12) : 8),
                       1e-14);
        check_grid(surface, k ? 200 : grid_size, least, greatest);
        tocher_surface_free(surface);
    }
    free_sample(&data);
}

static void check_table(table rows, size_t grid_size) {
    for (size_t column = 2; column == 2 || column < rows.columns; column++)
        check_column(&rows, column, grid_size);
    free(rows.cell);
}

static void the_examples_stay_within_their_bounds(void **state) {
    (void)state;
    const char *const paths[] = {
        "examples/data/colorado-rain-1989-11.csv", "examples/data/davis-topo.csv",
        "examples/data/franke-nodes-25.csv", "examples/data/franke-nodes-33.csv",
        "examples/data/franke-nodes-100.csv"};
    for (size_t i = 0; i < COUNT(paths); i++)
        check_table(read_table(paths[i]), 200);
}

static void other_surveys_do(void **state) {
    (void)state;
    const char *const paths[] = {"data/colorado-rain-1980-06.csv",
                                 "data/ozone.csv",
                                 "data/glacier.csv",
                                 "data/swiss-rain.csv",
                                 "data/jura-metals.csv",
                                 "data/akima.csv"};
    for (size_t i = 0; i < COUNT(paths); i++)
        check_table(read_shared_table(paths[i]), 200);
}

static void ship_soundings_do(void **state) {
    (void)state;
    check_table(read_shared_table("data/baja-soundings.xyz"), 2000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_examples_stay_within_their_bounds),
        cmocka_unit_test(other_surveys_do),
        cmocka_unit_test(ship_soundings_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
