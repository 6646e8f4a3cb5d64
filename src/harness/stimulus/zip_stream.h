/* Writes a zip archive front to back, so that it can go down a pipe, which libzip cannot do. */
#pragma once

#include "base/file.h"

/* Start with the output and zeros. */
typedef struct {
    OutputFile *output;
    Text directory;
    uint64_t offset;
    unsigned member_count;
} ZipStream;

/* An archive has under 65,535 members and under 4 GiB. */
bool zip_stream_add(ZipStream *zip, const char *name, const void *bytes, size_t count, Error *error);
bool zip_stream_finish(ZipStream *zip, Error *error);
void zip_stream_free(ZipStream *zip);
