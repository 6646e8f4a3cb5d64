/* The widths and names of an FST file's signals. */
#include "pipeline/trace/fst/fst.h"

#include "pipeline/trace/scope.h"

#include <stdlib.h>
#include <string.h>

enum { RECORD_ATTRIBUTE = 252, RECORD_ATTRIBUTE_END = 253, RECORD_SCOPE = 254, RECORD_SCOPE_END = 255 };
enum { VARIABLE_PORT = 18 };

typedef struct {
    FstFile *fst;
    Trace *trace;
    DumpOrigin *origin;
    Error *error;
    FstBytes bytes;
    size_t handles_seen;
    const char *text_name; /* Of a signal that holds text. */
    Scope scope;
} Hierarchy;

static bool add_handles(FstFile *fst, FstBytes widths, SignalTable *table, Error *error) {
    for (FstHandle *handle = fst->handles; handle < fst->handles + fst->handle_count; handle++) {
        const uint64_t width = fst_take_varint(&widths);
        if (widths.overrun || width > FST_TEXT_WIDTH)
            return FAIL(error, "the FST file is damaged: its table of widths is malformed");
        handle->width = (uint32_t)width;
        if (width != FST_TEXT_WIDTH && !signals_add_channels(table, handle->width, &handle->channel, error))
            return false;
    }
    return true;
}

static bool read_geometry(FstFile *fst, FstPart part, SignalTable *table, Error *error) {
    uint64_t numbers[2]; /* The unpacked size, and the number of handles. */
    if (!fst_take_numbers(fst, &part, numbers, 2, error))
        return false;
    if (numbers[1] > MIN(numbers[0], SIGNAL_COUNT_LIMIT))
        return FAIL(error, "%s: it declares more signals than it holds, or than the limit of %d",
                    fst->file->name, SIGNAL_COUNT_LIMIT);
    uint8_t *widths = fst_unpack(fst, part, FST_ZLIB, numbers[0], error);
    fst->handles = widths ? allocate((size_t)numbers[1], sizeof *fst->handles, error) : NULL;
    fst->handle_count = fst->handles ? (size_t)numbers[1] : 0;
    const bool added =
        fst->handles && add_handles(fst, (FstBytes){widths, widths + numbers[0], false}, table, error);
    if (fst->handles && !added)
        error_prefix(error, "%s: ", fst->file->name);
    free(widths);
    return added;
}

static unsigned take_byte(FstBytes *bytes) {
    bytes->overrun |= bytes->at == bytes->end;
    return bytes->overrun ? 0 : *bytes->at++;
}

/* The unpacked bytes have a zero after them, so the string ends even if the file is damaged. */
static const char *take_string(FstBytes *bytes) {
    const char *string = (const char *)bytes->at;
    bytes->at += strlen(string);
    take_byte(bytes);
    return string;
}

static bool enter_scope(Hierarchy *hierarchy) {
    take_byte(&hierarchy->bytes);
    const char *name = take_string(&hierarchy->bytes);
    take_string(&hierarchy->bytes);
    return scope_enter(&hierarchy->scope, name, hierarchy->error);
}

/* vcd2fst keeps a VCD's comments as attributes. */
static void read_attribute(Hierarchy *hierarchy) {
    take_byte(&hierarchy->bytes);
    take_byte(&hierarchy->bytes);
    dump_note_comment(hierarchy->origin, take_string(&hierarchy->bytes));
    fst_take_varint(&hierarchy->bytes);
}

static bool read_variable(Hierarchy *hierarchy, unsigned type) {
    take_byte(&hierarchy->bytes);
    const char *name = take_string(&hierarchy->bytes);
    fst_take_varint(&hierarchy->bytes);
    const uint64_t alias = fst_take_varint(&hierarchy->bytes);
    const uint64_t number = alias ? alias : ++hierarchy->handles_seen;
    hierarchy->bytes.overrun |= number > hierarchy->fst->handle_count;
    if (hierarchy->bytes.overrun)
        return true;
    const FstHandle *handle = &hierarchy->fst->handles[number - 1];
    if (handle->width == FST_TEXT_WIDTH)
        hierarchy->text_name = name;
    return handle->width == FST_TEXT_WIDTH || type == VARIABLE_PORT ||
           signals_add_dumped(&hierarchy->trace->table, hierarchy->scope.path, name, handle->width,
                              handle->channel, hierarchy->error);
}

/* A sound dump of nothing but text is not an error; it is listed with a signal that never has a value. */
static bool add_text_signal(Hierarchy *hierarchy) {
    if (!hierarchy->text_name)
        return FAIL(hierarchy->error, "the file declares no signal");
    text_add(&hierarchy->trace->warnings, "the file's signals all hold text, which is not read\n");
    SignalTable *table = &hierarchy->trace->table;
    uint32_t channel;
    return signals_add_channels(table, 1, &channel, hierarchy->error) &&
           signals_add(table, "", hierarchy->text_name, 1, channel, 0, hierarchy->error);
}

static bool read_records(Hierarchy *hierarchy) {
    bool read = true;
    while (read && hierarchy->bytes.at < hierarchy->bytes.end && !hierarchy->bytes.overrun) {
        const unsigned type = take_byte(&hierarchy->bytes);
        if (type == RECORD_SCOPE)
            read = enter_scope(hierarchy);
        else if (type == RECORD_SCOPE_END)
            scope_leave(&hierarchy->scope);
        else if (type == RECORD_ATTRIBUTE)
            read_attribute(hierarchy);
        else if (type < RECORD_ATTRIBUTE)
            read = read_variable(hierarchy, type);
    }
    if (read && hierarchy->bytes.overrun)
        return FAIL(hierarchy->error, "the FST file is damaged: its hierarchy is malformed");
    return read && (hierarchy->trace->table.signal_count > 0 || add_text_signal(hierarchy));
}

static uint8_t *unpack_hierarchy(FstFile *fst, FstBlock block, uint64_t *size, Error *error) {
    if (!fst_take_numbers(fst, &block.body, size, 1, error))
        return NULL;
    if (block.type != FST_HIERARCHY_LZ4_TWICE)
        return fst_unpack(fst, block.body, block.type == FST_HIERARCHY_LZ4 ? FST_LZ4 : FST_ZLIB, *size,
                          error);
    FstPart middle = {.offset = block.body.offset};
    if (!fst_take_varints(fst, &block.body, &middle.size, 1, error))
        return NULL;
    uint8_t *once = fst_unpack(fst, block.body, FST_LZ4, middle.size, error);
    uint8_t *twice = once ? fst_unpack_bytes(fst, once, middle, FST_LZ4, *size, error) : NULL;
    free(once);
    return twice;
}

bool fst_read_hierarchy(FstFile *fst, FstBlock geometry, FstBlock hierarchy, Trace *trace, DumpOrigin *origin,
                        Error *error) {
    uint64_t size;
    uint8_t *records = read_geometry(fst, geometry.body, &trace->table, error)
                           ? unpack_hierarchy(fst, hierarchy, &size, error)
                           : NULL;
    if (!records)
        return false;
    Hierarchy walk = {.fst = fst,
                      .trace = trace,
                      .origin = origin,
                      .error = error,
                      .bytes = {records, records + size, false}};
    const bool read = read_records(&walk);
    if (!read)
        error_prefix(error, "%s: ", fst->file->name);
    free(records);
    return read;
}
