/* The surveyed edges are played to the very stages that will measure the whole trace. */
#include "analysis/scout/first_frame.h"

#include "base/vote.h"
#include "panel/catalogue.h"
#include "panel/select.h"
#include "pipeline/raster/raster.h"
#include "pipeline/raster/unclocked.h"

#include <string.h>

typedef struct {
    Vote votes[QUANTITY_COUNT];
    double least_rows; /* Of a frame that the survey cuts short. */
} Figures;

static void take_measurement(void *context, const Measurement *measurement) {
    Figures *figures = context;
    const Quantity quantity = measurement->quantity;
    if (measurement->reading.one_sided && quantity == V_ACTIVE)
        figures->least_rows = measurement->reading.value;
    if (!measurement->reading.one_sided && (quantity < V_PERIOD || figures->votes[quantity].count == 0))
        vote_cast(&figures->votes[quantity], measurement->reading.value);
}

static void ignore_event(UNUSED void *context, UNUSED VideoEvent event) {}

static double mean_cycle_ps(const Survey *survey) {
    const ControlState *first = &survey->states[survey->count > 1];
    return (double)(survey->end.time_ps - first->time_ps) / (double)(survey->end.cycle - first->cycle);
}

static bool play_cycles(const Wiring *wiring, const Survey *survey, const MeasurementSink *sink,
                        Error *error) {
    static const uint32_t zeros[CYCLE_BATCH];
    uint32_t words[CYCLE_BATCH];
    Raster *raster = raster_create(wiring, sink, (RasterListener){0}, error);
    CycleBatch batch = {.words = {words, zeros, zeros}, .clock_hz = 1e6};
    for (size_t i = 0; raster && i < survey->count; i++) {
        const ControlState *state = &survey->states[i];
        for (size_t word = 0; word < CYCLE_BATCH && (int64_t)word <= survey->end.cycle - state->cycle; word++)
            words[word] = state->levels;
        /* A longer rest says no more. */
        int64_t left = MIN((i + 1 < survey->count ? state[1].cycle : survey->end.cycle + 1) - state->cycle,
                           (int64_t)PANEL_SIDE_LIMIT * PANEL_SIDE_LIMIT);
        for (; left > 0; left -= (int64_t)batch.count, batch.first_cycle += (int64_t)batch.count) {
            batch.count = (size_t)MIN(left, CYCLE_BATCH);
            raster_take(raster, &batch);
        }
    }
    if (raster)
        raster_finish(raster);
    const bool played = raster != NULL;
    raster_free(raster);
    return played;
}

static void play_pins(const Wiring *wiring, const Survey *survey, const MeasurementSink *sink) {
    Unclocked unclocked;
    unclocked_init(&unclocked, wiring, sink);
    for (const ControlState *state = survey->states; state < survey->states + survey->count; state++)
        unclocked_take(&unclocked,
                       &(PinBatch){&(PinState){state->time_ps, .level = {state->levels}}, .state_count = 1});
}

/* The syncs alone do not show where the picture is. So it is that of a standard mode with these totals, or
 * else all that lies between the pulses. */
static bool place_without_de(double *learned, Error *error) {
    unsigned most_alike = 0;
    learned[H_BACK_PORCH] = learned[H_SYNC_WIDTH];
    learned[V_BACK_PORCH] = ceil(learned[V_SYNC_WIDTH]);
    learned[H_ACTIVE] = learned[H_PERIOD] - learned[H_BACK_PORCH];
    learned[V_ACTIVE] = learned[V_PERIOD] - learned[V_BACK_PORCH];
    for (size_t i = 0; i < catalogue_count(); i++) {
        if (!strchr(catalogue_name(i), '@'))
            continue;
        Panel *monitor = catalogue_panel(i, error);
        if (!monitor)
            return false;
        const unsigned alike = 1u + (panel_typical(monitor, H_SYNC_WIDTH) == learned[H_SYNC_WIDTH]);
        if (panel_typical(monitor, H_PERIOD) == learned[H_PERIOD] &&
            panel_typical(monitor, V_PERIOD) == learned[V_PERIOD] && alike > most_alike) {
            most_alike = alike;
            learned[H_BACK_PORCH] = monitor->placement.first_clock;
            learned[V_BACK_PORCH] = monitor->placement.first_line;
            learned[H_ACTIVE] = monitor->width;
            learned[V_ACTIVE] = monitor->height;
        }
        panel_free(monitor);
    }
    return true;
}

/* A picture that is still arriving has at least one more line. */
static double rows_of_cut_frame(const Survey *survey, const Figures *figures, double line_clocks) {
    const bool has_ended =
        figures->least_rows > 0 && (double)(survey->end.cycle - survey->de_rises[0]) > 2 * line_clocks;
    return has_ended ? figures->least_rows : floor(survey->edge_counts[DE] / 2.0) + 2;
}

static unsigned side_of(double count, unsigned stand_in) {
    return count >= 1 ? (unsigned)fmin(count, 1e9) : stand_in;
}

bool first_frame_learn(Panel *panel, const Wiring *wiring, const Survey *survey, Error *error) {
    double *learned = panel->learned;
    Figures figures = {.least_rows = 0};
    const MeasurementSink sink = {&figures, take_measurement, .event = ignore_event};
    learned[H_PERIOD] = survey_usual_period(survey, panel->placement.type == PLACED_BY_DE_ONLY ? DE : HSYNC);
    if (!panel_set_size(panel, PANEL_SIDE_LIMIT, PANEL_SIDE_LIMIT, error))
        return false;
    if (!survey->has_cycles)
        play_pins(wiring, survey, &sink);
    else if (!play_cycles(wiring, survey, &sink, error))
        return false;
    for (Quantity quantity = survey->has_cycles ? H_PERIOD : H_PERIOD_TIME; quantity <= V_START; quantity++)
        learned[quantity] = figures.votes[quantity].count > 0 ? figures.votes[quantity].value : NAN;
    learned[survey->has_cycles ? H_PERIOD_TIME : H_PERIOD] = NAN;
    if (survey->has_own_times && !isnan(learned[H_PERIOD])) {
        learned[CLOCK_PERIOD] = round(mean_cycle_ps(survey));
        learned[H_PERIOD_TIME] = round(mean_cycle_ps(survey) * learned[H_PERIOD]);
        learned[CLOCK_FREQUENCY] = round(PS_PER_SECOND / mean_cycle_ps(survey));
    }
    if (panel->placement.ignores_de && !place_without_de(learned, error))
        return false;
    const double rows = isnan(learned[V_ACTIVE]) && !isnan(learned[H_ACTIVE]) && !panel->placement.ignores_de
                            ? fmin(rows_of_cut_frame(survey, &figures, learned[H_PERIOD]), PANEL_SIDE_LIMIT)
                            : learned[V_ACTIVE];
    if (panel_set_size(panel, side_of(learned[H_ACTIVE] * panel->link.pixels_per_clock, STAND_IN_WIDTH),
                       side_of(rows, STAND_IN_HEIGHT), error))
        return true;
    error_prefix(error, "the first frame is no panel's: ");
    return false;
}
