/* The reports of `vpanel probe`. */
#pragma once

#include "analysis/probe/probe.h"

typedef struct {
    const Probe *probe;
    const char *trace_name;
    const char *format_name;
    const char *warnings;    /* One a line. */
    const char *input_words; /* The traces and their options as they were typed, quoted for a shell. */
} ProbeReport;

void report_probe_terminal(Text *text, const ProbeReport *report);
void report_probe_json(Text *text, const ProbeReport *report);
