/* The members of a zip file, as streams. */
#pragma once

#include "base/text.h"
#include "pipeline/trace/stream.h"

#define ARCHIVE_TEXT_LIMIT_MIB 4

typedef struct Archive Archive;

/* Takes over the stream, also when it fails. */
Archive *archive_open(Stream *stream, Error *error);

/* Its members' streams must be closed first. */
void archive_close(Archive *archive);

bool archive_has(const Archive *archive, const char *member);

/* Whether there is a member whose name is `prefix` and a number. */
bool archive_has_series(const Archive *archive, const char *prefix);

/* The stream's `total_bytes` is the size that the archive declares; reading fails if that proves false. */
Stream *archive_open_member(Archive *archive, const char *member, Error *error);

/* The members named `prefix` and a number, from `first` on, joined. A hole in the numbers is an error. */
Stream *archive_open_series(Archive *archive, const char *prefix, unsigned first, Error *error);

/* Adds a small member, such as the settings, to `text`. */
bool archive_read_text(Archive *archive, const char *member, Text *text, Error *error);
