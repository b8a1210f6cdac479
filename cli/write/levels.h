/* Round numbers, and the levels of contours. */
#ifndef CLI_WRITE_LEVELS_H
#define CLI_WRITE_LEVELS_H

#include "input.h"

enum { MOST_LEVELS = 10000 };

/* The nearest of 1, 2 and 5 times a power of ten, by ratio. */
double round_number(double positive);

/* count * step as it would be written: 0.3, not 0.30000000000000004. */
double multiple_of(double step, double count);

void sort_numbers(double *numbers, size_t count);

typedef struct level_list {
    double interval; /* 0 if the levels were listed, or until it is chosen */
    double *level;   /* rising; the caller frees it */
    size_t count;
} level_list;

/* Reads --levels or --interval. */
int levels_from_flags(const arguments *given, level_list *levels);

/* Unless they were listed, takes the multiples of the interval that the surface reaches. */
int levels_settle(level_list *levels, const input *data, size_t column);

#endif
