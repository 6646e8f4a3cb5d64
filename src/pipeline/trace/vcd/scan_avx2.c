/* Tuned kernel: VCD with one item a line. Finding all the line ends first frees each line from waiting for
 * the one before, and sorting them by kind spares a branch that nothing can predict. */
#include "pipeline/trace/vcd/scan.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>

#define BLOCK 64
#define LINE_LIMIT (VCD_CHUNK + BLOCK)

/* Offsets from the chunk's first byte. */
typedef struct {
    uint16_t starts[LINE_LIMIT];
    size_t count;
} Lines;

AVX2_KERNEL static inline uint64_t find_in_block(const char *block, char wanted) {
    const __m256i pattern = _mm256_set1_epi8(wanted);
    const uint32_t low =
        (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)block), pattern));
    const uint32_t high = (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(block + 32)), pattern));
    return (uint64_t)high << 32 | low;
}

/* Writes `step` at a time whether there are that many or not, so that the loop nearly always runs once. */
AVX2_KERNEL static inline size_t add_starts(Lines *lines, size_t count, uint64_t marks, size_t base,
                                            int step) {
    volatile uint16_t *out = lines->starts + count; /* GCC would gather the stores into a slower one. */
    count += (size_t)_mm_popcnt_u64(marks);
    do {
#pragma GCC unroll 16
        for (int i = 0; i < step; i++, marks = _blsr_u64(marks))
            *out++ = (uint16_t)(base + _tzcnt_u64(marks));
    } while (marks);
    return count;
}

/* The `count` digits, up to 16, that end at `end`. False if one of them is something else. */
AVX2_KERNEL static inline bool read_decimal(const char *end, unsigned count, uint64_t *value) {
    static const char keep_last[32] = {[16] = -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
    __m128i digits = _mm_sub_epi8(_mm_loadu_si128((const void *)(end - 16)), _mm_set1_epi8('0'));
    digits = _mm_and_si128(digits, _mm_loadu_si128((const void *)(keep_last + count)));
    const __m128i excess = _mm_subs_epu8(digits, _mm_set1_epi8(9));
    const __m128i fours =
        _mm_madd_epi16(_mm_maddubs_epi16(digits, _mm_set1_epi16(0x010A)), _mm_set1_epi32(0x00010064));
    const uint64_t eights = (uint64_t)_mm_cvtsi128_si64(
        _mm_madd_epi16(_mm_packus_epi32(fours, fours), _mm_set1_epi32(0x00012710)));
    *value = (eights & UINT32_MAX) * 100000000 + (eights >> 32);
    return _mm_testz_si128(excess, excess);
}

/* Fills `times` from index 1, and returns how many of the lines were good. */
AVX2_KERNEL __attribute__((noinline)) static size_t read_timestamps(const VcdScan *shared, const char *chunk,
                                                                    const Lines *lines, int64_t *times) {
    const VcdScan scan = *shared;
    int64_t time = times[0] = scan.time;
    for (size_t i = 0; i < lines->count; i++) {
        const char *digits = chunk + lines->starts[i] + 1;
        const __m256i line_ends =
            _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)digits), _mm256_set1_epi8('\n'));
        const unsigned count = _tzcnt_u32((uint32_t)_mm256_movemask_epi8(line_ends));
        uint64_t ticks;
        if (count - 1 >= 16 || !read_decimal(digits + count, count, &ticks) || ticks > scan.tick_limit ||
            vcd_scan_time(&scan, ticks) < time)
            return i;
        times[i + 1] = time = vcd_scan_time(&scan, ticks);
    }
    return lines->count;
}

/* Undeclared, unless a code of under eight characters runs from here to the line's end. */
AVX2_KERNEL static inline const VcdCode *read_code(const VcdReader *reader, const char *text) {
    static const VcdCode undeclared;
    if (__builtin_expect(text[1] == '\n', true))
        return &reader->short_codes[(unsigned char)text[0]];
    const uint64_t word = load_eight(text);
    const unsigned length = (unsigned)_tzcnt_u64((word - EACH_BYTE('!')) & ~word & EACH_BYTE(0x80)) / 8;
    return length - 1 < 7 && text[length] == '\n'
               ? vcd_codes_find_packed(&reader->codes, _bzhi_u64(word, UINT64_C(8) * length))
               : &undeclared;
}

