/* The bending energy of quartic patches, and the conditions for them to join C1. */
#include "core/memory.h"
#include "core/parallel.h"
#include "mesh/predicates.h"
#include "schemes/min_curvature.h"
#include "surface/blend.h"
#include "surface/quartic.h"

/* A triangle whose height is less than this share of its longest side counts for less. */
#define FAIR_SHAPE 0.1

/* Against the energy, which has the same units. Beside a sliver it may reach the second number. */
#define PENALTY 1e8
#define GREATEST_PENALTY 1e12

/* Of the diagonal. It keeps pivots positive where only slivers hold an unknown, and does not move
 * the solution, whose residual leaves it out. */
#define SHIFT 4e-15

/* A triangle's variables: dx and dy at each corner, its six heights, and the constant 1. */
enum { HEIGHTS = 6, VARIABLES = HEIGHTS + TC_QUARTIC_WIDTH, ONE = VARIABLES, ORDINATES = 15 };

typedef struct element {
    tc_point corner[3], slope[3], plane;
    double area, fairness;
    int unknown[VARIABLES];
    double ordinate[ORDINATES][VARIABLES + 1]; /* above the plane, in terms of the variables */
} element;

static void set_beside_corner(element *part, const tc_column *column, const uint32_t vertex[3],
                              int i, int j, double *terms) {
    tc_point step = tc_scale(tc_sub(part->corner[j], part->corner[i]), 0.25);
    terms[ONE] = (column->value[vertex[i]] - column->value[vertex[j]]) / 4;
    if (part->unknown[2 * i] == TC_GIVEN) {
        terms[ONE] += tc_dot(column->gradient[vertex[i]], step);
    } else {
        terms[2 * i] = step.x;
        terms[2 * i + 1] = step.y;
    }
}

static void form_element(const tc_bending *problem, const tc_column *column, uint32_t triangle,
                         element *part) {
    const uint32_t *vertex = column->mesh->corner + 3 * (size_t)triangle;
    *part = (element){0};
    tc_triangle_points(column->mesh, triangle, part->corner);
    part->area = tc_area(part->corner[0], part->corner[1], part->corner[2]);
    double longest = 0;
    for (int i = 0; i < 3; i++) {
        tc_point facing = tc_sub(part->corner[tc_prior(i)], part->corner[tc_after(i)]);
        double rise = column->value[vertex[i]] - column->value[vertex[0]];
        longest = tc_max(tc_dot(facing, facing), longest);
        part->slope[i] = tc_scale(tc_left(facing), 1 / part->area);
        part->plane = tc_add(part->plane, tc_scale(part->slope[i], rise));
        int first = problem->gradient_unknown[vertex[i]];
        part->unknown[2 * i] = first;
        part->unknown[2 * i + 1] = first == TC_GIVEN ? TC_GIVEN : first + 1;
        set_beside_corner(part, column, vertex, i, tc_after(i),
                          part->ordinate[tc_step_index(4, i, 1, 0)]);
        set_beside_corner(part, column, vertex, i, tc_prior(i),
                          part->ordinate[tc_step_index(4, i, 0, 1)]);
        part->ordinate[tc_step_index(4, i, 2, 0)][HEIGHTS + TC_QUARTIC_MIDDLE + i] = 1;
        part->ordinate[tc_step_index(4, i, 1, 1)][HEIGHTS + TC_QUARTIC_INNER + i] = 1;
    }
    for (int k = 0; k < TC_QUARTIC_WIDTH; k++)
        part->unknown[HEIGHTS + k] =
            problem->height_unknown[TC_QUARTIC_WIDTH * (size_t)triangle + k];
    part->fairness = tc_min(part->area / longest / FAIR_SHAPE, 1);
}

static void add_entry(tc_sparse *matrix, int row, int column, double entry) {
    if (row == TC_GIVEN || column == TC_GIVEN)
        return;
    matrix->row[matrix->count] = row;
    matrix->column[matrix->count] = column;
    matrix->entry[matrix->count++] = entry;
}

/* ---- Energy ---------------------------------------------------------------------------------- */

