/* The result and the reports. */
#include "front/api/handle.h"

#include "output/report/save.h"

#include <string.h>

bool handle_save(vpanel *panel) {
    Job *job = &panel->job;
    Text summary = {0};
    Result result = {0};
    bool has_reports = false;
    for (const Argument *given = job->given.items; given && given < job->given.items + job->given.count;
         given++)
        has_reports |= given->option && (given->option->traits & WRITES_FILE);
    const bool saved =
        job_finish_frames(job, &summary, &panel->error) &&
        (!has_reports || (job_result(job, &result, &panel->error) && job_save(job, &result, &panel->error)));
    result_free(&result);
    text_free(&summary);
    return saved;
}

const vpanel_result *vpanel_get_result(vpanel *panel) {
    if (!handle_catch_up(panel))
        return NULL;
    Snapshot *snapshot = &panel->snapshot;
    snapshot_free(snapshot);
    const bool made = job_result(&panel->job, &snapshot->result, &panel->error) &&
                      snapshot_publish(snapshot, &panel->error);
    return made ? &snapshot->exposed : NULL;
}

const vpanel_rule *vpanel_find_rule(const vpanel_result *result, const char *id) {
    for (size_t i = 0; result && id && i < result->rule_count; i++) {
        if (strcmp(result->rules[i]->id, id) == 0)
            return result->rules[i];
    }
    return NULL;
}

static bool add_report(vpanel *panel, const char *format, Text *text) {
    Result result = {0};
    const bool added = panel && job_offers_report(&panel->job, format ? format : "", &panel->error) &&
                       handle_catch_up(panel) && job_result(&panel->job, &result, &panel->error) &&
                       job_report(&panel->job, &result, format, text, &panel->error);
    result_free(&result);
    return added;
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
