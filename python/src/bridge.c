#include "bridge.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <string.h>
#include <time.h>

#define POLL_SECONDS 0.05

/* Python runs signal handlers on its main thread only, so no other waits for the GIL to poll. */
static unsigned long main_thread;

static void adopt_forking_thread(void) { main_thread = PyThread_get_thread_ident(); }

void bridge_set_main_thread(unsigned long identity) {
    if (!main_thread)
        pthread_atfork(NULL, NULL, adopt_forking_thread);
    main_thread = identity;
}

static void release_gil(bridge *self) {
    if (!self->released)
        self->released = PyEval_SaveThread();
}

bool bridge_enter(bridge *self) {
    if (self->released)
        PyEval_RestoreThread(self->released);
    self->released = NULL;
    return !self->raised;
}

void bridge_append(bridge *self, PyObject *item) {
    self->raised = !item || PyList_Append(self->list, item) < 0;
    Py_XDECREF(item);
}

static bool poll_is_due(bridge *self) {
    if (PyThread_get_thread_ident() != main_thread)
        return false;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (now < self->next_poll)
        return false;
    bool first = self->next_poll == 0;
    self->next_poll = now + POLL_SECONDS;
    return !first;
}

static bool on_progress(void *user, const char *Py_UNUSED(stage), double Py_UNUSED(done)) {
    bridge *self = user;
    if (poll_is_due(self) && bridge_enter(self))
        self->raised = PyErr_CheckSignals() < 0;
    release_gil(self);
    return !self->raised;
}

static void on_warning(void *user, const char *message) {
    bridge *self = user;
    if (bridge_enter(self)) {
        PyObject *outcome = PyObject_CallFunction(self->warn, "N", text_or_none(message));
        self->raised = !outcome;
        Py_XDECREF(outcome);
    }
    release_gil(self);
}

int bridge_parse(PyObject *pair, void *address) {
    bridge *self = address;
    *self = (bridge){.warn = NULL};
    tocher_default_call(&self->call);
    if (!PyArg_ParseTuple(pair, "iO", &self->call.threads, &self->warn))
        return 0;
    self->call.user = self;
    self->call.progress = on_progress;
    self->call.warning = self->warn == Py_None ? NULL : on_warning;
    return 1;
}

static void *borrow(bridge *self, PyObject *array, int flags, size_t *items) {
    *items = 0;
    if (array == Py_None || PyErr_Occurred())
        return NULL;
    if (self->array_count == BRIDGE_MAX_ARRAYS)
        return PyErr_Format(PyExc_SystemError, "too many arrays in one call");
    Py_buffer *view = &self->arrays[self->array_count];
    if (PyObject_GetBuffer(array, view, flags) < 0)
        return NULL;
    self->array_count++;
    if (view->itemsize != 8 || (view->len && (uintptr_t)view->buf % sizeof(void *)))
        return PyErr_Format(PyExc_SystemError, "an array is not of aligned 8-byte items");
    *items = (size_t)view->len / 8;
    return view->buf;
}

static void *borrow_exactly(bridge *self, PyObject *array, int flags, size_t wanted) {
    size_t items;
    void *data = borrow(self, array, flags, &items);
    if (data && items != wanted)
        return PyErr_Format(PyExc_SystemError, "an array has %zu items, not %zu", items, wanted);
    return data;
}

const void *bridge_records(bridge *self, PyObject *array, size_t width, size_t *count) {
    const void *data = borrow(self, array, PyBUF_SIMPLE, count);
    *count /= width;
    return data;
}

const void *bridge_input(bridge *self, PyObject *array, size_t items) {
    return borrow_exactly(self, array, PyBUF_SIMPLE, items);
}

void *bridge_output(bridge *self, PyObject *array, size_t items) {
    return borrow_exactly(self, array, PyBUF_WRITABLE, items);
}

bool bridge_start(bridge *self) {
    if (PyErr_Occurred())
        return false;
    release_gil(self);
    return true;
}

/* With its number, an OSError becomes FileNotFoundError and the like. The library does not promise
 * to leave errno alone, so it is believed only if the message says the same. */
static void raise_status(tocher_status status, const char *message, int number) {
    PyObject *type = status == TOCHER_NO_MEMORY  ? PyExc_MemoryError
                     : status == TOCHER_IO_ERROR ? PyExc_OSError
                                                 : PyExc_ValueError;
    bool numbered = status == TOCHER_IO_ERROR && number && strstr(message, strerror(number));
    PyObject *arguments =
        numbered ? Py_BuildValue("iN", number, text_or_none(message)) : text_or_none(message);
    if (arguments)
        PyErr_SetObject(type, arguments);
    Py_XDECREF(arguments);
}

bool bridge_finish(bridge *self, tocher_status status) {
    int number = errno;
    bridge_enter(self);
    while (self->array_count > 0)
        PyBuffer_Release(&self->arrays[--self->array_count]);
    if (status != TOCHER_OK && !PyErr_Occurred())
        raise_status(status, self->call.message, number);
    return !PyErr_Occurred();
}

PyObject *bridge_none(bridge *self, tocher_status status) {
    return bridge_finish(self, status) ? Py_NewRef(Py_None) : NULL;
}

PyObject *bridge_list(bridge *self, tocher_status status) {
    if (!bridge_finish(self, status))
        Py_CLEAR(self->list);
    return self->list;
}

PyObject *text_or_none(const char *text) {
    return text ? PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace")
                : Py_NewRef(Py_None);
}

PyObject *finite_or_none(double number) {
    return isfinite(number) ? PyFloat_FromDouble(number) : Py_NewRef(Py_None);
}
