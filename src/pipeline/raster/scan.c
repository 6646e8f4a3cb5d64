#include "pipeline/raster/scan.h"

#include "base/cpu.h"

#if HAS_AVX2_KERNELS
#include <immintrin.h>
#endif

#define BLOCK 16

size_t scan_for_change_portable(const uint32_t *words, size_t first, size_t end, uint32_t mask,
                                uint32_t value) {
    /* Without a branch inside a block, so that compilers vectorise it. */
    for (; first + BLOCK <= end; first += BLOCK) {
        uint32_t differing = 0;
        for (size_t i = 0; i < BLOCK; i++)
            differing |= words[first + i] ^ value;
        if (differing & mask)
            break;
    }
    while (first < end && (words[first] & mask) == value)
        first++;
    return first;
}

#if HAS_AVX2_KERNELS
AVX2_KERNEL static size_t skip_blocks_avx2(const uint32_t *words, size_t first, size_t end, uint32_t mask,
                                           uint32_t value) {
    const __m256i masks = _mm256_set1_epi32((int)mask);
    const __m256i values = _mm256_set1_epi32((int)value);
    for (; first + BLOCK <= end; first += BLOCK) {
        const __m256i low = _mm256_xor_si256(_mm256_loadu_si256((const void *)(words + first)), values);
        const __m256i high = _mm256_xor_si256(_mm256_loadu_si256((const void *)(words + first + 8)), values);
        if (!_mm256_testz_si256(_mm256_or_si256(low, high), masks))
            break;
    }
    return first;
}
#endif

size_t scan_for_change(const uint32_t *words, size_t first, size_t end, uint32_t mask, uint32_t value) {
#if HAS_AVX2_KERNELS
    if (cpu_has_avx2())
        first = skip_blocks_avx2(words, first, end, mask, value);
#endif
    return scan_for_change_portable(words, first, end, mask, value);
}
