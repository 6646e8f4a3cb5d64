/* Drawing into memory. Boxes are in points and Areas in screen pixels; colours are 0xRRGGBB. */
#pragma once

#include "analysis/inspect/painter.h"
#include "base/image.h"
#include "output/view/camera.h"
#include "output/view/font.h"

#define COLOUR_BACKDROP 0x0C0E12
#define COLOUR_PANE 0x1B2029
#define COLOUR_RAISED 0x2A3240

typedef struct {
    int x;
    int y;
    int width;
    int height;
} Area;

typedef struct {
    uint32_t *pixels;
    Size size;
    int stride;   /* Pixels from one row to the next. */
    double scale; /* Pixels to a point. */
    Font *font;
    Area clip;
} Canvas;

uint32_t ink_colour(Ink ink);

Area canvas_area(const Canvas *canvas, Box box);

/* Nothing is drawn outside this box from now on. */
void canvas_clip(Canvas *canvas, Box box);

void canvas_fill_area(Canvas *canvas, Area area, uint32_t colour);
void canvas_fill(Canvas *canvas, Box box, uint32_t colour);

/* A line of one point just outside the area. */
void canvas_outline(Canvas *canvas, Area area, uint32_t colour);

/* Takes anybody's text. Returns where it ends. */
double canvas_text(Canvas *canvas, double left, double middle, const char *text, Face face, uint32_t colour);

/* Breaks the text at spaces to fit the box's width, and returns the height that it takes. */
double canvas_paragraph(Canvas *canvas, Box box, const char *text, uint32_t colour);

void canvas_image(Canvas *canvas, const Image *image, Area viewport, const Camera *camera);

Painter canvas_painter(Canvas *canvas);

static inline bool box_contains(Box box, double x, double y) {
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}
