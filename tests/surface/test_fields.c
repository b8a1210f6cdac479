/* Fields, values outside the domain, and the enclosure of the range. */
#include "schemes/schemes.h"
#include "support/surfaces.h"

enum { POINTS = 60 };

/* The unit square's corners and Halton points, stretched to `width`. */
static tocher_mesh *square_mesh(double width, bool rescale) {
    tc_point points[POINTS] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
    for (unsigned i = 0; i < POINTS; i++) {
        points[i] = i < 4 ? points[i] : halton(i - 3);
        points[i].x *= width;
    }
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    options.rescale = rescale;
    return make_mesh(points, POINTS, &options);
}

static tc_jet bowl(tc_point p) {
    return (tc_jet){
        p.x * p.x + p.x * p.y + 2 * p.y * p.y, {2 * p.x + p.y, p.x + 4 * p.y}, {2, 1, 4}};
}

static tocher_surface *surface_of(tocher_mesh *mesh, tc_jet (*function)(tc_point),
                                  tocher_fit_options options) {
    tocher_surface *surface = sample_surface(mesh, function, &options, 0);
    tocher_mesh_free(mesh);
    return surface;
}

static void fields_are_those_of_the_function_in_the_callers_units(void **state) {
    (void)state;
    const tocher_field fields[] = {TOCHER_VALUE,         TOCHER_DX,     TOCHER_DY,
                                   TOCHER_DXX,           TOCHER_DXY,    TOCHER_DYY,
                                   TOCHER_SLOPE,         TOCHER_ASPECT, TOCHER_GAUSSIAN_CURVATURE,
                                   TOCHER_MEAN_CURVATURE};
    /* At (0.5, 0.5) the gradient is (1.5, 2.5), so downhill is south-west, nearer to south. */
    const double wanted[] = {1,
                             1.5,
                             2.5,
                             2,
                             1,
                             4,
                             71.068176819,
                             210.963756532,
                             7 / (9.5 * 9.5),
                             (7.25 * 2 - 7.5 + 3.25 * 4) / (2 * pow(9.5, 1.5))};
    for (int rescale = 0; rescale < 2; rescale++) {
        tocher_surface *surface =
            surface_of(square_mesh(7, rescale), bowl, named_options("farin", NULL));
        double got[COUNT(fields)];
        assert_int_equal(
            tocher_evaluate(NULL, surface, (double[]){0.5, 0.5}, 1, fields, COUNT(fields), got),
            TOCHER_OK);
        for (size_t i = 0; i < COUNT(fields); i++)
            assert_close(got[i], wanted[i], 1e-8);
        tocher_surface_free(surface);
    }
}

static void outside_is_a_number_the_outline_or_its_tangent_plane(void **state) {
    (void)state;
    tocher_fit_options options = named_options("farin-mann", NULL);
    const tc_point beside = {1.5, 0.25}, past_corner = {-1, 3};
    options.fill_value = -7;
    tocher_surface *filled = surface_of(square_mesh(1, false), bowl, options);
    assert_close(value_at(filled, beside), -7, 0);
    assert_true(isnan(jet_at(filled, beside).gradient.x));
    options.fill_value = NAN;
    options.outside = "nearest";
    tocher_surface *level = surface_of(square_mesh(1, false), bowl, options);
    assert_close(value_at(level, beside), 1.375, 1e-13);
    assert_close(value_at(level, past_corner), 2, 1e-13);
    assert_true(isnan(value_at(level, (tc_point){NAN, 0})));
    options.outside = "linear";
    tocher_surface *tangent = surface_of(square_mesh(1, false), bowl, options);
    assert_close(value_at(tangent, beside), 1.375 + 0.5 * 2.25, 1e-12);
    assert_close(value_at(tangent, past_corner), 2 - 1 + 2 * 4, 1e-12);

    tocher_surface *const extended[] = {level, tangent};
    for (size_t i = 0; i < 4; i++) {
        const tocher_surface *surface = extended[i % 2];
        tc_point p = i < 2 ? beside : past_corner;
        double step = 1e-4;
        tc_jet here = jet_at(surface, p), east = jet_at(surface, (tc_point){p.x + step, p.y});
        tc_jet north = jet_at(surface, (tc_point){p.x, p.y + step});
        assert_close(here.gradient.x, (east.value - here.value) / step, 1e-3);
        assert_close(here.gradient.y, (north.value - here.value) / step, 1e-3);
        assert_close(here.hessian.xy, (east.gradient.y - here.gradient.y) / step, 1e-6);
        assert_close(here.hessian.yy, (north.gradient.y - here.gradient.y) / step, 1e-6);
    }
    tocher_surface_free(filled);
    tocher_surface_free(level);
    tocher_surface_free(tangent);
}

