/* What the parts of the FST reader share. */
#pragma once

#include "pipeline/trace/dump_time.h"

/* Of what is unpacked at one time: the hierarchy, or a block's times and wanted signals. */
#define FST_MEMORY_LIMIT_MIB 2048
#define FST_BLOCK_PREFIX 9 /* A block's type and length. */
#define FST_TEXT_WIDTH UINT32_MAX

typedef enum {
    FST_HEADER = 0,
    FST_VALUES = 1,
    FST_BLACKOUTS = 2,
    FST_GEOMETRY = 3,
    FST_HIERARCHY_GZIP = 4,
    FST_VALUES_ALIASED = 5,
    FST_HIERARCHY_LZ4 = 6,
    FST_HIERARCHY_LZ4_TWICE = 7,
    FST_VALUES_SIGNED_ALIASES = 8,
    FST_WRAPPER = 254,
    FST_UNFINISHED = 255,
} FstBlockType;

typedef enum { FST_STORED, FST_ZLIB, FST_LZ4, FST_FASTLZ } FstPacking;

/* A part of the file. A block's part starts after its prefix. */
typedef struct {
    uint64_t offset;
    uint64_t size;
} FstPart;

typedef struct {
    unsigned type;
    FstPart body;
} FstBlock;

/* Bytes being parsed. Reading past the end gives zeros and sets `overrun`. */
typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    bool overrun;
} FstBytes;

/* One signal's values; all its names share it. */
typedef struct {
    uint32_t width; /* 0 for a real, or FST_TEXT_WIDTH. */
    uint32_t channel;
    bool wanted;

    /* In the present block. */
    FstPart packed;
    uint32_t alias; /* The number, from 1, of a handle with the same changes. */
    uint8_t *unpacked;
    size_t unpacked_size;
    FstBytes records;
    uint32_t next; /* The number of the next handle that changes at the same time, or 0. */
} FstHandle;

typedef struct {
    const Stream *file;
    uint64_t fs_per_tick;
    bool reals_are_big_endian;
    FstHandle *handles;
    size_t handle_count;

    /* The present block of values. */
    FstBlock block;
    uint64_t unpacked_bytes;
    uint32_t *changed; /* The indices of the handles that have changes in it. */
    size_t changed_count;
    uint8_t *time_table;
    FstBytes time_steps; /* Those not yet taken. */
    uint64_t time_count;
    uint32_t *first_handles; /* For each time, the number of the first handle that changes then, or 0. */
} FstFile;

static inline uint64_t fst_take_varint(FstBytes *bytes) {
    uint64_t value = 0;
    for (unsigned shift = 0; bytes->at < bytes->end && shift < 64; shift += 7) {
        const uint8_t byte = *bytes->at++;
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return value;
    }
    bytes->overrun = true;
    return 0;
}

/* Sets an error that says the file is damaged at that place. */
void fst_set_damage(const FstFile *fst, uint64_t offset, const char *cause, Error *error);
#define FST_DAMAGED(fst, offset, cause, error) (fst_set_damage(fst, offset, cause, error), false)

bool fst_read(const FstFile *fst, FstPart part, void *bytes, Error *error);

/* Takes big-endian numbers or varints off the front of a part. */
bool fst_take_numbers(const FstFile *fst, FstPart *part, uint64_t *numbers, size_t count, Error *error);
bool fst_take_varints(const FstFile *fst, FstPart *part, uint64_t *numbers, size_t count, Error *error);

/* Zeroed memory that counts towards FST_MEMORY_LIMIT_MIB until `unpacked_bytes` is reset. */
void *fst_allocate(FstFile *fst, uint64_t size, Error *error);

/* Both give `size` bytes to free, with a zero after them. FST_ZLIB also takes gzip, and stored bytes if the
 * sizes are equal. */
uint8_t *fst_unpack(FstFile *fst, FstPart part, FstPacking packing, uint64_t size, Error *error);
uint8_t *fst_unpack_bytes(FstFile *fst, const uint8_t *packed, FstPart part, FstPacking packing,
                          uint64_t size, Error *error);

/* Fills the handles, and the trace's table. */
bool fst_read_hierarchy(FstFile *fst, FstBlock geometry, FstBlock hierarchy, Trace *trace, DumpOrigin *origin,
                        Error *error);

/* Makes a block of values the present one, with its times and the changes of the wanted handles. */
bool fst_load_block(FstFile *fst, FstBlock block, Error *error);
void fst_free_block(FstFile *fst);

/* The values at the start of the present block, to free: a character for each bit, 8 bytes for each real. */
uint8_t *fst_load_first_values(FstFile *fst, size_t *handle_count, Error *error);

static inline size_t fst_value_size(const FstHandle *handle) {
    return handle->width == FST_TEXT_WIDTH ? 0 : handle->width ? handle->width : sizeof(double);
}

/* How many times the handle's next record is after its last, or UINT64_MAX if there is none. */
uint64_t fst_next_step(const FstHandle *handle);

/* Puts the handle on the list of the time of its next record, which is counted on from `time_index`. */
bool fst_schedule(FstFile *fst, FstHandle *handle, uint64_t time_index, Error *error);

/* These add a change for each wanted channel of the handle: from a first value, or from its next record. */
void fst_add_value(const FstFile *fst, const FstHandle *handle, const uint8_t *value,
                   const SignalTable *table, int64_t time, TraceBatch *batch);
bool fst_add_record(const FstFile *fst, FstHandle *handle, const SignalTable *table, int64_t time,
                    TraceBatch *batch, Error *error);

typedef struct {
    FstFile fst;
    Grid grid;
    uint64_t begin_ticks;
    uint64_t end_ticks;
    uint64_t next_offset; /* Where to look for the next block of values. */
    bool started;

    uint8_t *first_values; /* Until they are all handed on. */
    size_t first_value_count;
    size_t first_handle;
    size_t first_offset;

    uint64_t time_index;
    uint64_t ticks;
    int64_t time;

    uint8_t *blackout_table;
    FstBytes blackouts; /* Each is a byte, 0 for $dumpoff, and the step to its time. */
    uint64_t blackout_ticks;
    bool dump_off;
} FstReader;

/* Reads the prefix of the block at `*offset`, and moves that past the block. */
bool fst_take_block(const FstFile *fst, uint64_t *offset, FstBlock *block, Error *error);

/* Loads the next block of values. `*found` is false after the last one. */
bool fst_load_next_block(FstReader *reader, bool *found, Error *error);

bool fst_read_changes(Trace *trace, TraceBatch *batch, Error *error);
