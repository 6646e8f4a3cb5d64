/* The built-in panels, and finding the panel that a user means. Free each with panel_free. */
#pragma once

#include "panel/panel.h"

size_t catalogue_count(void);
const char *catalogue_name(size_t index);
Panel *catalogue_panel(size_t index, Error *error);

/* The text of the built-in file for the panel of exactly this name, or NULL. */
const char *catalogue_file(const char *name);

/* A file, or a built-in panel's name or alias in any letter case, of which a unique prefix is enough. */
Panel *panel_open(const char *name_or_path, Error *error);

/* Whether panel_open takes this as a path without looking at the catalogue. */
bool panel_is_path(const char *name_or_path);
