/* The result and the reports. */
#include "front/api/handle.h"

#include "output/report/html.h"
#include "output/report/json.h"
#include "output/report/junit.h"
#include "output/report/save.h"
#include "output/report/terminal.h"

#include <string.h>

bool handle_result(vpanel *panel, Result *result) {
    if (!checker_result(panel->checker, NULL, result, &panel->error))
        return false;
    if (panel->why_incomplete) {
        result->why_incomplete = panel->why_incomplete;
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

typedef enum { FORMAT_TEXT, FORMAT_VERBOSE, FORMAT_JSON, FORMAT_JUNIT, FORMAT_HTML } Format;

static bool can_write_html(vpanel *panel) {
    if (!panel->inspector)
        return FAIL(&panel->error,
                    "an HTML report needs the option \"html\" to be set before the first push");
    if (panel->stage != STAGE_FINISHED)
        return FAIL(&panel->error, "an HTML report can be had only after the finish");
    return !panel->inspector_failed || FAIL_MEMORY(&panel->error);
}

static bool add_report(vpanel *panel, const char *name, Text *text) {
    static const char *const names[] = {"text", "verbose", "json", "junit", "html", NULL};
    if (!handle_is_idle(panel))
        return false;
    const int format = name ? string_index(names, name) : -1;
    if (format < 0)
        return FAIL(&panel->error, "unknown report format '%s'; use text, verbose, json, junit or html",
                    name ? name : "");
    Result result;
    if ((format == FORMAT_HTML && !can_write_html(panel)) || !handle_catch_up(panel) ||
        !handle_result(panel, &result))
        return false;
    if (format == FORMAT_HTML)
        report_html(text, &result, panel->inspector, NULL);
    else if (format == FORMAT_JUNIT)
        report_junit(text, &result);
    else if (format == FORMAT_JSON)
        report_json(text, &result);
    else
        report_terminal(text, &result, (TerminalStyle){.every_rule = format == FORMAT_VERBOSE});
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
    const bool saved = add_report(panel, format, &report) && save_text(path, &report, &panel->error);
    text_free(&report);
    return saved;
}
