#include "pipeline/power/breach.h"

void breaches_add(Breaches *breaches, BreachKind kind, Breach breach) {
    if (!(breaches->waiting >> kind & 1) || breach.depth_volts > breaches->deepest[kind].depth_volts)
        breaches->deepest[kind] = breach;
    breaches->waiting |= 1u << kind;
}

static void measure(const Input *input, Reading reading, int64_t time_ps, bool only_warns,
                    const char *detail) {
    const Measurement measurement = {
        LEVEL_LOGIC,     reading, NO_PLACE, time_ps, .only_warns = only_warns, .subject = input->name,
        .detail = detail};
    input->sink->measure(input->sink->context, &measurement);
}

static void report(Breaches *breaches, const Input *input, BreachKind kind, Doubt doubt) {
    static const char *const phrases[BREACH_KINDS][2] = {
        [BREACH_ABSOLUTE] = {"is at", "outside its absolute range of"},
        [BREACH_SETTLED] = {"settles at", "neither low nor high, within"},
        [BREACH_SHORT_SWING] = {"swings only to", "neither low nor high, within"},
        [BREACH_SAMPLED] = {"is at", "neither low nor high at a sampling edge, within"},
    };
    const Breach *breach = &breaches->deepest[kind];
    const Reading depth = {breach->depth_volts, breach->depth_volts - doubt_volts(doubt),
                           breach->depth_volts + doubt.steps_volts, .exact = false};
    if (depth.low > 0) {
        char detail[160];
        format_into(detail, sizeof detail, "%s %s %s, %s %s", input->name, phrases[kind][0],
                    label_value(breach->volts, UNIT_VOLTS).text, phrases[kind][1],
                    label_range(breach->min_volts, breach->max_volts, UNIT_VOLTS).text);
        measure(input, reading_count(1, 0, 0), breach->time_ps,
                kind != BREACH_ABSOLUTE && breaches->levels_are_assumed, detail);
    } else if (depth.high > 0) { /* In volts, which the advice needs. */
        measure(input, depth, breach->time_ps, false, NULL);
    } else if (!breaches->has_passed) {
        measure(input, reading_count(0, 0, 0), breach->time_ps, false, NULL);
        breaches->has_passed = true;
    }
}

void breaches_report(Breaches *breaches, const Input *input, Doubt absolute, Doubt between) {
    for (BreachKind kind = 0; kind < BREACH_KINDS; kind++) {
        if (breaches->waiting >> kind & 1)
            report(breaches, input, kind, kind == BREACH_ABSOLUTE ? absolute : between);
    }
    breaches->waiting = 0;
}

void breaches_warn_of_slow_edge(const Input *input, int64_t from_ps, int64_t to_ps) {
    char detail[120];
    format_into(detail, sizeof detail, "%s is neither low nor high for %s, from %s", input->name,
                label_value((double)(to_ps - from_ps), UNIT_PICOSECONDS).text, label_time(from_ps).text);
    measure(input, reading_count(1, 0, 0), to_ps, true, detail);
}
