/* The report for programs. docs/usage.md describes its keys. */
#pragma once

#include "analysis/check/result.h"
#include "base/json_write.h"

#define REPORT_FORMAT 1

void report_json(Text *text, const Result *result);

/* Adds the keys that a report starts with: "format", "panel", "verdict" and perhaps "reason". */
void json_add_verdict(JsonOut root, const Panel *panel, Verdict verdict, const char *why_incomplete);

/* Adds "rules", "violations" and "hints", for findings that come from no trace too. */
void json_add_findings(JsonOut root, const Findings *findings, const Hint *hints, size_t hint_count);
