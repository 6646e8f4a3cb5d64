#include "pipeline/power/phase.h"

#define KEPT_POINTS (PHASE_POINTS / 4)
#define SETTLED_FROM 0.5
#define SETTLED_TO 0.85
#define PROBES 9

/* In the middle, keeps the value that holds at each of KEPT_POINTS even steps. */
static void thin_out(Phase *phase) {
    PhasePoint *points = phase->points;
    const int64_t from_ps = points[KEPT_POINTS].time_ps;
    const int64_t step_ps = (points[PHASE_POINTS - KEPT_POINTS].time_ps - from_ps) / KEPT_POINTS + 1;
    bool dropped = false;
    phase->count = KEPT_POINTS;
    for (size_t i = KEPT_POINTS; i < PHASE_POINTS; i++) {
        const bool keeps = i >= PHASE_POINTS - KEPT_POINTS || (points[i].time_ps - from_ps) / step_ps !=
                                                                  (points[i + 1].time_ps - from_ps) / step_ps;
        if (keeps) {
            points[phase->count] = points[i];
            points[phase->count++].follows_gap |= dropped;
        }
        dropped = !keeps;
    }
}

void phase_add(Phase *phase, int64_t time_ps, double volts) {
    if (phase->count == PHASE_POINTS)
        thin_out(phase);
    phase->points[phase->count++] = (PhasePoint){time_ps, volts, false};
}

SettledLevel phase_level(const Phase *phase, int64_t end_ps) {
    const int64_t start_ps = phase->points[0].time_ps;
    const double length_ps = (double)(end_ps - start_ps);
    double sorted[PROBES];
    size_t point = 0;
    for (size_t i = 0; i < PROBES; i++) {
        const double share = SETTLED_FROM + (SETTLED_TO - SETTLED_FROM) * (double)i / (PROBES - 1);
        while (point + 1 < phase->count &&
               (double)(phase->points[point + 1].time_ps - start_ps) <= share * length_ps)
            point++;
        size_t place = i;
        for (; place > 0 && sorted[place - 1] > phase->points[point].volts; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = phase->points[point].volts;
    }
    return (SettledLevel){sorted[PROBES / 2], sorted[PROBES - 1] - sorted[0],
                          (SETTLED_TO - SETTLED_FROM) * length_ps};
}
