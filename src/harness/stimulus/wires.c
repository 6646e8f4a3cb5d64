#include "harness/stimulus/wires.h"

#include <string.h>

/* The clock lane reads 1100011: its rise comes this many bits before a word. */
#define BITS_BEFORE_WORD 2
#define EDGE_START_SHARE 0.2 /* Of a clock's swing: past 10 %, and short of where an input switches. */
#define USUAL_LOGIC_VOLTS 3.3

static const uint32_t no_words[WORD_LIMIT];

static bool declare(SignalTable *table, const Panel *panel, Role role, const char *suffix, uint32_t width,
                    uint32_t channel, uint32_t first_bit, Error *error) {
    char name[sizeof(Label) + 4];
    format_into(name, sizeof name, "%s%s", role_name(panel, role).text, suffix);
    return signals_add(table, "", name, width, channel, first_bit, error);
}

static bool add_channels(SignalTable *table, unsigned count, bool analog, uint32_t *first, Error *error) {
    *first = (uint32_t)table->channel_count;
    for (uint32_t i = 0, channel; i < count; i++) {
        if (!signals_add_channels(table, analog ? 0 : CHANNEL_BITS, &channel, error))
            return false;
    }
    return true;
}

/* A pair's minus wire has the next channel as a voltage, and LANE_LIMIT bits up as a logic level. */
static bool declare_serial(Wires *wires, SignalTable *table, Error *error) {
    const Panel *panel = wires->plan->request.panel;
    const unsigned sides = wires->plan->request.form == FORM_SERIAL ? 1 : 2;
    const bool analog = wires->analog;
    bool declared =
        add_channels(table, analog ? 2 : 1, analog, &wires->clock_channel, error) &&
        add_channels(table, analog ? 2 * wires->lane_count : 1, analog, &wires->data_channel, error);
    for (unsigned wire = 0; declared && wire < sides * (wires->lane_count + 1); wire++) {
        const bool is_clock = wire < sides;
        const unsigned lane = is_clock ? 0 : wire / sides - 1;
        const unsigned minus = wire % sides;
        const uint32_t channel = is_clock ? wires->clock_channel : wires->data_channel;
        declared = declare(table, panel, is_clock ? ROLE_CLK : role_at(ROLE_LANE, lane),
                           sides == 1 ? ""
                           : minus    ? "_n"
                                      : "_p",
                           !analog, channel + (analog ? 2 * lane + minus : 0),
                           analog ? 0 : lane + minus * LANE_LIMIT, error);
    }
    return declared;
}

static bool declare_parallel(Wires *wires, SignalTable *table, Error *error) {
    const Panel *panel = wires->plan->request.panel;
    const unsigned bits = panel->link.colour_bits;
    bool declared = add_channels(table, CONTROL_COUNT, false, &wires->control_channel, error);
    for (Control control = HSYNC; declared && control < CONTROL_COUNT; control++) {
        wires->group_masks[control] = UINT32_C(1) << PARALLEL_CONTROL_SHIFT(control);
        declared = signals_add(table, "", (const char *[]){"hsync", "vsync", "de"}[control], 1,
                               wires->control_channel + control, PARALLEL_CONTROL_SHIFT(control), error);
    }
    for (Colour colour = RED; declared && colour < COLOUR_COUNT; colour++)
        declared = declare(table, panel, role_at(ROLE_COLOUR, colour), "", bits, wires->data_channel,
                           PARALLEL_COLOUR_SHIFT(colour) + PARALLEL_COLOUR_BITS - bits, error);
    wires->group_masks[PIN_GROUP_DATA] = PARALLEL_COLOUR_MASK;
    return declared;
}

bool wires_init(Wires *wires, const Plan *plan, SignalTable *table, Error *error) {
    const Panel *panel = plan->request.panel;
    *wires = (Wires){plan,
                     panel->link,
                     form_is_serial(plan->request.form, panel),
                     plan->request.form == FORM_VOLTS,
                     panel_lane_count(panel),
                     .group_masks[PIN_GROUP_DATA] = WORD_MASK,
                     .timing = &plan->usual};
    if (wires->serial)
        return declare_serial(wires, table, error);
    bool declared = add_channels(table, 1, wires->analog, &wires->clock_channel, error) &&
                    declare(table, panel, ROLE_CLK, "", !wires->analog, wires->clock_channel, 0, error) &&
                    add_channels(table, panel->link.word_count, false, &wires->data_channel, error);
    for (unsigned lane = 0; declared && lane < wires->lane_count; lane++)
        declared = declare(table, panel, role_at(ROLE_LANE, lane), "", SYMBOL_BITS,
                           wires->data_channel + lane / WORD_LANES, lane % WORD_LANES * SYMBOL_BITS, error);
    return declared && (panel->link.type == LINK_LVDS || declare_parallel(wires, table, error));
}

