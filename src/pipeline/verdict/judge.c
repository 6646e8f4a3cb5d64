#include "pipeline/verdict/compare.h"
#include "pipeline/verdict/score.h"

#include <stdlib.h>

/* A single sampled cycle is up to a sample off, so the limit that is shown follows the clock's mean. */
static double shown_origin(const Judge *judge, const Rule *rule, const Measurement *measurement) {
    const bool is_sampled = rule->max.origin == FROM_CLOCK_PERIOD && !measurement->reading.exact;
    return is_sampled ? PS_PER_SECOND / judge_usual(judge, CLOCK_FREQUENCY) : measurement->origin;
}

static void record_violation(Judge *judge, RuleScore *score, Tally *tally, const Measurement *seen,
                             bool too_low) {
    const Tally *firm = &score->tallies[PHASE_FIRM];
    Measurement placed = *seen;
    placed.place.start_up = tally != firm;
    placed.origin = shown_origin(judge, score->rule, seen);
    const Measurement *measurement = &placed;
    const Rule *rule = score->rule;
    const double value = measurement->reading.value;
    const Violation first = {.rule = rule,
                             .excuse = measurement->place.start_up ? EXCUSED_START_UP : NOT_EXCUSED,
                             .place = measurement->place,
                             .time_ps = measurement->time_ps,
                             .measured = value,
                             .worst = value,
                             .too_low = too_low,
                             .one_sided = reading_is_open(measurement->reading),
                             .only_warns = rule->only_warns || measurement->only_warns,
                             .min = rule->min,
                             .max = rule->max,
                             .subject = measurement->subject};
    Violation *entry = tally_entry(tally, &first);
    const bool is_news = entry->count == 0 && !tally_find(&score->tallies[PHASE_EXCUSED], &first);
    if (!first.only_warns && !judge->policy.waived[rule - judge->panel->rules])
        start_up_take_violation(&judge->start_up, rule->quantity);
    if (entry->count == 0) {
        *entry = first;
        entry->status = violation_status(judge, entry, entry->excuse != NOT_EXCUSED);
        if (rule->max.origin != FROM_ZERO && !isnan(measurement->origin))
            entry->max = (Limit){rule->max.value + measurement->origin, FROM_ZERO, rule->max.exclusive};
        format_into(entry->detail, sizeof entry->detail, "%s",
                    measurement->detail ? measurement->detail : "");
    }
    entry->count++;
    entry->worst = too_low ? MIN(entry->worst, value) : MAX(entry->worst, value);
    if (judge->listener.violation)
        judge->listener.violation(judge->listener.context, entry, measurement, is_news);
}

static void record(Judge *judge, RuleScore *score, const Measurement *measurement, Comparison comparison) {
    if (comparison == NOT_COMPARED || score->ruled_out)
        return;
    Tally *tally =
        &score->tallies[start_up_excuses(&judge->start_up, measurement) ? PHASE_START_UP : PHASE_FIRM];
    const double value = measurement->reading.value;
    tally->min = tally->is_measured ? MIN(tally->min, value) : value;
    tally->max = tally->is_measured ? MAX(tally->max, value) : value;
    tally->is_measured = true;
    if (score->rule->max.origin != FROM_ZERO && !isnan(shown_origin(judge, score->rule, measurement)))
        score->last_max = score->rule->max.value + shown_origin(judge, score->rule, measurement);
    if (comparison == UNDECIDED) {
        if (!tally->is_undecided) {
            tally->undecided = measurement->reading;
            tally->undecided_why = quantity_is_video(measurement->quantity) ? measurement->detail : NULL;
        }
        tally->is_undecided = true;
        tally->undecided_by_order |= measurement->may_precede_edge;
    }
    if (is_violation(comparison))
        record_violation(judge, score, tally, measurement, comparison == TOO_LOW);
}

