#include "base/array.h"

#include <stdlib.h>
#include <string.h>

bool array_reserve(void *items, size_t *capacity, size_t needed, size_t item_size, Error *error) {
    if (needed <= *capacity)
        return true;
    if (needed > SIZE_MAX / 2 / item_size)
        return FAIL_MEMORY(error);
    const size_t larger = MAX(needed, MAX(*capacity * 2, 8));
    char *memory;
    memcpy(&memory, items, sizeof memory);
    memory = realloc(memory, larger * item_size);
    if (!memory)
        return FAIL_MEMORY(error);
    memset(memory + *capacity * item_size, 0, (larger - *capacity) * item_size);
    memcpy(items, &memory, sizeof memory);
    *capacity = larger;
    return true;
}
