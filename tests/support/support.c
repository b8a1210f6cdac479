#include "support/support.h"

#include <stdio.h>

void stop_test(const char *file, int line, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    (void)vfprintf(stderr, pattern, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    _fail(file, line);
    abort();
}

void check_close(double got, double wanted, double tolerance, const char *what, const char *file,
                 int line) {
    if (!(got == wanted || fabs(got - wanted) <= tolerance))
        stop_test(file, line, "%s is %.17g, not %.17g within %g", what, got, wanted, tolerance);
}

void check_at_most(double got, double limit, const char *what, const char *file, int line) {
    if (!(got <= limit))
        stop_test(file, line, "%s is %.17g, above %.17g", what, got, limit);
}

void *allocate(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size);
    require(block, "out of memory");
    return block;
}

int trials(int quick, int thorough) { return getenv("TOCHER_THOROUGH") ? thorough : quick; }

/* SplitMix64 (Steele, Lea and Flood 2014). */
uint64_t random_bits(rng *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

double random_uniform(rng *random) { return (double)(random_bits(random) >> 11) * 0x1p-53; }

double random_normal(rng *random) {
    double radius = sqrt(-2 * log(1 - random_uniform(random)));
    return radius * cos(2 * M_PI * random_uniform(random));
}

tc_point *random_points(rng *random, size_t count) {
    tc_point *points = allocate(count, sizeof *points);
    for (size_t i = 0; i < count; i++) {
        points[i].x = random_uniform(random);
        points[i].y = random_uniform(random);
    }
    return points;
}

static double radical_inverse(unsigned n, unsigned base) {
    double reversed = 0, denominator = 1;
    for (; n; n /= base) {
        reversed = reversed * base + n % base;
        denominator *= base;
    }
    return reversed / denominator;
}

tc_point halton(unsigned n) { return (tc_point){radical_inverse(n, 2), radical_inverse(n, 3)}; }

tc_jet franke(tc_point p) {
    /* Each term is height * exp(-a (9x - x0)^2 - b (9y - y0)^2 - c (9y - y0)). */
    static const struct {
        double height, a, x0, b, c, y0;
    } terms[] = {{0.75, 0.25, 2, 0.25, 0, 2},
                 {0.75, 1.0 / 49, -1, 0, 0.1, -1},
                 {0.5, 0.25, 7, 0.25, 0, 3},
                 {-0.2, 1, 4, 1, 0, 7}};
    tc_jet sum = {0};
    for (size_t i = 0; i < COUNT(terms); i++) {
        double a = terms[i].a, b = terms[i].b, c = terms[i].c;
        double u = 9 * p.x - terms[i].x0, v = 9 * p.y - terms[i].y0;
        double term = terms[i].height * exp(-a * u * u - b * v * v - c * v);
        double dx = -18 * a * u, dy = -18 * b * v - 9 * c;
        sum.value += term;
        sum.gradient = tc_add(sum.gradient, (tc_point){term * dx, term * dy});
        sum.hessian.xx += term * (dx * dx - 162 * a);
        sum.hessian.xy += term * dx * dy;
        sum.hessian.yy += term * (dy * dy - 162 * b);
    }
    return sum;
}

static double power_derivative(double x, int power, int order) {
    double factor = 1;
    for (int i = 0; i < order; i++)
        factor *= power - i;
    return power < order ? 0 : factor * pow(x, power - order);
}

tc_jet test_polynomial(int degree, tc_point p) {
    tc_jet sum = {0};
    for (int i = 0; i <= degree; i++) {
        for (int j = 0; i + j <= degree; j++) {
            double c = ((i + 2 * j) % 3 ? 1 : -1) * (0.5 + 0.1 * ((3 * i + 5 * j) % 7));
            double x[3], y[3];
            for (int order = 0; order < 3; order++) {
                x[order] = c * power_derivative(p.x, i, order);
                y[order] = power_derivative(p.y, j, order);
            }
            sum.value += x[0] * y[0];
            sum.gradient = tc_add(sum.gradient, (tc_point){x[1] * y[0], x[0] * y[1]});
            sum.hessian.xx += x[2] * y[0];
            sum.hessian.xy += x[1] * y[1];
            sum.hessian.yy += x[0] * y[2];
        }
    }
    return sum;
}
