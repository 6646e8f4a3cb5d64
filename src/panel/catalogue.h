/* The built-in panels, and finding the panel that a user means. Free each with panel_free. */
#pragma once

#include "panel/builtin.h"
#include "panel/panel.h"

#define AUTO_PANEL "auto"
#define AUTO_LVDS_PANEL "auto-lvds"

size_t catalogue_count(void);
const char *catalogue_name(size_t index);
Panel *catalogue_panel(size_t index, Error *error);

/* The text of the built-in file for the panel of exactly this name, or NULL. */
const char *catalogue_file(const char *name);

/* A file, or a built-in panel's name or alias in any letter case, or the start of one. */
Panel *panel_open(const char *name_or_path, Error *error);
