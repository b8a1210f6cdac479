/* A fitted surface: for each column, the few numbers that fix its patches. All derivatives and
 * positions are in the mesh units of the column's own mesh. */
#ifndef TC_SURFACE_H
#define TC_SURFACE_H

#include "bezier/polynomial.h"
#include "mesh/mesh.h"

typedef struct tc_form tc_form;

typedef enum tc_split { TC_UNSPLIT, TC_CENTROID, TC_INCENTER, TC_MIXED_SPLIT } tc_split;

typedef enum tc_limit_kind {
    TC_NO_LIMIT,
    TC_CONSTANT_LIMIT,
    TC_LOCAL_LIMIT,
    TC_POLYNOMIAL_LIMIT
} tc_limit_kind;

/* A lower or upper bound, resolved for one column. */
typedef struct tc_limit {
    tc_limit_kind kind;
    double constant;
    /* [vertex]: the least or greatest value of the vertex and its neighbours. A triangle is held
     * to the loosest of its three. */
    double *local;
    tc_polynomial polynomial; /* of degree 1 or more */
    char *text;               /* as `info` shows it; NULL for no limit and for a plain number */
} tc_limit;

#define TC_NAME_SIZE 32

typedef struct tc_column {
    tocher_mesh *mesh; /* one reference */
    const tc_form *form;
    double *value;        /* [vertex] */
    tc_point *gradient;   /* [vertex], if the form uses it */
    tc_hessian *hessian;  /* [vertex], if the form uses it */
    double *per_triangle; /* [triangle][form->width], as the form defines it */
    tc_split split;
    uint8_t *at_incenter; /* [triangle], for TC_MIXED_SPLIT only */
    tc_limit lower, upper;
    /* Between two close polynomials the arrays above describe u, within [0, 1], and the surface is
     * lower + (upper - lower) u. */
    bool banded;
    /* While a tile is fitted: its last rows, among which lie triangles that the job has not. */
    uint32_t halo_rows;

    /* How it was made; an empty name means that none applies. */
    char scheme[TC_NAME_SIZE], slopes[TC_NAME_SIZE], bound_rule[TC_NAME_SIZE];
    bool chosen_by_auto;
    int sweeps; /* as run; TOCHER_SWEEPS_DEFAULT if the scheme has none */
    double data_least, data_greatest;
    uint64_t gradients_changed, edges_changed; /* by the bounds */
    double slope_jump; /* the largest that a solver left, in the caller's units; else NaN */
} tc_column;

typedef enum tc_outside { TC_OUTSIDE_FILL, TC_OUTSIDE_NEAREST, TC_OUTSIDE_LINEAR } tc_outside;

/* The options' spellings, in the enums' order and ending in NULL. */
extern const char *const tc_outside_names[], *const tc_split_names[];

struct tocher_surface {
    tocher_mesh *mesh;
    size_t column_count;
    tc_column *column;
    tc_outside outside;
    double fill_value;
    size_t label_count;
    char **labels; /* key, value, ... */
};

/* How many earlier columns are searched for one that lacks the same rows, to share its mesh. */
#define TC_MESH_LOOK_BACK 64

/* Frees what a column owns, all of which may be NULL, and zeroes it. */
void tc_column_clear(tc_column *column);

static inline bool tc_in_halo(const tc_column *column, uint32_t vertex) {
    return column->halo_rows &&
           column->mesh->row_of_vertex[vertex] >= column->mesh->row_count - column->halo_rows;
}

static inline bool tc_is_bounded(const tc_column *column) {
    return column->lower.kind != TC_NO_LIMIT || column->upper.kind != TC_NO_LIMIT;
}

/* tocher_evaluate and tocher_grid inside a call. */
tocher_status tc_evaluate(tc_call *call, const tocher_surface *surface, const double *queries,
                          size_t count, const tocher_field *fields, size_t field_count,
                          double *results);
tocher_status tc_grid(tc_call *call, const tocher_surface *surface, const double *x, size_t x_count,
                      const double *y, size_t y_count, tocher_field field, double *results);

/* A proved enclosure of the column's values on the domain, within about 1e-4 of their spread. */
tocher_status tc_enclose_column(tc_call *call, const tc_column *column, tc_enclosure *enclosure);

/* Root mean square jumps of the second derivative across the mesh's interior edges (macro) and
 * those of the split (mini), in the caller's units, and the share of macro edges that are C2.
 * NaN where the form has no such edge or no second derivative. */
typedef struct tc_smoothness {
    double macro_jump, mini_jump, c2_share;
} tc_smoothness;

tocher_status tc_measure_smoothness(tc_call *call, const tc_column *column, tc_smoothness *report);

#endif
