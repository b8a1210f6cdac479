/* One quartic over each triangle. The ordinates next to a corner follow from its gradient.
 * per_triangle holds the other six, as heights above the plane through the three values: the
 * middle ordinates of sides 0, 1 and 2, then the inner ones nearest to corners 0, 1 and 2. */
#ifndef TC_QUARTIC_H
#define TC_QUARTIC_H

#include "surface/patch.h"

enum { TC_QUARTIC_MIDDLE = 0, TC_QUARTIC_INNER = 3, TC_QUARTIC_WIDTH = 6 };

#endif