static void measure(void *context, const Measurement *measurement) {
    Judge *judge = context;
    if (!measurement->reading.one_sided)
        vote_cast(&judge->votes[measurement->quantity], measurement->reading.value);
    for (RuleScore *score = judge->first_on[measurement->quantity]; score; score = score->next) {
        if (!measurement->rule || measurement->rule == score->rule)
            record(judge, score, measurement, compare_measurement(judge->panel, score->rule, measurement));
    }
}

static bool admit(void *context, const Measurement *lowest, const Measurement *highest) {
    Judge *judge = context;
    for (const RuleScore *score = judge->first_on[lowest->quantity]; score; score = score->next) {
        /* A change in doubt can hide a sure violation that lies just above it. */
        if (!score->ruled_out && (is_violation(compare_reading(score->rule, lowest->reading)) ||
                                  is_violation(compare_reading(score->rule, highest->reading))))
            return false;
    }
    for (RuleScore *score = judge->first_on[lowest->quantity]; score; score = score->next) {
        record(judge, score, lowest, compare_measurement(judge->panel, score->rule, lowest));
        record(judge, score, highest, compare_measurement(judge->panel, score->rule, highest));
    }
    return true;
}

static void take_event(void *context, VideoEvent event) {
    Judge *judge = context;
    start_up_take_event(&judge->start_up, event);
    if (event != FRAME_BEGAN && event != VIDEO_WENT_ON)
        return;
    for (RuleScore *score = judge->scores; score < judge->scores + judge->panel->rule_count; score++) {
        if (score->tallies[PHASE_START_UP].is_measured) {
            tally_merge(&score->tallies[PHASE_EXCUSED], &score->tallies[PHASE_START_UP]);
            score->tallies[PHASE_START_UP] = (Tally){0};
        }
    }
}

Judge *judge_create(const Panel *panel, const Policy *policy, JudgeListener listener, Error *error) {
    Judge *judge = allocate(1, sizeof *judge, error);
    RuleScore *scores = judge ? allocate(panel->rule_count, sizeof *scores, error) : NULL;
    if (!scores) {
        free(judge);
        return NULL;
    }
    *judge = (Judge){panel, *policy, listener, {judge, measure, admit, take_event}, .scores = scores};
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        judge->votes[quantity].value = NAN;
    for (size_t i = panel->rule_count; i-- > 0;) {
        const Rule *rule = &panel->rules[i];
        scores[i].rule = rule;
        scores[i].next = judge->first_on[rule->quantity];
        scores[i].last_max = rule->max.origin == FROM_ZERO ? rule->max.value : NAN;
        judge->first_on[rule->quantity] = &scores[i];
        if (rule->quantity == NOT_JUDGED)
            judge_rule_out(judge, rule, STATUS_UNCHECKED, rule->note);
    }
    return judge;
}

void judge_free(Judge *judge) {
    if (judge)
        free(judge->scores);
    free(judge);
}

const MeasurementSink *judge_sink(Judge *judge) {
    return &judge->sink;
}

void judge_rule_out(Judge *judge, const Rule *rule, Status status, const char *reason) {
    RuleScore *score = &judge->scores[rule - judge->panel->rules];
    if (score->ruled_out)
        return;
    score->ruled_out = true;
    score->ruled_out_status = status;
    format_into(score->reason, sizeof score->reason, "%s", reason);
}

void judge_discard(Judge *judge, const Rule *rule, Status status, const char *reason) {
    RuleScore *score = &judge->scores[rule - judge->panel->rules];
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        score->tallies[phase] = (Tally){0};
    judge_rule_out(judge, rule, status, reason);
}

void judge_withhold_pass(Judge *judge, const Rule *rule, const char *reason) {
    RuleScore *score = &judge->scores[rule - judge->panel->rules];
    score->cannot_pass = true;
    if (!score->ruled_out)
        format_into(score->reason, sizeof score->reason, "%s", reason);
}

void judge_set_resolution(Judge *judge, const Rule *rule, double resolution_ps) {
    judge->scores[rule - judge->panel->rules].resolution_ps = resolution_ps;
}

double judge_usual(const Judge *judge, Quantity quantity) {
    return judge->votes[quantity].value;
}
