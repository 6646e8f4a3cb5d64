/* What a trace holds. Values live in channels; a signal is a name for some bits of them.
 * So aliases cost nothing, and an analyser's sample word is one channel that many signals share. */
#pragma once

#include "base/error.h"

#define CHANNEL_BITS 32

#define SIGNAL_COUNT_LIMIT 2000000
#define CHANNEL_COUNT_LIMIT 4000000
#define SIGNAL_WIDTH_LIMIT 524288
#define SIGNAL_NAME_LIMIT 4096                      /* With its scope. */
#define SIGNAL_NAMES_SIZE_LIMIT ((size_t)256 << 20) /* All names together. */

typedef enum {
    TIME_EXACT,    /* Picoseconds, from a simulator. */
    TIME_SAMPLED,  /* Picoseconds, from an instrument: see Channel.resolution_ps. */
    TIME_ROWS,     /* Row numbers: one row per cycle, and the clock is not among the signals. */
    TIME_UNSCALED, /* In order, but in no known unit. */
} TimeBase;

typedef struct {
    bool analog;
    bool wanted;           /* Set before the first read. A reader may skip the other channels. */
    double resolution_ps;  /* An edge truly lies less than this before its timestamp. 0 is exact. */
    double sample_rate_hz; /* For reports: the rate behind the resolution, or 0 if that is not known. */
    unsigned source;       /* Which file of a merged capture. */
} Channel;

typedef struct {
    char *name;         /* With its scope and without its range: "tb.dut.lcd_r". */
    size_t leaf;        /* Where the part after the scope starts in `name`. */
    uint32_t width;     /* 0 for a voltage. */
    uint32_t channel;   /* Bits run on through the following channels. */
    uint32_t first_bit; /* Of the rightmost, least significant digit. */
    bool has_range;     /* One bit with a range is a part of a bus that the writer split. */
    bool escaped;       /* The dump has a backslash after the first `scope_length` bytes of the name. */
    uint16_t scope_length;
    int32_t left; /* The indices as declared, [left:right]; [width-1:0] without a range. */
    int32_t right;
} Signal;

typedef struct {
    Signal *signals;
    size_t signal_count;
    Channel *channels;
    size_t channel_count;
    TimeBase time_base;
    bool four_state;        /* The format can hold x and z. */
    bool hides_unknowns;    /* But the simulator behind it has only 0 and 1. */
    bool unit_is_default;   /* TIME_UNSCALED because the stated unit is only a simulator's default. */
    bool is_pushed;         /* A program or a simulator supplies the pins. */
    bool lacks_time_column; /* A table whose rows are taken as cycles only because nothing says otherwise. */

    uint64_t tick_fs; /* Of a VCD or FST file that is read alone and as it is; otherwise 0. */

    size_t signal_capacity;
    size_t channel_capacity;
    size_t names_size;
} SignalTable;

/* Adds the channels for `width` bits, or one analog channel for a width of 0, and gives the first. */
bool signals_add_channels(SignalTable *table, uint32_t width, uint32_t *first, Error *error);

/* Names bits of existing channels. `scope` may be empty. A range that ends `name` ("r[7:0]", "r [3]",
 * "r[7..0]") is taken off it if it fits the width. Errors do not name the file: the caller adds that. */
bool signals_add(SignalTable *table, const char *scope, const char *name, uint32_t width, uint32_t channel,
                 uint32_t first_bit, Error *error);

/* The same for a variable of a VCD or FST file, which loses the backslash of an escaped name. */
bool signals_add_dumped(SignalTable *table, const char *scope, const char *name, uint32_t width,
                        uint32_t channel, Error *error);

/* Finds a range at the end of `name`. Returns the length of the name before it, or 0 if there is none. */
size_t signal_name_range(const char *name, int32_t *left, int32_t *right);

void signals_free(SignalTable *table);
