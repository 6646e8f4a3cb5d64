#include "analysis/probe/enable.h"

#include "analysis/diagnose/clock_enable.h"
#include "analysis/probe/activity.h"
#include "pipeline/wiring/lookup.h"
#include "pipeline/wiring/names.h"

#include <math.h>

/* The search ends once a control has shown that the video runs. */
#define ENOUGH_CONTROL_EDGES 16
#define FEWEST_PERIODS 64
#define RATE_SLACK 0.01

static Hint *seeking_hint(Result *result) {
    return hint_seeking_enable(result->hints, result->hint_count, result->wiring);
}

bool enable_is_sought(Result *result) {
    return seeking_hint(result) != NULL;
}

static bool video_has_run(const Activity *activity, const Wiring *wiring) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const Role role = role_carrying(wiring->panel, control);
        const Bus *wire = &wiring->wires[role];
        /* On a lane, DE is the top bit of the symbol. */
        const BitActivity *bit = wire->width > 0 ? activity_of(activity, &wire->bits[wire->width - 1]) : NULL;
        if (bit && bit->transitions >= ENOUGH_CONTROL_EDGES)
            return true;
    }
    return false;
}

static bool read_start(Activity *activity, Trace *trace, const Wiring *wiring, Error *error) {
    TraceBatch batch;
    bool read = batch_init(&batch, error);
    while (read && !batch.last && !video_has_run(activity, wiring) &&
           (read = trace_read(trace, &batch, error)))
        activity_take(activity, &batch);
    batch_free(&batch);
    return read;
}

typedef struct {
    Bit bit;
    Role role;
    int rank; /* The highest wins, and 0 does not fit. */
} Choice;

static bool is_named_as_clock(const Signal *signal, const Panel *panel) {
    NameReading name;
    return name_read(signal, panel, &name) && name.role == ROLE_CLK && !name.weak;
}

/* A named clock goes first, since only it shows setup and hold. Then a signal goes before a counter's bit, an
 * enable before a divided clock, and the outermost before the rest. */
static Choice weigh(const BitActivity *bit, const Wiring *wiring, double clock_period, unsigned step) {
    if (bit->steady_count < FEWEST_PERIODS || !activity_is_steady(bit) ||
        !(fabs(activity_steady_period(bit) / (step * clock_period) - 1) < RATE_SLACK))
        return (Choice){0};
    const Signal *signal = bit->bit.signal;
    const bool may_be_clock = wiring_has(wiring, ROLE_CLK);
    const bool is_clock = may_be_clock && is_named_as_clock(signal, wiring->panel);
    const double high_clocks = round(activity_steady_duty(bit) * step);
    const bool is_enable = !is_clock && (high_clocks == 1 || high_clocks == step - 1);
    const int merit = 8 * is_clock + 4 * (signal->width == 1) + 2 * is_enable + (high_clocks == 1) + 1;
    return (Choice){{signal, bit->bit.offset, is_enable && high_clocks != 1},
                    is_enable ? ROLE_CE : ROLE_CLK,
                    is_enable || may_be_clock ? merit * SIGNAL_NAME_LIMIT - (int)signal_depth(signal) : 0};
}

static Choice choose(const Activity *activity, const Wiring *wiring, unsigned step) {
    const BitActivity *clock =
        wiring_has(wiring, ROLE_CLK) ? activity_of(activity, wiring->wires[ROLE_CLK].bits) : NULL;
    const double clock_period = clock ? activity_steady_period(clock) : wiring->table->time_base == TIME_ROWS;
    Choice best = {0};
    for (const BitActivity *bit = activity->bits; bit < activity->bits + activity->bit_count; bit++) {
        const Choice choice = weigh(bit, wiring, clock_period, step);
        if (choice.rank > best.rank && !wiring_uses_bit(wiring, &bit->bit))
            best = choice;
    }
    return best;
}

bool enable_find(Result *result, Trace *trace, Error *error) {
    const Wiring *wiring = result->wiring;
    Hint *hint = seeking_hint(result);
    if (!hint || trace->table.signal_count != wiring->table->signal_count ||
        trace->table.channel_count != wiring->table->channel_count)
        return true; /* The file has changed since. */
    Activity activity;
    const bool read =
        activity_init(&activity, &trace->table, error) && read_start(&activity, trace, wiring, error);
    Choice choice = read ? choose(&activity, wiring, hint->clocks_per_pixel) : (Choice){0};
    if (choice.bit.signal)
        choice.bit.signal = wiring->table->signals + (choice.bit.signal - trace->table.signals);
    activity_free(&activity);
    return read && hint_name_enable(hint, wiring, choice.role, choice.bit, error);
}
