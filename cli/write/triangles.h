/* The triangles under one column, with their neighbours, and the same cut finer. */
#ifndef CLI_WRITE_TRIANGLES_H
#define CLI_WRITE_TRIANGLES_H

#include "input.h"

#define NO_SIDE UINT32_MAX

/* Triangle t has corners 3t, 3t + 1 and 3t + 2, anticlockwise. Side s leaves corner s. */
typedef struct triangle_net {
    size_t point_count, triangle_count;
    double *point;    /* [point][2]: the corners of triangles, in the order of their first rows */
    uint32_t *corner; /* [3 * triangle]: the point there */
    uint32_t *twin;   /* [3 * triangle]: the side facing it, or NO_SIDE on the outline */
} triangle_net;

triangle_net net_of(const input *data, size_t column);
void net_free(triangle_net *net);

static inline uint32_t next_side(uint32_t side) { return side % 3 == 2 ? side - 2 : side + 1; }

static inline const double *corner_point(const triangle_net *net, uint32_t corner) {
    return net->point + 2 * (size_t)net->corner[corner];
}

/* Each side cut into `parts`, and so each triangle into parts^2 faces. The vertices are the net's
 * points, then those inside each edge, then those inside each triangle. Neither they nor the faces
 * are stored. */
typedef struct refinement {
    const triangle_net *net;
    size_t parts, vertex_count, face_count, edge_count;
    uint32_t *edge_of_side, *side_of_edge;
    /* Within any triangle, as steps from corner 0 towards corners 1 and 2: */
    uint16_t (*inner)[2];   /* its inner vertices */
    uint16_t (*face)[3][2]; /* its faces */
} refinement;

refinement refine(const triangle_net *net, size_t parts);
void refinement_free(refinement *fine);

/* The parts that give about so many faces, from 1 to `most_parts`. */
size_t parts_for(const triangle_net *net, double faces, size_t most_parts);

void refined_position(const refinement *fine, size_t vertex, double position[2]);
void refined_face(const refinement *fine, size_t face, uint32_t vertex[3]);

/* Fills results[count][field_count] for one column at positions[count][2]. */
int sample_column(const input *data, size_t column, const double *positions, size_t count,
                  const tocher_field *fields, size_t field_count, double *results);

/* The value at every vertex, in new memory, which the caller frees whatever the status. */
int refined_heights(const input *data, size_t column, const refinement *fine, double **heights);

#endif
