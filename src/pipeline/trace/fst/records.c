/* One signal's changes. Each record starts with a varint that has the step to its time and, for one bit, the
 * value; wider values follow as packed bits or as characters. */
#include "pipeline/trace/bytes.h"
#include "pipeline/trace/fst/fst.h"

#include <math.h>

uint64_t fst_next_step(const FstHandle *handle) {
    FstBytes ahead = handle->records;
    const uint64_t code = fst_take_varint(&ahead);
    return ahead.overrun ? UINT64_MAX : code >> (handle->width != 1 ? 1 : code % 2 ? 4 : 2);
}

bool fst_schedule(FstFile *fst, FstHandle *handle, uint64_t time_index, Error *error) {
    if (handle->records.at == handle->records.end)
        return true;
    const uint64_t step = fst_next_step(handle);
    if (step >= fst->time_count - time_index)
        return FST_DAMAGED(fst, fst->block.body.offset, "a change is past its block's last time", error);
    handle->next = fst->first_handles[time_index + step];
    fst->first_handles[time_index + step] = (uint32_t)(handle - fst->handles) + 1;
    return true;
}

static void set_digit(Change *change, uint8_t character, uint32_t place) {
    const int letter = character | 0x20;
    const bool known = letter == '0' || letter == '1' || letter == 'l' || letter == 'h';
    change->value |= (uint32_t)(letter == '1' || letter == 'h' || letter == 'z') << place;
    change->unknown |= (uint32_t)!known << place;
}

/* `count` bits, of which the last is `end` bits into the bytes; the first byte's top bit comes first. */
static uint32_t packed_bits(const uint8_t *bytes, uint32_t end, uint32_t count) {
    uint64_t word = 0;
    for (uint32_t at = (end - count) / 8; at * 8 < end; at++)
        word = word << 8 | bytes[at];
    return (uint32_t)(word >> (8 - end % 8) % 8) & low_bits(count);
}

static void add_words(const FstHandle *handle, const uint8_t *value, bool packed, const SignalTable *table,
                      int64_t time, TraceBatch *batch) {
    for (uint32_t first = 0; first < handle->width; first += CHANNEL_BITS) {
        Change change = {.time = time, .channel = handle->channel + first / CHANNEL_BITS};
        const uint32_t end = handle->width - first;
        const uint32_t count = MIN(end, CHANNEL_BITS);
        if (!table->channels[change.channel].wanted)
            continue;
        if (packed)
            change.value = packed_bits(value, end, count);
        for (uint32_t place = 0; !packed && place < count; place++)
            set_digit(&change, value[end - 1 - place], place);
        batch->changes[batch->change_count++] = change;
    }
}

void fst_add_value(const FstFile *fst, const FstHandle *handle, const uint8_t *value,
                   const SignalTable *table, int64_t time, TraceBatch *batch) {
    if (handle->width > 0) {
        add_words(handle, value, false, table, time, batch);
        return;
    }
    const double volts = double_from_bits(fst->reals_are_big_endian ? load_be64(value) : load_le64(value));
    batch_add_volts(batch, time, handle->channel, isfinite(volts) ? volts : NAN);
}

bool fst_add_record(const FstFile *fst, FstHandle *handle, const SignalTable *table, int64_t time,
                    TraceBatch *batch, Error *error) {
    const uint64_t code = fst_take_varint(&handle->records);
    const bool packed = code % 2 == 0;
    if (handle->width == 1) {
        Change change = {.time = time, .value = packed && code & 2, .channel = handle->channel};
        if (!packed)
            set_digit(&change, (uint8_t) "xzhuwl-?"[code >> 1 & 7], 0);
        batch->changes[batch->change_count++] = change;
        return true;
    }
    const uint8_t *value = handle->records.at;
    const size_t size = packed ? (fst_value_size(handle) + 7) / 8 : fst_value_size(handle);
    if (size > (size_t)(handle->records.end - value))
        return FST_DAMAGED(fst, fst->block.body.offset, "a value is cut short", error);
    handle->records.at += size;
    if (!packed) {
        fst_add_value(fst, handle, value, table, time, batch);
    } else if (handle->width > 0) {
        add_words(handle, value, true, table, time, batch);
    } else { /* A real whose eight bytes all happen to be the characters 0 and 1 is packed like bits. */
        uint8_t bytes[sizeof(double)];
        for (unsigned i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)('0' + (*value >> (7 - i) & 1));
        fst_add_value(fst, handle, bytes, table, time, batch);
    }
    return true;
}
