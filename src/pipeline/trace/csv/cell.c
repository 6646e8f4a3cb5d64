#include "pipeline/trace/csv/cell.h"

#include "pipeline/trace/csv/unit.h"

#include <math.h>
#include <string.h>

#define DIGIT_LIMIT 19 /* That fit 64 bits; later ones are dropped. */
#define EXPONENT_LIMIT 300

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static double power_of_ten(int exponent) {
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    return exponent < (int)COUNT_OF(exact) ? exact[exponent] : pow(10, exponent);
}

static const char *take_sign(const char *at, const char *end, bool *negative) {
    static const char typeset_minus[] = "\xE2\x88\x92";
    const bool typeset = end - at > 3 && memcmp(at, typeset_minus, 3) == 0;
    *negative = typeset || (at < end && *at == '-');
    return at + (typeset ? 3 : at < end && (*at == '-' || *at == '+'));
}

static bool take_exponent(const char *at, const char *end, int *exponent) {
    bool negative;
    if ((*at | 0x20) != 'e' || (at = take_sign(at + 1, end, &negative)) == end)
        return false;
    int value = 0;
    for (; at < end && is_digit(*at) && value <= EXPONENT_LIMIT; at++)
        value = value * 10 + (*at - '0');
    *exponent += negative ? -value : value;
    return at == end;
}

bool csv_parse_decimal(CsvText field, CsvDecimal *number) {
    *number = (CsvDecimal){0};
    if (field.length == 0)
        return false;
    const char *end = field.text + field.length;
    const char *at = take_sign(field.text, end, &number->negative);
    bool has_digit = false;
    for (; at < end; at++) {
        if (is_digit(*at)) {
            has_digit = true;
            const bool kept = number->digit_count < DIGIT_LIMIT;
            number->digits = kept ? number->digits * 10 + (uint64_t)(*at - '0') : number->digits;
            number->digit_count += kept && number->digits > 0;
            number->exponent += !kept - (number->point != 0);
        } else if ((*at == '.' || *at == ',') && !number->point) {
            number->point = *at;
        } else {
            break;
        }
    }
    return has_digit && (at == end || take_exponent(at, end, &number->exponent)) &&
           number->exponent >= -EXPONENT_LIMIT && number->exponent <= EXPONENT_LIMIT - DIGIT_LIMIT;
}

double csv_decimal_value(CsvDecimal number) {
    const double digits = (double)number.digits;
    const double size = number.exponent < 0 ? digits / power_of_ten(-number.exponent)
                                            : digits * power_of_ten(number.exponent);
    return number.negative && size > 0 ? -size : size;
}

bool csv_parse_real(CsvText field, double *value) {
    CsvDecimal number;
    if (!csv_parse_decimal(field, &number))
        return false;
    *value = csv_decimal_value(number);
    return true;
}

bool csv_parse_volts(CsvText field, double volts_per_unit, double *volts) {
    CsvText unit;
    if (!csv_parse_real(field, volts)) {
        if (!csv_parse_real(csv_split_quantity(field, &unit), volts))
            return false;
        volts_per_unit = csv_unit_volts(unit);
    }
    *volts *= volts_per_unit;
    return volts_per_unit > 0;
}

bool csv_parse_level(CsvText field, uint32_t *level) {
    static const char *const lows[] = {"false", "low",      "L",      "lo",   "off",
                                       "no",    "disabled", "falsch", "faux", NULL};
    static const char *const highs[] = {"true", "high",    "H",    "hi",   "on",
                                        "yes",  "enabled", "wahr", "vrai", NULL};
    if (field.length == 1 && is_digit(*field.text)) {
        *level = *field.text == '1';
        return *field.text <= '1';
    }
    double number;
    if (csv_parse_real(field, &number)) {
        *level = number == 1;
        return number == 0 || number == 1;
    }
    *level = csv_is_any(field, highs);
    return *level || csv_is_any(field, lows);
}

