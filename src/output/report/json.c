#include "output/report/json.h"

#include "output/report/phrases.h"

static void add_value(JsonOut parent, const char *key, const Rule *rule, double value) {
    json_add_number(parent, key, rule->unit == UNIT_NONE ? NAN : unit_to_reported(rule->unit, value));
}

static void add_index(JsonOut parent, const char *key, int64_t index) {
    if (index == NO_INDEX)
        json_add_null(parent, key);
    else
        json_add_integer(parent, key, index);
}

static void add_rule(JsonOut object, const RuleFinding *finding) {
    const Rule *rule = finding->rule;
    Text limits = {0};
    json_add_string(object, "id", rule->id);
    json_add_string(object, "symbol", rule->symbol);
    json_add_string(object, "basis", rule->basis);
    json_add_string(object, "status", status_name(finding->status));
    json_add_string(object, "unit", rule->unit == UNIT_NONE ? NULL : unit_symbol(rule->unit));
    add_value(object, "min", rule, rule->min.value);
    add_value(object, "max", rule, finding->max);
    phrase_limits(&limits, rule);
    json_add_text(object, "limit", &limits);
    if (finding->is_measured) {
        const JsonOut measured = json_add_object(object, "measured");
        add_value(measured, "min", rule, finding->measured_min);
        add_value(measured, "max", rule, finding->measured_max);
    }
    if (!status_is_decided(finding->status))
        json_add_string(object, "reason", finding->reason);
}

static void add_violation(JsonOut object, const Violation *violation) {
    const Rule *rule = violation->rule;
    Text phrase = {0};
    json_add_string(object, "rule", rule->id);
    json_add_string(object, "status", status_name(violation->status));
    json_add_integer(object, "time_ps", violation->time_ps);
    add_index(object, "frame", violation->place.frame);
    add_index(object, "line", violation->place.frame == NO_INDEX ? NO_INDEX : violation->place.line);
    add_value(object, "measured", rule, violation->measured);
    add_value(object, "worst", rule, violation->worst);
    json_add_integer(object, "count", (int64_t)violation->count);
    json_add_bool(object, "bound", violation->one_sided);
    json_add_bool(object, "start_up", violation->excuse != NOT_EXCUSED);
    phrase_violation(&phrase, violation);
    json_add_text(object, "text", &phrase);
}

void json_add_findings(JsonOut root, const Findings *findings, const Hint *hints, size_t hint_count) {
    const JsonOut rules = json_add_array(root, "rules");
    for (size_t i = 0; i < findings->rule_count; i++)
        add_rule(json_add_object(rules, NULL), &findings->rules[i]);
    const JsonOut violations = json_add_array(root, "violations");
    for (size_t i = 0; i < findings->violation_count; i++)
        add_violation(json_add_object(violations, NULL), &findings->violations[i]);
    const JsonOut hint_list = json_add_array(root, "hints");
    for (size_t i = 0; i < hint_count; i++) {
        const JsonOut hint = json_add_object(hint_list, NULL);
        json_add_string(hint, "id", hints[i].id);
        json_add_string(hint, "text", hints[i].text);
    }
}

static void add_straps(JsonOut root, const Result *result) {
    const Straps *straps = &result->panel->straps;
    const JsonOut object = json_add_object(root, "straps");
    for (unsigned i = 0; i < straps->count; i++) {
        const JsonOut strap = json_add_object(object, straps->names[i]);
        const bool traced = wiring_has(result->wiring, role_at(ROLE_STRAP, i));
        json_add_string(strap, "level",
                        traced && result->cycles == 0 ? NULL : strap_level_name(result->straps.of[i]));
        json_add_string(strap, "source",
                        traced                                  ? "trace"
                        : result->wiring->straps_given >> i & 1 ? "given"
                                                                : "assumed");
    }
    json_add_string(root, "mapping", result->cycles > 0 ? result->setting.mapping->name : NULL);
    json_add_string(root, "scan", result->cycles > 0 ? scan_name(&result->setting) : NULL);
}

static void add_timeline(JsonOut object, const Electrical *electrical, const Timeline *timeline) {
    const JsonOut events = json_add_array(object, "events");
    for (size_t i = 0; i < MIN(timeline->event_count, TIMELINE_LIMIT); i++) {
        const JsonOut event = json_add_object(events, NULL);
        json_add_string(event, "event", event_id(electrical, timeline->events[i].event).text);
        json_add_integer(event, "time_ps", timeline->events[i].time_ps);
    }
    const JsonOut intervals = json_add_array(object, "intervals");
    for (size_t i = 0; i < MIN(timeline->interval_count, TIMELINE_LIMIT); i++) {
        const TimedInterval *interval = &timeline->intervals[i];
        const JsonOut entry = json_add_object(intervals, NULL);
        json_add_string(entry, "rule", interval->rule->id);
        json_add_string(entry, "from", event_id(electrical, interval->rule->sequence.from).text);
        json_add_string(entry, "to", event_id(electrical, interval->rule->sequence.to).text);
        json_add_integer(entry, "from_ps", interval->from_ps);
        json_add_integer(entry, "to_ps", interval->to_ps);
        add_value(entry, "measured", interval->rule, interval->reading.value);
    }
    json_add_integer(object, "event_count", (int64_t)timeline->event_count);
    json_add_integer(object, "interval_count", (int64_t)timeline->interval_count);
}

void json_add_verdict(JsonOut root, const Panel *panel, Verdict verdict, const char *why_incomplete) {
    json_add_integer(root, "format", REPORT_FORMAT);
    json_add_string(root, "panel", panel->name);
    json_add_string(root, "verdict", verdict_name(verdict));
    if (verdict == VERDICT_INCOMPLETE)
        json_add_string(root, "reason", why_incomplete ? why_incomplete : "a required rule is not decided");
    json_add_string(root, "origin", panel_origin_names[panel->origin]);
    if (origin_caveat(panel->origin))
        json_add_string(root, "caveat", origin_caveat(panel->origin));
    if (panel->mode_count > 1) {
        const JsonOut mode = json_add_object(root, "timing_mode");
        json_add_string(mode, "name", panel->modes[panel->mode].name);
        json_add_string(mode, "reason", panel->why_mode);
    }
}

void report_json(Text *text, const Result *result) {
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    json_add_verdict(root, result->panel, result->verdict, result->why_incomplete);
    if (result->verdict == VERDICT_PASS && result->findings.covers[0])
        json_add_string(root, "covers", result->findings.covers);
    json_add_integer(root, "width", result->panel->width);
    json_add_integer(root, "height", result->panel->height);
    json_add_integer(root, "whole_frames", result->whole_frames);
    json_add_integer(root, "duration_ps", result->end_ps - result->start_ps);
    json_add_number(root, "resolution_ps", result->resolution_ps);
    wiring_add_signals(result->wiring, json_add_object(root, "wiring"));
    add_straps(root, result);
    json_add_findings(root, &result->findings, result->hints, result->hint_count);
    add_timeline(json_add_object(root, "timeline"), &result->panel->electrical, &result->timeline);
    json_add_lines(root, "notes", text_string(&result->wiring->notes));
    json_add_lines(root, "warnings", text_string(&result->warnings));
    json_finish(&builder, text);
}
