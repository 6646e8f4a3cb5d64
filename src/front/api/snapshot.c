#include "front/api/snapshot.h"

#include "output/report/phrases.h"

#include <stdlib.h>

static const vpanel_status public_status[STATUS_COUNT] = {
    [STATUS_PASS] = VPANEL_STATUS_PASS,
    [STATUS_FAIL] = VPANEL_STATUS_FAIL,
    [STATUS_WARN] = VPANEL_STATUS_WARN,
    [STATUS_WAIVED] = VPANEL_STATUS_WAIVED,
    [STATUS_INCONCLUSIVE] = VPANEL_STATUS_INCONCLUSIVE,
    [STATUS_UNCHECKED] = VPANEL_STATUS_UNCHECKED,
};

static double public_value(const Rule *rule, double value) {
    return rule->unit != UNIT_NONE && isfinite(value) ? unit_to_reported(rule->unit, value) : NAN;
}

vpanel_violation publish_violation(const Violation *violation, Text *line) {
    text_printf(line, "%s ", status_label(violation->status));
    phrase_rule(line, violation->rule);
    text_add(line, ": ");
    phrase_violation(line, violation);
    text_add(line, "; ");
    phrase_occurrence(line, violation);
    return (vpanel_violation){
        .rule = violation->rule->id,
        .status = public_status[violation->status],
        .text = text_string(line),
        .time_ps = violation->time_ps,
        .frame = violation->place.frame,
        .line = violation->place.line,
        .measured = public_value(violation->rule, violation->measured),
        .count = violation->count,
    };
}

static vpanel_rule publish_rule(const RuleFinding *finding) {
    const Rule *rule = finding->rule;
    return (vpanel_rule){
        .id = rule->id,
        .status = public_status[finding->status],
        .reason = finding->reason,
        .unit = rule->unit == UNIT_NONE ? "" : unit_symbol(rule->unit),
        .min = public_value(rule, rule->min.value),
        .max = public_value(rule, finding->max),
        .measured_min = finding->is_measured ? public_value(rule, finding->measured_min) : NAN,
        .measured_max = finding->is_measured ? public_value(rule, finding->measured_max) : NAN,
    };
}

static bool publish_findings(Snapshot *snapshot, const Findings *findings, Error *error) {
    snapshot->rules = allocate(findings->rule_count, sizeof(vpanel_rule), error);
    snapshot->rule_list = allocate(findings->rule_count, sizeof(void *), error);
    snapshot->violations = allocate(findings->violation_count, sizeof(PublishedViolation), error);
    snapshot->violation_list = allocate(findings->violation_count, sizeof(void *), error);
    if (!snapshot->rules || !snapshot->rule_list || !snapshot->violations || !snapshot->violation_list)
        return false;
    for (size_t i = 0; i < findings->rule_count; i++) {
        snapshot->rules[i] = publish_rule(&findings->rules[i]);
        snapshot->rule_list[i] = &snapshot->rules[i];
    }
    for (size_t i = 0; i < findings->violation_count; i++) {
        PublishedViolation *published = &snapshot->violations[i];
        published->exposed = publish_violation(&findings->violations[i], &published->line);
        snapshot->violation_list[i] = &published->exposed;
        if (!text_ok(&published->line, error))
            return false;
    }
    return true;
}

bool snapshot_publish(Snapshot *snapshot, Error *error) {
    const Result *result = &snapshot->result;
    if (!publish_findings(snapshot, &result->findings, error))
        return false;
    for (size_t i = 0; i < result->hint_count; i++) {
        snapshot->hints[i] = (vpanel_hint){result->hints[i].id, result->hints[i].text};
        snapshot->hint_list[i] = &snapshot->hints[i];
    }
    snapshot->exposed = (vpanel_result){
        .verdict = (vpanel_verdict)result->verdict,
        .finished = result->final,
        .whole_frames = result->whole_frames,
        .cycles = result->cycles,
        .rule_count = result->findings.rule_count,
        .rules = snapshot->rule_list,
        .violation_count = result->findings.violation_count,
        .violations = snapshot->violation_list,
        .hint_count = result->hint_count,
        .hints = snapshot->hint_list,
    };
    return true;
}

void snapshot_free(Snapshot *snapshot) {
    for (size_t i = 0; snapshot->violations && i < snapshot->result.findings.violation_count; i++)
        text_free(&snapshot->violations[i].line);
    free(snapshot->rules);
    free(snapshot->rule_list);
    free(snapshot->violations);
    free(snapshot->violation_list);
    result_free(&snapshot->result);
    *snapshot = (Snapshot){0};
}
