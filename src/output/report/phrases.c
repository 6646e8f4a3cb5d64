#include "output/report/phrases.h"

#include "pipeline/verdict/figure.h"

#include <inttypes.h>
#include <string.h>

const Status statuses_by_urgency[STATUS_COUNT] = {STATUS_FAIL,   STATUS_WARN, STATUS_INCONCLUSIVE,
                                                  STATUS_WAIVED, STATUS_PASS, STATUS_UNCHECKED};

const char *status_label(Status status) {
    static const char *const labels[] = {"pass", "FAIL", "warn", "waived", "inconclusive", "not checked"};
    return labels[status];
}

const char *verdict_label(Verdict verdict) {
    return verdict == VERDICT_PASS ? "PASS" : verdict == VERDICT_FAIL ? "FAIL" : "INCOMPLETE";
}

Status verdict_status(Verdict verdict) {
    return verdict == VERDICT_PASS   ? STATUS_PASS
           : verdict == VERDICT_FAIL ? STATUS_FAIL
                                     : STATUS_INCONCLUSIVE;
}

bool phrase_next_line(Text *text, const char **lines) {
    if (!**lines)
        return false;
    const size_t length = strcspn(*lines, "\n");
    text_add_bytes(text, *lines, length);
    *lines += length + ((*lines)[length] == '\n');
    return true;
}

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

void phrase_rule(Text *text, const Rule *rule) {
    text_printf(text, *rule->symbol ? "%s (%s)" : "%s%s", rule->id, rule->symbol);
}

void phrase_limits(Text *text, const Rule *rule) {
    if (rule->unit == UNIT_NONE)
        text_add(text, quantity_info(rule->quantity)->meaning);
    else
        limits_describe(text, &rule->min, &rule->max, rule->unit);
}

static void phrase_breach(Text *text, const Violation *violation) {
    const Rule *rule = violation->rule;
    if (rule->unit == UNIT_NONE || rule->quantity == SIGNAL_STUCK) {
        text_add(text, violation->detail);
        return;
    }
    const Label first = figure_of_violation(violation, violation->measured);
    const Label worst = figure_of_violation(violation, violation->worst);
    text_add(text, first.text);
    if (strcmp(first.text, worst.text) != 0)
        text_printf(text, " (worst %s)", worst.text);
    if (figure_needs_limit(rule)) {
        text_add(text, rule->is_known_good ? ", known to work: " : ", limit ");
        limits_describe(text, &violation->min, &violation->max, rule->unit);
    }
    if (violation->detail[0])
        text_printf(text, ": %s", violation->detail);
}

void phrase_violation(Text *text, const Violation *violation) {
    phrase_breach(text, violation);
    if (*violation->rule->note)
        text_printf(text, " (%s)", violation->rule->note);
}

void phrase_meaning(Text *text, const Panel *panel, const Rule *rule) {
    if (rule->sequence.known)
        text_printf(text, "from \"%s\" to \"%s\"", event_phrase(&panel->electrical, rule->sequence.from).text,
                    event_phrase(&panel->electrical, rule->sequence.to).text);
    else
        text_add(text, rule->quantity == NOT_JUDGED ? rule->note : quantity_info(rule->quantity)->meaning);
}

void phrase_occurrence(Text *text, const Violation *violation) {
    const Place *place = &violation->place;
    if (violation->count > 1)
        text_printf(text, "%s times, first ", label_count(violation->count).text);
    text_printf(text, "at %s", label_time(violation->time_ps).text);
    if (place->frame != NO_INDEX)
        text_printf(text, ", frame %" PRId64, place->frame);
    if (place->frame != NO_INDEX && place->line != NO_INDEX)
        text_printf(text, " line %d", place->line);
    if (violation->excuse != NOT_EXCUSED)
        text_add(text, ", before a frame start");
}

void phrase_panel(Text *text, const Panel *panel) {
    text_printf(text, "%s, %s", panel->title, panel_summary(panel).text);
}

void phrase_timing_mode(Text *text, const Panel *panel) {
    text_printf(text, "%s (%s)", panel->modes[panel->mode].name, panel->why_mode);
}

void phrase_unstated(Text *text, const Panel *panel) {
    const Link *link = &panel->link;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (link_leaves_open(link, control) && link->control_mask[control])
            text_printf(text, "%s%s active %s", text->length ? ", " : "", control_title(control),
                        link->active_low[control] ? "low" : "high");
    }
    if (link->mapping_is_unstated)
        text_add_item(text, ", ", panel->straps.fixed_mapping->name);
}

