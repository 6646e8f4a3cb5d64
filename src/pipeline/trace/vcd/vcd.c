/* Value Change Dump, as simulators and instruments write it: four-state and VHDL values, aliases, reals,
 * $dumpoff. Strings are skipped. Extended VCD ($dumpports) is refused. */
#include "pipeline/trace/vcd/vcd.h"

#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/filters.h"

#include <inttypes.h>
#include <stdlib.h>

void vcd_locate_error(const Trace *trace, Error *error) {
    error_prefix(error, "%s:%" PRIu64 ": ", trace->name, ((const VcdReader *)trace->state)->line);
}

bool vcd_token_is(VcdToken token, const char *word) {
    return token.length == strlen(word) && ascii_compare_start(token.text, word, token.length) == 0;
}

static bool skip_spaces(Trace *trace, Error *error) {
    VcdReader *reader = trace->state;
    Stream *stream = trace->stream;
    for (;; stream->next++) {
        if (!stream_peek(stream, 1, error))
            return false;
        if (!vcd_is_space(*stream->next))
            return true;
        if (*stream->next == '\r' && !stream_peek(stream, 2, error))
            return false;
        reader->line += stream->next[0] == '\n' || (stream->next[0] == '\r' && stream->next[1] != '\n');
    }
}

bool vcd_next_token(Trace *trace, VcdToken *token, Error *error) {
    Stream *stream = trace->stream;
    if (!skip_spaces(trace, error))
        return false;
    size_t length = 0;
    for (;;) {
        while (length < stream_buffered(stream) && !vcd_is_space(stream->next[length]))
            length++;
        if (length < stream_buffered(stream) || stream->ended)
            break;
        if (length == STREAM_CAPACITY)
            return VCD_FAIL(trace, error, "a token is longer than the limit of 1 MiB");
        if (!stream_fill(stream, error))
            return false;
    }
    *token = (VcdToken){stream->next, length};
    stream->next += length;
    return true;
}

/* Where the declarations start: at once, or below a title such as sigrok-cli's "META samplerate". */
static const char *find_declarations(const Stream *stream) {
    static const char *const keywords[] = {"$date", "$version", "$timescale", "$comment", "$scope", "$var"};
    const char *first = stream->next + strspn(stream->next, " \t\r\n");
    if (*first == '$')
        return first;
    const char *line = first;
    for (int lines = 0; *line && lines < TITLE_LINE_LIMIT; lines++) {
        for (size_t i = 0; i < COUNT_OF(keywords); i++) {
            if (vcd_token_is((VcdToken){line, strcspn(line, " \t\r\n")}, keywords[i]))
                return line;
        }
        line += strcspn(line, "\r\n");
        line += strspn(line, " \t\r\n");
    }
    return NULL;
}

static bool recognise_vcd(const Stream *stream) {
    return find_declarations(stream) != NULL;
}

static void skip_title(VcdReader *reader, Stream *stream) {
    for (const char *start = find_declarations(stream); start && stream->next < start; stream->next++)
        reader->line += stream->next[0] == '\n' || (stream->next[0] == '\r' && stream->next[1] != '\n');
}

/* Looks at the first timestamps, and leaves them unread. */
static bool gather_times(Trace *trace, GridEvidence *evidence, Error *error) {
    size_t size;
    if (!stream_peek_lines(trace->stream, (size_t)4 * GRID_TIMES, &size, error))
        return false;
    const char *end = trace->stream->next + size;
    bool is_code = false; /* The code after a vector may start with #. */
    for (const char *at = trace->stream->next; at < end; at++) {
        const char *token = at;
        while (at < end && !vcd_is_space(*at))
            at++;
        if (at == token)
            continue;
        int64_t time_ps;
        if (!is_code && *token == '#' && at < end &&
            dump_time(strtoull(token + 1, NULL, 10), ((const VcdReader *)trace->state)->fs_per_tick,
                      &time_ps))
            grid_note_time(evidence, time_ps);
        is_code = !is_code && strchr("bBrRsS", *token);
    }
    return true;
}

static bool open_vcd(Trace *trace, const TraceOptions *options, Error *error) {
    VcdReader *reader = trace->state = allocate(1, sizeof *reader, error);
    if (!reader)
        return false;
    reader->line = 1;
    skip_title(reader, trace->stream);
    DumpOrigin origin = {0};
    if (!vcd_read_header(trace, &origin, error))
        return false;
    if (vcd_is_from_ila(&trace->table))
        return vcd_ila_open(trace, options, error);
    const bool needs_grid = dump_choose_time_base(trace, options, &origin);
    reader->fs_per_tick = origin.fs_per_tick;
    if (!needs_grid)
        return true;
    GridEvidence evidence = {0};
    if (!gather_times(trace, &evidence, error))
        return false;
    reader->grid = dump_choose_grid(trace, options, &origin, &evidence);
    return true;
}

static bool is_wanted(const SignalTable *table, const VcdCode *code) {
    for (uint32_t word = 0; word * CHANNEL_BITS < MAX(code->width, 1); word++) {
        if (table->channels[code->channel + word].wanted)
            return true;
    }
    return false;
}

void vcd_prepare_codes(Trace *trace) {
    VcdReader *reader = trace->state;
    for (size_t i = 0; !reader->prepared && i < reader->codes.slot_count; i++) {
        VcdCodeSlot *slot = &reader->codes.slots[i];
        if (slot->code.kind > CODE_SKIPPED && !is_wanted(&trace->table, &slot->code))
            slot->code.kind = CODE_SKIPPED;
        if (slot->code.kind == CODE_BITS && slot->code.width <= CHANNEL_BITS)
            slot->code.plain_width = slot->code.width;
        if (slot->length == 1)
            reader->short_codes[slot->key] = slot->code;
    }
    reader->prepared = true;
}

bool vcd_read_changes(Trace *trace, TraceBatch *batch, Error *error) {
    VcdReader *reader = trace->state;
    Stream *stream = trace->stream;
    vcd_prepare_codes(trace);
    const uint64_t bytes_before = stream->read_bytes;
    /* Half a batch holds any one value. The cap on bytes keeps progress moving while nothing is wanted. */
    while (!batch->last && batch->change_count < BATCH_CHANGES / 2 &&
           stream->read_bytes - bytes_before < STREAM_CAPACITY) {
        const bool may_wait = stream->live && stream_buffered(stream) < STREAM_PADDING;
        if (may_wait && batch->change_count > 0)
            break;
        if (!vcd_read_item(trace, batch, error))
            return false;
        if (!reader->dump_off && !batch->last)
            vcd_scan_common(trace, batch);
    }
    batch->end_time = reader->time;
    return true;
}

static bool read_vcd(Trace *trace, TraceBatch *batch, Error *error) {
    VcdReader *reader = trace->state;
    if (reader->ila)
        return vcd_ila_read(trace, batch, error);
    if (!vcd_read_changes(trace, batch, error))
        return false;
    grid_snap_batch(&reader->grid, batch);
    return true;
}

static void close_vcd(void *state) {
    vcd_ila_close(((VcdReader *)state)->ila);
    vcd_codes_free(&((VcdReader *)state)->codes);
    free(state);
}

const TraceFormat vcd_format = {"vcd", recognise_vcd, open_vcd, read_vcd, close_vcd};
