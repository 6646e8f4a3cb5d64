/* Telling from its cells whether a column holds a level, a bus or a voltage. */
#include "pipeline/trace/csv/survey.h"

#include <string.h>

#define SUPPLY_VOLTS_LIMIT 48

enum { FORM_LEVEL = 1, FORM_BINARY = 2, FORM_DECIMAL = 4, FORM_HEX = 8, FORM_REAL = 16, FORM_ALL = 31 };

static bool consists_of(CsvText text, const char *characters) {
    for (size_t i = 0; i < text.length; i++) {
        if (!text.text[i] || !strchr(characters, text.text[i]))
            return false;
    }
    return true;
}

static void note_largest(CsvColumnSurvey *seen, CsvText cell, unsigned radix) {
    CsvBits bits;
    const uint64_t value =
        csv_parse_bits(cell, radix, 64, &bits) ? (uint64_t)bits.value[1] << 32 | bits.value[0] : UINT64_MAX;
    seen->largest[radix == 16] = MAX(seen->largest[radix == 16], value);
}

static unsigned forms_of(CsvColumnSurvey *seen, CsvText cell) {
    uint32_t level;
    CsvDecimal number;
    double volts;
    unsigned forms = csv_parse_level(cell, &level) ? FORM_LEVEL : 0;
    if (csv_parse_decimal(cell, &number)) {
        forms |= FORM_REAL | (consists_of(cell, "+-0123456789") ? FORM_DECIMAL : 0);
        seen->negative |= number.negative;
        seen->points[0] |= number.point == '.';
        seen->points[1] |= number.point == ',';
    } else if (csv_parse_volts(cell, 1, &volts)) {
        forms |= FORM_REAL;
    }
    forms |= consists_of(csv_digits(cell, 2), "01xXzZ") ? FORM_BINARY : 0;
    forms |= consists_of(csv_digits(cell, 16), "0123456789abcdefABCDEFxXzZ") ? FORM_HEX : 0;
    return forms;
}

static void note_length(CsvColumnSurvey *seen, size_t length) {
    seen->shortest = seen->values++ == 0 ? length : MIN(seen->shortest, length);
    seen->longest = MAX(seen->longest, length);
}

void csv_survey_cell(CsvColumnSurvey *seen, CsvText cell) {
    if (cell.length == 1 && (*cell.text | 1) == '1') {
        note_length(seen, 1);
        return;
    }
    if (cell.length == 0 || csv_is_unknown(cell)) {
        seen->unknowns += cell.length > 0;
        return;
    }
    const unsigned forms = forms_of(seen, cell) & ~seen->excluded_forms;
    if (forms == 0) {
        seen->words++;
        return;
    }
    seen->excluded_forms = FORM_ALL & ~forms;
    const CsvText digits = csv_digits(cell, forms & FORM_BINARY && cell.length > 2 ? 2 : 16);
    note_length(seen, digits.length);
    seen->prefixed |= digits.length < cell.length;
    seen->leading_zero |= digits.length > 1 && *digits.text == '0';
    if (forms & FORM_DECIMAL)
        note_largest(seen, cell, 10);
    if (forms & FORM_HEX)
        note_largest(seen, cell, 16);
}

static bool may_be(const CsvColumnSurvey *seen, unsigned form) {
    return !(seen->excluded_forms & form);
}

bool csv_only_levels(const CsvLayout *layout, const CsvSurvey *survey) {
    /* A voltage may rest at 0 too, but then rows repeat, which an export of changes does only at its end. */
    if (layout->time_kind == CSV_TIME_STAMPS && layout->stated_rate_hz == 0 && survey->idle_rows > 2)
        return false;
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].kind == COLUMN_UNDECIDED &&
            (!may_be(&survey->columns[i], FORM_LEVEL) || survey->columns[i].longest > 1))
            return false;
    }
    return true;
}

/* Whether every cell has the digits that Verilog's %h gives a bus of this width. */
static bool has_hex_length(const CsvColumnSurvey *seen, uint32_t width) {
    return seen->shortest == seen->longest && seen->longest == (width + 3) / 4;
}

/* By a letter, or by padding to fewer digits than a decimal would need, as it does from 7 bits up. */
static bool is_plainly_hex(const CsvColumnSurvey *seen, uint32_t width) {
    const bool padded = width >= 7 && seen->leading_zero && has_hex_length(seen, width);
    return may_be(seen, FORM_HEX) && !seen->prefixed &&
           (padded || seen->excluded_forms == (FORM_ALL & ~FORM_HEX));
}

/* 0 if the column is not a number of bits. Padded digits are hexadecimal if any column plainly is. */
static unsigned choose_radix(const CsvColumnSurvey *seen, uint32_t width, bool hex_nearby) {
    const bool padded = seen->shortest == seen->longest && (seen->leading_zero || width > 0);
    if (may_be(seen, FORM_BINARY) &&
        (seen->prefixed || (padded && (width ? seen->longest == width : !hex_nearby || seen->longest > 2))))
        return 2;
    if (may_be(seen, FORM_HEX) && hex_nearby && (seen->leading_zero || has_hex_length(seen, width)))
        return 16;
    if (may_be(seen, FORM_DECIMAL))
        return seen->negative && width == 0 ? 0 : 10;
    return may_be(seen, FORM_HEX) ? 16 : width > 1 ? 10 : 0;
}

