#include "analysis/scout/scout.h"

#include "analysis/scout/first_frame.h"
#include "analysis/scout/lanes.h"
#include "panel/select.h"
#include "pipeline/link/receiver.h"
#include "pipeline/wiring/router.h"

#include <stdlib.h>
#include <string.h>

/* HSYNC would have moved in so many lines. */
#define SYNCLESS_DE_EDGES 32
#define ENOUGH_PHASES 64
#define FEWEST_LANES 3

struct Scout {
    Panel *panel;
    bool mode_is_given;
    Wiring *wiring;
    Router *router;
    Receiver *receiver;
    int64_t row_count;
    bool has_straight_rows;
    bool has_ended;

    bool reads_straps;
    bool seeks_edge;
    MappingTrial trial;
    unsigned change_count; /* Of the controls, and those that are nearer the sampling edge than the other. */
    unsigned near_count;
    Survey survey;
};

static bool goes_by_pins(const Panel *panel, bool mode_is_given) {
    const unsigned allowed = panel_modes_allowed(panel, &panel->selecting_straps);
    return !mode_is_given && (allowed & (allowed - 1)) && panel->modes[__builtin_ctz(allowed)].driven;
}

bool scout_may_be_needed(const Panel *panel, bool mode_is_given) {
    return goes_by_pins(panel, mode_is_given) || panel_selecting_straps(panel) ||
           panel->link.unstated_senses || panel->link.mapping_is_unstated || panel->origin == ORIGIN_TRACE;
}

bool scout_finds_lanes(const Panel *parallel, Panel *lvds, const SignalTable *table,
                       const WiringRequest *request) {
    Error refusal;
    MappingTrial trial;
    unsigned lane_count = 0;
    Wiring *wiring = wiring_guess(parallel, table, request, &refusal);
    const bool has_pins = wiring && wiring_has_any(wiring, ROLE_CONTROL, ROLE_COLOUR);
    wiring_free(wiring);
    return lanes_learn_links(lvds, table, request, &trial, &lane_count, &refusal) &&
           lane_count >= (has_pins ? FEWEST_LANES : 1);
}

static void take_cycles(void *context, const CycleBatch *batch) {
    Scout *scout = context;
    survey_take_cycles(&scout->survey, batch);
    if (scout->trial.mappings[0])
        lanes_try_mappings(&scout->trial, batch);
    for (size_t i = 0; scout->seeks_edge && i < batch->change_count; i++) {
        const int32_t period_ps = batch->period_ps[batch->changes[i].cycle];
        const int32_t hold_ps = batch->changes[i].hold_ps;
        scout->change_count++;
        scout->near_count += MIN(hold_ps, period_ps - hold_ps) < period_ps / 4;
    }
}

static void take_unclocked(void *context, const PinBatch *batch) {
    Scout *scout = context;
    if (receiver_clock_state(scout->receiver) != CLOCK_RECOVERED && scout->panel->link.type == LINK_PARALLEL)
        survey_take_pins(&scout->survey, batch);
}

static void take_pins(void *context, const PinBatch *batch) {
    receiver_take_pins(((Scout *)context)->receiver, batch);
}

static Role carrier_of(const Panel *panel, const Mapping *mapping, Control control) {
    return panel->link.type == LINK_LVDS ? role_at(ROLE_LANE, mapping->control[control] / SYMBOL_BITS)
                                         : role_at(ROLE_CONTROL, control);
}

static void plan_survey(Scout *scout) {
    const Panel *panel = scout->panel;
    const Wiring *wiring = scout->wiring;
    const Mapping *mapping = panel_selected_mapping(panel);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if ((panel->link.control_pins >> control & 1) &&
            wiring_has(wiring, carrier_of(panel, mapping, control)))
            scout->survey.masks[control] = position_mask(mapping->control[control]);
    }
    scout->reads_straps = wiring_traces_selection(wiring);
    /* In a simulation either edge reads the same pixels. */
    scout->seeks_edge = link_leaves_open(&panel->link, SENSE_CLOCK) &&
                        wiring_resolution_ps(wiring, ROLE_CLK, ROLE_CLK + 1) > 0;
}

