#include "harness/stimulus/lines.h"

#include <stdlib.h>
#include <string.h>

#define MARKED_PIXEL 2

/* Clocks of a line, from the first up to but not including the last. */
typedef struct {
    int from;
    int to;
} Span;

/* Lines of the same shape have the same words. It has no padding, so that memcmp can compare it. */
typedef struct {
    int period;
    Span pulses[CONTROL_COUNT][2];
    Span pixels;
    int row_key; /* NO_INDEX for a line with no pixels. */
    int is_odd;
} Shape;

struct Lines {
    const Plan *plan;
    const Panel *panel;
    uint64_t positions_of[COLOUR_COUNT][256]; /* What each value of a colour sets. */
    uint32_t control_words[CONTROL_COUNT][WORD_LIMIT];
    uint32_t idle_words[WORD_LIMIT];

    int64_t frame; /* -1 before the first. */
    int line;
    int64_t lines_sent; /* Since the first frame started. */
    int64_t cycle;
    int64_t last_frame_edge; /* The cycle in which the control that starts frames last ended a pulse. */
    int de_overrun;          /* Clocks of the last line's DE pulse that fall in this one. */

    Shape shape;
    uint32_t pixels[PANEL_SIDE_LIMIT];
    uint32_t *words;
};

/* A deep colour repeats its top bits below itself, so that full scale stays full scale. */
static void build_tables(Lines *lines, const Mapping *mapping) {
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        for (unsigned value = 0; value < 256; value++) {
            for (unsigned from_top = 0; from_top < mapping->depth; from_top++)
                lines->positions_of[colour][value] |=
                    (uint64_t)(value >> (7 - from_top % 8) & 1)
                    << mapping->colour[colour][mapping->depth - 1 - from_top];
        }
    }
    const Panel *panel = lines->panel;
    const StimulusRequest *request = &lines->plan->request;
    const unsigned driven = panel->modes[panel->mode].driven
                                ? panel->modes[panel->mode].driven
                                : DRIVES_SYNCS | placement_controls(&panel->placement);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (mapping->control[control] != NO_POSITION &&
            ((driven & ~request->undriven) >> control & 1)) /* The others are tied to ground. */
            panel_spread_positions(lines->panel, UINT64_C(1) << mapping->control[control],
                                   lines->control_words[control]);
        const bool idles_high = panel->link.active_low[control] != (request->inverted >> control & 1);
        for (unsigned word = 0; word < WORD_LIMIT && idles_high; word++)
            lines->idle_words[word] |= lines->control_words[control][word];
    }
}

Lines *lines_create(const Plan *plan, Error *error) {
    const Panel *panel = plan->request.panel;
    const int longest = MAX(axis_total(&plan->usual.mode.h), axis_total(&plan->odd.mode.h));
    Lines *lines = allocate(1, sizeof *lines, error);
    uint32_t *words = lines ? allocate((size_t)longest * panel->link.word_count, sizeof *words, error) : NULL;
    if (!words) {
        free(lines);
        return NULL;
    }
    lines->plan = plan;
    lines->panel = panel;
    lines->words = words;
    lines->frame = -1;
    lines->line = axis_total(&plan->usual.mode.v) - plan_lead_in_lines(plan);
    build_tables(lines, plan->mapping);
    return lines;
}

void lines_free(Lines *lines) {
    if (lines)
        free(lines->words);
    free(lines);
}

static const Timing *frame_timing(const Plan *plan, int64_t frame) {
    return plan->scope == SCOPE_FRAME && frame == plan->request.frame ? &plan->odd : &plan->usual;
}

/* Clocks from the start of the HSYNC pulse to where the panel starts the line. */
static int line_origin(const Panel *panel, const Axis *h) {
    return panel->placement.type == PLACED_BY_DE_ONLY ? h->sync + h->back_porch
           : panel->placement.line_starts_at_sync_end ? h->sync
                                                      : 0;
}

static Span clip(int64_t from, int64_t to, int period) {
    return MAX(from, 0) < MIN(to, period) ? (Span){(int)MAX(from, 0), (int)MIN(to, period)} : (Span){0, 0};
}

/* Where a frame's VSYNC pulse lies in the line of this number, which is -1 for the line before the frame. */
static Span vsync_span(const Panel *panel, const Timing *timing, int line, int period) {
    const Mode *mode = &timing->mode;
    const int64_t usual_period = axis_total(&mode->h);
    const int first_line =
        panel->placement.type == PLACED_BY_DE_ONLY ? mode->v.active + mode->v.front_porch : 0;
    const int64_t from =
        (line < 0 ? period + first_line * usual_period : (first_line - line) * usual_period) -
        line_origin(panel, &mode->h) - timing->vsync_lead_clocks;
    const int64_t to = from + mode->v.sync * usual_period + timing->vsync_extra_clocks;
    return clip(from, line >= 0 && to >= usual_period ? period : to, period);
}

