#include "pipeline/power/settling.h"

#include <math.h>

#define DRIFT_SHARE 0.05
#define UNKNOWN_WAY_VOLTS 0.5
#define LONGEST_BLOCK_PS 1e15

void settling_begin(Settling *settling, int64_t time_ps, double start_volts, double first_block_ps) {
    const int64_t end_ps = time_ps + llround(fmin(fmax(first_block_ps, 1), LONGEST_BLOCK_PS));
    *settling = (Settling){start_volts, time_ps, time_ps, end_ps, time_ps, 0, NAN};
}

bool settling_advance(Settling *settling, int64_t time_ps, double volts) {
    while (time_ps > settling->block_end_ps) {
        const int64_t end_ps = settling->block_end_ps;
        const double mean_volts = (settling->integral + volts * (double)(end_ps - settling->time_ps)) /
                                  (double)(end_ps - settling->block_start_ps);
        const double way_volts =
            isnan(settling->start_volts) ? UNKNOWN_WAY_VOLTS : fabs(mean_volts - settling->start_volts);
        const bool rests = fabs(mean_volts - settling->mean_volts) <= DRIFT_SHARE * way_volts;
        settling->mean_volts = mean_volts;
        settling->integral = 0;
        settling->time_ps = settling->block_start_ps = end_ps;
        settling->block_end_ps += MIN(end_ps - settling->start_ps, (int64_t)LONGEST_BLOCK_PS);
        if (rests)
            return true;
    }
    settling->integral += volts * (double)(time_ps - settling->time_ps);
    settling->time_ps = time_ps;
    return false;
}
