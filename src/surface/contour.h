/* The parts of tocher_contour, for one level.
 *
 * Each triangle is cut into *cells* until the surface rises steadily across a cell or keeps clear
 * of the level. The level's *nodes* on a segment are found once and handed to the cells on both of
 * its sides, so lines join by construction and never by comparing coordinates. Only values at
 * barycentrics are used: any form will do, and a sliver is a triangle like any other. */
#ifndef TC_CONTOUR_H
#define TC_CONTOUR_H

#include "surface/patch.h"

/* A place in the current triangle. */
typedef struct tc_spot {
    double at[3];
    double height; /* above the threshold */
    bool high;     /* as the nodes around it have it, which rounding in `height` cannot upset */
} tc_spot;

typedef struct tc_node {
    tc_point point;
    double share;  /* of the way along the segment that it was found on */
    uint32_t next; /* along the line, or TC_NONE */
    bool reached;  /* another node leads here */
    bool visited;
} tc_node;

/* The nodes of one segment, by rising share. */
typedef struct tc_node_run {
    uint32_t first, count;
} tc_node_run;

/* A cell's side: the part of a segment between two shares, in either direction. */
typedef struct tc_cell_side {
    tc_node_run nodes;
    double from, to;
} tc_cell_side;

/* Anticlockwise; side i runs from corner i to corner i + 1. */
typedef struct tc_contour_cell {
    tc_spot corner[3];
    tc_cell_side side[3];
} tc_contour_cell;

typedef struct tc_tracer {
    double threshold; /* the level, moved by `margin` to clear a region that lies flat on it */
    double margin;    /* a little more than rounding */
    double noise;     /* the same for the current triangle, whose values may be far larger */
    tc_point per_tolerance; /* from mesh units to tolerances */
    tc_patch patch;
    tc_node *node;
    uint32_t node_count, capacity;
    uint32_t cuts;         /* made in the current segment */
    tocher_status failure; /* no memory, or bad data: values that follow no curve */
} tc_tracer;

static inline tc_cell_side tc_reversed_side(tc_cell_side side) {
    return (tc_cell_side){side.nodes, side.to, side.from};
}

static inline tc_point tc_in_tolerances(const tc_tracer *tracer, tc_point step) {
    return (tc_point){step.x * tracer->per_tolerance.x, step.y * tracer->per_tolerance.y};
}

/* contour_segment.c */

tc_spot tc_spot_at(const tc_tracer *tracer, const double at[3]);
tc_spot tc_spot_between(const tc_tracer *tracer, const tc_spot *a, const tc_spot *b, double share);

static inline tc_point tc_spot_point(const tc_tracer *tracer, const tc_spot *spot) {
    return tc_patch_point(&tracer->patch, spot->at);
}

/* The inner Bézier ordinate next to `a` of the cubic through four evenly spaced values. */
static inline double tc_ordinate_through(double a, double b, double c, double d) {
    return (18 * b - 5 * a - 9 * c + 2 * d) / 6;
}

/* The share of the way from a to b, one high and one not, at which the level lies. */
double tc_find_level(const tc_tracer *tracer, const tc_spot *a, const tc_spot *b, tc_spot *found);

/* TC_NONE, with `failure` set, if memory runs out. */
uint32_t tc_add_node(tc_tracer *tracer, const tc_spot *spot, double share);

/* Adds the nodes between a and b: an odd number exactly if one is high and the other is not. */
tc_cell_side tc_cross_segment(tc_tracer *tracer, const tc_spot *a, const tc_spot *b);

/* contour_cell.c */

/* Links the nodes on the sides of the whole triangle, and adds all that lies between. */
void tc_trace_triangle(tc_tracer *tracer, const tc_contour_cell *triangle);

#endif
