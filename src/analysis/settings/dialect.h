/* A way of writing a mode. Each file of dialects/ ends in one or two, and dialects.c lists them. */
#pragma once

#include "analysis/settings/settings.h"

typedef struct SettingsFile SettingsFile;
typedef struct Candidate Candidate;

/* What the file must be for a dialect to look at it. */
typedef enum { IN_C, IN_TREE, IN_LINES, IN_BYTES } Medium;

struct Dialect {
    const char *name; /* For --print and JSON. */
    const char *title;
    Medium medium;
    Counting counting;
    const char *assignment; /* Between a name and its value. */
    bool writes_sums;       /* A position is written as 480 + 4. */
    Key keys[FIELD_COUNT];

    /* For --print, or NULL. @NAME@ is a field by its name in field_names, `samples`, `megahertz`, `serial` or
     * `kept0` on. A line is left out if one of those is empty. */
    const char *template;
    const char *kept[KEPT_COUNT];

    /* Adds a candidate for each mode in the file. NULL if another dialect's does that. */
    bool (*find)(SettingsFile *file);

    /* What cannot be worked out is left to the setting, since an option may yet replace it. */
    bool (*read)(SettingsFile *file, const Candidate *candidate, Settings *settings);
};

/* Ends with NULL. */
extern const Dialect *const dialects[];

extern const Dialect esp_idf_dialect, arduino_gfx_dialect, lovyangfx_dialect, esphome_dialect, ltdc_dialect,
    ltdc_library_dialect, cubemx_dialect, device_tree_dialect, zephyr_dialect, dpi_timings_dialect,
    vc4_dpi_dialect, drm_dialect, display_timing_dialect, fb_modes_dialect, u_boot_dialect, modeline_dialect,
    kernel_log_dialect, xrandr_dialect, edid_dialect, edid_hex_dialect;

/* NULL unless it has a template. */
const Dialect *dialect_to_print(const char *name);

/* Adds the titles of all, or the names of those that can be printed, with commas. */
void dialects_list_titles(Text *text);
void dialects_list_printable(Text *text);
