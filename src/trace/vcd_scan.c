/* Tuned kernel: the commonest items of a VCD body, eight characters at a time.
 * It stops at anything unusual or wrong and leaves that to vcd_read_item, which defines the format. */
#include "trace/vcd.h"

#include "base/units.h"

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

static inline uint64_t load_eight(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* How many bytes come before the first one that is not zero. */
static inline unsigned leading_clear_bytes(uint64_t marks) {
    return marks ? (unsigned)__builtin_ctzll(marks) / 8 : 8;
}

static inline unsigned count_decimal_digits(uint64_t word) {
    const uint64_t digits = word ^ EACH_BYTE('0');
    return leading_clear_bytes((digits | (digits + EACH_BYTE(0x76))) & EACH_BYTE(0x80));
}

/* The value of the first `count` digits, from 1 to 8. */
static inline uint64_t decimal_value(uint64_t word, unsigned count) {
    word = (word & EACH_BYTE(0x0F)) << (64 - 8 * count);
    word = (word * 2561 >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 6553601 >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return word * UINT64_C(42949672960001) >> 32;
}

/* Reads up to 16 digits. Returns what follows them, or NULL if there is none. */
static inline const char *scan_decimal(const char *at, uint64_t *value) {
    static const uint32_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    const uint64_t first = load_eight(at);
    const unsigned count = count_decimal_digits(first);
    if (count == 0)
        return NULL;
    *value = decimal_value(first, count);
    if (count < 8)
        return at + count;
    const uint64_t second = load_eight(at + 8);
    const unsigned more = count_decimal_digits(second);
    if (more > 0)
        *value = *value * powers[more] + decimal_value(second, more);
    return at + 8 + more;
}

/* Reads any number of 0 and 1, keeping the last 64. */
static inline const char *scan_binary(const char *at, uint64_t *value) {
    *value = 0;
    for (;; at += 8) {
        const uint64_t digits = load_eight(at) ^ EACH_BYTE('0');
        const unsigned count = leading_clear_bytes(digits & EACH_BYTE(0xFE));
        const uint64_t gathered = (digits & EACH_BYTE(1)) * UINT64_C(0x8040201008040201) >> 56;
        *value = *value << count | gathered >> (8 - count);
        if (count < 8 || at[8] == ' ')
            return at + count;
    }
}

/* Looks up the code at `*at` and moves past it. NULL for one of eight characters or more. */
static inline const VcdCode *scan_code(const VcdReader *reader, const char **at) {
    const char *text = *at;
    if (text[1] == '\n' && (unsigned char)text[0] < COUNT_OF(reader->short_codes)) {
        ++*at;
        return &reader->short_codes[(unsigned char)text[0]];
    }
    const uint64_t word = load_eight(text);
    const unsigned length = leading_clear_bytes((word - EACH_BYTE('!')) & ~word & EACH_BYTE(0x80));
    if (length == 0 || length == 8)
        return NULL;
    *at += length;
    return vcd_codes_find_packed(&reader->codes, word & ((UINT64_C(1) << 8 * length) - 1));
}

static inline bool ends_item(const char *at) {
    return *at == '\n' || *at == ' ' || (at[0] == '\r' && at[1] == '\n');
}

void vcd_scan_common(Trace *trace, TraceBatch *batch) {
    VcdReader *reader = trace->state;
    if (!reader->started)
        return;
    const bool in_fs = reader->fs_per_tick % 1000 != 0;
    const uint64_t scale = in_fs ? reader->fs_per_tick : reader->fs_per_tick / 1000;
    const uint64_t tick_limit = (uint64_t)TIME_LIMIT_PS / scale;
    Change *change = batch->changes + batch->change_count;
    const Change *const full = batch->changes + BATCH_CHANGES;
    int64_t time = reader->time;
    uint64_t lines = 0;

    /* `done` is the space after the last whole item. The stream's zero padding matches no item. */
    const char *done = trace->stream->next;
    while (change < full) {
        const char *at = done + 1;
        if (*done != '\n') {
            if (!ends_item(done))
                break;
            at += *done == '\r';
        }
        const char first = *at++;
        uint64_t value = (uint64_t)(first & 1);
        if (first == '#') {
            at = scan_decimal(at, &value);
            if (!at || !ends_item(at) || value > tick_limit)
                break;
            const int64_t next_time = (int64_t)(in_fs ? (value * scale + 500) / 1000 : value * scale);
            if (next_time < time)
                break;
            time = next_time;
        } else {
            size_t digit_count = 1;
            if (first == 'b') {
                const char *digits = at;
                at = scan_binary(digits, &value);
                digit_count = (size_t)(at - digits);
                if (digit_count == 0 || *at++ != ' ')
                    break;
            } else if ((first & ~1) != '0') {
                break;
            }
            const VcdCode *code = scan_code(reader, &at);
            if (!code || !ends_item(at))
                break;
            if (code->kind != CODE_SKIPPED) {
                if (code->kind != CODE_BITS || code->width > CHANNEL_BITS || digit_count > code->width)
                    break;
                *change++ = (Change){.time = time, .value = (uint32_t)value, .channel = code->channel};
            }
        }
        lines += *done != ' ';
        done = at;
    }
    trace->stream->next = done;
    reader->time = time;
    reader->line += lines;
    batch->change_count = (size_t)(change - batch->changes);
}