static const char *state_of_group(const Scout *scout, unsigned group, unsigned driven) {
    const uint32_t *masks = scout->survey.masks;
    const bool is_wired = group == DRIVES_DE ? masks[DE] : masks[HSYNC] | masks[VSYNC];
    return driven & group ? "driven" : is_wired ? "at rest" : "not in the trace";
}

static void select_by_pins(Scout *scout, unsigned driven) {
    Panel *panel = scout->panel;
    const bool is_selected = panel_select_by_pins(panel, driven);
    format_into(panel->why_mode, sizeof panel->why_mode, "%sthe syncs are %s, and DE is %s",
                is_selected ? "" : "assumed, as the pins select no mode: ",
                state_of_group(scout, DRIVES_SYNCS, driven), state_of_group(scout, DRIVES_DE, driven));
}

static bool create_stages(Scout *scout, const CheckOptions *options, SignalTable *table, Error *error) {
    Panel *panel = scout->panel;
    unsigned lane_count;
    if (panel->width == 0 && !panel_set_size(panel, STAND_IN_WIDTH, STAND_IN_HEIGHT, error))
        return false;
    if (panel->link.mapping_is_unstated &&
        !lanes_learn_links(panel, table, options->wiring, &scout->trial, &lane_count, error))
        return false;
    scout->wiring = wiring_guess(panel, table, options->wiring, error);
    if (!scout->wiring)
        return false;
    wiring_want_channels(scout->wiring, table);
    plan_survey(scout);
    const uint32_t *masks = scout->survey.masks;
    if (goes_by_pins(panel, scout->mode_is_given))
        select_by_pins(scout, (masks[HSYNC] | masks[VSYNC] ? DRIVES_SYNCS : 0) | (masks[DE] ? DRIVES_DE : 0));
    const bool recovers =
        options->clock_hz <= RECOVERED_CLOCK_LIMIT_HZ && receiver_can_recover(scout->wiring);
    const double clock_hz = table->time_base >= TIME_ROWS ? fmax(options->clock_hz, 1)
                            : recovers                    ? options->clock_hz
                                                          : 0;
    scout->router = router_create(scout->wiring, (PinSink){scout, take_pins}, error);
    scout->receiver = receiver_create(scout->wiring, clock_hz, (CycleSink){scout, take_cycles},
                                      (PinSink){scout, take_unclocked}, error);
    scout->has_straight_rows = scout->router && router_is_straight(scout->router);
    return scout->router && scout->receiver;
}

Scout *scout_create(Panel *panel, const CheckOptions *options, SignalTable *table, Error *error) {
    Scout *scout = allocate(1, sizeof *scout, error);
    if (!scout)
        return NULL;
    scout->panel = panel;
    scout->mode_is_given = options->mode_is_given;
    if (create_stages(scout, options, table, error))
        return scout;
    scout_free(scout);
    return NULL;
}

void scout_free(Scout *scout) {
    if (!scout)
        return;
    receiver_free(scout->receiver);
    router_free(scout->router);
    wiring_free(scout->wiring);
    free(scout);
}

void scout_feed(Scout *scout, const TraceBatch *batch) {
    if (batch->change_count > 0)
        router_feed(scout->router, batch->changes, batch->change_count);
    if (batch->row_count > 0 && scout->has_straight_rows)
        receiver_take_rows(scout->receiver, batch->words, batch->row_count, router_state(scout->router));
    else if (batch->row_count > 0)
        router_feed_rows(scout->router, batch->words, batch->row_count, scout->row_count);
    scout->row_count += (int64_t)batch->row_count;
    scout->has_ended = batch->last;
    if (batch->last) {
        router_finish(scout->router);
        receiver_finish(scout->receiver, MAX(batch->end_time, router_state(scout->router)->time));
    }
    receiver_flush(scout->receiver);
}

