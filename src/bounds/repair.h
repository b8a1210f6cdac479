/* What the rules for split cubics share. Any gradients and any D give a C1 surface, so a rule edits
 * those alone: first it moves gradients, then it names the edges whose D is to be clamped.
 * Ordinates are called as in surface/split_cubic.h: f, e, r, m, q, c. */
#ifndef TC_REPAIR_H
#define TC_REPAIR_H

#include "bounds/wall.h"
#include "schemes/schemes.h"
#include "surface/split_cubic.h"

typedef struct tc_repair tc_repair;

/* A triangle under one choice of gradients and D. */
typedef struct tc_cell {
    uint32_t triangle;
    const uint32_t *vertex;
    tc_split_shape shape;
    tc_point gradient[3];
    double derivative[3];
} tc_cell;

/* What sets one rule apart. */
typedef struct tc_steps {
    /* How far beyond a wall a triangle's e may lie, given its corners' gaps. With it, m may lie
     * beyond too, by as much as keeps q within. NULL for neither. */
    double (*leeway)(const tc_split_shape *shape, const double gap[3]);
    /* Sets `other` and `moved` for the doubted vertices. */
    tocher_status (*move_gradients)(tc_call *call, tc_repair *repair);
    /* Bit i is set if side i is to be clamped. The cell has its final gradients. */
    unsigned (*judge)(const tc_repair *repair, const tc_cell *cell);
    /* Every triangle with its corners on a wall is to lie on it. Inside the domain that is forced;
     * at the outline, the papers' rules leave it free unless its corners' triangles are all such.
     */
    bool dries_every_triangle;
} tc_steps;

/* What is known of a vertex's gradient. A pinned one must be a wall's. TC_DRY << k is joined to
 * that if all its triangles have their corners on wall k, or with `dries_every_triangle` if one
 * has. The surface is made flat there, and along every edge between two such vertices. */
enum { TC_SOUND, TC_DOUBTED, TC_INFEASIBLE, TC_PINNED = 4, TC_DRY = 8 };

struct tc_repair {
    tc_column *column; /* keeps the scheme's gradients until the sides have been judged */
    const tocher_mesh *mesh;
    const tc_steps *steps;
    tc_isa isa;
    tc_walls walls;
    _Atomic uint8_t *state; /* [vertex] */
    tc_point *other;        /* [vertex]: a feasible gradient; set only where one is needed */
    uint8_t *moved;         /* [vertex]: takes the other gradient */
    uint8_t *marks;         /* [triangle]: at first, whether it is suspect */
    uint8_t *strict;        /* [triangle] or NULL: bit i denies side i's e their leeway */
    _Atomic uint64_t gradients_changed, edges_changed;
};

/* Builds the surface and repairs it. The column's split points are settled. */
tocher_status tc_repair_surface(tc_call *call, const tc_scheme_task *task,
                                tocher_status (*build)(tc_call *, const tc_scheme_task *),
                                const tc_steps *steps);

static inline uint8_t tc_state(const tc_repair *repair, uint32_t vertex) {
    return atomic_load_explicit(&repair->state[vertex], memory_order_relaxed);
}

static inline tc_point tc_final_gradient(const tc_repair *repair, uint32_t vertex) {
    return (repair->moved[vertex] ? repair->other : repair->column->gradient)[vertex];
}

/* ---- Cells ---------------------------------------------------------------------------------- */

/* Sets all but the gradients and D. */
static inline void tc_cell_of(const tc_repair *repair, uint32_t triangle, tc_cell *cell) {
    tc_point corner[3];
    tc_triangle_points(repair->mesh, triangle, corner);
    cell->triangle = triangle;
    cell->vertex = &repair->mesh->corner[3 * (size_t)triangle];
    tc_split_shape_of(corner, tc_split_at_incenter(repair->column, triangle), &cell->shape);
}

/* The corners' gaps from the level that the whole triangle is held to. */
static inline void tc_triangle_gaps(const tc_repair *repair, const tc_wall *wall,
                                    const uint32_t vertex[3], double gap[3]) {
    double level[3];
    for (int i = 0; i < 3; i++)
        level[i] = wall->sign * tc_wall_level(wall, vertex[i]);
    double loosest = tc_min(level[0], tc_min(level[1], level[2]));
    for (int i = 0; i < 3; i++)
        gap[i] = wall->sign * repair->column->value[vertex[i]] - (wall->local ? loosest : level[i]);
}

