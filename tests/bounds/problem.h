/* Seeded random problems made to be hard. */
#ifndef TEST_BOUNDS_PROBLEM_H
#define TEST_BOUNDS_PROBLEM_H

#include "trial.h"

typedef enum layout { UNIFORM, SQUEEZED, TURNED_GRID, TRACKS, CLOSE_PAIRS, WHEEL, LAYOUTS } layout;

typedef enum domain { HULL, UNPEELED, RESCALED, SHORT_EDGES, HOLES, GAPS, REPEATS, DOMAINS } domain;

/* offset + size * (a polynomial in (x, y) / length, from the first point) */
typedef struct polynomial {
    double offset, size, factor[4][4];
    tc_point length;
    char text[1800];
} polynomial;

typedef enum limits {
    LOWER,
    UPPER,
    BOTH,
    DATA,
    CUBIC_LOWER,
    CUBIC_BOTH,
    CLOSE_CUBICS,
    LOCAL,
    LOCAL_AND_NUMBER,
    LIMIT_KINDS
} limits;

typedef struct problem {
    sample data;
    layout shape;
    domain region;
    limits kind;
    const char *rule;
    tc_point length;
    double size, offset, wildness;
    polynomial floor, ceiling;
    tocher_bound lower, upper;
    true_bound true_lower, true_upper;
} problem;

/* The caller frees job->data. */
void draw_problem(problem *job, int seed, const tc_rule *rule);

/* Replaces the rows by what the surface must make of them: their means, on the column's mesh. */
void merge_rows(problem *job, const tocher_surface *surface);

#endif
