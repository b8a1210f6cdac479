/* The quick way through the rows that need no judgement, which in a large table is nearly all. */
#ifndef CLI_PLAIN_H
#define CLI_PLAIN_H

#include "layout.h"

#define NOT_CHOSEN SIZE_MAX

/* For each column, its position in `chosen`, in new memory. NULL if a column is chosen twice. */
size_t *find_slots(const layout *found, const selection *chosen);

/* Takes the next row if it has every cell and a bare, usable number in each chosen one. Otherwise
 * returns false and does not move, and the row is left to next_record. */
bool take_plain_row(cursor *place, const layout *found, const size_t *slots, double *numbers);

#endif
