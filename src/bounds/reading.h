/* What a caller's bound says, whichever way it was given. */
#ifndef TC_READING_H
#define TC_READING_H

#include "bounds/expansion.h"
#include "surface/surface.h"

typedef struct tc_reading {
    tc_limit_kind kind;
    bool from_data;  /* a constant that the column has yet to supply */
    int degree;      /* 0 unless it is a polynomial */
    double constant; /* of a TC_CONSTANT_LIMIT */
} tc_reading;

/* `option` is "lower" or "upper". */
tocher_status tc_read_bound(tc_call *call, const char *option, const tocher_bound *bound,
                            tc_reading *reading);

/* Of a bound that was read as a polynomial. */
tocher_status tc_expand_bound(tc_call *call, const char *option, const tocher_bound *bound,
                              const tc_variables *variables, tc_expansion *expansion);

/* Text that reads back as that polynomial; NULL if memory ran out. */
char *tc_polynomial_text(const tocher_bound *bound);

#endif
