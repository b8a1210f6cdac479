/* tocher._core: tocher.h for Python. Its types are in _core.pyi; the package checks the arguments
 * and makes the arrays, so that nothing here depends on NumPy. */
#include "bridge.h"

static PyObject *flag(bool set) { return set ? Py_True : Py_False; }

static PyObject *method_at(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int kind;
    Py_ssize_t index;
    if (!PyArg_ParseTuple(arguments, "in", &kind, &index))
        return NULL;
    const tocher_method *m = tocher_method_at((tocher_method_kind)kind, (size_t)index);
    if (!m)
        return Py_NewRef(Py_None);
    return Py_BuildValue("{ss ss si si si si sO sO sO sO sO sO sO sO}", "name", m->name, "summary",
                         m->summary, "continuity", m->continuity, "degree", m->degree, "precision",
                         m->precision, "bound_degree", m->bound_degree, "local_bounds",
                         flag(m->local_bounds), "local", flag(m->local), "takes_slopes",
                         flag(m->takes_slopes), "takes_split", flag(m->takes_split), "takes_sweeps",
                         flag(m->takes_sweeps), "takes_bound_rule", flag(m->takes_bound_rule),
                         "hessians", flag(m->hessians), "available", flag(m->available));
}

static PyObject *field_name(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int field;
    if (!PyArg_ParseTuple(arguments, "i", &field))
        return NULL;
    return Py_BuildValue("z", tocher_field_name((tocher_field)field));
}

static PyObject *kernels(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing)) {
    return PyUnicode_FromString(tocher_kernels());
}

static PyObject *set_main_thread(PyObject *Py_UNUSED(module), PyObject *arguments) {
    unsigned long identity;
    if (!PyArg_ParseTuple(arguments, "k", &identity))
        return NULL;
    bridge_set_main_thread(identity);
    return Py_NewRef(Py_None);
}

static PyMethodDef functions[] = {{"method_at", method_at, METH_VARARGS, NULL},
                                  {"field_name", field_name, METH_VARARGS, NULL},
                                  {"kernels", kernels, METH_NOARGS, NULL},
                                  {"set_main_thread", set_main_thread, METH_VARARGS, NULL},
                                  {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "tocher._core", .m_size = -1,
                                 .m_methods = functions};

#define ADD_CONSTANT(module, name) PyModule_AddIntConstant(module, #name, TOCHER_##name)

static int add_number(PyObject *module, const char *name, double number) {
    PyObject *object = PyFloat_FromDouble(number);
    int outcome = PyModule_AddObjectRef(module, name, object);
    Py_XDECREF(object);
    return outcome;
}

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddFunctions(module, mesh_functions) ||
                   PyModule_AddFunctions(module, fit_functions) ||
                   PyModule_AddFunctions(module, surface_functions) ||
                   PyModule_AddFunctions(module, storage_functions) ||
                   PyModule_AddFunctions(module, tile_functions) ||
                   PyModule_AddStringConstant(module, "VERSION", tocher_version()) ||
                   ADD_CONSTANT(module, MAX_THREADS) || ADD_CONSTANT(module, MAX_SWEEPS) ||
                   ADD_CONSTANT(module, MAX_POLYNOMIAL_DEGREE) ||
                   ADD_CONSTANT(module, SWEEPS_DEFAULT) || ADD_CONSTANT(module, SWEEPS_LIMIT) ||
                   ADD_CONSTANT(module, BASICS) || ADD_CONSTANT(module, ROLE_RING) ||
                   ADD_CONSTANT(module, ROLE_SEED) || ADD_CONSTANT(module, NEED_OUTSIDE) ||
                   ADD_CONSTANT(module, NEED_INSIDE) || ADD_CONSTANT(module, NEED_EVERYWHERE) ||
                   add_number(module, "MAX_MAGNITUDE", TOCHER_MAX_MAGNITUDE) ||
                   PyModule_AddIntConstant(module, "ALL_TOPICS",
                                           TOCHER_BASICS | TOCHER_RANGE | TOCHER_SMOOTHNESS)))
        Py_CLEAR(module);
    return module;
}
