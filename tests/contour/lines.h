/* Collecting contour lines, and checking them against the surface. */
#ifndef TEST_LINES_H
#define TEST_LINES_H

#include "support/surfaces.h"

typedef struct line {
    double level;
    tc_point *point;
    size_t count;
    bool closed;
} line;

typedef struct line_set {
    line *line;
    size_t count;
} line_set;

line_set contour(const tocher_surface *surface, const double *levels, size_t count,
                 double tolerance);
void free_lines(line_set *lines);

/* Positive for a line that runs anticlockwise. */
double enclosed_area(const line *closed);

/* Every vertex is within `error` of its level, and open lines end on the outline. */
void check_lines(const tocher_surface *surface, const line_set *lines, double error);

/* Along each row of a grid, the crossings of one level's lines account for every change between
 * high and low, with high on the left. Values within `doubt` of the level decide nothing. */
void check_separation(const tocher_surface *surface, const line_set *lines, double level,
                      double doubt);

#endif
