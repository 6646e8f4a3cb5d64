/* Streams made from other streams. Each function that returns one in place of its argument takes that over,
 * also when it fails, and passes NULL through. */
#pragma once

#include "pipeline/trace/stream.h"

/* Takes off any gzip, xz and zstd. With `raw`, the content may be any bytes, even ones like a signature. */
Stream *stream_unpack(Stream *stream, bool raw, Error *error);

/* Drops a byte-order mark, and turns UTF-16 or UTF-32 into UTF-8. Other bytes pass as they are. */
Stream *stream_as_text(Stream *stream, Error *error);

/* A stream with a `descriptor`: the same one, or a copy of its content in a nameless temporary file. */
Stream *stream_make_seekable(Stream *stream, Error *error);

/* Reads the file behind `file`, which has a `descriptor` and must outlive the result, from `offset` on. */
Stream *stream_from_offset(const Stream *file, uint64_t offset, Error *error);

/* Buffers the next `line_count` lines, or as many as fit, and gives their size. It waits for no more. */
bool stream_peek_lines(Stream *stream, size_t line_count, size_t *size, Error *error);
