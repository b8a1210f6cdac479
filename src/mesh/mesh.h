/* The triangles under a surface.
 *
 * A *vertex* is a point as the library numbers it, along a space-filling curve. Triangles are
 * numbered in much the same order. Both orders follow from the coordinates alone.
 * Triangle t has corners 3t, 3t+1, 3t+2, anticlockwise from the first by tc_before. The same
 * numbers name its *sides*: side s runs from corner s to corner tc_next(s). Two twin sides make an
 * interior edge. */
#ifndef TC_MESH_H
#define TC_MESH_H

#include "core/call.h"
#include "core/plane.h"

#include <stdatomic.h>

#define TC_NONE UINT32_MAX
#define TC_BLOCK 64 /* triangles to a bounding box */

/* Everything inside the library is in mesh units: (caller's - origin) * scale. Without `rescale`
 * the origin is 0 and both scales are one power of two that makes the extent about 1, so nothing
 * is rounded. */
typedef struct tc_frame {
    tc_point origin, scale;
} tc_frame;

/* Something computed from the geometry alone and kept for later fits. */
typedef struct tc_memo {
    void (*destroy)(struct tc_memo *memo);
} tc_memo;

#define TC_MEMO_SLOTS 8

struct tocher_mesh {
    uint32_t row_count, vertex_count, triangle_count;
    tc_point *point;  /* [vertex] */
    uint32_t *corner; /* [3 * triangle]: the vertex there */
    uint32_t *twin;   /* [3 * triangle]: the side facing it, or TC_NONE on the outline */

    /* The sides that leave vertex v are star[star_start[v] .. star_start[v + 1]). They come in
     * anticlockwise fans, each starting at its outline side if it has one, and in an order fixed by
     * the coordinates. Several fans meet where the outline touches itself; a *lone* vertex, which
     * `max_edge` or the caller's triangles left out, has none. */
    uint32_t *star_start, *star;

    uint32_t outline_count, lone_count;
    uint32_t *outline; /* the sides without a twin, ascending */
    uint32_t *lone;

    tocher_box *block; /* [triangle / TC_BLOCK], in mesh units */

    uint32_t *vertex_of_row; /* TC_NONE for a dropped row */
    uint32_t *row_of_vertex; /* the first of its rows */
    uint32_t merged_rows;    /* rows that repeat an earlier position */
    uint32_t dropped_rows;
    tc_point *original; /* [vertex] in the caller's units; NULL when the frame is exact */

    tc_frame frame;
    tocher_box extent;  /* in the caller's units */
    tc_point tolerance; /* a query this near to the domain is inside; per axis, in mesh units */
    double max_edge;
    bool rescale, own_triangles;
    bool tile;                                 /* `extent` was given, not measured */
    uint32_t peeled_triangles, long_triangles; /* removed as hull slivers; by `max_edge` */

    /* The only parts that change after it is made. */
    atomic_size_t references;
    _Atomic(tc_memo *) memo[TC_MEMO_SLOTS];
    atomic_uint memo_requests[TC_MEMO_SLOTS];
};

/* Slot 0 is the locator's; the slope estimators share out the rest. */
enum { TC_MEMO_LOCATOR, TC_MEMO_SLOPES };

static inline uint32_t tc_next(uint32_t side) { return side % 3 == 2 ? side - 2 : side + 1; }
static inline uint32_t tc_previous(uint32_t side) { return side % 3 == 0 ? side + 2 : side - 1; }

static inline tc_point tc_to_mesh_units(const tocher_mesh *mesh, tc_point p) {
    const tc_frame *frame = &mesh->frame;
    return (tc_point){(p.x - frame->origin.x) * frame->scale.x,
                      (p.y - frame->origin.y) * frame->scale.y};
}

static inline tc_point tc_to_caller_units(const tocher_mesh *mesh, tc_point p) {
    const tc_frame *frame = &mesh->frame;
    return (tc_point){p.x / frame->scale.x + frame->origin.x,
                      p.y / frame->scale.y + frame->origin.y};
}

