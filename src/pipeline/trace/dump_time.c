#include "pipeline/trace/dump_time.h"

#include "base/units.h"
#include "pipeline/trace/sampling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FS_PER_SECOND UINT64_C(1000000000000000)

static bool mentions(const char *text, const char *word) {
    for (; *text; text++) {
        if (ascii_compare_start(text, word, strlen(word)) == 0)
            return true;
    }
    return false;
}

void dump_note_writer(DumpOrigin *origin, const char *writer) {
    static const char *const instruments[] = {"sigrok",   "PulseView",   "DSView",   "DSLogic",
                                              "Saleae",   "Kingst",      "ChronoVu", "Digilent",
                                              "Zeroplus", "ScanaStudio", "Glasgow",  "Logic Analy"};
    for (size_t i = 0; i < COUNT_OF(instruments); i++)
        origin->from_instrument |= mentions(writer, instruments[i]);
    /* Verilator 5.006 leaves the FST library's own name in the header. */
    origin->from_verilator |=
        mentions(writer, "Verilated") || mentions(writer, "Verilator") || strcmp(writer, "fstWriter") == 0;
    origin->packs_channels |= mentions(writer, "libsigrok 0.5") || mentions(writer, "libsigrok 0.4");
}

/* sigrok and DSView write "Acquisition with 2/8 channels at 24 MHz". */
void dump_note_comment(DumpOrigin *origin, const char *comment) {
    static const char marker[] = " channels at ";
    static const char lead[] = "Acquisition with ";
    const char *start = strstr(comment, lead);
    if (start) {
        char *slash;
        origin->written_channels = strtoul(start + strlen(lead), &slash, 10);
        origin->all_channels = *slash == '/' ? strtoul(slash + 1, NULL, 10) : 0;
    }
    const char *rate = start ? strstr(start, marker) : NULL;
    const char *unit = rate ? strstr(rate, "Hz") : NULL;
    if (!unit)
        return;
    rate += strlen(marker);
    char text[32];
    format_into(text, sizeof text, "%.*s", (int)(unit - rate), rate);
    origin->from_instrument = true;
    if (!parse_frequency(text, &origin->stated_rate_hz))
        origin->stated_rate_hz = 0;
}

/* The file may come from an instrument that does not say so, whose samples were rounded to ticks. */
static void sample_simulation(SignalTable *table, double rate_hz, uint64_t fs_per_tick) {
    const double tick_ps = (double)fs_per_tick / 1000;
    const double period_ps = sample_resolution_ps(rate_hz);
    const bool rounded = tick_ps > 1 && fmod(period_ps, tick_ps) != 0 && fmod(tick_ps, period_ps) != 0;
    sampling_declare(table, period_ps + (rounded ? tick_ps : 0), rate_hz);
}

bool dump_choose_time_base(Trace *trace, const TraceOptions *options, DumpOrigin *origin) {
    SignalTable *table = &trace->table;
    table->four_state = !origin->from_instrument;
    table->hides_unknowns = origin->from_verilator;
    if (origin->packs_channels && origin->written_channels < origin->all_channels)
        text_printf(
            &trace->warnings,
            "the file has %lu/%lu channels, and if an earlier one was left out this libsigrok writes other "
            "channels' data under their names; give the .sr file instead\n",
            origin->written_channels, origin->all_channels);
    /* Icarus writes 1 s for a design that has no `timescale. */
    table->unit_is_default = origin->fs_per_tick == FS_PER_SECOND && !origin->from_instrument;
    if (origin->fs_per_tick == 0 || table->unit_is_default) {
        table->time_base = TIME_UNSCALED;
        origin->fs_per_tick = 1000000; /* Keeps three decimals of a fractional time. */
        if (options->sample_rate_hz > 0)
            text_add(&trace->warnings, "--sample-rate is not used, because the file has no unit of time\n");
        return false;
    }
    table->tick_fs = origin->fs_per_tick;
    if (!origin->from_instrument && options->sample_rate_hz > 0)
        sample_simulation(table, options->sample_rate_hz, origin->fs_per_tick);
    return origin->from_instrument;
}

Grid dump_choose_grid(Trace *trace, const TraceOptions *options, const DumpOrigin *origin,
                      GridEvidence *evidence) {
    evidence->rounding_ps = (double)origin->fs_per_tick / 1000;
    const Grid grid = grid_choose(trace, options, origin->stated_rate_hz, evidence);
    sampling_declare(&trace->table, grid.resolution_ps, grid.rate_hz);
    return grid;
}

bool dump_time(uint64_t ticks, uint64_t fs_per_tick, int64_t *time) {
    if ((double)ticks * (double)fs_per_tick > 1000 * (double)TIME_LIMIT_PS)
        return false;
    *time = (int64_t)(ticks / 1000 * fs_per_tick + ticks % 1000 * (fs_per_tick / 1000) +
                      (ticks % 1000 * (fs_per_tick % 1000) + 500) / 1000);
    return true;
}
