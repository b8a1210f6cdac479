/* The two triangles at an edge PQ, as every Clough-Tocher scheme sees them.
 *
 * Positions are in the edge's own frame, where P is (0, 0) and Q is (1, 0), and ordinates are
 * counted from the value at P, so that neither a far origin nor a large offset costs a digit.
 * Arrays of two run over P and Q. Written over tc_wide, for the kernel and for plain code alike. */
#ifndef TC_QUAD_H
#define TC_QUAD_H

#include "core/wide.h"
#include "surface/surface.h"

/* A cubic over the triangle that joins the edge to an apex R. */
typedef struct tc_wing {
    tc_wide along, across;   /* where R is; `across` is negative on the twin's side */
    tc_wide near[2], far[2]; /* the ordinates at PPR and QQR; at PRR and QRR */
    tc_wide apex;            /* at RRR */
} tc_wing;

typedef struct tc_quad {
    tc_wide inverse_length;
    tc_wide curve[4];   /* the ordinates from P to Q; the first is 0 */
    tc_wide mean_slope; /* of the derivatives across the edge at P and Q */
    tc_wing wing[2];    /* on the side itself, and on its twin */
} tc_quad;

typedef struct tc_site {
    tc_wide x, y, value, dx, dy;
} tc_site;

static inline tc_site tc_gather_site(const tc_column *column, const uint32_t *vertex) {
    tc_site site = {.value = tc_gather(column->value, vertex, 1)};
    tc_gather_pairs((const double *)column->mesh->point, vertex, &site.x, &site.y);
    tc_gather_pairs((const double *)column->gradient, vertex, &site.dx, &site.dy);
    return site;
}

/* The rise of the tangent plane at `from` over a third of the way to `to`. */
static inline tc_wide tc_third_rise(const tc_site *from, const tc_site *to) {
    return (from->dx * (to->x - from->x) + from->dy * (to->y - from->y)) * (1.0 / 3);
}

/* `site` holds P, Q and the two apexes; `area` the doubled areas of PQR, signed. */
static inline void tc_quad_make(tc_quad *quad, const tc_site site[4], const tc_wide area[2]) {
    const tc_site *p = &site[0], *q = &site[1];
    tc_wide x = q->x - p->x, y = q->y - p->y, rise = q->value - p->value;
    tc_wide inverse_square = 1.0 / (x * x + y * y);
    quad->inverse_length = tc_wide_sqrt(inverse_square);
    quad->curve[0] = tc_splat(0);
    quad->curve[1] = tc_third_rise(p, q);
    quad->curve[2] = rise + tc_third_rise(q, p);
    quad->curve[3] = rise;
    quad->mean_slope = ((p->dy + q->dy) * x - (p->dx + q->dx) * y) * 0.5;
    for (int k = 0; k < 2; k++) {
        const tc_site *r = &site[2 + k];
        tc_wing *wing = &quad->wing[k];
        wing->along = ((r->x - p->x) * x + (r->y - p->y) * y) * inverse_square;
        wing->across = area[k] * inverse_square;
        wing->apex = r->value - p->value;
        wing->near[0] = tc_third_rise(p, r);
        wing->near[1] = rise + tc_third_rise(q, r);
        wing->far[0] = wing->apex + tc_third_rise(r, p);
        wing->far[1] = wing->apex + tc_third_rise(r, q);
    }
}

/* Barycentrics in the triangle of a wing. */
typedef struct tc_mix {
    tc_wide p, q, r;
} tc_mix;

static inline tc_wide tc_mixed(tc_mix mix, tc_wide p, tc_wide q, tc_wide r) {
    return mix.p * p + mix.q * q + mix.r * r;
}

/* Where the apex of `to` lies in the triangle of `from`: Fang's (v, w, u). */
static inline tc_mix tc_reach(const tc_wing *from, const tc_wing *to) {
    tc_wide r = to->across / from->across, q = to->along - r * from->along;
    return (tc_mix){1.0 - r - q, q, r};
}

static inline tc_mix tc_split_point(const tc_wing *wing, bool incenter) {
    tc_wide third = tc_splat(1.0 / 3);
    if (!incenter)
        return (tc_mix){third, third, third};
    tc_wide back = 1.0 - wing->along, square = wing->across * wing->across;
    tc_wide from_p = tc_wide_sqrt(wing->along * wing->along + square);
    tc_wide from_q = tc_wide_sqrt(back * back + square);
    tc_wide share = 1.0 / (1.0 + from_p + from_q);
    return (tc_mix){from_q * share, from_p * share, share};
}

