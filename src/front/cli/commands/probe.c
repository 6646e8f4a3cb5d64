#include "base/file.h"
#include "engine/job.h"
#include "front/cli/command.h"
#include "front/cli/console.h"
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
    Job job = {0};
    Probe probe = {0};
    const bool done = job_from_arguments(&job, arguments, false, error) && job_open_trace(&job, error) &&
                      probe_init(&probe, &job.trace->table, &job.wiring, job.check.clock_hz, error) &&
                      read_trace(&probe, job.trace, error) &&
                      write_reports(arguments, &probe, job.trace, error);
    probe_free(&probe);
    job_close(&job);
    return done ? EXIT_SUCCESS : EXIT_ERROR;
}

const Command probe_command = {
    "probe",
    "TRACE... [OPTION...]",
    "List a capture's signals, find its clock, syncs and mode, and suggest the check to run.",
    NULL,
    {FOR_PROBE, {NULL}},
    run_probe,
};
