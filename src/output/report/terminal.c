#include "output/report/terminal.h"

#include "analysis/inspect/timeline.h"
#include "output/report/phrases.h"
#include "output/report/table.h"
#include "pipeline/verdict/figure.h"

#include <string.h>

/* A longer phrase would push every line's place far to the right. */
#define ALIGNED_PHRASE_LIMIT 48

/* As ANSI escapes give them. */
#define BOLD "1;"
#define FAINT "2"
#define RED "31"
#define GREEN "32"
#define YELLOW "33"
#define CYAN "36"

static const char *const status_colours[STATUS_COUNT] = {GREEN, (BOLD RED), YELLOW, CYAN, YELLOW, FAINT};

static void add_coloured(Text *text, const char *word, const char *colour, TerminalStyle style) {
    if (style.colour)
        text_printf(text, "\033[%sm%s\033[0m", colour, word);
    else
        text_add(text, word);
}

/* Moves a phrase into the report, as printable text. */
static void add_phrase(Text *text, Text *phrase) {
    text_add_printable(text, text_string(phrase));
    text_free_part(text, phrase);
}

void terminal_add_line(Text *text, const char *lead, Text *phrase) {
    text_add(text, lead);
    add_phrase(text, phrase);
    text_add(text, "\n");
}

void terminal_add_lines(Text *text, const char *lead, const char *lines) {
    for (Text line = {0}; phrase_next_line(&line, &lines);)
        terminal_add_line(text, lead, &line);
}

void terminal_add_timing_mode(Text *text, const Panel *panel) {
    Text phrase = {0};
    if (panel->mode_count == 1)
        return;
    phrase_timing_mode(&phrase, panel);
    terminal_add_line(text, "timing mode: ", &phrase);
}

static void add_heading(Text *text, const Result *result) {
    Text phrase = {0};
    phrase_panel(&phrase, result->panel);
    terminal_add_line(text, "", &phrase);
    text_printf(&phrase, "%s: ", result->trace_name);
    phrase_trace(&phrase, result);
    terminal_add_line(text, "", &phrase);
    phrase_wiring(&phrase, result->wiring);
    terminal_add_line(text, "wiring: ", &phrase);
    if (result->cycles > 0 || wiring_has_any(result->wiring, ROLE_CONTROL, ROLE_COLOUR)) {
        terminal_add_timing_mode(text, result->panel);
        phrase_unstated(&phrase, result->panel);
    }
    if (phrase.length > 0)
        terminal_add_line(text, "from the trace: ", &phrase);
    if (result->panel->straps.count > 0 && result->cycles > 0) {
        phrase_straps(&phrase, result);
        terminal_add_line(text, "straps: ", &phrase);
    }
    terminal_add_lines(text, "note: ", text_string(&result->wiring->notes));
    terminal_add_lines(text, "warning: ", text_string(&result->warnings));
}

static void add_violation_row(Table *table, const Violation *violation, TerminalStyle style) {
    Text phrase = {0};
    Text *cell = table_cell(table);
    add_coloured(cell, status_label(violation->status), status_colours[violation->status], style);
    text_add(cell, " ");
    phrase_rule(&phrase, violation->rule);
    add_phrase(cell, &phrase);
    phrase_violation(&phrase, violation);
    if (strcmp(violation->rule->basis, "datasheet") != 0)
        text_printf(&phrase, " [%s]", violation->rule->basis);
    add_phrase(table_cell(table), &phrase);
    phrase_occurrence(table_cell(table), violation);
}

void terminal_add_violation(Text *text, const Violation *violation, TerminalStyle style) {
    Table table = {.column_count = 3};
    add_violation_row(&table, violation, style);
    table_finish(&table, text);
}

void terminal_add_hints(Text *text, const Hint *hints, size_t count, TerminalStyle style) {
    for (size_t i = 0; i < count; i++) {
        add_coloured(text, "hint:", BOLD CYAN, style);
        terminal_add_lines(text, " ", hints[i].text);
    }
}

static void add_findings(Text *text, const Result *result, TerminalStyle style) {
    Table table = {.column_count = 3, .widest_aligned = ALIGNED_PHRASE_LIMIT};
    for (size_t i = 0; i < result->findings.violation_count; i++) {
        if (style.every_rule ||
            !violation_repeats_another(&result->findings, &result->findings.violations[i]))
            add_violation_row(&table, &result->findings.violations[i], style);
    }
    text_add(text, result->findings.violation_count + result->hint_count > 0 ? "\n" : "");
    table_finish(&table, text);
    terminal_add_hints(text, result->hints, result->hint_count, style);
}

static void add_intervals_ending_at(Text *cell, const Result *result, const TimedEvent *event) {
    const Timeline *timeline = &result->timeline;
    for (size_t i = 0; i < MIN(timeline->interval_count, TIMELINE_LIMIT); i++) {
        const TimedInterval *interval = &timeline->intervals[i];
        if (!interval_ends_at(interval, event))
            continue;
        Text phrase = {0};
        text_add(&phrase, cell->length > 0 ? ", " : "");
        phrase_rule(&phrase, interval->rule);
        text_printf(&phrase, " %s", interval_figure(interval, &result->findings).text);
        add_phrase(cell, &phrase);
    }
}

