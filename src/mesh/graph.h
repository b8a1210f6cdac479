/* The planar graph in which the Delaunay triangulation is built. */
#ifndef TC_GRAPH_H
#define TC_GRAPH_H

#include "mesh/mesh.h"

/* Arcs 2e and 2e + 1 are the two directions of edge e; the even one runs forwards by tc_before. */
typedef struct tc_arc {
    uint32_t origin;     /* TC_NONE in the even arc of an unused edge */
    uint32_t next, back; /* the neighbouring arcs from that origin: anticlockwise, clockwise */
} tc_arc;

typedef struct tc_graph {
    const tc_point *point;
    tc_arc *arc;       /* [6 * vertex] */
    uint32_t *leaving; /* [vertex]: at a corner of a hull, its anticlockwise arc; else stale */
} tc_graph;

/* Turns the finished graph, which it spoils, into the mesh's triangles, twins and outline.
 * `hull_arc` runs anticlockwise on the hull. */
tocher_status tc_extract_triangles(tc_call *call, tocher_mesh *mesh, const tc_graph *graph,
                                   uint32_t hull_arc);

#endif
