/* The inside of a locator: grids of triangles to start a walk from, and box trees for the rest. */
#ifndef TC_LOCATOR_H
#define TC_LOCATOR_H

#include "mesh/boxes.h"
#include "mesh/locate.h"

typedef struct tc_seed_grid {
    tc_point origin, density, cell_size;
    tc_point last; /* column and line */
    uint32_t columns, first_cell, any_seed;
} tc_seed_grid;

/* A cell holds a triangle near it, TC_FINER | a grid over its crowded vertices, TC_VOID if it is
 * wholly outside, or TC_NONE until it is needed. Long walks leave better seeds behind, which is
 * safe as no result depends on where a walk starts. */
#define TC_FINER 0x80000000U
#define TC_VOID (TC_NONE - 1)

struct tc_locator {
    tc_memo memo;
    const tocher_mesh *mesh;
    tocher_box box; /* nothing outside it is within the tolerance */
    bool convex;    /* but for peeled slivers */
    tc_seed_grid *grid;
    atomic_uint *cell;
    uint32_t grid_count, cell_count;
    tc_box_tree triangles, vertices;
    tc_box_tree rim; /* the outline's sides, then the lone vertices */
};

static inline uint32_t tc_cell_of(const tc_seed_grid *grid, tc_point p) {
    int column = (int)tc_clamp((p.x - grid->origin.x) * grid->density.x, 0, grid->last.x);
    int line = (int)tc_clamp((p.y - grid->origin.y) * grid->density.y, 0, grid->last.y);
    return grid->first_cell + (uint32_t)line * grid->columns + (uint32_t)column;
}

static inline tc_point tc_cell_centre(const tc_seed_grid *grid, uint32_t column, uint32_t line) {
    return (tc_point){grid->origin.x + (column + 0.5) * grid->cell_size.x,
                      grid->origin.y + (line + 0.5) * grid->cell_size.y};
}

static inline uint32_t tc_seed(const tc_locator *locator, uint32_t cell) {
    return atomic_load_explicit(&locator->cell[cell], memory_order_relaxed);
}

static inline void tc_set_seed(const tc_locator *locator, uint32_t cell, uint32_t seed) {
    atomic_store_explicit(&locator->cell[cell], seed, memory_order_relaxed);
}

/* The ends of an item of the rim, and its location. */
static inline uint32_t tc_rim_item(const tocher_mesh *mesh, uint32_t item, tc_point ends[2]) {
    if (item >= mesh->outline_count) {
        uint32_t vertex = mesh->lone[item - mesh->outline_count];
        ends[0] = ends[1] = mesh->point[vertex];
        return TC_LONE | vertex;
    }
    uint32_t side = mesh->outline[item];
    ends[0] = mesh->point[mesh->corner[side]];
    ends[1] = mesh->point[mesh->corner[tc_next(side)]];
    return side / 3;
}

tocher_box tc_measure_rim(const tocher_mesh *mesh, uint32_t begin, uint32_t end);

/* The last step in building a locator. False if it ran out of memory. */
bool tc_mark_voids(const tc_locator *locator);

/* The nearest location within the tolerance of a p that no triangle holds, or TC_NONE. */
uint32_t tc_locate_on_rim(const tc_locator *locator, tc_point p);

#endif
