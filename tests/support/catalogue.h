/* The built-in panels, for tests that go through them all. */
#pragma once

#include "panel/catalogue.h"
#include "panel/select.h"
#include "support/test.h"

/* The catalogue starts with the panels of panels/ itself, whose every limit has a vector. */
#define FIRST_PANEL_COUNT 5

/* A chip with no size of its own gets one. */
static inline Panel *sized_panel(size_t index) {
    Error error;
    Panel *panel = catalogue_panel(index, &error);
    assert_ok(panel && (panel->width > 0 || panel_set_size(panel, 480, 480, &error)), error);
    return panel;
}

/* With straps that select it. */
static inline void select_timing_mode(Panel *panel, size_t mode) {
    StrapLevels levels = panel->straps.defaults;
    for (size_t i = 0; i < panel->straps.count; i++) {
        const unsigned allowed = panel->modes[mode].when[i];
        if (allowed && !(allowed >> levels.of[i] & 1))
            levels.of[i] = (StrapLevel)__builtin_ctz(allowed);
    }
    panel_select(panel, mode, &levels);
}
