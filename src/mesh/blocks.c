/* One pass over the triangles for the blocks' boxes and the shortest side. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/boxes.h"
#include "mesh/build.h"

enum { BLOCKS_TOGETHER = 512 };

typedef struct shortest {
    double squared;
    uint32_t block;
} shortest;

typedef struct measuring {
    tocher_mesh *mesh;
    shortest *chunk;
} measuring;

static uint32_t block_end(const tocher_mesh *mesh, uint32_t block) {
    uint32_t end = (block + 1) * TC_BLOCK;
    return end < mesh->triangle_count ? end : mesh->triangle_count;
}

static inline double squared_length(tc_point a, tc_point b) {
    return tc_dot(tc_sub(b, a), tc_sub(b, a));
}

static bool measure(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const measuring *job = context;
    const tocher_mesh *mesh = job->mesh;
    shortest best = {INFINITY, 0};
    for (uint32_t block = (uint32_t)begin; block < end; block++) {
        tocher_box box = tc_empty_box();
        double least = INFINITY;
        for (uint32_t t = block * TC_BLOCK; t < block_end(mesh, block); t++) {
            tc_point p[3];
            tc_triangle_points(mesh, t, p);
            box = tc_box_union(box, tc_triangle_box(p));
            least = tc_min(least,
                           tc_min(squared_length(p[0], p[1]),
                                  tc_min(squared_length(p[1], p[2]), squared_length(p[2], p[0]))));
        }
        mesh->block[block] = box;
        if (least < best.squared)
            best = (shortest){least, block};
    }
    job->chunk[begin / BLOCKS_TOGETHER] = best;
    return true;
}

static uint32_t find_shortest(const measuring *job, size_t chunks) {
    shortest best = job->chunk[0];
    for (size_t i = 1; i < chunks; i++)
        if (job->chunk[i].squared < best.squared)
            best = job->chunk[i];
    uint32_t side = 3 * TC_BLOCK * best.block;
    while (squared_length(tc_side_start(job->mesh, side), tc_side_end(job->mesh, side)) >
           best.squared)
        side++;
    return side;
}

tocher_status tc_measure_blocks(tc_call *call, tocher_mesh *mesh, uint32_t *shortest_side) {
    size_t blocks = tc_chunk_count(mesh->triangle_count, TC_BLOCK);
    size_t chunks = tc_chunk_count(blocks, BLOCKS_TOGETHER);
    mesh->block = TC_NEW(tocher_box, blocks);
    measuring job = {mesh, TC_NEW_ZEROED(shortest, chunks)};
    tocher_status status = mesh->block && job.chunk ? tc_parallel(call, "measure triangles", blocks,
                                                                  BLOCKS_TOGETHER, measure, &job)
                                                    : tc_no_memory(call);
    if (status == TOCHER_OK && shortest_side)
        *shortest_side = find_shortest(&job, chunks);
    free(job.chunk);
    return status;
}
