#include "pipeline/trace/sampling.h"

#include "base/units.h"

#include <inttypes.h>
#include <math.h>

#define FREE_ROW_LIMIT 100000000
#define ROWS_PER_BYTE_LIMIT 1000
#define LOWEST_RATE_HZ 1e-3
#define RATE_AGREEMENT 1e-4 /* Files round the rates that they state. */

SampleClock sample_clock(double rate_hz) {
    if (rate_hz == 0)
        return (SampleClock){.whole_ps = 1};
    const double period_ps = PS_PER_SECOND / fmax(rate_hz, LOWEST_RATE_HZ);
    if (fabs(period_ps - round(period_ps)) < period_ps * 1e-14)
        return (SampleClock){.rate_hz = rate_hz, .whole_ps = llround(period_ps)};
    return (SampleClock){
        .rate_hz = rate_hz, .whole_ps = (int64_t)period_ps, .fraction_ps = fmod(period_ps, 1)};
}

bool sample_count_check(const SampleClock *clock, uint64_t count, const char *name, Error *error) {
    const double length_ps = (double)count * ((double)clock->whole_ps + clock->fraction_ps);
    if (fabs((double)clock->origin_ps) + length_ps < (double)TIME_LIMIT_PS)
        return true;
    return FAIL(error, "%s: sample %" PRIu64 " is past the limit of 26 days", name, count);
}

bool row_count_check(const Trace *trace, uint64_t count, Error *error) {
    if (trace->table.time_base != TIME_ROWS || count <= FREE_ROW_LIMIT ||
        (count - FREE_ROW_LIMIT) / ROWS_PER_BYTE_LIMIT <= trace->stream->read_bytes)
        return true;
    return FAIL(
        error, "%s: cycle %" PRIu64 " is past the limit of %s cycles and %s more for each byte of the file",
        trace->name, count - 1, label_count(FREE_ROW_LIMIT).text, label_count(ROWS_PER_BYTE_LIMIT).text);
}

bool sample_rate_check(double rate_hz, const char *name, Error *error) {
    if (rate_hz >= LOWEST_RATE_HZ && rate_hz <= PS_PER_SECOND)
        return true;
    return FAIL(error, "%s: the sample rate of %g Hz is outside the limits of 0.001 Hz and 1 THz", name,
                rate_hz);
}

double sample_resolution_ps(double rate_hz) {
    const SampleClock clock = sample_clock(rate_hz);
    return (double)clock.whole_ps + clock.fraction_ps + (clock.fraction_ps > 0);
}

double sample_rate_choose(Trace *trace, const TraceOptions *options, double stated_hz) {
    const double given_hz = options->sample_rate_hz;
    if (stated_hz == 0)
        return given_hz;
    if (given_hz > 0 && fabs(given_hz - stated_hz) > stated_hz * RATE_AGREEMENT)
        text_printf(&trace->warnings,
                    "the file states a sample rate of %s, which is used; --sample-rate %s is not\n",
                    label_value(stated_hz, UNIT_HERTZ).text, label_value(given_hz, UNIT_HERTZ).text);
    return stated_hz;
}

void sampling_declare(SignalTable *table, double resolution_ps, double rate_hz) {
    table->time_base = TIME_SAMPLED;
    for (size_t i = 0; i < table->channel_count; i++) {
        if (table->channels[i].resolution_ps == 0) {
            table->channels[i].resolution_ps = resolution_ps;
            table->channels[i].sample_rate_hz = rate_hz;
        }
    }
}

void sampling_declare_rate(SignalTable *table, double rate_hz, TimeBase otherwise) {
    table->time_base = otherwise;
    if (rate_hz > 0)
        sampling_declare(table, sample_resolution_ps(rate_hz), rate_hz);
}