/* The ordinate at PQR that is right for quadratics, and needs no neighbour. */
static inline tc_wide tc_quadratic_centre(const tc_quad *quad, const tc_wing *wing) {
    tc_wide sides = quad->curve[1] + quad->curve[2] + wing->near[0] + wing->near[1] + wing->far[0] +
                    wing->far[1];
    return sides * 0.25 - (quad->curve[3] + wing->apex) * (1.0 / 6);
}

/* The part of a wing's cubic that lies between the edge and the point `z`, by de Casteljau's
 * steps. `centre` is the ordinate at PQR, before and after. */
static inline tc_wing tc_shrink_wing(const tc_quad *quad, const tc_wing *wing, tc_mix z,
                                     tc_wide *centre) {
    const tc_wide *curve = quad->curve;
    tc_wide pp = tc_mixed(z, curve[0], curve[1], wing->near[0]);
    tc_wide pq = tc_mixed(z, curve[1], curve[2], *centre);
    tc_wide qq = tc_mixed(z, curve[2], curve[3], wing->near[1]);
    tc_wide pr = tc_mixed(z, wing->near[0], *centre, wing->far[0]);
    tc_wide qr = tc_mixed(z, *centre, wing->near[1], wing->far[1]);
    tc_wide rr = tc_mixed(z, wing->far[0], wing->far[1], wing->apex);
    tc_wide p = tc_mixed(z, pp, pq, pr), q = tc_mixed(z, pq, qq, qr), r = tc_mixed(z, pr, qr, rr);
    *centre = pq;
    return (tc_wing){
        z.q + z.r * wing->along, z.r * wing->across, {pp, qq}, {p, q}, tc_mixed(z, p, q, r)};
}

/* The centre of `to` that joins it to `from` with C1 continuity. The two C2 conditions are met in
 * the sense of least squares (Farin; Mann 1998, section 5), or else in their sum (Foley and Opitz;
 * Mann, section 4). */
static inline tc_wide tc_joined_centre(const tc_quad *quad, const tc_wing *from, const tc_wing *to,
                                       bool least_squares) {
    tc_mix m = tc_reach(from, to);
    tc_wide at_p =
        to->far[0] - m.p * to->near[0] - m.r * (m.r * from->far[0] + m.p * from->near[0]);
    tc_wide at_q =
        to->far[1] - m.q * to->near[1] - m.r * (m.r * from->far[1] + m.q * from->near[1]);
    tc_wide fitted = least_squares ? (m.q * at_p + m.p * at_q) / (m.p * m.p + m.q * m.q)
                                   : (at_p + at_q) / (1.0 - m.r);
    return 0.5 * (fitted + m.p * quad->curve[1] + m.q * quad->curve[2]);
}

/* The D of surface/split_cubic.h for the quad's own side, from either wing's centre. */
static inline tc_wide tc_centre_derivative(const tc_quad *quad, const tc_wing *wing,
                                           tc_wide centre) {
    tc_wide level = quad->curve[1] + wing->along * (quad->curve[2] - quad->curve[1]);
    return 3.0 * (centre - level) / wing->across * quad->inverse_length;
}

/* The D that makes the derivative in a direction linear along the edge. */
static inline tc_wide tc_linear_derivative(const tc_quad *quad, tc_wide along, tc_wide across) {
    tc_wide third_difference = quad->curve[3] - 3.0 * (quad->curve[2] - quad->curve[1]);
    return (quad->mean_slope + 1.5 * third_difference * (along / across)) * quad->inverse_length;
}

#if TC_LANES == 1
#include "mesh/predicates.h"

/* The quad of a side. On the outline, both wings are its one triangle. */
static inline void tc_quad_of(const tc_column *column, uint32_t side, tc_quad *quad) {
    const tocher_mesh *mesh = column->mesh;
    uint32_t twin = mesh->twin[side] == TC_NONE ? side : mesh->twin[side];
    const uint32_t vertex[4] = {mesh->corner[side], mesh->corner[tc_next(side)],
                                mesh->corner[tc_previous(side)], mesh->corner[tc_previous(twin)]};
    tc_site site[4];
    for (int i = 0; i < 4; i++)
        site[i] = tc_gather_site(column, &vertex[i]);
    tc_point p = mesh->point[vertex[0]], q = mesh->point[vertex[1]];
    const double area[2] = {tc_area(p, q, mesh->point[vertex[2]]),
                            tc_area(p, q, mesh->point[vertex[3]])};
    tc_quad_make(quad, site, area);
}

static inline void tc_set_derivative(tc_column *column, uint32_t side, double derivative) {
    uint32_t twin = column->mesh->twin[side];
    column->per_triangle[side] = derivative;
    if (twin != TC_NONE)
        column->per_triangle[twin] = -derivative;
}
#endif

#endif
