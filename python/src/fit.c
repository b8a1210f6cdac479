/* Fitting and comparing, which share their options. */
#include "bridge.h"

#include <math.h>

/* A tuple of str as a NULL-ended list; None gives NULL. */
static const char **text_list(PyObject *tuple) {
    if (tuple == Py_None || PyErr_Occurred())
        return NULL;
    Py_ssize_t count = PyTuple_Size(tuple);
    if (count < 0)
        return NULL;
    const char **texts = (const char **)PyMem_Calloc((size_t)count + 1, sizeof *texts);
    if (!texts)
        PyErr_NoMemory();
    for (Py_ssize_t i = 0; texts && i < count; i++)
        if (!PyArg_Parse(PyTuple_GetItem(tuple, i), "s", &texts[i]))
            break;
    return texts;
}

/* From None, a float, a str or a square array. */
static tocher_bound read_bound(bridge *b, PyObject *given) {
    const char *text;
    if (given == Py_None || PyErr_Occurred())
        return (tocher_bound){.kind = TOCHER_BOUND_NONE};
    if (PyFloat_Check(given))
        return tocher_bound_number(PyFloat_AsDouble(given));
    if (PyUnicode_Check(given))
        return tocher_bound_text(PyArg_Parse(given, "s", &text) ? text : NULL);
    size_t count;
    const double *coefficients = bridge_records(b, given, 1, &count);
    return tocher_bound_coefficients(coefficients, (int)sqrt((double)count) - 1);
}

void read_request(bridge *b, PyObject *tuple, size_t value_count, fit_request *request) {
    *request = (fit_request){.labels = NULL};
    tocher_fit_options *o = &request->options;
    tocher_default_fit_options(o);
    PyObject *lower, *upper, *gradients, *hessians, *schemes, *slopes, *labels;
    if (PyErr_Occurred() ||
        !PyArg_ParseTuple(tuple, "zzzzzzzdOOOOiidOOO", &o->scheme, &o->slopes, &o->bound_rule,
                          &o->split, &o->duplicates, &o->missing, &o->outside, &o->fill_value,
                          &lower, &upper, &gradients, &hessians, &o->sweeps, &o->slope_iterations,
                          &o->slope_tolerance, &schemes, &slopes, &labels))
        return;
    o->lower = read_bound(b, lower);
    o->upper = read_bound(b, upper);
    o->gradients = bridge_input(b, gradients, 2 * value_count);
    o->hessians = bridge_input(b, hessians, 3 * value_count);
    o->column_schemes = request->schemes = text_list(schemes);
    o->column_slopes = request->slopes = text_list(slopes);
    o->labels = request->labels = text_list(labels);
}

void free_request(fit_request *request) {
    PyMem_Free((void *)request->schemes);
    PyMem_Free((void *)request->slopes);
    PyMem_Free((void *)request->labels);
}

static PyObject *fit(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_mesh *mesh;
    PyObject *value_array, *option_tuple;
    if (!PyArg_ParseTuple(arguments, "O&O&OO", bridge_parse, &b, parse_mesh, &mesh, &value_array,
                          &option_tuple))
        return NULL;
    size_t rows = tocher_mesh_row_count(mesh), columns;
    const double *values = bridge_records(&b, value_array, rows, &columns);
    fit_request request;
    read_request(&b, option_tuple, rows * columns, &request);
    tocher_surface *surface = NULL;
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_fit(&b.call, mesh, values, columns, &request.options, &surface);
    PyObject *capsule = wrap_surface(&b, status, surface);
    free_request(&request);
    return capsule;
}

static void add_score(void *user, const tocher_score *s) {
    bridge *b = user;
    if (!bridge_enter(b))
        return;
    PyObject *entry = Py_BuildValue(
        "{sz sz sn sN sN sN sN sN sN sN}", "scheme", s->scheme, "slopes", s->slopes, "count",
        (Py_ssize_t)s->count, "max_error", finite_or_none(s->max_error), "mean_error",
        finite_or_none(s->mean_error), "rms_error", finite_or_none(s->rms_error), "r2",
        finite_or_none(s->r2), "macro_jump", finite_or_none(s->macro_jump), "mini_jump",
        finite_or_none(s->mini_jump), "c2_share", finite_or_none(s->c2_share));
    bridge_append(b, entry);
}

static PyObject *compare(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_mesh *mesh;
    PyObject *value_array, *option_tuple, *truth_points, *truth_values;
    tocher_compare_options options;
    tocher_default_compare_options(&options);
    if (!PyArg_ParseTuple(arguments, "O&O&OOiOO", bridge_parse, &b, parse_mesh, &mesh, &value_array,
                          &option_tuple, &options.folds, &truth_points, &truth_values))
        return NULL;
    size_t rows = tocher_mesh_row_count(mesh);
    const double *values = bridge_input(&b, value_array, rows);
    options.truth_points = bridge_records(&b, truth_points, 2, &options.truth_count);
    options.truth_values = bridge_input(&b, truth_values, options.truth_count);
    fit_request request;
    read_request(&b, option_tuple, rows, &request);
    b.list = PyErr_Occurred() ? NULL : PyList_New(0);
    tocher_status status = TOCHER_OK;
    if (bridge_start(&b))
        status = tocher_compare(&b.call, mesh, values, &request.options, &options, add_score, &b);
    PyObject *scores = bridge_list(&b, status);
    free_request(&request);
    return scores;
}

PyMethodDef fit_functions[] = {{"fit", fit, METH_VARARGS, NULL},
                               {"compare", compare, METH_VARARGS, NULL},
                               {NULL, NULL, 0, NULL}};
