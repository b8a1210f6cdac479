#include "ground.h"

static tc_point place(layout kind, size_t i, size_t count, const tc_point *earlier, rng *random) {
    tc_point p = {random_uniform(random), random_uniform(random)};
    size_t side = (size_t)ceil(sqrt((double)count)), row = i / side;
    double turn = 6.283185307179586 * (double)i / (double)count, along = (double)i / (double)count;
    switch (kind) {
    case GRID:
        return (tc_point){(double)(i % side) / (double)side, (double)row / (double)side};
    case TRACKS:
        p = (tc_point){along,
                       (double)(i % 8) / 8 + 0.03 * sin(9 * along + (double)(i % 8)) + 3e-4 * p.y};
        return i % 8 % 3 ? p : (tc_point){p.y, p.x};
    case CLUSTERS:
        return i < count / 4 ? p : tc_add(earlier[i % 10], tc_scale(p, 1e-3));
    case CLOSE_PAIRS:
        return i % 5 == 4 ? tc_add(earlier[i - 1], tc_scale(p, 1e-11)) : p;
    case WHEEL:
        return i ? (tc_point){0.5 + cos(turn) / 2, 0.5 + sin(turn) / 2} : (tc_point){0.5, 0.5};
    default:
        return p;
    }
}

tc_point *lay_out(layout kind, size_t count, uint64_t seed) {
    rng random = {seed};
    tc_point *points = allocate(count, sizeof *points);
    for (size_t i = 0; i < count; i++)
        points[i] = place(kind, i, count, points, &random);
    return points;
}

ground ground_at(tc_point *points, size_t count, double noise) {
    rng random = {count};
    ground data = {make_mesh(points, count, NULL), count, points, allocate(count, sizeof(double))};
    for (size_t row = 0; row < count; row++)
        data.value[row] = franke(points[row]).value + noise * random_normal(&random);
    return data;
}

void free_ground(ground *data) {
    tocher_mesh_free(data->mesh);
    free(data->point);
    free(data->value);
}

double *vertex_values(const ground *data) {
    double *values = allocate(data->mesh->vertex_count, sizeof *values);
    for (uint32_t v = 0; v < data->mesh->vertex_count; v++)
        values[v] = data->value[data->mesh->row_of_vertex[v]];
    return values;
}

tc_jet *estimate(const ground *data, const tc_estimator *estimator, tc_call *call) {
    const tocher_mesh *mesh = data->mesh;
    tc_call usual = tc_begin(NULL);
    double *values = vertex_values(data);
    tc_slope_task task = {.mesh = mesh,
                          .value = values,
                          .gradient = allocate(mesh->vertex_count, sizeof(tc_point)),
                          .hessian = allocate(mesh->vertex_count, sizeof(tc_hessian))};
    assert_int_equal(estimator->estimate(call ? call : &usual, &task), TOCHER_OK);
    tc_jet *jets = allocate(data->count, sizeof *jets);
    double k = mesh->frame.scale.x;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        tc_hessian h = task.hessian[v];
        jets[mesh->row_of_vertex[v]] = (tc_jet){
            values[v], tc_scale(task.gradient[v], k), {h.xx * k * k, h.xy * k * k, h.yy * k * k}};
    }
    free(values);
    free(task.gradient);
    free(task.hessian);
    return jets;
}

int *rings_round(const ground *data, size_t row, int most) {
    const tocher_mesh *mesh = data->mesh;
    int *rings = allocate(data->count, sizeof *rings);
    for (size_t i = 0; i < data->count; i++)
        rings[i] = i == row ? 0 : most + 1;
    for (int ring = 0; ring < most; ring++)
        for (size_t i = 0; i < data->count; i++)
            for (tc_ring near = tc_ring_of(mesh, mesh->vertex_of_row[i]);
                 rings[i] == ring && tc_ring_next(&near);)
                if (rings[mesh->row_of_vertex[near.neighbour]] > ring)
                    rings[mesh->row_of_vertex[near.neighbour]] = ring + 1;
    return rings;
}

ground cut_out(const ground *whole, size_t row, int rings) {
    const tocher_mesh *mesh = whole->mesh;
    int *ring = rings_round(whole, row, rings + 1);
    ground part = {NULL, whole->count, allocate(whole->count, sizeof(tc_point)),
                   allocate(whole->count, sizeof(double))};
    for (size_t i = 0; i < whole->count; i++) {
        part.point[i] = ring[i] <= rings + 1 ? whole->point[i] : (tc_point){NAN, NAN};
        part.value[i] = whole->value[i] + (ring[i] > rings);
    }
    int64_t *triangles = allocate(3 * (size_t)mesh->triangle_count, sizeof *triangles);
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    for (uint32_t t = mesh->triangle_count; t-- > 0;) {
        bool near = false;
        for (uint32_t i = 0; i < 3; i++) {
            uint32_t corner = mesh->row_of_vertex[mesh->corner[3 * t + i]];
            triangles[3 * options.triangle_count + i] = corner;
            near = near || ring[corner] <= rings;
        }
        options.triangle_count += near;
    }
    options.triangles = triangles, options.missing = "drop", options.extent = &mesh->extent;
    part.mesh = make_mesh(part.point, part.count, &options);
    free(triangles);
    free(ring);
    return part;
}

bool same_numbers(const void *a, const void *b, size_t size) {
    const double *first = a, *second = b;
    for (size_t i = 0; i < size / sizeof(double); i++)
        if (first[i] != second[i])
            return false;
    return true;
}