static bool has_stuck(const Lines *lines, int64_t frame) {
    return lines->plan->still_clocks > 0 && frame >= lines->plan->request.frames;
}

static void shape_syncs(const Lines *lines, const Axis *h, Shape *shape) {
    const Timing *timing = frame_timing(lines->plan, lines->frame);
    const int hsync_start = (shape->period - line_origin(lines->panel, h)) % shape->period;
    shape->pulses[HSYNC][0] = clip(hsync_start, hsync_start + h->sync, shape->period);
    if (lines->frame >= 0 && !has_stuck(lines, lines->frame))
        shape->pulses[VSYNC][0] = vsync_span(lines->panel, timing, lines->line, shape->period);
    if (lines->line == axis_total(&timing->mode.v) - 1 && !has_stuck(lines, lines->frame + 1))
        shape->pulses[VSYNC][1] =
            vsync_span(lines->panel, frame_timing(lines->plan, lines->frame + 1), -1, shape->period);
}

static void shape_picture(Lines *lines, const Axis *h, int row, Shape *shape) {
    const Panel *panel = lines->panel;
    const StimulusRequest *request = &lines->plan->request;
    const int start = request->without_de && !panel->placement.ignores_de
                          ? (int)panel->placement.first_clock
                          : h->sync + h->back_porch - line_origin(panel, h);
    const int width = (int)panel_line_clocks(panel);
    shape->pulses[DE][1] = clip(0, lines->de_overrun, shape->period);
    lines->de_overrun = 0;
    shape->row_key = NO_INDEX;
    if (row == NO_INDEX)
        return;
    if (!request->without_de) {
        shape->pulses[DE][0] = clip(start, start + h->active, shape->period);
        lines->de_overrun = start + h->active - shape->period;
    }
    if (row < (int)panel->height) {
        shape->pixels =
            clip(start, start + (panel->placement.type == PLACED_FIXED ? width : MIN(width, h->active)),
                 shape->period);
        shape->row_key = (int)pattern_row_key(&request->pattern, (unsigned)row, panel->height);
    }
}

static inline uint64_t encode(const Lines *lines, uint32_t pixel) {
    return lines->positions_of[RED][pixel >> 16] | lines->positions_of[GREEN][pixel >> 8 & 0xFF] |
           lines->positions_of[BLUE][pixel & 0xFF];
}

static void draw_pixels(Lines *lines, int row) {
    const Link link = lines->panel->link;
    const unsigned second_link = link.lanes_per_link * SYMBOL_BITS;
    const Span span = lines->shape.pixels;
    pattern_row(&lines->plan->request.pattern, (unsigned)row, lines->panel->width, lines->panel->height,
                lines->pixels);
    const uint32_t *pixel = lines->pixels;
    uint32_t *word = lines->words + (size_t)span.from * link.word_count;
    for (int clock = 0; link.clocks_per_pixel > 1 && clock < span.to - span.from; clock++) {
        const uint32_t value =
            pixel[clock / SERIAL_RGB_CLOCKS] >> PARALLEL_COLOUR_SHIFT(clock % SERIAL_RGB_CLOCKS);
        *word++ |= (uint32_t)lines->positions_of[RED][value & 0xFF];
    }
    for (int clock = span.from; link.clocks_per_pixel == 1 && clock < span.to; clock++) {
        const uint64_t first = encode(lines, *pixel++);
        const uint64_t second = link.pixels_per_clock == 2 ? encode(lines, *pixel++) : 0;
        *word++ |= (uint32_t)first & WORD_MASK;
        /* A link has at least four lanes, so the second starts in the second word. */
        uint64_t rest = link.word_count > 1 ? first >> WORD_BITS | second << (second_link - WORD_BITS) : 0;
        for (unsigned i = 1; i < link.word_count; i++, rest >>= WORD_BITS)
            *word++ |= (uint32_t)rest & WORD_MASK;
    }
}

static void draw_controls(Lines *lines) {
    const size_t word_count = lines->panel->link.word_count;
    const Shape shape = lines->shape;
    uint32_t *const words = lines->words;
    for (size_t word = 0; word < word_count; word++) {
        const uint32_t idle = lines->idle_words[word];
        for (size_t clock = 0; clock < (size_t)shape.period; clock++)
            words[clock * word_count + word] = idle;
        for (unsigned i = 0; i < 2 * CONTROL_COUNT; i++) {
            const Span span = shape.pulses[i / 2][i % 2];
            const uint32_t mask = lines->control_words[i / 2][word];
            for (size_t at = (size_t)span.from * word_count + word; at < (size_t)span.to * word_count;
                 at += word_count)
                words[at] = (words[at] & ~mask) | (mask & ~idle);
        }
    }
}

static void set_position(uint32_t *words, uint64_t positions) {
    const unsigned position = (unsigned)__builtin_ctzll(positions);
    words[position_word(position)] |= position_mask(position);
}

