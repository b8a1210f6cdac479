/* Points to a mesh, a surface and a grid, by any method, against what every surface promises.
 * The input is a `choices` and then rows of four bytes. Positions are on a coarse lattice, turned,
 * stretched and nudged, so that ties, near ties and slivers are the rule. */
#include "fit/fit.h"
#include "mesh/locate.h"
#include "mesh/predicates.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Instrumented, the checks' long integers would take nearly all of the time. */
#pragma clang attribute push(__attribute__((no_sanitize("coverage", "address", "undefined"))),     \
                             apply_to = function)
#include "../mesh/faults.h"
#pragma clang attribute pop

enum {
    MOST_ROWS = 48,
    SIDE = 9,
    MOST_QUERIES = SIDE * SIDE + 7 * MOST_ROWS,
    MOST_RESULTS = MOST_QUERIES + SIDE * SIDE
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct choices {
    uint8_t lattice, turn, stretch, origin, rescale, max_edge, own_triangles;
    uint8_t scheme, slopes, rule, split, lower, upper, duplicates, magnitude;
} choices;

typedef struct problem {
    size_t rows;
    tc_point point[MOST_ROWS];
    double value[MOST_ROWS], magnitude;
    tocher_mesh_options meshing;
    tocher_fit_options fitting;
    bool own_triangles;
    bool plain; /* a lattice with like axes and no nudges, where rounding is not magnified */
} problem;

/* The rows first, then the grid's nodes, then a point on each side of the outline. */
typedef struct probe {
    size_t count;
    double x[SIDE], y[SIDE];
    tc_point at[MOST_QUERIES];
} probe;

#define PICK(list, byte) ((list)[(byte) % (sizeof(list) / sizeof *(list))])

static const double stretches[] = {1, 1, 0.1, 1e-3, 1e7};

static void expect(bool holds, const char *complaint) {
    if (holds)
        return;
    (void)fprintf(stderr, "broken promise: %s\n", complaint);
    abort();
}

static void expect_no(const char *fault) { expect(!fault, fault); }

/* NULL, for the default, is as likely as any name. */
static const char *method_name(tocher_method_kind kind, uint8_t byte) {
    size_t count = 0;
    while (tocher_method_at(kind, count))
        count++;
    const tocher_method *method = tocher_method_at(kind, byte % (count + 1));
    return method && byte < 192 ? method->name : NULL;
}

static tc_point position(const choices *chosen, const uint8_t *row) {
    static const double turns[] = {0, 0, 0.5, 1e-9, M_PI / 4}, origins[] = {0, 0, -3.7, 6e6};
    int steps = 3 + chosen->lattice % 32;
    double nudge = row[2] < 128 ? 0 : ldexp(1, -(row[2] % 64)), turn = PICK(turns, chosen->turn);
    double x = row[0] % steps + (row[2] & 64 ? nudge : 0), y = row[1] % steps + nudge;
    double origin = PICK(origins, chosen->origin), stretch = PICK(stretches, chosen->stretch);
    return (tc_point){(x * cos(turn) - y * sin(turn) + origin) * stretch,
                      x * sin(turn) + y * cos(turn) + origin};
}

static void pose(const uint8_t *data, size_t size, problem *task) {
    static const char *const bounds[] = {"none", "none", "data", "local"};
    static const char *const splits[] = {NULL, NULL, "centroid", "incenter"};
    static const char *const policies[] = {"mean", "median", "min", "max"};
    static const double magnitudes[] = {1, 1, 1e-30, 1e30};
    choices chosen;
    memcpy(&chosen, data, sizeof chosen);
    task->magnitude = PICK(magnitudes, chosen.magnitude);
    task->rows = 0;
    task->plain = chosen.rescale % 2 == 0 && PICK(stretches, chosen.stretch) == 1;
    for (size_t at = sizeof chosen; at + 4 <= size && task->rows < MOST_ROWS; at += 4) {
        task->plain &= data[at + 2] < 128;
        task->point[task->rows] = position(&chosen, data + at);
        task->value[task->rows++] = tc_max(0, data[at + 3] - 100) / 155 * task->magnitude;
    }
    tocher_default_mesh_options(&task->meshing);
    task->meshing.rescale = chosen.rescale % 2;
    task->meshing.max_edge = chosen.max_edge < 192 ? INFINITY : (chosen.max_edge - 188) / 4.0;
    task->own_triangles = chosen.own_triangles % 4 == 1;
    tocher_default_fit_options(&task->fitting);
    task->fitting.scheme = method_name(TOCHER_SCHEMES, chosen.scheme);
    task->fitting.slopes = method_name(TOCHER_SLOPES, chosen.slopes);
    task->fitting.bound_rule = method_name(TOCHER_BOUND_RULES, chosen.rule);
    task->fitting.split = PICK(splits, chosen.split);
    task->fitting.duplicates = PICK(policies, chosen.duplicates);
    task->fitting.lower = tocher_bound_text(PICK(bounds, chosen.lower));
    task->fitting.upper = tocher_bound_text(PICK(bounds, chosen.upper));
}

/* NULL if the points are refused. */
static tocher_mesh *mesh_of(tc_call *call, const problem *task) {
    const double *points = (const double *)task->point;
    tocher_mesh *mesh = NULL;
    tocher_status status = tc_mesh_create(call, points, task->rows, &task->meshing, &mesh);
    expect(status == TOCHER_OK || status == TOCHER_BAD_DATA, call->caller->message);
    if (!mesh || !task->own_triangles)
        return mesh;
    int64_t triangles[3 * 2 * MOST_ROWS];
    tocher_mesh_triangles(mesh, triangles);
    tocher_mesh_options options = task->meshing;
    options.triangles = triangles;
    options.triangle_count = mesh->triangle_count;
    tocher_mesh_free(mesh);
    expect(!tc_mesh_create(call, points, task->rows, &options, &mesh), call->caller->message);
    return mesh;
}

static void check_delaunay(tc_call call, problem task) {
    call.switches = TC_NO_PEELING;
    task.meshing.max_edge = INFINITY;
    tocher_mesh *mesh = mesh_of(&call, &task);
    expect_no(mesh ? delaunay_fault(mesh) : NULL);
    tocher_mesh_free(mesh);
}

static void place_queries(const problem *task, const tocher_mesh *mesh, probe *queries) {
    memcpy(queries->at, task->point, task->rows * sizeof(tc_point));
    size_t count = task->rows;
    tocher_box box = mesh->extent;
    for (int i = 0; i < SIDE; i++) {
        queries->x[i] = box.west + (box.east - box.west) * i / (SIDE - 1);
        queries->y[i] = box.south + (box.north - box.south) * i / (SIDE - 1);
    }
    for (int i = 0; i < SIDE * SIDE; i++)
        queries->at[count++] = (tc_point){queries->x[i % SIDE], queries->y[i / SIDE]};
    for (uint32_t i = 0; i < mesh->outline_count; i++) {
        tc_point a = tc_caller_point(mesh, mesh->corner[mesh->outline[i]]);
        tc_point b = tc_caller_point(mesh, mesh->corner[tc_next(mesh->outline[i])]);
        queries->at[count++] = tc_add(a, tc_scale(tc_sub(b, a), 0.3));
    }
    queries->count = count;
}

static void check_mesh(tc_call *call, const problem *task, const tocher_mesh *mesh,
                       const probe *queries, bool *inside) {
    expect_no(structure_fault(mesh));
    expect_no(row_fault(mesh, task->point));
    expect(mesh->lone_count == 0 || task->meshing.max_edge < INFINITY, "a point has no triangle");
    const tc_locator *locator = NULL;
    expect(!tc_mesh_locator(call, mesh, &locator), call->caller->message);
    for (size_t i = 0; i < queries->count; i++) {
        tc_point p = tc_snapped(tc_to_mesh_units(mesh, queries->at[i]));
        uint32_t location = tc_locate(locator, p);
        expect_no(location_fault(mesh, p, location));
        expect_no(nearest_fault(mesh, p, tc_nearest_vertex(locator, p, location)));
        inside[i] = location != TC_NONE;
        bool on_grid = i >= task->rows && i < task->rows + SIDE * SIDE;
        expect(inside[i] || on_grid, "a point of the data or the outline is outside");
    }
}

/* Fills the values at the queries, and then the grid's. False if the options are refused. */
static bool sample(tc_call *call, const problem *task, const tocher_mesh *mesh,
                   const probe *queries, double *results) {
    const tocher_field field = TOCHER_VALUE;
    tocher_surface *surface = NULL;
    tocher_status status = tc_fit(call, mesh, task->value, 1, &task->fitting, &surface);
    if (status == TOCHER_BAD_OPTION || status == TOCHER_UNAVAILABLE)
        return false;
    expect(!status &&
               !tc_evaluate(call, surface, (const double *)queries->at, queries->count, &field, 1,
                            results) &&
               !tc_grid(call, surface, queries->x, SIDE, queries->y, SIDE, field,
                        results + queries->count),
           call->caller->message);
    tocher_surface_free(surface);
    return true;
}

/* The least and greatest value of the rows at a position, or of all. */
static void value_range(const problem *task, const tc_point *at, double *low, double *high) {
    *low = INFINITY, *high = -INFINITY;
    for (size_t row = 0; row < task->rows; row++)
        if (!at || (task->point[row].x == at->x && task->point[row].y == at->y)) {
            *low = tc_min(*low, task->value[row]);
            *high = tc_max(*high, task->value[row]);
        }
}

static void check_values(const problem *task, size_t count, const bool *inside,
                         const double *results, double slack) {
    double low, high, rounding = 1e-12 * task->magnitude;
    for (size_t row = 0; row < task->rows; row++) {
        value_range(task, &task->point[row], &low, &high);
        expect(low - rounding <= results[row] && results[row] <= high + rounding,
               "the data do not come back");
    }
    value_range(task, NULL, &low, &high);
    low = strcmp(task->fitting.lower.text, "none") != 0 ? low - slack : -INFINITY;
    high = strcmp(task->fitting.upper.text, "none") != 0 ? high + slack : INFINITY;
    for (size_t i = 0; i < count + SIDE * SIDE; i++) {
        expect(isfinite(results[i]) || !inside[i < count ? i : task->rows + i - count],
               "a value inside the domain is not finite");
        expect(!(results[i] < low || results[i] > high),
               slack ? "a bound is kept only by clamping" : "a bound is broken");
    }
}

/* Slivers do no harm: the grid agrees with the queries, and a plane comes back everywhere. */
static void check_accuracy(tc_call *call, problem task, const tocher_mesh *mesh,
                           const probe *queries, const double *results) {
    const tocher_method *scheme = NULL, *slopes = NULL;
    expect(!tc_find_method(call, TOCHER_SCHEMES, task.fitting.scheme, &scheme) &&
               !tc_find_method(call, TOCHER_SLOPES, task.fitting.slopes, &slopes),
           call->caller->message);
    if (!task.plain || (scheme && scheme->precision == 0))
        return;
    for (size_t i = 0; i < SIDE * SIDE; i++)
        expect(
            !(fabs(results[task.rows + i] - results[queries->count + i]) > 1e-6 * task.magnitude),
            "the grid differs from the values at its nodes");
    static double plane[MOST_QUERIES], fitted[MOST_RESULTS];
    for (size_t i = 0; i < queries->count; i++)
        plane[i] = tc_dot(tc_sub(queries->at[i], task.point[0]), (tc_point){0.3, -0.7});
    memcpy(task.value, plane, task.rows * sizeof *plane);
    task.fitting.lower = task.fitting.upper = tocher_bound_text("none");
    task.fitting.bound_rule = NULL;
    if ((slopes && slopes->precision == 0) || !sample(call, &task, mesh, queries, fitted))
        return;
    for (size_t i = 0; i < queries->count; i++)
        expect(!(fabs(fitted[i] - plane[i]) > 1e-6), "a plane does not come back");
}

static problem reversed(const problem *task) {
    problem other = *task;
    for (size_t row = 0; row < task->rows; row++) {
        other.point[row] = task->point[task->rows - 1 - row];
        other.value[row] = task->value[task->rows - 1 - row];
    }
    return other;
}

static void check_surface(tc_call call, const problem *task, const tocher_mesh *mesh) {
    static probe queries;
    static bool inside[MOST_QUERIES];
    static double results[MOST_RESULTS], again[MOST_RESULTS];
    place_queries(task, mesh, &queries);
    check_mesh(&call, task, mesh, &queries, inside);
    if (!sample(&call, task, mesh, &queries, results))
        return;
    check_values(task, queries.count, inside, results, 0);
    check_accuracy(&call, *task, mesh, &queries, results);

    problem other = reversed(task);
    tocher_mesh *same = mesh_of(&call, &other);
    expect(same && sample(&call, &other, same, &queries, again) &&
               memcmp(results, again, (queries.count + SIDE * SIDE) * sizeof *again) == 0,
           "the order of the rows matters");
    tocher_mesh_free(same);

    call.switches = TC_NO_GUARD;
    if (sample(&call, task, mesh, &queries, again)) {
        double largest = task->magnitude;
        for (size_t i = 0; i < queries.count; i++)
            largest = fmax(largest, fabs(results[i]));
        check_values(task, queries.count, inside, again, 1e-9 * largest);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < sizeof(choices))
        return 0;
    problem task;
    pose(data, size, &task);
    tocher_call settings;
    tocher_default_call(&settings);
    settings.threads = 1;
    tc_call call = tc_begin(&settings);
    check_delaunay(call, task);
    tocher_mesh *mesh = mesh_of(&call, &task);
    if (mesh)
        check_surface(call, &task, mesh);
    tocher_mesh_free(mesh);
    return 0;
}
