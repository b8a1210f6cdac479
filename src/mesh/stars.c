/* The sides around each vertex. A closed fan starts with the triangle below its vertex, of which it
 * is the middle by tc_before; open fans follow the order of their first neighbours. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/build.h"

#include <string.h>

enum {
    VERTICES_TOGETHER = 2 * TC_CHUNK,
    USUAL_FAN = 8,
    TURNED_TOGETHER = 64,
    COUNTED_TOGETHER = 384
};

/* Where the outline touches itself: one of a vertex's several fans. */
typedef struct fan {
    uint32_t vertex, side;
    tc_point neighbour;
} fan;

typedef struct linking {
    tocher_mesh *mesh;
    size_t chunks;
    atomic_uint *first;  /* [vertex]: the side that starts a fan, plus 1 */
    atomic_uint *offset; /* [chunk]: how many sides leave it; then where they go in `star` */
    fan *fans;
    size_t fan_count;
    atomic_bool overlap;
} linking;

static inline uint32_t first_side(const linking *job, size_t vertex) {
    return atomic_load_explicit(&job->first[vertex], memory_order_relaxed) - 1;
}

static inline void set_first_side(const linking *job, size_t vertex, uint32_t side) {
    atomic_store_explicit(&job->first[vertex], side + 1, memory_order_relaxed);
}

/* Nearly all of a run of corners are in one chunk of vertices, and vector code can tell. */
static void count_sides(const linking *job, const uint32_t *corner, size_t count) {
    uint32_t home = corner[0] / VERTICES_TOGETHER, strays = 0;
    for (size_t i = 0; i < count; i++)
        strays += corner[i] / VERTICES_TOGETHER != home;
    atomic_fetch_add_explicit(&job->offset[home], (uint32_t)count - strays, memory_order_relaxed);
    for (; strays > 0; corner++)
        if (*corner / VERTICES_TOGETHER != home) {
            atomic_fetch_add_explicit(&job->offset[*corner / VERTICES_TOGETHER], 1,
                                      memory_order_relaxed);
            strays--;
        }
}

static bool find_starts(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const linking *job = context;
    const uint32_t *corner = job->mesh->corner;
    const tc_point *point = job->mesh->point;
    atomic_uint unwanted;
    for (size_t side = 3 * begin + 2; side < 3 * end; side += 3) {
        bool below = tc_precedes(point[corner[side]], point[corner[side - 1]]);
        atomic_uint *choice[2] = {&unwanted, &job->first[corner[side]]};
        atomic_store_explicit(choice[below], (uint32_t)side + 1, memory_order_relaxed);
    }
    for (size_t side = 3 * begin; side < 3 * end; side += COUNTED_TOGETHER)
        count_sides(job, corner + side,
                    3 * end - side < COUNTED_TOGETHER ? 3 * end - side : COUNTED_TOGETHER);
    return true;
}

static int compare_fans(const void *first, const void *second) {
    const fan *a = first, *b = second;
    if (a->vertex != b->vertex)
        return a->vertex < b->vertex ? -1 : 1;
    return tc_before(b->neighbour, a->neighbour) - tc_before(a->neighbour, b->neighbour);
}

/* Starts each outline vertex at an outline side, and lists the fans of those that have several. */
static bool open_fans(linking *job) {
    const tocher_mesh *mesh = job->mesh;
    const uint32_t *outline = mesh->outline;
    size_t extra = 0;
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        set_first_side(job, mesh->corner[outline[i]], outline[i]);
    for (uint32_t i = 0; i < mesh->outline_count; i++)
        extra += first_side(job, mesh->corner[outline[i]]) != outline[i];
    if (extra == 0)
        return true;
    job->fans = TC_NEW(fan, 2 * extra);
    if (!job->fans)
        return false;
    /* A vertex's last fan is met last, and by then any other has struck it out. */
    for (uint32_t i = 0; i < mesh->outline_count; i++) {
        uint32_t side = outline[i], vertex = mesh->corner[side];
        if (first_side(job, vertex) != side) {
            set_first_side(job, vertex, TC_NONE);
            job->fans[job->fan_count++] = (fan){vertex, side, tc_side_end(mesh, side)};
        }
    }
    qsort(job->fans, job->fan_count, sizeof(fan), compare_fans);
    return true;
}

/* Twins are mutual, so a fan either ends or comes back to its start. */
static inline uint32_t write_fan(const tocher_mesh *mesh, uint32_t start, uint32_t at) {
    uint32_t side = start;
    do {
        mesh->star[at++] = side;
        side = mesh->twin[tc_previous(side)];
    } while (side != start && side != TC_NONE);
    return at;
}

/* The first USUAL_FAN sides of several vertices' fans. Taking each step for all of them in turn
 * overlaps the loads and leaves no branch to mispredict. */
typedef struct turning {
    uint32_t side[TURNED_TOGETHER][USUAL_FAN];
    uint32_t returns[TURNED_TOGETHER]; /* bit i: back at the start after i + 1 steps */
} turning;

