/* Tocher: smooth surfaces through scattered measurements that stay within their limits.
 *
 *     tocher_call call;           tocher_default_call(&call);
 *     tocher_fit_options options; tocher_default_fit_options(&options);
 *     options.lower = tocher_bound_number(0);
 *     tocher_mesh *mesh = NULL;
 *     tocher_surface *surface = NULL;
 *     if (tocher_mesh_create(&call, points, rows, NULL, &mesh) ||
 *         tocher_fit(&call, mesh, values, 1, &options, &surface) ||
 *         tocher_grid(&call, surface, x, nx, y, ny, TOCHER_VALUE, cells))
 *         fprintf(stderr, "%s\n", call.message);
 *     tocher_surface_free(surface);
 *     tocher_mesh_free(mesh);
 *
 * Words: a *row* is one entry of the caller's arrays, counted from 0. A *point* is a distinct
 * position among the rows. A *column* is one measured quantity. The *domain* is the region that
 * the triangles cover and the *outline* is its edge.
 *
 * Arrays belong to the caller, are read or written only during the call, and are row-major;
 * positions are (x, y) pairs. Meshes, places and surfaces never change once made, so any number
 * of threads may share them, and each keeps alive what it needs: free them in any order.
 * The library never prints or aborts. SPDX-License-Identifier: MIT */
#ifndef TOCHER_H
#define TOCHER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(TOCHER_API)
#define TOCHER_API __attribute__((visibility("default")))
#elif !defined(TOCHER_API)
#define TOCHER_API
#endif

#define TOCHER_VERSION "1.0.0"

/* The version of the library in use, which may be newer than TOCHER_VERSION. */
TOCHER_API const char *tocher_version(void);

/* The vector kernels in use: "avx512", "avx2", "neon" or "plain". The environment variable
 * TOCHER_KERNELS picks a narrower set by the same names. */
TOCHER_API const char *tocher_kernels(void);

/* ---- Limits: past one, a call returns TOCHER_TOO_LARGE or names the row --------------------- */

#define TOCHER_MAX_ROWS 500000000
#define TOCHER_MAX_COLUMNS 100000
#define TOCHER_MAX_MAGNITUDE 1e100 /* of a coordinate, value, derivative or bound */
#define TOCHER_MAX_THREADS 256
#define TOCHER_MAX_SWEEPS 100000
#define TOCHER_MAX_POLYNOMIAL_DEGREE 5
#define TOCHER_MAX_POLYNOMIAL_LENGTH 10000 /* characters */
#define TOCHER_MAX_POLYNOMIAL_NESTING 100

/* ---- Calls ---------------------------------------------------------------------------------- */

typedef enum tocher_status {
    TOCHER_OK = 0,
    TOCHER_BAD_DATA = 1,    /* points, values or triangles that cannot be used */
    TOCHER_BAD_OPTION = 2,  /* an argument, a name or a combination of options */
    TOCHER_BAD_FILE = 3,    /* a saved surface that is damaged, foreign or too new */
    TOCHER_IO_ERROR = 4,    /* reading or writing failed */
    TOCHER_NO_MEMORY = 5,   /* nothing is leaked */
    TOCHER_TOO_LARGE = 6,   /* past a stated limit */
    TOCHER_UNAVAILABLE = 7, /* this build lacks an optional dependency */
    TOCHER_CANCELLED = 8,   /* a callback asked to stop */
    TOCHER_NO_SOLUTION = 9  /* a solver broke down */
} tocher_status;

/* How a message spells the options that it recommends. */
typedef enum tocher_wording {
    TOCHER_KEYWORDS = 0, /* bound_rule="kong" */
    TOCHER_FLAGS = 1     /* --bound-rule kong */
} tocher_wording;

/* How a call runs and how it reports. Every function takes NULL for the defaults. One thread uses
 * a tocher_call at a time, and its callbacks run on that thread. */
