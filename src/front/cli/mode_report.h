/* The reports of `vpanel mode`. */
#pragma once

#include "front/cli/mode_input.h"
#include "output/report/terminal.h"

typedef struct {
    const Panel *panel;
    ChosenMode chosen;
    Findings findings;
    Verdict verdict;
    const char *why_incomplete;
    Hint hints[HINT_LIMIT];
    size_t hint_count;
} ModeReport;

void mode_report_terminal(Text *text, const ModeReport *report, TerminalStyle style);
void mode_report_json(Text *text, const ModeReport *report);
