/* Looking things up in the tables of schemes, estimators and rules. */
#include "fit/fit.h"

#include <string.h>

const tocher_method *tocher_method_at(tocher_method_kind kind, size_t index) {
    /* Each row starts with its method. */
    switch (kind) {
    case TOCHER_SCHEMES:
        return (const tocher_method *)tc_scheme_at(index);
    case TOCHER_SLOPES:
        return (const tocher_method *)tc_estimator_at(index);
    case TOCHER_BOUND_RULES:
        return (const tocher_method *)tc_rule_at(index);
    }
    return NULL;
}

static const tocher_method *method_named(tocher_method_kind kind, const char *name) {
    const tocher_method *method;
    for (size_t i = 0; (method = tocher_method_at(kind, i)); i++)
        if (strcmp(name, method->name) == 0)
            break;
    return method;
}

const tc_scheme *tc_scheme_named(const char *name) {
    return (const tc_scheme *)method_named(TOCHER_SCHEMES, name);
}

const tc_estimator *tc_estimator_named(const char *name) {
    return (const tc_estimator *)method_named(TOCHER_SLOPES, name);
}

tocher_status tc_find_method(tc_call *call, tocher_method_kind kind, const char *name,
                             const tocher_method **method) {
    static const char *const options[] = {"scheme", "slopes", "bound_rule"};
    *method = name ? method_named(kind, name) : NULL;
    if (*method || !name || strcmp(name, "auto") == 0)
        return TOCHER_OK;
    enum { MOST = 62 };
    const char *choices[MOST + 2] = {"auto"};
    for (size_t i = 0; i < MOST && tocher_method_at(kind, i); i++)
        choices[i + 1] = tocher_method_at(kind, i)->name;
    int index;
    return tc_choose_name(call, options[kind], name, choices, &index);
}
