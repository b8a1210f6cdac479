/* Pairing the sides of triangles that come without their neighbours, in linear time. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/build.h"

#include <string.h>

/* Sides are chained by the lesser of their two vertices. */
typedef struct pairing {
    uint32_t *head;  /* [vertex] */
    uint32_t *chain; /* [side] */
    uint32_t *met;   /* [vertex]: the side of the present chain that touches it, or TC_NONE */
} pairing;

static uint32_t far_end(const tocher_mesh *mesh, uint32_t side, uint32_t near) {
    return mesh->corner[side] ^ mesh->corner[tc_next(side)] ^ near;
}

static bool pair_chain(tocher_mesh *mesh, const pairing *job, uint32_t vertex, uint32_t clash[2]) {
    for (uint32_t side = job->head[vertex]; side != TC_NONE; side = job->chain[side]) {
        uint32_t *met = &job->met[far_end(mesh, side, vertex)], other = *met;
        *met = side;
        mesh->twin[side] = other;
        if (other == TC_NONE)
            continue;
        clash[0] = side;
        clash[1] = mesh->corner[other] == mesh->corner[side] ? other : mesh->twin[other];
        if (clash[1] != TC_NONE)
            return false;
        mesh->twin[other] = side;
    }
    for (uint32_t side = job->head[vertex]; side != TC_NONE; side = job->chain[side])
        job->met[far_end(mesh, side, vertex)] = TC_NONE;
    return true;
}

static tocher_status pair_sides(tc_call *call, tocher_mesh *mesh, const pairing *job,
                                uint32_t clash[2]) {
    if (!mesh->twin || !job->head || !job->chain || !job->met)
        return tc_no_memory(call);
    memset(job->head, 0xff, mesh->vertex_count * sizeof(uint32_t));
    memset(job->met, 0xff, mesh->vertex_count * sizeof(uint32_t));
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        uint32_t from = mesh->corner[side], to = mesh->corner[tc_next(side)];
        uint32_t *head = &job->head[from < to ? from : to];
        job->chain[side] = *head;
        *head = side;
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        if (v % (8 * TC_CHUNK) == 0)
            TC_TRY(tc_progress(call, "pair sides", (double)v / mesh->vertex_count));
        if (!pair_chain(mesh, job, v, clash))
            return TOCHER_BAD_DATA;
    }
    return tc_list_outline(call, mesh);
}

tocher_status tc_pair_sides(tc_call *call, tocher_mesh *mesh, uint32_t clash[2]) {
    size_t sides = 3 * (size_t)mesh->triangle_count;
    mesh->twin = TC_NEW(uint32_t, sides);
    pairing job = {TC_NEW(uint32_t, mesh->vertex_count), TC_NEW(uint32_t, sides),
                   TC_NEW(uint32_t, mesh->vertex_count)};
    tocher_status status = pair_sides(call, mesh, &job, clash);
    free(job.head);
    free(job.chain);
    free(job.met);
    return status;
}
