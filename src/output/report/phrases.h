/* The sentences that every form of report shares. Users' text in them is raw: escape it for the form. */
#pragma once

#include "analysis/check/result.h"

/* "h.front-porch (thfp)". */
void phrase_rule(Text *text, const Rule *rule);

/* "4..65 clocks", or what must hold, for a rule with no figure. */
void phrase_limits(Text *text, const Rule *rule);

/* "2 clocks, limit 4..65 clocks". */
void phrase_violation(Text *text, const Violation *violation);

/* "544 times, first at 0.817000 ms, frame 0 line 0". */
void phrase_occurrence(Text *text, const Violation *violation);

/* Its title, and then such as ", 480x272 parallel RGB". */
void phrase_panel(Text *text, const Panel *panel);

/* "36 ms, 2 whole frames, 9.000 MHz, 525 x 286, 59.94 Hz". */
void phrase_trace(Text *text, const Result *result);

/* "clk=lcd_dclk hsync=lcd_hs ...". */
void phrase_wiring(Text *text, const Wiring *wiring);

/* "MODE=high (assumed) SC=low: vesa-24, normal scan". */
void phrase_straps(Text *text, const Result *result);

/* "2 rules broken, 17 met, 11 not checked", with why it is incomplete if it is. */
void phrase_score(Text *text, const Findings *findings, Verdict verdict, const char *why_incomplete);

/* Adds the first of `*lines`, without its end, and moves past it. False if there is none left. */
bool phrase_next_line(Text *text, const char **lines);

/* "FAIL", "warn", "not checked". */
const char *status_label(Status status);

/* "PASS", "FAIL", "INCOMPLETE". */
const char *verdict_label(Verdict verdict);

/* The status whose colour and sign a verdict has. */
Status verdict_status(Verdict verdict);

/* The order in which rules are listed: those that need attention come first. */
extern const Status statuses_by_urgency[STATUS_COUNT];

/* What the rule measures. */
void phrase_meaning(Text *text, const Panel *panel, const Rule *rule);

/* "DE (MODE is high)", for a panel with several. */
void phrase_timing_mode(Text *text, const Panel *panel);

/* The polarities and the mapping that were taken from the trace, into an empty text. There may be none. */
void phrase_unstated(Text *text, const Panel *panel);

/* How far a verdict goes that is not a datasheet's; otherwise NULL. */
const char *origin_caveat(PanelOrigin origin);
