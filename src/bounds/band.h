/* The band between two bounds of which one at least is a polynomial. */
#ifndef TC_BAND_H
#define TC_BAND_H

#include "surface/surface.h"

/* Of a constant or polynomial limit, with derivatives up to `order`. */
tc_jet tc_limit_at(const tc_limit *limit, tc_point at, int order);

/* The most that tc_limit_at may be out by, over the mesh's extent: 0 but for a polynomial. */
double tc_limit_rounding(const tc_limit *limit, const tocher_mesh *mesh);

/* Refuses limits unless the upper is proved to lie on or above the lower over every triangle. */
tocher_status tc_check_band(tc_call *call, const tc_column *column);

/* Whether the band is anywhere too narrow for the column's form to be sure of a way through. The
 * split points must be settled. */
tocher_status tc_band_is_narrow(tc_call *call, const tc_column *column, bool *narrow);

/* If so, or if another tile has found it so, makes the column `banded`: its values and derivatives
 * become those of u. */
tocher_status tc_enter_band_if_narrow(tc_call *call, tc_column *column);

#endif
