#include "panel/rule.h"

#include <math.h>
#include <string.h>

static const char *const origin_names[] = {
    [FROM_CLOCK_PERIOD] = "clock.period",
    [FROM_LINE_PERIOD] = "h.period",
    [FROM_LINE_WITHOUT_SYNC] = "h.period - h.sync-width",
};

const char *limit_origin_name(LimitOrigin origin) {
    return origin_names[origin];
}

const Rule *rule_on(const Rule *rules, size_t count, Quantity quantity) {
    const Rule *found = NULL;
    for (const Rule *rule = rules; rule < rules + count; rule++) {
        if (rule->quantity == quantity && (!found || (found->only_warns && !rule->only_warns)))
            found = rule;
    }
    return found;
}

Label limit_label(const Limit *limit, Unit unit) {
    if (limit->origin == FROM_ZERO)
        return label_value(limit->value, unit);
    Label label;
    format_into(label.text, sizeof label.text, "%s%s%s", origin_names[limit->origin],
                limit->value < 0 ? " - " : "", limit->value < 0 ? label_value(-limit->value, unit).text : "");
    return label;
}

Label limits_label(const Limit *min, const Limit *max, Unit unit) {
    const bool has_min = isfinite(min->value);
    const bool has_max = isfinite(max->value);
    if (has_min && has_max && !min->exclusive && !max->exclusive && max->origin == FROM_ZERO)
        return label_range(min->value, max->value, unit);
    Label label = {""};
    if (has_min)
        format_into(label.text, sizeof label.text, "%s %s", min->exclusive ? "above" : "at least",
                    limit_label(min, unit).text);
    const size_t length = strlen(label.text);
    if (has_max)
        format_into(label.text + length, sizeof label.text - length, "%s%s %s", has_min ? " and " : "",
                    max->exclusive ? "below" : "at most", limit_label(max, unit).text);
    return label;
}

void limits_describe(Text *text, const Limit *min, const Limit *max, Unit unit) {
    text_add(text, limits_label(min, max, unit).text);
}
