/* The parts of `vpanel mode`'s reports that speak of the user's file: what was read, and the mend. */
#pragma once

#include "analysis/settings/mend.h"
#include "base/json_write.h"

void settings_report_terminal(Text *text, const Settings *settings);
void mend_report_terminal(Text *text, const Mend *mend);

/* These add the keys "settings" and "mend". */
void settings_report_json(JsonOut root, const Settings *settings);
void mend_report_json(JsonOut root, const Mend *mend);
