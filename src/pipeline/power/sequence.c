#include "pipeline/power/sequence.h"

#include <string.h>

/* What became of one event's condition at one time. */
typedef struct {
    bool holds;
    bool fails;   /* It is known not to hold. */
    bool happens; /* The event. */
    bool appears; /* It has just become known. */
    Moment moment;
} Step;

static Step step_of(Event event, const Truth *before, const Truth *after, const Moment *moments) {
    const Truth wanted = event.holds ? TRUTH_TRUE : TRUTH_FALSE;
    const Truth was = before[event.condition];
    const Truth is = after[event.condition];
    return (Step){is == wanted, is != wanted && is != TRUTH_UNKNOWN,
                  is == wanted && was != wanted && was != TRUTH_UNKNOWN,
                  was == TRUTH_UNKNOWN && is != TRUTH_UNKNOWN, moments[event.condition]};
}

static void measure(Sequencer *sequencer, const Rule *rule, Course course, Moment from, Moment to) {
    intervals_add(&sequencer->intervals, &(Interval){rule, course, from, to});
}

/* The `from` event has happened, or the trace has stopped showing its condition. */
static void settle_early(Sequencer *sequencer, const Rule *rule, Pairing *pairing, Step from) {
    if (pairing->to_early && (pairing->to_seen || from.happens))
        measure(sequencer, rule,
                !from.happens      ? FROM_NEVER_CAME
                : pairing->to_seen ? BOTH_CAME
                                   : TO_CAME_BEFORE_START,
                from.moment, pairing->to);
    pairing->to_early = false;
}

/* A wait that ends without its `to` has lasted at least this long, whatever follows. */
static void end_wait(Sequencer *sequencer, const Rule *rule, Pairing *pairing, Step from, Step to) {
    if (!pairing->awaits_to || (from.holds && (to.fails || to.happens)))
        return;
    measure(sequencer, rule, from.fails ? FROM_WAS_UNDONE : TO_NEVER_CAME, pairing->from,
            from.holds ? to.moment : from.moment);
    pairing->awaits_to = false;
}

static void pair_up(Sequencer *sequencer, const Rule *rule, Pairing *pairing, Step from, Step to) {
    const bool same_condition = rule->sequence.from.condition == rule->sequence.to.condition;
    if (same_condition && to.happens) { /* As from VDD off to VDD on: the first holds until the second. */
        from.holds = true;
        from.fails = false;
    }
    if (pairing->to_early && !pairing->to_seen && !to.holds)
        pairing->to_early = false;
    end_wait(sequencer, rule, pairing, from, to);
    if (from.happens) {
        pairing->from = from.moment;
        pairing->had_to = pairing->to_early || (to.holds && !to.happens);
        pairing->awaits_to = !(pairing->to_early && rule->sequence.first_only) && (to.fails || to.happens);
    }
    if (from.happens || !(from.holds || from.fails))
        settle_early(sequencer, rule, pairing, from);
    pairing->from_seen = from.happens || (pairing->from_seen && from.holds);

    if (to.happens && pairing->from_seen && (pairing->awaits_to || !rule->sequence.first_only))
        measure(sequencer, rule, BOTH_CAME, pairing->from, to.moment);
    else if (to.happens && pairing->from_seen && !pairing->had_to)
        measure(sequencer, rule, FIRST_MAY_BE_UNSEEN, pairing->from, to.moment);
    pairing->had_to |= to.happens;
    pairing->awaits_to &= !to.happens;
    const bool found_wrong = !same_condition && to.holds && (to.appears || from.appears);
    if (from.fails && (to.happens || found_wrong) && !pairing->to_early)
        *pairing = (Pairing){.to_early = true, .to_seen = to.happens, .to = to.moment};
}

static void measure_skipped_off(Sequencer *sequencer, const Rule *rule, const ConditionChange *change) {
    const Condition on = supply_on(condition_pin(change->condition));
    const Sequence *sequence = &rule->sequence;
    const int64_t time_ps = change->moment.time_ps;
    if (sequence->from.condition == on && !sequence->from.holds && sequence->to.condition == on)
        measure(sequencer, rule, NEVER_OFF, (Moment){time_ps, change->perhaps_off_ps, 0},
                (Moment){time_ps, 0, 0});
}

void sequencer_take(Sequencer *sequencer, const ConditionChange *changes, size_t count) {
    Truth before[CONDITION_COUNT];
    Moment moments[CONDITION_COUNT];
    memcpy(before, sequencer->truths, sizeof before);
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++)
        moments[condition] = (Moment){changes->moment.time_ps, 0, 0};
    for (const ConditionChange *change = changes; change < changes + count; change++) {
        if (before[change->condition] != TRUTH_UNKNOWN && change->truth != TRUTH_UNKNOWN)
            intervals_add_event(&sequencer->intervals,
                                (Event){change->condition, change->truth == TRUTH_TRUE},
                                change->moment.time_ps);
        sequencer->truths[change->condition] = change->truth;
        moments[change->condition] = change->moment;
    }
    for (size_t i = 0; i < sequencer->panel->rule_count; i++) {
        const Rule *rule = &sequencer->panel->rules[i];
        if (!rule->sequence.known)
            continue;
        pair_up(sequencer, rule, &sequencer->pairings[i],
                step_of(rule->sequence.from, before, sequencer->truths, moments),
                step_of(rule->sequence.to, before, sequencer->truths, moments));
        for (const ConditionChange *change = changes; change < changes + count; change++) {
            if (change->skipped_off)
                measure_skipped_off(sequencer, rule, change);
        }
    }
}
