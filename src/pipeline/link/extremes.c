#include "pipeline/link/extremes.h"

#include "base/cpu.h"

/* Plain loops without branches, which the compiler turns into vector instructions. */
KERNEL_BODY Extremes find(const int32_t *times_ps, size_t count) {
    uint32_t lowest = (uint32_t)NO_TIME; /* Unsigned, so that NO_TIME is the largest. */
    int32_t highest = NO_TIME;
    int32_t signed_lowest = NO_TIME;
    for (size_t i = 0; i < count; i++) {
        lowest = MIN(lowest, (uint32_t)times_ps[i]);
        highest = MAX(highest, times_ps[i]);
        signed_lowest = MIN(signed_lowest, times_ps[i]);
    }
    return (Extremes){(int32_t)lowest, highest, signed_lowest < NO_TIME, INT32_MAX};
}

KERNEL_BODY Extremes find_where(const int32_t *times_ps, const int32_t *keys, int32_t key, size_t count) {
    uint32_t lowest = (uint32_t)NO_TIME;
    int32_t highest = NO_TIME;
    uint32_t next_key = INT32_MAX;
    for (size_t i = 0; i < count; i++) {
        const int32_t time_ps = times_ps[i] | -(keys[i] != key);
        const uint32_t later_key = (uint32_t)(keys[i] | -(keys[i] <= key));
        lowest = MIN(lowest, (uint32_t)time_ps);
        highest = MAX(highest, time_ps);
        next_key = MIN(next_key, later_key);
    }
    return (Extremes){(int32_t)lowest, highest, false, (int32_t)next_key};
}

#if HAS_AVX2_KERNELS
AVX2_KERNEL static Extremes find_avx2(const int32_t *times_ps, size_t count) {
    return find(times_ps, count);
}

AVX2_KERNEL static Extremes find_where_avx2(const int32_t *times_ps, const int32_t *keys, int32_t key,
                                            size_t count) {
    return find_where(times_ps, keys, key, count);
}
#endif

Extremes extremes_of(const int32_t *times_ps, size_t count) {
#if HAS_AVX2_KERNELS
    if (cpu_has_avx2())
        return find_avx2(times_ps, count);
#endif
    return find(times_ps, count);
}

Extremes extremes_where(const int32_t *times_ps, const int32_t *keys, int32_t key, size_t count) {
#if HAS_AVX2_KERNELS
    if (cpu_has_avx2())
        return find_where_avx2(times_ps, keys, key, count);
#endif
    return find_where(times_ps, keys, key, count);
}
