/* What every function of the module shares: one library call made on behalf of Python. */
#ifndef TOCHER_PYTHON_BRIDGE_H
#define TOCHER_PYTHON_BRIDGE_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "tocher.h"

enum { BRIDGE_MAX_ARRAYS = 8 };

/* A function parses its arguments, borrows its arrays, and then goes
 *
 *     if (bridge_start(&b))
 *         status = tocher_...(&b.call, ...);
 *     if (!bridge_finish(&b, status)) ...
 *
 * A failed step leaves an exception set and makes the later steps do nothing. */
typedef struct bridge {
    tocher_call call;
    PyObject *warn;          /* takes a warning's text; None to drop them */
    PyObject *list;          /* what the visits have gathered, in a call that has them */
    PyThreadState *released; /* NULL while this thread holds the GIL */
    bool raised;             /* a callback left an exception */
    double next_poll;        /* when to look for signals again */
    int array_count;
    Py_buffer arrays[BRIDGE_MAX_ARRAYS];
} bridge;

void bridge_set_main_thread(unsigned long identity);

/* For "O&": sets a bridge up from the pair (threads, warn). */
int bridge_parse(PyObject *pair, void *self);

/* Borrow a contiguous array of 8-byte items until bridge_finish; None gives NULL. The first form
 * counts its records of `width` items, and the others insist on `items`. */
const void *bridge_records(bridge *self, PyObject *array, size_t width, size_t *count);
const void *bridge_input(bridge *self, PyObject *array, size_t items);
void *bridge_output(bridge *self, PyObject *array, size_t items);

/* Releases the GIL, unless a step has failed. */
bool bridge_start(bridge *self);

/* For a callback that needs Python: takes the GIL, which stays held until the library next reports
 * progress, so that a run of visits waits for it once. False if there is already an exception. */
bool bridge_enter(bridge *self);

/* After bridge_enter: moves a new reference to the list. NULL is a failure. */
void bridge_append(bridge *self, PyObject *item);

/* Takes the GIL back and returns the arrays. False, with an exception, if anything failed. */
bool bridge_finish(bridge *self, tocher_status status);

/* bridge_finish, and then None or the list; NULL on failure. */
PyObject *bridge_none(bridge *self, tocher_status status);
PyObject *bridge_list(bridge *self, tocher_status status);

/* Bytes that are gathered without the GIL. pile_finish is bridge_finish, and then the bytes. */
typedef struct pile {
    char *bytes;
    size_t size, capacity;
    bool full;
} pile;

bool pile_add(void *self, const void *bytes, size_t size);
PyObject *pile_finish(pile *self, bridge *b, tocher_status status);

/* Handles are capsules. A wrap_ function takes over its object, and frees it on failure. */
PyObject *wrap_surface(bridge *self, tocher_status status, tocher_surface *surface);
PyObject *wrap_mesh(bridge *self, tocher_status status, tocher_mesh *mesh);
PyObject *wrap_places(bridge *self, tocher_status status, tocher_places *places);
PyObject *wrap_mesh_of(PyObject *owner, const tocher_mesh *mesh);
int parse_surface(PyObject *capsule, void *surface);
int parse_mesh(PyObject *capsule, void *mesh);
int parse_places(PyObject *capsule, void *places);

/* Its texts belong to the caller's tuple, which outlives the call. */
typedef struct fit_request {
    tocher_fit_options options;
    const char **schemes, **slopes, **labels;
} fit_request;

/* Reads a tocher._options.FitOptions. The request is to be freed even if that fails. */
void read_request(bridge *b, PyObject *tuple, size_t value_count, fit_request *request);
void free_request(fit_request *request);

/* A float, or None for a number that is not finite, as in the command line's JSON. */
PyObject *finite_or_none(double number);

/* A str, or None for NULL. Bytes that are not UTF-8, as in a file's header, are replaced. */
PyObject *text_or_none(const char *text);

extern PyMethodDef mesh_functions[], fit_functions[], surface_functions[], storage_functions[],
    tile_functions[];

#endif
