#include "base/file.h"
#include "front/cli/console.h"
#include "front/cli/guard.h"
#include "front/cli/input.h"
#include "output/report/probe_report.h"

#include <stdlib.h>
#include <string.h>

static bool read_trace(Probe *probe, Trace *trace, Error *error) {
    TraceBatch batch;
    bool read = batch_init(&batch, error);
    while (read && !batch.last &&
           (read = trace_read(trace, &batch, error) && probe_take(probe, &batch, error)))
        console_progress_through(&batch);
    batch_free(&batch);
    return read && probe_conclude(probe, error);
}

static void add_input_words(Text *words, const Arguments *arguments) {
    for (const Argument *argument = arguments->items; argument < arguments->items + arguments->count;
         argument++) {
        if (argument->option && strcmp(argument->option->name, "json") == 0)
            continue;
        if (argument->option)
            text_printf(words, " --%s", argument->option->name);
        text_add(words, !argument->option && argument->value[0] == '-' && argument->value[1] ? " ./" : " ");
        text_add_shell_word(words, argument->value);
    }
}

static bool write_reports(const Arguments *arguments, const Probe *probe, const Trace *trace, Error *error) {
    const char *json_path = arguments_value(arguments, "json");
    Text words = {0};
    Text json = {0};
    Text text = {0};
    add_input_words(&words, arguments);
    const ProbeReport report = {probe, trace->name, trace->format->name, text_string(&trace->warnings),
                                text_string(&words)};
    if (json_path)
        report_probe_json(&json, &report);
    if (!json_path || !file_is_standard_output(json_path))
        report_probe_terminal(&text, &report);
    const bool written = text_ok(&words, error) && (!json_path || file_write_text(json_path, &json, error)) &&
                         console_print(&text, error);
    text_free(&words);
    text_free(&json);
    text_free(&text);
    return written;
}

static int run_probe(const Arguments *arguments, Error *error) {
    WiringRequest request = {0};
    Probe probe = {0};
    double clock_hz = 0;
    const bool ready = guard_outputs(arguments, error) && input_read_wiring(arguments, &request, error) &&
                       arguments_frequency(arguments, "clock", &clock_hz, error);
    Trace *trace = ready ? input_open(arguments, 0, NULL, error) : NULL;
    const bool done = trace && probe_init(&probe, &trace->table, &request, clock_hz, error) &&
                      read_trace(&probe, trace, error) && write_reports(arguments, &probe, trace, error);
    probe_free(&probe);
    trace_close(trace);
    request_free(&request);
    return done ? EXIT_SUCCESS : EXIT_ERROR;
}

static const Option options[] = {{"json", "FILE", "write the report as JSON; - is standard output", 0},
                                 {NULL}};

const Command probe_command = {
    "probe",
    "TRACE... [OPTION...]",
    "List a capture's signals, find its clock, syncs and mode, and suggest the check to run.",
    NULL,
    {input_options, options},
    run_probe,
};
