/* The file that a user gives and those that it includes, as text, and places in them. */
#pragma once

#include "base/slice.h"

#include <sys/types.h>

#define SOURCE_SIZE_LIMIT ((size_t)8 << 20)
#define SOURCES_SIZE_LIMIT ((size_t)32 << 20)
#define SOURCE_COUNT_LIMIT 1000
#define SEARCH_LIMIT 64 /* Of the folders that are searched, and of the names that are defined. */

typedef struct {
    char *name;
    Text text; /* UTF-8 with LF line ends and plain spaces, which ends in one; or the bytes of a binary. */
    bool is_binary;
    dev_t device;
    ino_t inode;
} Source;

typedef struct {
    const Source *source;
    unsigned line; /* 0 where there are no lines. */
    Slice text;    /* What a mend may replace there; its start is NULL if there is no such text. */
} Spot;

/* What a compiler would be told. Each list ends with NULL. */
typedef struct {
    const char *folders[SEARCH_LIMIT + 1];
    const char *defined[SEARCH_LIMIT + 1]; /* NAME or NAME=VALUE. */
    const char *undefined[SEARCH_LIMIT + 1];
    bool ignores_includes;
} BuildOptions;

/* Start with {0}. */
typedef struct {
    Source *items; /* The user's own comes first. They do not move. */
    size_t count;
    size_t size;
    Text unread; /* The first few includes that could not be read, with commas. */
    size_t unread_count;
    bool lacks_nodes; /* One of them is a part of a device tree. */
} Sources;

/* NULL with the error set. */
Source *sources_add(Sources *sources, const char *name, Slice bytes, Error *error);

/* Looks beside the file that includes it, and then in the folders. `found` gets NULL if it is not there. */
bool sources_include(Sources *sources, const BuildOptions *options, Spot directive, Slice name,
                     const Source **found, Error *error);

/* Adds "; a.h and b.h were not found: -I DIR gives their folder", or nothing. */
void sources_describe_unread(Text *text, const Sources *sources);

void sources_free(Sources *sources);

static inline Slice source_text(const Source *source) {
    return (Slice){text_string(&source->text), source->text.length};
}

/* Without its folders. */
const char *source_file_name(const Source *source);

/* Adds "FILE:LINE". */
void spot_describe(Text *text, Spot spot);

/* Sets the error to "FILE:LINE: message". */
void spot_set_error(Error *error, Spot spot, const char *format, ...) PRINTF_LIKE(3);
#define SPOT_FAIL(error, spot, ...) (spot_set_error(error, spot, __VA_ARGS__), false)

/* The same line, with another text. */
static inline Spot spot_at(Spot spot, Slice text) {
    return (Spot){spot.source, spot.line, text};
}

/* Moves to the next line of the source that is no comment. Start with {source}. False after the last. */
bool spot_next_line(Spot *line);

/* All of the line in which a spot's text starts. */
Spot spot_whole_line(Spot spot);
