#include "pipeline/trace/csv/unit.h"

#include <math.h>
#include <string.h>

static bool starts_word(CsvText name, size_t at) {
    return at > 0 && name.text[at] >= 'A' && name.text[at] <= 'Z' && name.text[at - 1] >= 'a' &&
           name.text[at - 1] <= 'z';
}

/* As Chinese and Japanese keyboards type them. */
static bool split_wide_brackets(CsvText *name, CsvText *unit) {
    const size_t size = strlen("（");
    const CsvText rest = csv_after(*name, "（");
    if (rest.length < size || memcmp(rest.text + rest.length - size, "）", size) != 0)
        return false;
    *unit = csv_trim((CsvText){rest.text, rest.length - size});
    *name = csv_trim((CsvText){name->text, (size_t)(rest.text - name->text) - size});
    return true;
}

CsvText csv_split_unit(CsvText name, CsvText *unit) {
    *unit = (CsvText){0};
    if (split_wide_brackets(&name, unit))
        return name;
    const bool bracketed =
        name.length > 0 && (name.text[name.length - 1] == ')' || name.text[name.length - 1] == ']');
    for (size_t at = name.length; at-- > 0;) {
        if (name.text[at] && strchr(bracketed ? "([" : "_/ -,.", name.text[at])) {
            *unit = csv_trim((CsvText){name.text + at + 1, name.length - at - 1 - bracketed});
            return csv_trim((CsvText){name.text, at});
        }
        if (!bracketed && starts_word(name, at) && at + 1 < name.length) { /* But "mV" is one word. */
            *unit = (CsvText){name.text + at, name.length - at};
            return (CsvText){name.text, at};
        }
    }
    return name;
}

CsvText csv_split_quantity(CsvText cell, CsvText *unit) {
    size_t end = cell.length;
    while (end > 0 && (cell.text[end - 1] < '0' || cell.text[end - 1] > '9'))
        end--;
    *unit = end < cell.length ? csv_trim((CsvText){cell.text + end, cell.length - end}) : (CsvText){0};
    return (CsvText){cell.text, end};
}

static CsvText without_lead(CsvText unit) {
    const size_t lead = csv_starts_with(unit, "in ") ? 3 : csv_starts_with(unit, "unit:") ? 5 : 0;
    return lead > 0 ? csv_trim((CsvText){unit.text + lead, unit.length - lead}) : unit;
}

double csv_unit_ps(CsvText unit) {
    /* The micro sign is in UTF-8 twice, and then in the Windows and DOS code pages. */
    static const char *const spellings[][12] = {
        {"fs", "femtoseconds"},
        {"ps", "psec", "picoseconds"},
        {"ns", "nsec", "nsecs", "nanos", "nanosecond", "nanoseconds"},
        {"us", "usec", "usecs", "micros", "microsecond", "microseconds", "µsec", "µs", "μs", "\xB5s",
         "\xE6s"},
        {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"},
        {"s", "sec", "secs", "second", "seconds"},
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (csv_is_any(without_lead(unit), spellings[i]))
            return pow(1000, (double)i - 1);
    }
    return 0;
}

double csv_unit_volts(CsvText unit) {
    static const char *const spellings[][9] = {
        {"V", "Volt", "Volts", "VDC", "V DC"},
        {"mV", "mVolt", "mVolts", "millivolt", "millivolts", "mVDC", "mV DC"},
        {"uV", "microvolt", "microvolts", "µV", "μV", "\xB5V", "\xE6V"},
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (csv_is_any(without_lead(unit), spellings[i]))
            return 1 / pow(1000, (double)i);
    }
    return 0;
}

CsvText csv_bare_unit(CsvText cell) {
    CsvText unit;
    return csv_split_unit(cell, &unit).length == 0 && unit.text && *cell.text != '-' ? unit : cell;
}
