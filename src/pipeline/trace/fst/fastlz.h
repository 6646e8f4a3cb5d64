/* FastLZ, levels 1 and 2, which Debian has no library for. */
#pragma once

#include "base/common.h"

/* False unless the input is sound and unpacks to exactly `size` bytes. */
bool fastlz_unpack(const uint8_t *packed, size_t packed_size, uint8_t *bytes, size_t size);
