/* The result and the reports. */
#include "api/handle.h"

#include "base/file.h"
#include "report/json.h"
#include "report/junit.h"
#include "report/terminal.h"

#include <string.h>

bool handle_result(vpanel *panel, Result *result) {
    if (!checker_result(panel->checker, NULL, result, &panel->error))
        return false;
    if (panel->push_refused) {
        result->why_incomplete = "a push was refused, so part of the input is missing";
        result->verdict = findings_verdict(&result->findings, false);
    }
    return true;
}

const vpanel_result *vpanel_get_result(vpanel *panel) {
    if (!handle_catch_up(panel))
        return NULL;
    Snapshot *snapshot = &panel->snapshot;
    snapshot_free(snapshot);
    const bool made = handle_result(panel, &snapshot->result) && snapshot_publish(snapshot, &panel->error);
    return made ? &snapshot->exposed : NULL;
}

const vpanel_rule *vpanel_find_rule(const vpanel_result *result, const char *id) {
    for (size_t i = 0; result && id && i < result->rule_count; i++) {
        if (strcmp(result->rules[i]->id, id) == 0)
            return result->rules[i];
    }
    return NULL;
}

static void report_text(Text *text, const Result *result) {
    report_terminal(text, result, (TerminalStyle){0});
}

static void report_verbose(Text *text, const Result *result) {
    report_terminal(text, result, (TerminalStyle){.every_rule = true});
}

static bool add_report(vpanel *panel, const char *format, Text *text) {
    static const char *const formats[] = {"text", "verbose", "json", "junit", NULL};
    static void (*const writers[])(Text *, const Result *) = {report_text, report_verbose, report_json,
                                                              report_junit};
    if (!handle_is_idle(panel))
        return false;
    const int index = format ? string_index(formats, format) : -1;
    if (index < 0)
        return FAIL(&panel->error, "unknown report format '%s'; use text, verbose, json or junit",
                    format ? format : "");
    Result result;
    if (!handle_catch_up(panel) || !handle_result(panel, &result))
        return false;
    writers[index](text, &result);
    result_free(&result);
    return text_ok(text, &panel->error);
}

const char *vpanel_get_report(vpanel *panel, const char *format) {
    Text report = {0};
    if (!add_report(panel, format, &report)) {
        text_free(&report);
        return NULL;
    }
    text_free(&panel->report);
    panel->report = report;
    return text_string(&panel->report);
}

bool vpanel_save_report(vpanel *panel, const char *format, const char *path) {
    if (panel && (!path || strcmp(path, "-") == 0))
        return FAIL(&panel->error, "a report needs a file's path; to print one, use vpanel_get_report");
    Text report = {0};
    const bool saved = add_report(panel, format, &report) && file_write_text(path, &report, &panel->error);
    text_free(&report);
    return saved;
}
