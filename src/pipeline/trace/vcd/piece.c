#include "pipeline/trace/vcd/piece.h"

#include "base/huge_pages.h"
#include "pipeline/trace/formats.h"
#include "pipeline/trace/vcd/vcd.h"

#include <stdlib.h>
#include <unistd.h>

/* A piece ends at the first timestamp past its step, which is nearly always this near. */
#define USUAL_OVERHANG 2048

#define SHORTEST_CHANGE_SIZE 3

struct VcdPiece {
    int descriptor;
    uint64_t first_offset; /* Of piece 0. */
    size_t step_size;
    VcdReader first_reader;

    /* A reader of the piece alone. It shares the trace's codes and signals, and only reads them. */
    Trace trace;
    Stream stream;
    VcdReader reader;
    char text[STREAM_CAPACITY + STREAM_PADDING];

    bool is_plain;
    size_t size;
    int64_t first_time;
    size_t change_count;
    size_t change_capacity;
    Change changes[];
};

uint64_t vcd_bytes_for_pieces(const Trace *trace) {
    if (trace->format != &vcd_format)
        return 0;
    const VcdReader *reader = trace->state;
    const Stream *stream = trace->stream;
    const uint64_t done = stream->read_bytes - stream_buffered(stream);
    return stream->descriptor < 0 || reader->ila || reader->dump_off ? 0
                                                                     : MAX(stream->total_bytes, done) - done;
}

VcdPiece *vcd_piece_create(Trace *trace, size_t step_size, Error *error) {
    const size_t capacity = step_size / SHORTEST_CHANGE_SIZE + (size_t)2 * BATCH_CHANGES;
    uint64_t offset;
    VcdPiece *piece = stream_offset(trace->stream, &offset, error)
                          ? allocate_huge(sizeof *piece + capacity * sizeof(Change), error)
                          : NULL;
    if (!piece)
        return NULL;
    vcd_prepare_codes(trace);
    piece->descriptor = trace->stream->descriptor;
    piece->first_offset = offset;
    piece->step_size = step_size;
    piece->first_reader = *(const VcdReader *)trace->state;
    piece->trace = (Trace){
        .name = trace->name, .table = trace->table, .stream = &piece->stream, .state = &piece->reader};
    piece->change_capacity = capacity;
    return piece;
}

void vcd_piece_free(VcdPiece *piece) {
    if (piece)
        text_free(&piece->trace.warnings);
    free(piece);
}

/* The first line end in the range that a # follows, or NULL. */
static char *find_boundary(char *from, const char *end) {
    for (char *at = from; at < end && (at = memchr(at, '\n', (size_t)(end - at))); at++) {
        if (at + 1 < end && at[1] == '#')
            return at;
    }
    return NULL;
}

static bool load_more(VcdPiece *piece, uint64_t offset, size_t *loaded, size_t count) {
    const ssize_t got = pread(piece->descriptor, piece->text + *loaded, MIN(count, STREAM_CAPACITY - *loaded),
                              (off_t)(offset + *loaded));
    *loaded += got > 0 ? (size_t)got : 0;
    return got > 0;
}

/* The stream gets the piece and the line end after it, so that its last item is not taken for a cut one. */
static bool load(VcdPiece *piece, uint64_t number) {
    const size_t step = piece->step_size;
    const uint64_t offset = piece->first_offset + number * step;
    char *const text = piece->text;
    size_t loaded = 0;
    if (!load_more(piece, offset, &loaded, step + USUAL_OVERHANG) || loaded <= step)
        return false;
    const char *start = number == 0 ? text : find_boundary(text, text + step + 1);
    piece->size = 0;
    if (!start) /* The piece before runs through this one. */
        return true;
    char *end;
    while (!(end = find_boundary(text + step, text + loaded))) {
        if (!load_more(piece, offset, &loaded, loaded))
            return false;
    }
    memset(end + 1, 0, STREAM_PADDING);
    piece->size = (size_t)(end - start);
    piece->stream = (Stream){.next = start, .end = end + 1, .ended = true, .descriptor = -1, .buffer = text};
    return true;
}

static bool read_to_end(VcdPiece *piece) {
    Error ignored; /* trace_read will meet it again, and know its line. */
    TraceBatch batch = {.changes = piece->changes};
    bool read = vcd_read_item(&piece->trace, &batch, &ignored);
    piece->first_time = piece->reader.time;
    for (piece->change_count = batch.change_count; read && !batch.last;
         piece->change_count += batch.change_count) {
        batch = (TraceBatch){.changes = piece->changes + piece->change_count};
        read = piece->change_capacity - piece->change_count >= BATCH_CHANGES &&
               vcd_read_changes(&piece->trace, &batch, &ignored);
    }
    const Text *warnings = &piece->trace.warnings;
    return read && text_ok(warnings, &ignored) && warnings->length == 0 && !piece->reader.dump_off;
}

void vcd_piece_parse(VcdPiece *piece, uint64_t number) {
    piece->change_count = 0;
    piece->reader = piece->first_reader;
    piece->reader.line = 0;
    piece->is_plain = load(piece, number) && (piece->size == 0 || read_to_end(piece));
}

bool vcd_piece_take(VcdPiece *piece, Trace *trace, TraceBatch *batch) {
    VcdReader *reader = trace->state;
    if (!piece->is_plain || stream_was_stopped(trace->stream))
        return false;
    if (piece->size > 0) {
        if (piece->first_time < reader->time || !stream_skip(trace->stream, piece->size))
            return false;
        reader->time = piece->reader.time;
        reader->started = piece->reader.started;
        reader->line += piece->reader.line - 1; /* The last line end is the next piece's. */
    }
    *batch = (TraceBatch){.changes = piece->changes,
                          .change_count = piece->change_count,
                          .done_bytes = trace->stream->read_bytes,
                          .total_bytes = trace->stream->total_bytes};
    grid_snap_batch(&reader->grid, batch);
    return true;
}
