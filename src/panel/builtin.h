/* The files of panels/, which the build turns into arrays. Each list ends with a NULL name. */
#pragma once

#include "base/units.h"

typedef struct {
    const char *name;
    const char *const *aliases; /* Ends with NULL. */
    unsigned shelf;             /* The number of its folder, in the order of embed.cmake. */
    const char *text;
    size_t size;
} BuiltinFile;

extern const BuiltinFile builtin_panels[];
extern const BuiltinFile builtin_bases[]; /* Not listed: for other files to extend, and `auto`. */
extern const BuiltinFile builtin_mappings[];

/* The file with this whole name or alias, in any letter case, or NULL. */
const BuiltinFile *builtin_named(const BuiltinFile *list, const char *name);

/* The names of a few panels that this one may be a slip for, with commas, or "". */
Label builtin_near_matches(const char *name);

/* Whether a panel's name is a file's path, whatever the built-in panels are called. */
bool panel_is_path(const char *name_or_path);
