#include "analysis/probe/probe.h"

#include "analysis/probe/fit.h"
#include "analysis/probe/next_check.h"
#include "panel/catalogue.h"

#include <stdlib.h>

/* A clock lane is looked for after every so many changes, so that little of the first frame is lost. */
#define SLICE_CHANGES 512

/* The first built-in panel of each link. */
static bool open_usual_panels(Probe *probe, Error *error) {
    Panel **usual = probe->usual_panels;
    for (size_t i = 0; i < catalogue_count() && !(usual[LINK_PARALLEL] && usual[LINK_LVDS]); i++) {
        Panel *panel = catalogue_panel(i, error);
        if (!panel)
            return false;
        if (usual[panel->link.type])
            panel_free(panel);
        else
            usual[panel->link.type] = panel;
    }
    return true;
}

/* The wiring may well be refused: a trace's names may say nothing, or be ambiguous. */
static bool take_named_pins(Probe *probe, Error *error) {
    const WiringRequest signals = {.signals = probe->request->signals};
    const Panel *parallel = probe->usual_panels[LINK_PARALLEL];
    Error refusal = {""};
    Wiring *wiring = parallel ? wiring_guess(parallel, probe->table, &signals, &refusal) : NULL;
    if (wiring)
        pins_take_named(probe->pins, &probe->activity, wiring->wires);
    BitActivity *enable = wiring && wiring_has(wiring, ROLE_CE)
                              ? activity_of(&probe->activity, wiring->wires[ROLE_CE].bits)
                              : NULL;
    if (enable)
        activity_compare(&probe->activity, enable);
    probe->enable = enable;
    wiring_free(wiring);
    return !error_is_about_memory(&refusal) || FAIL_MEMORY(error);
}

bool probe_init(Probe *probe, SignalTable *table, const WiringRequest *request, double clock_hz,
                Error *error) {
    *probe = (Probe){table, request, clock_hz,
                     .ps_per_tick = table->time_base < TIME_ROWS                    ? 1
                                    : table->time_base == TIME_ROWS && clock_hz > 0 ? PS_PER_SECOND / clock_hz
                                                                                    : NAN};
    for (size_t i = 0; i < table->channel_count; i++)
        probe->resolution_ps = fmax(probe->resolution_ps, table->channels[i].resolution_ps);
    return open_usual_panels(probe, error) && activity_init(&probe->activity, table, error) &&
           pins_take_given(probe->pins, &probe->activity, request, error) && take_named_pins(probe, error) &&
           lanes_init(&probe->lanes, probe->usual_panels[LINK_LVDS], table, request, clock_hz, error);
}

bool probe_take(Probe *probe, const TraceBatch *batch, Error *error) {
    TraceBatch slice = *batch;
    size_t left = batch->change_count;
    do {
        slice.change_count = MIN(left, SLICE_CHANGES);
        left -= slice.change_count;
        slice.last = batch->last && left == 0;
        slice.row_count = left == 0 ? batch->row_count : 0;
        activity_take(&probe->activity, &slice);
        if (!lanes_take(&probe->lanes, &probe->activity, &slice, error))
            return false;
        slice.changes += slice.change_count;
    } while (left > 0);
    return true;
}

double probe_frequency_hz(const Probe *probe, const BitActivity *bit) {
    return bit->period_total > 0
               ? (double)bit->period_count * PS_PER_SECOND / ((double)bit->period_total * probe->ps_per_tick)
               : NAN;
}

static bool take_lvds_mode(Probe *probe, Error *error) {
    static const Quantity counts[] = {H_PERIOD, H_ACTIVE, V_PERIOD, V_ACTIVE};
    static const Quantity times[] = {CLOCK_FREQUENCY, H_PERIOD_TIME, V_REFRESH};
    Result result;
    if (!checker_result(probe->lanes.decoder, NULL, &result, error))
        return false;
    const double *usual = result.findings.usual;
    probe->is_lvds = !isnan(usual[H_PERIOD]);
    probe->has_mode |= probe->is_lvds;
    for (size_t i = 0; probe->is_lvds && i < COUNT_OF(counts); i++)
        probe->mode[counts[i]] = usual[counts[i]];
    for (size_t i = 0; probe->is_lvds && !isnan(probe->ps_per_tick) && i < COUNT_OF(times); i++)
        probe->mode[times[i]] = usual[times[i]];
    result_free(&result);
    return true;
}

