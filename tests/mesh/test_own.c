/* A caller's own triangles, subsets, and meshes read back from files. */
#include "layouts.h"

static tocher_mesh_options with_triangles(const int64_t *rows, size_t count) {
    tocher_mesh_options options = mesh_options();
    options.triangles = rows;
    options.triangle_count = count;
    return options;
}

static int64_t *triangles_of(const tocher_mesh *mesh) {
    int64_t *rows = allocate(3 * (size_t)mesh->triangle_count, sizeof *rows);
    tocher_mesh_triangles(mesh, rows);
    return rows;
}

static void the_order_and_sense_of_triangles_do_not_matter(void **state) {
    (void)state;
    rng random = {1};
    for (layout kind = 0; kind < LAYOUT_COUNT; kind++) {
        tc_point *points = make_layout(kind, 500, &random);
        tocher_mesh *delaunay = mesh_of(points, 500, NULL, 0);
        int64_t *rows = triangles_of(delaunay);
        shuffle(rows, delaunay->triangle_count, 3 * sizeof *rows, &random);
        /* Half of them: holes, islands, lone points and outlines that touch. */
        tocher_mesh_options options = with_triangles(rows, delaunay->triangle_count / 2);
        tocher_mesh *mesh = mesh_of(points, 500, &options, 0);
        assert_int_equal(mesh->triangle_count, options.triangle_count);
        assert_no_fault(structure_fault(mesh), kind);
        shuffle(rows, options.triangle_count, 3 * sizeof *rows, &random);
        for (size_t t = 0; t < options.triangle_count; t++)
            shuffle(rows + 3 * t, 3, sizeof *rows, &random);
        tocher_mesh *other = mesh_of(points, 500, &options, 0);
        assert_same_geometry(mesh, other);
        tocher_mesh_free(delaunay);
        tocher_mesh_free(mesh);
        tocher_mesh_free(other);
        free(rows);
        free(points);
    }
}

