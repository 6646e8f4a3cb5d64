/* A picture that lies partly outside the cycles or lines that the panel takes. Some sources draw in the
 * blanking too, so it counts only if all that is not black would fit once it was moved. */
#include "analysis/diagnose/causes.h"
#include "analysis/mode/mode.h"

#include <stdlib.h>

/* A stretch of a line or of a frame, counted from where the panel starts to take it. */
typedef struct {
    int64_t start;
    int64_t length;
} Extent;

/* The sample, cut into lines that begin where the panel's rows do. */
typedef struct {
    const Sample *sample;
    uint32_t colours[WORD_LIMIT];
    int64_t line_clocks;
    int64_t origin; /* The cycle at which some frame's first row starts. */
} Grid;

static int64_t wrap(int64_t value, int64_t period) {
    return (value % period + period) % period;
}

/* What is left of a ring when its longest empty run is taken out. */
static Extent extent_of(const uint32_t *used, int64_t period) {
    int64_t longest = 0;
    int64_t start = 0;
    for (int64_t i = 0, run = 0; i < 2 * period; i++) {
        run = used[i % period] ? 0 : MIN(run + 1, period);
        start = run > longest ? (i + 1) % period : start;
        longest = MAX(longest, run);
    }
    return (Extent){start > period / 2 ? start - period : start, period - longest};
}

/* ORs the colour bits of the sample into `used`, line upon line. */
static Extent columns_used(const Grid *grid, uint32_t *restrict used) {
    const int64_t count = (int64_t)grid->sample->count;
    for (unsigned word = 0; word < grid->sample->panel->link.word_count; word++) {
        const uint32_t *words = grid->sample->words[word];
        const uint32_t colours = grid->colours[word];
        for (int64_t line = -wrap(-grid->origin, grid->line_clocks); line < count;
             line += grid->line_clocks) {
            const int64_t end = MIN(grid->line_clocks, count - line);
            for (int64_t x = MAX(-line, 0); x < end; x++)
                used[x] |= words[line + x] & colours;
        }
    }
    return extent_of(used, grid->line_clocks);
}

static Extent lines_used(const Grid *grid, Extent columns, int64_t frame_lines, uint32_t *used) {
    const int64_t count = (int64_t)grid->sample->count;
    const int64_t origin = grid->origin + columns.start;
    for (int64_t line = -wrap(-origin, grid->line_clocks); line < count; line += grid->line_clocks) {
        for (unsigned word = 0; word < grid->sample->panel->link.word_count; word++) {
            const int64_t end = MIN(line + columns.length, count);
            uint32_t any = 0;
            for (int64_t i = MAX(line, 0); i < end; i++)
                any |= grid->sample->words[word][i];
            used[wrap((line - origin) / grid->line_clocks, frame_lines)] |= any & grid->colours[word];
        }
    }
    return extent_of(used, frame_lines);
}

/* How far the picture sticks out of the window: below 0 before it. Where DE marks the picture, only one that
 * fills the window is believed. */
static int64_t overhang(Extent extent, int64_t window, bool fixed) {
    if (extent.length > window || extent.length < (fixed ? window / 2 : window))
        return 0;
    return extent.start < 0 ? extent.start : MAX(extent.start + extent.length - window, 0);
}

static bool is_count(double value) {
    return value >= 1 && value <= MODE_TOTAL_LIMIT;
}

/* False unless every row starts on the grid. */
static bool lay_grid(Grid *grid, const Shown *shown, int64_t *frame_lines) {
    const Trial *trial = shown->trial;
    const double lines = shown->evidence->findings->usual[V_PERIOD];
    if (!is_count(trial->usual[H_PERIOD]))
        return false;
    *grid = (Grid){trial->sample, {0}, (int64_t)trial->usual[H_PERIOD], (int64_t)trial->spans[0].first};
    panel_spread_positions(trial->sample->panel, shown->decoder.positions, grid->colours);
    *frame_lines = 0;
    for (const Span *span = trial->spans; span < trial->spans + trial->span_count; span++) {
        if (wrap((int64_t)span->first - grid->origin, grid->line_clocks) != 0)
            return false;
        if (span->row == 0 && *frame_lines == 0 && is_count(lines)) {
            grid->origin = (int64_t)span->first;
            *frame_lines = (int64_t)lines;
        }
    }
    return true;
}

static void describe_shift(Text *text, int64_t shift, bool exact, Unit unit) {
    if (shift != 0)
        text_printf(text, "%s%s%s %s", text->length ? " and " : "the picture comes ",
                    exact ? "" : "at least ", label_value((double)llabs(shift), unit).text,
                    shift < 0 ? "early" : "late");
}

static void advise(Text *text, const Shown *shown, int64_t clocks, int64_t lines) {
    const Placement *placement = &shown->evidence->wiring->panel->placement;
    const bool has_de = placement->type != PLACED_FIXED || !isnan(shown->trial->usual[H_ENABLE_START]);
    text_add(text, ", so part of it is outside what the panel takes.");
    if (clocks != 0 && has_de)
        text_add(text, " Give DE and the colour data the same delay.");
    else if (clocks != 0)
        text_printf(
            text, " %s start the picture %s after the HSYNC pulse %s.",
            placement->ignores_de ? "With the syncs alone the place is fixed:"
            : wiring_has_control(shown->evidence->wiring, DE)
                ? "Drive DE with the picture, or"
                : "That holds only if DE, which is not in the trace, is low. If the source has a DE, add it to the trace; if it has none,",
            label_value(placement->first_clock, UNIT_CLOCKS).text,
            placement->line_starts_at_sync_end ? "ends" : "starts");
    if (lines != 0 && placement->type == PLACED_FIXED)
        text_printf(text, " Start the picture %s after VSYNC starts%s.",
                    label_value(placement->first_line, UNIT_LINES).text,
                    placement->ignores_de ? "" : ", whatever DE does");
    else if (lines != 0)
        text_add(text, " Make DE active in the lines that have the picture.");
}

void find_picture_shift(const Shown *shown, Hints *hints) {
    const Panel *panel = shown->evidence->wiring->panel;
    const bool fixed = panel->placement.type == PLACED_FIXED;
    Grid grid;
    int64_t frame_lines;
    if (!lay_grid(&grid, shown, &frame_lines) || (!fixed && !wiring_has_control(shown->evidence->wiring, DE)))
        return;
    uint32_t *used = calloc((size_t)(grid.line_clocks + frame_lines), sizeof *used);
    hints->failed |= !used;
    if (!used)
        return;
    const Extent columns = columns_used(&grid, used);
    const bool is_gated = columns.length <= panel_line_clocks(panel);
    const Extent rows = is_gated && frame_lines > 0
                            ? lines_used(&grid, columns, frame_lines, used + grid.line_clocks)
                            : (Extent){0};
    free(used);
    const int64_t clocks = overhang(columns, panel_line_clocks(panel), fixed);
    const int64_t lines = overhang(rows, panel->height, fixed);
    if (clocks == 0 && lines == 0)
        return;
    Text text = {0};
    describe_shift(&text, clocks, columns.length == panel_line_clocks(panel), UNIT_CLOCKS);
    describe_shift(&text, lines, rows.length == panel->height, UNIT_LINES);
    advise(&text, shown, clocks, lines);
    hints_add(hints, "picture-shift", &text);
}
