#include "analysis/check/expectation.h"

#include <stdlib.h>
#include <string.h>

static uint64_t wired_positions(const Wiring *wiring) {
    const Link *link = &wiring->panel->link;
    uint64_t positions = 0;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        const Bus *wire = &wiring->wires[ROLE_COLOUR + (link->clocks_per_pixel > 1 ? RED : colour)];
        const unsigned lowest = PARALLEL_COLOUR_SHIFT(colour) + PARALLEL_COLOUR_BITS - wire->width;
        for (unsigned bit = 0; bit < wire->width; bit++)
            positions |= (uint64_t)(wire->bits[bit].signal != NULL) << (lowest + bit);
    }
    for (unsigned lane = 0; lane < link->lanes_per_link; lane++) {
        const unsigned on_last_link = lane + link->lanes_per_link * (link->pixels_per_clock - 1);
        if (wiring_is_traced(wiring, role_at(ROLE_LANE, lane)) &&
            wiring_is_traced(wiring, role_at(ROLE_LANE, on_last_link)))
            positions |= (uint64_t)low_bits(SYMBOL_BITS) << lane * SYMBOL_BITS;
    }
    return positions;
}

bool expectation_init(Expectation *expectation, const Wiring *wiring, const Image *expected,
                      unsigned tolerance, Error *error) {
    *expectation = (Expectation){expected, tolerance, .wired = wired_positions(wiring)};
    return image_init(&expectation->seen, expected->width, expected->height, error);
}

/* Of a colour's eight bits in the picture. */
static uint8_t wired_bits(const Expectation *expectation, const Mapping *mapping, Colour colour) {
    unsigned mask = 0;
    for (unsigned from_top = 0; from_top < MIN(mapping->depth, 8); from_top++)
        mask |= expectation->wired >> mapping->colour[colour][mapping->depth - 1 - from_top] & 1
                    ? 0x80u >> from_top
                    : 0;
    return (uint8_t)mask;
}

/* Whether some value of the bits that are not wired would bring `seen` within the tolerance. */
static bool could_match(int seen, int expected, int wired, int tolerance) {
    const int lowest = seen & wired;
    const int highest = lowest | (0xFF & ~wired);
    return abs((lowest | (expected & ~wired)) - expected) <= tolerance ||
           abs(lowest - expected) <= tolerance || abs(highest - expected) <= tolerance;
}

static bool is_in_doubt(const Frame *frame, size_t pixel) {
    const Panel *panel = frame->panel;
    const size_t x = pixel % panel->width;
    const size_t y = pixel / panel->width;
    const size_t row = frame->setting.mirror_y ? panel->height - 1 - y : y;
    const size_t clock =
        panel_clock_of_pixel(panel, (unsigned)(frame->setting.mirror_x ? panel->width - 1 - x : x));
    if (clock >= frame->row_clocks[row]) /* A row that may have begun a cycle early may have one more. */
        return clock == frame->row_clocks[row];
    uint32_t flags = 0;
    for (size_t i = clock; i < MIN(clock + panel->link.clocks_per_pixel, frame->row_clocks[row]); i++)
        flags |= frame->words[0][row * panel_line_clocks(panel) + i];
    return flags & PIXEL_IN_DOUBT;
}

/* Makes the seen picture the expected one wherever the trace does not show that it differs. */
static void excuse_what_is_not_shown(Expectation *expectation, const Frame *frame) {
    const Mapping *mapping = frame->setting.mapping;
    const uint8_t wired[] = {wired_bits(expectation, mapping, RED), wired_bits(expectation, mapping, GREEN),
                             wired_bits(expectation, mapping, BLUE)};
    if (!frame->any_in_doubt && (wired[RED] & wired[GREEN] & wired[BLUE]) == 0xFF)
        return;
    for (size_t pixel = 0; pixel < (size_t)frame->panel->width * frame->panel->height; pixel++) {
        uint8_t *seen = expectation->seen.rgb + 3 * pixel;
        const uint8_t *expected = expectation->expected->rgb + 3 * pixel;
        bool matches = true;
        for (Colour colour = RED; colour < COLOUR_COUNT; colour++)
            matches &=
                could_match(seen[colour], expected[colour], wired[colour], (int)expectation->tolerance);
        if (matches || (frame->any_in_doubt && is_in_doubt(frame, pixel)))
            memcpy(seen, expected, 3);
    }
}

void expectation_check(Expectation *expectation, const Frame *frame, const MeasurementSink *sink) {
    frame_render(frame, &frame->setting, expectation->seen.rgb);
    excuse_what_is_not_shown(expectation, frame);
    const ImageDifference difference =
        image_compare(expectation->expected, &expectation->seen, expectation->tolerance);
    if (difference.count == 0 && frame->any_in_doubt) {
        sink_measure(sink, PICTURE_EXPECTED, reading_count(0, 0, 1), (Place){frame->index, NO_INDEX, false},
                     frame->start_ps);
        return;
    }
    const unsigned row = frame->setting.mirror_y ? frame->panel->height - 1 - difference.y : difference.y;
    const int64_t time_ps = frame->row_clocks[row] > 0 ? frame->row_start_ps[row] : frame->start_ps;
    char detail[160];
    format_into(detail, sizeof detail, "%s pixel%s from the expected picture; (%u, %u) is #%06x, not #%06x",
                label_count(difference.count).text, difference.count == 1 ? " differs" : "s differ",
                difference.x, difference.y, difference.seen, difference.expected);
    sink_condition(sink, PICTURE_EXPECTED, difference.count > 0, (Place){frame->index, (int32_t)row, false},
                   time_ps, NULL, detail);
}
