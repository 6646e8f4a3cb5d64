#include "analysis/inspect/signal_log.h"

static const Sample *sample_at(const SignalLog *log, uint64_t number) {
    return &log->recent[number % RECENT_LIMIT];
}

static uint64_t oldest(const SignalLog *log) {
    return log->count - MIN(log->count, RECENT_LIMIT);
}

static void add_cluster(SignalLog *log, Cluster next) {
    Cluster *last = log->cluster_count > 0 ? &log->summary[log->cluster_count - 1] : NULL;
    if (last && next.last_ps - last->first_ps <= log->cluster_ps)
        *last = (Cluster){last->first_ps, next.last_ps, next.last, fminf(last->lowest, next.lowest),
                          fmaxf(last->highest, next.highest)};
    else
        log->summary[log->cluster_count++] = next;
}

static void coarsen(SignalLog *log) {
    while (log->cluster_count > SUMMARY_LIMIT * 3 / 4) {
        const size_t count = log->cluster_count;
        log->cluster_ps = MAX(2 * log->cluster_ps, 1);
        log->cluster_count = 0;
        for (size_t i = 0; i < count; i++)
            add_cluster(log, log->summary[i]);
    }
}

void log_add(SignalLog *log, int64_t time_ps, float value) {
    const float last = log->count > 0 ? sample_at(log, log->count - 1)->value : NAN;
    if (value == last || (isnan(value) && isnan(last)))
        return;
    log->recent[log->count++ % RECENT_LIMIT] = (Sample){time_ps, value};
    add_cluster(log, (Cluster){time_ps, time_ps, value, value, value});
    if (log->cluster_count == SUMMARY_LIMIT)
        coarsen(log);
}

/* The last recent sample at or before the time, or else the oldest. */
static uint64_t find(const SignalLog *log, int64_t time_ps) {
    uint64_t low = oldest(log);
    for (uint64_t high = log->count; high - low > 1;) {
        const uint64_t middle = (low + high) / 2;
        *(sample_at(log, middle)->time_ps <= time_ps ? &low : &high) = middle;
    }
    return low;
}

int64_t log_time_of_changes(const SignalLog *log, int64_t time_ps, uint64_t count) {
    const uint64_t last = find(log, time_ps);
    const uint64_t first = last - MIN(count, last - oldest(log));
    return log->count > 0 ? MAX(time_ps - sample_at(log, first)->time_ps, 0) : 0;
}

static void track_cluster(const SignalLog *log, const Waveform *waveform, Track *track, Cluster cluster) {
    if (log->is_voltage) {
        track_add_volts(waveform, track, cluster.first_ps, cluster.last, cluster.lowest, cluster.highest);
        return;
    }
    if (cluster.lowest < cluster.highest)
        track_add(waveform, track, cluster.first_ps, STEP_BUSY, 0);
    track_add(waveform, track, cluster.last_ps, isnan(cluster.last) ? STEP_UNKNOWN : STEP_LEVEL,
              cluster.last > 0);
}

Track *log_add_track(const SignalLog *log, Waveform *waveform) {
    Track *track = waveform_add_track(waveform, log->name, log->is_voltage ? TRACK_VOLTS : TRACK_BIT);
    if (!track || log->count == 0)
        return track;
    const int64_t exact_from_ps = sample_at(log, oldest(log))->time_ps;
    for (size_t i = 0; i < log->cluster_count && log->summary[i].first_ps < exact_from_ps &&
                       waveform_from_ps(waveform) < exact_from_ps;
         i++) {
        Cluster cluster = log->summary[i];
        cluster.last_ps = MIN(cluster.last_ps, exact_from_ps);
        track_cluster(log, waveform, track, cluster);
    }
    for (uint64_t i = find(log, waveform_from_ps(waveform));
         i < log->count && sample_at(log, i)->time_ps <= waveform_to_ps(waveform); i++) {
        const Sample *sample = sample_at(log, i);
        track_cluster(
            log, waveform, track,
            (Cluster){sample->time_ps, sample->time_ps, sample->value, sample->value, sample->value});
    }
    return track;
}
