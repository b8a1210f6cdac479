/* The quantities that follow from a value and its derivatives. */
#ifndef TC_FIELD_H
#define TC_FIELD_H

#include "core/plane.h"
#include "tocher.h"

/* The highest derivative that it needs. */
int tc_field_order(tocher_field field);

/* In the caller's units, from a jet in mesh units. */
double tc_field_of(const tc_jet *jet, tc_point scale, tocher_field field);

#endif
