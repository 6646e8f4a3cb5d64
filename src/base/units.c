#include "base/units.h"

#include "base/c_locale.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    Unit unit;
    double scale;
} Spelling;

/* Within a unit, the spellings that labels use come first, from the largest down. */
static const Spelling spellings[] = {
    {"GHz", UNIT_HERTZ, 1e9},      {"MHz", UNIT_HERTZ, 1e6},      {"kHz", UNIT_HERTZ, 1e3},
    {"Hz", UNIT_HERTZ, 1},         {"s", UNIT_PICOSECONDS, 1e12}, {"ms", UNIT_PICOSECONDS, 1e9},
    {"us", UNIT_PICOSECONDS, 1e6}, {"ns", UNIT_PICOSECONDS, 1e3}, {"ps", UNIT_PICOSECONDS, 1},
    {"µs", UNIT_PICOSECONDS, 1e6}, {"μs", UNIT_PICOSECONDS, 1e6}, {"V", UNIT_VOLTS, 1},
    {"mV", UNIT_VOLTS, 1e-3},      {"%", UNIT_PERCENT, 1},        {"clk", UNIT_CLOCKS, 1},
    {"clocks", UNIT_CLOCKS, 1},    {"line", UNIT_LINES, 1},       {"lines", UNIT_LINES, 1},
    {"frame", UNIT_FRAMES, 1},     {"frames", UNIT_FRAMES, 1},    {"bit", UNIT_BITS, 1},
    {"bits", UNIT_BITS, 1},
};

static const struct {
    const char *symbol;
    const char *noun; /* For units that are counted. */
} unit_names[] = {
    [UNIT_NONE] = {"", NULL},        [UNIT_HERTZ] = {"Hz", NULL},        [UNIT_PICOSECONDS] = {"s", NULL},
    [UNIT_VOLTS] = {"V", NULL},      [UNIT_PERCENT] = {"%", NULL},       [UNIT_CLOCKS] = {"clk", "clock"},
    [UNIT_LINES] = {"line", "line"}, [UNIT_FRAMES] = {"frame", "frame"}, [UNIT_BITS] = {"bit", "bit"},
};

const char *parse_number(const char *string, double *value) {
    /* strtod would also take leading spaces, hexadecimal, "inf" and "nan". */
    const size_t span = strspn(string, "+-.0123456789eE");
    char *end;
    const locale_t previous = c_locale_enter();
    *value = strtod(string, &end);
    c_locale_leave(previous);
    return end > string && end <= string + span && isfinite(*value) ? end : NULL;
}

bool parse_unit(const char *string, Unit *unit, double *scale) {
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (ascii_compare(spellings[i].name, string) == 0) {
            *unit = spellings[i].unit;
            *scale = spellings[i].scale;
            return true;
        }
    }
    return false;
}

static const char *parse_number_before_unit(const char *string, double *value) {
    const char *rest = parse_number(string + strspn(string, " "), value);
    return rest ? rest + strspn(rest, " ") : NULL;
}

bool parse_frequency(const char *string, double *hertz) {
    static const char *const endings[] = {"", "Hz", "S/s", "Sa/s", "Sps", NULL};
    const char *rest = parse_number_before_unit(string, hertz);
    if (!rest)
        return false;
    const int prefix = *rest | 0x20;
    const double scale = prefix == 'k' ? 1e3 : prefix == 'm' ? 1e6 : prefix == 'g' ? 1e9 : 1;
    /* Rounding to a millihertz makes 33.2 MHz exactly 33200000. */
    *hertz = round(*hertz * scale * 1e3) / 1e3;
    return string_index(endings, rest + (scale > 1)) >= 0 && *hertz > 0 && *hertz <= PS_PER_SECOND;
}

bool parse_duration(const char *string, int64_t *picoseconds) {
    double value;
    double scale = 0;
    Unit unit = UNIT_PICOSECONDS;
    const char *rest = parse_number_before_unit(string, &value);
    if (!rest || (*rest ? !parse_unit(rest, &unit, &scale) : value != 0))
        return false;
    if (unit != UNIT_PICOSECONDS || fabs(value * scale) > (double)TIME_LIMIT_PS)
        return false;
    *picoseconds = llround(value * scale);
    return true;
}

bool is_detached_unit(const char *value, const char *next) {
    const char *equals = strrchr(value, '=');
    double number;
    const char *rest = parse_number(equals ? equals + 1 : value, &number);
    if (!rest || *rest || !*next || strchr("+-.0123456789", *next))
        return false;
    Unit unit;
    char rate[16];
    return parse_unit(next, &unit, &number) ||
           (format_into(rate, sizeof rate, "1 %s", next) < sizeof rate && parse_frequency(rate, &number));
}

const char *unit_symbol(Unit unit) {
    return unit_names[unit].symbol;
}

double unit_to_reported(Unit unit, double value) {
    return unit == UNIT_PICOSECONDS ? value / PS_PER_SECOND : value;
}

static Spelling spelling_for(double magnitude, Unit unit) {
    if (magnitude == 0)
        magnitude = unit == UNIT_PICOSECONDS ? 1e3 : 1;
    Spelling best = {unit_symbol(unit), unit, INFINITY};
    for (size_t i = 0; i < COUNT_OF(spellings) && best.scale > magnitude; i++) {
        if (spellings[i].unit == unit && spellings[i].scale < best.scale)
            best = spellings[i];
    }
    best.scale = isfinite(best.scale) ? best.scale : 1;
    return best;
}

static Label label_number(double value) {
    Label label;
    format_into(label.text, sizeof label.text, fabs(value) >= 1e6 ? "%.0f" : "%.6g", value + 0.0);
    return label;
}

Label label_range(double low, double high, Unit unit) {
    const Spelling spelling = spelling_for(fmax(fabs(low), fabs(high)), unit);
    const Label first = label_number(low / spelling.scale);
    const Label last = label_number(high / spelling.scale);
    const bool single = strcmp(first.text, last.text) == 0;
    const char *noun = unit_names[unit].noun;
    Label label;
    format_into(label.text, sizeof label.text, "%s%s%s%s%s%s", first.text, single ? "" : "..",
                single ? "" : last.text, unit == UNIT_NONE ? "" : " ", noun ? noun : spelling.name,
                noun && !(single && strcmp(last.text, "1") == 0) ? "s" : "");
    return label;
}

Label label_value(double value, Unit unit) {
    return label_range(value, value, unit);
}

Label label_sample_rate(double resolution_ps) {
    const double rate_hz = PS_PER_SECOND / resolution_ps;
    const double step_hz = pow(10, floor(log10(rate_hz)) - 3);
    return label_value(round(rate_hz / step_hz) * step_hz, UNIT_HERTZ);
}

Label label_time(int64_t time_ps) {
    Label label;
    format_into(label.text, sizeof label.text, "%.6f ms", (double)time_ps / (double)PS_PER_MS);
    return label;
}

Label label_count(uint64_t count) {
    char digits[24];
    const size_t length = format_into(digits, sizeof digits, "%" PRIu64, count);
    Label label = {{0}};
    for (size_t from = 0, to = 0; from < length; from++) {
        if (from > 0 && (length - from) % 3 == 0)
            label.text[to++] = ',';
        label.text[to++] = digits[from];
    }
    return label;
}
