#include "pipeline/trace/csv/stamp.h"

#include "pipeline/trace/csv/cell.h"
#include "pipeline/trace/csv/unit.h"

#include <math.h>
#include <string.h>

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static uint64_t whole_power_of_ten(int exponent) {
    uint64_t power = 1;
    while (exponent-- > 0)
        power *= 10;
    return power;
}

static bool stamp_from_decimal(CsvDecimal number, CsvStamp *stamp) {
    *stamp =
        (CsvStamp){.first_place = number.exponent + number.digit_count - 1, .last_place = number.exponent};
    const double size = fabs(csv_decimal_value(number));
    if (size >= (double)(INT64_MAX / 2))
        return false;
    if (size < 1) {
        stamp->fraction = size;
    } else if (number.exponent >= 0) {
        stamp->whole = (int64_t)(number.digits * whole_power_of_ten(number.exponent));
    } else {
        const uint64_t divisor = whole_power_of_ten(-number.exponent);
        stamp->whole = (int64_t)(number.digits / divisor);
        stamp->fraction = (double)(number.digits % divisor) / (double)divisor;
    }
    stamp->whole *= number.negative ? -1 : 1;
    stamp->fraction *= number.negative ? -1 : 1;
    return true;
}

/* Reads numbers as `pattern` lays them out, where 9 is a digit and T may also be a space. */
static bool match(CsvText field, const char *pattern, int *numbers) {
    if (field.length < strlen(pattern))
        return false;
    *numbers = 0;
    for (const char *at = field.text; *pattern; pattern++, at++) {
        if (*pattern == '9' && is_digit(*at))
            *numbers = *numbers * 10 + (*at - '0');
        else if (*pattern != '9' && (*at == *pattern || (*pattern == 'T' && (*at == ' ' || *at == 't'))))
            *++numbers = 0;
        else
            return false;
    }
    return true;
}

/* Counts days with years that start in March, which puts the leap day last. */
static int64_t day_number(int year, int month, int day) {
    year -= month <= 2;
    return (int64_t)year * 365 + year / 4 - year / 100 + year / 400 + (153 * ((month + 9) % 12) + 2) / 5 +
           day;
}

static bool parse_zone(CsvText zone, int *offset_s) {
    int parts[2];
    *offset_s = 0;
    if (zone.length == 0 || csv_is(zone, "Z"))
        return true;
    const CsvText digits = {zone.text + 1, zone.length - 1};
    if (digits.length == 4 && match(digits, "9999", parts))
        *offset_s = 60 * (parts[0] / 100 * 60 + parts[0] % 100);
    else if (digits.length == 5 && match(digits, "99:99", parts))
        *offset_s = 60 * (parts[0] * 60 + parts[1]);
    else
        return false;
    *offset_s *= *zone.text == '-' ? -1 : 1;
    return *zone.text == '-' || *zone.text == '+';
}

/* Reads the seconds that start `text`, and leaves what follows them in it. */
static bool take_seconds(CsvText *text, CsvStamp *stamp) {
    size_t end = 0;
    while (end < text->length &&
           (is_digit(text->text[end]) || text->text[end] == '.' || text->text[end] == ','))
        end++;
    CsvDecimal seconds;
    const bool valid = csv_parse_decimal((CsvText){text->text, end}, &seconds) &&
                       csv_decimal_value(seconds) <= 61 && stamp_from_decimal(seconds, stamp);
    *text = (CsvText){text->text + end, text->length - end};
    stamp->first_place = 10;
    return valid;
}

static bool parse_date(CsvText field, CsvStamp *stamp) {
    static const char pattern[] = "9999-99-99T99:99:99";
    int parts[6];
    int offset_s;
    if (!match(field, pattern, parts) && !match(field, "9999/99/99T99:99:99", parts))
        return false;
    const size_t seconds_at = sizeof pattern - 3;
    CsvText rest = {field.text + seconds_at, field.length - seconds_at};
    if (!take_seconds(&rest, stamp) || !parse_zone(rest, &offset_s))
        return false;
    stamp->whole += day_number(parts[0], parts[1], parts[2]) * SECONDS_PER_DAY +
                    (parts[3] * 3600 + parts[4] * 60 - offset_s);
    stamp->form = STAMP_DATE;
    return true;
}

/* "12:30" could be hours or minutes, so two parts need a fraction, as spreadsheets write it. */
static bool parse_clock(CsvText field, CsvStamp *stamp) {
    static const char *const patterns[] = {"99:99:99", "9:99:99", "99:99.", "99:99,", "9:99.", "9:99,"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        int parts[3];
        if (!match(field, patterns[i], parts))
            continue;
        const size_t seconds_at = (size_t)(strrchr(patterns[i], ':') - patterns[i]) + 1;
        CsvText rest = {field.text + seconds_at, field.length - seconds_at};
        if (!take_seconds(&rest, stamp) || rest.length > 0)
            return false;
        stamp->whole += (int64_t)60 * (i < 2 ? parts[0] * 60 + parts[1] : parts[0]);
        stamp->form = STAMP_CLOCK;
        return true;
    }
    return false;
}

static bool parse_with_unit(CsvText field, double tick_ps, CsvStamp *stamp) {
    CsvText unit;
    CsvDecimal number;
    if (!csv_parse_decimal(csv_split_quantity(field, &unit), &number) || csv_unit_ps(unit) == 0)
        return false;
    number.exponent += (int)lround(log10(csv_unit_ps(unit) / tick_ps));
    const bool valid = stamp_from_decimal(number, stamp);
    stamp->form = STAMP_WITH_UNIT;
    return valid;
}

bool csv_parse_stamp(CsvText field, double tick_ps, CsvStamp *stamp) {
    CsvDecimal number;
    if (!csv_parse_decimal(field, &number))
        return parse_date(field, stamp) || parse_clock(field, stamp) ||
               parse_with_unit(field, tick_ps, stamp);
    if (!stamp_from_decimal(number, stamp))
        return false;
    stamp->form = !number.point && number.exponent == 0 ? STAMP_INTEGER : STAMP_DECIMAL;
    return true;
}