typedef struct tocher_call {
    size_t size;       /* set by tocher_default_call */
    char message[512]; /* out: after a failure, its cause and place */
    int threads;       /* at most this many; 0 for one per processor. Results do not depend on it */
    tocher_wording wording;
    /* Told of the share of `stage` that is done, from 0 to 1. Returning false cancels the call. */
    bool (*progress)(void *user, const char *stage, double done);
    void (*warning)(void *user, const char *message);
    void *user;
    /* Messages call row i "<row_word> <row_numbers[i]>", such as "line 12"; NULL means "row", i. */
    const char *row_word;
    const int64_t *row_numbers;
} tocher_call;

/* Option structs record their size, so later versions can add fields and still serve programs
 * built against this header. Always fill one with its tocher_default_... function first; the
 * tocher_init_... forms are for bindings that cannot use inline functions. */
TOCHER_API void tocher_init_call(tocher_call *call, size_t size);
static inline void tocher_default_call(tocher_call *call) { tocher_init_call(call, sizeof *call); }

/* ---- Methods -------------------------------------------------------------------------------- */

typedef enum tocher_method_kind {
    TOCHER_SCHEMES = 0,
    TOCHER_SLOPES = 1,
    TOCHER_BOUND_RULES = 2
} tocher_method_kind;

/* A scheme, slope estimator or bound rule. Fields that do not apply to its kind are 0. */
typedef struct tocher_method {
    const char *name;
    const char *summary;
    int continuity;        /* scheme: 2 for C2, 1 for C1, 0 for C0, -1 for steps */
    int degree;            /* scheme: of its polynomial pieces */
    int precision;         /* scheme, estimator: the degree of polynomials that it reproduces */
    int bound_degree;      /* scheme, rule: the highest degree of a bound; -1 if it takes none */
    bool local_bounds;     /* scheme, rule: takes the bound "local" */
    bool local;            /* reads only nearby data, so tiles can be fitted apart */
    bool takes_slopes;     /* scheme */
    bool takes_split;      /* scheme */
    bool takes_sweeps;     /* scheme */
    bool takes_bound_rule; /* scheme */
    bool hessians;         /* scheme: uses them. Estimator: gives them */
    bool available;        /* false if this build lacks a dependency */
} tocher_method;

/* The index-th method of a kind, or NULL past the last. "auto" is a choice among them, not one. */
TOCHER_API const tocher_method *tocher_method_at(tocher_method_kind kind, size_t index);

/* ---- Meshes --------------------------------------------------------------------------------- */

typedef struct tocher_mesh tocher_mesh;

typedef struct tocher_box {
    double west, east, south, north;
} tocher_box;

typedef struct tocher_mesh_options {
    size_t size;
    /* The caller's own triangles, three rows each in either turning sense, in place of Delaunay's.
     * Holes and concave outlines are fine; an invalid triangle is refused by its index. */
    const int64_t *triangles;
    size_t triangle_count;
    double max_edge;     /* drop triangles with a longer side, in the caller's units; INFINITY */
    bool rescale;        /* measure distances as if the bounding box were a unit square */
    const char *missing; /* a row with a NaN coordinate: "error" (or NULL), "drop" */
    /* For one tile of a larger job, the bounding box of all its points; otherwise NULL. */
    const tocher_box *extent;
} tocher_mesh_options;

TOCHER_API void tocher_init_mesh_options(tocher_mesh_options *options, size_t size);
static inline void tocher_default_mesh_options(tocher_mesh_options *options) {
    tocher_init_mesh_options(options, sizeof *options);
}

/* Triangulates points[rows][2]. Rows at one position become one point. `options` may be NULL. */
TOCHER_API tocher_status tocher_mesh_create(tocher_call *call, const double *points, size_t rows,
                                            const tocher_mesh_options *options, tocher_mesh **mesh);
TOCHER_API void tocher_mesh_free(tocher_mesh *mesh);

TOCHER_API size_t tocher_mesh_row_count(const tocher_mesh *mesh);
TOCHER_API size_t tocher_mesh_point_count(const tocher_mesh *mesh);
TOCHER_API size_t tocher_mesh_triangle_count(const tocher_mesh *mesh);
TOCHER_API tocher_box tocher_mesh_extent(const tocher_mesh *mesh);

