/* The window's thread: window.c runs it, and events.c takes the user's input. */
#pragma once

#include "output/view/display.h"
#include "output/view/screen.h"
#include "output/view/shared.h"

struct Window {
    Viewer *viewer;
    Display display;
    Screen screen;
    ViewModel *model;
    uint64_t version; /* The viewer's, when the model was taken. */
    bool needs_drawing;
    bool reveals_choice;
    bool saves;

    bool has_mouse;
    int mouse_x; /* In screen pixels. */
    int mouse_y;
    bool is_pressed;
    int dragged; /* How far since the press. */
};

void window_take_event(Window *window, const SDL_Event *event);

/* Whether the mouse is over the viewport and, if so, the pixel of the image there. */
bool window_pointed_pixel(const Window *window, int *x, int *y);
