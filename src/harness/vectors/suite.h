/* Finds vector files and lists their cases. docs/vectors.md has the format. */
#pragma once

#include "base/json_read.h"

#define VECTOR_FORMAT 1
#define CASE_LIMIT 10000 /* In one file. */

typedef struct {
    char *path;
    Text bytes;  /* As they were read, for --update. */
    cJSON *tree; /* NULL if the file cannot be read. */
} VectorFile;

/* A file that is broken as a whole is one case with a `fault`. */
typedef struct {
    const VectorFile *file;
    const cJSON *item; /* In the file's table of cases, or NULL for a file that is one case. */
    size_t index;
    const char *name; /* "" if it has none. */
    char *id;         /* "PATH: NAME", or the path. */
    char *fault;      /* Why it cannot be run, or NULL. */
} SuiteCase;

/* Start with {0}. */
typedef struct {
    VectorFile **files;
    size_t file_count;
    size_t file_capacity;
    SuiteCase *cases; /* By path, and then in their file's order. */
    size_t case_count;
    size_t case_capacity;
} Suite;

/* Adds files, and the vector files in and below folders. It fails if a path does not exist or holds none. */
bool suite_load(Suite *suite, const char *const *paths, size_t path_count, Error *error);
void suite_free(Suite *suite);

/* Keeps the cases whose id holds one of the patterns, in which * and ? are wildcards. A broken file stays,
 * since it may hide a match. It fails if a pattern matches nothing. */
bool suite_filter(Suite *suite, const char *const *patterns, size_t pattern_count, Error *error);

/* Keeps every `count`th case, for a shard from 1 to `count`. */
void suite_shard(Suite *suite, unsigned shard, unsigned count);

/* The case's own object, and its file's. They are the same in a file that is one case. */
JsonNode case_node(const SuiteCase *vector, Error *error);
JsonNode case_file_node(const SuiteCase *vector, Error *error);

/* The case's value for a key or, if it has none, its file's. */
JsonNode case_key(const SuiteCase *vector, const char *key, Error *error);

/* Adds the path that a string in a vector stands for: it is relative to the vector. */
bool vector_path(JsonNode node, Text *path);
void add_vector_path(Text *path, const char *vector_file, const char *name);
