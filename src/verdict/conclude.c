/* Turns the running score into findings. */
#include "verdict/score.h"

#include <stdlib.h>

/* With the truth this near a limit, as a share of it, no practical sample rate is promised to decide. */
#define NEAR_LIMIT_SHARE 0.02

/* How much faster to sample, where only the order of two edges is in doubt. */
#define ORDER_RATE_FACTOR 4

typedef struct {
    const Judge *judge;
    bool excuses_hold;
    Findings *findings;
} Conclusion;

static double round_up_to_1_2_5(double value) {
    const double decade = pow(10, floor(log10(value)));
    const double leading = value / decade * (1 - 1e-9);
    return decade * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

/* To about three digits of their distance, and within what is possible. */
static Label label_bounds(Reading reading, Unit unit) {
    const double step = pow(10, floor(log10(reading.high - reading.low)) - 2);
    const double low = round(reading.low / step) * step;
    const double high = round(reading.high / step) * step;
    return unit == UNIT_PERCENT ? label_range(fmax(low, 0), fmin(high, 100), unit)
                                : label_range(low, high, unit);
}

static double rate_faster_by(double factor, double sample_ps) {
    return round_up_to_1_2_5(factor * PS_PER_SECOND / sample_ps);
}

static void advise_on_order(RuleFinding *finding, double sample_ps) {
    const double rate_hz = rate_faster_by(ORDER_RATE_FACTOR, sample_ps);
    format_into(finding->reason, sizeof finding->reason,
                "edges fall in the same sample, so their order is not known; "
                "sampling at %s would decide it unless they are under %s apart",
                label_value(rate_hz, UNIT_HERTZ).text,
                label_value(PS_PER_SECOND / rate_hz, UNIT_PICOSECONDS).text);
}

/* The middle of what was measured is the best guess at the truth. A measurement is within one sample of the
 * truth and its bounds add another, so a rate decides it if two samples fit between that and the limit. */
static void advise_on_margin(RuleFinding *finding, const Tally *tally, double sample_ps) {
    const Rule *rule = finding->rule;
    const Reading seen = tally->undecided;
    const double guess = (tally->min + tally->max) / 2;
    const double limit =
        seen.low < rule->min.value || !isfinite(finding->max) ? rule->min.value : finding->max;
    const double slack = fmin(seen.high - seen.value, seen.value - seen.low);
    const double margin = fmax(fabs(guess - limit), fmax(fabs(limit) * NEAR_LIMIT_SHARE, slack / 10));
    const double rate_hz = rate_faster_by(fmax(2, 2 * slack / margin), sample_ps);
    const double doubt_left = round_up_to_1_2_5(2 * slack * PS_PER_SECOND / sample_ps / rate_hz);
    format_into(finding->reason, sizeof finding->reason,
                "one measurement lies in %s, across the limit; "
                "sampling at %s would decide it unless it is within %s of the limit",
                label_bounds(seen, rule->unit).text, label_value(rate_hz, UNIT_HERTZ).text,
                label_value(doubt_left, rule->unit).text);
}

static void advise_rate(RuleFinding *finding, const Tally *tally, double resolution_ps) {
    const Unit unit = finding->rule->unit;
    const bool is_count = unit == UNIT_NONE || unit == UNIT_CLOCKS || unit == UNIT_LINES;
    if (is_count || tally->undecided_by_order || !isfinite(tally->undecided.high - tally->undecided.low))
        advise_on_order(finding, fmax(resolution_ps, 1));
    else
        advise_on_margin(finding, tally, fmax(resolution_ps, 1));
}

static Status add_violations(const Conclusion *conclusion, const Tally *tally, Status status) {
    Findings *findings = conclusion->findings;
    for (size_t i = 0; i < tally->violation_count; i++) {
        Violation *violation = &findings->violations[findings->violation_count++];
        *violation = tally->violations[i];
        violation->status = violation_status(conclusion->judge, violation->rule,
                                             violation->excuse != NOT_EXCUSED && conclusion->excuses_hold);
        status = status == STATUS_FAIL ? status : violation->status;
    }
    return status;
}

static void conclude_rule(const Conclusion *conclusion, const RuleScore *score, RuleFinding *finding) {
    const Tally *excused = &score->tallies[PHASE_EXCUSED];
    Tally firm = score->tallies[PHASE_FIRM];
    tally_merge(&firm, &score->tallies[PHASE_OPEN_FRAME], NOT_EXCUSED);
    /* Start-up stands for the rule only where nothing else was measured, or where it is not excused. */
    Tally counted = firm;
    if (!firm.is_measured || !conclusion->excuses_hold)
        tally_merge(&counted, excused, NOT_EXCUSED);
    finding->max = score->last_max;
    finding->is_measured = counted.is_measured && score->rule->unit != UNIT_NONE;
    finding->measured_min = counted.min;
    finding->measured_max = counted.max;
    finding->status = add_violations(conclusion, excused, add_violations(conclusion, &firm, STATUS_PASS));
    const bool settled =
        firm.violation_count > 0 || finding->status == STATUS_FAIL || finding->status == STATUS_WAIVED;
    if (!counted.is_measured) {
        finding->status = score->ruled_out ? score->ruled_out_status : STATUS_UNCHECKED;
        format_into(finding->reason, sizeof finding->reason, "%s",
                    score->ruled_out ? score->reason : quantity_info(score->rule->quantity)->unseen);
    } else if (counted.is_undecided && !settled) {
        finding->status = STATUS_INCONCLUSIVE;
        advise_rate(finding, &counted, score->resolution_ps);
    } else if (score->cannot_pass && finding->status == STATUS_PASS) {
        finding->status = STATUS_UNCHECKED;
        format_into(finding->reason, sizeof finding->reason, "%s", score->reason);
    }
}

static int compare_violations(const void *a, const void *b) {
    const Violation *first = a;
    const Violation *second = b;
    if (first->status != second->status)
        return first->status < second->status ? -1 : 1;
    if (first->time_ps != second->time_ps)
        return first->time_ps < second->time_ps ? -1 : 1;
    return (first->rule > second->rule) - (first->rule < second->rule);
}

bool judge_conclude(const Judge *judge, bool final, Findings *findings, Error *error) {
    const size_t rule_count = judge->panel->rule_count;
    size_t entry_count = 0;
    for (size_t i = 0; i < rule_count * PHASE_COUNT; i++)
        entry_count += judge->scores[i / PHASE_COUNT].tallies[i % PHASE_COUNT].violation_count;
    *findings = (Findings){allocate(rule_count, sizeof(RuleFinding), error), rule_count,
                           allocate(entry_count, sizeof(Violation), error), .violation_count = 0};
    if (!findings->rules || !findings->violations) {
        findings_free(findings);
        return false;
    }
    const Conclusion conclusion = {judge, !judge->policy.strict && (judge->any_frame_began || !final),
                                   findings};
    for (size_t i = 0; i < rule_count; i++) {
        RuleFinding *finding = &findings->rules[i];
        finding->rule = &judge->panel->rules[i];
        finding->required = judge->policy.required[i];
        conclude_rule(&conclusion, &judge->scores[i], finding);
        findings->counts[finding->status]++;
    }
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        findings->usual[quantity] = judge_usual(judge, quantity);
    qsort(findings->violations, findings->violation_count, sizeof(Violation), compare_violations);
    return true;
}
