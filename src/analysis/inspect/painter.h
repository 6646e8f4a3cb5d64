/* What a drawing is made with, so that the window and the page share them. Lengths are in points. */
#pragma once

#include "pipeline/verdict/findings.h"

/* The size of one character. */
#define PAINTER_LETTER_WIDTH 7.25
#define PAINTER_LINE_HEIGHT 16.0

typedef enum {
    INK_PASS_SHADE, /* Later inks lie on top of earlier ones. */
    INK_FAIL_SHADE,
    INK_WARN_SHADE,
    INK_HIGH, /* Under a signal that is high. */
    INK_BUSY,
    INK_GRID,
    INK_FAINT,
    INK_SIGNAL,
    INK_TEXT,
    INK_PASS,
    INK_WARN,
    INK_FAIL,
    INK_COUNT,
} Ink;

typedef struct {
    double x;
    double y;
    double width;
    double height;
} Box;

typedef struct {
    void *context;
    void (*line)(void *context, double x1, double y1, double x2, double y2, Ink ink);
    void (*fill)(void *context, Box box, Ink ink);
    void (*text)(void *context, double left, double middle, const char *text, Ink ink); /* Anybody's text. */
} Painter;

static inline Ink status_ink(Status status) {
    static const Ink inks[STATUS_COUNT] = {INK_PASS, INK_FAIL, INK_WARN, INK_FAINT, INK_WARN, INK_FAINT};
    return inks[status];
}

static inline double painter_text_width(const char *text) {
    size_t letters = 0;
    for (; *text; text++)
        letters += (*text & 0xC0) != 0x80;
    return (double)letters * PAINTER_LETTER_WIDTH;
}
