/* Building a locator. */
#include "mesh/locator.h"

#include "core/memory.h"

enum {
    CROWDED = 24,    /* vertices in a cell that earn it a grid of its own */
    MOST_NESTING = 8 /* bounds the memory where every scale has a cluster */
};

static void destroy(tc_memo *memo) {
    tc_locator *locator = (tc_locator *)memo;
    free(locator->grid);
    free(locator->cell);
    free(locator->triangles.box);
    free(locator->vertices.box);
    free(locator->rim.box);
    free(locator);
}

/* About one square cell for each vertex. Returns the number of cells. */
static uint32_t shape_grid(tc_seed_grid *grid, tocher_box box, uint32_t vertices) {
    tc_point size = tc_box_size(box);
    double columns = floor(tc_clamp(sqrt(vertices * size.x / size.y), 1, vertices));
    double lines = floor(vertices / columns);
    grid->origin = (tc_point){box.west, box.south};
    grid->density = (tc_point){size.x > 0 ? columns / size.x : 0, size.y > 0 ? lines / size.y : 0};
    grid->cell_size = (tc_point){size.x / columns, size.y / lines};
    grid->last = (tc_point){columns - 1, lines - 1};
    grid->columns = (uint32_t)columns;
    return (uint32_t)(columns * lines);
}

/* The grids of one depth, while they are being made. */
typedef struct crowd {
    tocher_box box;
    uint32_t count, any_seed;
} crowd;

typedef struct member {
    uint32_t vertex, home; /* its crowd; then its cell */
} member;

typedef struct nesting {
    crowd *crowds;
    member *members;
    uint8_t *load; /* [cell of this depth]: its vertices, counted up to CROWDED */
    uint32_t crowd_count, member_count;
} nesting;

static bool add_grids(tc_locator *locator, const nesting *level) {
    uint32_t first_cell = locator->cell_count;
    tc_seed_grid *grids =
        tc_reallocate(locator->grid, locator->grid_count + level->crowd_count, sizeof *grids);
    if (!grids)
        return false;
    locator->grid = grids;
    for (const crowd *each = level->crowds; each < level->crowds + level->crowd_count; each++) {
        tc_seed_grid *grid = &grids[locator->grid_count++];
        grid->first_cell = locator->cell_count;
        grid->any_seed = each->any_seed;
        locator->cell_count += shape_grid(grid, each->box, each->count);
    }
    atomic_uint *cells = tc_reallocate(locator->cell, locator->cell_count, sizeof *cells);
    if (!cells)
        return false;
    locator->cell = cells;
    for (uint32_t cell = first_cell; cell < locator->cell_count; cell++)
        atomic_init(&cells[cell], TC_NONE);
    return true;
}

/* Returns how many cells are crowded. */
static uint32_t sow(const tc_locator *locator, const nesting *level, const tc_seed_grid *grids) {
    const tocher_mesh *mesh = locator->mesh;
    uint32_t crowded = 0;
    for (member *each = level->members; each < level->members + level->member_count; each++) {
        each->home = tc_cell_of(&grids[each->home], mesh->point[each->vertex]);
        tc_set_seed(locator, each->home, mesh->star[mesh->star_start[each->vertex]] / 3);
        uint8_t *load = &level->load[each->home - grids->first_cell];
        crowded += *load == CROWDED - 1;
        *load += *load < CROWDED;
    }
    return crowded;
}

/* Chance leaves a third of the cells without a vertex. Most have a seeded neighbour to borrow from,
 * and those that come later in memory have not borrowed theirs. */
static void fill_gaps(const tc_locator *locator, const tc_seed_grid *grid) {
    atomic_uint *cell = locator->cell + grid->first_cell;
    uint32_t columns = grid->columns;
    for (uint32_t line = 0; line < (uint32_t)grid->last.y; line++, cell += columns)
        for (uint32_t i = 1; i + 1 < columns; i++) {
            const uint32_t choice[] = {i + columns - 1, i + columns + 1, i + columns, i + 1, i};
            uint32_t seed = TC_NONE;
            for (int k = 0; k < 5; k++) {
                uint32_t other = atomic_load_explicit(&cell[choice[k]], memory_order_relaxed);
                seed = other == TC_NONE ? seed : other;
            }
            atomic_store_explicit(&cell[i], seed, memory_order_relaxed);
        }
}