const char *origin_caveat(PanelOrigin origin) {
    static const char *const caveats[] = {
        [ORIGIN_LINUX] = "by the values that Linux knows to work, not by a datasheet",
        [ORIGIN_STANDARD] = "by the standard mode, not by one monitor's limits",
        [ORIGIN_TRACE] = "no datasheet was used: the first frame is the standard for the rest"};
    return caveats[origin];
}

void phrase_trace(Text *text, const Result *result) {
    const double *usual = result->findings.usual;
    text_add(text, label_value((double)(result->end_ps - result->start_ps), UNIT_PICOSECONDS).text);
    if (result->resolution_ps > 0)
        text_printf(text, " sampled at %s", label_sample_rate(result->resolution_ps).text);
    text_printf(text, ", %" PRId64 " whole frame%s", result->whole_frames,
                plural((uint64_t)result->whole_frames));
    if (!isnan(usual[CLOCK_FREQUENCY]))
        text_printf(text, ", %.3f MHz", usual[CLOCK_FREQUENCY] / 1e6);
    if (!isnan(usual[H_PERIOD]) && !isnan(usual[V_PERIOD]))
        text_printf(text, ", %.0f x %.0f", usual[H_PERIOD], usual[V_PERIOD]);
    else if (!isnan(usual[H_PERIOD]) || !isnan(usual[V_PERIOD]))
        text_printf(text, ", %.0f %s", fmax(usual[H_PERIOD], usual[V_PERIOD]),
                    isnan(usual[H_PERIOD]) ? "lines a frame" : "clocks a line");
    if (!isnan(usual[V_REFRESH]))
        text_printf(text, ", %.2f Hz", usual[V_REFRESH]);
}

void phrase_wiring(Text *text, const Wiring *wiring) {
    const char *separator = "";
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!wiring_has(wiring, role))
            continue;
        text_printf(text, "%s%s=", separator, role_name(wiring->panel, role).text);
        bus_describe(text, &wiring->wires[role], wiring->table);
        separator = " ";
    }
}

void phrase_straps(Text *text, const Result *result) {
    const Straps *straps = &result->panel->straps;
    const unsigned assumed = wiring_assumed_straps(result->wiring);
    if (result->cycles == 0) { /* Straps are read with the video. */
        text_add(text, "not read, as no clock cycle was decoded");
        return;
    }
    for (size_t i = 0; i < straps->count; i++)
        text_printf(text, "%s%s=%s%s", i > 0 ? " " : "", straps->names[i],
                    strap_level_name(result->straps.of[i]), assumed >> i & 1 ? " (assumed)" : "");
    text_printf(text, "%s%s, %s scan", straps->count > 0 ? ": " : "", result->setting.mapping->name,
                scan_name(&result->setting));
}

void phrase_score(Text *text, const Findings *findings, Verdict verdict, const char *why_incomplete) {
    static const struct {
        Status status;
        const char *words;
    } parts[] = {{STATUS_FAIL, "broken"},
                 {STATUS_PASS, "met"},
                 {STATUS_WARN, "with a warning"},
                 {STATUS_WAIVED, "waived"},
                 {STATUS_INCONCLUSIVE, "inconclusive"},
                 {STATUS_UNCHECKED, "not checked"}};
    if (verdict == VERDICT_INCOMPLETE && why_incomplete)
        text_printf(text, "%s; ", why_incomplete);
    for (const RuleFinding *finding = findings->rules; finding < findings->rules + findings->rule_count;
         finding++) {
        if (finding->required && !status_is_decided(finding->status))
            text_printf(text, "%s is %s; ", finding->rule->id,
                        finding->is_far_from_known ? "far from what is known to work"
                                                   : "required but not decided");
    }
    bool first = true;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const size_t count = findings->counts[parts[i].status];
        if (count > 0 && first)
            text_printf(text, "%zu rule%s %s", count, plural(count), parts[i].words);
        else if (count > 0)
            text_printf(text, ", %zu %s", count, parts[i].words);
        first &= count == 0;
    }
    if (verdict == VERDICT_PASS && findings->covers[0])
        text_printf(text, "; %s", findings->covers);
    if (origin_caveat(findings->origin))
        text_printf(text, "; %s", origin_caveat(findings->origin));
}
