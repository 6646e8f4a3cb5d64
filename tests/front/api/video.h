/* Video for the API's tests: legal for the TCG043, with a picture that moves. */
#pragma once

#include "support/test.h"

#include "base/text.h"

#include <vpanel/vpanel.h>

#define PANEL "tcg043"
#define CLOCK_HZ 9e6
#define WIDTH 480
#define HEIGHT 272
#define LINE_CLOCKS ((size_t)525)
#define FRAME_CLOCKS (LINE_CLOCKS * 288)
#define LEAD_CLOCKS ((size_t)3) /* Before the first frame start. */
#define BACK_PORCH_CLOCKS 40
#define BACK_PORCH_LINES 8

#define assert_done(call, panel)                                                                             \
    ((call) ? (void)0 : test_abort(__FILE__, __LINE__, "%s", vpanel_message(panel)))

#define assert_refused(call, panel, words)                                                                   \
    (!(call) ? assert_contains(vpanel_message(panel), words)                                                 \
             : test_abort(__FILE__, __LINE__, "%s was accepted", #call))

static inline uint32_t pixel_at(size_t x, size_t y, size_t frame) {
    return vpanel_rgb_word((uint8_t)(x + frame), (uint8_t)y, (uint8_t)(x ^ y), false, false, false);
}

/* `missing_pixels` makes every line too short. */
static inline uint32_t video_word(size_t cycle, unsigned missing_pixels) {
    if (cycle < LEAD_CLOCKS)
        return vpanel_rgb_word(0, 0, 0, true, true, false);
    const size_t column = (cycle - LEAD_CLOCKS) % LINE_CLOCKS;
    const size_t line = (cycle - LEAD_CLOCKS) % FRAME_CLOCKS / LINE_CLOCKS;
    const size_t x = column - BACK_PORCH_CLOCKS;
    const size_t y = line - BACK_PORCH_LINES;
    const bool de = x < WIDTH - missing_pixels && y < HEIGHT;
    return vpanel_rgb_word(0, 0, 0, column >= 4, line >= 2, de) |
           (de ? pixel_at(x, y, (cycle - LEAD_CLOCKS) / FRAME_CLOCKS) : 0);
}

/* The caller frees it. */
static inline uint32_t *make_video(size_t cycle_count, unsigned missing_pixels) {
    uint32_t *words = malloc(cycle_count * sizeof *words);
    if (!words)
        test_abort(__FILE__, __LINE__, "out of memory");
    for (size_t cycle = 0; cycle < cycle_count; cycle++)
        words[cycle] = video_word(cycle, missing_pixels);
    return words;
}

static inline vpanel *open_panel(const char *name) {
    char message[256];
    vpanel *panel = vpanel_open(name, message, sizeof message);
    if (!panel)
        test_abort(__FILE__, __LINE__, "%s", message);
    return panel;
}

static inline vpanel *open_for_cycles(void) {
    vpanel *panel = open_panel(PANEL);
    assert_done(vpanel_set_clock(panel, CLOCK_HZ), panel);
    return panel;
}

/* Port 0 has the layout of a cycle's word, with the clock on top. */
#define CLOCK_BIT (UINT32_C(1) << 31)
#define HALF_PERIOD_PS INT64_C(55555)

static inline vpanel *open_for_changes(void) {
    vpanel *panel = open_panel(PANEL);
    assert_done(vpanel_connect(panel, "rgb", 0, 0, 24) && vpanel_connect(panel, "hsync", 0, 24, 1) &&
                    vpanel_connect(panel, "vsync", 0, 25, 1) && vpanel_connect(panel, "de", 0, 26, 1) &&
                    vpanel_connect(panel, "clk", 0, 31, 1),
                panel);
    return panel;
}

/* The pins change as the clock falls. */
static inline void push_timed_cycle(vpanel *panel, size_t cycle, uint32_t word, uint32_t unknown) {
    const int64_t time_ps = (int64_t)cycle * 2 * HALF_PERIOD_PS;
    assert_done(vpanel_push_bits(panel, time_ps, 0, word, unknown) &&
                    vpanel_push_bits(panel, time_ps + HALF_PERIOD_PS, 0, word | CLOCK_BIT, unknown),
                panel);
}

static inline const vpanel_result *finish(vpanel *panel) {
    assert_done(vpanel_finish(panel), panel);
    const vpanel_result *result = vpanel_get_result(panel);
    assert_done(result, panel);
    return result;
}

static inline const vpanel_rule *rule_of(const vpanel_result *result, const char *id) {
    const vpanel_rule *rule = vpanel_find_rule(result, id);
    if (!rule)
        test_abort(__FILE__, __LINE__, "no rule %s", id);
    return rule;
}