static inline int64_t nearest(double picoseconds) {
    return (int64_t)(picoseconds + 0.5);
}

static inline void add_bits(TraceBatch *batch, int64_t time_ps, uint32_t channel, uint32_t value,
                            uint32_t unknown) {
    batch_insert(
        batch, (Change){.time = time_ps, .value = value & ~unknown, .unknown = unknown, .channel = channel});
}

static void add_volts(TraceBatch *batch, int64_t time_ps, uint32_t channel, double volts) {
    batch_insert(batch, (Change){.time = time_ps, .volts = volts, .channel = channel});
}

/* `sign` is 1, -1 or NaN. */
static void add_pair(TraceBatch *batch, int64_t time_ps, uint32_t channel, const Timing *timing,
                     double sign) {
    add_volts(batch, time_ps, channel, timing->common_volts + sign * timing->swing_volts / 2);
    add_volts(batch, time_ps, channel + 1, timing->common_volts - sign * timing->swing_volts / 2);
}

/* An edge is three steps, with its crossing in the middle. The last is added with the next edge. */
static void add_analog_clock(Wires *wires, TraceBatch *batch, int64_t time_ps, bool high) {
    const Panel *panel = wires->plan->request.panel;
    if (wires->serial) {
        add_pair(batch, time_ps, wires->clock_channel, &wires->plan->usual, high ? 1 : -1);
        return;
    }
    const double nominal = panel->electrical.supplies[role_levels(panel, ROLE_CLK)->supply].nominal_volts;
    const double supply = nominal > 0 ? nominal : USUAL_LOGIC_VOLTS;
    const int64_t edge_ps = nearest(wires->timing->edge_ps);
    const double near = supply * (high ? 1 - EDGE_START_SHARE : EDGE_START_SHARE);
    if (wires->settles_ps > 0)
        add_volts(batch, wires->settles_ps, wires->clock_channel, high ? 0 : supply);
    if (time_ps > 0)
        add_volts(batch, MAX(time_ps - (edge_ps + 1) / 2, wires->edge_ps), wires->clock_channel,
                  supply - near);
    wires->settles_ps = time_ps > 0 && edge_ps > 1 ? time_ps + edge_ps / 2 : 0;
    add_volts(batch, time_ps, wires->clock_channel, wires->settles_ps > 0 ? near : high ? supply : 0);
}

static inline void set_clock(Wires *wires, TraceBatch *batch, int64_t time_ps, bool high) {
    if (high == wires->clock_high)
        return;
    wires->clock_high = high;
    if (wires->analog)
        add_analog_clock(wires, batch, time_ps, high);
    else
        add_bits(batch, time_ps, wires->clock_channel, high ? 1 : 1 << LANE_LIMIT, 0);
}

/* An odd swing or common mode is the first lane's alone, so that the clock and the controls still arrive. */
static void set_lanes(Wires *wires, TraceBatch *batch, int64_t time_ps, uint32_t lanes, uint32_t unknown) {
    const uint32_t all = low_bits(wires->lane_count);
    const uint32_t changed = ((lanes ^ wires->lanes) | (unknown ^ wires->lanes_unknown)) & all;
    wires->lanes = lanes;
    wires->lanes_unknown = unknown;
    if (changed && !wires->analog)
        add_bits(batch, time_ps, wires->data_channel, lanes | (~lanes & all) << LANE_LIMIT,
                 unknown | unknown << LANE_LIMIT);
    for (unsigned lane = 0; wires->analog && changed >> lane; lane++) {
        if (changed >> lane & 1)
            add_pair(batch, time_ps, wires->data_channel + 2 * lane,
                     lane == 0 ? wires->timing : &wires->plan->usual,
                     unknown >> lane & 1 ? NAN
                     : lanes >> lane & 1 ? 1
                                         : -1);
    }
}

/* One bit of each symbol, with lane 0 lowest. */
static inline uint32_t gather(const uint32_t *words, unsigned word_count, unsigned bit) {
    uint32_t lanes = 0;
    for (unsigned word = 0; word < word_count; word++) {
        /* Takes bits 0, 7, 14 and 21, and moves them together. */
        const uint32_t spread = words[word] >> bit & 0x204081;
        lanes |= ((spread | spread >> 6 | spread >> 12 | spread >> 18) & 0xF) << WORD_LANES * word;
    }
    return lanes;
}

static void add_serial_bits(Wires *wires, TraceBatch *batch, double cycle_ps) {
    const unsigned word_count = wires->link.word_count;
    const double bit_ps = cycle_ps / SYMBOL_BITS;
    for (unsigned slot = 0; slot < SYMBOL_BITS; slot++) {
        const bool older = slot < BITS_BEFORE_WORD;
        const unsigned bit = (SYMBOL_BITS + BITS_BEFORE_WORD - 1 - slot) % SYMBOL_BITS;
        set_lanes(wires, batch, wires->edge_ps + nearest((slot + wires->timing->skew_bits) * bit_ps),
                  gather(wires->words[older], word_count, bit),
                  gather(wires->unknown[older], word_count, bit));
    }
}

