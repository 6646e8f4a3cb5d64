/* A panel file and the files that it extends. */
#pragma once

#include "base/json_read.h"

#define PANEL_FORMAT 2
#define LAYER_LIMIT 8

/* Start with {0}. The first is the file itself, and each is followed by the one that it extends. */
typedef struct {
    cJSON *trees[LAYER_LIMIT];
    char *files[LAYER_LIMIT];
    size_t count;
    Error *error; /* These two go into the nodes. */
    JsonMistakes *mistakes;
} Layers;

/* Takes the tree, which may be NULL after an error, and loads what it extends. Free them with layers_free,
 * also when this fails. */
bool layers_load(Layers *layers, cJSON *tree, const char *file);
void layers_free(Layers *layers);

JsonNode layers_root(const Layers *layers, size_t layer);

/* The key of the first layer that has it. */
JsonNode layers_key(const Layers *layers, const char *key);

/* Likewise, a member of the object with that key. An object with a "type" inherits no members. */
JsonNode layers_member(const Layers *layers, const char *key, const char *member);

/* The members of all the objects with that key, the oldest first, each as the first layer has it. Returns how
 * many there are, and refuses more than `limit`. */
size_t layers_members(const Layers *layers, const char *key, JsonNode *members, size_t limit);