static void add_timeline(Text *text, const Result *result) {
    const Timeline *timeline = &result->timeline;
    if (timeline->event_count == 0)
        return;
    Table table = {.column_count = 3};
    for (size_t i = 0; i < MIN(timeline->event_count, TIMELINE_LIMIT); i++) {
        const TimedEvent *event = &timeline->events[i];
        text_printf(table_cell(&table), "%17s", label_time(event->time_ps).text);
        text_add(table_cell(&table), event_phrase(&result->panel->electrical, event->event).text);
        add_intervals_ending_at(table_cell(&table), result, event);
    }
    text_add(text, "\ntimeline:\n");
    table_finish(&table, text);
    if (timeline->event_count > TIMELINE_LIMIT)
        text_printf(text, "  and %s more events, all judged\n",
                    label_count(timeline->event_count - TIMELINE_LIMIT).text);
}

void terminal_add_rule_table(Text *text, const Findings *findings, TerminalStyle style) {
    static const char *const headings[] = {"status", "rule", "measured", "limit", "basis"};
    Table table = {.column_count = COUNT_OF(headings), .widest_aligned = ALIGNED_PHRASE_LIMIT};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        text_add(table_cell(&table), headings[i]);
    for (const RuleFinding *finding = findings->rules; finding < findings->rules + findings->rule_count;
         finding++) {
        const Rule *rule = finding->rule;
        Text phrase = {0};
        add_coloured(table_cell(&table), status_label(finding->status), status_colours[finding->status],
                     style);
        phrase_rule(&phrase, rule);
        add_phrase(table_cell(&table), &phrase);
        text_add(table_cell(&table), figure_of_finding(finding).text);
        Text *limit = table_cell(&table);
        if (rule->unit != UNIT_NONE)
            phrase_limits(limit, rule);
        text_add_printable(table_cell(&table), rule->basis);
    }
    table_finish(&table, text);
}

/* A trace of video alone cannot show any power rule, and one line says that better than ten. */
static bool add_power_summary(Text *text, const Result *result, TerminalStyle style) {
    size_t count = 0;
    for (size_t i = 0; i < result->findings.rule_count; i++) {
        const RuleFinding *finding = &result->findings.rules[i];
        if (!quantity_is_video(finding->rule->quantity) && finding->status != STATUS_UNCHECKED)
            return false;
        count += !quantity_is_video(finding->rule->quantity);
    }
    if (count < 2 || !electrical_has(&result->panel->electrical, PIN_VDD))
        return false;
    for (SlowPin pin = PIN_VDD; pin < PIN_LED; pin++) {
        if (wiring_has(result->wiring, role_at(ROLE_SLOW, pin)))
            return false;
    }
    add_coloured(text, "not checked:", status_colours[STATUS_UNCHECKED], style);
    text_printf(text, " %zu power and voltage rules (the trace has no ", count);
    for (SlowPin pin = PIN_VDD; pin < PIN_LED; pin++) {
        if (electrical_has(&result->panel->electrical, pin))
            text_printf(text, "%s%s", pin > PIN_VDD ? ", " : "", result->panel->electrical.names[pin]);
    }
    text_add(text, ")\n");
    return true;
}

static void add_undecided(Text *text, const Result *result, Status status, TerminalStyle style) {
    const Findings *findings = &result->findings;
    bool listed[RULE_LIMIT] = {false};
    const bool power_summarised =
        status == STATUS_UNCHECKED && !style.every_rule && add_power_summary(text, result, style);
    for (size_t i = 0; i < findings->rule_count; i++)
        listed[i] = findings->rules[i].status != status ||
                    (power_summarised && !quantity_is_video(findings->rules[i].rule->quantity));
    for (size_t i = 0; i < findings->rule_count; i++) {
        if (listed[i])
            continue;
        add_coloured(text,
                     status == STATUS_UNCHECKED ? "not checked:" : "inconclusive:", status_colours[status],
                     style);
        for (size_t other = i; other < findings->rule_count; other++) {
            if (listed[other] || !findings_share_reason(&findings->rules[i], &findings->rules[other]))
                continue;
            text_printf(text, "%s %s", other > i ? "," : "", findings->rules[other].rule->id);
            listed[other] = true;
        }
        text_add(text, " (");
        text_add_printable(text, findings->rules[i].reason);
        text_add(text, ")\n");
    }
}

void terminal_add_verdict(Text *text, const Findings *findings, Verdict verdict, const char *why_incomplete,
                          TerminalStyle style) {
    add_coloured(text, verdict_label(verdict),
                 verdict == VERDICT_PASS   ? BOLD GREEN
                 : verdict == VERDICT_FAIL ? BOLD RED
                                           : BOLD YELLOW,
                 style);
    text_add(text, ": ");
    phrase_score(text, findings, verdict, why_incomplete);
    text_add(text, "\n");
}

void report_terminal(Text *text, const Result *result, TerminalStyle style) {
    add_heading(text, result);
    if (style.every_rule) {
        text_add(text, "\n");
        terminal_add_rule_table(text, &result->findings, style);
    }
    add_findings(text, result, style);
    add_timeline(text, result);
    text_add(text, "\n");
    add_undecided(text, result, STATUS_INCONCLUSIVE, style);
    add_undecided(text, result, STATUS_UNCHECKED, style);
    terminal_add_verdict(text, &result->findings, result->verdict, result->why_incomplete, style);
}
