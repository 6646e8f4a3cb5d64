#include "probe/pins.h"

#include <math.h>

/* What any display keeps to. */
#define WIDEST_SYNC_SHARE 0.3
#define NARROWEST_DE_SHARE 0.55
#define FEWEST_ACTIVE_LINES_SHARE 0.7
#define FEWEST_LINE_CLOCKS 32
#define FEWEST_FRAME_LINES 32
#define SHORTEST_LINE_PS 2e6
#define LONGEST_LINE_PS 1e9

const char *const found_pin_names[] = {"hsync", "vsync", "de", "clk", NULL};

static void take_pin(FoundPin *pin, Activity *activity, const Bit *bit, FoundBy by) {
    BitActivity *watched = activity_of(activity, bit);
    *pin = (FoundPin){watched, watched || by == FOUND_GIVEN ? by : FOUND_NOT, bit->inverted};
    if (watched)
        activity_compare(activity, watched);
}

bool pins_take_given(FoundPin pins[FOUND_COUNT], Activity *activity, const WiringRequest *request,
                     Error *error) {
    for (size_t i = 0; i < request->signals.count; i++) {
        const Assignment *given = &request->signals.items[i];
        const int pin = string_index(found_pin_names, given->name);
        Bus bus = {0};
        const bool none = string_index((const char *const[]){"none", NULL}, given->value) == 0;
        if (!none &&
            (!bus_parse(&bus, given->value, activity->table, error) ||
             !(pin < 0 || bus.width == 1 || FAIL(error, "this pin takes one bit, not %u", bus.width)))) {
            error_prefix(error, "%s: ", given->origin);
            return false;
        }
        if (pin >= 0)
            take_pin(&pins[pin], activity, &bus.bits[0], FOUND_GIVEN);
    }
    return true;
}

void pins_take_named(FoundPin pins[FOUND_COUNT], Activity *activity, const Bus *wires) {
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        const Bus *wire = &wires[pin == FOUND_CLOCK ? ROLE_CLK : role_at(ROLE_CONTROL, pin)];
        if (pins[pin].by == FOUND_NOT && wire->width == 1)
            take_pin(&pins[pin], activity, &wire->bits[0], FOUND_BY_NAME);
    }
}

double pins_clocks_in(const FoundPin pins[FOUND_COUNT], const Activity *activity, const BitActivity *timer,
                      Stretch stretch) {
    if (!timer || activity->table->time_base != TIME_ROWS)
        return activity_steady_count(activity, timer, stretch, pins[FOUND_CLOCK].bit);
    const int64_t rows = stretch == PER_PERIOD ? timer->last_period : timer->last_phase[stretch];
    return rows > 0 ? (double)rows : NAN;
}

/* What pulses once a line, or NULL. */
static const BitActivity *line_marker(const FoundPin *pins) {
    return pins[HSYNC].bit ? pins[HSYNC].bit : pins[DE].bit;
}

static double pulse_share(const BitActivity *bit) {
    return (double)MIN(bit->last_phase[0], bit->last_phase[1]) /
           (double)MAX(bit->last_phase[0] + bit->last_phase[1], 1);
}

static bool comes_once_a_line(const Activity *activity, const BitActivity *bit) {
    const double period = (double)bit->last_period;
    const TimeBase base = activity->table->time_base;
    const bool plausible = base == TIME_ROWS ? period >= FEWEST_LINE_CLOCKS
                                             : base == TIME_UNSCALED ||
                                                   (period >= SHORTEST_LINE_PS && period <= LONGEST_LINE_PS);
    return plausible && bit->period_count >= 3 &&
           (double)bit->steady_count >= 0.9 * (double)(bit->period_count - 1);
}

/* Each gives a score above 0 to a bit that could be the pin. The highest wins. */
typedef double (*Scorer)(const FoundPin *pins, const Activity *activity, const BitActivity *bit);

