/* Strict reading of the JSON files that users keep. Every error names the file and the key. */
#pragma once

#include "base/text.h"

#include <cJSON.h>

#define JSON_SIZE_LIMIT ((size_t)4 << 20)
#define JSON_DEPTH_LIMIT 32
#define JSON_KEY_LIMIT 1024 /* In one object. */

/* For a reader that goes on after a mistake. Start with {0}. */
typedef struct {
    Error list; /* One a line, for as many as fit. */
    size_t listed_count;
    size_t count;
} JsonMistakes;

/* A place in a document, which need not hold anything. */
typedef struct {
    const cJSON *item; /* NULL where the key is absent. */
    const char *file;
    Error *error;
    JsonMistakes *mistakes; /* If not NULL, it gets each error too. */
    char path[128];         /* "rules[3].min" */
} JsonNode;

/* Both return a tree to free with cJSON_Delete. Duplicate keys and trailing text are errors. */
cJSON *json_parse(const char *name, const char *bytes, size_t count, Error *error);
cJSON *json_load(const char *path, Error *error);

JsonNode json_root(const cJSON *tree, const char *file, Error *error);
JsonNode json_key(JsonNode object, const char *key);

/* Walk the items of an array or the members of an object, whose key is `item->string`:
 * for (JsonNode n = json_first(parent); n.item; n = json_next(parent, n)) */
JsonNode json_first(JsonNode parent);
JsonNode json_next(JsonNode parent, JsonNode child);

/* Sets the error to "FILE: PATH: message". */
void json_set_error(const JsonNode *node, const char *format, ...) PRINTF_LIKE(2);
#define JSON_FAIL(node, ...) (json_set_error(&(node), __VA_ARGS__), false)

/* True if there are none. Otherwise they become the error. */
bool json_has_no_mistakes(const JsonMistakes *mistakes, Error *error);

/* Each of these fails if the node is absent or of another kind. Lists of words end with NULL. */
/* NULL allows any key. Where mistakes are gathered, an unknown key is one, and the object can still be read.
 */
bool json_object(JsonNode node, const char *const *known_keys);
bool json_array(JsonNode node, size_t min_items, size_t max_items);
bool json_string(JsonNode node, const char **value); /* The string belongs to the tree. */
bool json_number(JsonNode node, double *value);
bool json_integer(JsonNode node, int min, int max, int *value);
bool json_bool(JsonNode node, bool *value);
bool json_choice(JsonNode node, const char *const *words, int *index);

/* Gives "" if the node is absent. */
bool json_optional_string(JsonNode node, const char **value);

/* Checks the root's "format" against the newest version that this release reads. */
bool json_format_version(JsonNode root, int newest, int *version);