bool csv_is_unknown(CsvText field) {
    static const char *const words[] = {"nan", "-nan", "inf", "+inf", "-inf", "U", NULL};
    if (field.length == 0 || is_digit(*field.text))
        return false;
    size_t count = 0;
    while (count < field.length && (field.text[count] | 0x22) == 'z') /* x, X, z or Z. */
        count++;
    return count == field.length || csv_is_any(field, words);
}

CsvText csv_digits(CsvText field, unsigned radix) {
    size_t prefix = 0;
    if (radix == 16)
        prefix = csv_starts_with(field, "0x") ? 2 : csv_starts_with(field, "h");
    if (radix == 2)
        prefix = csv_starts_with(field, "0b") ? 2 : csv_starts_with(field, "b");
    return prefix < field.length ? (CsvText){field.text + prefix, field.length - prefix} : field;
}

static bool parse_signed(CsvText field, uint32_t width, uint32_t *words) {
    const size_t word_count = (width + 31) / 32;
    const char *end = field.text + field.length;
    bool negative;
    const char *at = take_sign(field.text, end, &negative);
    bool valid = at < end;
    for (; valid && at < end; at++) {
        uint64_t carry = (uint64_t)(unsigned char)*at - '0';
        valid = carry <= 9;
        for (size_t i = 0; i < word_count; i++, carry >>= 32) {
            carry += (uint64_t)words[i] * 10;
            words[i] = (uint32_t)carry;
        }
        valid &= carry == 0;
    }
    const uint32_t top_mask = low_bits((width - 1) % 32 + 1);
    valid &= words[word_count - 1] <= top_mask;
    uint64_t carry = 1;
    for (size_t i = 0; negative && i < word_count; i++, carry >>= 32) {
        carry += (uint32_t)~words[i];
        words[i] = (uint32_t)carry;
    }
    words[word_count - 1] &= top_mask;
    return valid;
}

/* NumPy and pandas write whole numbers as 255.0 or 2.55e+02. */
static bool parse_whole_real(CsvText field, uint32_t width, uint32_t *words) {
    double number;
    if (width > 32 || !csv_parse_real(field, &number) || number != floor(number) || number < 0 ||
        number > low_bits(width))
        return false;
    *words = (uint32_t)number;
    return true;
}

static bool parse_digits(CsvText digits, unsigned radix, uint32_t width, CsvBits *bits) {
    const unsigned digit_bits = (unsigned)__builtin_ctz(radix);
    size_t bit = 0;
    for (size_t i = digits.length; i-- > 0;) {
        const int letter = digits.text[i] | 0x20;
        const bool unknown = letter == 'x' || letter == 'z';
        const unsigned value = is_digit(digits.text[i])         ? (unsigned)(letter - '0')
                               : letter >= 'a' && letter <= 'f' ? (unsigned)(letter - 'a' + 10)
                               : unknown                        ? (letter == 'z') * (radix - 1)
                                                                : radix;
        if (value >= radix)
            return false;
        for (unsigned place = 0; place < digit_bits; place++, bit++) {
            if (bit < width) {
                bits->value[bit / 32] |= (value >> place & 1) << bit % 32;
                bits->unknown[bit / 32] |= (uint32_t)unknown << bit % 32;
            } else if (!unknown && value >> place & 1) {
                return false;
            }
        }
    }
    return digits.length > 0;
}

bool csv_parse_bits(CsvText field, unsigned radix, uint32_t width, CsvBits *bits) {
    const bool unknown = csv_is_unknown(field);
    for (uint32_t first = 0; first < width; first += 32) {
        bits->unknown[first / 32] = unknown ? low_bits(MIN(width - first, 32)) : 0;
        bits->value[first / 32] = unknown && (*field.text | 0x20) == 'z' ? bits->unknown[first / 32] : 0;
    }
    if (unknown || (width == 1 && csv_parse_level(field, bits->value)))
        return true;
    if (radix == 10)
        return field.length > 0 &&
               (parse_signed(field, width, bits->value) || parse_whole_real(field, width, bits->value));
    return parse_digits(csv_digits(field, radix), radix, width, bits);
}
