/* Jobs in tiles. */
#include "bridge.h"

/* The rows of a tile, and how they are meshed. */
typedef struct tile {
    const double *points;
    size_t rows;
    tocher_box extent;
    tocher_mesh_options options;
} tile;

static int parse_box(PyObject *tuple, void *address) {
    tocher_box *box = address;
    return PyArg_ParseTuple(tuple, "dddd", &box->west, &box->east, &box->south, &box->north);
}

/* From (points, row numbers, extent, max_edge, rescale). */
static void read_tile(bridge *b, PyObject *tuple, tile *self) {
    *self = (tile){.rows = 0};
    tocher_default_mesh_options(&self->options);
    PyObject *points, *numbers;
    int rescale;
    if (!PyArg_ParseTuple(tuple, "OOO&dp", &points, &numbers, parse_box, &self->extent,
                          &self->options.max_edge, &rescale))
        return;
    self->options.extent = &self->extent;
    self->options.rescale = rescale;
    self->points = bridge_records(b, points, 2, &self->rows);
    b->call.row_numbers = bridge_input(b, numbers, self->rows);
}

/* The 8-byte items in a survey of so many columns. */
static size_t survey_items(size_t columns) {
    int rings;
    size_t size = 0;
    tocher_tile_plan(NULL, NULL, columns, &rings, &size);
    return size / 8;
}

static PyObject *tile_plan(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    PyObject *option_tuple;
    Py_ssize_t columns;
    if (!PyArg_ParseTuple(arguments, "O&On", bridge_parse, &b, &option_tuple, &columns))
        return NULL;
    fit_request request;
    read_request(&b, option_tuple, 0, &request);
    int rings = 0;
    size_t size = 0;
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_tile_plan(&b.call, &request.options, (size_t)columns, &rings, &size);
    bool done = bridge_finish(&b, status);
    free_request(&request);
    return done ? Py_BuildValue("in", rings, (Py_ssize_t)(size / 8)) : NULL;
}

static PyObject *tile_sift(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    PyObject *tile_tuple;
    int need, rings;
    tocher_box box;
    Py_buffer roles;
    if (!PyArg_ParseTuple(arguments, "O&OiO&iw*", bridge_parse, &b, &tile_tuple, &need, parse_box,
                          &box, &rings, &roles))
        return NULL;
    tile t;
    read_tile(&b, tile_tuple, &t);
    if (!PyErr_Occurred() && (size_t)roles.len != t.rows)
        PyErr_SetString(PyExc_SystemError, "there is not one role for each row");
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_tile_sift(&b.call, t.points, t.rows, &t.options, (tocher_tile_need)need,
                                  &box, rings, roles.buf);
    PyObject *none = bridge_none(&b, status);
    PyBuffer_Release(&roles);
    return none;
}

/* A tile with its values and options, which the survey and the fit share. */
typedef struct tile_request {
    tile tile;
    const double *values;
    size_t columns;
    fit_request fit;
    tocher_mesh *mesh;
} tile_request;

static void read_tile_request(bridge *b, PyObject *tile_tuple, PyObject *values, PyObject *options,
                              tile_request *self) {
    self->mesh = NULL;
    read_tile(b, tile_tuple, &self->tile);
    size_t rows = self->tile.rows;
    self->values = bridge_records(b, values, rows ? rows : 1, &self->columns);
    read_request(b, options, rows * self->columns, &self->fit);
}

static tocher_status make_mesh(bridge *b, tile_request *self) {
    const tile *t = &self->tile;
    return tocher_mesh_create(&b->call, t->points, t->rows, &t->options, &self->mesh);
}

static void free_tile_request(tile_request *self) {
    tocher_mesh_free(self->mesh);
    free_request(&self->fit);
}

static PyObject *tile_survey(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    PyObject *tile_tuple, *value_array, *option_tuple, *survey_array;
    Py_ssize_t halo_rows;
    if (!PyArg_ParseTuple(arguments, "O&OnOOO", bridge_parse, &b, &tile_tuple, &halo_rows,
                          &value_array, &option_tuple, &survey_array))
        return NULL;
    tile_request r;
    read_tile_request(&b, tile_tuple, value_array, option_tuple, &r);
    void *survey = bridge_output(&b, survey_array, survey_items(r.columns));
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b) && (status = make_mesh(&b, &r)) == TOCHER_OK)
        status = tocher_tile_survey(&b.call, r.mesh, (size_t)halo_rows, r.values, r.columns,
                                    &r.fit.options, survey);
    PyObject *none = bridge_none(&b, status);
    free_tile_request(&r);
    return none;
}

static PyObject *tile_merge(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    PyObject *survey_array, *merged_array;
    Py_ssize_t columns;
    if (!PyArg_ParseTuple(arguments, "O&OnO", bridge_parse, &b, &survey_array, &columns,
                          &merged_array))
        return NULL;
    size_t items = survey_items((size_t)columns), count;
    const void *surveys = bridge_records(&b, survey_array, items ? items : 1, &count);
    void *merged = bridge_output(&b, merged_array, items);
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_tile_merge(&b.call, surveys, items ? count : 0, (size_t)columns, merged);
    return bridge_none(&b, status);
}

static PyObject *tile_fit(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    PyObject *tile_tuple, *value_array, *option_tuple, *survey_array;
    if (!PyArg_ParseTuple(arguments, "O&OOOO", bridge_parse, &b, &tile_tuple, &value_array,
                          &option_tuple, &survey_array))
        return NULL;
    tile_request r;
    read_tile_request(&b, tile_tuple, value_array, option_tuple, &r);
    const void *survey = bridge_input(&b, survey_array, survey_items(r.columns));
    tocher_surface *surface = NULL;
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b) && (status = make_mesh(&b, &r)) == TOCHER_OK)
        status =
            tocher_tile_fit(&b.call, r.mesh, r.values, r.columns, &r.fit.options, survey, &surface);
    PyObject *capsule = wrap_surface(&b, status, surface);
    free_tile_request(&r);
    return capsule;
}

PyMethodDef tile_functions[] = {{"tile_plan", tile_plan, METH_VARARGS, NULL},
                                {"tile_sift", tile_sift, METH_VARARGS, NULL},
                                {"tile_survey", tile_survey, METH_VARARGS, NULL},
                                {"tile_merge", tile_merge, METH_VARARGS, NULL},
                                {"tile_fit", tile_fit, METH_VARARGS, NULL},
                                {NULL, NULL, 0, NULL}};
