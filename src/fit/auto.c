/* The sample, and the stages run in turn on one mesh. */
#include "fit/auto.h"

#include "core/memory.h"

/* The finaliser of SplitMix64 (Steele, Lea and Flood 2014). */
static uint64_t mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

/* Cells are far wider than rounding, and the offset keeps their borders off regular grids. */
static uint64_t cell_of(double position, double low, double high) {
    double cell = (position - low) * (16777213 / (high - low)) + 0.381966011250105;
    return (uint32_t)tc_clamp(cell, 0, 1U << 24U);
}

uint64_t tc_position_key(const tocher_box *extent, tc_point position) {
    uint64_t cell = cell_of(position.x, extent->west, extent->east) << 32U |
                    cell_of(position.y, extent->south, extent->north);
    return mix(cell + 0x9e3779b97f4a7c15U);
}

size_t tc_sample_size(size_t point_count) {
    enum { LARGEST_SAMPLE = 1200 };
    return point_count < LARGEST_SAMPLE ? point_count : LARGEST_SAMPLE;
}

typedef struct keyed {
    uint64_t key;
    uint32_t vertex;
} keyed;

static bool precedes(const tocher_mesh *mesh, keyed a, keyed b) {
    if (a.key != b.key)
        return a.key < b.key;
    return tc_before(tc_caller_point(mesh, a.vertex), tc_caller_point(mesh, b.vertex));
}

/* Puts `entry` at `at` or below, in a heap with its greatest on top. */
static void sift_down(const tocher_mesh *mesh, keyed *heap, size_t count, size_t at, keyed entry) {
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && precedes(mesh, heap[child], heap[child + 1]);
        if (!precedes(mesh, entry, heap[child]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = entry;
}

static keyed keyed_vertex(const tocher_mesh *mesh, size_t vertex) {
    return (keyed){tc_position_key(&mesh->extent, tc_caller_point(mesh, (uint32_t)vertex)),
                   (uint32_t)vertex};
}

tocher_status tc_least_keys(tc_call *call, const tocher_mesh *mesh, size_t count,
                            uint32_t *vertices) {
    keyed *heap = TC_NEW_ZEROED(keyed, count);
    if (!heap)
        return tc_no_memory(call);
    for (size_t vertex = count; vertex-- > 0;)
        sift_down(mesh, heap, count, vertex, keyed_vertex(mesh, vertex));
    for (size_t vertex = count; count > 0 && vertex < mesh->vertex_count; vertex++) {
        keyed entry = keyed_vertex(mesh, vertex);
        if (precedes(mesh, entry, heap[0]))
            sift_down(mesh, heap, count, 0, entry);
    }
    while (count-- > 0) {
        vertices[count] = heap[0].vertex;
        sift_down(mesh, heap, count, 0, heap[count]);
    }
    free(heap);
    return TOCHER_OK;
}

static tocher_status choose_slopes(tc_call *call, const tc_column *column, tc_plan *plan) {
    const tocher_mesh *mesh = column->mesh;
    size_t count = tc_sample_size(mesh->vertex_count);
    uint32_t *vertices = TC_NEW(uint32_t, count);
    tc_probe *probes = TC_NEW(tc_probe, count);
    tocher_status status =
        vertices && probes ? tc_least_keys(call, mesh, count, vertices) : tc_no_memory(call);
    if (status == TOCHER_OK)
        status = tc_probe_vertices(call, mesh, column->value, vertices, count, probes);
    if (status == TOCHER_OK)
        plan->estimator = tc_decide_slopes(probes, count, mesh->vertex_count);
    free(vertices);
    free(probes);
    return status;
}

tocher_status tc_choose_methods(tc_call *call, const tc_column *column, tc_plan *plan) {
    if (plan->choose_slopes)
        TC_TRY(choose_slopes(call, column, plan));
    plan->choose_slopes = false;
    if (!plan->scheme)
        plan->scheme = tc_decide_scheme(plan->estimator);
    return TOCHER_OK;
}
