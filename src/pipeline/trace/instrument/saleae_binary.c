/* Saleae Logic 2 binary exports: a folder with a file for each channel, or one such file. The format holds no
 * names, so signals are named after the files. */
#include "pipeline/trace/feeds.h"
#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/filters.h"
#include "pipeline/trace/instrument/saleae.h"
#include "pipeline/trace/sampling.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    SaleaeExport *files[FEED_LIMIT];
    size_t count;
} Exports;

/* Takes over the stream, which may be NULL after an error. */
static bool add_file(Trace *trace, Exports *exports, Stream *stream, const TraceOptions *options,
                     Error *error) {
    if (!stream)
        return false;
    const char *slash = strrchr(stream->name, '/');
    const char *base = slash ? slash + 1 : stream->name;
    char name[256];
    format_into(name, sizeof name, "%.*s", (int)strcspn(base, "."), base);
    const bool named = *name && strcmp(stream->name, "standard input") != 0;
    SaleaeExport *file = saleae_export_add(trace, stream, named ? name : "channel", options, error);
    if (file)
        exports->files[exports->count++] = file;
    return file != NULL;
}

/* Version 0 does not state the digital channels' rate, but they share it, so their edges are pooled. */
static bool choose_time_base(Trace *trace, const Exports *exports, const TraceOptions *options,
                             Error *error) {
    int64_t *times_ps = allocate(exports->count * GRID_TIMES, sizeof *times_ps, error);
    if (!times_ps)
        return false;
    int64_t span_ps[2] = {INT64_MAX, INT64_MIN};
    size_t count = 0;
    for (size_t i = 0; i < exports->count; i++)
        count += saleae_export_first_edges(exports->files[i], times_ps + count, span_ps);
    grid_sort_times(times_ps, count);
    trace->table.time_base = TIME_SAMPLED;
    if (span_ps[0] <= span_ps[1]) {
        GridEvidence evidence = {.rounding_ps = 1};
        grid_note_time(&evidence, span_ps[0]);
        for (size_t i = 0; i < count; i++)
            grid_note_time(&evidence, times_ps[i]);
        grid_note_time(&evidence, span_ps[1]);
        const Grid grid = grid_choose(trace, options, 0, &evidence);
        for (size_t i = 0; i < exports->count; i++)
            saleae_export_set_grid(exports->files[i], &grid);
        sampling_declare(&trace->table, grid.resolution_ps, grid.rate_hz);
    }
    free(times_ps);
    return true;
}

static int is_channel_file(const struct dirent *entry) {
    static const char *const endings[] = {".bin", ".bin.gz", ".bin.xz", ".bin.zst", NULL};
    const char *ending = strchr(entry->d_name, '.');
    return ending && ending != entry->d_name && string_index(endings, ending) >= 0;
}

/* Digital before analog, and digital_2 before digital_10. */
static int compare_files(const struct dirent **first, const struct dirent **second) {
    const char *a = (*first)->d_name;
    const char *b = (*second)->d_name;
    if (*a != *b)
        return *b - *a;
    return strlen(a) != strlen(b) ? (int)strlen(a) - (int)strlen(b) : strcmp(a, b);
}

static bool add_folder(Trace *trace, Exports *exports, const TraceOptions *options, Error *error) {
    struct dirent **entries;
    const int count = scandir(trace->name, &entries, is_channel_file, compare_files);
    if (count < 0)
        return FAIL_ERRNO(error, trace->name, "list the folder");
    bool added = count > 0 || FAIL(error,
                                   "%s: a folder is read as a Saleae binary export, but this one has no "
                                   "digital_N.bin or analog_N.bin",
                                   trace->name);
    for (int i = 0; i < count; i++) {
        Text path = {0};
        text_printf(&path, "%s/%s", trace->name, entries[i]->d_name);
        added = added && text_ok(&path, error) &&
                add_file(trace, exports,
                         stream_unpack(stream_open(path.data, options->stop, error), false, error), options,
                         error);
        text_free(&path);
        free(entries[i]);
    }
    free(entries);
    return added;
}

static bool recognise_export(const Stream *stream) {
    return stream_starts_with(stream, SALEAE_SIGNATURE, SALEAE_SIGNATURE_SIZE);
}

static bool open_export(Trace *trace, const TraceOptions *options, Error *error) {
    if (!feeds_begin(trace, FEEDS_OF_ONE_CAPTURE, error))
        return false;
    Exports exports = {0};
    Stream *stream = trace->stream;
    trace->stream = NULL;
    return (stream ? add_file(trace, &exports, stream, options, error)
                   : add_folder(trace, &exports, options, error)) &&
           choose_time_base(trace, &exports, options, error);
}

const TraceFormat saleae_binary_format = {"saleae-binary", recognise_export, open_export, feeds_read,
                                          feeds_close};
