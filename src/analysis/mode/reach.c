#include "analysis/mode/reach.h"

#include "analysis/mode/search.h"

#include <stdlib.h>

static void drop_waived_rules(Panel *panel, const Policy *policy) {
    size_t kept = 0;
    for (size_t i = 0; i < panel->rule_count; i++) {
        if (!policy->waived[i])
            panel->rules[kept++] = panel->rules[i];
    }
    panel->rule_count = kept;
}

/* Names what the typical counts break at that clock: with those waived, there is a mode. */
static void explain_out_of_reach(const Panel *panel, double max_clock_hz, Error *error) {
    const Rule *broken[RULE_LIMIT];
    Text ids = {0};
    Mode mode;
    if (!mode_typical(panel, &mode, error))
        return;
    mode.clock_hz = max_clock_hz;
    const size_t count = mode_broken_rules(panel, &mode, broken);
    for (size_t i = 0; i < count; i++) {
        if (!broken[i]->only_warns)
            text_add_item(&ids, ",", broken[i]->id);
    }
    error_set(
        error,
        "%s has no legal mode with a clock of at most %s; its slowest has %s. To run it outside its limits: --waive %s",
        panel->name, label_value(max_clock_hz, UNIT_HERTZ).text,
        label_value(search_clock_range(panel).low, UNIT_HERTZ).text, ids.failed ? "RULE" : text_string(&ids));
    text_free(&ids);
}

Panel *panel_within_reach(const Panel *panel, const Policy *policy, double max_clock_hz, Error *error) {
    if (isfinite(max_clock_hz) && panel->rule_count == RULE_LIMIT) {
        error_set(error, "%s has %d rules, so there is no room for --max-clock", panel->name, RULE_LIMIT);
        return NULL;
    }
    Panel *copy = allocate(1, sizeof *copy, error);
    Mode mode;
    if (!copy)
        return NULL;
    *copy = *panel;
    if (isinf(max_clock_hz))
        return copy;
    copy->rules[copy->rule_count++] = (Rule){"--max-clock",
                                             "",
                                             "user",
                                             "",
                                             CLOCK_FREQUENCY,
                                             UNIT_HERTZ,
                                             .min.value = -INFINITY,
                                             .max.value = max_clock_hz,
                                             .typical = NAN};
    if (mode_typical(copy, &mode, error))
        return copy;
    drop_waived_rules(copy, policy);
    if (mode_typical(copy, &mode, error))
        return copy;
    free(copy);
    explain_out_of_reach(panel, max_clock_hz, error);
    return NULL;
}
