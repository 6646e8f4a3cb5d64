#include "pipeline/verdict/policy.h"

#include <string.h>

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
