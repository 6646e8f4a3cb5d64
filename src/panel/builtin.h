/* The files of panels/, which the build turns into arrays. Each list ends with a NULL name. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name;
    const char *text;
    size_t size;
} BuiltinFile;

extern const BuiltinFile builtin_panels[];
extern const BuiltinFile builtin_mappings[];
