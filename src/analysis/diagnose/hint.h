/* Likely causes. A hint never changes the verdict. */
#pragma once

#include "base/text.h"

#define HINT_LIMIT 16

typedef struct {
    const char *id;
    char text[480];
    unsigned clocks_per_pixel; /* Of `clock-enable`, and otherwise 0. */
} Hint;

/* A list being filled. */
typedef struct {
    Hint *items; /* With room for HINT_LIMIT. */
    size_t count;
    bool failed; /* Memory ran out. */
} Hints;

/* Takes the text and frees it. */
void hints_add(Hints *hints, const char *id, Text *text);