/* Exactly as the caller gave it. */
static inline tc_point tc_caller_point(const tocher_mesh *mesh, uint32_t vertex) {
    return mesh->original ? mesh->original[vertex] : tc_to_caller_units(mesh, mesh->point[vertex]);
}

static inline void tc_triangle_points(const tocher_mesh *mesh, uint32_t t, tc_point corner[3]) {
    for (int i = 0; i < 3; i++)
        corner[i] = mesh->point[mesh->corner[3 * (size_t)t + i]];
}

/* True for exactly one side of each edge, whatever the numbering: work on an edge from there. */
static inline bool tc_owns_edge(const tocher_mesh *mesh, uint32_t side) {
    return mesh->twin[side] == TC_NONE ||
           tc_before(mesh->point[mesh->corner[side]], mesh->point[mesh->corner[tc_next(side)]]);
}

/* for (tc_ring ring = tc_ring_of(mesh, v); tc_ring_next(&ring);) visits each ring.neighbour. */
typedef struct tc_ring {
    const tocher_mesh *mesh;
    uint32_t at, end, closing, neighbour;
} tc_ring;

static inline tc_ring tc_ring_of(const tocher_mesh *mesh, uint32_t vertex) {
    return (tc_ring){mesh, mesh->star_start[vertex], mesh->star_start[vertex + 1], TC_NONE,
                     TC_NONE};
}

static inline bool tc_ring_next(tc_ring *ring) {
    const tocher_mesh *mesh = ring->mesh;
    if (ring->closing != TC_NONE) {
        ring->neighbour = ring->closing;
        ring->closing = TC_NONE;
        return true;
    }
    if (ring->at == ring->end)
        return false;
    uint32_t side = mesh->star[ring->at++], back = tc_previous(side);
    ring->neighbour = mesh->corner[tc_next(side)];
    if (mesh->twin[back] == TC_NONE)
        ring->closing = mesh->corner[back];
    return true;
}

static inline bool tc_on_outline(const tocher_mesh *mesh, uint32_t vertex) {
    uint32_t first = mesh->star_start[vertex];
    return first == mesh->star_start[vertex + 1] || mesh->twin[mesh->star[first]] == TC_NONE;
}

/* tocher_mesh_create inside a call. */
tocher_status tc_mesh_create(tc_call *call, const double *points, size_t rows,
                             const tocher_mesh_options *options, tocher_mesh **mesh);

/* The mesh of the rows with keep[row], under the same row numbers and options: triangulated
 * afresh, exactly as if the other rows had NaN coordinates, or else those of the caller's own
 * triangles whose corners all remain. */
tocher_status tc_mesh_subset(tc_call *call, const tocher_mesh *mesh, const bool *keep,
                             tocher_mesh **subset);

/* Completes a mesh read from a file, trusting nothing in it. `stored` is from tc_allocate_zeroed,
 * with these set: the three counts, point, corner, vertex_of_row, original, frame, extent,
 * max_edge, rescale, own_triangles, peeled_triangles and long_triangles. The numbering is kept.
 * On failure, which is TOCHER_BAD_FILE or lack of memory, `stored` is freed. */
tocher_status tc_mesh_restore(tc_call *call, tocher_mesh *stored);

/* `cause` is a subject with its verb. */
void tc_warn_of_lone(tc_call *call, const char *cause, uint64_t count, uint32_t first_row);

/* Another reference, given up by tocher_mesh_free. */
tocher_mesh *tc_mesh_retain(const tocher_mesh *mesh);

/* What the slot holds, or NULL. */
tc_memo *tc_mesh_memo(const tocher_mesh *mesh, int slot);

/* How often this was asked before, so that a large memo is made only for a mesh that is reused. */
unsigned tc_mesh_count_request(const tocher_mesh *mesh, int slot);

/* Hands a memo to the mesh and returns the slot's content. If another thread came first, `memo` is
 * destroyed and that thread's is returned. */
tc_memo *tc_mesh_keep_memo(const tocher_mesh *mesh, int slot, tc_memo *memo);

#endif
