/* The sweeps: their count, their limit, and what each step achieves. */
#include "family.h"

#include "schemes/fairing.h"

static tocher_surface *swept(const tocher_mesh *mesh, tocher_fit_options options, int sweeps) {
    options.sweeps = sweeps;
    return sample_surface(mesh, franke, &options, 0);
}

/* Frees both. */
static double distance(tocher_surface *a, tocher_surface *b) {
    double gap = largest_difference(a, b);
    tocher_surface_free(a);
    tocher_surface_free(b);
    return gap;
}

static void any_count_leaves_the_surface_c1(void **state) {
    const int counts[] = {0, 1, 25, TOCHER_SWEEPS_LIMIT};
    for (variant v = {0}; next_of_family(&v);)
        for (size_t i = 0; i < COUNT(counts) && v.method->takes_sweeps; i++) {
            tocher_surface *surface = swept(*state, v.options, counts[i]);
            double jump = measure_jumps(surface->column).slope;
            require(jump <= 1e-10, "%s creases by %g after %d sweeps", v.name, jump, counts[i]);
            tocher_surface_free(surface);
        }
}

static void the_limit_is_that_of_a_long_iteration(void **state) {
    for (variant v = {0}; next_of_family(&v);) {
        if (!v.method->takes_sweeps)
            continue;
        double gap[2];
        for (int i = 0; i < 2; i++)
            gap[i] = distance(swept(*state, v.options, i ? 500 : 12),
                              swept(*state, v.options, TOCHER_SWEEPS_LIMIT));
        require(gap[0] > 1e-9 && gap[1] <= 1e-14, "%s is %g, then %g from its limit", v.name,
                gap[0], gap[1]);
    }
}

static void recipes_meet_where_they_should(void **state) {
    const int limit = TOCHER_SWEEPS_LIMIT;
    tocher_fit_options kashyap = named_options("farin-kashyap", NULL);
    assert_at_most(
        distance(swept(*state, kashyap, 0),
                 swept(*state, named_options("farin-mann", NULL), TOCHER_SWEEPS_DEFAULT)),
        1e-14);
    assert_at_most(distance(swept(*state, kashyap, limit),
                            swept(*state, named_options("fang-4", NULL), limit)),
                   1e-14);
    assert_at_most(distance(swept(*state, kashyap, limit),
                            swept(*state, named_options("fang-1", NULL), limit)),
                   1e-14);
}

/* Over several blocks, so that the joints between them count too. */
static void the_quartic_limit_is_c2_on_every_faired_edge(void **state) {
    (void)state;
    rng random = {3};
    tocher_mesh *mesh = random_mesh(&random, 4200);
    double edges = (3.0 * mesh->triangle_count - mesh->outline_count) / 2;
    for (int incenter = 0; incenter < 2; incenter++) {
        tocher_fit_options options = split_options("fang-5", incenter ? "incenter" : "centroid");
        tocher_surface *surface = swept(mesh, options, TOCHER_SWEEPS_LIMIT);
        double c2_edges = smoothness_of(surface).c2_share * edges, joints = 0;
        tc_call call = tc_begin(NULL);
        tc_fairing fairing;
        assert_false(tc_fairing_start(&call, surface->column, &fairing));
        for (size_t b = 0; b < fairing.block_count; b++)
            joints += (double)(fairing.block[b].inner + fairing.block[b].crossing);
        assert_at_least(joints, edges / 2);
        assert_at_least(c2_edges + 0.5, joints);
        assert_at_most(c2_edges, joints + edges / 100);
        tc_fairing_free(&fairing);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

static void step_i_makes_each_triangle_one_polynomial(void **state) {
    (void)state;
    tocher_mesh *mesh = shaken_grid();
    size_t sides = 3 * (size_t)mesh->triangle_count;
    for (int trial = 0; trial < 2; trial++) {
        tocher_fit_options options = split_options("fang-2", trial % 2 ? "incenter" : "centroid");
        tocher_surface *surface = sample_surface(mesh, franke, &options, 0);
        tc_call call = tc_begin(NULL);
        tc_fairing fairing;
        assert_false(tc_fairing_start(&call, surface->column, &fairing));
        assert_false(tc_fair_exterior(&call, &fairing, true));
        assert_at_least(smoothness_of(surface).mini_jump, 1);
        memset(fairing.live, true, sides);
        assert_false(tc_fair_interior(&call, &fairing));
        assert_at_most(smoothness_of(surface).mini_jump, 1e-11);
        tc_fairing_free(&fairing);
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
}

/* One cubic's middle ordinates are its centre times the weights of the facing corners. */
static void step_i_does_so_for_cubics_too(void **state) {
    tocher_surface *surface = swept(*state, named_options("fang-1", NULL), 1);
    size_t sides = 3 * (size_t)surface->mesh->triangle_count;
    tc_call call = tc_begin(NULL);
    tc_fairing fairing;
    assert_false(tc_fairing_start(&call, surface->column, &fairing));
    memset(fairing.live, true, sides);
    assert_false(tc_fair_interior(&call, &fairing));
    for (uint32_t side = 0; side < sides; side++)
        assert_close(fairing.cubic[side] * fairing.weight[side],
                     fairing.cubic[tc_next(side)] * fairing.weight[tc_previous(side)], 1e-16);
    tc_fairing_free(&fairing);
    tocher_surface_free(surface);
}

static int make_halton(void **state) {
    *state = halton_with_slivers();
    return 0;
}

static int free_halton(void **state) {
    tocher_mesh_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_count_leaves_the_surface_c1),
        cmocka_unit_test(the_limit_is_that_of_a_long_iteration),
        cmocka_unit_test(recipes_meet_where_they_should),
        cmocka_unit_test(the_quartic_limit_is_c2_on_every_faired_edge),
        cmocka_unit_test(step_i_makes_each_triangle_one_polynomial),
        cmocka_unit_test(step_i_does_so_for_cubics_too),
    };
    return cmocka_run_group_tests(tests, make_halton, free_halton);
}
