/* Uses all of version 1.0 of tocher.h, as C and as C++. Every later release must build and pass
 * this file as it stands. The data are the plane 1 + 2x + 3y. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tocher.h>

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define CLOSE(a, b) (fabs((a) - (b)) < 1e-10)

enum { ROWS = 25 };
static double points[2 * ROWS], values[ROWS];
static tocher_call call;

static void expect(bool holds, const char *what, int line) {
    if (holds)
        return;
    fprintf(stderr, "line %d: %s failed; the last message was: %s\n", line, what, call.message);
    exit(1);
}

static double plane(double x, double y) { return 1 + 2 * x + 3 * y; }

static void numbers_and_tables(void) {
    const int statuses[] = {TOCHER_OK,         TOCHER_BAD_DATA,    TOCHER_BAD_OPTION,
                            TOCHER_BAD_FILE,   TOCHER_IO_ERROR,    TOCHER_NO_MEMORY,
                            TOCHER_TOO_LARGE,  TOCHER_UNAVAILABLE, TOCHER_CANCELLED,
                            TOCHER_NO_SOLUTION};
    const tocher_field fields[] = {TOCHER_VALUE,         TOCHER_DX,     TOCHER_DY,
                                   TOCHER_DXX,           TOCHER_DXY,    TOCHER_DYY,
                                   TOCHER_SLOPE,         TOCHER_ASPECT, TOCHER_GAUSSIAN_CURVATURE,
                                   TOCHER_MEAN_CURVATURE};
    for (int i = 0; i < 10; i++)
        EXPECT(statuses[i] == i && (int)fields[i] == i);
    EXPECT(strcmp(tocher_field_name(TOCHER_MEAN_CURVATURE), "mean-curvature") == 0);
    const double limits[][2] = {{TOCHER_MAX_ROWS, 5e8},
                                {TOCHER_MAX_COLUMNS, 1e5},
                                {TOCHER_MAX_MAGNITUDE, 1e100},
                                {TOCHER_MAX_THREADS, 256},
                                {TOCHER_MAX_SWEEPS, 1e5},
                                {TOCHER_MAX_POLYNOMIAL_DEGREE, 5},
                                {TOCHER_MAX_POLYNOMIAL_LENGTH, 1e4},
                                {TOCHER_MAX_POLYNOMIAL_NESTING, 100}};
    for (int i = 0; i < 8; i++)
        EXPECT(limits[i][0] >= limits[i][1]);
    EXPECT(tocher_version()[0] == TOCHER_VERSION[0] && *tocher_kernels());

    const tocher_method *first = tocher_method_at(TOCHER_SCHEMES, 0);
    EXPECT(strcmp(first->name, "clough-tocher") == 0 && *first->summary && first->available);
    EXPECT(first->continuity == 1 && first->degree == 3 && first->precision == 2);
    EXPECT(first->bound_degree >= 3 && first->local_bounds && first->local && !first->hessians);
    EXPECT(first->takes_slopes && first->takes_split && first->takes_bound_rule &&
           !first->takes_sweeps);
    EXPECT(tocher_method_at(TOCHER_SLOPES, 4) && tocher_method_at(TOCHER_BOUND_RULES, 3));
    EXPECT(!tocher_method_at(TOCHER_SCHEMES, 1000));
}

static void meshes(const tocher_mesh *mesh) {
    EXPECT(tocher_mesh_row_count(mesh) == ROWS && tocher_mesh_point_count(mesh) == ROWS);
    tocher_box box = tocher_mesh_extent(mesh);
    EXPECT(box.west == 0 && box.east == 4 && box.south == 0 && box.north == 4);
    double back[2 * ROWS];
    tocher_mesh_points(mesh, back);
    EXPECT(back[14] == 2 && back[15] == 1);
    const double query[] = {2.1, 0.9};
    int64_t row, triangles[3 * 32];
    EXPECT(!tocher_mesh_nearest(&call, mesh, query, 1, &row) && row == 7);
    EXPECT(tocher_mesh_triangle_count(mesh) == 32);
    tocher_mesh_triangles(mesh, triangles);

    tocher_mesh_options options;
    tocher_init_mesh_options(&options, sizeof options);
    tocher_default_mesh_options(&options);
    options.triangles = triangles;
    options.triangle_count = 31;
    options.max_edge = 2;
    options.rescale = true;
    options.missing = "drop";
    options.extent = &box;
    tocher_mesh *own;
    EXPECT(!tocher_mesh_create(&call, points, ROWS, &options, &own));
    EXPECT(tocher_mesh_triangle_count(own) == 31);
    tocher_mesh_free(own);
}

static tocher_surface *fit_the_plane(const tocher_mesh *mesh, const tocher_fit_options *options) {
    tocher_surface *surface;
    const double query[] = {1.3, 2.4};
    const tocher_field field = TOCHER_VALUE;
    double value;
    EXPECT(!tocher_check_fit_options(&call, options, 1));
    EXPECT(!tocher_fit(&call, mesh, values, 1, options, &surface));
    EXPECT(!tocher_evaluate(&call, surface, query, 1, &field, 1, &value));
    EXPECT(CLOSE(value, plane(1.3, 2.4)));
    return surface;
}

static void options_of_a_fit(const tocher_mesh *mesh) {
    tocher_fit_options options;
    tocher_init_fit_options(&options, sizeof options);
    const double floor_plane[] = {-5, 1, 1, 0};
    options.scheme = "fang-4";
    options.slopes = "global";
    options.slope_iterations = 1000;
    options.slope_tolerance = 1e-13;
    options.sweeps = TOCHER_SWEEPS_LIMIT;
    options.bound_rule = "certified";
    options.split = "incenter";
    options.duplicates = "median";
    options.missing = "drop";
    options.outside = "fill";
    options.fill_value = -9999;
    options.lower = tocher_bound_coefficients(floor_plane, 1);
    options.upper = tocher_bound_text("50 + x^2");
    EXPECT(options.lower.kind == TOCHER_BOUND_COEFFICIENTS &&
           options.upper.kind == TOCHER_BOUND_TEXT);
    tocher_surface_free(fit_the_plane(mesh, &options));

    double gradients[2 * ROWS], hessians[3 * ROWS] = {0};
    for (int i = 0; i < 2 * ROWS; i++)
        gradients[i] = 2 + i % 2;
    const char *const schemes[] = {"blend-quintic"}, *const slopes[] = {"quadratic"};
    tocher_default_fit_options(&options);
    EXPECT(options.sweeps == TOCHER_SWEEPS_DEFAULT && options.lower.kind == TOCHER_BOUND_NONE);
    options.column_schemes = schemes;
    options.column_slopes = slopes;
    tocher_surface_free(fit_the_plane(mesh, &options));
    options.column_slopes = NULL;
    options.gradients = gradients;
    options.hessians = hessians;
    tocher_surface_free(fit_the_plane(mesh, &options));
}

static bool see_line(void *user, const tocher_line *line) {
    EXPECT(line->count >= 2 && !line->closed);
    EXPECT(CLOSE(plane(line->points[2], line->points[3]), line->level));
    ++*(int *)user;
    return true;
}

static void see_fact(void *user, const tocher_fact *fact) {
    int *seen = (int *)user;
    if (strcmp(fact->name, "points") == 0)
        *seen += fact->kind == TOCHER_FACT_COUNT && fact->number == ROWS && !fact->per_column;
    if (strcmp(fact->name, "bound_rule") == 0)
        *seen += fact->kind == TOCHER_FACT_TEXT && strcmp(fact->text, "certified") == 0;
    if (strcmp(fact->name, "upper") == 0)
        *seen += fact->kind == TOCHER_FACT_NONE;
    if (strcmp(fact->name, "auto") == 0)
        *seen += fact->kind == TOCHER_FACT_FLAG && fact->number == 1;
    if (strcmp(fact->name, "range_max") == 0 || strcmp(fact->name, "macro_jump") == 0)
        *seen += fact->kind == TOCHER_FACT_NUMBER;
}

static void surfaces(const tocher_mesh *mesh, const tocher_surface *surface) {
    EXPECT(tocher_surface_column_count(surface) == 1 && tocher_surface_mesh(surface) == mesh);
    EXPECT(tocher_surface_column_mesh(surface, 0) == mesh);
    const double queries[] = {1.5, 2.25, 9, 9}, x[] = {1, 2.5}, y[] = {3, 2}, level = 9.5;
    const tocher_field fields[] = {TOCHER_DX, TOCHER_DY};
    double results[4];
    int64_t triangles[2];
    tocher_places *places;
    EXPECT(!tocher_mesh_locate(&call, mesh, queries, 2, &places));
    tocher_places_triangles(places, triangles);
    EXPECT(tocher_places_count(places) == 2 && triangles[0] >= 0 && triangles[1] == -1);
    EXPECT(!tocher_evaluate_places(&call, surface, places, fields, 2, results));
    EXPECT(CLOSE(results[0], 2) && CLOSE(results[1], 3) && isnan(results[2]));
    tocher_places_free(places);
    EXPECT(!tocher_grid(&call, surface, x, 2, y, 2, TOCHER_VALUE, results));
    EXPECT(CLOSE(results[1], plane(2.5, 3)));
    int lines = 0, facts = 0;
    EXPECT(!tocher_contour(&call, surface, 0, &level, 1, 0, see_line, &lines) && lines == 1);
    unsigned topics = TOCHER_BASICS | TOCHER_RANGE | TOCHER_SMOOTHNESS;
    EXPECT(!tocher_surface_facts(&call, surface, 0, topics, see_fact, &facts) && facts == 6);
}

static void see_score(void *user, const tocher_score *score) {
    if (strcmp(score->scheme, "linear") != 0)
        return;
    EXPECT(!score->slopes && score->count == 2 && CLOSE(score->max_error, 1));
    EXPECT(CLOSE(score->mean_error, 0.5) && CLOSE(score->rms_error, sqrt(0.5)) && score->r2 < 1);
    EXPECT(isnan(score->macro_jump) && isnan(score->mini_jump) && isnan(score->c2_share));
    ++*(int *)user;
}

static void comparing(const tocher_mesh *mesh) {
    const double places[] = {1.5, 1.25, 3, 3.5}, truth[] = {plane(1.5, 1.25) - 1, plane(3, 3.5)};
    tocher_compare_options options;
    tocher_init_compare_options(&options, sizeof options);
    tocher_default_compare_options(&options);
    EXPECT(options.folds == 10);
    options.truth_points = places;
    options.truth_values = truth;
    options.truth_count = 2;
    int seen = 0;
    EXPECT(!tocher_compare(&call, mesh, values, NULL, &options, see_score, &seen) && seen == 1);
}

/* The smallest job: one tile, with no halo. */
static void tiles(void) {
    const tocher_box box = {0, 4, 0, 4};
    tocher_mesh_options layout;
    tocher_default_mesh_options(&layout);
    layout.extent = &box;
    int rings;
    size_t size;
    EXPECT(!tocher_tile_plan(&call, NULL, 1, &rings, &size) && rings > 0);
    const tocher_tile_need needs[] = {TOCHER_NEED_OUTSIDE, TOCHER_NEED_INSIDE,
                                      TOCHER_NEED_EVERYWHERE};
    const int kinds[] = {TOCHER_ROLE_NONE, TOCHER_ROLE_RING, TOCHER_ROLE_SEED};
    for (int i = 0; i < 3; i++) {
        EXPECT((int)needs[i] == i && kinds[i] == i);
        uint8_t roles[ROWS];
        memset(roles, TOCHER_ROLE_SEED, sizeof roles);
        EXPECT(!tocher_tile_sift(&call, points, ROWS, &layout, needs[i], &box, rings, roles));
        EXPECT(roles[0] != TOCHER_ROLE_NONE);
    }
    void *survey = malloc(size), *merged = malloc(size);
    tocher_mesh *mesh;
    tocher_surface *surface;
    const double x = 1.3, y = 2.4;
    double value;
    EXPECT(survey && merged && !tocher_mesh_create(&call, points, ROWS, &layout, &mesh));
    EXPECT(!tocher_tile_survey(&call, mesh, 0, values, 1, NULL, survey));
    EXPECT(!tocher_tile_merge(&call, survey, 1, 1, merged));
    EXPECT(!tocher_tile_fit(&call, mesh, values, 1, NULL, merged, &surface));
    EXPECT(!tocher_grid(&call, surface, &x, 1, &y, 1, TOCHER_VALUE, &value));
    EXPECT(CLOSE(value, plane(x, y)));
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    free(survey);
    free(merged);
}

