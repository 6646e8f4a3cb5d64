#include "analysis/inspect/tracks.h"

/* With more cycles than this in view, only the controls are drawn. */
#define READABLE_CYCLES 100

/* Where a track's bits are among the pins. */
typedef struct {
    Track *track;
    unsigned word;
    uint32_t mask;
} Field;

typedef struct {
    Waveform *waveform;
    Field items[TRACK_LIMIT];
    size_t count;
} Fields;

static void add_field(Fields *fields, const char *name, unsigned word, uint32_t mask) {
    Track *track = waveform_add_track(fields->waveform, name, mask & (mask - 1) ? TRACK_BUS : TRACK_BIT);
    if (track)
        fields->items[fields->count++] = (Field){track, word, mask};
}

static void add_controls(Fields *fields, const Wiring *wiring) {
    const Panel *panel = wiring->panel;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (panel->link.control_mask[control] && wiring_has_control(wiring, control))
            add_field(fields, role_name(panel, role_at(ROLE_CONTROL, control)).text, 0,
                      panel->link.control_mask[control]);
    }
}

static void add_data(Fields *fields, const Wiring *wiring, bool serial) {
    const Panel *panel = wiring->panel;
    for (Role role = ROLE_COLOUR; role < ROLE_LANE_N; role++) {
        if (!wiring_has(wiring, role))
            continue;
        const Label name = role_name(panel, role);
        const unsigned lane = role - ROLE_LANE;
        const unsigned depth = panel->link.colour_bits;
        if (role_is_colour(role))
            add_field(fields, name.text, 0,
                      low_bits(depth)
                          << (PARALLEL_COLOUR_SHIFT(role - ROLE_COLOUR) + PARALLEL_COLOUR_BITS - depth));
        else if (serial)
            add_field(fields, name.text, 0, UINT32_C(1) << lane);
        else
            add_field(fields, name.text, lane / WORD_LANES,
                      low_bits(SYMBOL_BITS) << lane % WORD_LANES * SYMBOL_BITS);
    }
}

static void add_pins(const Fields *fields, const PinState *pins) {
    for (const Field *field = fields->items; field < fields->items + fields->count; field++)
        track_add(fields->waveform, field->track, pins->time,
                  pins->unknown[field->word] & field->mask ? STEP_UNKNOWN : STEP_LEVEL,
                  (pins->level[field->word] & field->mask) >> __builtin_ctz(field->mask));
}

static void add_end(const Fields *fields, int64_t time_ps) {
    for (size_t i = 0; i < fields->count; i++)
        track_add(fields->waveform, fields->items[i].track, time_ps, STEP_ABSENT, 0);
}

/* The clock is drawn with its sampling edge at each cycle's time and an even duty. */
static void add_each_cycle(const Fields *fields, const FrameRecord *record, int64_t first, int64_t last,
                           int64_t period_ps) {
    const bool falls = record->frame.panel->link.samples_on_fall;
    for (int64_t cycle = first; cycle <= last; cycle++) {
        PinState pins = record_pins(record, cycle);
        pins.level[0] |= falls ? 0 : PIN_CLOCK;
        add_pins(fields, &pins);
        pins.time += (record_has_cycle(record, cycle + 1) ? record_time_of(record, cycle + 1) - pins.time
                                                          : period_ps) /
                     2;
        pins.level[0] ^= PIN_CLOCK;
        add_pins(fields, &pins);
    }
}

static void add_each_span(const Fields *fields, const FrameRecord *record, int64_t first, int64_t last) {
    const Fields controls = {fields->waveform,
                             {fields->items[1], fields->items[2], fields->items[3]},
                             MIN(fields->count - 1, CONTROL_COUNT)};
    track_add(fields->waveform, fields->items[0].track, record_time_of(record, first), STEP_BUSY, 0);
    for (const Span *span = record_span_of(record, first); span <= record_span_of(record, last); span++) {
        const PinState pins = record_pins(record, span->first_cycle);
        add_pins(&controls, &pins);
    }
}

void tracks_add_cycles(Waveform *waveform, const History *history, const Wiring *wiring) {
    const int64_t from_ps = waveform_from_ps(waveform);
    const int64_t to_ps = waveform_to_ps(waveform);
    const double period_ps = history_period_ps(history, to_ps, 0);
    const bool readable = (double)(to_ps - from_ps) <= READABLE_CYCLES * period_ps;
    Fields fields = {.waveform = waveform};
    add_field(&fields, "clk", 0, PIN_CLOCK);
    add_controls(&fields, wiring);
    if (readable)
        add_data(&fields, wiring, false);
    for (size_t i = 0; i < history->count && fields.count > 0; i++) {
        const FrameRecord *record = &history->items[i].record;
        const int64_t end_ps = record_last_ps(record) + llround(period_ps);
        if (end_ps < from_ps || record_start_ps(record) > to_ps)
            continue;
        if (readable)
            add_each_cycle(&fields, record, record_cycle_at(record, from_ps), record_cycle_at(record, to_ps),
                           llround(period_ps));
        else
            add_each_span(&fields, record, record_cycle_at(record, from_ps), record_cycle_at(record, to_ps));
        const FrameRecord *next = history_find(history, record->serial + 1);
        if (!next || !history_covers(history, record, record_start_ps(next) - 1))
            add_end(&fields, end_ps);
    }
}

void tracks_add_pins(Waveform *waveform, const PinRecorder *recorder) {
    const Wiring *wiring = recorder->wiring;
    Fields fields = {.waveform = waveform};
    if (wiring_has(wiring, ROLE_CLK))
        add_field(&fields, "clk", 0, PIN_CLOCK);
    if (!wiring->serial)
        add_controls(&fields, wiring);
    add_data(&fields, wiring, wiring->serial);
    uint64_t first = recorder_oldest_state(recorder);
    for (uint64_t end = recorder->state_count; end - first > 1;) {
        const uint64_t middle = (first + end) / 2;
        *(recorder_state(recorder, middle)->time <= waveform_from_ps(waveform) ? &first : &end) = middle;
    }
    for (; first < recorder->state_count && recorder_state(recorder, first)->time <= waveform_to_ps(waveform);
         first++)
        add_pins(&fields, recorder_state(recorder, first));
    add_end(&fields, recorder->now_ps + 1);
}

static void tracks_add_role(Waveform *waveform, const PinRecorder *recorder, Role role) {
    for (size_t i = 0; i < recorder->log_count; i++) {
        if (recorder->logs[i]->role == role)
            log_add_track(recorder->logs[i], waveform);
    }
}

/* In about the order in which they are switched on. */
void tracks_add_slow_signals(Waveform *waveform, const PinRecorder *recorder) {
    static const SlowPin spans[][2] = {
        {PIN_TX_VDD, PIN_TX_VDD}, {PIN_VDD, PIN_VDD},     {PIN_TX_VDD + 1, SUPPLY_COUNT - 1},
        {PIN_RESET, PIN_LED - 1}, {PIN_VIDEO, PIN_VIDEO}, {PIN_DISP, PIN_DISP},
        {PIN_VIN, PIN_VIN},       {PIN_BLEN, PIN_BLBRT},  {PIN_LED, PIN_LED}};
    for (size_t i = 0; i < COUNT_OF(spans); i++) {
        for (SlowPin pin = spans[i][0]; pin <= spans[i][1]; pin++)
            tracks_add_role(waveform, recorder, role_at(ROLE_SLOW, pin));
    }
}

void tracks_add_straps(Waveform *waveform, const PinRecorder *recorder) {
    for (Role role = ROLE_STRAP; role < ROLE_SLOW; role++)
        tracks_add_role(waveform, recorder, role);
}
