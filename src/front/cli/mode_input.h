/* The options that give `vpanel mode` its mode. */
#pragma once

#include "analysis/mode/given.h"
#include "front/cli/command.h"

extern const Option mode_field_options[]; /* --hactive to --vback-porch, which `gen` has too. */
extern const Option mode_input_options[];

typedef struct {
    Mode mode;
    Polarities polarities;
    bool is_suggested;
} ChosenMode;

/* The mode that the options give or, if they give at most a clock, a suggestion. */
bool mode_input_read(const Arguments *arguments, const Panel *panel, ChosenMode *chosen, Error *error);
