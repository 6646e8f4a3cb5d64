/* The catalogue, as a table or as JSON. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *search; /* Words that must all be in a panel's names, title, boards or size. May be NULL. */
    bool only_datasheets;
} PanelQuery;

bool report_panel_list(Text *text, const PanelQuery *query, Error *error);
bool report_panel_list_json(Text *text, const PanelQuery *query, Error *error);