static inline void turn_around(const linking *job, size_t begin, size_t count, turning *turn) {
    const uint32_t *twin = job->mesh->twin;
    uint32_t start[TURNED_TOGETHER] = {0}, now[TURNED_TOGETHER];
    for (size_t v = 0; v < count; v++)
        start[v] = first_side(job, begin + v);
    for (size_t v = 0; v < TURNED_TOGETHER; v++) {
        now[v] = start[v];
        turn->returns[v] = 0;
    }
    for (uint32_t i = 0; i < USUAL_FAN; i++) {
        uint32_t back[TURNED_TOGETHER];
        /* An open fan stays at TC_NONE, and so never returns. */
        for (size_t v = 0; v < TURNED_TOGETHER; v++)
            back[v] = now[v] == TC_NONE ? job->mesh->outline[0] : tc_previous(now[v]);
        for (size_t v = 0; v < TURNED_TOGETHER; v++) {
            turn->side[v][i] = now[v];
            now[v] = twin[back[v]];
        }
        for (size_t v = 0; v < TURNED_TOGETHER; v++)
            turn->returns[v] |= now[v] == start[v] ? 1U << i : 0;
    }
}

static size_t first_fan_from(const linking *job, size_t vertex) {
    size_t low = 0;
    for (size_t high = job->fan_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (job->fans[middle].vertex < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool write_stars(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    linking *job = context;
    const tocher_mesh *mesh = job->mesh;
    uint32_t at = atomic_load(&job->offset[begin / VERTICES_TOGETHER]);
    uint32_t stop = atomic_load(&job->offset[begin / VERTICES_TOGETHER + 1]);
    size_t next_fan = first_fan_from(job, begin);
    turning turn;
    for (size_t v = begin; v < end; v++) {
        size_t lane = (v - begin) % TURNED_TOGETHER;
        if (lane == 0)
            turn_around(job, v, end - v < TURNED_TOGETHER ? end - v : TURNED_TOGETHER, &turn);
        uint32_t side = turn.side[lane][0];
        mesh->star_start[v] = at;
        if (side != TC_NONE && turn.returns[lane] && at + USUAL_FAN <= stop) {
            memcpy(mesh->star + at, turn.side[lane], sizeof turn.side[lane]);
            at += 1 + (uint32_t)__builtin_ctz(turn.returns[lane]);
        } else if (side != TC_NONE)
            at = write_fan(mesh, side, at);
        else
            for (; next_fan < job->fan_count && job->fans[next_fan].vertex == v; next_fan++)
                at = write_fan(mesh, job->fans[next_fan].side, at);
    }
    if (at != stop)
        atomic_store(&job->overlap, true);
    return true;
}

static tocher_status list_lone(tc_call *call, tocher_mesh *mesh) {
    const uint32_t *start = mesh->star_start;
    uint32_t count = 0;
    for (size_t v = 0; v < mesh->vertex_count; v++)
        count += start[v] == start[v + 1];
    mesh->lone = TC_NEW(uint32_t, count);
    if (!mesh->lone)
        return tc_no_memory(call);
    for (uint32_t v = 0; mesh->lone_count < count; v++)
        if (start[v] == start[v + 1])
            mesh->lone[mesh->lone_count++] = v;
    return TOCHER_OK;
}

static tocher_status link_stars(tc_call *call, linking *job) {
    tocher_mesh *mesh = job->mesh;
    if (!job->first || !job->offset || !mesh->star_start || !mesh->star)
        return tc_no_memory(call);
    TC_TRY(tc_parallel(call, "find stars", mesh->triangle_count, 4 * TC_CHUNK, find_starts, job));
    if (!open_fans(job))
        return tc_no_memory(call);
    uint32_t total = 0;
    for (size_t chunk = 0; chunk <= job->chunks; chunk++)
        total += atomic_exchange(&job->offset[chunk], total);
    mesh->star_start[mesh->vertex_count] = total;
    TC_TRY(
        tc_parallel(call, "link stars", mesh->vertex_count, VERTICES_TOGETHER, write_stars, job));
    if (atomic_load(&job->overlap))
        return tc_fail(call, TOCHER_BAD_DATA, "triangles overlap around a point");
    return list_lone(call, mesh);
}

tocher_status tc_link_stars(tc_call *call, tocher_mesh *mesh) {
    linking job = {.mesh = mesh, .chunks = tc_chunk_count(mesh->vertex_count, VERTICES_TOGETHER)};
    job.first = TC_NEW_ZEROED(atomic_uint, mesh->vertex_count);
    job.offset = TC_NEW_ZEROED(atomic_uint, job.chunks + 1);
    mesh->star_start = TC_NEW(uint32_t, (size_t)mesh->vertex_count + 1);
    mesh->star = TC_NEW(uint32_t, 3 * (size_t)mesh->triangle_count);
    tocher_status status = link_stars(call, &job);
    free(job.first);
    free(job.offset);
    free(job.fans);
    return status;
}
