#include "front/cli/mode_report.h"

#include "analysis/mode/print.h"
#include "front/cli/settings_report.h"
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

static void add_note(Text *text, const Rule *rule, const char *note) {
    Text phrase = {0};
    text_printf(&phrase, "%s: %s", rule->id, note);
    terminal_add_line(text, "note: ", &phrase);
}

static void add_notes(Text *text, const Findings *findings) {
    for (const Violation *found = findings->violations;
         found < findings->violations + findings->violation_count; found++) {
        if (quantity_is_of_bus(found->rule->quantity))
            add_note(text, found->rule, found->detail);
    }
    for (const RuleFinding *found = findings->rules; found < findings->rules + findings->rule_count;
         found++) {
        if (*found->rule->note && (found->status == STATUS_FAIL || found->status == STATUS_WARN))
            add_note(text, found->rule, found->rule->note);
        if (found->status == STATUS_UNCHECKED && quantity_is_of_bus(found->rule->quantity))
            add_note(text, found->rule, found->reason);
    }
}

static double pixels_per_second(const Review *review) {
    const Mode *mode = &review->given.mode;
    const Panel *panel = review->panel;
    const double clocks_per_pixel = panel
                                        ? (double)panel->link.clocks_per_pixel / panel->link.pixels_per_clock
                                    : review->settings ? review->settings->clocks_per_pixel
                                                       : 1;
    return mode_refresh_hz(mode) * mode->h.active * mode->v.active / clocks_per_pixel;
}

static void add_data_rate(Text *text, const Review *review) {
    const StatedBus *bus = &review->given.bus;
    const double millions = pixels_per_second(review) / 1e6;
    if (isnan(millions)) {
        text_add(text, NO_CLOCK_REASON "\n");
        return;
    }
    text_printf(text, "data rate: %.1f Mpixel/s, which is %.1f MB/s at 16 bits a pixel and %.1f at 24",
                millions, 2 * millions, 3 * millions);
    if (bus->kind == BUS_LVDS && bus->links > 0)
        text_printf(text, "; %.0f Mbit/s on each lane",
                    review->given.mode.clock_hz / 1e6 * SYMBOL_BITS / bus->links);
    text_add(text, "\n");
}

static void add_takers(Text *text, const char *lead, const Text *names) {
    Slice rest = slice_of(text_string(names));
    for (Slice name; (name = slice_next_word(&rest, "\n")).length > 0; lead = ", ")
        text_printf(text, "%s%.*s", lead, SLICE_ARGUMENTS(name));
    text_add(text, names->length > 0 ? "\n" : "");
}

static void add_without_panel(Text *text, const Review *review, TerminalStyle style) {
    text_add(text, "mode: ");
    mode_describe(text, &review->given.mode, true);
    text_add(text, "\n");
    add_data_rate(text, review);
    terminal_add_hints(text, review->hints, review->hint_count, style);
    text_add(text, review->takers.length + review->doubtful_takers.length > 0
                       ? "\n"
                       : "\nno built-in panel of this size takes it\n");
    add_takers(text, "built-in panels that take it: ", &review->takers);
    add_takers(text,
               isnan(review->given.mode.clock_hz) ? "built-in panels that may take it: "
                                                  : "built-in panels that take it with a warning or a hint: ",
               &review->doubtful_takers);
    text_add(text, "NOT JUDGED: name the panel with --panel; `vpanel panels` lists them\n");
}

static void add_with_panel(Text *text, const Review *review, TerminalStyle style) {
    const ModeVerdict *judged = &review->judged;
    text_printf(text, "%s: ", review->is_suggested ? "suggested mode" : "mode");
    mode_print(text, review->panel, &review->given.mode, STYLE_TEXT);
    text_add(text, "\n");
    add_decided_rules(text, &judged->findings, style);
    add_notes(text, &judged->findings);
    text_add(text, review->hint_count + review->mend.count > 0 ? "\n" : "");
    terminal_add_hints(text, review->hints, review->hint_count, style);
    mend_report_terminal(text, &review->mend);
    text_add(text, "\n");
    terminal_add_verdict(text, &judged->findings, judged->verdict, judged->why_incomplete, style);
}

void mode_report_terminal(Text *text, const Review *review, TerminalStyle style) {
    if (review->panel) {
        text_add_printable(text, review->panel->title);
        text_printf(text, ", %s\n", panel_summary(review->panel).text);
        terminal_add_timing_mode(text, review->panel);
    }
    if (review->settings)
        settings_report_terminal(text, review->settings);
    if (review->panel)
        add_with_panel(text, review, style);
    else
        add_without_panel(text, review, style);
}

static void add_axis(JsonOut object, const Axis *axis) {
    json_add_integer(object, "active", axis->active);
    json_add_integer(object, "front_porch", axis->front_porch);
    json_add_integer(object, "sync", axis->sync);
    json_add_integer(object, "back_porch", axis->back_porch);
    json_add_integer(object, "total", axis_total(axis));
}

void mode_report_json(Text *text, const Review *review) {
    const Mode *mode = &review->given.mode;
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    if (review->panel) {
        json_add_verdict(root, review->panel, review->judged.verdict, review->judged.why_incomplete);
    } else {
        json_add_integer(root, "format", REPORT_FORMAT);
        json_add_null(root, "panel");
        json_add_null(root, "verdict");
        json_add_lines(root, "panels", text_string(&review->takers));
        json_add_lines(root, "doubtful_panels", text_string(&review->doubtful_takers));
    }
    json_add_bool(root, "suggested", review->is_suggested);
    const JsonOut object = json_add_object(root, "mode");
    json_add_number(object, "clock_hz", mode->clock_hz);
    json_add_number(object, "refresh_hz", mode_refresh_hz(mode));
    json_add_number(object, "pixels_per_second", pixels_per_second(review));
    add_axis(json_add_object(object, "h"), &mode->h);
    add_axis(json_add_object(object, "v"), &mode->v);
    if (review->settings) {
        settings_report_json(root, review->settings);
        mend_report_json(root, &review->mend);
    }
    json_add_findings(root, &review->judged.findings, review->hints, review->hint_count);
    json_finish(&builder, text);
}