static void invalid_triangles_are_refused_by_index(void **state) {
    (void)state;
    const tc_point points[] = {{0, 0}, {8, 0}, {0, 8}, {8, 8},  {4, 0},  {1, 1},
                               {2, 1}, {1, 2}, {0, 0}, {4, -4}, {-1, 3}, {9, 3}};
    const struct {
        size_t count;
        int64_t rows[9];
        const char *words;
    } cases[] = {
        {0, {0}, "empty"},
        {2, {0, 1, 2, 1, 2, 12}, "triangle 1 has the corner 12, out of range"},
        {1, {0, -1, 2}, "triangle 0 has the corner -1"},
        {2, {0, 1, 2, 1, 3, 3}, "triangle 1 repeats the point of row 3"},
        {1, {0, 8, 2}, "triangle 0 repeats the point of row 0"},
        {2, {1, 2, 3, 0, 4, 1}, "triangle 1 has zero area"},
        {3, {0, 1, 2, 1, 2, 3, 2, 1, 8}, "triangle 2 is a duplicate of triangle 0"},
        {2, {0, 1, 2, 0, 1, 3}, "triangle 1 overlaps triangle 0: they fold"},
        {3, {0, 1, 2, 0, 1, 9, 0, 1, 3}, "triangle 2 overlaps triangle 0: with triangle 1"},
        {2, {0, 1, 2, 5, 6, 7}, "triangle 1 overlaps triangle 0"},
        {2, {0, 1, 2, 0, 6, 7}, "triangle 1 overlaps triangle 0"},
        {2, {0, 1, 2, 9, 10, 11}, "triangle 1 overlaps triangle 0"},
        {2, {0, 1, 2, 0, 4, 9}, "triangle 0 has a side through row 4"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        tocher_mesh_options options = with_triangles(cases[i].rows, cases[i].count);
        outcome result = try_mesh(points, COUNT(points), &options, 0, 1);
        assert_contains(result.message, cases[i].words);
        assert_int_equal(result.status, TOCHER_BAD_DATA);
    }
}

/* Every edge is in order here: the fault is that the fan goes round twice. */
static void a_double_fan_is_refused(void **state) {
    (void)state;
    tc_point points[8] = {{0, 0}};
    int64_t rows[7][3];
    for (int i = 0; i < 7; i++) {
        points[i + 1] = (tc_point){cos(4 * M_PI * i / 7), sin(4 * M_PI * i / 7)};
        memcpy(rows[i], (int64_t[]){0, i + 1, (i + 1) % 7 + 1}, sizeof rows[i]);
    }
    tocher_mesh_options options = with_triangles(rows[0], 7);
    assert_contains(try_mesh(points, 8, &options, 0, 1).message, "overlaps");
}

/* A triangulation of the hull has no room for one more triangle on its points. */
static void any_extra_triangle_is_refused(void **state) {
    (void)state;
    rng random = {2};
    for (int trial = 0; trial < trials(300, 30000); trial++) {
        tc_point *points = make_layout(trial % LAYOUT_COUNT, 60, &random);
        tocher_mesh *mesh = mesh_of(points, 60, NULL, TC_NO_PEELING);
        int64_t rows[3 * 120];
        tocher_mesh_triangles(mesh, rows);
        for (uint32_t i = 0; i < 3; i++)
            rows[3 * mesh->triangle_count + i] = (int64_t)(random_bits(&random) % 60);
        tocher_mesh_options options = with_triangles(rows, mesh->triangle_count + 1);
        assert_int_equal(try_mesh(points, 60, &options, 0, 1).status, TOCHER_BAD_DATA);
        tocher_mesh_free(mesh);
        free(points);
    }
}

/* Whether a side of a, which is anticlockwise, has all of b on or beyond it. */
static bool keeps_out(const tc_point *points, const int64_t a[3], const int64_t b[3]) {
    for (int i = 0; i < 3; i++) {
        int within = 0;
        for (int k = 0; k < 3; k++)
            within += exact_turn(points[a[i]], points[a[tc_after(i)]], points[b[k]]) > 0;
        if (within == 0)
            return true;
    }
    return false;
}

static bool has_corner_on_side(const tc_point *points, const int64_t a[3], const int64_t b[3]) {
    for (int i = 0; i < 9; i++) {
        tc_point from = points[a[i % 3]], to = points[a[tc_after(i % 3)]], p = points[b[i / 3]];
        if (tc_dot(tc_sub(from, p), tc_sub(to, p)) < 0 && exact_turn(from, to, p) == 0)
            return true;
    }
    return false;
}

static bool last_one_fits(const tc_point *points, const int64_t *rows, size_t count) {
    const int64_t *last = rows + 3 * (count - 1);
    for (const int64_t *other = rows; other < last; other += 3)
        if (!(keeps_out(points, last, other) || keeps_out(points, other, last)) ||
            has_corner_on_side(points, last, other) || has_corner_on_side(points, other, last))
            return false;
    return true;
}

/* Strips that curl over themselves, parts that touch at a point, and islands within others. */
static void growing_meshes_are_judged_as_by_trying_every_pair(void **state) {
    (void)state;
    enum { SIDE = 9, MOST = 40 };
    tc_point points[SIDE * SIDE];
    for (int line = 0; line < SIDE; line++)
        for (int i = 0; i < SIDE; i++)
            points[line * SIDE + i] = (tc_point){i, line};
    rng random = {4};
    for (int trial = 0; trial < trials(40, 4000); trial++) {
        int64_t rows[3 * MOST];
        for (size_t count = 0, attempt = 0; count < MOST && attempt < 300; attempt++) {
            int64_t *last = rows + 3 * count;
            size_t shared = count ? random_bits(&random) % 8 : 0;
            uint32_t side = count ? (uint32_t)(random_bits(&random) % (3 * count)) : 0;
            last[0] =
                shared > 1 ? rows[tc_next(side)] : (int64_t)(random_bits(&random) % COUNT(points));
            last[1] = shared > 0 ? rows[side] : (int64_t)(random_bits(&random) % COUNT(points));
            last[2] = (int64_t)(random_bits(&random) % COUNT(points));
            if (exact_turn(points[last[0]], points[last[1]], points[last[2]]) <= 0)
                continue;
            bool fits = last_one_fits(points, rows, count + 1);
            tocher_mesh_options options = with_triangles(rows, count + 1);
            outcome result = try_mesh(points, COUNT(points), &options, 0, 1);
            assert_int_equal(result.status, fits ? TOCHER_OK : TOCHER_BAD_DATA);
            tocher_mesh_free(result.mesh);
            count += fits;
        }
    }
}

static void a_subset_is_the_mesh_without_those_rows(void **state) {
    (void)state;
    rng random = {3};
    for (int trial = 0; trial < 8; trial++) {
        tc_point *points = make_layout(trial & 4 ? UNIFORM : LATTICE_SAMPLE, 300, &random);
        tocher_mesh *delaunay = mesh_of(points, 300, NULL, 0), *subset = NULL;
        int64_t *rows = triangles_of(delaunay);
        bool own = trial >= 6, keep[300];
        tocher_mesh_options options =
            with_triangles(own ? rows : NULL, own ? delaunay->triangle_count : 0);
        options.rescale = trial & 1;
        options.extent = trial & 2 ? &(tocher_box){-1, 40, -2, 30} : NULL;
        options.max_edge = 4;
        options.missing = "drop";
        tocher_mesh *mesh = mesh_of(points, 300, &options, 0);
        for (int row = 0; row < 300; row++)
            if (!(keep[row] = random_uniform(&random) < 0.8))
                points[row].y = NAN;
        tc_call call = tc_begin(NULL);
        require(tc_mesh_subset(&call, mesh, keep, &subset) == TOCHER_OK, "no subset");
        tocher_mesh *fresh = mesh_of(points, 300, &options, 0);
        assert_same_geometry(subset, fresh);
        assert_no_fault(row_fault(subset, points), trial);
        tocher_mesh_free(delaunay);
        tocher_mesh_free(mesh);
        tocher_mesh_free(subset);
        tocher_mesh_free(fresh);
        free(rows);
        free(points);
    }
}

static void *copy_of(const void *bytes, size_t size) {
    return bytes ? memcpy(allocate(size, 1), bytes, size) : NULL;
}

static tocher_mesh *stored_part(const tocher_mesh *mesh) {
    tocher_mesh *stored = allocate(1, sizeof *stored);
    stored->row_count = mesh->row_count;
    stored->vertex_count = mesh->vertex_count;
    stored->triangle_count = mesh->triangle_count;
    stored->point = copy_of(mesh->point, mesh->vertex_count * sizeof(tc_point));
    stored->original = copy_of(mesh->original, mesh->vertex_count * sizeof(tc_point));
    stored->corner = copy_of(mesh->corner, 3 * sizeof(uint32_t) * mesh->triangle_count);
    stored->vertex_of_row = copy_of(mesh->vertex_of_row, mesh->row_count * sizeof(uint32_t));
    stored->frame = mesh->frame;
    stored->extent = mesh->extent;
    stored->max_edge = mesh->max_edge;
    stored->rescale = mesh->rescale;
    stored->peeled_triangles = mesh->peeled_triangles;
    stored->long_triangles = mesh->long_triangles;
    return stored;
}

static void a_restored_mesh_is_the_same(void **state) {
    (void)state;
    rng random = {4};
    for (layout kind = 0; kind < LAYOUT_COUNT; kind++) {
        tc_point *points = make_layout(kind, 400, &random);
        tocher_mesh_options options = mesh_options();
        options.rescale = kind % 2 == 0;
        options.max_edge = kind == LATTICE_SAMPLE ? 2.5 : INFINITY;
        tocher_mesh *mesh = mesh_of(points, 400, &options, 0), *stored = stored_part(mesh);
        tc_call call = tc_begin(NULL);
        require(tc_mesh_restore(&call, stored) == TOCHER_OK, "layout %d is refused", kind);
        assert_same_geometry(mesh, stored);
        assert_no_fault(structure_fault(stored), kind);
        assert_no_fault(row_fault(stored, points), kind);
        assert_int_equal(stored->merged_rows, mesh->merged_rows);
        tocher_mesh_free(mesh);
        tocher_mesh_free(stored);
        free(points);
    }
}

static void damage(tocher_mesh *stored, rng *random) {
    const double numbers[] = {NAN, INFINITY, 0, 1e-300, 1e300, -1, random_uniform(random)};
    double number = numbers[random_bits(random) % COUNT(numbers)];
    uint32_t index = (uint32_t)(random_bits(random) % (stored->vertex_count + 2)) - 1;
    uint32_t v = (uint32_t)(random_bits(random) % stored->vertex_count);
    uint64_t kind = random_bits(random) % 12;
    if (kind == 0)
        stored->point[v].x = number;
    else if (kind == 1)
        stored->point[v] = stored->point[0];
    else if (kind == 2)
        stored->vertex_of_row[v] = index;
    else if (kind == 3)
        stored->frame.scale.y = number;
    else if (kind == 4)
        stored->extent.east = number;
    else if (kind == 5)
        stored->long_triangles = stored->peeled_triangles = 0;
    else
        stored->corner[random_bits(random) % (3 * (size_t)stored->triangle_count)] = index;
}

static void a_damaged_mesh_is_refused_or_safe(void **state) {
    (void)state;
    rng random = {5};
    int refused = 0, accepted = 0;
    tocher_mesh_options options = mesh_options();
    options.max_edge = 0.4;
    for (int trial = 0; trial < trials(2000, 200000); trial++) {
        tc_point *points = random_points(&random, 40);
        tocher_mesh *mesh = mesh_of(points, 40, &options, 0), *stored = stored_part(mesh);
        for (int i = 0; i <= trial % 3; i++)
            damage(stored, &random);
        tc_call call = tc_begin(NULL);
        tocher_status status = tc_mesh_restore(&call, stored);
        assert_true(status == TOCHER_OK || status == TOCHER_BAD_FILE);
        refused += status != TOCHER_OK;
        if (status == TOCHER_OK) {
            assert_no_fault(structure_fault(stored), trial);
            int64_t rows[40];
            assert_int_equal(tocher_mesh_nearest(NULL, stored, (double *)points, 40, rows),
                             TOCHER_OK);
            tocher_mesh_free(stored);
            accepted++;
        }
        tocher_mesh_free(mesh);
        free(points);
    }
    assert_true(refused > 1000 && accepted > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_order_and_sense_of_triangles_do_not_matter),
        cmocka_unit_test(invalid_triangles_are_refused_by_index),
        cmocka_unit_test(a_double_fan_is_refused),
        cmocka_unit_test(any_extra_triangle_is_refused),
        cmocka_unit_test(growing_meshes_are_judged_as_by_trying_every_pair),
        cmocka_unit_test(a_subset_is_the_mesh_without_those_rows),
        cmocka_unit_test(a_restored_mesh_is_the_same),
        cmocka_unit_test(a_damaged_mesh_is_refused_or_safe)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
