#include "output/report/html.h"

#include "analysis/inspect/gauge.h"
#include "analysis/inspect/timeline.h"
#include "output/report/html_frames.h"
#include "output/report/html_page.h"
#include "output/report/phrases.h"
#include "output/report/svg.h"
#include "pipeline/verdict/figure.h"

#include <stdlib.h>

/* Together these keep a page under 5 MB. */
#define IMAGES_SIZE_LIMIT 3000000
#define WAVEFORMS_SIZE_LIMIT 1000000
#define LISTED_VIOLATION_LIMIT 200

static void add_lines(Text *page, const char *lead, const char *lines) {
    for (Text line = {0}; *lines;) {
        text_add(&line, lead);
        phrase_next_line(&line, &lines);
        html_add_phrase(page, "p class=faint", &line);
    }
}

static void add_rule_name(Text *page, const char *tag, const Rule *rule) {
    Text phrase = {0};
    phrase_rule(&phrase, rule);
    html_add_phrase(page, tag, &phrase);
}

static void add_heading(Text *page, const Result *result) {
    Text phrase = {0};
    text_printf(&phrase, "%s: %s on %s", verdict_label(result->verdict), result->trace_name,
                result->panel->name);
    html_begin(page, text_string(&phrase));
    text_free_part(page, &phrase);
    phrase_panel(&phrase, result->panel);
    html_add_phrase(page, "h1", &phrase);
    text_printf(&phrase, "%s: ", result->trace_name);
    phrase_trace(&phrase, result);
    html_add_phrase(page, "p class=faint", &phrase);
    if (result->panel->mode_count > 1) {
        text_add(&phrase, "Timing mode: ");
        phrase_timing_mode(&phrase, result->panel);
        html_add_phrase(page, "p class=faint", &phrase);
    }
    phrase_score(&phrase, &result->findings, result->verdict, result->why_incomplete);
    html_add_verdict(page, result->verdict, text_string(&phrase));
    text_free_part(page, &phrase);
    for (size_t i = 0; i < result->hint_count; i++) {
        text_add(page, "<div class=\"card hint\"><b>Hint:</b> ");
        html_add_element(page, "span", result->hints[i].text);
        text_add(page, "</div>\n");
    }
    add_lines(page, "Warning: ", text_string(&result->warnings));
}

static bool is_listed(const Findings *findings, size_t index) {
    return index < LISTED_VIOLATION_LIMIT &&
           !violation_repeats_another(findings, &findings->violations[index]);
}

static void add_overview(Text *page, const Findings *findings) {
    text_add(page, "<ul class=plain>\n");
    for (size_t i = 0; i < findings->violation_count; i++) {
        const Violation *violation = &findings->violations[i];
        if (!is_listed(findings, i))
            continue;
        Text phrase = {0};
        text_add(page, "<li>");
        html_add_status(page, violation->status, NULL);
        text_printf(page, "<a href=#violation-%zu>", i + 1);
        text_add_markup(page, violation->rule->id);
        text_add(page, "</a> ");
        phrase_violation(&phrase, violation);
        html_add_phrase(page, "span", &phrase);
    }
    text_add(page, "</ul>\n");
}

static void add_rule(Text *page, const Panel *panel, const RuleFinding *finding) {
    const Rule *rule = finding->rule;
    Text phrase = {0};
    text_add(page, "<tr><td>");
    html_add_status(page, finding->status, NULL);
    text_add(page, "<td class=name>");
    add_rule_name(page, "code", rule);
    phrase_meaning(&phrase, panel, rule);
    html_add_phrase(page, "small", &phrase);
    text_add(page, "<td>");
    if (gauge_exists(finding))
        svg_add_gauge(page, finding);
    text_printf(page, "<td data-label=measured>%s<td data-label=limit>", figure_of_finding(finding).text);
    if (rule->unit != UNIT_NONE) {
        phrase_limits(&phrase, rule);
        html_add_phrase(page, "span", &phrase);
    }
    html_add_element(page, "td class=faint data-label=basis", rule->basis);
}

