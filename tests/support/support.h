/* What the C tests share: cmocka, seeded numbers, point sets and test functions. */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include "core/plane.h"
#include "tocher.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Ends the test. Unlike cmocka's own, the analyser knows that it does. */
_Noreturn void stop_test(const char *file, int line, const char *pattern, ...)
    __attribute__((format(printf, 3, 4)));

#define require(condition, ...) ((condition) ? (void)0 : stop_test(__FILE__, __LINE__, __VA_ARGS__))

/* These fail on NaN. */
#define assert_close(got, wanted, tolerance)                                                       \
    check_close(got, wanted, tolerance, #got, __FILE__, __LINE__)
#define assert_at_most(got, limit) check_at_most(got, limit, #got, __FILE__, __LINE__)
#define assert_at_least(got, limit) check_at_most(limit, got, #limit, __FILE__, __LINE__)
#define assert_contains(text, part) require(strstr(text, part), "'%s' lacks '%s'", text, part)

void check_close(double got, double wanted, double tolerance, const char *what, const char *file,
                 int line);
void check_at_most(double got, double limit, const char *what, const char *file, int line);

/* The larger of the two, or NaN if either is, so that a running maximum cannot hide one. */
static inline double worse(double a, double b) { return isnan(a) || a > b ? a : b; }

/* Zeroed; never NULL. */
void *allocate(size_t count, size_t size);

/* How many trials a seeded test makes: `quick`, or `thorough` if TOCHER_THOROUGH is set. */
int trials(int quick, int thorough);

typedef struct rng {
    uint64_t state;
} rng;

uint64_t random_bits(rng *random);
double random_uniform(rng *random); /* in [0, 1) */
double random_normal(rng *random);

/* Uniform on the unit square; the caller frees it. */
tc_point *random_points(rng *random, size_t count);

/* The radical inverses of n in bases 2 and 3. */
tc_point halton(unsigned n);

/* Franke's first function, with exact derivatives. */
tc_jet franke(tc_point p);

/* A polynomial of that degree, at most 6, with fixed coefficients none of which is 0. */
tc_jet test_polynomial(int degree, tc_point p);

/* The numbers of a plain table, without its header. The caller frees `cell`. */
typedef struct table {
    size_t rows, columns;
    double *cell;
} table;

/* A file of the repository, such as "examples/data/davis-topo.csv". */
table read_table(const char *path);

/* A file under ../shared, or under TOCHER_SHARED. Skips the test if it is not there. */
table read_shared_table(const char *path);

/* Copies of its first two columns, and of one column. */
tc_point *table_points(const table *from);
double *table_column(const table *from, size_t column);

#endif
