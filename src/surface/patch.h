/* The surface over one triangle, formed from a column when the triangle is visited. */
#ifndef TC_PATCH_H
#define TC_PATCH_H

#include "surface/surface.h"

/* A triangle is thin if its bounding box is this many times its doubled area: plain arithmetic
 * would leave errors above 1e-13 in its barycentrics. */
#define TC_THIN 500.0

/* How often an enclosure may quarter a piece. */
#define TC_ENCLOSURE_DEPTH 7

typedef struct tc_patch {
    const tc_column *column;
    uint32_t triangle;
    tc_point corner[3];
    double area;       /* doubled; positive */
    tc_point slope[3]; /* the gradients of the barycentrics */
    bool thin;         /* its barycentrics need exact areas */
    double low, high;  /* constant and local limits here; infinite if there is none */

    /* The form fills the rest. In a split form, piece i is the mini-triangle on side i: corners i,
     * i + 1 and the split point, which has barycentrics `weight`. Otherwise piece 0 spans the whole
     * triangle, and a form may use the other two, and `extra`, as it likes. */
    double weight[3];
    double piece[3][TC_MAX_ORDINATES];
    double extra[24];
} tc_patch;

/* One way of storing patches, shared by the schemes that differ only in the numbers. */
struct tc_form {
    const char *name; /* as saved in files */
    int degree;
    int pieces; /* 3 if split, else 1 */
    int width;  /* of tc_column.per_triangle */
    bool uses_gradient, uses_hessian;
    void (*fill)(tc_patch *patch);
    /* `at` is non-negative and sums to 1. */
    void (*evaluate)(const tc_patch *patch, const double at[3], int order, tc_jet *jet);
    /* As tc_bezier_enclose, for the whole patch. A blend's also stretches it over a band. */
    void (*enclose)(const tc_patch *patch, double slack, tc_enclosure *enclosure);
};

extern const tc_form tc_nearest_form, tc_linear_form, tc_split_cubic_form, tc_split_quartic_form,
    tc_quartic_form, tc_blend_cubic_form, tc_blend_linear_weight_form, tc_blend_quintic_form;

/* NULL if there is none of that name. */
const tc_form *tc_form_named(const char *name);

void tc_patch_form(const tc_column *column, uint32_t triangle, tc_patch *patch);

/* The position with those barycentrics. */
tc_point tc_patch_point(const tc_patch *patch, const double at[3]);

/* The barycentrics of p, or of the triangle's nearest point if p is just outside. */
void tc_patch_barycentrics(const tc_patch *patch, tc_point p, double at[3]);

/* The barycentrics of the point nearest to p on the chosen sides. Returns its side. */
int tc_patch_project(const tc_patch *patch, tc_point p, const bool sides[3], double at[3]);

/* The surface itself, which for a banded column is more than the form's patch, before the guard. */
void tc_patch_evaluate(const tc_patch *patch, const double at[3], int order, tc_jet *jet);

/* form->enclose for the surface itself. */
void tc_patch_enclose(const tc_patch *patch, double slack, tc_enclosure *enclosure);

/* The surface at a vertex, from the vertex's own numbers. */
void tc_jet_at_vertex(const tc_column *column, uint32_t vertex, tc_jet *jet);

/* A constant or polynomial limit at p. */
void tc_limit_jet(const tc_limit *limit, tc_point p, int order, tc_jet *jet);

/* Its ordinates over a triangle, in a degree no less than its own. */
void tc_limit_ordinates(const tc_limit *limit, const tc_point corner[3], int degree,
                        double *ordinates);

/* `evaluate` and `enclose` for forms whose pieces are the whole story. */
void tc_evaluate_pieces(const tc_patch *patch, const double at[3], int order, tc_jet *jet);
void tc_enclose_pieces(const tc_patch *patch, double slack, tc_enclosure *enclosure);

/* One mini-triangle's polynomial, also on its borders; `at` is in the whole triangle. */
void tc_evaluate_mini(const tc_patch *patch, int piece, const double at[3], int order, tc_jet *jet);

#endif
