#include "analysis/inspect/timeline.h"

#include "analysis/inspect/tracks.h"
#include "pipeline/verdict/compare.h"
#include "pipeline/verdict/figure.h"

#include <string.h>

Status interval_status(const TimedInterval *interval, const Findings *findings) {
    const Comparison comparison = compare_reading(interval->rule, interval->reading);
    const bool broken = is_violation(comparison);
    for (const RuleFinding *finding = findings->rules; finding < findings->rules + findings->rule_count;
         finding++) {
        if (finding->rule == interval->rule && (broken || !status_is_decided(finding->status)))
            return finding->status;
    }
    return comparison == UNDECIDED ? STATUS_INCONCLUSIVE : STATUS_PASS;
}

Label interval_figure(const TimedInterval *interval, const Findings *findings) {
    return figure_of_value(interval->rule, interval->reading.value, interval_status(interval, findings));
}

/* The datasheet's symbol, or else the id without its group. */
static const char *short_name(const Rule *rule) {
    const char *dot = strchr(rule->id, '.');
    return *rule->symbol ? rule->symbol : dot ? dot + 1 : rule->id;
}

static Measure measure_of(const TimedInterval *interval, const Findings *findings) {
    Measure measure = {interval->from_ps, interval->to_ps, .status = interval_status(interval, findings)};
    const char *sign = measure.status == STATUS_FAIL ? "✗ " : measure.status == STATUS_WARN ? "! " : "";
    format_into(measure.label.text, sizeof measure.label.text, "%s%.32s %s", sign, short_name(interval->rule),
                interval_figure(interval, findings).text);
    return measure;
}

static void add_knot(Waveform *waveform, int64_t time_ps) {
    if (time_ps > waveform_to_ps(waveform))
        waveform->knots_ps[waveform->knot_count++] = time_ps;
}

bool timeline_waveform(Waveform *waveform, const PinRecorder *recorder, const Result *result) {
    const Timeline *timeline = &result->timeline;
    if (!recorder || timeline->event_count == 0)
        return false;
    const size_t shown = MIN(timeline->event_count, KNOT_LIMIT - 2);
    waveform_begin(waveform, MIN(result->start_ps, timeline->events[0].time_ps - 1), 0,
                   "power sequence, with its events evenly spaced");
    waveform->knot_count = 1;
    for (size_t i = 0; i < shown; i++)
        add_knot(waveform, timeline->events[i].time_ps);
    const int64_t end_ps = shown < timeline->event_count ? timeline->events[shown].time_ps : result->end_ps;
    add_knot(waveform, MAX(end_ps, waveform_to_ps(waveform) + 1));
    tracks_add_slow_signals(waveform, recorder);
    for (size_t i = 0; i < MIN(timeline->interval_count, MEASURE_LIMIT); i++) {
        const TimedInterval *interval = &timeline->intervals[i];
        if (MAX(interval->from_ps, interval->to_ps) <= waveform_to_ps(waveform))
            waveform->measures[waveform->measure_count++] = measure_of(interval, &result->findings);
    }
    return true;
}
