/* Draws the whole window from a model. */
#pragma once

#include "output/view/pane.h"

/* In points. */
#define PANE_WIDTH 440
#define BAR_HEIGHT 34
#define STATUS_HEIGHT 42
#define NOTE_HEIGHT 24
#define USUAL_STRIP_HEIGHT 290

typedef struct {
    Box bar;
    Box note; /* Above the image: a trial, the raster's legend, or why the glass is dark. */
    Box viewport;
    Box strip;
    Box pane;
    Box status;
} Layout;

typedef struct {
    bool is_on_cycle;
    int x; /* In the image. */
    int y;
    PinState pins;
} Pointer;

typedef struct {
    Layout layout;
    Camera camera;
    Pane pane;
    Pointer pointer;
    char message[256]; /* For the status bar, until the next key. */
} Screen;

/* Sets the layout, and settles the camera in it. */
void screen_lay_out(Screen *screen, const Canvas *canvas, const ViewModel *model);

void screen_draw(Screen *screen, Canvas *canvas, const ViewModel *model);
