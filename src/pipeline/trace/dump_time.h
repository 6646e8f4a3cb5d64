/* The time base of a VCD or FST dump, which a simulator or an instrument may have written. */
#pragma once

#include "pipeline/trace/grid.h"

typedef struct {
    uint64_t fs_per_tick; /* 0 if the file states no timescale. */
    bool from_instrument;
    bool from_verilator;
    bool packs_channels; /* Its Nth variable has the Nth channel's data, whichever were left out. */
    unsigned long written_channels;
    unsigned long all_channels;
    double stated_rate_hz;
} DumpOrigin;

/* Both look for signs of an instrument: in the name of the program that wrote the file, or in a comment. */
void dump_note_writer(DumpOrigin *origin, const char *writer);
void dump_note_comment(DumpOrigin *origin, const char *comment);

/* Sets the table's time base, and `fs_per_tick` so that 1000 is one unit of Change.time. Returns true if an
 * instrument wrote the dump: dump_choose_grid must then finish the work. */
bool dump_choose_time_base(Trace *trace, const TraceOptions *options, DumpOrigin *origin);

/* `evidence` has the first times. */
Grid dump_choose_grid(Trace *trace, const TraceOptions *options, const DumpOrigin *origin,
                      GridEvidence *evidence);

/* False if the time is past TIME_LIMIT_PS. */
bool dump_time(uint64_t ticks, uint64_t fs_per_tick, int64_t *time);
