#include "output/report/junit.h"

#include "output/report/phrases.h"

static void add_attribute(Text *text, const char *name, const char *value) {
    Text first_line = {0};
    phrase_next_line(&first_line, &value);
    text_printf(text, " %s=\"", name);
    text_add_markup(text, text_string(&first_line));
    text_add(text, "\"");
    text_free_part(text, &first_line);
}

void junit_add_case(JunitSuite *suite, const char *group, const char *name, JunitOutcome outcome,
                    const char *message) {
    static const char *const elements[] = {"system-out", "failure", "error", "skipped"};
    Text *text = &suite->cases;
    suite->counts[outcome]++;
    text_add(text, "    <testcase");
    add_attribute(text, "classname", group);
    add_attribute(text, "name", name);
    if (outcome == JUNIT_PASSED && !*message) {
        text_add(text, "/>\n");
        return;
    }
    text_printf(text, ">\n      <%s", elements[outcome]);
    if (outcome != JUNIT_PASSED)
        add_attribute(text, "message", message);
    text_add(text, ">");
    text_add_markup(text, message);
    text_printf(text, "</%s>\n    </testcase>\n", elements[outcome]);
}

void junit_finish(JunitSuite *suite, const char *name, Text *text) {
    const size_t *counts = suite->counts;
    char totals[128];
    format_into(totals, sizeof totals, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"",
                counts[JUNIT_PASSED] + counts[JUNIT_FAILED] + counts[JUNIT_ERROR] + counts[JUNIT_SKIPPED],
                counts[JUNIT_FAILED], counts[JUNIT_ERROR]);
    text_printf(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites%s>\n  <testsuite", totals);
    add_attribute(text, "name", name);
    text_printf(text, "%s skipped=\"%zu\">\n%s  </testsuite>\n</testsuites>\n", totals, counts[JUNIT_SKIPPED],
                text_string(&suite->cases));
    text->failed |= suite->cases.failed;
    text_free(&suite->cases);
}

static void describe_rule(Text *message, const Result *result, const RuleFinding *finding) {
    const Findings *findings = &result->findings;
    for (const Violation *violation = findings->violations;
         violation < findings->violations + findings->violation_count; violation++) {
        if (violation->rule != finding->rule)
            continue;
        text_printf(message, "%s: ", status_name(violation->status));
        phrase_violation(message, violation);
        text_add(message, "; ");
        phrase_occurrence(message, violation);
        text_add(message, "\n");
    }
    for (size_t i = 0; finding->status == STATUS_FAIL && i < result->hint_count; i++)
        text_printf(message, "hint: %s\n", result->hints[i].text);
}

static void add_rule(JunitSuite *suite, const Result *result, const RuleFinding *finding) {
    const bool decided = status_is_decided(finding->status);
    Text message = {0};
    if (!decided)
        text_printf(&message, "%s: %s\n", status_label(finding->status), finding->reason);
    describe_rule(&message, result, finding);
    const JunitOutcome outcome = finding->status == STATUS_FAIL ? JUNIT_FAILED
                                 : decided                      ? JUNIT_PASSED
                                                                : JUNIT_SKIPPED;
    junit_add_case(suite, result->panel->name, finding->rule->id, outcome, text_string(&message));
    text_free_part(&suite->cases, &message);
}

void report_junit(Text *text, const Result *result) {
    JunitSuite suite = {0};
    for (size_t i = 0; i < result->findings.rule_count; i++)
        add_rule(&suite, result, &result->findings.rules[i]);
    Text message = {0};
    /* With only skipped cases, CI would show an incomplete check as green. */
    if (result->verdict == VERDICT_INCOMPLETE) {
        phrase_score(&message, &result->findings, result->verdict, result->why_incomplete);
        junit_add_case(&suite, result->panel->name, "incomplete", JUNIT_ERROR, text_string(&message));
    }
    text->failed |= message.failed;
    junit_finish(&suite, result->trace_name, text);
    text_free(&message);
}
