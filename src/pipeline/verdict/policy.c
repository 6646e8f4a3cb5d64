#include "pipeline/verdict/policy.h"

#include <string.h>

bool policy_mark(bool marks[RULE_LIMIT], const Panel *panel, const char *ids, Error *error) {
    bool marked[RULE_LIMIT];
    memcpy(marked, marks, sizeof marked);
    do {
        char id[64];
        const size_t length = strcspn(ids, ",");
        format_into(id, sizeof id, "%.*s", (int)MIN(length, sizeof id), ids);
        const Rule *rule = rule_named(panel, id, error);
        if (!rule)
            return false;
        marked[rule - panel->rules] = true;
        ids += length;
    } while (*ids++ == ',');
    memcpy(marks, marked, sizeof marked);
    return true;
}