/* A jump does not shrink when the step is halved again and again towards it. */
static double jump_between(const tocher_surface *surface, tc_point a, tc_point b) {
    double from = value_at(surface, a), to = value_at(surface, b);
    for (int round = 0; round < 36; round++) {
        tc_point middle = tc_scale(tc_add(a, b), 0.5);
        double value = value_at(surface, middle);
        bool first_half = fabs(value - from) > fabs(value - to);
        *(first_half ? &b : &a) = middle;
        *(first_half ? &to : &from) = value;
    }
    return fabs(to - from);
}

static void outside_is_continuous_and_within_the_bounds(void **state) {
    (void)state;
    rng random = {5};
    tc_point *points = random_points(&random, POINTS);
    double values[POINTS];
    for (int i = 0; i < POINTS; i++)
        values[i] = tc_clamp(random_normal(&random), 0, 1);
    tocher_mesh *mesh = make_mesh(points, POINTS, NULL);
    for (int variant = 0; variant < 4; variant++) {
        tocher_fit_options options = named_options("farin-mann", "quadratic");
        options.outside = variant % 2 ? "linear" : "nearest";
        options.lower = options.upper = tocher_bound_text(variant / 2 ? "local" : "data");
        tocher_surface *surface = make_surface(mesh, values, &options, 0);
        /* A spiral from inside the hull to well outside it. */
        tc_point before = {0.8, 0.5};
        for (int step = 1; step <= 1200; step++) {
            double radius = 0.3 + step / 1500.0;
            tc_point p = {0.5 + radius * cos(step * 0.02), 0.5 + radius * sin(step * 0.02)};
            double value = value_at(surface, p);
            assert_true(value >= 0 && value <= 1);
            assert_at_most(jump_between(surface, before, p), 1e-7);
            before = p;
        }
        tocher_surface_free(surface);
    }
    tocher_mesh_free(mesh);
    free(points);
}

static void check_enclosure(tocher_surface *surface) {
    enum { SIDE = 300 };
    double axis[SIDE], *cells = allocate(SIDE * SIDE, sizeof *cells), least = INFINITY,
                       most = -least;
    for (int i = 0; i < SIDE; i++)
        axis[i] = i / (SIDE - 1.0);
    assert_int_equal(tocher_grid(NULL, surface, axis, SIDE, axis, SIDE, TOCHER_VALUE, cells),
                     TOCHER_OK);
    for (int i = 0; i < SIDE * SIDE; i++) {
        least = -worse(-least, -cells[i]);
        most = worse(most, cells[i]);
    }
    tc_call call = tc_begin(NULL);
    tc_enclosure range;
    assert_int_equal(tc_enclose_column(&call, surface->column, &range), TOCHER_OK);
    assert_true(range.low <= least && most <= range.high);
    assert_true(range.low <= range.least && range.greatest <= range.high);
    assert_at_most(least - range.low, 0.02);
    assert_at_most(range.high - most, 0.02);
    free(cells);
    tocher_surface_free(surface);
}

static tc_jet narrow_band(tc_point p) {
    double share = (int)(1000 * (p.x + p.y)) % 2;
    return (tc_jet){.value = p.x * p.y + share * ((p.x - 0.5) * (p.x - 0.5) + 0.001)};
}

static void the_enclosure_holds_the_surface_tightly(void **state) {
    (void)state;
    for (size_t i = 0; tc_scheme_at(i); i++)
        if (tc_scheme_at(i)->method.available)
            check_enclosure(surface_of(square_mesh(1, false), franke,
                                       named_options(tc_scheme_at(i)->method.name, NULL)));
    tocher_fit_options options = named_options("clough-tocher", NULL);
    options.lower = tocher_bound_text("x*y");
    options.upper = tocher_bound_text("x*y + (x - 0.5)^2 + 0.001");
    tocher_surface *banded = surface_of(square_mesh(1, false), narrow_band, options);
    assert_true(banded->column->banded);
    tc_point p = {0.31, 0.62};
    tc_jet here = jet_at(banded, p), east = jet_at(banded, (tc_point){p.x + 1e-7, p.y});
    assert_close(here.gradient.x, (east.value - here.value) / 1e-7, 1e-4);
    assert_close(here.hessian.xx, (east.gradient.x - here.gradient.x) / 1e-7, 1e-3);
    assert_close(here.hessian.xy, (east.gradient.y - here.gradient.y) / 1e-7, 1e-3);
    check_enclosure(banded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_are_those_of_the_function_in_the_callers_units),
        cmocka_unit_test(outside_is_a_number_the_outline_or_its_tangent_plane),
        cmocka_unit_test(outside_is_continuous_and_within_the_bounds),
        cmocka_unit_test(the_enclosure_holds_the_surface_tightly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
