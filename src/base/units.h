/* Reading and writing numbers with units. */
#pragma once

#include "base/common.h"

#define PS_PER_SECOND 1e12
#define PS_PER_MS INT64_C(1000000000)

/* Times stay within this of zero, about 26 days, so that sums and differences cannot overflow. */
#define TIME_LIMIT_PS (INT64_C(1) << 61)

typedef enum {
    UNIT_NONE,
    UNIT_HERTZ,
    UNIT_PICOSECONDS, /* Shown in seconds, with a prefix. */
    UNIT_VOLTS,
    UNIT_PERCENT,
    UNIT_CLOCKS,
    UNIT_LINES,
    UNIT_FRAMES,
    UNIT_BITS,
} Unit;

static inline bool unit_is_raster_count(Unit unit) {
    return unit == UNIT_CLOCKS || unit == UNIT_LINES;
}

/* Short text returned by value, for use within one expression. */
typedef struct {
    char text[64];
} Label;

/* Reads a finite decimal number. Returns the first character after it, or NULL if there is none. */
const char *parse_number(const char *string, double *value);

/* Reads a unit with its prefix, such as "MHz" or "ns". `scale` converts a number in it to `unit`. */
bool parse_unit(const char *string, Unit *unit, double *scale);

/* Reads "65MHz", "65 mhz", "65M", "65e6" or "200 MS/s". The result is above zero. */
bool parse_frequency(const char *string, double *hertz);

/* Reads "1.5ms" or "-20 us". Only zero may go without a unit. */
bool parse_duration(const char *string, int64_t *picoseconds);

/* Whether `next` is the unit of the number that `value` ends in, as where a shell has split "9 MHz". */
bool is_detached_unit(const char *value, const char *next);

/* The unit as JSON reports name it, and a value converted to that unit. */
const char *unit_symbol(Unit unit);
double unit_to_reported(Unit unit, double value);

/* "9 MHz", "11.9 ns", "2 clocks". */
Label label_value(double value, Unit unit);

/* "55..65 us", or one value where both ends read the same. */
Label label_range(double low, double high, Unit unit);

/* "24 MHz", to four digits: a resolution may include the rounding of its timestamps. */
Label label_sample_rate(double resolution_ps);

/* A place in a trace, to the nanosecond: "18.207323 ms". */
Label label_time(int64_t time_ps);

/* "19,200". */
Label label_count(uint64_t count);
