#include "core/memory.h"

#include <stdint.h>
#include <string.h>
#if defined(__linux__)
#include <sys/mman.h>
#endif

enum { PAGE = 4096, HUGE_PAGE = 2 << 20 };

/* The size in bytes, at least 1, or 0 if it overflows. */
static size_t bytes_of(size_t count, size_t size) {
    if (size && count > PTRDIFF_MAX / size)
        return 0;
    return count * size > 0 ? count * size : 1;
}

/* Faulting a large array in by small pages costs as much as filling it several times over. */
static void *prefer_huge_pages(void *block, size_t bytes) {
#if defined(MADV_HUGEPAGE)
    if (block && bytes >= 2 * (size_t)HUGE_PAGE) {
        size_t lead = -(uintptr_t)block % PAGE;
        (void)madvise((char *)block + lead, (bytes - lead) / PAGE * PAGE, MADV_HUGEPAGE);
    }
#else
    (void)bytes;
#endif
    return block;
}

void *tc_allocate(size_t count, size_t size) {
    size_t bytes = bytes_of(count, size);
    return bytes ? prefer_huge_pages(malloc(bytes), bytes) : NULL;
}

void *tc_allocate_zeroed(size_t count, size_t size) {
    size_t bytes = bytes_of(count, size);
    return bytes ? prefer_huge_pages(calloc(bytes, 1), bytes) : NULL;
}

void *tc_reallocate(void *block, size_t count, size_t size) {
    size_t bytes = bytes_of(count, size);
    return bytes ? realloc(block, bytes) : NULL;
}

char *tc_copy_text(const char *text) {
    size_t bytes = strlen(text) + 1;
    char *copy = tc_allocate(bytes, 1);
    if (copy)
        memcpy(copy, text, bytes);
    return copy;
}
