/* What the Saleae readers share. */
#pragma once

#include "pipeline/trace/grid.h"

#define SALEAE_SIGNATURE "<SALEAE>"
#define SALEAE_SIGNATURE_SIZE 8
#define SALEAE_PREFIX_SIZE 16 /* The signature, a version and a type. */
#define SALEAE_EXPORT_ADVICE "in Logic 2, export the raw data as binary or CSV"

enum { SALEAE_DIGITAL = 0, SALEAE_ANALOG = 1, SALEAE_SESSION_DIGITAL = 100, SALEAE_SESSION_ANALOG = 101 };

/* One file of a binary export. */
typedef struct SaleaeExport SaleaeExport;

/* Adds the file to the trace as a signal and a feed, which owns the result. Takes over the stream, also when
 * it fails. */
SaleaeExport *saleae_export_add(Trace *trace, Stream *stream, const char *name, const TraceOptions *options,
                                Error *error);

/* Copies the first edges, at most GRID_TIMES, and widens `span_ps` (begin, end) to the file's. */
size_t saleae_export_first_edges(const SaleaeExport *file, int64_t *times_ps, int64_t span_ps[2]);

void saleae_export_set_grid(SaleaeExport *file, const Grid *grid);

/* Moments of a .sal, in seconds from its first sample; 0 where it has none. */
typedef struct {
    double trigger_s; /* Becomes time 0, as in Logic 2's own exports. */
    double end_s;     /* Logic 2 stores a few samples past the end that it shows. */
} SaleaeMarks;

/* Adds a digital member of a .sal as a signal and a feed. */
bool saleae_runs_add(Trace *trace, const char *member, const char *name, SaleaeMarks marks, Error *error);
