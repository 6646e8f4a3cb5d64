/* A file of settings in any dialect, told by its content, and the modes in it. */
#pragma once

#include "analysis/settings/ctext/records.h"
#include "analysis/settings/devicetree/tree.h"
#include "analysis/settings/dialect.h"

#define CANDIDATE_LIMIT 20000

/* Of two modes, the one whose sum of these is higher is read unless another is asked for. */
enum { RANK_CURRENT = 1, RANK_NOT_PREFERRED = -1, RANK_DISABLED = -2, RANK_INCLUDED = -4, RANK_UNUSED = -8 };

/* A mode that has been found, and not yet read. */
struct Candidate {
    const Dialect *dialect;
    Slice name;
    Spot spot;     /* If it has a text, candidates with the same text are one. */
    size_t handle; /* The dialect's own. */
    int rank;
    uint32_t branch;
};

/* It must stay where it is. */
struct SettingsFile {
    Error *error;
    const BuildOptions *options;
    Sources sources;
    CText text;
    Records records;
    Tree tree;
    Candidate *candidates;
    size_t candidate_count;
    size_t candidate_capacity;
    NameTable candidate_texts;
};

/* Finds the modes; having none is no failure. "-" is standard input. The options and the error must outlive
 * the file. Close it also when this fails. */
bool settings_file_open(SettingsFile *file, const char *path, const BuildOptions *options, Error *error);
bool settings_file_parse(SettingsFile *file, const char *name, Slice bytes, const BuildOptions *options,
                         Error *error);

/* The same for text that must be one modeline, with or without its first word and its name. */
bool settings_file_of_modeline(SettingsFile *file, const char *modeline, Error *error);

void settings_file_close(SettingsFile *file);

/* Reads the mode of this name or number or, with NULL, the file's only or preferred one. The error lists
 * them. Free the settings also when this fails. */
bool settings_file_read(SettingsFile *file, const char *name, Settings *settings);

/* For the dialects. */
bool settings_file_add(SettingsFile *file, Candidate candidate);

static inline const Source *settings_file_source(const SettingsFile *file) {
    return &file->sources.items[0];
}

/* To start spot_next_line with. */
static inline Spot settings_file_start(const SettingsFile *file) {
    return (Spot){.source = settings_file_source(file)};
}