/* An alias gives a line a count of clocks that is not steady, or far too small for so many lines. */
static void doubt_clock(Probe *probe) {
    double *mode = probe->mode;
    const bool counted = probe->pins[FOUND_CLOCK].bit && !isnan(mode[H_PERIOD_TIME]);
    probe->clock_in_doubt =
        probe->resolution_ps > 0 && counted && (isnan(mode[H_PERIOD]) || mode[H_PERIOD] < mode[V_PERIOD] / 3);
    if (probe->clock_in_doubt)
        mode[CLOCK_FREQUENCY] = mode[H_PERIOD] = mode[H_ACTIVE] = mode[H_SYNC_WIDTH] = NAN;
}

/* An enable that pulses is counted in place of the clock, since each pulse is a cycle. */
static double cycles_in(const Probe *probe, const FoundPin *timer, Stretch stretch) {
    return probe->enable && activity_is_steady(probe->enable)
               ? activity_steady_count(&probe->activity, timer->bit, stretch, probe->enable)
               : pins_clocks_in(probe->pins, &probe->activity, timer->bit, stretch);
}

static void take_parallel_mode(Probe *probe) {
    const Activity *activity = &probe->activity;
    const FoundPin *hsync = &probe->pins[HSYNC];
    const FoundPin *vsync = &probe->pins[VSYNC];
    const FoundPin *de = &probe->pins[DE];
    const FoundPin *line = line_marker(probe->pins);
    const double line_ticks = pin_usual(line, pin_period(line));
    const double frame_ticks = pin_usual(vsync, pin_period(vsync));
    double *mode = probe->mode;
    probe->has_mode = line->bit || vsync->bit;
    mode[H_PERIOD] = cycles_in(probe, line, pin_period(line));
    mode[H_PERIOD_TIME] = line_ticks * probe->ps_per_tick;
    mode[CLOCK_FREQUENCY] = mode[H_PERIOD] * PS_PER_SECOND / mode[H_PERIOD_TIME];
    mode[H_ACTIVE] = cycles_in(probe, de, pin_pulse(de));
    mode[H_SYNC_WIDTH] = cycles_in(probe, hsync, pin_pulse(hsync));
    mode[V_PERIOD] = hsync->bit ? activity_steady_count(activity, vsync->bit, pin_period(vsync), hsync->bit)
                                : round(frame_ticks / line_ticks);
    mode[V_REFRESH] = PS_PER_SECOND / (frame_ticks * probe->ps_per_tick);
    mode[V_ACTIVE] = activity_steady_count(activity, vsync->bit, pin_period(vsync), de->bit);
    mode[V_SYNC_WIDTH] = activity_steady_count(activity, vsync->bit, pin_pulse(vsync), hsync->bit);
    doubt_clock(probe);
}

/* Lanes by name go before parallel pins, and those before lanes that are only known by their clock's duty. */
static bool take_mode(Probe *probe, Error *error) {
    const Lanes *lanes = &probe->lanes;
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        probe->mode[quantity] = NAN;
    if (lanes->decoder && !lanes->clock && !take_lvds_mode(probe, error))
        return false;
    if (!probe->is_lvds) {
        pulses_measure(&probe->activity);
        pins_find_by_behaviour(probe->pins, &probe->activity);
        take_parallel_mode(probe);
    }
    if (!probe->has_mode && lanes->decoder && lanes->clock && !take_lvds_mode(probe, error))
        return false;
    for (unsigned pin = 0; probe->is_lvds && pin < FOUND_COUNT; pin++)
        probe->pins[pin] = (FoundPin){pin == FOUND_CLOCK ? lanes->clock : NULL, .by = FOUND_BY_BEHAVIOUR};
    return true;
}

bool probe_conclude(Probe *probe, Error *error) {
    return take_mode(probe, error) && fit_catalogue(probe, error) &&
           next_check_choose(&probe->next, probe, error);
}

void probe_free(Probe *probe) {
    lanes_free(&probe->lanes);
    request_free(&probe->next.added);
    text_free(&probe->next.unwired);
    activity_free(&probe->activity);
    for (size_t i = 0; i < probe->fit_count; i++)
        panel_free(probe->fits[i].panel);
    free(probe->fits);
    panel_free(probe->usual_panels[LINK_PARALLEL]);
    panel_free(probe->usual_panels[LINK_LVDS]);
    *probe = (Probe){0};
}
