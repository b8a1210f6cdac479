/* The floors under a blend's ordinates, and what they ask of the vertices. */
#include "bezier/positivity.h"
#include "bounds/blend.h"
#include "core/parallel.h"

#include <float.h>

/* The edge-wise floors lie this many times deeper than the ordinates need, to leave a reserve. */
#define MIX_MARGIN 1.125

/* Of a cubic's spare height on its edges, this share deepens the inner floor and the rest is the
 * reserve. */
#define SPENT 0.5

/* A triangle seen from one limit. Heights are above the triangle's base. */
typedef struct view {
    int degree;
    double sign, rounding;
    double limit[TC_MAX_ORDINATES], corner[3];
} view;

static inline void look(const tc_blend_bounds *bounds, int which, uint32_t triangle, double base,
                        const double *outer, int degree, view *from) {
    const tc_limit *limit = bounds->limit[which];
    double size = 0;
    from->degree = degree;
    from->sign = tc_limit_sign(which);
    if (limit->kind == TC_POLYNOMIAL_LIMIT) {
        tc_point corner[3];
        tc_triangle_points(bounds->column->mesh, triangle, corner);
        tc_polynomial_ordinates(&limit->polynomial, corner, degree, from->limit);
        for (int i = 0; i < tc_ordinate_count(degree); i++) {
            size = tc_max(fabs(from->limit[i]), size);
            from->limit[i] -= base;
        }
    } else {
        for (int i = 0; i < tc_ordinate_count(degree); i++)
            from->limit[i] = limit->constant - base;
    }
    for (int i = 0; i < 3; i++) {
        int at = tc_step_index(degree, i, 0, 0);
        from->corner[i] = from->sign * (outer[at] - from->limit[at]);
        size = tc_max(from->corner[i], size);
    }
    from->rounding = 2 * DBL_EPSILON * size;
}

static inline double clearance(const view *from, const double *ordinates, int i) {
    return from->sign * (ordinates[i] - from->limit[i]);
}

static inline void set_floors(const view *from, const tc_footing *footing, double *floors) {
    if (footing->mix > 0) {
        double scale[10];
        tc_cubic_edge_scales(from->corner, scale);
        tc_cubic_edgewise_floors(scale, footing->mix, floors);
        return;
    }
    for (int i = 0; i < tc_ordinate_count(from->degree); i++)
        floors[i] = -footing->depth;
}

/* ---- The vertices ---------------------------------------------------------------------------- */

/* The steps from a corner to the ordinates that its derivatives fix; a cubic has the first two. */
static const int steps[5][2] = {{1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};

static inline int step_count(int degree) { return degree == 3 ? 2 : 5; }

static tc_jet mixed(tc_jet a, tc_jet b, double share) {
    tc_hessian g = a.hessian, h = b.hessian;
    return (tc_jet){
        a.value,
        tc_add(a.gradient, tc_scale(tc_sub(b.gradient, a.gradient), share)),
        {g.xx + share * (h.xx - g.xx), g.xy + share * (h.xy - g.xy), g.yy + share * (h.yy - g.yy)}};
}

/* Derivatives that are sure to fit: those of the mean of the limits through the datum. */
static tc_jet anchor_at(const tc_blend_bounds *bounds, uint32_t vertex) {
    tc_jet jet[2] = {{0}};
    for (int which = 0; which < 2; which++) {
        const tc_limit *limit = bounds->limit[which];
        if (limit && limit->kind == TC_POLYNOMIAL_LIMIT)
            tc_polynomial_evaluate(&limit->polynomial, bounds->column->mesh->point[vertex], 2,
                                   &jet[which]);
        else if (limit)
            jet[which].value = limit->constant;
    }
    double value = bounds->column->value[vertex], width = jet[1].value - jet[0].value;
    tc_jet anchor = !bounds->limit[0] ? jet[1] : jet[0];
    if (bounds->limit[0] && bounds->limit[1] && width > 0)
        anchor = mixed(jet[0], jet[1], tc_clamp((value - jet[0].value) / width, 0, 1));
    anchor.value = value;
    return anchor;
}

static void anchor_ordinates(const tc_blend_bounds *bounds, uint32_t triangle, double base,
                             double *ordinates) {
    const tocher_mesh *mesh = bounds->column->mesh;
    tc_point corner[3];
    tc_triangle_points(mesh, triangle, corner);
    for (int i = 0; i < 3; i++) {
        tc_jet anchor = anchor_at(bounds, mesh->corner[3 * (size_t)triangle + i]);
        anchor.value -= base;
        tc_corner_ordinates(bounds->column->form->degree, corner, i, &anchor, ordinates);
    }
}

/* The mix at which a cubic's edges pass the edge-wise condition, or 0. They must go on passing when
 * other triangles draw a gradient towards its anchor, and must leave b111 a floor of 0 or less.
 * Beside a datum on the limit no mix helps, and the floor stays 0. */
static double accepted_mix(const view *from, const double *outer, const double *anchor) {
    double scale[10], floors[10], spare[10] = {0}, mix = 0;
    tc_cubic_edge_scales(from->corner, scale);
    for (int k = 0; k < 6; k++) {
        int i = tc_step_index(3, k / 2, steps[k % 2][0], steps[k % 2][1]);
        spare[i] = tc_min(clearance(from, outer, i), clearance(from, anchor, i));
        if (scale[i] > 0)
            mix = tc_max(-MIX_MARGIN * spare[i] / scale[i], mix);
    }
    if (mix > 1)
        return 0;
    tc_cubic_edgewise_floors(scale, mix, floors);
    for (int i = 0; i < 10; i++)
        spare[i] = tc_max(spare[i] - floors[i], 0);
    return floors[tc_inner_index(3, 0)] <= SPENT * tc_cubic_inner_credit(spare) ? mix : 0;
}

static inline bool above_depth(const view *from, const double *outer, double depth) {
    double least = INFINITY;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++)
#pragma GCC unroll 5
        for (int k = 0; k < step_count(from->degree); k++)
            least = tc_min(
                clearance(from, outer, tc_step_index(from->degree, i, steps[k][0], steps[k][1])),
                least);
    return least >= -depth - from->rounding;
}

