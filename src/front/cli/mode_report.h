/* The reports of `vpanel mode`. */
#pragma once

#include "analysis/settings/review.h"
#include "output/report/terminal.h"

void mode_report_terminal(Text *text, const Review *review, TerminalStyle style);
void mode_report_json(Text *text, const Review *review);