static inline void add_pins(Wires *wires, TraceBatch *batch, const uint32_t *words, const uint32_t *unknown,
                            double cycle_ps) {
    const PinChange *changes = wires->timing->changes;
    const uint32_t data_mask = wires->group_masks[PIN_GROUP_DATA];
    for (unsigned word = 0; word < wires->link.word_count; word++) {
        if (((words[word] ^ wires->words[0][word]) & data_mask) | (unknown[word] ^ wires->unknown[0][word]))
            add_bits(batch, wires->edge_ps + nearest(pin_change_ps(changes[PIN_GROUP_DATA], cycle_ps)),
                     wires->data_channel + word, words[word] & data_mask, unknown[word]);
    }
    const uint32_t changed = (words[0] ^ wires->words[0][0]) & ~data_mask;
    for (Control control = HSYNC; changed && control < CONTROL_COUNT; control++) {
        if (changed & wires->group_masks[control])
            add_bits(batch, wires->edge_ps + nearest(pin_change_ps(changes[control], cycle_ps)),
                     wires->control_channel + control, words[0] & wires->group_masks[control], 0);
    }
}

void wires_start(Wires *wires, TraceBatch *batch, const uint32_t *words, int64_t start_ps) {
    /* Before the power sequence lets video start, the pins are low. */
    const uint32_t *first = wires->plan->request.power ? no_words : words;
    memcpy(wires->words[0], first, wires->link.word_count * sizeof *first);
    memcpy(wires->words[1], first, wires->link.word_count * sizeof *first);
    wires->clock_high = true;
    set_clock(wires, batch, 0, false);
    wires->lanes = UINT32_MAX;
    if (wires->serial)
        set_lanes(wires, batch, 0, 0, 0);
    for (unsigned word = 0; !wires->serial && word < wires->link.word_count; word++)
        add_bits(batch, 0, wires->data_channel + word, first[word] & wires->group_masks[PIN_GROUP_DATA], 0);
    const Schedule *schedule = &wires->plan->schedule;
    for (Control control = HSYNC; wires->link.type == LINK_PARALLEL && control < CONTROL_COUNT; control++) {
        const bool is_early = schedule->early_role == role_at(ROLE_CONTROL, control);
        add_bits(batch, 0, wires->control_channel + control,
                 (is_early ? UINT32_MAX : first[0]) & wires->group_masks[control], 0);
        if (is_early)
            add_bits(batch, schedule->early_ps, wires->control_channel + control, 0, 0);
    }
    wires->edge_ps = start_ps;
}

void wires_add_cycle(Wires *wires, TraceBatch *batch, const uint32_t *words, const uint32_t *unknown,
                     int64_t edge_ps, const Timing *timing) {
    const double cycle_ps = (double)(edge_ps - wires->edge_ps);
    const bool on_fall = wires->link.samples_on_fall;
    const double first_half = on_fall ? 1 - wires->timing->high_share : wires->timing->high_share;
    unknown = unknown ? unknown : no_words;
    if (wires->serial)
        add_serial_bits(wires, batch, cycle_ps);
    set_clock(wires, batch, wires->edge_ps + nearest(first_half * cycle_ps), on_fall);
    if (!wires->serial)
        add_pins(wires, batch, words, unknown, cycle_ps);
    set_clock(wires, batch, edge_ps, !on_fall);
    for (unsigned word = 0; word < wires->link.word_count; word++) {
        wires->words[1][word] = wires->words[0][word];
        wires->unknown[1][word] = wires->unknown[0][word];
        wires->words[0][word] = words[word];
        wires->unknown[0][word] = unknown[word];
    }
    wires->edge_ps = edge_ps;
    wires->timing = timing;
}

int64_t wires_finish(Wires *wires, TraceBatch *batch) {
    const int64_t cycle_ps = nearest(timing_cycle_ps(wires->timing));
    uint32_t last[WORD_LIMIT];
    memcpy(last, wires->words[0], sizeof last);
    for (int i = 0; wires->serial && i < 2; i++) /* A word ends in the cycle after its own. */
        wires_add_cycle(wires, batch, last, NULL, wires->edge_ps + cycle_ps, wires->timing);
    set_clock(wires, batch, wires->edge_ps + nearest(wires->timing->high_share * (double)cycle_ps), false);
    if (wires->settles_ps > 0)
        add_volts(batch, wires->settles_ps, wires->clock_channel, 0);
    if (!wires->serial && wires->plan->request.power)
        add_pins(wires, batch, no_words, no_words, (double)cycle_ps);
    return wires->edge_ps + cycle_ps;
}
