/* Small files in, and files out that are either whole or absent. */
#pragma once

#include "base/text.h"

/* Adds the file's bytes to `content`. One of more than `limit` bytes, which is whole MiB, is refused. */
bool file_read(const char *path, size_t limit, Text *content, Error *error);

/* Whether both paths lead to one regular file, or would once it is written. */
bool file_is_same(const char *first, const char *second);

/* Whether the path leads to an existing file in the folder whose name matches a pattern such as "*.bin". */
bool file_is_among(const char *path, const char *folder, const char *pattern);

/* Creates the folder and any that are missing above it. */
bool folder_create(const char *path, Error *error);

/* A file being written. It takes its name, and replaces an older file, only once it is complete.
 * "-" is standard output; that, a device or a pipe is written directly. */
typedef struct OutputFile OutputFile;

OutputFile *output_open(const char *path, Error *error);
bool output_write(OutputFile *output, const void *bytes, size_t count, Error *error);

/* Each of these frees `output`. output_discard takes NULL too. */
bool output_commit(OutputFile *output, Error *error);
void output_discard(OutputFile *output);

bool file_is_standard_output(const char *path);

/* Finds out, without changing anything, whether output_open would succeed. */
bool file_can_be_written(const char *path, Error *error);

/* Opens, writes and commits in one step. */
bool file_write(const char *path, const void *bytes, size_t count, Error *error);
bool file_write_text(const char *path, const Text *text, Error *error);
