#include "pipeline/trace/csv/time_heading.h"

#include "pipeline/trace/csv/unit.h"

/* Takes the last word off the name. */
static CsvText take_word(CsvText *name) {
    CsvText word;
    const CsvText whole = *name;
    *name = csv_split_unit(whole, &word);
    name->length = word.text ? name->length : 0;
    return word.text ? word : whole;
}

/* "Elapsed time" does, and "rise time" does not. */
static bool names_time(CsvText name, bool may_be_short) {
    static const char *const times[] = {"time",  "times",     "timestamp", "elapsed",  "simtime",
                                        "$time", "$realtime", "uptime",    "datetime", "zeit",
                                        "temps", "tiempo",    "tempo",     NULL};
    static const char *const fillers[] = {"",         "in",  "stamp",    "sim",   "simulation", "rel",
                                          "relative", "abs", "absolute", "since", "start",      "date",
                                          "sample",   "run", "test",     NULL};
    bool named = false;
    while (name.length > 0) {
        const CsvText word = take_word(&name);
        if (csv_is_any(word, times) || (may_be_short && name.length == 0 && csv_is(word, "t")))
            named = true;
        else if (!csv_is_any(word, fillers))
            return false;
    }
    return named;
}

static bool names_interval(CsvText name) {
    static const char *const intervals[] = {"delta", "dt",   "duration", "period", "interval", "delay",
                                            "step",  "wait", "width",    "length", "hold",     NULL};
    while (name.length > 0) {
        if (csv_is_any(take_word(&name), intervals))
            return true;
    }
    return false;
}

CsvTimeHeading csv_time_heading(CsvText name, CsvText unit_below, bool is_first) {
    static const char *const signals[] = {"s", "fs", "ps",
                                          NULL}; /* A select, a frame sync, a present state. */
    CsvText unit;
    const CsvText base = csv_split_unit(name, &unit);
    const bool bracketed = unit.text && unit.text + unit.length < name.text + name.length;
    const double below_ps = csv_unit_ps(csv_bare_unit(unit_below));
    if (csv_unit_ps(unit) > 0 && names_time(base, true))
        return (CsvTimeHeading){.naming = NAMES_TIME_AND_UNIT, .tick_ps = csv_unit_ps(unit)};
    if (is_first && csv_unit_ps(name) > 0 && !csv_is_any(name, signals))
        return (CsvTimeHeading){.naming = NAMES_TIME_AND_UNIT, .tick_ps = csv_unit_ps(name)};
    if (below_ps > 0 && (is_first || names_time(name, true)))
        return (CsvTimeHeading){.naming = NAMES_TIME_AND_UNIT, .tick_ps = below_ps};
    if (names_time(name, is_first))
        return (CsvTimeHeading){.naming = NAMES_TIME};
    const bool surely_unit =
        bracketed || !(csv_is_any(unit, signals) || csv_is(unit, "ns")); /* A next state. */
    if (is_first && csv_unit_ps(unit) > 0 && surely_unit && !names_interval(base))
        return (CsvTimeHeading){.naming = NAMES_TIME_UNIT, .tick_ps = csv_unit_ps(unit)};
    const bool is_bus = bracketed && unit.length > 0 && *unit.text >= '0' && *unit.text <= '9';
    return (CsvTimeHeading){.has_other_unit = bracketed && names_time(base, false) && (is_first || !is_bus),
                            .names_interval = names_interval(name)};
}