/* The wall on which side i is to lie flat, or NULL. */
static inline const tc_wall *tc_dry_wall(const tc_repair *repair, const tc_cell *cell, int i) {
    unsigned both = tc_state(repair, cell->vertex[i]) & tc_state(repair, cell->vertex[tc_after(i)]);
    return both < TC_DRY ? NULL : &repair->walls.wall[both & TC_DRY ? 0 : 1];
}

/* D for a linear normal derivative, from the sum of the gradients at the ends of side i. */
static inline double tc_linear_derivative(const tc_split_shape *shape, int i, tc_point sum) {
    return 0.5 * (shape->side_x[i] * sum.y - shape->side_y[i] * sum.x) / shape->length[i];
}

/* The wall's own D on side i. */
static inline double tc_wall_derivative(const tc_wall *wall, const tc_cell *cell, int i) {
    if (!wall->slope)
        return 0;
    const tc_split_shape *shape = &cell->shape;
    tc_point sum = tc_add(wall->slope[cell->vertex[i]], wall->slope[cell->vertex[tc_after(i)]]);
    return tc_linear_derivative(shape, i, sum) +
           tc_wall_bend(wall, shape->side_x[i], shape->side_y[i]) / shape->length[i];
}

/* The gaps of f, e and r. */
static inline void tc_outer_gaps(const tc_repair *repair, const tc_wall *wall, const tc_cell *cell,
                                 tc_split_net *net) {
    double gap[3], dx[3], dy[3];
    tc_triangle_gaps(repair, wall, cell->vertex, gap);
    for (int i = 0; i < 3; i++) {
        tc_point slope = tc_wall_slope(wall, cell->vertex[i]);
        dx[i] = wall->sign * (cell->gradient[i].x - slope.x);
        dy[i] = wall->sign * (cell->gradient[i].y - slope.y);
    }
    tc_split_outer(net, &cell->shape, gap, dx, dy);
}

/* The gap of side i's m, were its D `derivative`. */
static inline double tc_middle_gap(const tc_wall *wall, const tc_cell *cell,
                                   const tc_split_net *net, int i, double derivative) {
    return tc_split_middle(net, &cell->shape, i,
                           wall->sign * (derivative - tc_wall_derivative(wall, cell, i)));
}

/* ---- Gradients (gradients.c) ---------------------------------------------------------------- */

/* True if, with the scheme's gradient, the e next to `vertex` on its edge to `neighbour` is out. */
bool tc_is_out(const tc_repair *repair, uint32_t vertex, uint32_t neighbour);

/* Settles each doubted vertex as sound, pinned or infeasible, and sets `other` for the last two:
 * for an infeasible one, the nearest feasible gradient. Only the pinned are moved. */
tocher_status tc_project_gradients(tc_call *call, tc_repair *repair);

/* Moves each infeasible gradient straight towards the walls' own, just as far as it must. */
tocher_status tc_scale_gradients(tc_call *call, tc_repair *repair);

/* ---- Edges (edges.c) ------------------------------------------------------------------------ */

/* The papers' starting surface, whose derivative normal to each edge is linear along it. */
tocher_status tc_build_linear_normal(tc_call *call, const tc_scheme_task *task);

/* Sets a cell's D to the scheme's, carried over to the cell's gradients. */
void tc_carry_derivatives(const tc_repair *repair, tc_cell *cell);

/* The nearest D to the cell's on side i that keeps m within its limits on both sides of the edge.
 * Between two dry vertices it is the wall's own. */
double tc_safe_derivative(const tc_repair *repair, const tc_cell *cell, int i);

/* False if no D serves both sides. */
bool tc_edge_has_room(const tc_repair *repair, const tc_cell *cell, int i);

/* A `judge` that names every side whose m is beyond its limit. */
unsigned tc_sides_past_limits(const tc_repair *repair, const tc_cell *cell);

#endif
