#include "write/triangles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH = 1U << 17U };

/* Renumbers the rows that are corners from 0, leaving out repeats and rows without a triangle. */
static void take_corners(triangle_net *net, const tocher_mesh *mesh) {
    size_t rows = tocher_mesh_row_count(mesh), corners = 3 * net->triangle_count;
    int64_t *row = allocate(corners, sizeof *row);
    uint32_t *number = allocate(rows, sizeof *number);
    tocher_mesh_triangles(mesh, row);
    tocher_mesh_points(mesh, net->point);
    for (size_t c = 0; c < corners; c++)
        number[row[c]] = 1;
    for (size_t r = 0; r < rows; r++)
        if (number[r]) {
            memmove(net->point + 2 * net->point_count, net->point + 2 * r, 2 * sizeof(double));
            number[r] = (uint32_t)net->point_count++;
        }
    for (size_t c = 0; c < corners; c++)
        net->corner[c] = number[row[c]];
    free(number);
    free(row);
}

/* Round each point, notes the side that arrives from each neighbour; the side that leaves for that
 * neighbour is its twin. This takes linear time whatever the degrees. */
static void find_twins(triangle_net *net) {
    size_t corners = 3 * net->triangle_count;
    uint32_t *first = allocate(net->point_count, sizeof *first);
    uint32_t *arriving = allocate(net->point_count, sizeof *arriving);
    uint32_t *another = allocate(corners, sizeof *another);
    memset(first, 0xff, net->point_count * sizeof *first);
    memset(arriving, 0xff, net->point_count * sizeof *arriving);
    for (uint32_t c = 0; c < corners; c++) {
        another[c] = first[net->corner[c]];
        first[net->corner[c]] = c;
    }
    for (uint32_t p = 0; p < net->point_count; p++) {
        for (uint32_t c = first[p]; c != NO_SIDE; c = another[c]) {
            uint32_t back = next_side(next_side(c));
            arriving[net->corner[back]] = back;
        }
        for (uint32_t c = first[p]; c != NO_SIDE; c = another[c]) {
            uint32_t back = arriving[net->corner[next_side(c)]];
            net->twin[c] = back != NO_SIDE && net->corner[next_side(back)] == p ? back : NO_SIDE;
        }
    }
    free(another);
    free(arriving);
    free(first);
}

triangle_net net_of(const input *data, size_t column) {
    const tocher_mesh *mesh = tocher_surface_column_mesh(data->surface, column);
    triangle_net net = {.triangle_count = tocher_mesh_triangle_count(mesh)};
    net.point = allocate(2 * tocher_mesh_row_count(mesh), sizeof *net.point);
    net.corner = allocate(3 * net.triangle_count, sizeof *net.corner);
    net.twin = allocate(3 * net.triangle_count, sizeof *net.twin);
    take_corners(&net, mesh);
    find_twins(&net);
    return net;
}

void net_free(triangle_net *net) {
    free(net->point);
    free(net->corner);
    free(net->twin);
}

static size_t inner_count(size_t parts) { return parts < 3 ? 0 : (parts - 1) * (parts - 2) / 2; }

static void list_lattice(refinement *fine) {
    size_t inner = 0, faces = 0;
    int n = (int)fine->parts;
    for (int j = 0; j < n; j++)
        for (int k = 0; j + k < n; k++) {
            const uint16_t a = (uint16_t)j, b = (uint16_t)k, c = a + 1, d = b + 1;
            const uint16_t upright[3][2] = {{a, b}, {c, b}, {a, d}};
            const uint16_t inverted[3][2] = {{c, b}, {c, d}, {a, d}};
            memcpy(fine->face[faces++], upright, sizeof upright);
            if (j + k + 1 < n)
                memcpy(fine->face[faces++], inverted, sizeof inverted);
            if (j > 0 && k > 0)
                memcpy(fine->inner[inner++], upright[0], sizeof upright[0]);
        }
}

refinement refine(const triangle_net *net, size_t parts) {
    size_t sides = 3 * net->triangle_count;
    refinement fine = {.net = net,
                       .parts = parts,
                       .face_count = net->triangle_count * parts * parts,
                       .edge_of_side = allocate(sides, sizeof(uint32_t)),
                       .side_of_edge = allocate(sides, sizeof(uint32_t)),
                       .inner = allocate(inner_count(parts) + 1, sizeof *fine.inner),
                       .face = allocate(parts * parts, sizeof *fine.face)};
    for (uint32_t side = 0; side < sides; side++)
        if (net->twin[side] < side) {
            fine.edge_of_side[side] = fine.edge_of_side[net->twin[side]];
        } else {
            fine.side_of_edge[fine.edge_count] = side;
            fine.edge_of_side[side] = (uint32_t)fine.edge_count++;
        }
    fine.vertex_count =
        net->point_count + fine.edge_count * (parts - 1) + net->triangle_count * inner_count(parts);
    list_lattice(&fine);
    return fine;
}

