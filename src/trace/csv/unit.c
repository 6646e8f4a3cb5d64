#include "trace/csv/unit.h"

#include <math.h>
#include <string.h>

CsvText csv_split_unit(CsvText name, CsvText *unit) {
    *unit = (CsvText){0};
    const bool bracketed =
        name.length > 0 && (name.text[name.length - 1] == ')' || name.text[name.length - 1] == ']');
    for (size_t at = name.length; at-- > 0;) {
        if (name.text[at] && strchr(bracketed ? "([" : "_/ ", name.text[at])) {
            *unit = csv_trim((CsvText){name.text + at + 1, name.length - at - 1 - bracketed});
            return csv_trim((CsvText){name.text, at});
        }
    }
    return name;
}

double csv_unit_ps(CsvText unit) {
    /* The micro sign is in UTF-8 twice, and then in the Windows and DOS code pages. */
    static const char *const spellings[][9] = {
        {"fs"},
        {"ps", "picoseconds"},
        {"ns", "nsec", "nanoseconds"},
        {"us", "usec", "microseconds", "µs", "μs", "\xB5s", "\xE6s"},
        {"ms", "msec", "milliseconds"},
        {"s", "sec", "secs", "second", "seconds"},
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (csv_is_any(unit, spellings[i]))
            return pow(1000, (double)i - 1);
    }
    return 0;
}

double csv_unit_volts(CsvText unit) {
    static const char *const volts[] = {"V", "Volt", "Volts", NULL};
    return csv_is_any(unit, volts) ? 1 : csv_is(unit, "mV") ? 1e-3 : 0;
}

CsvText csv_bare_unit(CsvText cell) {
    CsvText unit;
    return csv_split_unit(cell, &unit).length == 0 && unit.text ? unit : cell;
}
