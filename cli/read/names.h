/* What a column's name says about it. */
#ifndef CLI_NAMES_H
#define CLI_NAMES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum name_family { NO_FAMILY, PLAIN_XY, DEGREES, GRID_METRES, FAMILIES } name_family;

typedef enum name_rank {
    NO_RANK,
    HINTED, /* E, north: also an element, a count or a unit */
    PARTLY, /* site_lon, x_err */
    WHOLLY  /* LON, Easting (m), utm_x */
} name_rank;

typedef struct meaning {
    name_family family;
    name_rank rank;
    int axis; /* 0 for x, 1 for y */
} meaning;

meaning coordinate_meaning(const char *name, size_t length);

/* Whether it names row numbers or identifiers: id, index, station_no, or nothing at all. */
bool is_index_name(const char *name);

#endif
