/* Choosing vector instructions at run time. Every kernel that uses them has a portable twin. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#if defined(__x86_64__) && !defined(VPANEL_PORTABLE)
#define HAS_AVX2_KERNELS 1
#define AVX2_KERNEL __attribute__((target("avx2,bmi,bmi2,popcnt")))

static inline bool cpu_has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
}
#else
#define HAS_AVX2_KERNELS 0
#endif

/* For a body that is compiled into both twins. */
#define KERNEL_BODY static inline __attribute__((always_inline))

/* For a thread that fills what another has just read: taking a line back from a distant core takes as long as
 * writing the next few thousand bytes. The address need not be valid. */
static inline void prefetch_after_writing(const void *written) {
#if defined(__x86_64__)
    __asm__("prefetchw 4096(%0)" : : "r"(written));
#else
    __builtin_prefetch((const void *)((uintptr_t)written + 4096), 1);
#endif
}
