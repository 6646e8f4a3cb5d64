/* Building JSON with cJSON, without its pitfalls: integers keep every digit, strings are valid UTF-8,
 * and one check at the end covers every allocation. */
#pragma once

#include "base/text.h"

#include <cJSON.h>

typedef struct {
    cJSON *root;
    bool failed;
} JsonBuilder;

/* An object or array under construction. Adding to an array takes NULL as the key. */
typedef struct {
    JsonBuilder *builder;
    cJSON *item;
} JsonOut;

/* Starts the root object. */
JsonOut json_begin(JsonBuilder *builder);

JsonOut json_add_object(JsonOut parent, const char *key);
JsonOut json_add_array(JsonOut parent, const char *key);
void json_add_string(JsonOut parent, const char *key, const char *value); /* NULL gives null. */
void json_add_number(JsonOut parent, const char *key, double value);      /* Not finite gives null. */
void json_add_integer(JsonOut parent, const char *key, int64_t value);
void json_add_bool(JsonOut parent, const char *key, bool value);
void json_add_null(JsonOut parent, const char *key);

/* Adds the text as a string, and frees it. */
void json_add_text(JsonOut parent, const char *key, Text *value);

/* Adds an array with a string for each line. */
void json_add_lines(JsonOut parent, const char *key, const char *lines);

/* Adds the document and a newline to `text`, which is marked failed if anything did, and frees the tree. */
void json_finish(JsonBuilder *builder, Text *text);