/* Inverts the marked pixel, on LVDS only its first lane, if those bits never change along the row. */
static void ensure_data_edge(Lines *lines, uint32_t *marked) {
    const size_t word_count = lines->panel->link.word_count;
    const uint32_t mask = (uint32_t)encode(lines, 0xFFFFFF) &
                          (lines->panel->link.type == LINK_LVDS ? low_bits(SYMBOL_BITS) : WORD_MASK);
    for (int clock = lines->shape.pixels.from; clock < lines->shape.pixels.to; clock++) {
        if ((lines->words[(size_t)clock * word_count] ^ *marked) & mask)
            return;
    }
    *marked ^= mask;
}

static void draw(Lines *lines, const Line *line, int row) {
    uint32_t *marked = lines->words + (size_t)line->marked_clock * lines->panel->link.word_count;
    const uint64_t zero_bits =
        straps_resolve(&lines->panel->straps, &lines->plan->request.straps).mapping->zero_bits;
    draw_controls(lines);
    if (lines->shape.row_key == NO_INDEX)
        return;
    draw_pixels(lines, row);
    if (line->timing->unused_bit && zero_bits)
        set_position(marked, zero_bits);
    if (line->timing->needs_data_edge && lines->plan->scope == SCOPE_LINE)
        ensure_data_edge(lines, marked);
}

/* How many clocks are left to send, or INT64_MAX if the end is not yet in model. */
static int64_t clocks_left(const Lines *lines) {
    const StimulusRequest *request = &lines->plan->request;
    if (has_stuck(lines, lines->frame))
        return lines->last_frame_edge + lines->plan->still_clocks + 1 - lines->cycle;
    const bool frames_are_sent = !request->power && lines->frame >= request->frames && lines->line > 0;
    return frames_are_sent || (request->line_limit > 0 && lines->lines_sent >= request->line_limit)
               ? 0
               : INT64_MAX;
}

static void advance(Lines *lines, int line_count) {
    const Span framing =
        lines->shape.pulses[lines->panel->placement.type == PLACED_BY_DE_ONLY ? DE : VSYNC][0];
    if (framing.to > 0)
        lines->last_frame_edge = lines->cycle + framing.to;
    lines->cycle += lines->shape.period;
    lines->lines_sent += lines->frame >= 0;
    if (++lines->line == line_count) {
        lines->line = 0;
        lines->frame++;
    }
}

bool lines_next(Lines *lines, Line *line) {
    const Plan *plan = lines->plan;
    const int64_t left = clocks_left(lines);
    if (left <= 0)
        return false;
    const Timing *timing = frame_timing(plan, lines->frame);
    const Mode *frame_mode = &timing->mode;
    int row = lines->line - first_picture_line(lines->panel, frame_mode);
    row = row < 0 || row >= frame_mode->v.active || lines->frame < 0 || has_stuck(lines, lines->frame)
              ? NO_INDEX
              : row;
    if (plan->scope == SCOPE_LINE && lines->frame == plan->request.frame && row == plan->request.line)
        timing = &plan->odd;
    Shape shape = {.period = axis_total(&timing->mode.h), .is_odd = timing == &plan->odd};
    shape_syncs(lines, &timing->mode.h, &shape);
    shape_picture(lines, &timing->mode.h, row, &shape);
    *line = (Line){lines->words,
                   (int)MIN(shape.period, left),
                   timing,
                   MAX(MIN(shape.pixels.from + MARKED_PIXEL, shape.pixels.to - 1), 0),
                   {0}};
    if (timing->unknown_pixel && shape.row_key != NO_INDEX)
        set_position(line->unknown, lines->positions_of[RED][0x80]);
    if (memcmp(&shape, &lines->shape, sizeof shape) != 0) {
        lines->shape = shape;
        draw(lines, line, row);
    }
    advance(lines, axis_total(&frame_mode->v));
    return true;
}

static uint8_t at_depth(uint32_t value, unsigned depth) {
    uint32_t shown = value & 0xFF & ~low_bits(8 - MIN(depth, 8));
    for (unsigned known = depth; known < 8; known *= 2)
        shown |= shown >> known;
    return (uint8_t)shown;
}

bool lines_picture(const Plan *plan, Image *image, Error *error) {
    const Panel *panel = plan->request.panel;
    const StrapSetting setting = straps_resolve(&panel->straps, &plan->request.straps);
    if (!image_init(image, panel->width, panel->height, error))
        return false;
    uint32_t pixels[PANEL_SIDE_LIMIT];
    uint8_t *out = image->rgb;
    for (unsigned y = 0; y < panel->height; y++) {
        pattern_row(&plan->request.pattern, setting.mirror_y ? panel->height - 1 - y : y, panel->width,
                    panel->height, pixels);
        for (unsigned x = 0; x < panel->width; x++) {
            const uint32_t pixel = pixels[setting.mirror_x ? panel->width - 1 - x : x];
            for (Colour colour = RED; colour < COLOUR_COUNT; colour++)
                *out++ = at_depth(pixel >> PARALLEL_COLOUR_SHIFT(colour), plan->mapping->depth);
        }
    }
    return true;
}
