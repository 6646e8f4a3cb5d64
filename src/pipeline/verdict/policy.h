/* The user's say in the verdict: --waive, --require and --strict. */
#pragma once

#include "panel/panel.h"

/* Indexed as the panel's rules are. Start with {0}. */
typedef struct {
    bool waived[RULE_LIMIT];
    bool required[RULE_LIMIT];
    bool strict;
} Policy;

/* Marks one rule id, or several with commas, as `waived` or `required`. If the panel lacks one, it marks
 * none. */
bool policy_mark(bool marks[RULE_LIMIT], const Panel *panel, const char *ids, Error *error);