/* The six ordinates of the second derivative along a and b, times `scale`. */
static void second_derivative(const element *part, tc_point a, tc_point b, double scale,
                              double terms[6][VARIABLES + 1]) {
    static const int power[6][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            double factor = 12 * scale * tc_dot(part->slope[i], a) * tc_dot(part->slope[j], b);
            for (int c = 0; c < 6; c++) {
                const double *ordinate = part->ordinate[tc_ordinate_index(
                    power[c][0] + (i == 1) + (j == 1), power[c][1] + (i == 2) + (j == 2))];
                for (int v = 0; v <= ONE; v++)
                    terms[c][v] += factor * ordinate[v];
            }
        }
}

static void add_square(double terms[6][VARIABLES + 1], double energy[VARIABLES][VARIABLES + 1]) {
    /* The integrals of products of quadratic Bernstein polynomials, in ninetieths of the area. */
    static const double gram[6][6] = {{6, 3, 3, 1, 1, 1}, {3, 4, 2, 3, 2, 1}, {3, 2, 4, 1, 2, 3},
                                      {1, 3, 1, 6, 3, 1}, {1, 2, 2, 3, 4, 3}, {1, 1, 3, 1, 3, 6}};
    for (int c = 0; c < 6; c++) {
        double weighted[VARIABLES + 1] = {0};
        for (int d = 0; d < 6; d++)
            for (int v = 0; v <= ONE; v++)
                weighted[v] += gram[c][d] * terms[d][v];
        for (int u = 0; u < VARIABLES; u++)
            for (int v = u; v <= ONE; v++)
                energy[u][v] += terms[c][u] * weighted[v];
    }
}

/* The integral of Fxx^2 + 2 Fxy^2 + Fyy^2, times the cube of the fairness. */
static void add_energy(tc_bending *problem, const element *part) {
    const tc_point axis[2] = {{1, 0}, {0, 1}};
    double scale = part->fairness * sqrt(part->fairness * part->area / 180);
    double energy[VARIABLES][VARIABLES + 1] = {{0}};
    for (int k = 0; k < 3; k++) {
        double terms[6][VARIABLES + 1] = {{0}};
        second_derivative(part, axis[k > 1], axis[k > 0], k == 1 ? sqrt(2) * scale : scale, terms);
        add_square(terms, energy);
    }
    for (int u = 0; u < VARIABLES; u++) {
        for (int v = u; v < VARIABLES; v++)
            add_entry(&problem->matrix, part->unknown[u], part->unknown[v], energy[u][v]);
        if (part->unknown[u] != TC_GIVEN)
            problem->load[part->unknown[u]] += energy[u][ONE];
    }
}

/* ---- Joins ----------------------------------------------------------------------------------- */

/* Adds a quarter of the coefficient nearest to corner `near` of the derivative along the inward
 * normal of side i. The join's terms are that corner's dx and dy, the side's middle, and one inner
 * ordinate from each triangle. */
static void add_inward_derivative(const element *part, int i, int near, int wing, tc_join *join) {
    int j = tc_after(i), k = tc_prior(i), far = near == i ? j : i;
    tc_point normal = tc_scale(part->slope[k], 1 / tc_length(part->slope[k]));
    const double *beside = part->ordinate[tc_step_index(4, near, near == i, near != i)];
    double towards_near = tc_dot(part->slope[near], normal);
    const int variable[4] = {2 * near, 2 * near + 1, HEIGHTS + TC_QUARTIC_MIDDLE + i,
                             HEIGHTS + TC_QUARTIC_INNER + near};
    const double factor[4] = {towards_near * beside[2 * near], towards_near * beside[2 * near + 1],
                              tc_dot(part->slope[far], normal), tc_length(part->slope[k])};
    for (int term = 0; term < 4; term++) {
        int place = term == 3 ? 3 + wing : term;
        join->unknown[place] = part->unknown[variable[term]];
        join->factor[place] += factor[term];
    }
    join->constant += towards_near * beside[ONE] + tc_dot(part->plane, normal) / 4;
}

static void add_joins(tc_bending *problem, const element *own, int i, const element *twin, int j) {
    double fairness = tc_min(own->fairness, twin->fairness);
    for (int end = 0; end < 2; end++) {
        tc_join *join = &problem->join[problem->join_count++];
        *join = (tc_join){.penalty = fairness * tc_min(PENALTY, GREATEST_PENALTY * fairness)};
        add_inward_derivative(own, i, end ? tc_after(i) : i, 0, join);
        add_inward_derivative(twin, j, end ? j : tc_after(j), 1, join);
    }
}

