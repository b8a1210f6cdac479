/* All of the library's memory comes from here and goes back through free(). */
#ifndef TC_MEMORY_H
#define TC_MEMORY_H

#include <stdlib.h>

/* NULL only on failure, which includes a product that overflows; a count of 0 succeeds. */
void *tc_allocate(size_t count, size_t size);
void *tc_allocate_zeroed(size_t count, size_t size);

/* On failure `block` is untouched. */
void *tc_reallocate(void *block, size_t count, size_t size);

char *tc_copy_text(const char *text);

#define TC_NEW(type, count) ((type *)tc_allocate(count, sizeof(type)))
#define TC_NEW_ZEROED(type, count) ((type *)tc_allocate_zeroed(count, sizeof(type)))

#endif
