/* Bits of a trace's signals, put side by side, and the expressions that name them. */
#pragma once

#include "base/text.h"
#include "pipeline/trace/signals.h"

#define BUS_WIDTH_LIMIT 64

typedef struct {
    const Signal *signal; /* NULL for a constant. */
    uint32_t offset;      /* From the signal's rightmost digit. */
    bool inverted;        /* A constant is an inverted or a plain 0. */
} Bit;

typedef struct {
    unsigned width;
    Bit bits[BUS_WIDTH_LIMIT]; /* Least significant first. */
} Bus;

static inline uint32_t bit_channel(const Bit *bit) {
    return bit->signal->channel + (bit->signal->first_bit + bit->offset) / CHANNEL_BITS;
}

static inline unsigned bit_shift(const Bit *bit) {
    return (bit->signal->first_bit + bit->offset) % CHANNEL_BITS;
}

static inline bool bit_is_voltage(const Bit *bit) {
    return bit->signal && bit->signal->width == 0;
}

/* Whether both read the same bit of the trace, under whatever names. */
bool bits_are_same(const Bit *first, const Bit *second);

/* A signal's bits from `offset` up, at most BUS_WIDTH_LIMIT of them. */
Bus bus_of_signal(const Signal *signal, uint32_t offset, unsigned width);
Bus bus_slice(const Bus *bus, unsigned offset, unsigned width);

/* Takes name, scope.name, "quoted name", bus[7:2], bus[3], {a,b,c}, !expression, 0 and 1.
 * Where a channel is itself named 0 or 1, that name means the channel; 1'b0 and 1'b1 are always constants. */
bool bus_parse(Bus *bus, const char *expression, const SignalTable *table, Error *error);

/* Adds an expression that bus_parse takes back, with the shortest names that are unambiguous. */
void bus_describe(Text *text, const Bus *bus, const SignalTable *table);