/* Fills points[rows][2] with the caller's positions; NaN for a dropped row. */
TOCHER_API void tocher_mesh_points(const tocher_mesh *mesh, double *points);

/* Fills triangles[count][3] with rows, anticlockwise. A point goes by the first of its rows. */
TOCHER_API void tocher_mesh_triangles(const tocher_mesh *mesh, int64_t *triangles);

/* Fills rows[count] with the row nearest to each query, inside the domain or not; -1 for a query
 * that is not finite. */
TOCHER_API tocher_status tocher_mesh_nearest(tocher_call *call, const tocher_mesh *mesh,
                                             const double *queries, size_t count, int64_t *rows);

/* Queries whose triangles have been found once, for any number of surfaces on one mesh. */
typedef struct tocher_places tocher_places;

TOCHER_API tocher_status tocher_mesh_locate(tocher_call *call, const tocher_mesh *mesh,
                                            const double *queries, size_t count,
                                            tocher_places **places);
TOCHER_API void tocher_places_free(tocher_places *places);
TOCHER_API size_t tocher_places_count(const tocher_places *places);

/* Fills triangles[count] with each query's index in tocher_mesh_triangles, or -1 if in none. */
TOCHER_API void tocher_places_triangles(const tocher_places *places, int64_t *triangles);

/* ---- Fitting -------------------------------------------------------------------------------- */

typedef struct tocher_surface tocher_surface;

typedef enum tocher_bound_kind {
    TOCHER_BOUND_NONE = 0,
    TOCHER_BOUND_NUMBER = 1,
    TOCHER_BOUND_TEXT = 2,
    TOCHER_BOUND_COEFFICIENTS = 3
} tocher_bound_kind;

/* A lower or upper limit. Make one with the three functions below. */
typedef struct tocher_bound {
    tocher_bound_kind kind;
    int degree;
    double number;
    const char *text;
    const double *coefficients;
} tocher_bound;

static inline tocher_bound tocher_bound_number(double number) {
    tocher_bound bound = {TOCHER_BOUND_NUMBER, 0, number, NULL, NULL};
    return bound;
}

/* "none"; a number; "data", the column's least or greatest value; "local", that of the
 * neighbouring points; or a polynomial in the caller's coordinates, "0.2 + 0.1*x - x^2*y". */
static inline tocher_bound tocher_bound_text(const char *text) {
    tocher_bound bound = {TOCHER_BOUND_TEXT, 0, 0, text, NULL};
    return bound;
}

/* The sum of coefficients[i * (degree + 1) + j] * x^i * y^j over i and j from 0 to `degree`. */
static inline tocher_bound tocher_bound_coefficients(const double *coefficients, int degree) {
    tocher_bound bound = {TOCHER_BOUND_COEFFICIENTS, degree, 0, NULL, coefficients};
    return bound;
}

#define TOCHER_SWEEPS_DEFAULT (-1) /* the scheme's own count */
#define TOCHER_SWEEPS_LIMIT (-2)   /* the surface that the sweeps converge to */

/* A name left NULL takes the default, which is listed first. A combination that cannot be
 * honoured is refused with a message that names one that can. */