/* Lowers kept[i] to the share of the way from its anchor that corner i may keep. */
static void hold_corners(const tc_blend_bounds *bounds, uint32_t triangle, double base,
                         const view *from, const double *outer, tc_footing *footing,
                         double kept[3]) {
    double anchor[TC_MAX_ORDINATES] = {0}, floors[TC_MAX_ORDINATES];
    anchor_ordinates(bounds, triangle, base, anchor);
    if (from->degree == 3 && !(bounds->call->switches & TC_PLAIN_SAFEGUARDS))
        footing->mix = accepted_mix(from, outer, anchor);
    set_floors(from, footing, floors);
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < step_count(from->degree); k++) {
            int at = tc_step_index(from->degree, i, steps[k][0], steps[k][1]);
            double lack = floors[at] - clearance(from, outer, at);
            double room = tc_max(clearance(from, anchor, at) - floors[at], 0);
            /* A little less than the exact share, since the terms of an ordinate may cancel. */
            if (lack > from->rounding)
                kept[i] = tc_min(room / (room + lack) * (1 - 1e-12), kept[i]);
        }
}

/* The shares wait in the place of the sharpnesses. */
static inline void survey_triangle(const tc_blend_bounds *bounds, uint32_t triangle, int degree) {
    double outer[TC_MAX_ORDINATES], base = tc_blend_outer(bounds->column, triangle, outer);
    double *kept = tc_blend_of(bounds->column, triangle).sharpness;
    kept[0] = kept[1] = kept[2] = 1;
    for (int which = 0; which < 2; which++) {
        if (!bounds->limit[which])
            continue;
        view from;
        look(bounds, which, triangle, base, outer, degree, &from);
        tc_footing *footing = &bounds->footing[which][triangle];
        footing->depth = tc_common_depth(from.corner, degree);
        footing->mix = 0;
        if (!above_depth(&from, outer, footing->depth))
            hold_corners(bounds, triangle, base, &from, outer, footing, kept);
    }
}

static bool survey_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_blend_bounds *bounds = context;
    for (uint32_t triangle = (uint32_t)begin; triangle < end; triangle++)
        if (bounds->column->form->degree == 3)
            survey_triangle(bounds, triangle, 3);
        else
            survey_triangle(bounds, triangle, 5);
    return true;
}

static bool differ(const tc_jet *a, const tc_jet *b, bool by_hessian) {
    tc_hessian g = a->hessian, h = b->hessian;
    return a->gradient.x != b->gradient.x || a->gradient.y != b->gradient.y ||
           (by_hessian && (g.xx != h.xx || g.xy != h.xy || g.yy != h.yy));
}

