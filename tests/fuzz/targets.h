/* The fuzzers' targets. Each takes any bytes, and aborts if the product breaks a promise. */
#pragma once

#include "analysis/check/checker.h"
#include "pipeline/trace/trace.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Input;

typedef struct {
    const char *name;
    void (*run)(Input input);
} Target;

/* Ends with one that has no name. */
extern const Target targets[];

void fuzz_vcd(Input input);
void fuzz_csv(Input input);
void fuzz_fst(Input input);
void fuzz_raw(Input input);
void fuzz_session(Input input);
void fuzz_saleae(Input input);
void fuzz_wiring(Input input);
void fuzz_panel(Input input);
void fuzz_push(Input input);
void fuzz_vectors(Input input);
void fuzz_settings(Input input);
void fuzz_modeline(Input input);

/* Takes a little-endian number off the front. Past the end, bytes are 0. */
uint64_t take_number(Input *input, size_t size);

/* Takes all up to the next "\n==\n". */
Input take_part(Input *input);

/* A copy to free, with a zero after it. */
char *input_string(Input input);

/* Writes a scratch file, which the next call replaces, and gives its path. */
const char *input_file(Input input);

#define PANEL_CHOICES 8
#define PROBE_CHOICE 240 /* From this on, a trace is probed and not checked. */

/* Panels are numbered modulo PANEL_CHOICES. The small ones come first. */
const char *chosen_panel_name(unsigned choice);
const Panel *chosen_panel(unsigned choice);

/* A table may leave out many more rows than this, which is slow but no fault. */
#define ROW_LIMIT 20000

/* Each reads the trace to its end and writes any reports. False if no checker can be made for it. */
bool exercise_checker(Trace *trace, CheckOptions options, bool draws_page);
void exercise_reader(Trace *trace);
void exercise_probe(Trace *trace, const WiringRequest *request, double clock_hz);

_Noreturn void broken_promise(const char *promise, const char *file, int line);
#define PROMISE(condition) ((condition) ? (void)0 : broken_promise(#condition, __FILE__, __LINE__))