static bool syncs_pulse(const Survey *survey) {
    return survey_shows_pulses(survey, HSYNC) || survey_shows_pulses(survey, VSYNC);
}

/* DE's polarity shows in the vertical blanking. */
static bool shows_polarity(const Survey *survey, Control control) {
    return !survey->masks[control] ||
           (control == DE ? survey->de_pauses > 1 : survey_shows_pulses(survey, control));
}

bool scout_has_seen_enough(const Scout *scout) {
    const Panel *panel = scout->panel;
    const Survey *survey = &scout->survey;
    const uint32_t syncs = survey->masks[HSYNC] | survey->masks[VSYNC];
    if (scout->has_ended || !(syncs | survey->masks[DE]) || survey_shows_frame(survey))
        return true;
    bool enough = panel->origin != ORIGIN_TRACE && !panel->link.mapping_is_unstated &&
                  (!scout->reads_straps || survey->count > SYNCLESS_DE_EDGES) &&
                  (!scout->seeks_edge || scout->change_count > ENOUGH_PHASES);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        enough &= !link_leaves_open(&panel->link, control) || shows_polarity(survey, control);
    if (goes_by_pins(panel, scout->mode_is_given) || scout->reads_straps)
        enough &= (!survey->masks[DE] || survey_shows_pulses(survey, DE)) &&
                  (!syncs || syncs_pulse(survey) || survey->edge_counts[DE] > SYNCLESS_DE_EDGES);
    return enough;
}

/* A sync is active for the shorter time. DE rests for longest, in the vertical blanking; with none seen, it
 * is taken to be active high. */
static void learn_senses(Scout *scout) {
    const Survey *survey = &scout->survey;
    Link *link = &scout->panel->stated_link;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const int64_t high = survey_longest_phase(survey, control, true);
        const int64_t low = survey_longest_phase(survey, control, false);
        if (!link_leaves_open(link, control) || (control == DE && survey->de_pauses == 0))
            continue;
        if (high > 0 && low > 0)
            link->active_low[control] = high > low;
        else if (control == VSYNC && high + low > 0) /* One pulse, or one rest. */
            link->active_low[control] =
                (low > 0) == (2 * (high + low) < survey->end.cycle - survey->states[0].cycle);
    }
    link->samples_on_fall ^= 2 * scout->near_count > scout->change_count;
}

/* DE that is held active is not tied to ground. */
static unsigned driven_controls(const Scout *scout) {
    const Survey *survey = &scout->survey;
    const bool de_is_high = survey->end.levels & survey->masks[DE];
    const bool de_is_held = survey->masks[DE] && survey->count > 0 && de_is_high &&
                            !scout->panel->link.active_low[DE] && !link_leaves_open(&scout->panel->link, DE);
    return (syncs_pulse(survey) ? DRIVES_SYNCS : 0) |
           (survey_shows_pulses(survey, DE) || de_is_held ? DRIVES_DE : 0);
}

bool scout_conclude(Scout *scout, Error *error) {
    Panel *panel = scout->panel;
    const Survey *survey = &scout->survey;
    learn_senses(scout);
    if (scout->trial.mappings[0])
        panel->straps.fixed_mapping = lanes_likely_mapping(&scout->trial);
    const StrapLevels straps = survey->count > 0
                                   ? wiring_straps_at(scout->wiring, survey->slow_level, survey->slow_unknown)
                                   : panel->selecting_straps;
    if (scout->reads_straps && !scout->mode_is_given)
        panel_select_by_straps(panel, &straps, ~wiring_assumed_straps(scout->wiring));
    else
        panel_select(panel, panel->mode, &straps);
    if (goes_by_pins(panel, scout->mode_is_given) && (survey->count > 0 || scout->reads_straps))
        select_by_pins(scout, driven_controls(scout));
    return panel->origin != ORIGIN_TRACE || first_frame_learn(panel, scout->wiring, survey, error);
}
