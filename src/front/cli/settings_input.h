/* The file of settings that `mode`, `import` and `gen` take, and the options that override it. */
#pragma once

#include "analysis/settings/file.h"
#include "engine/job.h"

extern const Option field_options[]; /* Named as in field_names. */
extern const Option settings_file_options[];

/* Start with {0}. It must stay where it is; close it also after a failure. */
typedef struct {
    double overrides[FIELD_COUNT]; /* NaN where no option is given. */
    BuildOptions options;
    SettingsFile file;
    Settings storage;
    const Settings *settings; /* Settled, or NULL if there are none. */
    const char *named_panel;  /* The built-in one that a device tree names, or NULL. */
} SettingsInput;

/* Reads the operand, --device-tree or --modeline, if there is one. A device tree that names its panel needs
 * no timing, unless --panel is given. Beside a timing, that name is looked for only with `wants_panel`. */
bool settings_input_read(SettingsInput *input, const Arguments *arguments, bool wants_panel, Error *error);
void settings_input_close(SettingsInput *input);

/* Opens the job for the panel that the options or the tree name, sized and selected for the mode. With
 * `judges_bus` it gets the rules on the bus. */
bool settings_input_open_job(const SettingsInput *input, const Arguments *arguments, bool judges_bus,
                             Job *job, Error *error);

/* The mode that the settings give, in the panel's clocks; with none, only the polarities of the options. */
bool settings_input_mode(const SettingsInput *input, const Panel *panel, GivenMode *given, Error *error);