typedef struct tocher_fit_options {
    size_t size;
    const char *scheme;     /* "auto", or one of TOCHER_SCHEMES */
    const char *slopes;     /* "auto", or one of TOCHER_SLOPES */
    const char *bound_rule; /* the scheme's own, or one of TOCHER_BOUND_RULES */
    const char *split;      /* "auto", "centroid", "incenter" */
    const char *duplicates; /* "mean" (with a warning), "median", "min", "max", "first", "last",
                               "error" */
    const char *missing;    /* a NaN value: "error", or "drop" the row for that column alone */
    const char *outside;    /* "fill" with fill_value; "nearest", the value at the nearest point of
                               the outline; "linear", the tangent plane there */
    double fill_value;      /* NAN */
    tocher_bound lower, upper;
    const double *gradients; /* [rows][columns][2], in place of estimated slopes */
    const double *hessians;  /* [rows][columns][3]: dxx, dxy, dyy */
    int sweeps;              /* of the final exterior fairing, or a TOCHER_SWEEPS_ constant */
    /* The "global" slopes stop when no gradient changes by more than the tolerance, or warn after
     * so many iterations. 0 takes the defaults, which converge to rounding. */
    int slope_iterations;
    double slope_tolerance;
    /* One name for each column, in place of `scheme` or `slopes`. */
    const char *const *column_schemes;
    const char *const *column_slopes;
    /* Text that the surface keeps and saves: key, value, key, value, ..., NULL. The command line
     * and Python share the keys listed in docs/format.md. */
    const char *const *labels;
} tocher_fit_options;

TOCHER_API void tocher_init_fit_options(tocher_fit_options *options, size_t size);
static inline void tocher_default_fit_options(tocher_fit_options *options) {
    tocher_init_fit_options(options, sizeof *options);
}

/* Checks the names and their combination without data, to refuse them before a long read. */
TOCHER_API tocher_status tocher_check_fit_options(tocher_call *call,
                                                  const tocher_fit_options *options,
                                                  size_t columns);

/* Fits values[rows][columns] over the mesh's rows. `options` may be NULL. */
TOCHER_API tocher_status tocher_fit(tocher_call *call, const tocher_mesh *mesh,
                                    const double *values, size_t columns,
                                    const tocher_fit_options *options, tocher_surface **surface);
TOCHER_API void tocher_surface_free(tocher_surface *surface);

TOCHER_API size_t tocher_surface_column_count(const tocher_surface *surface);

/* The mesh that was fitted, and the one that a column lies on, which differs if the column lacks
 * rows (NULL past the last column). Both live as long as the surface and are not to be freed. */
TOCHER_API const tocher_mesh *tocher_surface_mesh(const tocher_surface *surface);
TOCHER_API const tocher_mesh *tocher_surface_column_mesh(const tocher_surface *surface,
                                                         size_t column);

/* The value of a label, or NULL. */
TOCHER_API const char *tocher_surface_label(const tocher_surface *surface, const char *key);

/* ---- Evaluating ----------------------------------------------------------------------------- */

typedef enum tocher_field {
    TOCHER_VALUE = 0,
    TOCHER_DX = 1,
    TOCHER_DY = 2,
    TOCHER_DXX = 3,
    TOCHER_DXY = 4,
    TOCHER_DYY = 5,
    TOCHER_SLOPE = 6,  /* degrees from the horizontal */
    TOCHER_ASPECT = 7, /* downhill, degrees clockwise from north; NaN where flat */
    TOCHER_GAUSSIAN_CURVATURE = 8,
    TOCHER_MEAN_CURVATURE = 9 /* positive in a bowl */
} tocher_field;

/* "value", "dx", ..., "mean-curvature"; NULL past the last. */
TOCHER_API const char *tocher_field_name(tocher_field field);

/* Fills results[count][columns][field_count] at queries[count][2]. Outside the domain, "fill"
 * gives fill_value for the value and NaN for the other fields. */
TOCHER_API tocher_status tocher_evaluate(tocher_call *call, const tocher_surface *surface,
                                         const double *queries, size_t count,
                                         const tocher_field *fields, size_t field_count,
                                         double *results);

/* The same at located places. Those of another mesh are located again. */
TOCHER_API tocher_status tocher_evaluate_places(tocher_call *call, const tocher_surface *surface,
                                                const tocher_places *places,
                                                const tocher_field *fields, size_t field_count,
                                                double *results);

/* Fills results[y_count][x_count][columns]. Each axis is finite and rises or falls throughout,
 * evenly or not. A strip of a grid costs only its share, so large grids can be streamed. */
TOCHER_API tocher_status tocher_grid(tocher_call *call, const tocher_surface *surface,
                                     const double *x, size_t x_count, const double *y,
                                     size_t y_count, tocher_field field, double *results);

