/* Letters as coverage maps, from a TrueType font. */
#pragma once

#include "base/error.h"

typedef enum { FACE_PLAIN, FACE_BOLD, FACE_COUNT } Face;

typedef struct {
    int advance;
    int width;
    int height;
    uint8_t *coverage;
} Glyph;

typedef struct Font Font;

/* A NULL path tries the places where systems keep a monospaced font. */
Font *font_open(const char *path, double scale, Error *error);
void font_close(Font *font);

/* The character that `*text` starts with, which must be valid UTF-8. Moves `*text` past it. The glyph is
 * valid until the next call, and is empty if it could not be made. */
const Glyph *font_next_glyph(Font *font, Face face, const char **text);
