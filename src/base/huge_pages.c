#define _GNU_SOURCE /* For MADV_HUGEPAGE. */
#include "base/huge_pages.h"

#include <stdlib.h>
#include <sys/mman.h>

#define HUGE_PAGE_SIZE ((size_t)2 << 20)

void *allocate_huge(size_t size, Error *error) {
    if (size < HUGE_PAGE_SIZE / 2)
        return allocate(size, 1, error);
    size = (size + HUGE_PAGE_SIZE - 1) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE;
    void *memory = aligned_alloc(HUGE_PAGE_SIZE, size);
    if (memory)
        (void)madvise(memory, size, MADV_HUGEPAGE);
    else
        error_set(error, OUT_OF_MEMORY);
    return memory;
}
