#include "pipeline/verdict/figure.h"

#include <string.h>

/* Within this share of 1 ms a value reads "1000 us", which is the same figure in other letters. */
#define LAST_DIGIT_SHARE 5e-7

static bool reads_as_limit(double value, double limit, Unit unit) {
    return isfinite(limit) && (fabs(value - limit) <= LAST_DIGIT_SHARE * fabs(limit) ||
                               strcmp(label_value(value, unit).text, label_value(limit, unit).text) == 0);
}

/* A value that reads as its limit looks legal, unless the limit is exclusive. `outwards` is -1 or +1. */
static bool misleads(double value, const Limit *limit, int outwards, Unit unit, Status status) {
    if (limit->origin != FROM_ZERO || !status_is_decided(status) ||
        !reads_as_limit(value, limit->value, unit))
        return false;
    const double excess = (value - limit->value) * outwards;
    return status == STATUS_PASS ? limit->exclusive && excess < 0 : excess > 0;
}

/* The limit that the value would be mistaken for, or NULL. */
static const Limit *mistaken_limit(double value, const Limit *min, const Limit *max, Unit unit,
                                   Status status) {
    return misleads(value, min, -1, unit, status) ? min : misleads(value, max, 1, unit, status) ? max : NULL;
}

static Label label_from(const Limit *limit, double value, Unit unit) {
    if (!limit)
        return label_value(value, unit);
    Label label;
    format_into(label.text, sizeof label.text, "%s %c %s", label_value(limit->value, unit).text,
                value < limit->value ? '-' : '+', label_value(fabs(value - limit->value), unit).text);
    return label;
}

Label figure_of_value(const Rule *rule, double value, Status status) {
    return label_from(mistaken_limit(value, &rule->min, &rule->max, rule->unit, status), value, rule->unit);
}

Label figure_of_violation(const Violation *violation, double value) {
    const Unit unit = violation->rule->unit;
    const Label figure = label_from(
        mistaken_limit(value, &violation->min, &violation->max, unit, violation->status), value, unit);
    if (!violation->one_sided || value != violation->measured)
        return figure;
    Label bound;
    format_into(bound.text, sizeof bound.text, "at %s %s", violation->too_low ? "most" : "least",
                figure.text);
    return bound;
}

Label figure_of_finding(const RuleFinding *finding) {
    const Rule *rule = finding->rule;
    if (!finding->is_measured)
        return (Label){""};
    const Limit max = {finding->max, FROM_ZERO, rule->max.exclusive};
    const double low = finding->measured_min;
    const double high = finding->measured_max;
    const Limit *near_low = mistaken_limit(low, &rule->min, &max, rule->unit, finding->status);
    const Limit *near_high = mistaken_limit(high, &rule->min, &max, rule->unit, finding->status);
    if (!near_low && !near_high)
        return label_range(low, high, rule->unit);
    const Label first = label_from(near_low, low, rule->unit);
    const Label last = label_from(near_high, high, rule->unit);
    if (strcmp(first.text, last.text) == 0)
        return first;
    Label both;
    format_into(both.text, sizeof both.text, "%s to %s", first.text, last.text);
    return both;
}
