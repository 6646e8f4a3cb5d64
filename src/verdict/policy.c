#include "verdict/policy.h"

#include <string.h>

const Rule *rule_named(const Panel *panel, const char *id, Error *error) {
    const Rule *rule = panel_rule(panel, id);
    if (!rule)
        error_set(error, "%s has no rule '%s'; `vpanel panels NAME` lists a panel's rules", panel->name, id);
    return rule;
}

static bool mark_rules(bool *marks, const Panel *panel, const char *ids, Error *error) {
    do {
        char id[64];
        const size_t length = strcspn(ids, ",");
        format_into(id, sizeof id, "%.*s", (int)MIN(length, sizeof id), ids);
        const Rule *rule = rule_named(panel, id, error);
        if (!rule)
            return false;
        marks[rule - panel->rules] = true;
        ids += length;
    } while (*ids++ == ',');
    return true;
}

bool policy_waive(Policy *policy, const Panel *panel, const char *ids, Error *error) {
    return mark_rules(policy->waived, panel, ids, error);
}

bool policy_require(Policy *policy, const Panel *panel, const char *ids, Error *error) {
    return mark_rules(policy->required, panel, ids, error);
}
