/* Turns the running score into findings. */
#include "pipeline/verdict/advice.h"
#include "pipeline/verdict/compare.h"

#include <stdlib.h>

typedef struct {
    const Judge *judge;
    bool excuses_hold;
    bool start_up_overran;
    bool final;
    Findings *findings;
} Conclusion;

static Status add_violations(const Conclusion *conclusion, const Tally *tally, bool excused, Status status) {
    Findings *findings = conclusion->findings;
    for (size_t i = 0; i < tally->violation_count; i++) {
        Violation *violation = &findings->violations[findings->violation_count++];
        *violation = tally->violations[i];
        violation->status = violation_status(conclusion->judge, violation, excused);
        status = status == STATUS_FAIL ? status : violation->status;
    }
    return status;
}

static const char *why_unseen(const Conclusion *conclusion, Quantity quantity) {
    return quantity == SIGNAL_STUCK && !conclusion->final ? "none so far; it passes only at the trace's end"
                                                          : quantity_info(quantity)->unseen;
}

static bool is_far_from_known(const Rule *rule, const Tally *tally) {
    bool is_far = false;
    for (size_t i = 0; i < tally->violation_count; i++)
        is_far |= compare_is_far_from_known(rule, tally->violations[i].worst);
    return is_far;
}

static void conclude_rule(const Conclusion *conclusion, const RuleScore *score, RuleFinding *finding) {
    Tally excused = score->tallies[PHASE_EXCUSED];
    Tally firm = score->tallies[PHASE_FIRM];
    tally_merge(conclusion->start_up_overran ? &firm : &excused, &score->tallies[PHASE_START_UP]);
    /* Start-up stands for the rule only where nothing else was measured, or where it is not excused. */
    Tally counted = firm;
    if (!firm.is_measured || !conclusion->excuses_hold)
        tally_merge(&counted, &excused);
    finding->max = score->last_max;
    finding->is_measured = counted.is_measured && score->rule->unit != UNIT_NONE;
    finding->measured_min = counted.min;
    finding->measured_max = counted.max;
    finding->status = add_violations(conclusion, &firm, false, STATUS_PASS);
    finding->status = add_violations(conclusion, &excused, conclusion->excuses_hold, finding->status);
    const bool settled = (firm.violation_count > 0 && score->rule->only_warns) ||
                         finding->status == STATUS_FAIL || finding->status == STATUS_WAIVED;
    if (!counted.is_measured) {
        finding->status = score->ruled_out ? score->ruled_out_status : STATUS_UNCHECKED;
        format_into(finding->reason, sizeof finding->reason, "%s",
                    score->ruled_out || score->cannot_pass ? score->reason
                                                           : why_unseen(conclusion, score->rule->quantity));
    } else if (finding->status == STATUS_WARN && is_far_from_known(score->rule, &counted)) {
        finding->status = STATUS_INCONCLUSIVE;
        finding->required = finding->is_far_from_known = true;
        format_into(
            finding->reason, sizeof finding->reason,
            "over 10 %% from what is known to work, and the panel's limits are not known; --waive accepts it");
    } else if (counted.is_undecided && !settled) {
        finding->status = STATUS_INCONCLUSIVE;
        if (counted.undecided_why)
            format_into(finding->reason, sizeof finding->reason, "%s", counted.undecided_why);
        else
            advise_on_doubt(finding, &counted, score->resolution_ps);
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
    const Conclusion conclusion = {judge,
                                   !judge->policy.strict && (judge->start_up.any_frame_began || !final),
                                   judge->start_up.overran, final, findings};
    for (size_t i = 0; i < rule_count; i++) {
        RuleFinding *finding = &findings->rules[i];
        finding->rule = &judge->panel->rules[i];
        finding->required = judge->policy.required[i];
        conclude_rule(&conclusion, &judge->scores[i], finding);
        findings->counts[finding->status]++;
    }
    findings->origin = judge->panel->origin;
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        findings->usual[quantity] = judge_usual(judge, quantity);
    qsort(findings->violations, findings->violation_count, sizeof(Violation), compare_violations);
    return true;
}
