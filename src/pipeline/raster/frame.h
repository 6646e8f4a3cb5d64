/* A frame as the panel took it: the link's words for each displayed pixel, decoded only on demand. */
#pragma once

#include "panel/panel.h"

/* In a frame's first word: DISP was low, so the glass shows its base colour. */
#define PIXEL_BLANKED (UINT32_C(1) << 31)

/* Likewise: the capture cannot tell whether this is the pixel that the panel took here. */
#define PIXEL_IN_DOUBT (UINT32_C(1) << 30)

typedef struct {
    const Panel *panel;
    int64_t index; /* NO_INDEX if its start was not seen. */
    bool whole;
    bool any_in_doubt; /* See PIXEL_IN_DOUBT. */
    int64_t start_ps;
    StrapLevels straps;
    StrapSetting setting;

    /* Rows are in the order of arrival, and panel_line_clocks() long. */
    uint32_t *words[WORD_LIMIT];
    uint32_t *row_clocks;  /* How much of each row arrived. */
    int64_t *row_start_ps; /* When its first pixel did. */
} Frame;

/* Free it with frame_free, also when this fails. */
bool frame_init(Frame *frame, const Panel *panel, Error *error);
void frame_free(Frame *frame);

/* Both must have been made for the same panel. */
void frame_copy(Frame *to, const Frame *from);

/* Clocks that arrived, in all rows together. */
uint64_t frame_filled_clocks(const Frame *frame);

/* Writes what the glass would show with this setting: width * height * 3 bytes of RGB, from the top left. */
void frame_render(const Frame *frame, const StrapSetting *setting, uint8_t *rgb);
