/* Replaces values in the text of a JSON document, and leaves every other byte as it is. */
#pragma once

#include "base/json_read.h"

typedef struct {
    const cJSON *item;
    const char *json;
} Replacement;

/* `tree` must be what json_parse made of `text`, in UTF-8. Of a value and one within it, the outer one
 * counts. */
void json_rewrite(Text *out, const char *text, const cJSON *tree, const Replacement *replacements,
                  size_t count);
