/* Bézier triangles against their definition, and polynomials against theirs. */
#include "bezier/polynomial.h"
#include "support/support.h"

static const tc_point corner[3] = {{0.3, -0.2}, {1.4, 0.1}, {0.5, 0.9}};

static void random_barycentrics(rng *random, double at[3]) {
    at[1] = random_uniform(random);
    at[2] = random_uniform(random) * (1 - at[1]);
    at[0] = 1 - at[1] - at[2];
}

static double bernstein_sum(const double *b, int n, const double at[3]) {
    double sum = 0;
    for (int j = 0; j <= n; j++)
        for (int k = 0, i = n - j; k <= n - j; k++, i--)
            sum += b[tc_ordinate_index(j, k)] * tgamma(n + 1) /
                   (tgamma(i + 1) * tgamma(j + 1) * tgamma(k + 1)) * pow(at[0], i) * pow(at[1], j) *
                   pow(at[2], k);
    return sum;
}

static void random_ordinates(rng *random, double *b) {
    for (int i = 0; i < TC_MAX_ORDINATES; i++)
        b[i] = random_normal(random);
}

static void values_quarters_and_products_follow_the_definition(void **state) {
    (void)state;
    rng random = {1};
    for (int degree = 1; degree <= TC_MAX_DEGREE; degree++) {
        double b[TC_MAX_ORDINATES], c[TC_MAX_ORDINATES], product[TC_MAX_ORDINATES], at[3];
        double quarters[4][TC_MAX_ORDINATES];
        random_ordinates(&random, b);
        random_ordinates(&random, c);
        random_barycentrics(&random, at);
        tc_jet jet;
        tc_bezier_evaluate(b, degree, at, NULL, 0, &jet);
        assert_close(jet.value, bernstein_sum(b, degree, at), 1e-14);

        tc_bezier_quarter(b, degree, quarters);
        for (int q = 0; q < 4; q++) {
            double whole[3];
            for (int i = 0; i < 3; i++)
                whole[i] = q == 3 ? (1 - at[i]) / 2 : (at[i] + (i == q)) / 2;
            assert_close(bernstein_sum(quarters[q], degree, at), bernstein_sum(b, degree, whole),
                         1e-14);
        }

        int other = TC_MAX_DEGREE - degree;
        tc_bezier_multiply(b, degree, c, other, product);
        assert_close(bernstein_sum(product, TC_MAX_DEGREE, at),
                     jet.value * bernstein_sum(c, other, at), 1e-14);
    }
}

static void assert_same_jet(tc_jet got, tc_jet wanted) {
    assert_close(got.value, wanted.value, 1e-13);
    assert_close(got.gradient.x, wanted.gradient.x, 1e-12);
    assert_close(got.gradient.y, wanted.gradient.y, 1e-12);
    assert_close(got.hessian.xx, wanted.hessian.xx, 1e-11);
    assert_close(got.hessian.xy, wanted.hessian.xy, 1e-11);
    assert_close(got.hessian.yy, wanted.hessian.yy, 1e-11);
}

/* (1 + 2 dx - dy)^degree about (0.5, 0.25), whose derivatives are plain. */
static tc_polynomial power_of_plane(int degree) {
    tc_polynomial p = {.degree = degree, .origin = {0.5, 0.25}};
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++)
            p.coefficient[i][j] = tgamma(degree + 1) /
                                  (tgamma(i + 1) * tgamma(j + 1) * tgamma(degree - i - j + 1)) *
                                  pow(2, i) * pow(-1, j);
    return p;
}

static void a_polynomial_comes_back_from_its_ordinates(void **state) {
    (void)state;
    rng random = {2};
    double area = tc_cross(tc_sub(corner[1], corner[0]), tc_sub(corner[2], corner[0]));
    tc_point slope[3];
    for (int i = 0; i < 3; i++)
        slope[i] = tc_scale(tc_left(tc_sub(corner[tc_prior(i)], corner[tc_after(i)])), 1 / area);
    for (int own = 0; own <= TOCHER_MAX_POLYNOMIAL_DEGREE; own++) {
        for (int degree = own ? own : 1; degree <= TC_MAX_DEGREE; degree++) {
            double at[3], b[TC_MAX_ORDINATES];
            random_barycentrics(&random, at);
            tc_point p = {0, 0};
            for (int i = 0; i < 3; i++)
                p = tc_add(p, tc_scale(corner[i], at[i]));
            double u = 1 + 2 * (p.x - 0.5) - (p.y - 0.25);
            double first = own * pow(u, own - 1), second = own * (own - 1) * pow(u, own - 2);
            tc_jet wanted = {pow(u, own), {2 * first, -first}, {4 * second, -2 * second, second}},
                   got;
            tc_polynomial polynomial = power_of_plane(own);
            tc_polynomial_evaluate(&polynomial, p, 2, &got);
            assert_same_jet(got, wanted);
            tc_polynomial_ordinates(&polynomial, corner, degree, b);
            tc_bezier_evaluate(b, degree, at, slope, 2, &got);
            assert_same_jet(got, wanted);
        }
    }
}

/* u^3 + v^3 + w^3 - 3uvw is 0 at the centre and positive elsewhere. */
static void the_sign_is_proved_only_when_it_holds(void **state) {
    (void)state;
    const double b[10] = {1, 0, 0, 0, -0.5, 0, 1, 0, 0, 1};
    assert_false(tc_bezier_at_least(b, 3, -0.01, 0));
    assert_true(tc_bezier_at_least(b, 3, -0.01, 4));
    assert_false(tc_bezier_at_least(b, 3, 1e-6, 8));
    tc_enclosure range = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    tc_bezier_enclose(b, 3, 1e-3, 10, &range);
    assert_true(-1e-3 <= range.low && range.low <= 0 && 0 <= range.least && range.least <= 1e-3);
    assert_true(range.greatest == 1 && range.high == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_quarters_and_products_follow_the_definition),
        cmocka_unit_test(a_polynomial_comes_back_from_its_ordinates),
        cmocka_unit_test(the_sign_is_proved_only_when_it_holds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
