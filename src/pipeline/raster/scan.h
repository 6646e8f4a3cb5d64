/* Tuned kernel: finding where a few bits of a long run of words change. */
#pragma once

#include "base/common.h"

/* The first index from `first` on whose word, under `mask`, is not `value`; `end` if there is none. */
size_t scan_for_change(const uint32_t *words, size_t first, size_t end, uint32_t mask, uint32_t value);

/* The same without the instructions that only some processors have. */
size_t scan_for_change_portable(const uint32_t *words, size_t first, size_t end, uint32_t mask,
                                uint32_t value);