/* Whole bytes, unless the values reach the full scale of fewer bits, as 31 and 63 do. */
static uint32_t guess_width(const CsvColumnSurvey *seen, unsigned radix) {
    const uint64_t largest = MAX(seen->largest[radix == 16], 1);
    if (radix == 2 || largest == UINT64_MAX)
        return (uint32_t)MIN(seen->longest * (radix == 2 ? 1 : 4), UINT32_MAX);
    const uint32_t needed = 64 - (uint32_t)__builtin_clzll(largest);
    return (largest & (largest + 1)) == 0 ? needed : (needed + 7) / 8 * 8;
}

static void doubt_radix(Trace *trace, const CsvColumn *column, const CsvColumnSurvey *seen) {
    const bool reads_two_ways = may_be(seen, FORM_DECIMAL) && seen->largest[0] != seen->largest[1];
    const bool looks_hex = column->radix == 16 || (seen->leading_zero && has_hex_length(seen, column->width));
    if (reads_two_ways && looks_hex && may_be(seen, FORM_HEX))
        text_printf(&trace->warnings,
                    "the column '%s' is taken in base %u; to be sure, write hexadecimal with 0x and decimal "
                    "without leading zeros\n",
                    column->name, column->radix);
}

static void decide(Trace *trace, CsvColumn *column, const CsvColumnSurvey *seen, bool hex_nearby) {
    const bool is_level = may_be(seen, FORM_LEVEL) && column->width <= 1;
    const bool is_supply = column->may_be_supply && column->width == 0 && may_be(seen, FORM_DECIMAL) &&
                           seen->largest[0] <= SUPPLY_VOLTS_LIMIT;
    column->radix = is_level ? 2 : is_supply ? 0 : choose_radix(seen, column->width, hex_nearby);
    column->kind = column->radix ? COLUMN_BITS : COLUMN_VOLTS;
    if (column->radix >= 10 && column->width > 0)
        doubt_radix(trace, column, seen);
    if (!column->radix || column->width > 0)
        return;
    column->width = is_level ? 1 : guess_width(seen, column->radix);
    if (column->width > 1)
        text_printf(&trace->warnings,
                    "the column '%s' is taken as %u bits in base %u; to be sure, name it like '%s[%u:0]', "
                    "or '%s (%s)' for a voltage\n",
                    column->name, column->width, column->radix, column->name, column->width - 1, column->name,
                    seen->largest[0] > UINT8_MAX ? "mV" : "V");
}

static bool holds_text(const CsvLayout *layout, const CsvColumn *column, const CsvColumnSurvey *seen) {
    if (column->kind != COLUMN_UNDECIDED)
        return column->kind == COLUMN_BITS && column->radix == 0;
    return seen->values <= seen->words || (layout->has_decoders && seen->words + seen->unknowns > 0);
}

static void tell_of_unused(Trace *trace, const CsvLayout *layout, const CsvColumn *column,
                           const CsvColumnSurvey *seen) {
    if (column->is_other_time && layout->time_column != CSV_NO_COLUMN)
        text_printf(&trace->warnings,
                    "the column '%s' is left out: the time is taken from '%s' in column %zu\n", column->name,
                    layout->columns[layout->time_column].name, layout->time_column + 1);
    if (column->kind == COLUMN_VOLTS && seen->empty_cells > 0 && !layout->row_per_sample)
        text_printf(&trace->warnings, "the column '%s' has empty cells, in which it keeps its last value\n",
                    column->name);
}

bool csv_decide_columns(Trace *trace, CsvLayout *layout, const CsvSurvey *survey, Error *error) {
    bool hex_nearby = false;
    for (size_t i = 0; i < layout->column_count; i++) {
        const CsvColumnSurvey *seen = &survey->columns[i];
        CsvColumn *column = &layout->columns[i];
        const bool only_unknown =
            seen->unknowns > 0 && seen->words == 0 && !layout->has_decoders && !layout->x_is_unrecorded;
        if (holds_text(layout, column, seen) && !only_unknown) {
            text_printf(&trace->warnings, "the column '%s' is left out: it does not hold levels or numbers\n",
                        column->name);
            column->kind = COLUMN_SKIPPED;
        }
        if (column->kind == COLUMN_UNDECIDED && seen->points[0] && seen->points[1])
            return FAIL(error,
                        "%s: the column '%.80s' has both decimal points and decimal commas; save it without "
                        "separators for thousands",
                        trace->name, column->name);
        hex_nearby |= column->kind == COLUMN_UNDECIDED && is_plainly_hex(seen, column->width);
        if (seen->may_be_grouped)
            text_printf(&trace->warnings,
                        "the column '%s' is read with '%c' as its decimal mark; if that parts thousands, "
                        "save the table without it\n",
                        column->name, csv_thousands_mark(layout));
    }
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].kind != COLUMN_UNDECIDED)
            continue;
        decide(trace, &layout->columns[i], &survey->columns[i], hex_nearby);
        trace->table.four_state |= survey->columns[i].unknowns > 0 &&
                                   layout->columns[i].kind == COLUMN_BITS && !layout->x_is_unrecorded;
    }
    for (size_t i = 0; i < layout->column_count; i++)
        tell_of_unused(trace, layout, &layout->columns[i], &survey->columns[i]);
    return true;
}
