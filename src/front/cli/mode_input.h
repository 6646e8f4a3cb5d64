/* The options that give `vpanel mode` its mode. */
#pragma once

#include "analysis/mode/given.h"
#include "engine/job.h"
#include "front/cli/command.h"

extern const Option mode_field_options[]; /* --hactive to --vback-porch, which `gen` has too. */
extern const Option mode_input_options[];

typedef struct {
    Mode mode;
    Polarities polarities;
    bool is_suggested;
} ChosenMode;

/* Opens the job for the panel that the options or the device tree name. The mode is the one that they give
 * or, if they give at most a clock, a suggestion. */
bool mode_input_read(const Arguments *arguments, Job *job, ChosenMode *chosen, Error *error);
