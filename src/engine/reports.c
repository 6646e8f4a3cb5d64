/* The forms of a job's report, and the files that they go to. */
#include "engine/job.h"

#include "base/file.h"
#include "engine/guard.h"
#include "output/report/html.h"
#include "output/report/json.h"
#include "output/report/junit.h"
#include "output/report/markers.h"
#include "output/report/save.h"
#include "output/report/terminal.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef enum { TEXT, VERBOSE, JSON, JUNIT, HTML, MARKERS, WIRING, FORMAT_COUNT } Format;

static const char *const format_names[] = {"text", "verbose", "json",   "junit",
                                           "html", "markers", "wiring", NULL};
static const char *const saving_options[] = {NULL, NULL, "json", "junit", "html", "markers", "save-wiring"};

bool job_offers_report(const Job *job, const char *format, Error *error) {
    const int form = string_index(format_names, format);
    if (form < 0)
        return FAIL(error,
                    "unknown report format '%s'; use text, verbose, json, junit, html, markers or wiring",
                    format);
    return form != HTML || job->wants_page ||
           FAIL(error, "an HTML report needs the option \"html\" to be set before the check starts");
}

bool job_report(const Job *job, const Result *result, const char *format, Text *text, Error *error) {
    const char *trace = arguments_value(&job->given, NULL);
    char path[PATH_MAX];
    const int form = string_index(format_names, format);
    switch (form) {
    case TEXT:
    case VERBOSE:
        report_terminal(
            text, result,
            (TerminalStyle){.every_rule = form == VERBOSE || arguments_value(&job->given, "verbose")});
        break;
    case JSON:
        report_json(text, result);
        break;
    case JUNIT:
        report_junit(text, result);
        break;
    case HTML:
        if (!job->finished || job->output_failed)
            return FAIL(error, "%s",
                        job->finished ? job->output_error.message
                                      : "an HTML report can be had only after the finish");
        report_html(text, result, job->inspector, job->given.words);
        break;
    case MARKERS:
        if (!trace || !markers_fit(&job->trace->table))
            return FAIL(error, "markers need one VCD or FST file with real times, for GTKWave to open");
        report_markers(text, result, strcmp(trace, "-") != 0 ? realpath(trace, path) : NULL);
        break;
    default:
        wiring_to_json(result->wiring, text);
    }
    return text_ok(text, error);
}

bool job_check_outputs(const Job *job, Error *error) {
    const char *folder = arguments_value(&job->given, "frames");
    const char *picture = arguments_value(&job->given, "expect");
    if (folder && picture &&
        (file_is_among(picture, folder, "frame-*.png") || file_is_among(picture, folder, "partial.png")))
        return FAIL(error, "%s is an input, so --frames cannot write to %s", picture, folder);
    return guard_outputs(&job->given, error);
}

bool job_save(const Job *job, const Result *result, Error *error) {
    bool saved = true;
    for (Format format = JSON; saved && format < FORMAT_COUNT; format++) {
        const char *path = arguments_value(&job->given, saving_options[format]);
        Text content = {0};
        saved = !path || (job_report(job, result, format_names[format], &content, error) &&
                          save_text(path, &content, error));
        text_free(&content);
    }
    return saved;
}
