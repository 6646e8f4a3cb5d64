#include "pipeline/raster/frame.h"

#include <stdlib.h>
#include <string.h>

/* What each symbol of each lane adds to a pixel, as 0xRRGGBB. Parallel RGB is cut into sevens too. */
typedef struct {
    uint32_t of[LINK_LANE_LIMIT][1 << SYMBOL_BITS];
    unsigned lane_count;
} SymbolTables;

bool frame_init(Frame *frame, const Panel *panel, Error *error) {
    *frame = (Frame){.panel = panel};
    for (unsigned word = 0; word < panel->link.word_count; word++) {
        frame->words[word] =
            allocate((size_t)panel_line_clocks(panel) * panel->height, sizeof(uint32_t), error);
        if (!frame->words[word])
            return false;
    }
    frame->row_clocks = allocate(panel->height, sizeof *frame->row_clocks, error);
    frame->row_start_ps = allocate(panel->height, sizeof *frame->row_start_ps, error);
    return frame->row_clocks && frame->row_start_ps;
}

void frame_free(Frame *frame) {
    for (unsigned word = 0; word < WORD_LIMIT; word++)
        free(frame->words[word]);
    free(frame->row_clocks);
    free(frame->row_start_ps);
    *frame = (Frame){0};
}

void frame_copy(Frame *to, const Frame *from) {
    const Panel *panel = from->panel;
    const Frame storage = *to;
    *to = *from;
    for (unsigned word = 0; word < panel->link.word_count; word++)
        to->words[word] = memcpy(storage.words[word], from->words[word],
                                 sizeof(uint32_t) * panel_line_clocks(panel) * panel->height);
    to->row_clocks = memcpy(storage.row_clocks, from->row_clocks, panel->height * sizeof *to->row_clocks);
    to->row_start_ps =
        memcpy(storage.row_start_ps, from->row_start_ps, panel->height * sizeof *to->row_start_ps);
}

uint64_t frame_filled_clocks(const Frame *frame) {
    uint64_t clocks = 0;
    for (unsigned row = 0; row < frame->panel->height; row++)
        clocks += frame->row_clocks[row];
    return clocks;
}

/* A narrow colour repeats its top bits below itself, to reach 255. A wide one loses its lowest. */
static void build_tables(SymbolTables *tables, const Mapping *mapping) {
    *tables = (SymbolTables){.lane_count = mapping->lane_count ? mapping->lane_count : WORD_LANES};
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        for (unsigned from_top = 0; from_top < 8; from_top++) {
            const unsigned position = mapping->colour[colour][mapping->depth - 1 - from_top % mapping->depth];
            const uint32_t weight = UINT32_C(0x80) >> from_top << PARALLEL_COLOUR_SHIFT(colour);
            for (unsigned symbol = 0; symbol < 1u << SYMBOL_BITS; symbol++)
                tables->of[position / SYMBOL_BITS][symbol] |=
                    symbol >> position % SYMBOL_BITS & 1 ? weight : 0;
        }
    }
}

static inline uint32_t decode_pixel(const Frame *frame, const SymbolTables *tables, size_t clock,
                                    unsigned first_lane) {
    uint32_t pixel = 0;
    for (unsigned i = 0; i < tables->lane_count; i++) {
        const unsigned lane = first_lane + i;
        pixel |= tables->of[i][frame->words[lane / WORD_LANES][clock] >> lane % WORD_LANES * SYMBOL_BITS &
                               low_bits(SYMBOL_BITS)];
    }
    return pixel;
}

/* Tuned kernel: the usual link, with one word for each pixel. A window decodes 60 frames a second. */
static void render_words(const uint32_t *words, size_t count, const SymbolTables *tables, uint8_t *out,
                         ptrdiff_t step) {
    for (size_t i = 0; i < count; i++) {
        const uint32_t word = words[i];
        const uint32_t pixel = tables->of[0][word & 127] | tables->of[1][word >> 7 & 127] |
                               tables->of[2][word >> 14 & 127] | tables->of[3][word >> 21 & 127];
        if (word & PIXEL_BLANKED)
            continue;
        out[(ptrdiff_t)i * step] = (uint8_t)(pixel >> 16);
        out[(ptrdiff_t)i * step + 1] = (uint8_t)(pixel >> 8);
        out[(ptrdiff_t)i * step + 2] = (uint8_t)pixel;
    }
}

/* Red, green and blue come one after the other, on the red pins. */
static void render_serial(const uint32_t *words, size_t clocks, const SymbolTables *tables, uint8_t *out,
                          ptrdiff_t step) {
    for (size_t i = 0; i < clocks; i++) {
        const uint32_t red = tables->of[2][words[i] >> 14 & 127] | tables->of[3][words[i] >> 21 & 127];
        if (!(words[i] & PIXEL_BLANKED))
            out[(ptrdiff_t)(i / SERIAL_RGB_CLOCKS) * step + (ptrdiff_t)(i % SERIAL_RGB_CLOCKS)] =
                (uint8_t)(red >> PARALLEL_COLOUR_SHIFT(RED));
    }
}

static void render_row(const Frame *frame, const SymbolTables *tables, unsigned row, bool mirrored,
                       uint8_t *rgb) {
    const Panel *panel = frame->panel;
    const unsigned links = panel->link.pixels_per_clock;
    memset(rgb, panel->normally_white ? 0xFF : 0, (size_t)panel->width * 3);
    if (panel->link.word_count == 1) {
        (panel->link.clocks_per_pixel > 1 ? render_serial : render_words)(
            frame->words[0] + (size_t)row * panel_line_clocks(panel), frame->row_clocks[row], tables,
            mirrored ? rgb + (size_t)(panel->width - 1) * 3 : rgb, mirrored ? -3 : 3);
        return;
    }
    for (unsigned column = 0; column < frame->row_clocks[row]; column++) {
        const size_t clock = (size_t)row * panel_line_clocks(panel) + column;
        for (unsigned link = 0; link < links && !(frame->words[0][clock] & PIXEL_BLANKED); link++) {
            const uint32_t pixel = decode_pixel(frame, tables, clock, link * panel->link.lanes_per_link);
            const unsigned x = column * links + link;
            uint8_t *out = rgb + (size_t)(mirrored ? panel->width - 1 - x : x) * 3;
            out[0] = (uint8_t)(pixel >> 16);
            out[1] = (uint8_t)(pixel >> 8);
            out[2] = (uint8_t)pixel;
        }
    }
}

void frame_render(const Frame *frame, const StrapSetting *setting, uint8_t *rgb) {
    const Panel *panel = frame->panel;
    SymbolTables tables;
    build_tables(&tables, setting->mapping);
    tables.lane_count = MIN(tables.lane_count, MAX(panel->link.lanes_per_link, WORD_LANES));
    for (unsigned row = 0; row < panel->height; row++) {
        const unsigned y = setting->mirror_y ? panel->height - 1 - row : row;
        render_row(frame, &tables, row, setting->mirror_x, rgb + (size_t)y * panel->width * 3);
    }
}
