/* Round numbers along an axis, with their labels. */
#ifndef CLI_DRAW_TICKS_H
#define CLI_DRAW_TICKS_H

#include "text.h"

enum { MOST_TICKS = 24 };

typedef struct ticks {
    int count;
    double value[MOST_TICKS];
    phrase label[MOST_TICKS];
    char title[384]; /* the axis's name, with any offset and power of ten that the labels leave out
                      */
} ticks;

/* About `wanted` of them, from 2 to 10, between low and high. */
ticks make_ticks(double low, double high, double wanted, const char *name);

/* The same at the multiples of a step. */
ticks ticks_every(double step, double low, double high, const char *name);

/* A number by itself, with a true minus sign, and a power of ten in place of many zeros. */
phrase number_label(double number);

#endif
