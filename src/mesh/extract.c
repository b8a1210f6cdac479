/* From the graph to numbered triangles. Of a triangle's vertices one is in the middle by tc_before,
 * and an inner vertex is the middle of exactly two triangles, one below it and one above. Numbering
 * them by that vertex takes no search and no sort. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/build.h"
#include "mesh/graph.h"

#include <string.h>

enum { NONE_BELOW = 1, NONE_ABOVE = 2, BATCH = 2048 };

/* From here on an arc's `back` holds its side: TC_NONE if the outside is on its left. */
typedef struct extraction {
    tocher_mesh *mesh;
    tc_arc *arc;
    uint32_t *first; /* [vertex]: twice its first triangle, plus 1 if that lies below it */
} extraction;

/* Marks the outer arcs and the triangles that hull vertices lack. Returns the hull's length. */
static uint32_t mark_hull(const extraction *job, uint32_t hull_arc) {
    tc_arc *arc = job->arc;
    uint32_t length = 0, e = hull_arc;
    do {
        uint32_t outer = e ^ 1;
        e = arc[outer].next;
        arc[outer].back = TC_NONE;
        job->first[arc[e].origin] = (outer ^ e) % 2 == 0 ? NONE_BELOW | NONE_ABOVE
                                    : outer % 2          ? NONE_BELOW
                                                         : NONE_ABOVE;
        length++;
    } while (e != hull_arc);
    return length;
}

static void number_triangles(uint32_t *first, uint32_t vertex_count) {
    for (uint32_t v = 0, t = 0; v < vertex_count; v++) {
        uint32_t below = !(first[v] & NONE_BELOW), above = !(first[v] & NONE_ABOVE);
        first[v] = 2 * t + below;
        t += below + above;
    }
}

/* The triangle on the left of e, which leaves its middle vertex. */
static inline void write_triangle(const extraction *job, uint32_t e) {
    tc_arc *arc = job->arc;
    uint32_t arriving = arc[e].next ^ 1, far = arc[arriving].next ^ 1;
    uint32_t middle = arc[e].origin, below = e % 2, first = job->first[middle];
    uint32_t side = 3 * (first / 2 + (first & ~below & 1));
    uint32_t own = side + 1 + below, before = side + below, after = side + 2 - 2 * below;
    uint32_t *corner = job->mesh->corner;
    corner[own] = middle;
    corner[before] = arc[arriving].origin;
    corner[after] = arc[far].origin;
    arc[e].back = own;
    arc[arriving].back = before;
    arc[far].back = after;
}

static bool write_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const extraction *job = context;
    const tc_arc *arc = job->arc;
    uint32_t middle[2 * BATCH];
    for (size_t start = begin; start < end; start += BATCH) {
        /* Listing them first spares a branch that cannot be predicted. */
        uint32_t count = 0;
        uint32_t stop = 2 * (uint32_t)(start + BATCH < end ? start + BATCH : end);
        for (uint32_t e = 2 * (uint32_t)start; e < stop; e += 2) {
            if (arc[e].origin == TC_NONE)
                continue;
            middle[count] = e;
            count += arc[e].next % 2;
            middle[count] = e + 1;
            count += 1 - arc[e + 1].next % 2;
        }
        for (uint32_t i = 0; i < count; i++)
            if (arc[middle[i]].back != TC_NONE)
                write_triangle(job, middle[i]);
    }
    return true;
}

static bool write_twins(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const extraction *job = context;
    uint32_t *twin = job->mesh->twin;
    for (const tc_arc *pair = job->arc + 2 * begin; pair < job->arc + 2 * end; pair += 2) {
        if (pair[0].origin == TC_NONE)
            continue;
        uint32_t forward = pair[0].back, backward = pair[1].back;
        if (forward != TC_NONE)
            twin[forward] = backward;
        if (backward != TC_NONE)
            twin[backward] = forward;
    }
    return true;
}

static int compare_sides(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

static tocher_status list_hull(tc_call *call, const extraction *job, uint32_t e) {
    tocher_mesh *mesh = job->mesh;
    /* Past this share, reading every twin is quicker than sorting. */
    if (mesh->outline_count > mesh->triangle_count / 64)
        return tc_list_outline(call, mesh);
    mesh->outline = TC_NEW(uint32_t, mesh->outline_count);
    if (!mesh->outline)
        return tc_no_memory(call);
    for (uint32_t i = 0; i < mesh->outline_count; i++, e = job->arc[e ^ 1].next)
        mesh->outline[i] = job->arc[e].back;
    qsort(mesh->outline, mesh->outline_count, sizeof *mesh->outline, compare_sides);
    return TOCHER_OK;
}

tocher_status tc_extract_triangles(tc_call *call, tocher_mesh *mesh, const tc_graph *graph,
                                   uint32_t hull_arc) {
    extraction job = {mesh, graph->arc, graph->leaving};
    memset(job.first, 0, mesh->vertex_count * sizeof *job.first);
    mesh->outline_count = mark_hull(&job, hull_arc);
    mesh->triangle_count = 2 * mesh->vertex_count - 2 - mesh->outline_count;
    if (mesh->triangle_count == 0)
        return tc_refuse_line(call);
    number_triangles(job.first, mesh->vertex_count);
    mesh->corner = TC_NEW(uint32_t, 3 * (size_t)mesh->triangle_count);
    mesh->twin = TC_NEW(uint32_t, 3 * (size_t)mesh->triangle_count);
    if (!mesh->corner || !mesh->twin)
        return tc_no_memory(call);
    size_t edges = 3 * (size_t)mesh->vertex_count;
    TC_TRY(tc_parallel(call, "list triangles", edges, 8 * TC_CHUNK, write_triangles, &job));
    TC_TRY(tc_parallel(call, "pair sides", edges, 16 * TC_CHUNK, write_twins, &job));
    return list_hull(call, &job, hull_arc);
}
