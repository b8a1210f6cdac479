/* One public call in progress: its threads, kernels, messages and cancellation. */
#ifndef TC_CALL_H
#define TC_CALL_H

#include "core/cpu.h"
#include "tocher.h"

#if defined(__GNUC__)
#define TC_PRINTF(pattern, first) __attribute__((format(printf, pattern, first)))
#else
#define TC_PRINTF(pattern, first)
#endif

/* Safeguards that the tests turn off, to match a published figure or to show that a check can
 * fail. No public call makes a surface with one. */
enum {
    TC_NO_GUARD = 1,         /* evaluation leaves out the last clamp to the bounds */
    TC_NO_KONG_REPAIR = 2,   /* Kong's rule as printed */
    TC_PLAIN_SAFEGUARDS = 4, /* schemes use no safeguard beyond those of their reference figures */
    TC_NO_PEELING = 8        /* slivers stay on the hull */
};

typedef struct tc_call {
    tocher_call settings; /* the caller's, completed with defaults */
    tocher_call *caller;  /* receives the message; may be NULL */
    int threads;          /* at least 1, or 0 until tc_threads has counted the processors */
    tc_isa isa;
    unsigned switches;
} tc_call;

tc_call tc_begin(tocher_call *caller);

/* For trial fits inside a call: the same threads and cancellation, but no warnings. */
tc_call tc_quiet(const tc_call *call);

/* Copies an option struct of any size, older or newer, over `full`, which holds the defaults.
 * Both start with their size. `given` may be NULL. */
tocher_status tc_adopt_options(tc_call *call, void *full, const void *given);

/* The reverse, for tocher_init_...: fills the caller's `size` bytes from the defaults. */
void tc_hand_out_options(void *given, size_t size, const void *defaults);

/* Messages start in lower case and have no full stop. An option in backticks, `bound_rule kong`
 * or `rescale`, is respelt for the caller as --bound-rule kong or bound_rule="kong".
 * These are for the calling thread only, never a parallel loop's body. */
void tc_set_message(tc_call *call, const char *pattern, ...) TC_PRINTF(2, 3);
void tc_warn(tc_call *call, const char *pattern, ...) TC_PRINTF(2, 3);
tocher_status tc_progress(tc_call *call, const char *stage, double done);

#define tc_fail(call, status, ...) (tc_set_message(call, __VA_ARGS__), (status))
#define tc_no_memory(call) tc_fail(call, TOCHER_NO_MEMORY, "out of memory")

#define TC_TRY(expression)                                                                         \
    do {                                                                                           \
        tocher_status tried = (expression);                                                        \
        if (tried != TOCHER_OK)                                                                    \
            return tried;                                                                          \
    } while (0)

/* Short texts for messages, returned by value: tc_row(call, 3).text. */
typedef struct tc_phrase {
    char text[96];
} tc_phrase;

tc_phrase tc_row(const tc_call *call, size_t row); /* "row 3", or the caller's "line 5" */
tc_phrase tc_number(double number);                /* the fewest digits that read back */
tc_phrase tc_excerpt(const char *text);            /* quoted, escaped and cut short */

/* Finds `name` in a NULL-ended list; NULL means the first. The refusal lists the choices. */
tocher_status tc_choose_name(tc_call *call, const char *option, const char *name,
                             const char *const *choices, int *index);

#endif
