/* What a bounded surface does not depend on: sign, threads, order and kernels. */
#include "bounds/screen.h"
#include "trial.h"

static void negate(sample *data) {
    for (size_t row = 0; row < data->count; row++) {
        data->value[row] = -data->value[row];
        data->gradient[row] = tc_scale(data->gradient[row], -1);
    }
}

static void negating_the_problem_negates_the_surface(void **state) {
    (void)state;
    /* A lower and an upper bound, then their negatives. */
    const char *const bounds[][4] = {{"0", "none", "0", "none"},
                                     {"data", "data", "data", "data"},
                                     {"-x*y^2/9", "9 + x", "x*y^2/9", "-9 - x"},
                                     {"local", "local", "local", "local"}};
    sample data = random_rain(3, 150, 0.3);
    for (size_t k = 0; rule_name(k / 4); k++) {
        const char *const *text = bounds[k % 4], *rule = rule_name(k / 4);
        if (k % 4 == 3 && !tc_rule_at(k / 4)->method.local_bounds)
            continue;
        tocher_surface *surface =
            fit_bounded(&data, rule, tocher_bound_text(text[0]), tocher_bound_text(text[1]));
        negate(&data);
        tocher_surface *mirror =
            fit_bounded(&data, rule, tocher_bound_text(text[3]), tocher_bound_text(text[2]));
        negate(&data);
        for (size_t i = 0; i + 1 < data.count; i++) {
            tc_point between = tc_scale(tc_add(data.point[i], data.point[i + 1]), 0.5);
            assert_close(value_at(mirror, between), -value_at(surface, between), 1e-13);
        }
        tocher_surface_free(surface);
        tocher_surface_free(mirror);
    }
    free_sample(&data);
}

static tocher_surface *fit_on_threads(const sample *data, const char *rule, int threads) {
    tocher_fit_options options =
        bounded_options(data, rule, tocher_bound_number(0), tocher_bound_text("data"));
    tocher_call call;
    tocher_default_call(&call);
    call.threads = threads;
    tocher_surface *surface = NULL;
    require(!tocher_fit(&call, data->mesh, data->value, 1, &options, &surface), "%s", call.message);
    return surface;
}

static void threads_and_row_order_change_no_bit(void **state) {
    (void)state;
    sample data = random_rain(5, 20000, 0.3);
    tc_point *reversed = allocate(data.count, sizeof *reversed);
    for (size_t row = 0; row < data.count; row++)
        reversed[row] = data.point[data.count - 1 - row];
    sample other = sample_at(reversed, data.count, NULL);
    for (size_t row = 0; row < data.count; row++) {
        other.value[row] = data.value[data.count - 1 - row];
        other.gradient[row] = data.gradient[data.count - 1 - row];
    }
    for (size_t r = 0; rule_name(r); r++) {
        tocher_surface *one = fit_on_threads(&data, rule_name(r), 1);
        tocher_surface *many = fit_on_threads(&other, rule_name(r), 3);
        assert_int_equal(differing_patches(one, many), 0);
        assert_int_equal(one->column->edges_changed, many->column->edges_changed);
        tocher_surface_free(one);
        tocher_surface_free(many);
    }
    free_sample(&data);
    free_sample(&other);
}

/* The screen of every instruction set doubts each ordinate that is out, and few others. */
static void every_screen_finds_what_is_out(void **state) {
    (void)state;
    sample data = random_rain(6, 2003, 0.05);
    const tocher_mesh *mesh = data.mesh;
    tocher_surface *surface = fit_free(&data);
    const tc_wall wall = {.sign = 1, .constant = -0.01};
    for (int isa = TC_PLAIN; isa <= (int)tc_best_isa(); isa++) {
        _Atomic uint8_t *doubted = allocate(mesh->vertex_count, sizeof *doubted);
        uint8_t *suspect = allocate(mesh->triangle_count, 1);
        TC_PICK_KERNEL(isa, tc_screen)(surface->column, &wall, 0, mesh->triangle_count, doubted,
                                       suspect);
        for (uint32_t t = 0; t < mesh->triangle_count; t++) {
            tc_patch patch;
            tc_patch_form(surface->column, t, &patch);
            bool out = false;
            for (int i = 0; i < 3; i++) {
                bool beside = fmin(patch.piece[i][1], patch.piece[tc_prior(i)][3]) < wall.constant;
                assert_true(!beside || doubted[mesh->corner[3 * t + i]]);
                out |= patch.piece[i][4] < wall.constant;
            }
            assert_int_equal(suspect[t], out);
        }
        free((void *)doubted);
        free(suspect);
    }
    tocher_surface_free(surface);
    free_sample(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(negating_the_problem_negates_the_surface),
        cmocka_unit_test(threads_and_row_order_change_no_bit),
        cmocka_unit_test(every_screen_finds_what_is_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
