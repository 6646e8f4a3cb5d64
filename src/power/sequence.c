#include "power/sequence.h"

#include <string.h>

/* What became of one event's condition at one time. */
typedef struct {
    bool holds;
    bool fails;   /* It is known not to hold. */
    bool happens; /* The event. */
    bool appears; /* It has just become known. */
} Step;

typedef struct {
    int64_t time_ps;
    bool seen;
} End;

static Step step_of(Event event, const Truth *before, const Truth *after) {
    const Truth wanted = event.holds ? TRUTH_TRUE : TRUTH_FALSE;
    const Truth was = before[event.condition];
    const Truth is = after[event.condition];
    return (Step){is == wanted, is != wanted && is != TRUTH_UNKNOWN,
                  is == wanted && was != wanted && was != TRUTH_UNKNOWN,
                  was == TRUTH_UNKNOWN && is != TRUTH_UNKNOWN};
}

static void describe(char *detail, size_t size, const Rule *rule, End from, End to) {
    const char *first = event_phrase(rule->sequence.from);
    const char *second = event_phrase(rule->sequence.to);
    const Label from_time = label_time(from.time_ps);
    const Label to_time = label_time(to.time_ps);
    if (!from.seen)
        format_into(detail, size,
                    "wrong order: %s at %s, but by %s, where the trace ends, \"%s\" has not happened", second,
                    to_time.text, from_time.text, first);
    else if (!to.seen)
        format_into(detail, size, "wrong order: %s before the trace starts at %s, and only then %s, at %s",
                    second, to_time.text, first, from_time.text);
    else if (to.time_ps < from.time_ps)
        format_into(detail, size, "wrong order: %s at %s, before %s at %s", second, to_time.text, first,
                    from_time.text);
    else
        format_into(detail, size, "%s at %s, and %s at %s", first, from_time.text, second, to_time.text);
}

static Reading in_rule_unit(const Sequencer *sequencer, const Rule *rule, Reading time) {
    if (rule->unit != UNIT_FRAMES)
        return time;
    const double measured_ps = sequencer->frame_clock.frame_ps(sequencer->frame_clock.context);
    const double frame_ps = isnan(measured_ps) ? sequencer->panel->electrical.nominal_frame_ps : measured_ps;
    return (Reading){time.value / frame_ps, time.low / frame_ps, time.high / frame_ps, time.exact,
                     time.one_sided};
}

static void measure(Sequencer *sequencer, const Rule *rule, End from, End to) {
    const double resolution_ps = fmax(sequencer->resolution_ps[rule->sequence.from.condition],
                                      sequencer->resolution_ps[rule->sequence.to.condition]);
    const Reading time =
        in_rule_unit(sequencer, rule, reading_time((double)(to.time_ps - from.time_ps), resolution_ps));
    /* With an event outside the trace the true time is lower still, so it can only show a fault. */
    if (!(from.seen && to.seen) && time.value >= rule->min.value)
        return;
    char detail[200];
    describe(detail, sizeof detail, rule, from, to);
    const Measurement measurement = {
        POWER_SEQUENCE, time, NO_PLACE, MAX(from.time_ps, to.time_ps), .rule = rule, .detail = detail};
    sequencer->sink->measure(sequencer->sink->context, &measurement);
    Timeline *timeline = &sequencer->timeline;
    if (timeline->interval_count < TIMELINE_LIMIT)
        timeline->intervals[timeline->interval_count] = (TimedInterval){rule, from.time_ps, to.time_ps, time};
    timeline->interval_count++;
}

/* The `from` event has happened, or the trace has stopped showing it. */
static void settle_early(Sequencer *sequencer, const Rule *rule, Pairing *pairing, End from) {
    if (pairing->to_early && (pairing->to_seen || from.seen) && (from.seen || from.time_ps > pairing->to_ps))
        measure(sequencer, rule, from, (End){pairing->to_ps, pairing->to_seen});
    pairing->from_used = pairing->to_early;
    pairing->to_early = false;
}

static void pair_up(Sequencer *sequencer, const Rule *rule, Pairing *pairing, Step from, Step to,
                    int64_t time_ps) {
    const bool same_condition = rule->sequence.from.condition == rule->sequence.to.condition;
    if (same_condition && to.happens) { /* As from VDD off to VDD on: the first holds until the second. */
        from.holds = true;
        from.fails = false;
    }
    if (pairing->to_early && !pairing->to_seen && !to.holds)
        pairing->to_early = false;
    if (from.happens || !(from.holds || from.fails))
        settle_early(sequencer, rule, pairing, (End){time_ps, from.happens});
    if (from.happens)
        pairing->from_ps = time_ps;
    pairing->from_seen = from.happens || (pairing->from_seen && from.holds);

    if (to.happens && pairing->from_seen && !(pairing->from_used && rule->sequence.first_only)) {
        measure(sequencer, rule, (End){pairing->from_ps, true}, (End){time_ps, true});
        pairing->from_used = true;
    }
    const bool found_wrong = !same_condition && to.holds && (to.appears || from.appears);
    if (from.fails && (to.happens || found_wrong) && !pairing->to_early)
        *pairing = (Pairing){.to_early = true, .to_seen = to.happens, .to_ps = time_ps};
}

static void add_to_timeline(Sequencer *sequencer, const ConditionChange *change, Truth before) {
    Timeline *timeline = &sequencer->timeline;
    if (before == TRUTH_UNKNOWN || change->truth == TRUTH_UNKNOWN || before == change->truth)
        return;
    if (timeline->event_count < TIMELINE_LIMIT)
        timeline->events[timeline->event_count] =
            (TimedEvent){{change->condition, change->truth == TRUTH_TRUE}, change->time_ps};
    timeline->event_count++;
}

void sequencer_take(Sequencer *sequencer, const ConditionChange *changes, size_t count) {
    Truth before[CONDITION_COUNT];
    memcpy(before, sequencer->truths, sizeof before);
    for (size_t i = 0; i < count; i++) {
        add_to_timeline(sequencer, &changes[i], sequencer->truths[changes[i].condition]);
        sequencer->truths[changes[i].condition] = changes[i].truth;
    }
    for (size_t i = 0; i < sequencer->panel->rule_count; i++) {
        const Rule *rule = &sequencer->panel->rules[i];
        if (rule->sequence.known)
            pair_up(sequencer, rule, &sequencer->pairings[i],
                    step_of(rule->sequence.from, before, sequencer->truths),
                    step_of(rule->sequence.to, before, sequencer->truths), changes->time_ps);
    }
}
