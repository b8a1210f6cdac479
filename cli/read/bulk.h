/* Filling the result's arrays, and taking plain rows into them in bulk. Private to the reader. */
#ifndef CLI_BULK_H
#define CLI_BULK_H

#include "rows.h"

/* Appends the state's numbers. */
void store_row(reader *state);

/* Takes rows for as long as they are plain. */
void take_plain_rows(reader *state, cursor *place);

/* Takes some or all of those that take_plain_rows would, on threads. It reads to the window's end
 * whatever it takes, so call it once for each window. */
void take_plain_window(reader *state, cursor *place);

#endif
