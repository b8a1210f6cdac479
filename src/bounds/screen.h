/* The first pass over a surface: which few triangles and vertices need a closer look. */
#ifndef TC_SCREEN_H
#define TC_SCREEN_H

#include "bounds/wall.h"

/* For triangles [begin, end), from a multiple of TC_BLOCK and split at their incenters. Sets
 * doubted[vertex] if an ordinate next to it may be beyond the wall, and suspect[triangle] if an m
 * may be; and both where a triangle's corners lie on the wall but the rest of it may not. It errs
 * only by setting too many, so results do not depend on its rounding. */
TC_DECLARE_KERNEL(void, tc_screen,
                  (const tc_column *column, const tc_wall *wall, size_t begin, size_t end,
                   _Atomic uint8_t *doubted, uint8_t *suspect));

#endif
