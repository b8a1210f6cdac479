/* One pass over the triangles for the blocks' boxes and the shortest side. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/boxes.h"
#include "mesh/build.h"

enum { BLOCKS_TOGETHER = 512 };

typedef struct shortest {
    double squared;
    uint32_t side;
} shortest;

typedef struct measuring {
    tocher_mesh *mesh;
    shortest *chunk;
} measuring;

static shortest shorter_side(const tocher_mesh *mesh, uint32_t begin, uint32_t end, shortest best) {
    for (uint32_t t = begin; t < end; t++) {
        tc_point p[3];
        tc_triangle_points(mesh, t, p);
        for (int i = 0; i < 3; i++) {
            tc_point side = tc_sub(p[tc_after(i)], p[i]);
            if (tc_dot(side, side) < best.squared)
                best = (shortest){tc_dot(side, side), 3 * t + (uint32_t)i};
        }
    }
    return best;
}

static bool measure(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const measuring *job = context;
    const tocher_mesh *mesh = job->mesh;
    shortest best = {INFINITY, 0};
    for (size_t block = begin; block < end; block++) {
        uint32_t first = (uint32_t)block * TC_BLOCK, left = mesh->triangle_count - first;
        uint32_t stop = first + (left < TC_BLOCK ? left : TC_BLOCK);
        mesh->block[block] = tc_measure_triangles(mesh, first, stop);
        if (job->chunk)
            best = shorter_side(mesh, first, stop, best);
    }
    if (job->chunk)
        job->chunk[begin / BLOCKS_TOGETHER] = best;
    return true;
}

tocher_status tc_measure_blocks(tc_call *call, tocher_mesh *mesh, uint32_t *shortest_side) {
    size_t blocks = tc_chunk_count(mesh->triangle_count, TC_BLOCK);
    size_t chunks = tc_chunk_count(blocks, BLOCKS_TOGETHER);
    mesh->block = TC_NEW(tocher_box, blocks);
    measuring job = {mesh, NULL};
    if (!mesh->block || (shortest_side && !(job.chunk = TC_NEW(shortest, chunks))))
        return tc_no_memory(call);
    tocher_status status =
        tc_parallel(call, "measure triangles", blocks, BLOCKS_TOGETHER, measure, &job);
    if (status == TOCHER_OK && shortest_side) {
        shortest best = job.chunk[0];
        for (size_t i = 1; i < chunks; i++)
            if (job.chunk[i].squared < best.squared)
                best = job.chunk[i];
        *shortest_side = best.side;
    }
    free(job.chunk);
    return status;
}
