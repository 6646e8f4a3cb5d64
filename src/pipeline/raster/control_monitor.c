#include "pipeline/raster/control_monitor.h"

#include "pipeline/raster/scan.h"

void monitor_restart(ControlMonitor *monitor, int64_t cycle) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        monitor->last_edge_cycle[control] = cycle;
}

void monitor_edges(ControlMonitor *monitor, const Glass *glass, const Edges *edges) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const Mark *mark = &edges->marks[control];
        if (!(edges->starts[control] || edges->ends[control]) || mark->epoch == 0)
            continue;
        monitor->last_edge_cycle[control] = mark->cycle;
        monitor->has_moved[control] = true;
        const Place place = {mark->place.frame, mark->place.line,
                             mark->place.start_up && !edges->starts[VSYNC]};
        if (control != DE)
            polarity_take_edge(
                &monitor->polarity, glass->stop_cycle == NO_INDEX ? glass->sink : glass->across_stop,
                (SyncEdge){control, edges->starts[control], mark->cycle, place, mark->time_ps});
    }
}

static bool may_rest(const Glass *glass, Control control) {
    return control == DE && glass->panel->placement.type == PLACED_FIXED;
}

/* A monitor counts no clocks, so a source may well have a faster one than the standard's. */
static int64_t still_limit(ControlMonitor *monitor, const Glass *glass, const Run *run) {
    const Panel *panel = glass->panel;
    const CycleBatch *batch = run->batch;
    const Rule *frequency = panel->link.is_monitor ? panel_rule_on(panel, CLOCK_FREQUENCY) : NULL;
    if (!frequency)
        return panel->longest_frame_clocks;
    if (batch->count > 1)
        monitor->cycle_ps = (double)(cycle_time_ps(batch, batch->count - 1) - cycle_time_ps(batch, 0)) /
                            (double)(batch->count - 1);
    const double cycle_ps = monitor->cycle_ps;
    return panel->longest_frame_clocks *
           (int64_t)fmin(fmax(round(PS_PER_SECOND / cycle_ps / frequency->typical), 1), 1000);
}

static void check_stuck(ControlMonitor *monitor, const Glass *glass, const Run *run, Control control) {
    const int64_t limit = still_limit(monitor, glass, run);
    const int64_t still_at_batch = run->batch->first_cycle - monitor->last_edge_cycle[control];
    const int64_t passed_at = limit + 1 - still_at_batch;
    const int64_t still = still_at_batch + (int64_t)run->end - 1;
    if (still <= limit)
        monitor->longest_still_clocks = MAX(monitor->longest_still_clocks, still);
    if (passed_at < (int64_t)run->first || passed_at >= (int64_t)run->end)
        return;
    monitor->longest_still_clocks = limit;
    char detail[80];
    format_into(detail, sizeof detail, "%s has no edge for over %s clocks", control_title(control),
                label_count((uint64_t)limit).text);
    const Measurement stuck = {SIGNAL_STUCK,
                               reading_count(limit + 1, 0, 0),
                               run->place,
                               cycle_time_ps(run->batch, (size_t)passed_at),
                               .subject = control_title(control),
                               .detail = detail};
    glass->sink->measure(glass->sink->context, &stuck);
}

static void report_unknown(const Glass *glass, const Run *run, const char *name) {
    char detail[32];
    format_into(detail, sizeof detail, "x or z on %s", name);
    for (size_t i = run->first; i < run->end; i++)
        sink_condition(glass->sink, SIGNAL_UNKNOWN, true, run->place, cycle_time_ps(run->batch, i), name,
                       detail);
}

static void check_unused_bits(const Glass *glass, const Run *run) {
    const CycleBatch *batch = run->batch;
    const unsigned word_count = glass->panel->link.word_count;
    bool any_set = batch->unknown[0] != NULL;
    for (unsigned word = 0; word < word_count && !any_set; word++)
        any_set =
            scan_for_change(batch->words[word], run->first, run->end, glass->zero_bits[word], 0) < run->end;
    sink_condition(glass->sink, LVDS_UNUSED_BITS, false, run->place, 0, NULL, NULL);
    for (size_t i = run->first; any_set && i < run->end; i++) {
        uint32_t set = 0;
        for (unsigned word = 0; word < word_count; word++)
            set |= (batch->words[word][i] | (batch->unknown[0] ? batch->unknown[word][i] : 0)) &
                   glass->zero_bits[word];
        if (set)
            sink_condition(glass->sink, LVDS_UNUSED_BITS, true, run->place, cycle_time_ps(batch, i), NULL,
                           "an unused bit is not 0");
    }
}

void monitor_run(ControlMonitor *monitor, const Glass *glass, const Run *run, bool de, uint32_t unknown) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (may_rest(glass, control) && !de)
            monitor->last_edge_cycle[control] = run->batch->first_cycle + (int64_t)run->end;
        else if (glass->has[control])
            check_stuck(monitor, glass, run, control);
        if (unknown & glass->panel->link.control_mask[control])
            report_unknown(glass, run, control_title(control));
    }
    if (run->first == 0) /* Not only at the end, so that a result so far has it. */
        sink_condition(glass->sink, SIGNAL_UNKNOWN, false, NO_PLACE, 0, NULL, NULL);
    if (unknown & PIN_CLOCK)
        report_unknown(glass, run, "the clock");
    if (glass->frame.setting.mapping->zero_bits)
        check_unused_bits(glass, run);
}

void monitor_finish(const ControlMonitor *monitor, const Glass *glass) {
    bool all_moved = true;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        all_moved &= monitor->has_moved[control] || !glass->has[control] || may_rest(glass, control);
    if (all_moved && glass->has_needed_controls)
        sink_measure(
            glass->sink, SIGNAL_STUCK,
            reading_count(MIN(monitor->longest_still_clocks, glass->panel->longest_frame_clocks), 0, 0),
            NO_PLACE, 0);
}
