/* The one list of rules for split cubics. Help, Python and the property tests all read it. */
#include "bounds/rules.h"

#define CUBIC .bound_degree = 3, .available = true
#define LOCAL CUBIC, .local_bounds = true, .local = true

static const tc_rule rules[] = {
    {{"certified", "changes the scheme's surface only where it cannot be proved within bounds",
      LOCAL},
     .keeps_scheme = true,
     .split = TC_INCENTER,
     .rings = 3,
     .local_rings = 4,
     .build = tc_build_certified},
    {{"kong", "Kong, Ong and Saw's limits on the ordinates, repaired for skewed triangles", CUBIC},
     .split = TC_CENTROID,
     .build = tc_build_kong},
    {{"yeong", "Yeong's limits for the incenter split, completed", CUBIC},
     .split = TC_INCENTER,
     .build = tc_build_yeong},
    {{"schumaker-speleers", "holds every ordinate within bounds", LOCAL},
     .split = TC_INCENTER,
     .rings = 1,
     .local_rings = 2,
     .build = tc_build_schumaker_speleers},
};

const tc_rule *tc_rule_at(size_t index) {
    return index < sizeof rules / sizeof *rules ? &rules[index] : NULL;
}
