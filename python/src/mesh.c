/* Meshes and places. */
#include "bridge.h"

static PyObject *mesh_create(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    PyObject *point_array, *triangle_array;
    int rescale;
    tocher_mesh_options options;
    tocher_default_mesh_options(&options);
    if (!PyArg_ParseTuple(arguments, "O&OOdpz", bridge_parse, &b, &point_array, &triangle_array,
                          &options.max_edge, &rescale, &options.missing))
        return NULL;
    size_t rows;
    const double *points = bridge_records(&b, point_array, 2, &rows);
    options.triangles = bridge_records(&b, triangle_array, 3, &options.triangle_count);
    options.rescale = rescale;
    tocher_mesh *mesh = NULL;
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_mesh_create(&b.call, points, rows, &options, &mesh);
    return wrap_mesh(&b, status, mesh);
}

static PyObject *mesh_counts(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const tocher_mesh *mesh;
    if (!parse_mesh(capsule, &mesh))
        return NULL;
    return Py_BuildValue("nnn", (Py_ssize_t)tocher_mesh_row_count(mesh),
                         (Py_ssize_t)tocher_mesh_point_count(mesh),
                         (Py_ssize_t)tocher_mesh_triangle_count(mesh));
}

static PyObject *mesh_extent(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const tocher_mesh *mesh;
    if (!parse_mesh(capsule, &mesh))
        return NULL;
    tocher_box box = tocher_mesh_extent(mesh);
    return Py_BuildValue("dddd", box.west, box.east, box.south, box.north);
}

static PyObject *mesh_points(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_mesh *mesh;
    PyObject *array;
    if (!PyArg_ParseTuple(arguments, "O&O&O", bridge_parse, &b, parse_mesh, &mesh, &array))
        return NULL;
    double *points = bridge_output(&b, array, 2 * tocher_mesh_row_count(mesh));
    if (bridge_start(&b))
        tocher_mesh_points(mesh, points);
    return bridge_none(&b, TOCHER_OK);
}

static PyObject *mesh_triangles(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_mesh *mesh;
    PyObject *array;
    if (!PyArg_ParseTuple(arguments, "O&O&O", bridge_parse, &b, parse_mesh, &mesh, &array))
        return NULL;
    int64_t *triangles = bridge_output(&b, array, 3 * tocher_mesh_triangle_count(mesh));
    if (bridge_start(&b))
        tocher_mesh_triangles(mesh, triangles);
    return bridge_none(&b, TOCHER_OK);
}

static PyObject *mesh_nearest(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_mesh *mesh;
    PyObject *query_array, *row_array;
    if (!PyArg_ParseTuple(arguments, "O&O&OO", bridge_parse, &b, parse_mesh, &mesh, &query_array,
                          &row_array))
        return NULL;
    size_t count;
    const double *queries = bridge_records(&b, query_array, 2, &count);
    int64_t *rows = bridge_output(&b, row_array, count);
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_mesh_nearest(&b.call, mesh, queries, count, rows);
    return bridge_none(&b, status);
}

static PyObject *mesh_locate(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_mesh *mesh;
    PyObject *array;
    if (!PyArg_ParseTuple(arguments, "O&O&O", bridge_parse, &b, parse_mesh, &mesh, &array))
        return NULL;
    size_t count;
    const double *queries = bridge_records(&b, array, 2, &count);
    tocher_places *places = NULL;
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_mesh_locate(&b.call, mesh, queries, count, &places);
    return wrap_places(&b, status, places);
}

static PyObject *places_triangles(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_places *places;
    PyObject *array;
    if (!PyArg_ParseTuple(arguments, "O&O&O", bridge_parse, &b, parse_places, &places, &array))
        return NULL;
    int64_t *triangles = bridge_output(&b, array, tocher_places_count(places));
    if (bridge_start(&b))
        tocher_places_triangles(places, triangles);
    return bridge_none(&b, TOCHER_OK);
}

PyMethodDef mesh_functions[] = {{"mesh_create", mesh_create, METH_VARARGS, NULL},
                                {"mesh_counts", mesh_counts, METH_O, NULL},
                                {"mesh_extent", mesh_extent, METH_O, NULL},
                                {"mesh_points", mesh_points, METH_VARARGS, NULL},
                                {"mesh_triangles", mesh_triangles, METH_VARARGS, NULL},
                                {"mesh_nearest", mesh_nearest, METH_VARARGS, NULL},
                                {"mesh_locate", mesh_locate, METH_VARARGS, NULL},
                                {"places_triangles", places_triangles, METH_VARARGS, NULL},
                                {NULL, NULL, 0, NULL}};
