/* The passes that every rule makes. Each reads only what earlier passes wrote, so neither the
 * threads nor the numbering can change a result. */
#include "bounds/repair.h"

#include "bounds/band.h"
#include "bounds/screen.h"
#include "core/memory.h"
#include "core/parallel.h"

/* Once judged, bit i of a triangle's marks says that it has clamped the D of side i, and bit
 * CARRIED + i that moved gradients had already changed it. */
enum { ALL_SIDES = 7, CARRIED = 3 };

/* For the passes that skip most items after reading a byte or three. */
enum { LIGHT_CHUNK = 4 * TC_CHUNK };

static bool screen_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    tc_repair *repair = context;
    for (int k = 0; k < repair->walls.count; k++)
        TC_PICK_KERNEL(repair->isa, tc_screen)(repair->column, &repair->walls.wall[k], begin, end,
                                               repair->state, repair->marks);
    if (repair->column->split != TC_INCENTER) /* then it has screened only the vertices */
        memset(repair->marks + begin, 1, end - begin);
    return true;
}

/* Stores the triangle's own D and returns its marks. Counts the edges whose D was carried. */
static uint8_t judge_triangle(tc_repair *repair, uint32_t t, uint64_t *changed) {
    double *derivative = &repair->column->per_triangle[3 * (size_t)t];
    unsigned marks = 0, sides = 0;
    tc_cell cell;
    tc_cell_of(repair, t, &cell);
    for (int i = 0; i < 3; i++)
        cell.gradient[i] = tc_final_gradient(repair, cell.vertex[i]);
    tc_carry_derivatives(repair, &cell);
    for (uint32_t i = 0, side = 3 * t; i < 3; i++, side++) {
        bool carried = derivative[i] != cell.derivative[i];
        derivative[i] = cell.derivative[i];
        marks |= (unsigned)carried << (CARRIED + i);
        *changed += carried & (side < repair->mesh->twin[side]);
        sides |= (unsigned)(tc_dry_wall(repair, &cell, (int)i) != NULL) << i;
    }
    for (sides |= repair->steps->judge(repair, &cell); sides; sides &= sides - 1) {
        int i = __builtin_ctz(sides);
        derivative[i] = tc_safe_derivative(repair, &cell, i);
        marks |= (unsigned)(derivative[i] != cell.derivative[i]) << i;
    }
    return (uint8_t)marks;
}

static bool judge_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    tc_repair *repair = context;
    const uint8_t *moved = repair->moved;
    uint64_t changed = 0;
    for (size_t t = begin; t < end; t++) {
        const uint32_t *v = &repair->mesh->corner[3 * t];
        if (repair->marks[t] | moved[v[0]] | moved[v[1]] | moved[v[2]])
            repair->marks[t] = judge_triangle(repair, (uint32_t)t, &changed);
    }
    repair->edges_changed += changed;
    return true;
}

static bool was_clamped(const tc_repair *repair, uint32_t side) {
    return side != TC_NONE && (repair->marks[side / 3] >> side % 3 & 1);
}

/* Hands each clamped D across its edge. Two sides that both clamped it already agree. */
static bool share_clamps(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    tc_repair *repair = context;
    double *derivative = repair->column->per_triangle;
    uint64_t changed = 0;
    for (uint32_t t = (uint32_t)begin; t < end; t++)
        for (unsigned sides = repair->marks[t] & ALL_SIDES; sides; sides &= sides - 1) {
            uint32_t i = (uint32_t)__builtin_ctz(sides), side = 3 * t + i;
            uint32_t twin = repair->mesh->twin[side];
            bool alone = !was_clamped(repair, twin);
            if (alone && twin != TC_NONE)
                derivative[twin] = -derivative[side];
            changed += (alone || side < twin) && !(repair->marks[t] >> (CARRIED + i) & 1);
        }
    repair->edges_changed += changed;
    return true;
}

static bool store_gradients(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    tc_repair *repair = context;
    uint64_t changed = 0;
    for (size_t v = begin; v < end; v++) {
        if (!repair->moved[v])
            continue;
        tc_point *gradient = &repair->column->gradient[v];
        changed += gradient->x != repair->other[v].x || gradient->y != repair->other[v].y;
        *gradient = repair->other[v];
    }
    repair->gradients_changed += changed;
    return true;
}

static tocher_status run_passes(tc_call *call, tc_repair *repair) {
    size_t vertices = repair->mesh->vertex_count, triangles = repair->mesh->triangle_count;
    TC_TRY(tc_walls_create(call, repair->column, &repair->walls));
    repair->state = tc_allocate_zeroed(vertices, sizeof *repair->state);
    repair->marks = TC_NEW_ZEROED(uint8_t, triangles);
    if (!repair->state || !repair->marks)
        return tc_no_memory(call);
    TC_TRY(tc_parallel(call, "bounds", triangles, TC_CHUNK, screen_triangles, repair));
    if (!memchr(repair->marks, 1, triangles) &&
        !memchr((void *)repair->state, TC_DOUBTED, vertices))
        return TOCHER_OK;
    repair->other = TC_NEW(tc_point, vertices);
    repair->moved = TC_NEW_ZEROED(uint8_t, vertices);
    if (!repair->other || !repair->moved)
        return tc_no_memory(call);
    TC_TRY(repair->steps->move_gradients(call, repair));
    TC_TRY(tc_parallel(call, "bounds", triangles, TC_CHUNK, judge_triangles, repair));
    TC_TRY(tc_parallel(call, "bounds", triangles, LIGHT_CHUNK, share_clamps, repair));
    return tc_parallel(call, "bounds", vertices, LIGHT_CHUNK, store_gradients, repair);
}

tocher_status tc_repair_surface(tc_call *call, const tc_scheme_task *task,
                                tocher_status (*build)(tc_call *, const tc_scheme_task *),
                                const tc_steps *steps) {
    tc_column *column = task->column;
    TC_TRY(tc_enter_band_if_narrow(call, column));
    TC_TRY(build(call, task));
    tc_repair repair = {.column = column, .mesh = column->mesh, .steps = steps, .isa = call->isa};
    tocher_status status = run_passes(call, &repair);
    column->gradients_changed = repair.gradients_changed;
    column->edges_changed = repair.edges_changed;
    tc_walls_free(&repair.walls);
    free((void *)repair.state);
    free(repair.other);
    free(repair.moved);
    free(repair.marks);
    free(repair.strict);
    return status;
}
