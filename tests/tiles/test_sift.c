/* Sifting, against what the mesh of all the points shows to be needed. */
#include "mesh/boxes.h"
#include "mesh/locate.h"
#include "support/support.h"

enum { ROWS = 3000, RINGS = 3 };

static const tocher_box square = {0, 1, 0, 1}, box = {0.1, 0.45, 0.3, 0.8};

typedef struct job {
    tc_point point[ROWS];
    uint8_t role[ROWS];
    tocher_mesh_options options;
} job;

/* Points among ponds and bays. */
static job *new_job(uint64_t seed, double max_edge) {
    job *made = allocate(1, sizeof *made);
    rng random = {seed};
    for (size_t row = 0; row < ROWS;) {
        tc_point p = made->point[row] =
            (tc_point){random_uniform(&random), random_uniform(&random)};
        row += sin(13 * p.x + (double)seed) + sin(11 * p.y + 5 * p.x) < 0.3;
    }
    memset(made->role, TOCHER_ROLE_SEED, ROWS);
    tocher_default_mesh_options(&made->options);
    made->options.extent = &square;
    made->options.max_edge = max_edge;
    return made;
}

static tocher_mesh *mesh_of(const tc_point *points, size_t rows, const job *from) {
    tocher_mesh *mesh;
    assert_int_equal(tocher_mesh_create(NULL, (const double *)points, rows, &from->options, &mesh),
                     0);
    return mesh;
}

static size_t sift(job *work, size_t rows, tocher_tile_need need, const tocher_box *within) {
    assert_int_equal(tocher_tile_sift(NULL, (const double *)work->point, rows, &work->options, need,
                                      within, RINGS, work->role),
                     TOCHER_OK);
    size_t kept = 0;
    for (size_t row = 0; row < rows; row++)
        kept += work->role[row] != TOCHER_ROLE_NONE;
    return kept;
}

static void require_rings(const tocher_mesh *mesh, const job *work, uint32_t vertex, int rings) {
    require(work->role[mesh->row_of_vertex[vertex]], "a point of a ring is not kept");
    for (tc_ring ring = tc_ring_of(mesh, vertex); rings > 0 && tc_ring_next(&ring);)
        require_rings(mesh, work, ring.neighbour, rings - 1);
}

static int seeds_of(const tocher_mesh *mesh, const job *work, uint32_t triangle) {
    int seeds = 0;
    for (uint32_t i = 3 * triangle; i < 3 * triangle + 3; i++)
        seeds += work->role[mesh->row_of_vertex[mesh->corner[i]]] == TOCHER_ROLE_SEED;
    return seeds;
}

static tc_point place_in(tocher_box within, unsigned n) {
    tc_point at = halton(n), size = tc_box_size(within);
    return (tc_point){within.west + at.x * size.x, within.south + at.y * size.y};
}

static void a_box_keeps_its_triangles_and_their_rings(void **state) {
    (void)state;
    for (int seed = 0; seed < trials(4, 40); seed++) {
        job *work = new_job((uint64_t)seed, INFINITY);
        tocher_mesh *mesh = mesh_of(work->point, ROWS, work);
        assert_at_most((double)sift(work, ROWS, TOCHER_NEED_INSIDE, &box), 0.7 * ROWS);
        tc_call call = tc_begin(NULL);
        const tc_locator *locator;
        assert_int_equal(tc_mesh_locator(&call, mesh, &locator), TOCHER_OK);
        for (unsigned n = 1; n < 3000; n++) {
            tc_point p = place_in(box, n);
            uint32_t t = tc_locate(locator, p), nearest = tc_nearest_vertex(locator, p, t);
            assert_true(t == TC_NONE || seeds_of(mesh, work, t) == 3);
            assert_int_equal(work->role[mesh->row_of_vertex[nearest]], TOCHER_ROLE_SEED);
        }
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            if (work->role[mesh->row_of_vertex[v]] == TOCHER_ROLE_SEED)
                require_rings(mesh, work, v, RINGS);
        tocher_mesh_free(mesh);
        free(work);
    }
}

