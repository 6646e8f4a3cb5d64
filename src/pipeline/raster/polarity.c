#include "pipeline/raster/polarity.h"

static void report(SyncPolarity *polarity, const MeasurementSink *sink, const SyncEdge *edge, bool is_wrong) {
    const char *detail = edge->sync == HSYNC ? "HSYNC is active for most of its period"
                                             : "VSYNC is active for most of its period";
    polarity->seen_right[edge->sync] |= !is_wrong;
    if (is_wrong || (polarity->seen_right[HSYNC] && polarity->seen_right[VSYNC]))
        sink_condition(sink, SYNC_POLARITY, is_wrong, edge->place, edge->time_ps, control_title(edge->sync),
                       detail);
}

/* Against two rests, because a spike within a pulse makes a short one. */
void polarity_take_edge(SyncPolarity *polarity, const MeasurementSink *sink, SyncEdge edge) {
    SyncPhases *phases = &polarity->phases[edge.sync];
    const int64_t length = phases->has_edge ? edge.position - phases->last_edge : 0;
    phases->has_edge = true;
    phases->last_edge = edge.position;
    if (edge.starts_pulse) {
        phases->rests[1] = phases->rests[0];
        phases->rests[0] = length;
    } else {
        phases->pulse = length;
    }
    const bool in_start_up = edge.place.start_up;
    edge.place.start_up = phases->pulse_in_start_up;
    if (edge.starts_pulse)
        phases->pulse_in_start_up = in_start_up && edge.sync == HSYNC; /* VSYNC ends start-up. */
    const bool is_wrong = phases->pulse > MAX(phases->rests[0], phases->rests[1]);
    const bool was_judged = edge.starts_pulse && phases->rests[1] > 0;
    if (phases->pulse > 0 && phases->rests[0] > 0 && !was_judged)
        report(polarity, sink, &edge, is_wrong);
}

void polarity_forget_edges(SyncPolarity *polarity) {
    polarity->phases[HSYNC] = polarity->phases[VSYNC] = (SyncPhases){0};
}
