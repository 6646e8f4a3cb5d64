/* Tuned kernel: the commonest items of a VCD body, eight characters at a time, on any processor. */
#include "pipeline/trace/vcd/scan.h"

/* Lines are tried in bulk after this many plain items, so that a file of another layout loses little. */
#define ITEMS_BEFORE_LINES 48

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
    if (text[1] == '\n') {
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

static inline bool scan_timestamp(VcdScan *scan, const char **at) {
    uint64_t ticks;
    *at = scan_decimal(*at, &ticks);
    if (!*at || !ends_item(*at) || ticks > scan->tick_limit || vcd_scan_time(scan, ticks) < scan->time)
        return false;
    scan->time = vcd_scan_time(scan, ticks);
    return true;
}

static inline bool scan_value(VcdScan *scan, char first, const char **at) {
    uint64_t value = (uint64_t)(first & 1);
    size_t digit_count = 1;
    if (first == 'b') {
        const char *digits = *at;
        *at = scan_binary(digits, &value);
        digit_count = (size_t)(*at - digits);
        if (digit_count == 0 || *(*at)++ != ' ')
            return false;
    } else if ((first & ~1) != '0') {
        return false;
    }
    const VcdCode *code = scan_code(scan->reader, at);
    if (!code || !ends_item(*at))
        return false;
    if (code->kind == CODE_SKIPPED)
        return true;
    if (digit_count > code->plain_width)
        return false;
    *scan->change++ = (Change){.time = scan->time, .value = (uint32_t)value, .channel = code->channel};
    return true;
}

/* The stream's zero padding matches no item. */
bool vcd_scan_items(VcdScan *shared, size_t count) {
    VcdScan scan = *shared;
    for (; count > 0 && ends_item(scan.done); count--) {
        const char *at = scan.done + 1 + (*scan.done == '\r');
        const char first = *at++;
        if (!(first == '#' ? scan_timestamp(&scan, &at) : scan_value(&scan, first, &at)))
            break;
        scan.lines += *scan.done != ' ';
        scan.done = at;
    }
    *shared = scan;
    return count == 0;
}

static void scan_lines(UNUSED VcdScan *scan, UNUSED const Stream *stream, UNUSED const Change *full) {
#if HAS_AVX2_KERNELS
    bool regular = *scan->done == '\n' && scan->done - stream->buffer >= 16 && cpu_has_avx2();
    while (regular && stream->end - scan->done > VCD_CHUNK && full - scan->change > VCD_CHUNK / 3)
        regular = vcd_scan_lines_avx2(scan);
#endif
}

void vcd_scan_common(Trace *trace, TraceBatch *batch) {
    VcdReader *reader = trace->state;
    if (!reader->started)
        return;
    VcdScan scan = {reader, trace->stream->next, batch->changes + batch->change_count, reader->time,
                    .in_fs = reader->fs_per_tick % 1000 != 0};
    scan.scale = scan.in_fs ? reader->fs_per_tick : reader->fs_per_tick / 1000;
    scan.tick_limit = (uint64_t)TIME_LIMIT_PS / scan.scale;
    const Change *const full = batch->changes + BATCH_CHANGES;
    for (size_t count = ITEMS_BEFORE_LINES;
         (size_t)(full - scan.change) >= count && vcd_scan_items(&scan, count); count = MIN(2 * count, 1024))
        scan_lines(&scan, trace->stream, full);
    trace->stream->next = scan.done;
    reader->time = scan.time;
    reader->line += scan.lines;
    batch->change_count = (size_t)(scan.change - batch->changes);
}
