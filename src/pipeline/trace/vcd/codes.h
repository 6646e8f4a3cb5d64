/* The identifier codes of a VCD file, and the channels that they stand for. */
#pragma once

#include "base/text.h"

#include <string.h>

typedef enum { CODE_UNDECLARED, CODE_SKIPPED, CODE_BITS, CODE_REAL } VcdCodeKind;

typedef struct {
    uint32_t channel;
    uint32_t width;
    VcdCodeKind kind;     /* CODE_SKIPPED is a string, or a signal that nobody wants. */
    uint32_t plain_width; /* The width if it is wanted and fits one channel, and otherwise 0. */
} VcdCode;

typedef struct {
    uint64_t key; /* The first eight characters. */
    uint32_t length;
    uint32_t tail; /* Where the characters after those are, in `tails`. */
    VcdCode code;
} VcdCodeSlot;

/* An open-addressed hash table; start with {0}. */
typedef struct {
    VcdCodeSlot *slots;
    size_t slot_count; /* A power of two. */
    size_t used;
    size_t longest;
    Text tails;
} VcdCodes;

/* Finds the code or adds it as undeclared. The result is valid until the next call. */
VcdCode *vcd_codes_declare(VcdCodes *codes, const char *text, size_t length, Error *error);

/* Never NULL: a code that is not there is undeclared. The table must not be empty. */
const VcdCode *vcd_codes_find(const VcdCodes *codes, const char *text, size_t length);

void vcd_codes_free(VcdCodes *codes);

static inline size_t vcd_codes_first_slot(const VcdCodes *codes, uint64_t hash) {
    return (size_t)(hash * UINT64_C(0x9E3779B97F4A7C15) >> 40) & (codes->slot_count - 1);
}

/* The same for a code of under eight characters, given as a little-endian number. */
static inline const VcdCode *vcd_codes_find_packed(const VcdCodes *codes, uint64_t key) {
    size_t slot = vcd_codes_first_slot(codes, key);
    while (codes->slots[slot].key != key && codes->slots[slot].length != 0)
        slot = (slot + 1) & (codes->slot_count - 1);
    return &codes->slots[slot].code;
}
