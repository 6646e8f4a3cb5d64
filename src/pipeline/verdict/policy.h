/* The user's say in the verdict: --waive, --require and --strict. */
#pragma once

#include "panel/panel.h"

/* Indexed as the panel's rules are. Start with {0}. */
typedef struct {
    bool waived[RULE_LIMIT];
    bool required[RULE_LIMIT];
    bool strict;
} Policy;

/* Each takes one rule id or several with commas, and fails on one that the panel lacks. */
bool policy_waive(Policy *policy, const Panel *panel, const char *ids, Error *error);
bool policy_require(Policy *policy, const Panel *panel, const char *ids, Error *error);
