/* Walking from a seed to the triangle that holds a position. A walk that meets the outline, or goes
 * round in a circle as it may among a caller's triangles, gives way to a search of the box tree. */
#include "mesh/build.h"
#include "mesh/locator.h"
#include "mesh/predicates.h"

enum { LONG_WALK = 8, LEAP_AFTER = 15, BATCH = 256 };

/* The cell of the finest grid at p. */
static inline uint32_t finest_cell(const tc_locator *locator, tc_point p,
                                   const tc_seed_grid **grid) {
    for (*grid = locator->grid;;) {
        uint32_t cell = tc_cell_of(*grid, p), seed = tc_seed(locator, cell);
        if (seed < TC_FINER || seed >= TC_VOID)
            return cell;
        *grid = &locator->grid[seed - TC_FINER];
    }
}

/* Of the triangles that hold p, the one that stands for them all: the lower across an edge, the
 * first of its star at a vertex. TC_NONE if this one does not hold p; then *exit faces p. */
static inline uint32_t try_triangle(const tocher_mesh *mesh, uint32_t t, tc_point p,
                                    uint32_t *exit) {
    tc_point corner[3];
    tc_triangle_points(mesh, t, corner);
    unsigned touching = 0;
    for (int i = 0; i < 3; i++) {
        double turn = tc_turn(p, corner[i], corner[tc_after(i)]);
        if (turn < 0) {
            *exit = 3 * t + (uint32_t)i;
            return TC_NONE;
        }
        touching |= (unsigned)(turn == 0) << i;
    }
    if (touching == 0)
        return t;
    if (touching & (touching - 1)) {
        uint32_t vertex = mesh->corner[3 * t + (touching == 3 ? 1 : touching == 6 ? 2 : 0)];
        return mesh->star[mesh->star_start[vertex]] / 3;
    }
    uint32_t beyond = mesh->twin[3 * t + touching / 2] / 3;
    return beyond < t ? beyond : t;
}

typedef struct walk {
    uint32_t found;   /* or TC_NONE */
    uint32_t last;    /* the triangle where it ended */
    uint32_t blocked; /* the outline side that stopped it, or TC_NONE */
    uint32_t steps;
} walk;

static double squared_distance(const tocher_mesh *mesh, uint32_t t, tc_point p) {
    tc_point corner[3];
    tc_triangle_points(mesh, t, corner);
    double least = INFINITY;
    for (int i = 0; i < 3; i++) {
        tc_point side = tc_sub(corner[tc_after(i)], corner[i]), to = tc_sub(p, corner[i]);
        double share = tc_clamp(tc_dot(to, side) / tc_dot(side, side), 0, 1);
        tc_point miss = tc_sub(to, tc_scale(side, share));
        least = tc_min(least, tc_dot(miss, miss));
    }
    return least;
}

/* A triangle no farther from p. Any number of slivers may cross one cell, but those that lie side
 * by side are numbered in runs, so strides that grow and shrink find the way in logarithmic time.
 */
static uint32_t leap(const tocher_mesh *mesh, uint32_t t, tc_point p, uint32_t stride) {
    double least = squared_distance(mesh, t, p);
    for (uint32_t sense = 1, failures = 0; stride > 1;) {
        uint32_t other = t + sense * stride;
        double distance =
            other < mesh->triangle_count ? squared_distance(mesh, other, p) : INFINITY;
        if (distance < least) {
            t = other, least = distance;
            stride *= stride < mesh->triangle_count ? 2 : 1;
            failures = 0;
        } else {
            sense = -sense;
            stride /= ++failures % 2 ? 1 : 4;
        }
    }
    return t;
}

