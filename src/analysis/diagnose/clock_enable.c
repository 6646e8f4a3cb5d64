/* A design that takes a step at every Nth edge of a faster clock. */
#include "analysis/diagnose/clock_enable.h"

#include "analysis/diagnose/advice.h"
#include "analysis/diagnose/causes.h"
#include "pipeline/verdict/compare.h"

#include <stdlib.h>

#define MOST_CLOCKS_PER_PIXEL 32
#define CHANGE_LIMIT 16384

/* One change in this many may be out of step, as those at a reset are. */
#define STRAY_RATIO 8

/* A frame with this many times the most lines is of a larger mode, and not of a faster clock. */
#define LARGER_MODE_RATIO 1.1

/* The divisors that the distances between changes of these bits have, a bit for each. */
static uint64_t steps_of(const Sample *sample, uint32_t mask) {
    unsigned strays[MOST_CLOCKS_PER_PIXEL + 1] = {0};
    unsigned changes = 0;
    for (size_t i = 1, last = 0; i < sample->count && changes < CHANGE_LIMIT; i++) {
        if (!((sample->words[0][i] ^ sample->words[0][i - 1]) & mask))
            continue;
        for (unsigned step = 2; last > 0 && step <= MOST_CLOCKS_PER_PIXEL; step++)
            strays[step] += (i - last) % step != 0;
        changes++;
        last = i;
    }
    uint64_t steps = 0;
    for (unsigned step = 2; step <= MOST_CLOCKS_PER_PIXEL; step++)
        steps |= (uint64_t)(strays[step] <= changes / STRAY_RATIO + 1) << step;
    return steps;
}

/* Each control and the colours keep their own step, since a register on the fast clock may delay any. */
static uint64_t common_steps(const Sample *sample) {
    const uint32_t *masks = sample->panel->link.control_mask;
    uint64_t steps = steps_of(sample, WORD_MASK & ~(masks[HSYNC] | masks[VSYNC] | masks[DE]));
    for (Control control = HSYNC; steps && control < CONTROL_COUNT; control++)
        steps &= steps_of(sample, masks[control]);
    return steps;
}

/* Tries every `step`th cycle. A trial reads nothing but the word with the controls. */
static bool try_step(Trial *trial, const Evidence *evidence, unsigned step, uint32_t *words) {
    const Rewiring none = rewiring_none();
    Sample thinned = *evidence->sample;
    thinned.words[0] = words;
    thinned.count /= step;
    thinned.clock_hz /= step;
    for (size_t i = 0; i < thinned.count; i++)
        words[i] = evidence->sample->words[0][i * step];
    return trial_run(trial, evidence->wiring, &thinned, &none);
}

static bool is_usually_legal(const Trial *trial, const Panel *panel, Quantity quantity) {
    const Rule *rule = panel_rule_on(panel, quantity);
    const double value = trial->usual[quantity];
    return !rule || !is_violation(compare_reading(rule, (Reading){value, value, value, .exact = true}));
}

/* DE gives the width. Where it does not, the line and the clock must be legal. */
static bool has_the_panels_lines(const Trial *trial, const Panel *panel) {
    const double *usual = trial->usual;
    const unsigned width = panel_line_clocks(panel);
    if (usual[H_ACTIVE] == width || usual[H_ENABLE_WIDTH] == width)
        return true;
    return isnan(usual[H_ACTIVE]) && usual[H_PERIOD] > width && is_usually_legal(trial, panel, H_PERIOD) &&
           is_usually_legal(trial, panel, CLOCK_FREQUENCY);
}

static bool may_be_stretched(const Evidence *evidence) {
    const Panel *panel = evidence->wiring->panel;
    const double *usual = evidence->findings->usual;
    const double most_lines = (double)panel->longest_frame_clocks / (double)panel->longest_line_clocks;
    const bool is_larger_mode = usual[V_PERIOD] > LARGER_MODE_RATIO * most_lines ||
                                usual[V_ACTIVE] > LARGER_MODE_RATIO * panel->height;
    return !evidence->wiring->serial && !is_larger_mode &&
           (evidence_breaks(evidence, H_PERIOD) || evidence_breaks(evidence, H_ACTIVE));
}

