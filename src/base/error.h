/* Why something could not be done. A function that fills an Error returns false or NULL. */
#pragma once

#include "base/common.h"

typedef struct {
    char message[4096]; /* Names the file, the place and the cause. */
} Error;

void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts context, such as the file and the line, in front of the message that is there. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Sets "NAME: cannot ACTION: " and the text of errno. */
void error_from_errno(Error *error, const char *name, const char *action);

/* For `return FAIL(error, ...)`. They are macros so that static analysis sees the false. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_ERRNO(error, name, action) (error_from_errno(error, name, action), false)
#define FAIL_MEMORY(error) FAIL(error, OUT_OF_MEMORY)

#define OUT_OF_MEMORY "out of memory"

/* For a caller that goes on after a refusal, but must not after a failed allocation. */
bool error_is_about_memory(const Error *error);

/* Zeroed memory for `count` items, or NULL with the error set. */
void *allocate(size_t count, size_t item_size, Error *error);
