#include "bounds/expansion.h"

#include <float.h>

/* Double-double arithmetic: Knuth's two-sum, and products made exact by fma. */
static tc_long_number exact_sum(double a, double b) {
    double sum = a + b, share = sum - a;
    return (tc_long_number){sum, (a - (sum - share)) + (b - share)};
}

static tc_long_number long_sum(tc_long_number a, tc_long_number b) {
    tc_long_number high = exact_sum(a.high, b.high), low = exact_sum(a.low, b.low);
    high = exact_sum(high.high, high.low + low.high);
    return exact_sum(high.high, high.low + low.low);
}

static tc_long_number long_product(tc_long_number a, tc_long_number b) {
    double product = a.high * b.high;
    return exact_sum(product, fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
}

static tc_long_number long_quotient(tc_long_number a, tc_long_number b) {
    double first = a.high / b.high;
    tc_long_number rest = long_sum(a, long_product(b, (tc_long_number){-first, 0}));
    return exact_sum(first, rest.high / b.high);
}

void tc_expansion_of_number(double number, tc_expansion *expansion) {
    *expansion = (tc_expansion){.coefficient = {{{number, 0}}}};
}

/* Sets the constant term, and returns the factor, of origin + (middle + radius * t) / scale. */
static tc_long_number set_axis(tc_expansion *axis, double origin, double scale, double middle,
                               double radius) {
    tc_long_number divisor = {scale, 0};
    *axis = (tc_expansion){.degree = 1};
    axis->coefficient[0][0] =
        long_sum((tc_long_number){origin, 0}, long_quotient((tc_long_number){middle, 0}, divisor));
    return long_quotient((tc_long_number){radius, 0}, divisor);
}

void tc_variables_of(const tocher_mesh *mesh, tc_variables *variables) {
    tc_frame frame = {{0, 0}, {1, 1}};
    tc_point low = {-1, -1}, high = {1, 1};
    if (mesh) {
        frame = mesh->frame;
        low = tc_to_mesh_units(mesh, (tc_point){mesh->extent.west, mesh->extent.south});
        high = tc_to_mesh_units(mesh, (tc_point){mesh->extent.east, mesh->extent.north});
    }
    tc_point middle = tc_scale(tc_add(low, high), 0.5), radius = tc_scale(tc_sub(high, low), 0.5);
    variables->middle = middle;
    variables->radius = radius;
    tc_long_number x = set_axis(&variables->x, frame.origin.x, frame.scale.x, middle.x, radius.x);
    tc_long_number y = set_axis(&variables->y, frame.origin.y, frame.scale.y, middle.y, radius.y);
    variables->x.coefficient[1][0] = x;
    variables->y.coefficient[0][1] = y;
}

double tc_expansion_size(const tc_expansion *a) {
    double size = 0;
    for (int i = 0; i <= a->degree; i++)
        for (int j = 0; i + j <= a->degree; j++)
            size += fabs(a->coefficient[i][j].high);
    return size;
}

/* One more operation, whose operands had brought `inherited` with them. */
static void count_rounding(tc_expansion *result, double inherited) {
    result->rounding = inherited + 0.5 * DBL_EPSILON * tc_expansion_size(result);
}

void tc_expansion_negate(tc_expansion *a) {
    for (int i = 0; i <= a->degree; i++)
        for (int j = 0; i + j <= a->degree; j++) {
            tc_long_number *term = &a->coefficient[i][j];
            *term = (tc_long_number){-term->high, -term->low};
        }
}

void tc_expansion_add(tc_expansion *a, const tc_expansion *b) {
    for (int i = 0; i <= b->degree; i++)
        for (int j = 0; i + j <= b->degree; j++)
            a->coefficient[i][j] = long_sum(a->coefficient[i][j], b->coefficient[i][j]);
    a->degree = a->degree > b->degree ? a->degree : b->degree;
    count_rounding(a, a->rounding + b->rounding);
}

/* Adds factor * x^i * y^j * b. */
static void add_multiple(tc_expansion *sum, tc_long_number factor, int i, int j,
                         const tc_expansion *b) {
    for (int k = 0; k <= b->degree; k++)
        for (int l = 0; k + l <= b->degree; l++) {
            tc_long_number *term = &sum->coefficient[i + k][j + l];
            *term = long_sum(*term, long_product(factor, b->coefficient[k][l]));
        }
}

void tc_expansion_multiply(tc_expansion *a, const tc_expansion *b) {
    tc_expansion product = {.degree = a->degree + b->degree};
    for (int i = 0; i <= a->degree; i++)
        for (int j = 0; i + j <= a->degree; j++)
            add_multiple(&product, a->coefficient[i][j], i, j, b);
    count_rounding(&product,
                   a->rounding * tc_expansion_size(b) + b->rounding * tc_expansion_size(a));
    *a = product;
}

void tc_expansion_divide(tc_expansion *a, const tc_expansion *b) {
    for (int i = 0; i <= a->degree; i++)
        for (int j = 0; i + j <= a->degree; j++)
            a->coefficient[i][j] = long_quotient(a->coefficient[i][j], b->coefficient[0][0]);
    count_rounding(a, (a->rounding + b->rounding * tc_expansion_size(a)) / tc_expansion_size(b));
}

int tc_expansion_true_degree(const tc_expansion *a) {
    for (int degree = a->degree; degree > 0; degree--)
        for (int i = 0; i <= degree; i++)
            if (a->coefficient[i][degree - i].high != 0)
                return degree;
    return 0;
}

void tc_expansion_round(const tc_expansion *a, const tc_variables *variables, int degree,
                        tc_polynomial *polynomial) {
    *polynomial = (tc_polynomial){.degree = degree, .origin = variables->middle};
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++) {
            tc_long_number term = a->coefficient[i][j];
            for (int k = 0; k < i + j; k++) {
                double radius = k < i ? variables->radius.x : variables->radius.y;
                term = long_quotient(term, (tc_long_number){radius, 0});
            }
            polynomial->coefficient[i][j] = term.high;
        }
}
