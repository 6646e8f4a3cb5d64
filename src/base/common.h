/* Small things that every stage needs. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define UNUSED __attribute__((unused))

/* A mask of the `count` lowest bits, for a count from 0 to 32. */
static inline uint32_t low_bits(unsigned count) {
    return (uint32_t)((UINT64_C(1) << count) - 1);
}
