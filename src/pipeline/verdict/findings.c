#include "pipeline/verdict/findings.h"

#include <stdlib.h>
#include <string.h>

void findings_free(Findings *findings) {
    free(findings->rules);
    free(findings->violations);
    *findings = (Findings){0};
}

Verdict findings_verdict(const Findings *findings, bool seen_enough) {
    if (findings->counts[STATUS_FAIL] > 0)
        return VERDICT_FAIL;
    for (size_t i = 0; i < findings->rule_count; i++)
        seen_enough &= !findings->rules[i].required || status_is_decided(findings->rules[i].status);
    return seen_enough ? VERDICT_PASS : VERDICT_INCOMPLETE;
}

bool violation_repeats_another(const Findings *findings, const Violation *violation) {
    for (const Violation *other = findings->violations;
         other < findings->violations + findings->violation_count; other++) {
        if (violation->excuse != NOT_EXCUSED && other->excuse == NOT_EXCUSED &&
            other->rule == violation->rule && other->subject == violation->subject &&
            other->measured == violation->measured)
            return true;
    }
    return false;
}

bool findings_share_reason(const RuleFinding *first, const RuleFinding *second) {
    return first->status == second->status && strcmp(first->reason, second->reason) == 0;
}

const char *status_name(Status status) {
    static const char *const names[] = {"pass", "fail", "warn", "waived", "inconclusive", "unchecked"};
    return names[status];
}

const char *verdict_name(Verdict verdict) {
    return verdict == VERDICT_PASS ? "pass" : verdict == VERDICT_FAIL ? "fail" : "incomplete";
}
