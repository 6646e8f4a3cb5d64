#include "front/cli/panel_input.h"

#include "panel/catalogue.h"

const Option panel_options[] = {
    {"panel", "NAME|FILE", "the panel: a file, or a name or its start (see `vpanel panels`)", 0},
    {NULL},
};

const Option policy_options[] = {
    {"waive", "RULE", "accept a failure of this rule", 0},
    {"require", "RULE", "be incomplete unless this rule is decided", 0},
    {"strict", NULL, "make warnings fail", 0},
    {NULL},
};

Panel *input_open_panel(const Arguments *arguments, Error *error) {
    const char *name = arguments_value(arguments, "panel");
    if (!name)
        error_set(error, "--panel is needed; `vpanel panels` lists the built-in ones");
    return name ? panel_open(name, error) : NULL;
}

bool input_read_policy(const Arguments *arguments, const Panel *panel, Policy *policy, Error *error) {
    *policy = (Policy){.strict = arguments_value(arguments, "strict") != NULL};
    size_t waived = 0;
    size_t required = 0;
    for (const char *ids; (ids = arguments_next(arguments, "waive", &waived));) {
        if (!policy_waive(policy, panel, ids, error))
            return false;
    }
    for (const char *ids; (ids = arguments_next(arguments, "require", &required));) {
        if (!policy_require(policy, panel, ids, error))
            return false;
    }
    return true;
}