static void add_rules(Text *page, const Panel *panel, const Findings *findings) {
    text_add(page, "<div class=card><table class=stack>\n"
                   "<tr><th>Status<th>Rule<th>Range<th>Measured<th>Limit<th>Basis\n");
    for (size_t rank = 0; statuses_by_urgency[rank] != STATUS_UNCHECKED; rank++) {
        for (size_t i = 0; i < findings->rule_count; i++) {
            if (findings->rules[i].status == statuses_by_urgency[rank])
                add_rule(page, panel, &findings->rules[i]);
        }
    }
    text_add(page, "</table></div>\n");
}

static void add_violation(Text *page, const Violation *violation, size_t number, const Excerpt *excerpt) {
    Text phrase = {0};
    text_printf(page, "<section class=\"card violation\" id=violation-%zu><h3>", number);
    html_add_status(page, violation->status, NULL);
    add_rule_name(page, "code", violation->rule);
    text_add(page, "</h3>\n");
    phrase_violation(&phrase, violation);
    html_add_phrase(page, "p", &phrase);
    phrase_occurrence(&phrase, violation);
    text_printf(&phrase, ". Basis: %s%s%s", violation->rule->basis, *violation->rule->note ? "; " : "",
                violation->rule->note);
    html_add_phrase(page, "p class=faint", &phrase);
    for (size_t i = 0; excerpt && i < excerpt->view_count; i++)
        svg_add_waveform(page, &excerpt->views[i], excerpt->views[i].caption);
    if (!excerpt)
        text_add(page, "<p class=faint>Its waveform is left out, to keep the page small.</p>\n");
    text_add(page, "</section>\n");
}

static void add_violations(Text *page, const Findings *findings, const Inspector *inspector) {
    const size_t start = page->length;
    size_t left_out = 0;
    for (size_t i = 0; i < findings->violation_count; i++) {
        const Occurrence *first = inspector_first_of(inspector, &findings->violations[i]);
        if (is_listed(findings, i))
            add_violation(page, &findings->violations[i], i + 1,
                          first && page->length - start < WAVEFORMS_SIZE_LIMIT ? first->excerpt : NULL);
        else
            left_out++;
    }
    if (left_out > 0)
        text_printf(page, "<p class=faint>%zu more %s in the JSON report%s.</p>\n", left_out,
                    left_out == 1 ? "is" : "are",
                    findings->violation_count <= LISTED_VIOLATION_LIMIT
                        ? ": the same faults, where they are excused"
                        : "");
}

static void add_event(Text *page, const Result *result, const TimedEvent *event) {
    const Timeline *timeline = &result->timeline;
    text_printf(page, "<tr><td class=faint>%s<td>%s<td class=name>", label_time(event->time_ps).text,
                event_phrase(&result->panel->electrical, event->event).text);
    for (size_t i = 0; i < MIN(timeline->interval_count, TIMELINE_LIMIT); i++) {
        const TimedInterval *interval = &timeline->intervals[i];
        if (!interval_ends_at(interval, event))
            continue;
        text_add(page, "<div>");
        html_add_status(page, interval_status(interval, &result->findings), NULL);
        add_rule_name(page, "code", interval->rule);
        text_printf(page, "%s</div>", interval_figure(interval, &result->findings).text);
    }
    text_add(page, "\n");
}

static void add_power(Text *page, const Result *result, const Inspector *inspector) {
    const Timeline *timeline = &result->timeline;
    Waveform *waveform = malloc(sizeof *waveform);
    page->failed |= !waveform;
    text_add(page, "<div class=card>\n");
    if (waveform && timeline_waveform(waveform, inspector->recorder, result))
        svg_add_waveform(page, waveform, waveform->caption);
    free(waveform);
    text_add(page, "<table class=stack>\n<tr><th>Time<th>Event<th>Interval that it ends\n");
    for (size_t i = 0; i < MIN(timeline->event_count, TIMELINE_LIMIT); i++)
        add_event(page, result, &timeline->events[i]);
    text_add(page, "</table>\n");
    if (timeline->event_count > TIMELINE_LIMIT)
        text_printf(page, "<p class=faint>%s more events were all judged.</p>\n",
                    label_count(timeline->event_count - TIMELINE_LIMIT).text);
    text_add(page, "</div>\n");
}

