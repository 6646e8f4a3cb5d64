/* The report as one page, to send to a colleague or attach to a CI job. docs/report-page.md describes it. */
#pragma once

#include "analysis/inspect/inspector.h"

/* What an inspector needs to keep for the page. */
#define HTML_INSPECTOR_OPTIONS ((InspectorOptions){.history_size = 0, .keeps_repeats = false})

/* The inspector must have followed the whole check. `command` is as for html_end. */
void report_html(Text *page, const Result *result, const Inspector *inspector, char *const *command);
