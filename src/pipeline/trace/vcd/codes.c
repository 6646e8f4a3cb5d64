#include "pipeline/trace/vcd/codes.h"

#include <stdlib.h>

#define KEY_LENGTH sizeof(uint64_t)

static uint64_t pack(const char *text, size_t length) {
    uint64_t key = 0;
    for (size_t i = 0; i < MIN(length, KEY_LENGTH); i++)
        key |= (uint64_t)(unsigned char)text[i] << 8 * i;
    return key;
}

static size_t tail_length(size_t length) {
    return length > KEY_LENGTH ? length - KEY_LENGTH : 0;
}

static VcdCodeSlot *find_slot(const VcdCodes *codes, uint64_t key, const char *tail, size_t length) {
    uint64_t hash = key;
    for (size_t i = 0; i < tail_length(length); i++)
        hash = (hash ^ hash >> 29 ^ (unsigned char)tail[i]) * UINT64_C(0xBF58476D1CE4E5B9);
    for (size_t at = vcd_codes_first_slot(codes, hash);; at = (at + 1) & (codes->slot_count - 1)) {
        VcdCodeSlot *slot = &codes->slots[at];
        if (slot->length == 0 ||
            (slot->key == key && slot->length == length &&
             memcmp(text_string(&codes->tails) + slot->tail, tail, tail_length(length)) == 0))
            return slot;
    }
}

static bool grow(VcdCodes *codes, Error *error) {
    VcdCodes larger = *codes;
    larger.slot_count = MAX(codes->slot_count * 2, 256);
    larger.slots = allocate(larger.slot_count, sizeof *larger.slots, error);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < codes->slot_count; i++) {
        const VcdCodeSlot *slot = &codes->slots[i];
        if (slot->length > 0)
            *find_slot(&larger, slot->key, text_string(&codes->tails) + slot->tail, slot->length) = *slot;
    }
    free(codes->slots);
    *codes = larger;
    return true;
}

VcdCode *vcd_codes_declare(VcdCodes *codes, const char *text, size_t length, Error *error) {
    if (codes->used * 2 >= codes->slot_count && !grow(codes, error))
        return NULL;
    const char *tail = text + length - tail_length(length);
    VcdCodeSlot *slot = find_slot(codes, pack(text, length), tail, length);
    if (slot->length == 0) {
        const size_t tail_start = codes->tails.length;
        text_add_bytes(&codes->tails, tail, tail_length(length));
        if (!text_ok(&codes->tails, error))
            return NULL;
        *slot = (VcdCodeSlot){
            .key = pack(text, length), .length = (uint32_t)length, .tail = (uint32_t)tail_start};
        codes->used++;
        codes->longest = MAX(codes->longest, length);
    }
    return &slot->code;
}

const VcdCode *vcd_codes_find(const VcdCodes *codes, const char *text, size_t length) {
    return &find_slot(codes, pack(text, length), text + length - tail_length(length), length)->code;
}

void vcd_codes_free(VcdCodes *codes) {
    free(codes->slots);
    text_free(&codes->tails);
    *codes = (VcdCodes){0};
}
