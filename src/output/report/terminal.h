/* The report for a terminal or a log. */
#pragma once

#include "analysis/check/result.h"

typedef struct {
    bool colour;
    bool every_rule; /* A table of all the rules, with their measured values and their basis. */
} TerminalStyle;

void report_terminal(Text *text, const Result *result, TerminalStyle style);

/* Its parts, for findings that come from no trace. */
void terminal_add_rule_table(Text *text, const Findings *findings, TerminalStyle style);
void terminal_add_hints(Text *text, const Hint *hints, size_t count, TerminalStyle style);
void terminal_add_verdict(Text *text, const Findings *findings, Verdict verdict, const char *why_incomplete,
                          TerminalStyle style);

/* One line, for a violation as it happens. */
void terminal_add_violation(Text *text, const Violation *violation, TerminalStyle style);

/* Adds the phrase, which it frees, as a line behind `lead`, made printable. */
void terminal_add_line(Text *text, const char *lead, Text *phrase);

/* The same for each line of `lines`. */
void terminal_add_lines(Text *text, const char *lead, const char *lines);

/* Adds a line, if the panel has several. */
void terminal_add_timing_mode(Text *text, const Panel *panel);
