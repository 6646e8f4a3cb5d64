/* What the parts of the VCD reader share. */
#pragma once

#include "pipeline/trace/dump_time.h"
#include "pipeline/trace/vcd/codes.h"

typedef struct VcdIla VcdIla;

typedef struct {
    VcdCodes codes;
    uint64_t line;
    uint64_t fs_per_tick; /* 1000 makes a tick one unit of Change.time. */
    int64_t time;
    bool started;  /* A timestamp or a value has been read. */
    bool dump_off; /* Between $dumpoff and $dumpon. */
    Grid grid;     /* Of an instrument's dump. */
    VcdIla *ila;   /* NULL unless Vivado's ILA wrote the dump. */

    /* The codes of one character, ready for the fast path. */
    bool prepared;
    VcdCode short_codes[256];
} VcdReader;

typedef struct {
    const char *text; /* Not terminated, and valid until the stream is filled. */
    size_t length;    /* 0 at the end of the file. */
} VcdToken;

static inline bool vcd_is_space(char character) {
    return character == ' ' || (character >= '\t' && character <= '\r');
}

/* Takes the next token, and leaves the stream at the space after it. */
bool vcd_next_token(Trace *trace, VcdToken *token, Error *error);
bool vcd_token_is(VcdToken token, const char *word);

/* Puts "FILE:LINE: " before the error's message. */
void vcd_locate_error(const Trace *trace, Error *error);
#define VCD_FAIL(trace, error, ...) (error_set(error, __VA_ARGS__), vcd_locate_error(trace, error), false)

bool vcd_read_header(Trace *trace, DumpOrigin *origin, Error *error);

/* Notes which signals are wanted. Only the first call does anything. */
void vcd_prepare_codes(Trace *trace);

/* Reads a batch with the times as the file has them. */
bool vcd_read_changes(Trace *trace, TraceBatch *batch, Error *error);

bool vcd_is_from_ila(const SignalTable *table);
bool vcd_ila_open(Trace *trace, const TraceOptions *options, Error *error);
bool vcd_ila_read(Trace *trace, TraceBatch *batch, Error *error);
void vcd_ila_close(VcdIla *ila);

/* Reads any one item of the body. vcd_scan_common takes the usual ones faster. */
bool vcd_read_item(Trace *trace, TraceBatch *batch, Error *error);

/* Reads buffered timestamps and values for as long as they are of the commonest forms. */
void vcd_scan_common(Trace *trace, TraceBatch *batch);
