/* Numbers as binary files hold them, at any alignment and on a host of either byte order. */
#pragma once

#include "base/common.h"

#include <string.h>

#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

static inline uint32_t load_le32(const void *bytes) {
    uint32_t value;
    memcpy(&value, bytes, sizeof value);
    return HOST_IS_BIG_ENDIAN ? __builtin_bswap32(value) : value;
}

static inline uint64_t load_le64(const void *bytes) {
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
    return HOST_IS_BIG_ENDIAN ? __builtin_bswap64(value) : value;
}

static inline uint64_t load_be64(const void *bytes) {
    return __builtin_bswap64(load_le64(bytes));
}

static inline double double_from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double load_le_double(const void *bytes) {
    return double_from_bits(load_le64(bytes));
}

static inline float load_le_float(const void *bytes) {
    const uint32_t bits = load_le32(bytes);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}
