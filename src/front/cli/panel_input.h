/* The options that name the panel, and say which of its rules count. */
#pragma once

#include "front/cli/command.h"
#include "pipeline/verdict/policy.h"

extern const Option panel_options[];
extern const Option policy_options[];

/* Free it with panel_free. */
Panel *input_open_panel(const Arguments *arguments, Error *error);

bool input_read_policy(const Arguments *arguments, const Panel *panel, Policy *policy, Error *error);
