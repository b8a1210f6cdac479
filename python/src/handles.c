/* The library's objects as capsules, which the package's classes hold. */
#include "bridge.h"

#define HANDLE(kind)                                                                               \
    static void free_##kind(PyObject *capsule) {                                                   \
        tocher_##kind##_free(PyCapsule_GetPointer(capsule, "tocher_" #kind));                      \
    }                                                                                              \
                                                                                                   \
    PyObject *wrap_##kind(bridge *self, tocher_status status, tocher_##kind *object) {             \
        PyObject *capsule = NULL;                                                                  \
        if (bridge_finish(self, status))                                                           \
            capsule = PyCapsule_New(object, "tocher_" #kind, free_##kind);                         \
        if (!capsule)                                                                              \
            tocher_##kind##_free(object);                                                          \
        return capsule;                                                                            \
    }                                                                                              \
                                                                                                   \
    int parse_##kind(PyObject *capsule, void *address) {                                           \
        const tocher_##kind **object = address;                                                    \
        *object = PyCapsule_GetPointer(capsule, "tocher_" #kind);                                  \
        return *object != NULL;                                                                    \
    }

HANDLE(mesh)
HANDLE(places)
HANDLE(surface)

static void release_owner(PyObject *capsule) { Py_DecRef(PyCapsule_GetContext(capsule)); }

PyObject *wrap_mesh_of(PyObject *owner, const tocher_mesh *mesh) {
    PyObject *capsule = PyCapsule_New((void *)mesh, "tocher_mesh", release_owner);
    if (capsule)
        PyCapsule_SetContext(capsule, Py_NewRef(owner));
    return capsule;
}
