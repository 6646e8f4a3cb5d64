/* A job's options, and its end. */
#include "engine/job.h"

#include "panel/catalogue.h"

#include <string.h>

bool job_open(Job *job, const char *panel, Error *error) {
    job->check.panel = job->panel = panel_open(panel, error);
    return job->panel != NULL;
}

bool job_set(Job *job, const CheckOption *option, const char *value, const char *origin, Error *error) {
    if (value && (option->option.traits & WRITES_FILE) && strcmp(value, "-") == 0 &&
        !job->owns_standard_output)
        return FAIL(error, "--%s: a report cannot go to standard output here; name a file",
                    option->option.name);
    const size_t count = job->given.count;
    Text flag = {0};
    text_printf(&flag, "--%s", option->option.name);
    if (value && !(option->option.traits & READS_FILE)) /* Such an error names the file itself. */
        text_printf(&flag, " %s", value);
    const bool set = text_ok(&flag, error) &&
                     (!value || arguments_add(&job->given, &option->option, value, error)) &&
                     (!option->apply || option->apply(job, value, origin ? origin : flag.data, error));
    if (!set)
        arguments_truncate(&job->given, count);
    text_free(&flag);
    return set;
}

bool job_set_all(Job *job, const Arguments *arguments, Error *error) {
    for (const CheckOption *shared = check_options; shared->option.name; shared++) {
        const char *last = arguments_value(arguments, shared->option.name);
        for (size_t i = 0; i < arguments->count; i++) {
            const Argument *argument = &arguments->items[i];
            if (argument->option == &shared->option &&
                ((shared->option.traits & REPEATS) || argument->value == last) &&
                !job_set(job, shared, argument->value, NULL, error))
                return false;
        }
    }
    return true;
}

bool job_from_arguments(Job *job, const Arguments *arguments, bool needs_panel, Error *error) {
    const char *panel = arguments_value(arguments, "panel");
    job->owns_standard_output = true;
    bool set =
        (panel ? job_open(job, panel, error)
               : !needs_panel || FAIL(error, "--panel is needed; `vpanel panels` lists the built-in ones")) &&
        job_set_all(job, arguments, error);
    job->given.words = arguments->words;
    for (size_t i = 0; set && i < arguments->count; i++) {
        const Argument *argument = &arguments->items[i];
        if (!argument->option || (argument->option->traits & READS_FILE)) /* No output may replace these. */
            set = arguments_add(&job->given, argument->option, argument->value, error);
    }
    return set;
}

void job_close(Job *job) {
    frame_files_free(job->frames);
    inspector_free(job->inspector);
    checker_free(job->checker);
    trace_close(job->trace);
    image_free(&job->expected);
    assignments_free(&job->offsets);
    request_free(&job->wiring);
    arguments_free(&job->given);
    panel_free(job->panel);
}