/* Keeps the members of crowded cells, as the crowds of the next depth. */
static void gather_crowds(const tc_locator *locator, nesting *level, uint32_t first_cell) {
    uint32_t kept = 0, crowds = 0;
    for (uint32_t i = 0; i < level->member_count; i++) {
        member each = level->members[i];
        if (level->load[each.home - first_cell] < CROWDED)
            continue;
        if (tc_seed(locator, each.home) < TC_FINER) {
            level->crowds[crowds] = (crowd){tc_empty_box(), 0, tc_seed(locator, each.home)};
            tc_set_seed(locator, each.home, TC_FINER | (locator->grid_count + crowds++));
        }
        each.home = tc_seed(locator, each.home) - TC_FINER - locator->grid_count;
        crowd *own = &level->crowds[each.home];
        own->box = tc_box_with(own->box, locator->mesh->point[each.vertex]);
        own->count++;
        level->members[kept++] = each;
    }
    level->member_count = kept;
    level->crowd_count = crowds;
}

static bool nest_grids(tc_locator *locator, nesting *level) {
    for (int depth = 1;; depth++) {
        uint32_t first_grid = locator->grid_count, first_cell = locator->cell_count;
        free(level->load);
        level->load = TC_NEW_ZEROED(uint8_t, level->member_count);
        if (!level->load || !add_grids(locator, level))
            return false;
        uint32_t crowded = sow(locator, level, locator->grid + first_grid);
        for (uint32_t grid = first_grid; grid < locator->grid_count; grid++)
            fill_gaps(locator, &locator->grid[grid]);
        if (crowded == 0 || depth == MOST_NESTING)
            return true;
        free(level->crowds);
        level->crowds = TC_NEW_ZEROED(crowd, crowded);
        if (!level->crowds)
            return false;
        gather_crowds(locator, level, first_cell);
    }
}

static bool plant_seeds(tc_locator *locator, tocher_box box) {
    const tocher_mesh *mesh = locator->mesh;
    nesting level = {TC_NEW(crowd, 1), TC_NEW(member, mesh->vertex_count), NULL, 1, 0};
    bool done = level.crowds && level.members;
    if (done) {
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            if (mesh->star_start[v] < mesh->star_start[v + 1])
                level.members[level.member_count++] = (member){v, 0};
        level.crowds[0] = (crowd){box, level.member_count, 0};
        done = nest_grids(locator, &level);
    }
    free(level.crowds);
    free(level.members);
    free(level.load);
    return done;
}

static tocher_box measure_vertices(const tocher_mesh *mesh, uint32_t begin, uint32_t end) {
    return tc_box_of(mesh->point + begin, end - begin);
}

tocher_box tc_measure_rim(const tocher_mesh *mesh, uint32_t begin, uint32_t end) {
    tocher_box box = tc_empty_box();
    for (uint32_t item = begin; item < end; item++) {
        tc_point ends[2];
        tc_rim_item(mesh, item, ends);
        box = tc_box_union(box, tc_box_of(ends, 2));
    }
    return box;
}

static tocher_status build(tc_call *call, tc_locator *locator) {
    const tocher_mesh *mesh = locator->mesh;
    uint32_t rim_count = mesh->outline_count + mesh->lone_count;
    tocher_box box = tc_measure_rim(mesh, 0, rim_count);
    tc_point margin = tc_scale(mesh->tolerance, 2);
    locator->box = (tocher_box){box.west - margin.x, box.east + margin.x, box.south - margin.y,
                                box.north + margin.y};
    locator->convex = !mesh->own_triangles && mesh->long_triangles == 0;
    TC_TRY(tc_build_box_tree(call, mesh, mesh->triangle_count, tc_measure_triangles,
                             &locator->triangles));
    TC_TRY(tc_build_box_tree(call, mesh, mesh->vertex_count, measure_vertices, &locator->vertices));
    TC_TRY(tc_build_box_tree(call, mesh, rim_count, tc_measure_rim, &locator->rim));
    return plant_seeds(locator, box) && tc_mark_voids(locator) ? TOCHER_OK : tc_no_memory(call);
}

tocher_status tc_mesh_locator(tc_call *call, const tocher_mesh *mesh, const tc_locator **locator) {
    *locator = (const tc_locator *)tc_mesh_memo(mesh, TC_MEMO_LOCATOR);
    if (*locator)
        return TOCHER_OK;
    tc_locator *made = TC_NEW_ZEROED(tc_locator, 1);
    if (!made)
        return tc_no_memory(call);
    made->memo.destroy = destroy;
    made->mesh = mesh;
    tocher_status status = build(call, made);
    if (status == TOCHER_OK)
        *locator = (const tc_locator *)tc_mesh_keep_memo(mesh, TC_MEMO_LOCATOR, &made->memo);
    else
        destroy(&made->memo);
    return status;
}