/* 0 if there is none. */
static unsigned find_step(const Evidence *evidence, Hints *hints) {
    const uint64_t steps = may_be_stretched(evidence) ? common_steps(evidence->sample) : 0;
    uint32_t *words = steps ? calloc(evidence->sample->count / 2 + 1, sizeof *words) : NULL;
    hints->failed |= steps && !words;
    Trial trial = {0};
    unsigned best = 0;
    unsigned fewest_broken = QUANTITY_COUNT;
    for (unsigned step = 2; step <= MOST_CLOCKS_PER_PIXEL && !hints->failed; step++) {
        if (!(steps >> step & 1))
            continue;
        hints->failed = !try_step(&trial, evidence, step, words);
        if (!hints->failed && has_the_panels_lines(&trial, evidence->wiring->panel) &&
            trial.broken_count < fewest_broken) {
            fewest_broken = trial.broken_count;
            best = step;
        }
    }
    trial_free(&trial);
    free(words);
    return best;
}

static void describe(Text *text, unsigned step) {
    text_printf(
        text,
        "the pins change only once in %u clocks, and a line has %u times the panel's clocks: the clock is %u times the pixel rate.",
        step, step, step);
}

static bool has_recovered_clock(const Wiring *wiring) {
    return wiring->table->time_base != TIME_ROWS && !wiring_has(wiring, ROLE_CLK);
}

static void advise(Text *text, const Wiring *wiring, unsigned step) {
    if (wiring->table->is_pushed && wiring->table->time_base == TIME_ROWS)
        text_printf(text, " Push 1 cycle in %u, and divide the clock by %u.", step, step);
    else if (wiring->table->is_pushed)
        text_printf(
            text,
            " Connect the pixel clock as clk, or an enable that is high for 1 clock in %u as ce (in HDL, through EXTRA_ROLES).",
            step);
    else if (has_recovered_clock(wiring))
        text_printf(text, " Divide --clock by %u.", step);
    else if (wiring->table->time_base == TIME_ROWS)
        text_printf(
            text,
            " Record one row for each pixel, or add an enable that is high in 1 row of %u, as --signal ce=NAME.",
            step);
    else
        text_printf(
            text,
            " Dump or probe the pixel clock, or an enable that is high for 1 clock in %u, and name it with --signal clk=NAME or --signal ce=NAME.",
            step);
}

bool find_clock_enable(const Evidence *evidence, Hints *hints) {
    const unsigned step = find_step(evidence, hints);
    if (step == 0)
        return false;
    Text text = {0};
    describe(&text, step);
    advise(&text, evidence->wiring, step);
    hints_add(hints, "clock-enable", &text);
    hints->items[hints->count - 1].clocks_per_pixel = step;
    return true;
}

/* Beside an enable that is wired already, the step is not counted in the clock's edges. */
Hint *hint_seeking_enable(Hint *hints, size_t count, const Wiring *wiring) {
    const bool seeks = count > 0 && hints[0].clocks_per_pixel > 0 && !has_recovered_clock(wiring) &&
                       !wiring_has(wiring, ROLE_CE);
    return seeks ? hints : NULL;
}

bool hint_name_enable(Hint *hint, const Wiring *wiring, Role role, Bit bit, Error *error) {
    const Bus bus = {.width = 1, .bits = {bit}};
    Text text = {0};
    describe(&text, hint->clocks_per_pixel);
    if (bit.signal) {
        Text flags = {0};
        text_printf(&text, " The trace has a signal that fits as %s.",
                    role == ROLE_CE ? "its enable" : "the pixel clock");
        advise_flag(&flags, wiring, role, &bus);
        add_flags(&text, &flags);
    } else {
        text_add(&text, " No signal in the trace has that rate.");
        advise(&text, wiring, hint->clocks_per_pixel);
    }
    format_into(hint->text, sizeof hint->text, "%s", text_string(&text));
    const bool written = text_ok(&text, error);
    text_free(&text);
    return written;
}