static walk walk_from(const tocher_mesh *mesh, uint32_t t, tc_point p) {
    /* Brent's test: a cycle soon returns to a mark that moves at each power of two. */
    for (uint32_t steps = 1, mark = TC_NONE;; steps++) {
        uint32_t exit = 0, found = try_triangle(mesh, t, p, &exit);
        if (found != TC_NONE || t == mark)
            return (walk){found, t, TC_NONE, steps};
        if (mesh->twin[exit] == TC_NONE)
            return (walk){TC_NONE, t, exit, steps};
        mark = steps & (steps - 1) ? mark : t;
        t = mesh->twin[exit] / 3;
        if (steps >= LEAP_AFTER && (steps & (steps + 1)) == 0) {
            /* The longer the walk has gone on, the farther the right run may be. */
            double stride = tc_min((double)steps * steps * steps / 64, mesh->triangle_count);
            t = leap(mesh, t, p, (uint32_t)stride);
            mark = TC_NONE;
        }
    }
}

/* Seeds an empty cell by walking to p from a cell of an ever coarser lattice, and seeds the empty
 * ones among those on the way, so that no later query in a void walks far. */
static uint32_t borrow_seed(const tc_locator *locator, const tc_seed_grid *grid, uint32_t column,
                            uint32_t line) {
    uint32_t cell = grid->first_cell + line * grid->columns + column;
    uint32_t seed = tc_seed(locator, cell), bits = column | line, lowest = bits & -bits;
    if (seed < TC_FINER)
        return seed;
    if (seed < TC_VOID)
        return locator->grid[seed - TC_FINER].any_seed;
    uint32_t start =
        bits ? borrow_seed(locator, grid, column & ~lowest, line & ~lowest) : grid->any_seed;
    if (seed == TC_VOID)
        return start;
    seed = walk_from(locator->mesh, start, tc_cell_centre(grid, column, line)).last;
    tc_set_seed(locator, cell, seed);
    return seed;
}

/* A triangle, or TC_VOID if p is known to be outside. */
static inline uint32_t seed_at(const tc_locator *locator, tc_point p, uint32_t *cell) {
    if (!tc_box_holds(locator->box, p))
        return TC_VOID;
    const tc_seed_grid *grid;
    *cell = finest_cell(locator, p, &grid);
    uint32_t seed = tc_seed(locator, *cell), index = *cell - grid->first_cell;
    return seed != TC_NONE
               ? seed
               : borrow_seed(locator, grid, index % grid->columns, index / grid->columns);
}

/* Whether p is well outside a convex mesh, being beyond this outline side. Lengths are in
 * tolerances. Peeling leaves the side's ends within 1 of the hull, which tilts it by 1 / length. */
static bool clearly_beyond(const tocher_mesh *mesh, uint32_t side, tc_point p) {
    tc_point start = tc_side_start(mesh, side), unit = mesh->tolerance;
    tc_point along = tc_sub(tc_side_end(mesh, side), start), out = tc_sub(p, start);
    double lengths =
        (fabs(along.x) + fabs(out.x)) * unit.y + (fabs(along.y) + fabs(out.y)) * unit.x;
    return tc_cross(out, along) > 4 * lengths;
}

typedef struct search {
    const tocher_mesh *mesh;
    tc_point p;
    uint32_t found;
} search;

static bool holds(void *context, uint32_t t) {
    search *job = context;
    uint32_t exit;
    job->found = try_triangle(job->mesh, t, job->p, &exit);
    return job->found != TC_NONE;
}

static uint32_t locate_from(const tc_locator *locator, tc_point p, uint32_t cell, uint32_t t) {
    const tocher_mesh *mesh = locator->mesh;
    p = tc_snapped(p);
    walk done = walk_from(mesh, t, p);
    if (done.steps > LONG_WALK)
        tc_set_seed(locator, cell, done.last);
    if (done.found != TC_NONE)
        return done.found;
    if (locator->convex && done.blocked != TC_NONE) {
        if (clearly_beyond(mesh, done.blocked, p))
            return TC_NONE;
        if (mesh->peeled_triangles == 0)
            return tc_locate_on_rim(locator, p);
    }
    search job = {mesh, p, TC_NONE};
    if (!tc_search_box(&locator->triangles, tc_box_of(&p, 1), holds, &job))
        return tc_locate_on_rim(locator, p);
    tc_set_seed(locator, cell, job.found);
    return job.found;
}

