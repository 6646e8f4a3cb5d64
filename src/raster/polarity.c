#include "raster/polarity.h"

static void report(SyncPolarity *polarity, const MeasurementSink *sink, const SyncEdge *edge, bool is_wrong) {
    char detail[80] = "";
    polarity->seen_right[edge->sync] |= !is_wrong;
    if (is_wrong)
        format_into(detail, sizeof detail, "%s is active for most of its period", control_title(edge->sync));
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
    const bool is_wrong = phases->pulse > MAX(phases->rests[0], phases->rests[1]);
    if (phases->pulse > 0 && phases->rests[0] > 0 && !(is_wrong && edge.starts_pulse))
        report(polarity, sink, &edge, is_wrong);
}

void polarity_forget_edges(SyncPolarity *polarity) {
    polarity->phases[HSYNC] = polarity->phases[VSYNC] = (SyncPhases){0};
}
