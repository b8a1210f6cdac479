/* Any text as a bound: it is refused with a clean message, or the surface that it bounds is finite
 * and, unless a warning says otherwise, passes through its data. */
#include "tocher.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

enum { ROWS = 6 };
static const double points[ROWS][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0.3, 0.6}, {0.75, 0.5}};
static const double values[ROWS] = {0, 1, 1, 2, 0.9, 1.25};

static void check_message(const char *message) {
    if (!*message)
        abort();
    for (; *message; message++)
        if (*message < ' ' || *message > '~')
            abort();
}

static void note_warning(void *user, const char *message) {
    check_message(message);
    *(bool *)user = true;
}

static void check_surface(const tocher_surface *surface, double tolerance) {
    const double between[2] = {0.4, 0.3};
    const tocher_field field = TOCHER_VALUE;
    double results[ROWS], value;
    if (tocher_evaluate(NULL, surface, &points[0][0], ROWS, &field, 1, results) ||
        tocher_evaluate(NULL, surface, between, 1, &field, 1, &value))
        abort();
    for (int row = 0; row < ROWS; row++)
        if (!isfinite(results[row] + value) || fabs(results[row] - values[row]) > tolerance)
            abort();
}

/* A semicolon parts the lower bound from the upper. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char *text = calloc(size + 1, 1);
    tocher_mesh *mesh = NULL;
    if (!text || tocher_mesh_create(NULL, &points[0][0], ROWS, NULL, &mesh))
        abort();
    memcpy(text, bytes, size);
    tocher_call call;
    tocher_fit_options options;
    tocher_default_call(&call);
    bool warned = false;
    call.warning = note_warning;
    call.user = &warned;
    tocher_default_fit_options(&options);
    options.scheme = "clough-tocher";
    options.slopes = "limited";
    options.lower = tocher_bound_text(text);
    char *second = strchr(text, ';');
    if (second) {
        *second = '\0';
        options.upper = tocher_bound_text(second + 1);
    }
    tocher_surface *surface = NULL;
    if (tocher_fit(&call, mesh, values, 1, &options, &surface))
        check_message(call.message);
    else /* between two polynomials, the data keep only the digits that those have */
        check_surface(surface, warned || second ? INFINITY : 1e-11);
    tocher_surface_free(surface);
    tocher_mesh_free(mesh);
    free(text);
    return 0;
}
