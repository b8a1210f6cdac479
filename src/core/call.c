#include "core/call.h"

#include <string.h>

const char *tocher_version(void) { return TOCHER_VERSION; }

static const tocher_call default_call = {.size = sizeof(tocher_call)};

static size_t recorded_size(const void *options) {
    size_t size;
    memcpy(&size, options, sizeof size);
    return size;
}

void tc_hand_out_options(void *given, size_t size, const void *defaults) {
    if (!given || size < sizeof size)
        return;
    size_t known = recorded_size(defaults);
    memset(given, 0, size);
    memcpy(given, defaults, size < known ? size : known);
    memcpy(given, &size, sizeof size);
}

void tocher_init_call(tocher_call *call, size_t size) {
    tc_hand_out_options(call, size, &default_call);
}

tocher_status tc_adopt_options(tc_call *call, void *full, const void *given) {
    if (!given)
        return TOCHER_OK;
    size_t size = recorded_size(given), known = recorded_size(full);
    if (size <= sizeof size || size > 4096)
        return tc_fail(call, TOCHER_BAD_OPTION,
                       "an option struct was not filled by its tocher_default_ function");
    for (size_t i = known; i < size; i++)
        if (((const unsigned char *)given)[i])
            return tc_fail(call, TOCHER_BAD_OPTION,
                           "an option is set that needs a newer library than " TOCHER_VERSION);
    memcpy(full, given, size < known ? size : known);
    memcpy(full, &known, sizeof known);
    return TOCHER_OK;
}

tc_call tc_begin(tocher_call *caller) {
    tc_call call = {.settings = default_call, .caller = caller, .isa = tc_best_isa()};
    if (caller) {
        caller->message[0] = '\0';
        memcpy(&call.settings, caller,
               caller->size < sizeof call.settings ? caller->size : sizeof call.settings);
    }
    int threads = call.settings.threads;
    call.threads = threads < 0 ? 0 : threads > TOCHER_MAX_THREADS ? TOCHER_MAX_THREADS : threads;
    return call;
}

tc_call tc_quiet(const tc_call *call) {
    tc_call quiet = *call;
    quiet.settings.warning = NULL;
    return quiet;
}

tocher_status tc_progress(tc_call *call, const char *stage, double done) {
    if (call->settings.progress && !call->settings.progress(call->settings.user, stage, done))
        return tc_fail(call, TOCHER_CANCELLED, "cancelled");
    return TOCHER_OK;
}
