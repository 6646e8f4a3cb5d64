#include "analysis/inspect/waveform.h"

/* Three changes within this share of the width cannot be told apart. It also bounds the number of steps. */
#define FINEST_PULSE (2.0F / (STEP_LIMIT - 6))
#define FINEST_VOLTAGE (1.0F / (STEP_LIMIT - 6))

void waveform_begin(Waveform *waveform, int64_t from_ps, int64_t to_ps, const char *caption) {
    waveform->knots_ps[0] = from_ps;
    waveform->knots_ps[1] = MAX(to_ps, from_ps + 1);
    waveform->knot_count = 2;
    waveform->caption = caption;
    waveform->track_count = waveform->measure_count = 0;
    waveform->has_limit = waveform->has_cursor = false;
    waveform->limit_volts[0] = -INFINITY;
    waveform->limit_volts[1] = INFINITY;
    waveform->grid_ps = 0;
}

double waveform_share(const Waveform *waveform, double time_ps) {
    const int64_t *knots = waveform->knots_ps;
    size_t piece = 0;
    while (piece + 2 < waveform->knot_count && (double)knots[piece + 1] <= time_ps)
        piece++;
    const double within = (time_ps - (double)knots[piece]) / (double)(knots[piece + 1] - knots[piece]);
    return ((double)piece + within) / (double)(waveform->knot_count - 1);
}

Track *waveform_add_track(Waveform *waveform, const char *name, TrackKind kind) {
    if (waveform->track_count == TRACK_LIMIT)
        return NULL;
    Track *track = &waveform->tracks[waveform->track_count++];
    format_into(track->name, sizeof track->name, "%s", name);
    track->kind = kind;
    track->is_judged = false;
    track->steps[0] = (Step){.kind = STEP_ABSENT};
    track->step_count = 1;
    return track;
}

void track_add(const Waveform *waveform, Track *track, int64_t time_ps, StepKind kind, uint32_t value) {
    const Step step = {(float)fmax(waveform_share(waveform, (double)time_ps), 0), kind,
                       .value = kind == STEP_LEVEL ? value : 0};
    Step *last = &track->steps[track->step_count - 1];
    if (step.at >= 1 || (step.kind == last->kind && step.value == last->value))
        return;
    Step *before = track->step_count > 1 ? last - 1 : NULL;
    const bool crowded = before && step.at - (before->kind == STEP_BUSY ? last : before)->at < FINEST_PULSE;
    if (crowded && step.at > last->at)
        before->kind = STEP_BUSY;
    if (crowded || step.at <= last->at || track->step_count == STEP_LIMIT)
        *last = step;
    else
        track->steps[track->step_count++] = step;
}

void track_add_volts(const Waveform *waveform, Track *track, int64_t time_ps, float volts, float lowest,
                     float highest) {
    const double share = waveform_share(waveform, (double)time_ps);
    Step step = {(float)fmax(share, 0), isnan(volts) ? STEP_ABSENT : STEP_LEVEL, .volts = volts,
                 .lowest = share < 0 ? volts : lowest, .highest = share < 0 ? volts : highest};
    Step *last = &track->steps[track->step_count - 1];
    if (share > 1)
        return;
    if (step.at - last->at >= FINEST_VOLTAGE && track->step_count < STEP_LIMIT) {
        track->steps[track->step_count++] = step;
        return;
    }
    if (share > 0 && last->kind == STEP_LEVEL) {
        step.lowest = fminf(step.lowest, last->lowest);
        step.highest = fmaxf(step.highest, last->highest);
    }
    step.at = last->at;
    *last = step;
}