/* One joined contour line, with higher ground on its left. Valid during the visit only. */
typedef struct tocher_line {
    double level;
    const double *points; /* [count][2]; a closed line ends with its first point again */
    size_t count;
    bool closed;
} tocher_line;

/* Visits the lines of each level in turn. Every vertex lies on its level, and the segments stay
 * within about `tolerance` of the curve (0: 1e-4 of the extent). Returning false cancels. */
TOCHER_API tocher_status tocher_contour(tocher_call *call, const tocher_surface *surface,
                                        size_t column, const double *levels, size_t level_count,
                                        double tolerance,
                                        bool (*visit)(void *user, const tocher_line *line),
                                        void *user);

/* ---- Describing ----------------------------------------------------------------------------- */

typedef enum tocher_topic {
    TOCHER_BASICS = 1,    /* counts, extent, methods, bounds and their cost; free */
    TOCHER_RANGE = 2,     /* a proved enclosure of the values; one pass over the triangles */
    TOCHER_SMOOTHNESS = 4 /* jumps of the second derivative; one pass over the edges */
} tocher_topic;

typedef enum tocher_fact_kind {
    TOCHER_FACT_NONE = 0, /* does not apply to this surface */
    TOCHER_FACT_TEXT = 1,
    TOCHER_FACT_NUMBER = 2,
    TOCHER_FACT_COUNT = 3, /* a whole `number` */
    TOCHER_FACT_FLAG = 4   /* `number` is 0 or 1 */
} tocher_fact_kind;

/* One entry of `tocher info --json`. Valid during the visit only. */
typedef struct tocher_fact {
    const char *name;
    tocher_fact_kind kind;
    bool per_column; /* false if it describes the whole surface */
    const char *text;
    double number;
} tocher_fact;

/* Visits the facts of a column under the given topics, joined by `|`. Every column of every
 * surface has the same names in the same order; later versions may add more. */
TOCHER_API tocher_status tocher_surface_facts(tocher_call *call, const tocher_surface *surface,
                                              size_t column, unsigned topics,
                                              void (*visit)(void *user, const tocher_fact *fact),
                                              void *user);

/* ---- Comparing methods ---------------------------------------------------------------------- */

typedef struct tocher_compare_options {
    size_t size;
    int folds; /* of the cross-validation; 10 */
    /* Known values to measure against, in place of cross-validation. */
    const double *truth_points; /* [truth_count][2] */
    const double *truth_values; /* [truth_count] */
    size_t truth_count;
} tocher_compare_options;

TOCHER_API void tocher_init_compare_options(tocher_compare_options *options, size_t size);
static inline void tocher_default_compare_options(tocher_compare_options *options) {
    tocher_init_compare_options(options, sizeof *options);
}

/* How well one scheme with one estimator predicts. Valid during the visit only. */
typedef struct tocher_score {
    const char *scheme;
    const char *slopes; /* NULL if the scheme takes none, or gradients were given */
    size_t count;       /* of the values predicted: the same ones for every score */
    double max_error, mean_error, rms_error, r2;
    double macro_jump, mini_jump, c2_share; /* as under TOCHER_SMOOTHNESS; NaN if they have none */
} tocher_score;

/* Visits a score for each candidate on one column, values[rows], least RMS error first. A scheme
 * or slopes named in `fit_options` narrows the candidates; its other options apply to all that
 * take them. "linear" is always there as the yardstick. Either options may be NULL. */
TOCHER_API tocher_status tocher_compare(tocher_call *call, const tocher_mesh *mesh,
                                        const double *values, const tocher_fit_options *fit_options,
                                        const tocher_compare_options *options,
                                        void (*visit)(void *user, const tocher_score *score),
                                        void *user);

/* ---- Tiles: a job too large for one machine (docs/dask.md tells how it goes) ----------------- */

