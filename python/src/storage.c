/* Surfaces to and from files and bytes. */
#include "bridge.h"

#include <stdlib.h>
#include <string.h>

bool pile_add(void *user, const void *bytes, size_t size) {
    pile *self = user;
    if (size > self->capacity - self->size) {
        size_t capacity = self->size + size + self->size / 2;
        char *grown = realloc(self->bytes, capacity);
        if (!grown) {
            self->full = true;
            return false;
        }
        self->bytes = grown;
        self->capacity = capacity;
    }
    if (size)
        memcpy(self->bytes + self->size, bytes, size);
    self->size += size;
    return true;
}

PyObject *pile_finish(pile *self, bridge *b, tocher_status status) {
    PyObject *bytes = NULL;
    if (bridge_finish(b, self->full ? TOCHER_OK : status))
        bytes = self->full ? PyErr_NoMemory()
                           : PyBytes_FromStringAndSize(self->bytes, (Py_ssize_t)self->size);
    free(self->bytes);
    return bytes;
}

static PyObject *surface_save(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_surface *surface;
    const char *path;
    if (!PyArg_ParseTuple(arguments, "O&O&y", bridge_parse, &b, parse_surface, &surface, &path))
        return NULL;
    bridge_start(&b);
    return bridge_none(&b, tocher_surface_save(&b.call, surface, path));
}

static PyObject *surface_load(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const char *path;
    if (!PyArg_ParseTuple(arguments, "O&y", bridge_parse, &b, &path))
        return NULL;
    tocher_surface *surface = NULL;
    bridge_start(&b);
    tocher_status status = tocher_surface_load(&b.call, path, &surface);
    return wrap_surface(&b, status, surface);
}

static PyObject *surface_write(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const tocher_surface *surface;
    if (!PyArg_ParseTuple(arguments, "O&O&", bridge_parse, &b, parse_surface, &surface))
        return NULL;
    pile saved = {.bytes = NULL};
    bridge_start(&b);
    return pile_finish(&saved, &b, tocher_surface_write(&b.call, surface, pile_add, &saved));
}

static PyObject *surface_read(PyObject *Py_UNUSED(module), PyObject *arguments) {
    bridge b;
    const char *bytes;
    Py_ssize_t size;
    if (!PyArg_ParseTuple(arguments, "O&y#", bridge_parse, &b, &bytes, &size))
        return NULL;
    tocher_surface *surface = NULL;
    bridge_start(&b);
    tocher_status status = tocher_surface_read(&b.call, bytes, (size_t)size, &surface);
    return wrap_surface(&b, status, surface);
}

PyMethodDef storage_functions[] = {{"surface_save", surface_save, METH_VARARGS, NULL},
                                   {"surface_load", surface_load, METH_VARARGS, NULL},
                                   {"surface_write", surface_write, METH_VARARGS, NULL},
                                   {"surface_read", surface_read, METH_VARARGS, NULL},
                                   {NULL, NULL, 0, NULL}};
