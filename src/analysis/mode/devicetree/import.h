/* Makes a panel file from a device tree's timing. */
#pragma once

#include "analysis/mode/devicetree/bus.h"

typedef enum { SYNCS_AS_STATED, SYNCS_IGNORED, SYNCS_NEEDED, SYNCS_ALONE } SyncUse;

/* Start with {0}. */
typedef struct {
    const char *timing_name; /* See timing_read. */
    const char *panel_name;
    TreeBus bus; /* What is set here wins over the tree. */
    SyncUse syncs;
    bool has_tolerance; /* It makes limits of single values, which otherwise only warn. */
    double tolerance_percent;
} ImportOptions;

/* Adds a file that panel_parse takes, and a line to `notes` for each thing that had to be assumed. */
bool import_panel(const Tree *tree, const ImportOptions *options, Text *file, Text *notes);