static void add_undecided(Text *page, const Findings *findings) {
    bool listed[RULE_LIMIT] = {false};
    text_add(page, "<div class=card><table class=stack>\n<tr><th>Status<th>Rules<th>Why\n");
    for (size_t i = 0; i < findings->rule_count; i++) {
        const RuleFinding *finding = &findings->rules[i];
        if (listed[i] || status_is_decided(finding->status))
            continue;
        Text rules = {0};
        for (size_t other = i; other < findings->rule_count; other++) {
            if (findings_share_reason(finding, &findings->rules[other])) {
                text_add_item(&rules, ", ", findings->rules[other].rule->id);
                listed[other] = true;
            }
        }
        text_add(page, "<tr><td>");
        html_add_status(page, finding->status, NULL);
        text_add(page, "<td>");
        html_add_phrase(page, "code", &rules);
        html_add_element(page, "td class=name", finding->reason);
    }
    text_add(page, "</table></div>\n");
}

static void add_input(Text *page, const Result *result) {
    Text phrase = {0};
    text_add(page, "<div class=card><dl>\n<dt>Wiring<dd>");
    phrase_wiring(&phrase, result->wiring);
    html_add_phrase(page, "code", &phrase);
    if (result->panel->straps.count > 0) {
        text_add(page, "<dt>Straps");
        phrase_straps(&phrase, result);
        html_add_phrase(page, "dd", &phrase);
    }
    if (*result->panel->source) {
        text_add(page, "<dt>Limits from");
        html_add_element(page, "dd", result->panel->source);
    }
    text_add(page, "</dl>\n");
    add_lines(page, "Note: ", text_string(&result->wiring->notes));
    text_add(page, "</div>\n");
}

typedef enum { FRAMES, RULES, VIOLATIONS, POWER, UNDECIDED_RULES, INPUT, SECTION_COUNT } Section;

static const struct {
    const char *id;
    const char *title;
} sections[SECTION_COUNT] = {{"frames", "Frames"},           {"rules", "Rules"},
                             {"violations", "Violations"},   {"power", "Power timeline"},
                             {"not-checked", "Not checked"}, {"input", "Input"}};

static bool begin_section(Text *page, const bool *has, Section section) {
    if (has[section])
        text_printf(page, "<h2 id=%s>%s</h2>\n", sections[section].id, sections[section].title);
    return has[section];
}

void report_html(Text *page, const Result *result, const Inspector *inspector, char *const *command) {
    const Findings *findings = &result->findings;
    const bool has[SECTION_COUNT] = {
        [FRAMES] = inspector->history.count > 0,
        [RULES] = findings->rule_count > findings->counts[STATUS_UNCHECKED],
        [VIOLATIONS] = findings->violation_count > 0,
        [POWER] = result->timeline.event_count > 0,
        [UNDECIDED_RULES] = findings->counts[STATUS_UNCHECKED] + findings->counts[STATUS_INCONCLUSIVE] > 0,
        [INPUT] = true,
    };
    add_heading(page, result);
    add_overview(page, findings);
    text_add(page, "<nav>");
    for (Section section = 0; section < SECTION_COUNT; section++) {
        if (has[section])
            text_printf(page, "<a href=#%s>%s</a>", sections[section].id, sections[section].title);
    }
    text_add(page, "</nav>\n");
    if (begin_section(page, has, FRAMES))
        html_add_frames(page, result, inspector, IMAGES_SIZE_LIMIT);
    if (begin_section(page, has, RULES))
        add_rules(page, result->panel, findings);
    if (begin_section(page, has, VIOLATIONS))
        add_violations(page, findings, inspector);
    if (begin_section(page, has, POWER))
        add_power(page, result, inspector);
    if (begin_section(page, has, UNDECIDED_RULES))
        add_undecided(page, findings);
    if (begin_section(page, has, INPUT))
        add_input(page, result);
    html_end(page, command);
}