/* Unlike DE it pulses in every line, and of two that do, its pulse is the shorter. */
static double score_hsync(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    (void)pins;
    const bool in_every_line =
        fabs((double)bit->period_total / (double)bit->period_count / (double)bit->last_period - 1) < 0.01;
    if (!comes_once_a_line(activity, bit) || pulse_share(bit) > WIDEST_SYNC_SHARE || !in_every_line)
        return 0;
    return (1 - pulse_share(bit)) / activity_period(bit);
}

static double score_vsync(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    const BitActivity *line = line_marker(pins);
    const bool fits = activity_steady_count(activity, bit, PER_PERIOD, line) >= FEWEST_FRAME_LINES &&
                      pulse_share(bit) <= WIDEST_SYNC_SHARE;
    return fits ? 1 - pulse_share(bit) : 0;
}

/* A colour bit can pulse once a line too, but never for longer than DE, nor in more lines. */
static double score_de(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    const BitActivity *hsync = pins[HSYNC].bit;
    const double line = hsync ? (double)hsync->last_period : (double)bit->last_period;
    const double active = (double)MIN(bit->last_phase[1], bit->last_period);
    const bool fits = comes_once_a_line(activity, bit) && fabs((double)bit->last_period / line - 1) < 0.02 &&
                      active > NARROWEST_DE_SHARE * line &&
                      (!hsync || active < (double)MAX(hsync->last_phase[0], hsync->last_phase[1]));
    const double frame_lines = activity_steady_count(activity, pins[VSYNC].bit, PER_PERIOD, hsync);
    const double active_lines = activity_steady_count(activity, pins[VSYNC].bit, PER_PERIOD, bit);
    const bool fills_frame = isnan(frame_lines) || active_lines >= FEWEST_ACTIVE_LINES_SHARE * frame_lines;
    return fits && fills_frame ? active * (double)bit->rises : 0;
}

static double score_clock(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    const BitActivity *line = line_marker(pins);
    const bool fits = activity->table->time_base != TIME_ROWS &&
                      activity_steady_count(activity, line, PER_PERIOD, bit) >= FEWEST_LINE_CLOCKS;
    return fits ? (double)bit->transitions : 0;
}

static void find_pin(FoundPin pins[FOUND_COUNT], const Activity *activity, unsigned pin, Scorer score) {
    double best = 0;
    for (size_t i = 0; i < activity->compared_count && (pins[pin].by == FOUND_NOT || best > 0); i++) {
        BitActivity *bit = activity->compared[i];
        bool taken = false;
        for (unsigned other = 0; other < FOUND_COUNT; other++)
            taken |= pins[other].bit == bit;
        const double its_score = taken || bit->period_count == 0 ? 0 : score(pins, activity, bit);
        if (its_score > best) {
            best = its_score;
            pins[pin] = (FoundPin){bit, FOUND_BY_BEHAVIOUR, false};
        }
    }
}

void pins_find_by_behaviour(FoundPin pins[FOUND_COUNT], const Activity *activity) {
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        if (pins[pin].by == FOUND_BY_NAME && pins[pin].bit->transitions == 0)
            pins[pin] = (FoundPin){0};
    }
    find_pin(pins, activity, HSYNC, score_hsync);
    find_pin(pins, activity, VSYNC, score_vsync);
    find_pin(pins, activity, DE, score_de);
    find_pin(pins, activity, VSYNC, score_vsync); /* With no HSYNC, its lines are counted by DE. */
    find_pin(pins, activity, FOUND_CLOCK, score_clock);
    /* Any bus has some steady pulse. Without frames, it takes many long periods to make lines. */
    const BitActivity *line = line_marker(pins);
    if (pins[VSYNC].bit || (line && line->period_count >= FEWEST_FRAME_LINES &&
                            pins_clocks_in(pins, activity, line, PER_PERIOD) >= 4 * FEWEST_LINE_CLOCKS))
        return;
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        if (pins[pin].by == FOUND_BY_BEHAVIOUR)
            pins[pin] = (FoundPin){0};
    }
}
