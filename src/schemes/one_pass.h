/* The cubic schemes that settle each edge from its own two triangles, and the test of whether
 * those two can be trusted to do so. */
#ifndef TC_ONE_PASS_H
#define TC_ONE_PASS_H

#include "schemes/quad.h"

typedef enum tc_edge_rule {
    TC_CLOUGH_TOCHER,
    TC_FARIN,
    TC_FOLEY_OPITZ,
    TC_FARIN_MANN
} tc_edge_rule;

/* Keeps thresholds off the exact ties of structured points, which rounding would decide. */
#define TC_PAST_TIES (1 + 1e-9)

/* How far a triangle's cubic may be extrapolated to a neighbour's apex, in its own barycentrics:
 * its errors grow in proportion. */
typedef struct tc_trust {
    double across;      /* the ratio of the areas */
    double thin_across; /* the same, out of a triangle whose shape is below `thin` */
    double thin;        /* 4 sqrt(3) area / sum of squared sides, which is 1 if equilateral */
    double along;       /* the other two barycentrics */
} tc_trust;

tc_trust tc_trust_for(const tc_call *call, tc_edge_rule rule);

static inline tc_mask tc_is_thin(const tc_trust *trust, const tc_wing *wing) {
    tc_wide half_squares = 1.0 + wing->along * (wing->along - 1.0) + wing->across * wing->across;
    return tc_less(sqrt(3) * tc_wide_abs(wing->across), trust->thin * half_squares);
}

/* Above 1 if `to` must not take its centre from `from`. */
static inline tc_wide tc_strain(const tc_trust *trust, const tc_wing *from, const tc_wing *to) {
    tc_mix reach = tc_reach(from, to);
    tc_wide across = tc_select(tc_is_thin(trust, from), tc_splat(-1 / trust->thin_across),
                               tc_splat(-1 / trust->across));
    return tc_wide_max(reach.r * across, tc_wide_max(reach.p, reach.q) * (1 / trust->along));
}

/* Above 1 if the edge is *weak*: one of its triangles must not lean on the other. */
static inline tc_wide tc_edge_strain(const tc_trust *trust, const tc_quad *quad) {
    return tc_wide_max(tc_strain(trust, &quad->wing[0], &quad->wing[1]),
                       tc_strain(trust, &quad->wing[1], &quad->wing[0]));
}

/* The mini-triangle on the edge, were the whole triangle the cubic with the quadratic centre. */
static inline tc_wing tc_mini_wing(const tc_quad *quad, int k, bool incenter, tc_wide *centre) {
    const tc_wing *wing = &quad->wing[k];
    *centre = tc_quadratic_centre(quad, wing);
    return tc_shrink_wing(quad, wing, tc_split_point(wing, incenter), centre);
}

/* The D of an interior edge that is not weak. */
static inline tc_wide tc_rule_derivative(const tc_quad *quad, tc_edge_rule rule, bool incenter) {
    tc_wing own = quad->wing[0], twin = quad->wing[1];
    if (rule == TC_CLOUGH_TOCHER || rule == TC_FARIN) {
        tc_wide centre;
        own = tc_mini_wing(quad, 0, incenter, &centre);
        twin = tc_mini_wing(quad, 1, incenter, &centre);
    }
    if (rule == TC_CLOUGH_TOCHER)
        return tc_linear_derivative(quad, own.along - twin.along, own.across - twin.across);
    tc_wide centre = tc_joined_centre(quad, &own, &twin, rule != TC_FOLEY_OPITZ);
    return tc_centre_derivative(quad, &twin, centre);
}

typedef struct tc_one_pass {
    tc_column *column;
    tc_edge_rule rule;
    tc_trust trust;
    /* Weak edges, and thin triangles on the outline, follow clough-tocher. It is the tamest rule,
     * and farin has no cubic precision to lose by it. */
    bool classic_fallback;
    tc_isa isa;
} tc_one_pass;

#define TC_EDGE_BATCH 256

/* Interior edges, padded to whole vectors. */
typedef struct tc_edge_batch {
    size_t count;
    uint32_t side[TC_EDGE_BATCH + TC_MAX_LANES], twin[TC_EDGE_BATCH + TC_MAX_LANES];
    uint32_t vertex[4][TC_EDGE_BATCH + TC_MAX_LANES]; /* P, Q and the two apexes */
    double derivative[TC_EDGE_BATCH + TC_MAX_LANES];
} tc_edge_batch;

/* Fills the derivatives, leaving NaN where an edge is weak or needs exact areas. */
TC_DECLARE_KERNEL(void, tc_settle_edges, (const tc_one_pass *pass, tc_edge_batch *batch));

#endif
