/* Fitting a job in tiles. */
#ifndef TC_TILE_H
#define TC_TILE_H

#include "fit/fit.h"

/* tc_complete_fit_options for a job in tiles: refuses what is not local, and gives a halo's depth.
 */
tocher_status tc_plan_tiles(tc_call *call, const tocher_fit_options *given, size_t columns,
                            tocher_fit_options *options, int *rings);

/* Of one column's part of a survey, in bytes. */
size_t tc_evidence_size(void);

#endif
