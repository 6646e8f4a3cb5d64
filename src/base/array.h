/* Arrays that grow. */
#pragma once

#include "base/error.h"

/* Makes room for `needed` items. `items` is the address of the array's pointer; new room is zeroed. */
bool array_reserve(void *items, size_t *capacity, size_t needed, size_t item_size, Error *error);

#define ARRAY_RESERVE(items, capacity, needed, error)                                                        \
    array_reserve(&(items), &(capacity), needed, sizeof *(items), error)

/* Adds an item, and is false if there is no memory for it. */
#define ARRAY_ADD(items, count, capacity, item, error)                                                       \
    (ARRAY_RESERVE(items, capacity, (count) + 1, error) && ((items)[count] = (item), ++(count)))
