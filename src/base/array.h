/* Arrays that grow. */
#pragma once

#include "base/error.h"

/* Makes room for `needed` items. `items` is the address of the array's pointer; new room is zeroed. */
bool array_reserve(void *items, size_t *capacity, size_t needed, size_t item_size, Error *error);

#define ARRAY_RESERVE(items, capacity, needed, error)                                                        \
    array_reserve(&(items), &(capacity), needed, sizeof *(items), error)
