/* The linker wraps the product's own calls. Those of libraries are taken over by defining them here. */
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE
#include "faults/injector.h"

#include <errno.h>
#include <execinfo.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* These run before the sanitizer is ready. */
#define EARLY __attribute__((no_sanitize("address", "undefined")))
#define EXPORTED __attribute__((visibility("default"))) EARLY

#define THREAD_LIMIT 256
#define STACK_DEPTH 32
#define HASHED_CALLERS 8 /* The first three are in this file. */
#define HASHED_LIBRARY_DEPTH 5
#define PAGE_OFFSET_MASK 0xFFF /* The part of an address that is the same in every run. */

extern char __executable_start[], etext[];

static FILE *survey;
static FaultKind armed;
static atomic_long calls_left;
static _Thread_local bool is_watched; /* Not while the sanitizer sets a thread up, nor while listing. */
static _Thread_local FILE *failed_file;

__attribute__((noinline)) static void list_call(const char *name) {
    void *stack[STACK_DEPTH];
    uint64_t hash = 0;
    is_watched = false;
    const int depth = backtrace(stack, STACK_DEPTH);
    for (int i = 0, callers = 0; i < depth && callers < HASHED_CALLERS; i++) {
        const bool is_ours = (char *)stack[i] >= __executable_start && (char *)stack[i] < etext;
        callers += is_ours;
        if (is_ours || i < HASHED_LIBRARY_DEPTH)
            hash = hash * 1000003 + ((uintptr_t)stack[i] & PAGE_OFFSET_MASK);
    }
    (void)fprintf(survey, "%s:%llx ", name, (unsigned long long)hash);
    is_watched = true;
}

__attribute__((noinline)) EARLY static bool fails(const char *name, int cause) {
    if (!is_watched)
        return false;
    if (armed == FAULT_SURVEY)
        list_call(name);
    if (armed == FAULT_NONE || armed == FAULT_SURVEY || calls_left-- != 0)
        return false;
    if (armed == FAULT_KILLS)
        (void)raise(SIGKILL);
    errno = cause;
    return true;
}

void injector_init(FILE *listing) {
    void *stack[1];
    backtrace(stack, 1); /* Its first call loads a library. */
    survey = listing;
    is_watched = true;
}

void injector_arm(FaultKind kind, long number) {
    calls_left = number;
    armed = kind;
}

/* AddressSanitizer's allocator if it is there, and otherwise the C library's. */
#define ALLOCATOR(name, parameters, arguments)                                                               \
    void *__interceptor_##name parameters __attribute__((weak));                                             \
    void *__libc_##name parameters;                                                                          \
    EXPORTED void *name parameters {                                                                         \
        if (fails("allocate", ENOMEM))                                                                       \
            return NULL;                                                                                     \
        return __interceptor_##name ? __interceptor_##name arguments : __libc_##name arguments;              \
    }

/* NOLINTBEGIN(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name) */
ALLOCATOR(malloc, (size_t size), (size))
ALLOCATOR(calloc, (size_t count, size_t size), (count, size))
ALLOCATOR(realloc, (void *memory, size_t size), (memory, size))
#define __libc_aligned_alloc __libc_memalign
ALLOCATOR(aligned_alloc, (size_t alignment, size_t size), (alignment, size))

/* libzip reads with these. */
EXPORTED size_t fread(void *bytes, size_t size, size_t count, FILE *file) {
    failed_file = fails("read", EIO) ? file : NULL;
    return failed_file ? 0 : (fread_unlocked)(bytes, size, count, file);
}

EXPORTED int ferror(FILE *file) {
    return file == failed_file || ferror_unlocked(file);
}

#define WRAP(type, name, parameters, arguments)                                                              \
    type __real_##name parameters;                                                                           \
    type __wrap_##name parameters {                                                                          \
        return fails(#name, EIO) ? -1 : __real_##name arguments;                                             \
    }

WRAP(ssize_t, read, (int file, void *bytes, size_t size), (file, bytes, size))
WRAP(ssize_t, pread64, (int file, void *bytes, size_t size, off_t at), (file, bytes, size, at))
WRAP(ssize_t, write, (int file, const void *bytes, size_t size), (file, bytes, size))
WRAP(int, open64, (const char *path, int flags, mode_t mode), (path, flags, mode))
WRAP(int, dup, (int file), (file))
WRAP(int, mkstemp64, (char *path), (path))
WRAP(int, mkdir, (const char *path, mode_t mode), (path, mode))
WRAP(int, rename, (const char *from, const char *to), (from, to))
WRAP(int, linkat, (int here, const char *from, int there, const char *to, int flags),
     (here, from, there, to, flags))
/* NOLINTEND(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name) */

typedef struct {
    void *(*run)(void *context);
    void *context;
} ThreadStart;

static void *start_watched(void *context) {
    const ThreadStart *start = context;
    is_watched = true;
    void *result = start->run(start->context);
    is_watched = false;
    return result;
}

int __real_pthread_create(pthread_t *thread, const pthread_attr_t *options, void *(*run)(void *),
                          void *context);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *options, void *(*run)(void *),
                          void *context) {
    static ThreadStart starts[THREAD_LIMIT];
    static atomic_uint start_count;
    if (fails("pthread_create", EAGAIN))
        return EAGAIN;
    ThreadStart *start = &starts[start_count++ % THREAD_LIMIT];
    *start = (ThreadStart){run, context};
    is_watched = false;
    const int status = __real_pthread_create(thread, options, start_watched, start);
    is_watched = true;
    return status;
}

/* A descriptor is gone even if closing it reports an error, as it does when a network disk is full. */
int __real_close(int file);
int __wrap_close(int file) {
    const int status = __real_close(file);
    return fails("close", EIO) ? -1 : status;
}
