/* GTKWave's FST, with zlib, LZ4 or FastLZ: bits, vectors, reals and $dumpoff. Strings are skipped. One block
 * is held at a time, and of that only the wanted signals. */
#include "pipeline/trace/fst/fst.h"

#include "pipeline/trace/bytes.h"
#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/filters.h"

#include <math.h>
#include <stdlib.h>

#define HEADER_LENGTH 329
#define HEADER_BEGIN_TIME 9
#define HEADER_END_TIME 17
#define HEADER_BYTE_ORDER 25 /* The number e, as the writer stores reals. */
#define HEADER_TIMESCALE 73
#define HEADER_WRITER 74
#define WRITER_SIZE 128
#define WRAPPER_PREFIX 17

static bool report_unfinished(const FstFile *fst, Error *error) {
    return FAIL(error,
                "%s: the FST file is unfinished or cut short; the simulation must end normally to close it",
                fst->file->name);
}

bool fst_take_block(const FstFile *fst, uint64_t *offset, FstBlock *block, Error *error) {
    uint8_t prefix[FST_BLOCK_PREFIX];
    const uint64_t left = fst->file->total_bytes - *offset;
    if (left < sizeof prefix)
        return report_unfinished(fst, error);
    if (!fst_read(fst, (FstPart){*offset, sizeof prefix}, prefix, error))
        return false;
    const uint64_t length = load_be64(prefix + 1);
    if (prefix[0] == FST_UNFINISHED || length < sizeof length || length >= left)
        return report_unfinished(fst, error);
    *block = (FstBlock){prefix[0], {*offset + sizeof prefix, length - sizeof length}};
    *offset += length + 1;
    return true;
}

static bool read_header(FstReader *reader, DumpOrigin *origin, Error *error) {
    FstFile *fst = &reader->fst;
    char header[HEADER_LENGTH + 1];
    if (fst->file->total_bytes < sizeof header)
        return report_unfinished(fst, error);
    if (!fst_read(fst, (FstPart){0, sizeof header}, header, error))
        return false;
    if (header[0] != FST_HEADER || load_be64(header + 1) != HEADER_LENGTH)
        return FAIL(error, "%s: byte 0: this is not the header of an FST file", fst->file->name);
    reader->begin_ticks = load_be64(header + HEADER_BEGIN_TIME);
    reader->end_ticks = load_be64(header + HEADER_END_TIME);
    fst->reals_are_big_endian = load_le_double(header + HEADER_BYTE_ORDER) != M_E;
    const int exponent = (int)((uint8_t)header[HEADER_TIMESCALE] ^ 0x80) - 0x80;
    if (exponent < -15 || exponent > 2)
        return FAIL(error, "%s: the timescale 1e%d s is not a time from 1 fs to 100 s", fst->file->name,
                    exponent);
    origin->fs_per_tick = (uint64_t)llround(pow(10, exponent + 15));
    header[HEADER_WRITER + WRITER_SIZE - 1] = '\0';
    dump_note_writer(origin, header + HEADER_WRITER);
    return true;
}

static bool read_blackouts(FstReader *reader, FstPart part, Error *error) {
    if (reader->blackout_table)
        return true;
    uint64_t count;
    if (!fst_take_varints(&reader->fst, &part, &count, 1, error))
        return false;
    reader->blackout_table = fst_unpack(&reader->fst, part, FST_STORED, part.size, error);
    if (reader->blackout_table)
        reader->blackouts = (FstBytes){reader->blackout_table, reader->blackout_table + part.size, false};
    return reader->blackout_table != NULL;
}

/* The declarations come after the values, so every block is visited. */
static bool read_declarations(Trace *trace, FstReader *reader, DumpOrigin *origin, Error *error) {
    FstBlock geometry = {0};
    FstBlock hierarchy = {0};
    for (uint64_t offset = 0; offset < reader->fst.file->total_bytes;) {
        FstBlock block;
        if (!fst_take_block(&reader->fst, &offset, &block, error) ||
            (block.type == FST_BLACKOUTS && !read_blackouts(reader, block.body, error)))
            return false;
        if (block.type > FST_VALUES_SIGNED_ALIASES)
            return FAIL(error, "%s: FST block type %u is not known; convert the file with fst2vcd",
                        trace->name, block.type);
        if (block.type == FST_GEOMETRY)
            geometry = block;
        if (block.type == FST_HIERARCHY_GZIP || block.type == FST_HIERARCHY_LZ4 ||
            block.type == FST_HIERARCHY_LZ4_TWICE)
            hierarchy = block;
    }
    if (geometry.type == FST_HEADER || hierarchy.type == FST_HEADER)
        return report_unfinished(&reader->fst, error);
    return fst_read_hierarchy(&reader->fst, geometry, hierarchy, trace, origin, error);
}

static bool gather_times(FstReader *reader, GridEvidence *evidence, Error *error) {
    bool found;
    if (!fst_load_next_block(reader, &found, error))
        return false;
    uint64_t ticks = 0;
    for (uint64_t i = 0; i < MIN(reader->fst.time_count, GRID_TIMES); i++) {
        int64_t time_ps;
        ticks += fst_take_varint(&reader->fst.time_steps);
        if (dump_time(ticks, reader->fst.fs_per_tick, &time_ps))
            grid_note_time(evidence, time_ps);
    }
    fst_free_block(&reader->fst);
    reader->next_offset = 0;
    return true;
}

/* GHDL and nvc put the whole file in gzip. */
static bool make_seekable(Trace *trace, Error *error) {
    if (!stream_peek(trace->stream, WRAPPER_PREFIX, error))
        return false;
    if (stream_buffered(trace->stream) >= WRAPPER_PREFIX && (uint8_t)*trace->stream->next == FST_WRAPPER) {
        trace->stream->next += WRAPPER_PREFIX;
        trace->stream->descriptor = -1;
        trace->stream = stream_unpack(trace->stream, false, error);
    }
    trace->stream = stream_make_seekable(trace->stream, error);
    return trace->stream != NULL;
}

static bool open_fst(Trace *trace, const TraceOptions *options, Error *error) {
    FstReader *reader = trace->state = allocate(1, sizeof *reader, error);
    if (!reader || !make_seekable(trace, error))
        return false;
    reader->fst.file = trace->stream;
    DumpOrigin origin = {0};
    if (!read_header(reader, &origin, error) || !read_declarations(trace, reader, &origin, error))
        return false;
    const bool needs_grid = dump_choose_time_base(trace, options, &origin);
    reader->fst.fs_per_tick = origin.fs_per_tick;
    if (!needs_grid)
        return true;
    GridEvidence evidence = {0};
    if (!gather_times(reader, &evidence, error))
        return false;
    reader->grid = dump_choose_grid(trace, options, &origin, &evidence);
    return true;
}

static void close_fst(void *state) {
    FstReader *reader = state;
    fst_free_block(&reader->fst);
    free(reader->fst.handles);
    free(reader->first_values);
    free(reader->blackout_table);
    free(reader);
}

static bool recognise_fst(const Stream *stream) {
    const uint8_t *bytes = (const uint8_t *)stream->next;
    if (bytes[0] == FST_WRAPPER)
        return bytes[WRAPPER_PREFIX] == 0x1F && bytes[WRAPPER_PREFIX + 1] == 0x8B;
    return bytes[0] == FST_HEADER && load_be64(bytes + 1) == HEADER_LENGTH;
}

const TraceFormat fst_format = {"fst", recognise_fst, open_fst, fst_read_changes, close_fst};
