/* SDL's window, with a canvas of its size. */
#pragma once

#include "output/view/canvas.h"
#include "output/view/sdl.h"

typedef struct {
    bool has_sdl;
    bool has_video;
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    Canvas canvas;
    bool was_resized;   /* Since it was last presented. */
    double pixel_ratio; /* Screen pixels to one of the units that SDL gives positions in. */
    double given_scale; /* Or 0. */
    const char *font_path;
} Display;

/* The window is sized for this picture. Call display_close afterwards, also when this fails. */
bool display_open(Display *display, Size picture, double scale, const char *font_path, Error *error);
void display_close(Display *display);

/* Makes the canvas fit the window as it is now, on the screen that it is on now. Draw all of it, and then
 * call display_present. */
bool display_prepare(Display *display, Error *error);

void display_present(Display *display, const char *title);