void refinement_free(refinement *fine) {
    free(fine->edge_of_side);
    free(fine->side_of_edge);
    free(fine->inner);
    free(fine->face);
}

size_t parts_for(const triangle_net *net, double faces, size_t most_parts) {
    return (size_t)fmax(1, fmin(sqrt(faces / (double)net->triangle_count), (double)most_parts));
}

void refined_position(const refinement *fine, size_t vertex, double position[2]) {
    const triangle_net *net = fine->net;
    if (vertex < net->point_count) {
        memcpy(position, net->point + 2 * vertex, 2 * sizeof(double));
        return;
    }
    size_t index = vertex - net->point_count, along = fine->parts - 1;
    size_t inner = inner_count(fine->parts), steps[2] = {0, 0};
    uint32_t side = 0;
    if (along > 0 && index < fine->edge_count * along) {
        side = fine->side_of_edge[index / along];
        steps[0] = index % along + 1;
    } else if (inner > 0) {
        index -= fine->edge_count * along;
        side = (uint32_t)(3 * (index / inner));
        steps[0] = fine->inner[index % inner][0];
        steps[1] = fine->inner[index % inner][1];
    }
    const double *a = corner_point(net, side), *b = corner_point(net, next_side(side));
    const double *c = corner_point(net, next_side(next_side(side)));
    for (int i = 0; i < 2; i++)
        position[i] = a[i] + ((double)steps[0] * (b[i] - a[i]) + (double)steps[1] * (c[i] - a[i])) /
                                 (double)fine->parts;
}

static size_t vertex_on_side(const refinement *fine, uint32_t side, size_t steps) {
    const triangle_net *net = fine->net;
    if (steps == 0 || steps == fine->parts)
        return net->corner[steps ? next_side(side) : side];
    if (net->twin[side] < side)
        steps = fine->parts - steps;
    return net->point_count + fine->edge_of_side[side] * (fine->parts - 1) + steps - 1;
}

static size_t vertex_at(const refinement *fine, size_t triangle, size_t j, size_t k) {
    size_t n = fine->parts;
    uint32_t side = (uint32_t)(3 * triangle);
    if (k == 0)
        return vertex_on_side(fine, side, j);
    if (j + k == n)
        return vertex_on_side(fine, side + 1, k);
    if (j == 0)
        return vertex_on_side(fine, side + 2, n - k);
    size_t earlier_rows = inner_count(n) - inner_count(n - j + 1);
    return fine->net->point_count + fine->edge_count * (n - 1) + triangle * inner_count(n) +
           earlier_rows + k - 1;
}

void refined_face(const refinement *fine, size_t face, uint32_t vertex[3]) {
    size_t each = fine->parts * fine->parts;
    for (int i = 0; i < 3; i++) {
        const uint16_t *steps = fine->face[face % each][i];
        vertex[i] = (uint32_t)vertex_at(fine, face / each, steps[0], steps[1]);
    }
}

int sample_column(const input *data, size_t column, const double *positions, size_t count,
                  const tocher_field *fields, size_t field_count, double *results) {
    size_t batch = BATCH / data->columns + 1, stride = data->columns * field_count;
    double *all = allocate((count < batch ? count + 1 : batch) * stride, sizeof *all);
    tocher_call call = data->call;
    call.progress = NULL;
    int status = DONE;
    for (size_t first = 0; !status && first < count; first += batch) {
        size_t some = count - first < batch ? count - first : batch;
        status = library_status(&call, tocher_evaluate(&call, data->surface, positions + 2 * first,
                                                       some, fields, field_count, all));
        for (size_t i = 0; i < some; i++)
            memcpy(results + (first + i) * field_count, all + i * stride + column * field_count,
                   field_count * sizeof *all);
    }
    free(all);
    return status;
}

int refined_heights(const input *data, size_t column, const refinement *fine, double **heights) {
    double *positions = allocate((size_t)2 * BATCH, sizeof *positions);
    *heights = allocate(fine->vertex_count, sizeof **heights);
    int status = DONE;
    for (size_t first = 0; !status && first < fine->vertex_count; first += BATCH) {
        size_t some = fine->vertex_count - first < BATCH ? fine->vertex_count - first : BATCH;
        show_progress("heights", (double)first / (double)fine->vertex_count);
        for (size_t i = 0; i < some; i++)
            refined_position(fine, first + i, positions + 2 * i);
        status = sample_column(data, column, positions, some, (tocher_field[]){TOCHER_VALUE}, 1,
                               *heights + first);
    }
    hide_progress();
    free(positions);
    return status;
}