/* Up to 32 binary digits. Returns how many there are. */
AVX2_KERNEL static inline size_t read_binary(const char *text, __m256i zeros, __m256i lowest,
                                             uint32_t *value) {
    const __m256i digits = _mm256_xor_si256(_mm256_loadu_si256((const void *)text), zeros);
    const __m256i ones = _mm256_slli_epi16(digits, 7);
    const __m256i is_binary = _mm256_cmpeq_epi8(_mm256_and_si256(digits, lowest), digits);
    const size_t count = _tzcnt_u32(~(uint32_t)_mm256_movemask_epi8(is_binary));
    const __m256i reversed =
        _mm256_shuffle_epi8(ones, _mm256_set_epi64x(0x08090A0B0C0D0E0F, 0x0001020304050607,
                                                    0x08090A0B0C0D0E0F, 0x0001020304050607));
    *value = (uint32_t)((uint64_t)__builtin_bswap32((uint32_t)_mm256_movemask_epi8(reversed)) << count >> 32);
    return count;
}

typedef struct {
    uint64_t time_lines[VCD_CHUNK / BLOCK]; /* A bit where each starts. */
    uint16_t times_before[VCD_CHUNK / BLOCK];
    int64_t times[LINE_LIMIT];
} Times;

AVX2_KERNEL static inline size_t timestamps_before(const Times *times, size_t offset) {
    return times->times_before[offset / BLOCK] +
           (size_t)_mm_popcnt_u64(_bzhi_u64(times->time_lines[offset / BLOCK], offset % BLOCK));
}

/* Returns how many of the lines were good. */
AVX2_KERNEL __attribute__((noinline)) static size_t read_values(VcdScan *scan, const char *chunk,
                                                                const Lines *lines, const Times *times) {
    const VcdReader *const reader = scan->reader;
    const uint16_t *const end = lines->starts + lines->count;
    const uint16_t *start = lines->starts;
    Change *change = scan->change;
    __m256i zeros = _mm256_set1_epi8('0');
    __m256i lowest = _mm256_set1_epi8(1);
    __asm__("" : "+x"(zeros), "+x"(lowest)); /* GCC would build them again for each line. */
    for (; start < end; start++) {
        const size_t offset = *start;
        const char *text = chunk + offset;
        uint32_t value = (uint32_t)(unsigned char)*text - '0';
        size_t digit_count = 1;
        if (value > 1) {
            if (*text != 'b')
                break;
            digit_count = read_binary(text + 1, zeros, lowest, &value);
            text += digit_count + 1;
            if (digit_count == 0 || *text != ' ')
                break;
        }
        const VcdCode *code = read_code(reader, text + 1);
        if (digit_count <= code->plain_width) {
            prefetch_after_writing(change);
            change->time = times->times[timestamps_before(times, offset)];
            change->value = value;
            change->unknown = 0;
            change++->channel = code->channel;
        } else if (code->kind != CODE_SKIPPED) {
            break;
        }
    }
    scan->change = change;
    return (size_t)(start - lines->starts);
}

static void drop_from(Lines *lines, size_t offset) {
    while (lines->count > 0 && lines->starts[lines->count - 1] >= offset)
        lines->count--;
}

AVX2_KERNEL bool vcd_scan_lines_avx2(VcdScan *scan) {
    const char *const chunk = scan->done + 1;
    Lines time_lines;
    Lines value_lines;
    Times times;
    size_t time_count = 0;
    size_t value_count = 0;
    size_t end = 0; /* Where the last line starts. It may not be whole, so it is left for the next chunk. */
    for (size_t base = 0; base < VCD_CHUNK; base += BLOCK) {
        const uint64_t starts = find_in_block(chunk + base - 1, '\n');
        const uint64_t time_starts = starts & find_in_block(chunk + base, '#');
        times.time_lines[base / BLOCK] = time_starts;
        times.times_before[base / BLOCK] = (uint16_t)time_count;
        time_count = add_starts(&time_lines, time_count, time_starts, base, 5);
        value_count = add_starts(&value_lines, value_count, starts ^ time_starts, base, 10);
        end = starts ? base + 63 - (size_t)__builtin_clzll(starts) : end;
    }
    const size_t whole_end = end;
    time_lines.count = time_count;
    value_lines.count = value_count;
    drop_from(&time_lines, end);
    const size_t good_times = read_timestamps(scan, chunk, &time_lines, times.times);
    end = good_times < time_lines.count ? time_lines.starts[good_times] : end;
    drop_from(&value_lines, end);
    const size_t good_values = read_values(scan, chunk, &value_lines, &times);
    end = good_values < value_lines.count ? value_lines.starts[good_values] : end;

    scan->time = times.times[timestamps_before(&times, end)];
    scan->lines += timestamps_before(&times, end) + good_values;
    scan->done += end;
    return end == whole_end && end > 0;
}
#endif
