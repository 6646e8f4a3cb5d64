#include "analysis/diagnose/nearest_mode.h"

#include "analysis/diagnose/causes.h"
#include "analysis/mode/print.h"

/* The quantities that between them pin a mode down, on one panel or another. */
static const Quantity compared[] = {CLOCK_FREQUENCY, H_ACTIVE, H_PERIOD, V_ACTIVE, V_PERIOD};

static int count_or(double measured, int otherwise) {
    return isnan(measured) ? otherwise
                           : (int)lround(fmin(fmax(measured, -MODE_TOTAL_LIMIT), MODE_TOTAL_LIMIT));
}

static double either(double first, double second) {
    return isnan(first) ? second : first;
}

/* `start` is the sync and the back porch together. What was not measured stays typical. */
static void fit_axis(Axis *axis, double total, double active, double sync, double start) {
    axis->sync = count_or(sync, axis->sync);
    axis->back_porch = count_or(start - axis->sync, axis->back_porch);
    if (!isnan(start))
        axis->active = count_or(active, axis->active);
    axis->front_porch = count_or(total - axis->active - axis->sync - axis->back_porch, axis->front_porch);
}

/* Where only the total is known, the blanking shrinks or grows as a whole. */
static void scale_blanking(Axis *axis, double total) {
    const double scale =
        fmax(either(total, axis_total(axis)) - axis->active, 0) / (axis_total(axis) - axis->active);
    axis->sync = MAX(count_or(floor(axis->sync * scale), 1), 1);
    axis->back_porch = count_or(floor(axis->back_porch * scale), 0);
}

static bool measured_mode(const Panel *panel, const double *usual, Mode *mode) {
    Error no_mode;
    if (!mode_typical(panel, mode, &no_mode))
        return false;
    const double before_line = panel->placement.line_starts_at_sync_end ? usual[H_SYNC_WIDTH] : 0;
    const double fixed_start =
        panel->placement.type == PLACED_FIXED ? (double)panel->placement.first_line : NAN;
    if (panel->placement.type == PLACED_BY_DE_ONLY) {
        scale_blanking(&mode->h, usual[H_PERIOD]);
        scale_blanking(&mode->v, usual[V_PERIOD]);
    }
    mode->clock_hz = isnan(usual[CLOCK_FREQUENCY]) ? mode->clock_hz : round_clock_hz(usual[CLOCK_FREQUENCY]);
    fit_axis(&mode->h, usual[H_PERIOD], usual[H_ACTIVE], usual[H_SYNC_WIDTH],
             either(usual[H_BACK_PORCH], panel->placement.ignores_de ? panel->placement.first_clock
                                                                     : usual[H_ENABLE_START] + before_line));
    fit_axis(&mode->v, usual[V_PERIOD], usual[V_ACTIVE], usual[V_SYNC_WIDTH],
             either(usual[V_BACK_PORCH], either(usual[V_START], fixed_start)));
    return true;
}

/* `from` is NaN if the trace showed only a bound. */
static void add_change(Text *changes, const char *what, double from, double to, Unit unit) {
    if (isnan(to) || from == to)
        return;
    text_add_item(changes, ", ", what);
    if (!isnan(from))
        text_printf(changes, " from %s", label_value(from, unit == UNIT_HERTZ ? unit : UNIT_NONE).text);
    text_printf(changes, " to %s", label_value(to, unit).text);
}

/* Each quantity that breaks a rule or pins the mode down, as it was and as it would be. */
static void describe_changes(Text *changes, const Panel *panel, const double *was, const bool *broken,
                             const Mode *nearest) {
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        const QuantityInfo *info = quantity_info(quantity);
        bool listed = broken[quantity] && unit_is_raster_count(info->unit);
        for (size_t i = 0; i < COUNT_OF(compared); i++)
            listed |= compared[i] == quantity && !isnan(was[quantity]);
        const double from = quantity == CLOCK_FREQUENCY && !isnan(was[quantity])
                                ? round_clock_hz(was[quantity])
                                : was[quantity];
        if (listed && was[quantity] != mode_value(panel, nearest, quantity))
            add_change(changes, info->id, from, mode_value(panel, nearest, quantity), info->unit);
    }
}

static void describe_nearest(Text *text, const Panel *panel, const Mode *nearest, const double *was,
                             const bool *broken, bool with_porches) {
    Text changes = {0};
    describe_changes(&changes, panel, was, broken, nearest);
    text_add(text, "the nearest legal mode is ");
    mode_describe(text, nearest, with_porches);
    if (changes.length > 0)
        text_printf(text, ". That takes %s.", text_string(&changes));
    else
        text_add(text, ". The signal mostly has it already: keep every line and frame to it.");
    text_free_part(text, &changes);
}

void hint_nearest_mode(const Panel *panel, const Mode *mode, const Mode *nearest, Hints *hints) {
    const Rule *rules[RULE_LIMIT];
    double values[QUANTITY_COUNT];
    bool broken[QUANTITY_COUNT] = {false};
    for (size_t i = mode_broken_rules(panel, mode, rules); i-- > 0;)
        broken[rules[i]->quantity] = true;
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        values[quantity] = mode_value(panel, mode, quantity);
    Text text = {0};
    describe_nearest(&text, panel, nearest, values, broken, true);
    hints_add(hints, "nearest-mode", &text);
}

void find_nearest_mode(const Wiring *wiring, const double *usual, const bool *broken, Hints *hints) {
    const Panel *panel = wiring->panel;
    bool any_broken = false;
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        any_broken |= broken[quantity] && quantity_is_of_mode(quantity);
    Mode mode;
    Error no_mode;
    if (!any_broken || !measured_mode(panel, usual, &mode) || !mode_nearest(panel, &mode, &mode, &no_mode))
        return;
    Text text = {0};
    describe_nearest(&text, panel, &mode, usual, broken, panel->placement.type != PLACED_BY_DE_ONLY);
    if (broken[V_SYNC_PHASE])
        text_add(&text, " Start VSYNC together with an HSYNC pulse.");
    if (placement_kind(&panel->placement) == ON_FIXED && isnan(usual[H_ENABLE_START]))
        text_add(&text, " Its horizontal porches hold only if DE marks the picture.");
    hints_add(hints, "nearest-mode", &text);
}
