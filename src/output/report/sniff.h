/* Tells from its start whether a file holds a trace. A damaged one counts: it may be the only copy. */
#pragma once

#include "base/error.h"

typedef enum {
    FILE_NO_TRACE,
    FILE_TRACE,
    FILE_BINARY, /* Any bytes can be a raw stream. Archives and compressed files are among these. */
} FileKind;

/* Links are followed. Only a regular file is opened; anything else, or nothing, is no trace. */
bool sniff_file(const char *path, FileKind *kind, Error *error);
