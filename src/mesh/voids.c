/* Marking the cells of the coarsest grid that are wholly outside, so that a query in a hole or a
 * bay ends at once. Cells that the rim does not touch are inside or outside with their neighbours.
 */
#include "core/memory.h"
#include "mesh/locator.h"

enum { UNTOUCHED, TOUCHED, INSIDE, OUTSIDE };

/* For each cell. A rim much longer than this leaves few cells untouched. */
enum { STEPS_ALLOWED = 8 };

static void touch(const tc_seed_grid *grid, tocher_box box, tc_point margin, uint8_t *state) {
    uint32_t low = tc_cell_of(grid, (tc_point){box.west - margin.x, box.south - margin.y});
    uint32_t right = tc_cell_of(grid, (tc_point){box.east + margin.x, box.south - margin.y});
    uint32_t high = tc_cell_of(grid, (tc_point){box.east + margin.x, box.north + margin.y});
    for (; right <= high; low += grid->columns, right += grid->columns)
        for (uint32_t cell = low; cell <= right; cell++)
            state[cell] = TOUCHED;
}

/* False if it gave up. */
static bool touch_rim(const tc_locator *locator, uint32_t cells, uint8_t *state) {
    const tc_seed_grid *grid = locator->grid;
    tc_point margin = tc_scale(locator->mesh->tolerance, 2);
    if (margin.x > grid->cell_size.x || margin.y > grid->cell_size.y)
        return false;
    size_t spent = 0;
    for (uint32_t item = 0; item < locator->rim.count; item++) {
        tc_point ends[2];
        tc_rim_item(locator->mesh, item, ends);
        tc_point start = ends[0], along = tc_sub(ends[1], ends[0]);
        uint32_t steps =
            1 + (uint32_t)tc_max(fabs(along.x) * grid->density.x, fabs(along.y) * grid->density.y);
        if ((spent += steps) > (size_t)STEPS_ALLOWED * cells)
            return false;
        for (uint32_t step = 1; step <= steps; step++) {
            ends[1] = tc_add(start, tc_scale(along, (double)step / steps));
            touch(grid, tc_box_of(ends, 2), margin, state);
            ends[0] = ends[1];
        }
    }
    return true;
}

/* Settles the untouched cells [begin, end) of one line. */
static void settle_run(const tc_locator *locator, uint32_t line, uint32_t begin, uint32_t end,
                       uint8_t *state) {
    const tc_seed_grid *grid = locator->grid;
    uint32_t first = line * grid->columns;
    uint8_t verdict = TOUCHED;
    for (uint32_t i = begin; line > 0 && i < end && verdict == TOUCHED; i++)
        verdict = state[first - grid->columns + i];
    if (verdict == TOUCHED)
        verdict =
            tc_locate(locator, tc_cell_centre(grid, begin, line)) == TC_NONE ? OUTSIDE : INSIDE;
    for (uint32_t cell = first + begin; cell < first + end; cell++)
        state[cell] = verdict;
    for (uint32_t cell = first + begin; verdict == OUTSIDE && cell < first + end; cell++)
        tc_set_seed(locator, cell, TC_VOID);
}

bool tc_mark_voids(const tc_locator *locator) {
    uint32_t columns = locator->grid->columns, lines = (uint32_t)locator->grid->last.y + 1;
    uint8_t *state = TC_NEW_ZEROED(uint8_t, (size_t)columns *lines);
    if (!state)
        return false;
    bool traced = touch_rim(locator, columns * lines, state);
    for (uint32_t line = 0; traced && line < lines; line++)
        for (uint32_t begin = 0, end = 0; begin < columns; begin = ++end) {
            while (end < columns && state[line * columns + end] == UNTOUCHED)
                end++;
            if (end > begin)
                settle_run(locator, line, begin, end, state);
        }
    free(state);
    return true;
}
