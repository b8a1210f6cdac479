/* Blends of three Bézier patches over an unsplit triangle (Goodman and Said 1991; Foley and Opitz
 * 1992; Saaban 2008).
 *
 * The patches share the *outer* ordinates, which the derivatives at the corners fix. Each side has
 * its own set of the m *inner* ones: b111 of a cubic; b122, b212, b221 of a quintic. With p_i the
 * product of the barycentrics at the two ends of side i, and j and l the other sides,
 *
 *     F = sum c_i C_i + sum o_i (P_i - C_i)
 *     c_i = p_i^k / (p_i^k + p_j^k + p_l^k)      o_i = p_i^2 / (p_i^2 + s_i^2 (p_j^2 + p_l^2))
 *
 * P_i is the patch of side i, and C_i is P_i with its inner ordinates clamped to a box. Both
 * weights are 1 on side i and 0 on the others, so the joins are those of the P_i, while the
 * *sharpness* s_i confines the excess to a strip along the side. k is 1 in the linear-weight form
 * and 2 in the others.
 *
 * per_triangle holds 5m + 3 numbers: the inner ordinates of P_0, P_1 and P_2; the box's m lower
 * and m upper ends; s_0, s_1 and s_2. A side whose sharpness is below 1 is not clamped. Ordinates
 * and box are heights above the triangle's *base*, the least of its three values. */
#ifndef TC_BLEND_H
#define TC_BLEND_H

#include "surface/patch.h"

#define TC_MAX_SHARPNESS 1e50

static inline int tc_inner_count(int degree) { return degree == 3 ? 1 : 3; }

/* Where a patch keeps inner ordinate c. In a quintic it is the one furthest from corner c. */
static inline int tc_inner_index(int degree, int c) {
    return degree == 3 ? tc_ordinate_index(1, 1) : tc_ordinate_index(2 - (c == 1), 2 - (c == 2));
}

/* Where it keeps the ordinate so many steps from corner i towards the next and the prior one. */
static inline int tc_step_index(int degree, int i, int ahead, int behind) {
    int own = degree - ahead - behind;
    return i == 0   ? tc_ordinate_index(ahead, behind)
           : i == 1 ? tc_ordinate_index(own, ahead)
                    : tc_ordinate_index(behind, own);
}

/* A view of one triangle's numbers. */
typedef struct tc_blend {
    int count; /* m */
    double *inner, *low, *high, *sharpness;
} tc_blend;

static inline tc_blend tc_blend_of(const tc_column *column, uint32_t triangle) {
    int m = tc_inner_count(column->form->degree);
    double *numbers = column->per_triangle + (size_t)triangle * (size_t)column->form->width;
    return (tc_blend){m, numbers, numbers + 3 * m, numbers + 4 * m, numbers + 5 * m};
}

static inline double tc_blend_base(const tc_column *column, uint32_t triangle) {
    const uint32_t *corner = column->mesh->corner + 3 * (size_t)triangle;
    const double *value = column->value;
    return tc_min(value[corner[0]], tc_min(value[corner[1]], value[corner[2]]));
}

static inline double tc_bilinear(tc_hessian form, tc_point a, tc_point b) {
    return a.x * (form.xx * b.x + form.xy * b.y) + a.y * (form.xy * b.x + form.yy * b.y);
}

/* Sets the ordinates that a jet fixes around corner i. */
static inline void tc_corner_ordinates(int degree, const tc_point corner[3], int i,
                                       const tc_jet *jet, double *ordinates) {
    tc_point a = tc_sub(corner[tc_after(i)], corner[i]), b = tc_sub(corner[tc_prior(i)], corner[i]);
    double z = jet->value, step = degree == 3 ? 1.0 / 3 : 0.2;
    double ahead = tc_dot(jet->gradient, a) * step, behind = tc_dot(jet->gradient, b) * step;
    ordinates[tc_step_index(degree, i, 0, 0)] = z;
    ordinates[tc_step_index(degree, i, 1, 0)] = z + ahead;
    ordinates[tc_step_index(degree, i, 0, 1)] = z + behind;
    if (degree == 3)
        return;
    tc_hessian bend = jet->hessian;
    ordinates[tc_step_index(5, i, 2, 0)] = z + (2 * ahead + tc_bilinear(bend, a, a) * 0.05);
    ordinates[tc_step_index(5, i, 1, 1)] = z + (ahead + behind + tc_bilinear(bend, a, b) * 0.05);
    ordinates[tc_step_index(5, i, 0, 2)] = z + (2 * behind + tc_bilinear(bend, b, b) * 0.05);
}

static inline tc_jet tc_vertex_jet(const tc_column *column, uint32_t vertex) {
    return (tc_jet){column->value[vertex], column->gradient[vertex],
                    column->form->uses_hessian ? column->hessian[vertex] : (tc_hessian){0, 0, 0}};
}

/* A triangle's ordinates above its base, which is returned. The inner ones are set to 0. */
double tc_blend_outer(const tc_column *column, uint32_t triangle, double *ordinates);

/* In a filled patch, piece 0 is the mean of the C_i above the base. Piece 1 holds the inner
 * ordinates of each C_i less that mean, at [3 * i + c], and piece 2 those of P_i - C_i likewise.
 * `extra` holds these: */
enum {
    TC_BLEND_BASE,
    TC_BLEND_POWER,    /* k */
    TC_BLEND_CONFINED, /* 1 if any side is clamped, else 0; piece 2 and the rest are then unset */
    TC_BLEND_SHARPNESS /* three, each at least 1 */
};

void tc_enclose_blend(const tc_patch *patch, double slack, tc_enclosure *enclosure);

#endif