static char saved[1 << 14];

static bool append(void *user, const void *bytes, size_t size) {
    size_t *used = (size_t *)user;
    EXPECT(*used + size <= sizeof saved);
    memcpy(saved + *used, bytes, size);
    *used += size;
    return true;
}

static void saving(const tocher_surface *surface) {
    tocher_surface *copies[2];
    size_t size = 0;
    EXPECT(!tocher_surface_write(&call, surface, append, &size));
    EXPECT(memcmp(saved, TOCHER_FILE_SIGNATURE, 8) == 0);
    EXPECT(!tocher_surface_read(&call, saved, size, &copies[0]));
    EXPECT(!tocher_surface_save(&call, surface, "compatibility.tocher"));
    EXPECT(!tocher_surface_load(&call, "compatibility.tocher", &copies[1]));
    EXPECT(remove("compatibility.tocher") == 0);
    for (int i = 0; i < 2; i++) {
        EXPECT(strcmp(tocher_surface_label(copies[i], "column.0"), "height") == 0);
        tocher_surface_free(copies[i]);
    }
}

static bool cancel(void *user, const char *stage, double done) {
    (void)user;
    return !*stage || done < 0;
}

static void count_warning(void *user, const char *message) { *(int *)user += *message != 0; }

static void reporting(void) {
    const double twice[] = {0, 0, 1, 0, 0, 1, 0, 0}, heights[] = {1, 2, 3, -4};
    const int64_t lines[] = {11, 12, 13, 14};
    int warnings = 0;
    tocher_init_call(&call, sizeof call);
    EXPECT(call.wording == TOCHER_KEYWORDS);
    call.threads = 1;
    call.wording = TOCHER_FLAGS;
    call.warning = count_warning;
    call.user = &warnings;
    call.row_word = "line";
    call.row_numbers = lines;
    tocher_mesh *mesh;
    tocher_surface *surface, *refused;
    EXPECT(!tocher_mesh_create(&call, twice, 4, NULL, &mesh));
    EXPECT(!tocher_fit(&call, mesh, heights, 1, NULL, &surface) && warnings == 1);
    tocher_fit_options options;
    tocher_default_fit_options(&options);
    options.lower = tocher_bound_number(0);
    EXPECT(options.lower.kind == TOCHER_BOUND_NUMBER);
    EXPECT(tocher_fit(&call, mesh, heights, 1, &options, &refused) == TOCHER_BAD_DATA);
    EXPECT(strstr(call.message, "line 14") && !refused);

    static double axis[1000], cells[1000 * 1000];
    call.progress = cancel;
    EXPECT(tocher_grid(&call, surface, axis, 1000, axis, 1000, TOCHER_VALUE, cells) ==
           TOCHER_CANCELLED);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    tocher_default_call(&call);
}

int main(void) {
    for (size_t i = 0; i < ROWS; i++) {
        size_t row = i / 5;
        points[2 * i] = (double)(i % 5);
        points[2 * i + 1] = (double)row;
        values[i] = plane(points[2 * i], points[2 * i + 1]);
    }
    reporting();
    numbers_and_tables();
    tocher_mesh *mesh;
    EXPECT(!tocher_mesh_create(&call, points, ROWS, NULL, &mesh));
    meshes(mesh);
    options_of_a_fit(mesh);
    comparing(mesh);
    tiles();

    const char *const labels[] = {"column.0", "height", NULL};
    tocher_fit_options options;
    tocher_default_fit_options(&options);
    options.lower = tocher_bound_number(-10);
    options.labels = labels;
    tocher_surface *surface = fit_the_plane(mesh, &options);
    surfaces(mesh, surface);
    saving(surface);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    return 0;
}