/* The plane is halved again and again into boxes. A *tile* is the rows in one of the last boxes,
 * followed by its *halo*: the other rows that the surface there depends on. Every call of a job
 * takes the same options, with `extent` set. No row lacks a number, so columns that lack different
 * rows are different jobs. */

/* Refuses what cannot be fitted in tiles. Otherwise gives the depth of a halo, in edges, and the
 * size of a survey in bytes. */
TOCHER_API tocher_status tocher_tile_plan(tocher_call *call, const tocher_fit_options *options,
                                          size_t columns, int *rings, size_t *survey_size);

typedef enum tocher_tile_role {
    TOCHER_ROLE_NONE = 0,
    TOCHER_ROLE_RING = 1, /* within `rings` edges of a seed */
    TOCHER_ROLE_SEED = 2  /* its triangles bear on the other side of the box's border */
} tocher_tile_role;

typedef enum tocher_tile_need {
    /* What the rest of the plane needs of a box. Pass all its rows as seeds, or else the rows that
     * this kept of its two halves. */
    TOCHER_NEED_OUTSIDE = 0,
    /* What a box needs. Pass what the first kept of it and of its other half, and the halo of the
     * box that they make up. Those kept that lie outside the box are its halo. */
    TOCHER_NEED_INSIDE = 1,
    /* What every halo needs besides, as it does the rows with each column's least and greatest
     * value. Pass what the first kept of the two largest boxes. `box` and `rings` are not read. */
    TOCHER_NEED_EVERYWHERE = 2
} tocher_tile_need;

/* Lowers roles[rows], which holds tocher_tile_role, to what is needed of points[rows][2]. */
TOCHER_API tocher_status tocher_tile_sift(tocher_call *call, const double *points, size_t rows,
                                          const tocher_mesh_options *options, tocher_tile_need need,
                                          const tocher_box *box, int rings, uint8_t *roles);

/* Checks a tile, whose last `halo_rows` rows are its halo, and fills `survey` with its evidence for
 * what the whole job must agree on, such as `auto`. A survey is aligned as by malloc, and may be
 * copied to any machine that has the same build. */
TOCHER_API tocher_status tocher_tile_survey(tocher_call *call, const tocher_mesh *mesh,
                                            size_t halo_rows, const double *values, size_t columns,
                                            const tocher_fit_options *options, void *survey);

/* Makes one survey of `count` that lie end to end, in any order. It warns of all the rows that they
 * cover, so listen to the last merge only. */
TOCHER_API tocher_status tocher_tile_merge(tocher_call *call, const void *surveys, size_t count,
                                           size_t columns, void *merged);

/* tocher_fit for a tile, given the merged survey of them all. Within the tile's box, the surface is
 * to rounding the one that tocher_fit gives for the whole job. */
TOCHER_API tocher_status tocher_tile_fit(tocher_call *call, const tocher_mesh *mesh,
                                         const double *values, size_t columns,
                                         const tocher_fit_options *options, const void *survey,
                                         tocher_surface **surface);

/* ---- Saving: versioned, portable and checksummed (docs/format.md) --------------------------- */

/* Writes under another name and renames, so a failure never spoils an existing file. After
 * TOCHER_IO_ERROR from either of these two, errno holds the cause. */
TOCHER_API tocher_status tocher_surface_save(tocher_call *call, const tocher_surface *surface,
                                             const char *path);
TOCHER_API tocher_status tocher_surface_load(tocher_call *call, const char *path,
                                             tocher_surface **surface);

/* The same bytes, handed to `write` piece by piece; it returns false on failure. */
TOCHER_API tocher_status tocher_surface_write(tocher_call *call, const tocher_surface *surface,
                                              bool (*write)(void *user, const void *bytes,
                                                            size_t size),
                                              void *user);
TOCHER_API tocher_status tocher_surface_read(tocher_call *call, const void *bytes, size_t size,
                                             tocher_surface **surface);

/* Every saved surface starts with these 8 bytes. */
#define TOCHER_FILE_SIGNATURE "\x89TOCHER\n"

#ifdef __cplusplus
}
#endif

#endif
