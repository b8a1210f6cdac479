/* Evaluating and describing a surface. */
#include "bridge.h"

enum { MAX_FIELDS = 16 };

static PyObject *surface_columns(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const tocher_surface *surface;
    if (!parse_surface(capsule, &surface))
        return NULL;
    return PyLong_FromSize_t(tocher_surface_column_count(surface));
}

static PyObject *surface_mesh(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const tocher_surface *surface;
    if (!parse_surface(capsule, &surface))
        return NULL;
    return wrap_mesh_of(capsule, tocher_surface_mesh(surface));
}

static PyObject *surface_label(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const tocher_surface *surface;
    const char *key;
    if (!PyArg_ParseTuple(arguments, "O&s", parse_surface, &surface, &key))
        return NULL;
    return text_or_none(tocher_surface_label(surface, key));
}

/* `where` is an array of positions or a capsule of places; each byte of `codes` is a field. */
static PyObject *evaluate(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_surface *surface;
    PyObject *where, *result_array;
    const unsigned char *codes;
    Py_ssize_t code_count;
    if (!PyArg_ParseTuple(arguments, "O&O&Oy#O", bridge_parse, &b, parse_surface, &surface, &where,
                          &codes, &code_count, &result_array))
        return NULL;
    tocher_field fields[MAX_FIELDS];
    size_t field_count = 0, count;
    for (; field_count < (size_t)code_count && field_count < MAX_FIELDS; field_count++)
        fields[field_count] = (tocher_field)codes[field_count];
    const tocher_places *places = NULL;
    const double *queries = NULL;
    if (PyCapsule_CheckExact(where) && parse_places(where, &places))
        count = tocher_places_count(places);
    else
        queries = bridge_records(&b, where, 2, &count);
    size_t columns = tocher_surface_column_count(surface);
    double *results = bridge_output(&b, result_array, count * columns * field_count);
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status =
            places
                ? tocher_evaluate_places(&b.call, surface, places, fields, field_count, results)
                : tocher_evaluate(&b.call, surface, queries, count, fields, field_count, results);
    return bridge_none(&b, status);
}

static PyObject *grid(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_surface *surface;
    PyObject *x_array, *y_array, *result_array;
    int field;
    if (!PyArg_ParseTuple(arguments, "O&O&OOiO", bridge_parse, &b, parse_surface, &surface,
                          &x_array, &y_array, &field, &result_array))
        return NULL;
    size_t nx, ny, columns = tocher_surface_column_count(surface);
    const double *x = bridge_records(&b, x_array, 1, &nx);
    const double *y = bridge_records(&b, y_array, 1, &ny);
    double *results = bridge_output(&b, result_array, nx * ny * columns);
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_grid(&b.call, surface, x, nx, y, ny, (tocher_field)field, results);
    return bridge_none(&b, status);
}

/* Each line goes in as doubles: its level, whether it is closed, its count and its points. */
static bool add_line(void *user, const tocher_line *line) {
    double heading[3] = {line->level, line->closed, (double)line->count};
    return pile_add(user, heading, sizeof heading) &&
           pile_add(user, line->points, 2 * line->count * sizeof(double));
}

static PyObject *contour(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_surface *surface;
    Py_ssize_t column;
    PyObject *level_array;
    double tolerance;
    if (!PyArg_ParseTuple(arguments, "O&O&nOd", bridge_parse, &b, parse_surface, &surface, &column,
                          &level_array, &tolerance))
        return NULL;
    size_t count;
    const double *levels = bridge_records(&b, level_array, 1, &count);
    pile lines = {.bytes = NULL};
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_contour(&b.call, surface, (size_t)column, levels, count, tolerance,
                                add_line, &lines);
    return pile_finish(&lines, &b, status);
}

static PyObject *fact_value(const tocher_fact *fact) {
    switch (fact->kind) {
    case TOCHER_FACT_TEXT:
        return text_or_none(fact->text);
    case TOCHER_FACT_NUMBER:
        return finite_or_none(fact->number);
    case TOCHER_FACT_COUNT:
        return PyLong_FromDouble(fact->number);
    case TOCHER_FACT_FLAG:
        return PyBool_FromLong(fact->number != 0);
    default:
        return Py_NewRef(Py_None);
    }
}

static void add_fact(void *user, const tocher_fact *fact) {
    bridge *b = user;
    if (bridge_enter(b))
        bridge_append(b, Py_BuildValue("sNN", fact->name, fact_value(fact),
                                       PyBool_FromLong(fact->per_column)));
}

static PyObject *surface_facts(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_surface *surface;
    Py_ssize_t column;
    unsigned topics;
    if (!PyArg_ParseTuple(arguments, "O&O&nI", bridge_parse, &b, parse_surface, &surface, &column,
                          &topics))
        return NULL;
    b.list = PyList_New(0);
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_surface_facts(&b.call, surface, (size_t)column, topics, add_fact, &b);
    return bridge_list(&b, status);
}

PyMethodDef surface_functions[] = {{"surface_columns", surface_columns, METH_O, NULL},
                                   {"surface_mesh", surface_mesh, METH_O, NULL},
                                   {"surface_label", surface_label, METH_VARARGS, NULL},
                                   {"surface_facts", surface_facts, METH_VARARGS, NULL},
                                   {"evaluate", evaluate, METH_VARARGS, NULL},
                                   {"grid", grid, METH_VARARGS, NULL},
                                   {"contour", contour, METH_VARARGS, NULL},
                                   {NULL, NULL, 0, NULL}};
