/* Where the values of a grid lie. */
#ifndef CLI_WRITE_LAYOUT_H
#define CLI_WRITE_LAYOUT_H

#include "verb.h"

#define MOST_GRID_SIDE 1000000
#define MOST_GRID_VALUES 4e9 /* cells times value columns */
#define MOST_ROW_VALUES 5e7

typedef struct grid_layout {
    tocher_box region;
    bool has_region;
    bool nodes;     /* the values lie on the region's edges too, not at the centres of cells */
    size_t size[2]; /* values across and down; 0 until known */
    double cell[2]; /* their spacing; 0 until known */
    double *x, *y;  /* from west to east and from north to south; set by layout_settle */
} grid_layout;

/* Reads --size, --cell, --region and --registration. What is past a limit is refused here if the
 * flags alone show it. */
int layout_from_flags(const arguments *given, grid_layout *layout);

/* Completes it for data of that extent. */
int layout_settle(grid_layout *layout, tocher_box extent, size_t columns);
void layout_free(grid_layout *layout);

#endif