typedef struct vertex_pass {
    const tc_blend_bounds *bounds;
    atomic_size_t changed;
} vertex_pass;

static bool hold_vertices(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    vertex_pass *pass = context;
    const tc_column *column = pass->bounds->column;
    const tocher_mesh *mesh = column->mesh;
    size_t changed = 0;
    for (uint32_t vertex = (uint32_t)begin; vertex < end; vertex++) {
        double kept = pass->bounds->dry[vertex] ? 0 : 1;
        for (uint32_t k = mesh->star_start[vertex]; k < mesh->star_start[vertex + 1]; k++)
            kept =
                tc_min(tc_blend_of(column, mesh->star[k] / 3).sharpness[mesh->star[k] % 3], kept);
        if (kept == 1)
            continue;
        tc_jet given = tc_vertex_jet(column, vertex);
        tc_jet jet = mixed(anchor_at(pass->bounds, vertex), given, kept);
        column->gradient[vertex] = jet.gradient;
        if (column->form->uses_hessian)
            column->hessian[vertex] = jet.hessian;
        changed += differ(&jet, &given, column->form->uses_hessian);
    }
    atomic_fetch_add(&pass->changed, changed);
    return true;
}

tocher_status tc_limit_blend_vertices(tc_call *call, tc_blend_bounds *bounds) {
    const tocher_mesh *mesh = bounds->column->mesh;
    vertex_pass pass = {.bounds = bounds};
    TC_TRY(tc_parallel(call, "bounds", mesh->triangle_count, TC_CHUNK, survey_triangles, bounds));
    TC_TRY(tc_parallel(call, "bounds", mesh->vertex_count, TC_CHUNK, hold_vertices, &pass));
    bounds->column->gradients_changed = atomic_load(&pass.changed);
    return TOCHER_OK;
}

/* ---- The fences ------------------------------------------------------------------------------ */

static inline void set_fence(const view *from, const double *outer, bool plain, tc_footing *footing,
                             double *inner) {
    int degree = from->degree, m = degree / 2;
    double floors[TC_MAX_ORDINATES] = {0}, spare[TC_MAX_ORDINATES];
    double spent = degree == 3 && !plain ? SPENT : 0;
    set_floors(from, footing, floors);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        int a = tc_step_index(degree, i, m, 0), b = tc_step_index(degree, i, m + 1, 0);
        spare[a] = tc_max(clearance(from, outer, a) - floors[a], 0);
        spare[b] = tc_max(clearance(from, outer, b) - floors[b], 0);
        footing->reserve[i] = (1 - spent) * (spare[a] + spare[b]);
    }
    double credit = degree == 3 ? spent * tc_cubic_inner_credit(spare) : 0;
    for (int c = 0; c < tc_inner_count(degree); c++) {
        int at = tc_inner_index(degree, c);
        inner[c] = from->limit[at] + from->sign * (floors[at] - credit);
    }
}

static inline void fence_triangle(const tc_blend_bounds *bounds, uint32_t triangle, int degree) {
    double outer[TC_MAX_ORDINATES], base = tc_blend_outer(bounds->column, triangle, outer);
    tc_blend blend = tc_blend_of(bounds->column, triangle);
    for (int which = 0; which < 2; which++) {
        if (!bounds->limit[which])
            continue;
        view from;
        look(bounds, which, triangle, base, outer, degree, &from);
        set_fence(&from, outer, bounds->call->switches & TC_PLAIN_SAFEGUARDS,
                  &bounds->footing[which][triangle], which == 0 ? blend.low : blend.high);
    }
}

static bool fence_triangles(void *context, size_t begin, size_t end, int worker) {
    (void)worker;
    const tc_blend_bounds *bounds = context;
    for (uint32_t triangle = (uint32_t)begin; triangle < end; triangle++)
        if (bounds->column->form->degree == 3)
            fence_triangle(bounds, triangle, 3);
        else
            fence_triangle(bounds, triangle, 5);
    return true;
}

tocher_status tc_set_blend_fences(tc_call *call, tc_blend_bounds *bounds) {
    return tc_parallel(call, "bounds", bounds->column->mesh->triangle_count, TC_CHUNK,
                       fence_triangles, bounds);
}
