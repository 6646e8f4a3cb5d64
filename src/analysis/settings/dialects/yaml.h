/* A YAML document, with its merge keys and ESPHome's substitutions. */
#pragma once

#include "analysis/settings/sources.h"
#include "base/units.h"

#include <yaml.h>

#define YAML_ANCHOR_LIMIT 1000

typedef struct {
    const Source *source;
    const BuildOptions *options;
    yaml_document_t document;
    bool is_loaded;
} Yaml;

/* Loads the first document. Free it also when this fails. */
bool yaml_load(Yaml *yaml, const Source *source, const BuildOptions *options, Error *error);
void yaml_unload(Yaml *yaml);

/* The value of a mapping's key, or NULL. `is_open`, if not NULL, gets whether a merge that cannot be read may
 * supply it. */
const yaml_node_t *yaml_member(Yaml *yaml, const yaml_node_t *mapping, const char *key, bool *is_open);

/* Empty unless it is a scalar. */
Slice yaml_scalar(const yaml_node_t *node);
Spot yaml_spot(const Yaml *yaml, const yaml_node_t *node);

/* A scalar's text, with $name and ${name} replaced. The error has the cause alone. */
bool yaml_substitute(Yaml *yaml, const yaml_node_t *node, Label *text, Error *error);
