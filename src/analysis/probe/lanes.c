#include "analysis/probe/lanes.h"

#include "analysis/probe/requests.h"

#include <string.h>

/* The clock lane is high for four bits of seven. */
#define CLOCK_DUTY_SHARE (4.0 / SYMBOL_BITS)
#define DUTY_SLACK 0.025
#define LONGEST_CLOCK_PS 2e5

/* A flat colour can give a data lane that pattern too, until the blanking. There the clock lane gains. */
#define CONVINCING_PERIODS 32
#define TRY_LIMIT 8

#define FEWEST_LANES 3

/* A refusal only means that these are no lanes. */
static bool create_decoder(Lanes *lanes, Error *error) {
    const bool has_rows = lanes->table->time_base == TIME_ROWS;
    WiringRequest request = {0};
    Error refusal = {""};
    const CheckOptions options = {.panel = lanes->panel,
                                  .wiring = &request,
                                  .clock_hz =
                                      lanes->table->time_base < TIME_ROWS ? 0 : fmax(lanes->clock_hz, 1e6)};
    checker_free(lanes->decoder);
    lanes->decoder = request_copy_signals(&request, &lanes->found, &refusal) &&
                             request_copy_signals(&request, lanes->request, &refusal)
                         ? checker_create(&options, lanes->table, "", &refusal)
                         : NULL;
    request_free(&request);
    const Wiring *wiring = lanes->decoder ? checker_wiring(lanes->decoder) : NULL;
    if (wiring && !(wiring_has_control(wiring, DE) && (has_rows || wiring_has(wiring, ROLE_CLK)))) {
        checker_free(lanes->decoder);
        lanes->decoder = NULL;
    }
    return !error_is_about_memory(&refusal) || FAIL_MEMORY(error);
}

bool lanes_init(Lanes *lanes, const Panel *panel, SignalTable *table, const WiringRequest *request,
                double clock_hz, Error *error) {
    *lanes = (Lanes){panel, table, request, .clock_hz = clock_hz};
    if (panel && !create_decoder(lanes, error))
        return false;
    lanes->tries_left = panel && !lanes->decoder && table->time_base != TIME_ROWS ? TRY_LIMIT : 0;
    return true;
}

void lanes_free(Lanes *lanes) {
    checker_free(lanes->decoder);
    request_free(&lanes->found);
    *lanes = (Lanes){0};
}

static bool is_like_clock(const SignalTable *table, const BitActivity *bit) {
    return activity_is_steady(bit) && fabs(activity_steady_duty(bit) - CLOCK_DUTY_SHARE) < DUTY_SLACK &&
           (table->time_base == TIME_UNSCALED || activity_steady_period(bit) < LONGEST_CLOCK_PS);
}

/* NULL unless one is clearly better than the present. */
static BitActivity *find_better_clock(const Lanes *lanes, const Activity *activity) {
    BitActivity *best = NULL;
    uint64_t most = CONVINCING_PERIODS + (lanes->clock ? lanes->clock->steady_count : 0);
    for (size_t i = 0; i < activity->compared_count; i++) {
        if (activity->compared[i]->steady_count > most &&
            is_like_clock(lanes->table, activity->compared[i])) {
            best = activity->compared[i];
            most = best->steady_count;
        }
    }
    return best;
}

static bool share_scope(const Signal *first, const Signal *second) {
    return first->leaf == second->leaf && strncmp(first->name, second->name, first->leaf) == 0;
}

/* The other bits of the clock's vector, from its lowest index, or else the other single bits of its scope. */
static Bus bits_beside(const SignalTable *table, const Bit *clock) {
    const Signal *vector = clock->signal;
    const size_t count = vector->width > 1 ? vector->width : table->signal_count;
    Bus beside = {0};
    for (uint32_t i = 0; i < count && beside.width < BUS_WIDTH_LIMIT; i++) {
        const Bit bit = vector->width > 1
                            ? (Bit){vector, vector->left < vector->right ? vector->width - 1 - i : i, false}
                            : (Bit){&table->signals[i], 0, false};
        if (bit.signal->width == vector->width && share_scope(bit.signal, vector) &&
            !bits_are_same(&bit, clock))
            beside.bits[beside.width++] = bit;
    }
    return beside;
}

/* A clock of its own may go with lanes that have names. */
static bool wire_around_clock(Lanes *lanes, Error *error) {
    const Bit *clock = &lanes->clock->bit;
    const Bus beside = bits_beside(lanes->table, clock);
    request_free(&lanes->found);
    if (!request_add_bus(&lanes->found, "clk", &(Bus){1, {*clock}}, lanes->table, error) ||
        !create_decoder(lanes, error))
        return false;
    if ((lanes->decoder && clock->signal->width == 1) || beside.width < FEWEST_LANES ||
        beside.width > lanes->panel->link.lanes_per_link)
        return true;
    for (unsigned lane = 0; lane < beside.width; lane++) {
        const Bus bus = bus_slice(&beside, lane, 1);
        if (!request_add_bus(&lanes->found, role_name(lanes->panel, role_at(ROLE_LANE, lane)).text, &bus,
                             lanes->table, error))
            return false;
    }
    return create_decoder(lanes, error);
}

/* The decoder joins late, so it is told the levels that its pins have reached. */
static void catch_up(Checker *decoder, const Activity *activity) {
    const Wiring *wiring = checker_wiring(decoder);
    Change changes[ROLE_COUNT];
    TraceBatch batch = {.changes = changes};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const Bit *bit = wiring->wires[role].bits;
        if (!wiring_has(wiring, role) || !activity_of(activity, bit))
            continue;
        const ChannelActivity *channel = &activity->channels[bit_channel(bit)];
        batch_add(&batch, activity->end_time, bit_channel(bit), channel->value, ~channel->known);
    }
    checker_feed(decoder, &batch);
}

bool lanes_take(Lanes *lanes, const Activity *activity, const TraceBatch *batch, Error *error) {
    if (lanes->decoder)
        checker_feed(lanes->decoder, batch);
    BitActivity *clock = lanes->tries_left > 0 && !batch->last ? find_better_clock(lanes, activity) : NULL;
    if (!clock)
        return true;
    lanes->tries_left--;
    lanes->clock = clock;
    if (!wire_around_clock(lanes, error))
        return false;
    if (lanes->decoder)
        catch_up(lanes->decoder, activity);
    return true;
}
