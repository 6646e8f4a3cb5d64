/* Text as editors and spreadsheets save it. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *wide_name; /* iconv's name for UTF-16 or UTF-32, or NULL for an 8-bit encoding. */
    size_t mark_length;    /* Bytes of byte-order mark to skip. */
} Encoding;

/* Tells the encoding from a file's first bytes: by its mark or, for UTF-16, by the zeros between letters. */
Encoding encoding_detect(const void *bytes, size_t count);

/* The length of the UTF-8 character at `bytes`, or 0 if it is not a valid one. */
size_t utf8_character_length(const char *bytes, size_t count);

/* Adds a whole document to `utf8`, with LF line ends. A legacy code page is refused, not guessed. */
bool encoding_decode_document(const char *name, const char *bytes, size_t count, Text *utf8, Error *error);
