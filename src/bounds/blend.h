/* The blends' rule. Over each triangle, every ordinate of the surface's clearance from a limit gets
 * a floor under which a patch cannot be negative. A blend is a mean of its patches, so it keeps
 * the limit if they do. Where two triangles leave their edge no such choice, the excess is
 * confined to a strip in which the edge's own clearance pays for it. */
#ifndef TC_BOUNDS_BLEND_H
#define TC_BOUNDS_BLEND_H

#include "bounds/bounds.h"
#include "schemes/blend.h"

/* What one limit needs to know of a triangle, first about its corners and then about its sides. */
typedef union tc_footing {
    struct {
        double depth; /* the common one */
        double mix;   /* of the edge-wise floors of bezier/positivity.h; 0 if they are not used */
    };
    double reserve[3]; /* as in tc_fence */
} tc_footing;

/* Index 0 is the lower limit and 1 the upper. */
typedef struct tc_blend_bounds {
    const tc_call *call;
    tc_column *column;
    const tc_limit *limit[2]; /* NULL if there is none */
    tc_footing *footing[2];   /* [triangle] */
    uint8_t *dry;             /* [vertex]: bit i is set if it is dry on limit i */
} tc_blend_bounds;

static inline double tc_limit_sign(int which) { return which == 0 ? 1 : -1; }

/* `dry` starts as zeros. */
tocher_status tc_mark_dry_vertices(tc_call *call, tc_blend_bounds *bounds);

/* Gives the patch of each side between two dry vertices the limit's inner ordinates. */
void tc_flatten_dry_sides(const tc_blend_bounds *bounds, uint32_t triangle);

/* Sets each footing's depth and mix, and draws the derivatives at the vertices towards those of the
 * limits until all outer ordinates are above their floors. */
tocher_status tc_limit_blend_vertices(tc_call *call, tc_blend_bounds *bounds);

/* Turns each footing into reserves, and puts the fences' inner ordinates in the triangle's box. */
tocher_status tc_set_blend_fences(tc_call *call, tc_blend_bounds *bounds);

/* Moves the first or second row beside each edge within the fences, as far as smoothness allows.
 * Between the rows, the sharpness of an edge's own side remembers that it was counted. */
tocher_status tc_limit_blend_row(tc_call *call, tc_blend_bounds *bounds, int row);

#endif
