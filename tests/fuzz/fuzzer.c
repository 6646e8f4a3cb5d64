/* libFuzzer's entry. $FUZZ_TARGET names the target. */
#include "fuzz/targets.h"

#include <malloc.h>
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <string.h>

#define LARGE_SIZE 32768
#define KEPT_LIMIT 64

void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);

/* The sanitizer maps each large block anew, which took most of the time. So freed ones are kept, poisoned. */
static struct {
    void *memory;
    size_t size;
} kept[KEPT_LIMIT];

#define UNTRACED __attribute__((no_sanitize("coverage")))

UNTRACED void *__wrap_calloc(size_t count, size_t size) {
    for (size_t i = 0; count * size >= LARGE_SIZE && i < KEPT_LIMIT; i++) {
        void *memory = kept[i].memory;
        if (memory && kept[i].size == count * size) {
            kept[i].memory = NULL;
            ASAN_UNPOISON_MEMORY_REGION(memory, count * size);
            return memset(memory, 0, count * size);
        }
    }
    return __real_calloc(count, size);
}

UNTRACED void __wrap_free(void *memory) {
    static size_t turn;
    const size_t size = malloc_usable_size(memory);
    if (size < LARGE_SIZE || size > 2 * STREAM_CAPACITY) {
        __real_free(memory);
        return;
    }
    PROMISE(!__asan_address_is_poisoned(memory));
    ASAN_POISON_MEMORY_REGION(memory, size);
    turn = (turn + 1) % KEPT_LIMIT;
    __real_free(kept[turn].memory);
    kept[turn].memory = memory;
    kept[turn].size = size;
}

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

/* Puts an extreme number in place of one in the text, which changing bytes at random seldom does. */
__attribute__((visibility("default"))) UNTRACED size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size,
                                                                               size_t room, unsigned seed) {
    static const char *const numbers[] = {"0",
                                          "-1",
                                          "1",
                                          "4096",
                                          "65535",
                                          "2147483647",
                                          "4294967296",
                                          "2305843009213693951",
                                          "9223372036854775807",
                                          "18446744073709551615",
                                          "0.000001",
                                          "1e6",
                                          "1e12",
                                          "1e18",
                                          "1e308",
                                          "-1e308",
                                          "1e-308"};
    static const char digits[] = "0123456789.";
    const char *number = numbers[(unsigned)rand_r(&seed) % COUNT_OF(numbers)];
    const size_t length = strlen(number);
    size_t start = (size_t)rand_r(&seed) % (size + 1);
    while (start < size && !memchr(digits, bytes[start], sizeof digits - 1))
        start++;
    size_t end = start;
    while (end < size && memchr(digits, bytes[end], sizeof digits - 1))
        end++;
    if (rand_r(&seed) % 2 || start == size || size + length > room)
        return LLVMFuzzerMutate(bytes, size, room);
    memmove(bytes + start + length, bytes + end, size - end);
    for (size_t i = 0; i < length; i++)
        bytes[start + i] = (uint8_t)number[i];
    return size - (end - start) + length;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const Target *target;
    for (const Target *known = targets; !target; known++) {
        const char *name = getenv("FUZZ_TARGET");
        PROMISE(name && known->name);
        target = strcmp(known->name, name) == 0 ? known : NULL;
    }
    target->run((Input){bytes, size});
    return 0;
}
