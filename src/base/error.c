#include "base/error.h"

#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_list_into(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void error_prefix(Error *error, const char *format, ...) {
    const Error cause = *error;
    Error context;
    va_list arguments;
    va_start(arguments, format);
    format_list_into(context.message, sizeof context.message, format, arguments);
    va_end(arguments);
    error_set(error, "%s%s", context.message, cause.message);
}

void error_from_errno(Error *error, const char *name, const char *action) {
    char cause[128] = "unknown error";
    (void)strerror_r(errno, cause, sizeof cause);
    error_set(error, "%s: cannot %s: %s", name, action, cause);
}

bool error_is_about_memory(const Error *error) {
    const char *cause = strrchr(error->message, ':');
    return strcmp(cause ? cause + 1 + (cause[1] == ' ') : error->message, OUT_OF_MEMORY) == 0;
}

void *allocate(size_t count, size_t item_size, Error *error) {
    void *memory = calloc(MAX(count, 1), item_size);
    if (!memory)
        error_set(error, OUT_OF_MEMORY);
    return memory;
}
