/* The hidden folder in which an output is made. It never outlives the program, short of SIGKILL
 * or a crash. Failures leave their cause in errno. */
#ifndef CLI_STAGING_H
#define CLI_STAGING_H

#include <stdbool.h>

/* Makes it inside `parent` and returns its absolute path, or NULL. */
const char *staging_create(const char *parent);

/* Moves the other files out into the parent, and then `draft` to `target`. */
bool staging_publish(const char *draft, const char *target);

void staging_remove(void);

#endif
