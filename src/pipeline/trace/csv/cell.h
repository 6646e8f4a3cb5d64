/* The values that a field can hold. Each function returns false if the field is not one. */
#pragma once

#include "pipeline/trace/csv/tokenizer.h"

#define CSV_WIDTH_LIMIT 4096 /* Bits in one column. */
#define CSV_WIDTH_WORDS (CSV_WIDTH_LIMIT / 32)

/* A number as it was written: digits x 10^exponent. */
typedef struct {
    bool negative;
    uint64_t digits;
    int digit_count; /* Without leading zeros. */
    int exponent;
    char point; /* '.', ',' or 0. */
} CsvDecimal;

/* Words from the least significant, as in Change. */
typedef struct {
    uint32_t value[CSV_WIDTH_WORDS];
    uint32_t unknown[CSV_WIDTH_WORDS];
} CsvBits;

/* The point may be a comma. */
bool csv_parse_decimal(CsvText field, CsvDecimal *number);
double csv_decimal_value(CsvDecimal number);
bool csv_parse_real(CsvText field, double *value);

/* A unit in the field, as in "3.3 V", wins over the column's. */
bool csv_parse_volts(CsvText field, double volts_per_unit, double *volts);

/* 0, 1, 1.0, true, low, on and the like. */
bool csv_parse_level(CsvText field, uint32_t *level);

/* Whether the field is only x or z, or says "not a number". */
bool csv_is_unknown(CsvText field);

/* The digits without a prefix that suits the radix: 0x or h, 0b or b. */
CsvText csv_digits(CsvText field, unsigned radix);

/* Radix 2, 8 or 16, where a digit may be x or z; or 10, with a sign. The value must fit `width`. */
bool csv_parse_bits(CsvText field, unsigned radix, uint32_t width, CsvBits *bits);
