/* The refined surface in the formats of 3-D programs. */
#ifndef CLI_WRITE_SOLID_H
#define CLI_WRITE_SOLID_H

#include "output.h"
#include "write/triangles.h"

typedef struct solid {
    const input *data;
    size_t column;
    const refinement *fine;
    const double *height; /* [vertex] */
    double origin[3];     /* taken from every position */
    bool needs_doubles;   /* single precision would move the vertices visibly */
    output *out;
} solid;

int write_ply(const solid *shape);
int write_obj(const solid *shape);
int write_stl(const solid *shape);
int write_vtk(const solid *shape);

#endif