/* No circle through row 2 comes near the box, yet once `max_edge` has cleared the way, the side
 * from there to row 1 is the nearest part of the outline. */
static void a_box_keeps_a_shore_beyond_its_circles(void **state) {
    (void)state;
    const tc_point points[] = {{0.351, 0.3},   {0.59, 0.299}, {0.412, 0.281}, {0.376, 0.303},
                               {0.645, 0.297}, {0.5, 0.2},    {0, 0},         {1, 0},
                               {0, 1},         {1, 1}};
    const tocher_box spot = {0.5, 0.5, 0.8, 0.8};
    for (int trimmed = 0; trimmed < 2; trimmed++) {
        job *work = new_job(0, trimmed ? 0.2 : INFINITY);
        memcpy(work->point, points, sizeof points);
        sift(work, COUNT(points), TOCHER_NEED_INSIDE, &spot);
        assert_int_equal(work->role[2], trimmed ? TOCHER_ROLE_SEED : TOCHER_ROLE_RING);
        free(work);
    }
}

static void only_seeds_gain_neighbours_outside_a_box(void **state) {
    (void)state;
    for (int seed = 0; seed < trials(4, 40); seed++) {
        job *work = new_job((uint64_t)seed, INFINITY);
        const tocher_box half = {0, 0.6, 0, 1};
        size_t inside = 0;
        for (size_t row = 0; row < ROWS; row++) {
            tc_point p = work->point[row];
            if (p.x < half.east)
                work->point[row] = work->point[inside], work->point[inside++] = p;
        }
        sift(work, inside, TOCHER_NEED_OUTSIDE, &half);
        tocher_mesh *whole = mesh_of(work->point, ROWS, work);
        tocher_mesh *part = mesh_of(work->point, inside, work);
        size_t settled = 0;
        for (uint32_t row = 0; row < inside; row++) {
            if (work->role[row] == TOCHER_ROLE_SEED)
                continue;
            settled++;
            tc_ring in_part = tc_ring_of(part, part->vertex_of_row[row]);
            for (tc_ring ring = tc_ring_of(whole, whole->vertex_of_row[row]);
                 tc_ring_next(&ring);) {
                assert_true(tc_ring_next(&in_part));
                assert_int_equal(part->row_of_vertex[in_part.neighbour],
                                 whole->row_of_vertex[ring.neighbour]);
            }
        }
        assert_at_least((double)settled, 0.8 * (double)inside);
        tocher_mesh_free(whole);
        tocher_mesh_free(part);
        free(work);
    }
}

static void a_ring_is_never_a_seed_again(void **state) {
    (void)state;
    job *work = new_job(1, INFINITY);
    memset(work->role, TOCHER_ROLE_RING, ROWS);
    assert_int_equal(sift(work, ROWS, TOCHER_NEED_INSIDE, &box), 0);
    free(work);
}

static void points_that_span_no_surface_are_all_kept(void **state) {
    (void)state;
    job *work = new_job(1, INFINITY);
    for (size_t row = 0; row < ROWS; row++)
        work->point[row].y = work->point[row].x;
    const size_t counts[] = {0, 1, 2, ROWS};
    for (size_t i = 0; i < COUNT(counts); i++)
        assert_int_equal(sift(work, counts[i], TOCHER_NEED_OUTSIDE, &square), counts[i]);
    assert_int_equal(tocher_tile_sift(NULL, (const double *)work->point, ROWS, &work->options,
                                      TOCHER_NEED_EVERYWHERE, NULL, 0, work->role),
                     TOCHER_BAD_DATA);
    free(work);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_box_keeps_its_triangles_and_their_rings),
                                       cmocka_unit_test(a_box_keeps_a_shore_beyond_its_circles),
                                       cmocka_unit_test(only_seeds_gain_neighbours_outside_a_box),
                                       cmocka_unit_test(a_ring_is_never_a_seed_again),
                                       cmocka_unit_test(points_that_span_no_surface_are_all_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
