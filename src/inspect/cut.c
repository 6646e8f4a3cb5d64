#include "inspect/cut.h"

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
static void add_each_cycle(const Fields *fields, const Sweep *sweep, int64_t first, int64_t last,
                           int64_t period_ps) {
    const bool falls = sweep->frame.panel->link.samples_on_fall;
    for (int64_t cycle = first; cycle <= last; cycle++) {
        PinState pins = sweep_pins(sweep, cycle);
        pins.level[0] |= falls ? 0 : PIN_CLOCK;
        add_pins(fields, &pins);
        pins.time +=
            (sweep_has_cycle(sweep, cycle + 1) ? sweep_time_of(sweep, cycle + 1) - pins.time : period_ps) / 2;
        pins.level[0] ^= PIN_CLOCK;
        add_pins(fields, &pins);
    }
}

static void add_each_span(const Fields *fields, const Sweep *sweep, int64_t first, int64_t last) {
    const Fields controls = {fields->waveform,
                             {fields->items[1], fields->items[2], fields->items[3]},
                             MIN(fields->count - 1, CONTROL_COUNT)};
    track_add(fields->waveform, fields->items[0].track, sweep_time_of(sweep, first), STEP_BUSY, 0);
    for (const Span *span = sweep_span_of(sweep, first); span <= sweep_span_of(sweep, last); span++) {
        const PinState pins = sweep_pins(sweep, span->first_cycle);
        add_pins(&controls, &pins);
    }
}

void cut_cycles(Waveform *waveform, const History *history, const Wiring *wiring) {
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
        const Sweep *sweep = &history->items[i].sweep;
        const int64_t end_ps = sweep_last_ps(sweep) + llround(period_ps);
        if (end_ps < from_ps || sweep_start_ps(sweep) > to_ps)
            continue;
        if (readable)
            add_each_cycle(&fields, sweep, sweep_cycle_at(sweep, from_ps), sweep_cycle_at(sweep, to_ps),
                           llround(period_ps));
        else
            add_each_span(&fields, sweep, sweep_cycle_at(sweep, from_ps), sweep_cycle_at(sweep, to_ps));
        const Sweep *next = history_find(history, sweep->serial + 1);
        if (!next || !history_covers(history, sweep, sweep_start_ps(next) - 1))
            add_end(&fields, end_ps);
    }
}

void cut_pins(Waveform *waveform, const Tap *tap) {
    const Wiring *wiring = tap->wiring;
    Fields fields = {.waveform = waveform};
    if (wiring_has(wiring, ROLE_CLK))
        add_field(&fields, "clk", 0, PIN_CLOCK);
    if (!wiring->serial)
        add_controls(&fields, wiring);
    add_data(&fields, wiring, wiring->serial);
    uint64_t first = tap_oldest_state(tap);
    for (uint64_t end = tap->state_count; end - first > 1;) {
        const uint64_t middle = (first + end) / 2;
        *(tap_state(tap, middle)->time <= waveform_from_ps(waveform) ? &first : &end) = middle;
    }
    for (; first < tap->state_count && tap_state(tap, first)->time <= waveform_to_ps(waveform); first++)
        add_pins(&fields, tap_state(tap, first));
    add_end(&fields, tap->now_ps + 1);
}

static void cut_role(Waveform *waveform, const Tap *tap, Role role) {
    for (size_t i = 0; i < tap->log_count; i++) {
        if (tap->logs[i]->role == role)
            log_cut(tap->logs[i], waveform);
    }
}

void cut_slow_signals(Waveform *waveform, const Tap *tap) {
    static const SlowPin order[] = {PIN_TX_VDD, PIN_VDD,  PIN_VIDEO, PIN_DISP,
                                    PIN_VIN,    PIN_BLEN, PIN_BLBRT, PIN_LED};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        cut_role(waveform, tap, role_at(ROLE_SLOW, order[i]));
}

void cut_straps(Waveform *waveform, const Tap *tap) {
    for (Role role = ROLE_STRAP; role < ROLE_SLOW; role++)
        cut_role(waveform, tap, role);
}
