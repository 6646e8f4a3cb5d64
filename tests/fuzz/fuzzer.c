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
