/* The window's sentences about what is on show. Users' text in them is raw. */
#pragma once

#include "output/view/view_model.h"

/* "frame 3 at 50.050000 ms, paused". */
void caption_position(Text *text, const ViewModel *model);

/* "FAIL", or "FAIL so far" before the end of the trace. */
void caption_verdict(Text *text, const ViewModel *model);

/* "TRIAL SC=high: vesa-24, rotate-180 scan". Nothing if there is no trial. */
void caption_trial(Text *text, const ViewModel *model);

/* Why the glass is dark, dimmed or without a picture. Nothing if it is not. */
void caption_glass(Text *text, const ViewModel *model);

/* The chosen violation or cycle. */
void caption_choice(Text *text, const ViewModel *model);

/* What is at a pixel of the image on show. `pins` are those of its cycle. */
void caption_pixel(Text *text, const ViewModel *model, int x, int y, const PinState *pins);

/* "lane0=0101100 (G0 R5 R4 R3 R2 R1 R0) ..." or "hsync=1 vsync=1 de=1 r=01011000 ...". */
void caption_pins(Text *text, const ViewModel *model, const PinState *pins);

/* The main facts, for the title bar. */
void caption_title(Text *text, const ViewModel *model, double zoom);