uint32_t tc_locate(const tc_locator *locator, tc_point p) {
    uint32_t cell = 0, seed = seed_at(locator, p, &cell);
    return seed == TC_VOID ? TC_NONE : locate_from(locator, p, cell, seed);
}

typedef struct walker {
    uint32_t query, triangle;
} walker;

typedef struct batch {
    const tc_point *p;
    uint32_t *locations, cell[BATCH];
    walker going[BATCH], stuck[BATCH];
    size_t going_count, stuck_count;
} batch;

#define ARRIVED (TC_NONE - 1)

/* The side across which to go on towards p, ARRIVED, or TC_NONE at the outline or where only exact
 * arithmetic can tell. No branch depends on the outcome. */
static inline uint32_t next_step(const tocher_mesh *mesh, uint32_t t, tc_point p) {
    tc_point corner[3];
    tc_triangle_points(mesh, t, corner);
    tc_point a = tc_sub(corner[0], p), b = tc_sub(corner[1], p), c = tc_sub(corner[2], p);
    double first = tc_cross(a, b), second = tc_cross(b, c), third = tc_cross(c, a);
    double least = tc_min(first, tc_min(second, third));
    double error =
        TC_TURN_ERROR * (fabs(a.x) + fabs(b.x) + fabs(c.x)) * (fabs(a.y) + fabs(b.y) + fabs(c.y));
    uint32_t exit = (uint32_t)(first > least) << (second > least);
    uint32_t stay = -(uint32_t)(least >= 0), inside = least > error + 4 * TC_QUANTUM;
    return (mesh->twin[3 * t + exit] | stay) - inside;
}

/* Each loop asks for what the next one reads, so that all the walks wait for memory at once. */
static void step_together(const tocher_mesh *mesh, batch *all) {
    size_t count = all->going_count, going = 0, stuck = all->stuck_count;
    uint32_t next[BATCH];
    for (size_t i = 0; i < count; i++) {
        uint32_t side = 3 * all->going[i].triangle;
        __builtin_prefetch(&mesh->twin[side + 1]);
        for (uint32_t k = 0; k < 3; k++)
            __builtin_prefetch(&mesh->point[mesh->corner[side + k]]);
    }
    for (size_t i = 0; i < count; i++)
        next[i] = next_step(mesh, all->going[i].triangle, all->p[all->going[i].query]);
    for (size_t i = 0; i < count; i++) {
        walker at = all->going[i];
        all->locations[at.query] = at.triangle;
        all->going[going] = (walker){at.query, next[i] / 3};
        going += next[i] < ARRIVED;
        all->stuck[stuck] = at;
        stuck += next[i] == TC_NONE;
    }
    all->going_count = going;
    all->stuck_count = stuck;
}

static void locate_together(const tc_locator *locator, batch *all, uint32_t count) {
    all->going_count = all->stuck_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        all->locations[i] = TC_NONE;
        uint32_t seed = seed_at(locator, all->p[i], &all->cell[i]);
        all->going[all->going_count] = (walker){i, seed};
        all->going_count += seed != TC_VOID;
    }
    for (int step = 0; step < LONG_WALK && all->going_count > 0; step++)
        step_together(locator->mesh, all);
    for (size_t i = 0; i < all->going_count; i++)
        all->stuck[all->stuck_count++] = all->going[i];
    for (const walker *at = all->stuck; at < all->stuck + all->stuck_count; at++)
        all->locations[at->query] =
            locate_from(locator, all->p[at->query], all->cell[at->query], at->triangle);
}

void tc_locate_batch(const tc_locator *locator, const tc_point *p, size_t count,
                     uint32_t *locations) {
    batch all;
    for (size_t start = 0; start < count; start += BATCH) {
        all.p = p + start;
        all.locations = locations + start;
        locate_together(locator, &all, count - start < BATCH ? (uint32_t)(count - start) : BATCH);
    }
}
