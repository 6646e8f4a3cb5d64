/* Makes a panel file from settled settings. */
#pragma once

#include "analysis/settings/dialect.h"

typedef enum { SYNCS_AS_STATED, SYNCS_IGNORED, SYNCS_NEEDED, SYNCS_ALONE } SyncUse;

/* Start with {0}. */
typedef struct {

    const char *panel_name;
    StatedBus bus; /* What is stated here wins over the settings. */
    SyncUse syncs;
    bool has_tolerance; /* It makes limits of single values, which otherwise only warn. */
    double tolerance_percent;
} ImportOptions;

/* Adds a file that panel_parse takes, and a line to `notes` for each thing that had to be assumed. */
bool import_panel(const Settings *settings, const ImportOptions *options, Text *file, Text *notes,
                  Error *error);
