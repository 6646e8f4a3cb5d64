#include "front/cli/mode_report.h"

#include "analysis/mode/print.h"
#include "output/report/json.h"

#include <stdlib.h>

static void add_decided_rules(Text *text, const Findings *findings, TerminalStyle style) {
    Findings decided = {calloc(findings->rule_count, sizeof(RuleFinding)), .rule_count = 0};
    text->failed |= !decided.rules;
    for (size_t i = 0; decided.rules && i < findings->rule_count; i++) {
        if (style.every_rule || status_is_decided(findings->rules[i].status))
            decided.rules[decided.rule_count++] = findings->rules[i];
    }
    terminal_add_rule_table(text, &decided, style);
    findings_free(&decided);
}

static void add_notes(Text *text, const Findings *findings) {
    for (const RuleFinding *found = findings->rules; found < findings->rules + findings->rule_count;
         found++) {
        if (!*found->rule->note || (found->status != STATUS_FAIL && found->status != STATUS_WARN))
            continue;
        text_printf(text, "note: %s: ", found->rule->id);
        text_add_printable(text, found->rule->note);
        text_add(text, "\n");
    }
}

void mode_report_terminal(Text *text, const ModeReport *report, TerminalStyle style) {
    text_add_printable(text, report->panel->title);
    text_printf(text, ", %s\n", panel_summary(report->panel).text);
    terminal_add_timing_mode(text, report->panel);
    text_printf(text, "%s: ", report->chosen.is_suggested ? "suggested mode" : "mode");
    mode_print(text, report->panel, &report->chosen.mode, STYLE_TEXT);
    text_add(text, "\n");
    add_decided_rules(text, &report->findings, style);
    add_notes(text, &report->findings);
    text_add(text, report->hint_count > 0 ? "\n" : "");
    terminal_add_hints(text, report->hints, report->hint_count, style);
    text_add(text, "\n");
    terminal_add_verdict(text, &report->findings, report->verdict, report->why_incomplete, style);
}

static void add_axis(JsonOut object, const Axis *axis) {
    json_add_integer(object, "active", axis->active);
    json_add_integer(object, "front_porch", axis->front_porch);
    json_add_integer(object, "sync", axis->sync);
    json_add_integer(object, "back_porch", axis->back_porch);
    json_add_integer(object, "total", axis_total(axis));
}

void mode_report_json(Text *text, const ModeReport *report) {
    const Mode *mode = &report->chosen.mode;
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    json_add_verdict(root, report->panel, report->verdict, report->why_incomplete);
    json_add_bool(root, "suggested", report->chosen.is_suggested);
    const JsonOut object = json_add_object(root, "mode");
    json_add_number(object, "clock_hz", mode->clock_hz);
    json_add_number(object, "refresh_hz", mode_refresh_hz(mode));
    add_axis(json_add_object(object, "h"), &mode->h);
    add_axis(json_add_object(object, "v"), &mode->v);
    json_add_findings(root, &report->findings, report->hints, report->hint_count);
    json_finish(&builder, text);
}
