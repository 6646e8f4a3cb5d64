/* What the two tuned VCD scanners share. They stop at anything unusual or wrong, and leave that to
 * vcd_read_item, which defines the format. */
#pragma once

#include "base/cpu.h"
#include "base/units.h"
#include "pipeline/trace/vcd/vcd.h"

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Where a scan has got to. `done` is the space after the last whole item. */
typedef struct {
    const VcdReader *reader;
    const char *done;
    Change *change;
    int64_t time;
    uint64_t lines;

    bool in_fs;
    uint64_t scale; /* From ticks to picoseconds or, with `in_fs`, to femtoseconds. */
    uint64_t tick_limit;
} VcdScan;

/* Takes up to `count` items in any layout, and returns whether it took them all. Each may need a change. */
bool vcd_scan_items(VcdScan *scan, size_t count);

#if HAS_AVX2_KERNELS
#define VCD_CHUNK 2048

/* Takes the lines that end in the VCD_CHUNK bytes after `done`, if each holds one item, and returns whether
 * it took them all. Those bytes must be buffered, and 16 before them; each third may need a change. */
bool vcd_scan_lines_avx2(VcdScan *scan);
#endif

static inline uint64_t load_eight(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

static inline int64_t vcd_scan_time(const VcdScan *scan, uint64_t ticks) {
    return (int64_t)(scan->in_fs ? (ticks * scan->scale + 500) / 1000 : ticks * scan->scale);
}