static void add_penalties(tc_bending *problem) {
    for (size_t k = 0; k < problem->join_count; k++) {
        const tc_join *join = &problem->join[k];
        for (int u = 0; u < TC_JOIN_TERMS; u++)
            for (int v = u; v < TC_JOIN_TERMS; v++)
                add_entry(&problem->matrix, join->unknown[u], join->unknown[v],
                          join->penalty * join->factor[u] * join->factor[v]);
    }
    tc_sparse *matrix = &problem->matrix;
    size_t count = matrix->count;
    for (size_t k = 0; k < matrix->size; k++)
        add_entry(matrix, (int)k, (int)k, 0);
    for (size_t k = 0; k < count; k++)
        if (matrix->row[k] == matrix->column[k])
            matrix->entry[count + (size_t)matrix->row[k]] += SHIFT * matrix->entry[k];
}

/* ---- The whole ------------------------------------------------------------------------------- */

static size_t number_unknowns(const tc_scheme_task *task, tc_bending *problem) {
    const tocher_mesh *mesh = task->column->mesh;
    int next = 0;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        bool open =
            task->solve_gradients && mesh->star_start[vertex] < mesh->star_start[vertex + 1];
        problem->gradient_unknown[vertex] = open ? next : TC_GIVEN;
        next += open ? 2 : 0;
    }
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        int *height = problem->height_unknown + TC_QUARTIC_WIDTH * (size_t)(side / 3);
        uint32_t twin = mesh->twin[side];
        height[TC_QUARTIC_INNER + side % 3] = next++;
        if (!tc_owns_edge(mesh, side))
            continue;
        if (twin != TC_NONE)
            problem->height_unknown[TC_QUARTIC_WIDTH * (size_t)(twin / 3) + TC_QUARTIC_MIDDLE +
                                    twin % 3] = next;
        height[TC_QUARTIC_MIDDLE + side % 3] = next++;
    }
    return (size_t)next;
}

static bool make_room(const tc_scheme_task *task, tc_bending *problem) {
    const tocher_mesh *mesh = task->column->mesh;
    size_t triangles = mesh->triangle_count, joins = 3 * triangles;
    problem->gradient_unknown = TC_NEW(int, mesh->vertex_count);
    problem->height_unknown = TC_NEW(int, (TC_QUARTIC_WIDTH * triangles));
    if (!problem->gradient_unknown || !problem->height_unknown)
        return false;
    tc_sparse *matrix = &problem->matrix;
    matrix->size = number_unknowns(task, problem);
    size_t entries = triangles * (VARIABLES * (VARIABLES + 1) / 2) +
                     joins * (TC_JOIN_TERMS * (TC_JOIN_TERMS + 1) / 2) + matrix->size;
    matrix->row = TC_NEW(int, entries);
    matrix->column = TC_NEW(int, entries);
    matrix->entry = TC_NEW(double, entries);
    problem->load = TC_NEW_ZEROED(double, matrix->size);
    problem->join = TC_NEW(tc_join, joins);
    return matrix->row && matrix->column && matrix->entry && problem->load && problem->join;
}

tocher_status tc_pose_bending(tc_call *call, const tc_scheme_task *task, tc_bending *problem) {
    const tocher_mesh *mesh = task->column->mesh;
    if (!make_room(task, problem))
        return tc_no_memory(call);
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        if (triangle % TC_CHUNK == 0)
            TC_TRY(tc_progress(call, "energy", (double)triangle / mesh->triangle_count));
        element own, other;
        form_element(problem, task->column, triangle, &own);
        add_energy(problem, &own);
        for (int i = 0; i < 3; i++) {
            uint32_t side = 3 * triangle + (uint32_t)i, twin = mesh->twin[side];
            if (twin == TC_NONE || !tc_owns_edge(mesh, side))
                continue;
            form_element(problem, task->column, twin / 3, &other);
            add_joins(problem, &own, i, &other, (int)(twin % 3));
        }
    }
    problem->energy_count = problem->matrix.count;
    add_penalties(problem);
    return TOCHER_OK;
}

void tc_clear_bending(tc_bending *problem) {
    free(problem->matrix.row);
    free(problem->matrix.column);
    free(problem->matrix.entry);
    free(problem->load);
    free(problem->join);
    free(problem->gradient_unknown);
    free(problem->height_unknown);
}
