/* A job's options, and its end. */
#include "engine/job.h"

#include "panel/catalogue.h"
#include "panel/select.h"
#include "panel/timing_mode.h"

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
    const char *panel = job->panel ? NULL : arguments_value(arguments, "panel");
    job->owns_standard_output = true;
    bool set =
        (panel
             ? job_open(job, panel, error)
             : job->panel || !needs_panel ||
                   FAIL(
                       error,
                       "--panel is needed; `vpanel panels` lists the built-in ones, and --panel auto checks a trace with no datasheet")) &&
        job_set_all(job, arguments, error);
    job->given.words = arguments->words;
    for (size_t i = 0; set && i < arguments->count; i++) {
        const Argument *argument = &arguments->items[i];
        if (!argument->option || (argument->option->traits & READS_FILE)) /* No output may replace these. */
            set = arguments_add(&job->given, argument->option, argument->value, error);
    }
    return set;
}

/* The straps that the mode needs count as given. */
static bool strap_for_mode(Job *job, const TimingMode *mode, StrapLevels *levels, unsigned given,
                           Error *error) {
    const Straps *straps = &job->panel->straps;
    const StrapLevels before = *levels;
    const unsigned contradicted = strap_levels_meet(mode->when, levels) & given;
    for (size_t i = 0; i < straps->count; i++) {
        if (contradicted >> i & 1)
            return FAIL(error, "--timing-mode %s: with %s %s the panel is in another mode", mode->name,
                        straps->names[i], strap_level_name(before.of[i]));
        if (!mode->when[i] || (given >> i & 1))
            continue;
        char assignment[64];
        format_into(assignment, sizeof assignment, "%s=%s", straps->names[i],
                    strap_level_name(levels->of[i]));
        if (!request_add_strap(&job->wiring, assignment, error))
            return false;
    }
    return true;
}

bool job_select(Job *job, Error *error) {
    Panel *panel = job->panel;
    const char *name = arguments_value(&job->given, "timing-mode");
    StrapLevels levels = panel->straps.defaults;
    unsigned given = 0;
    Label known;
    if (panel->mode_count == 1 && !panel_selecting_straps(panel))
        return true;
    if (!wiring_read_straps(panel, &job->wiring, &levels, &given, error))
        return false;
    job->check.mode_is_given = name != NULL;
    if (!name) {
        panel_select_by_straps(panel, &levels, given);
        return true;
    }
    const size_t mode = (size_t)timing_mode_find(panel, name, &known);
    if (!strap_for_mode(job, &panel->modes[mode], &levels, given, error))
        return false;
    panel_select(panel, mode, &levels);
    format_into(panel->why_mode, sizeof panel->why_mode, "given");
    return true;
}

bool job_has_size(const Job *job, Error *error) {
    const Panel *panel = job->panel;
    if (panel->width == 0 && panel->origin == ORIGIN_TRACE)
        return FAIL(error,
                    "%s learns its figures from a trace, so it is for `check` and `view`; name a panel",
                    panel->name);
    return panel->width > 0 ||
           FAIL(error, "%s has no size of its own; give it, as in --size 480x480", panel->name);
}

bool job_load_expected(Job *job, const char *path, Error *error) {
    Image image = {0};
    if (!image_load(&image, path, job->panel->width, job->panel->height, error)) {
        image_free(&image);
        return false;
    }
    image_free(&job->expected);
    job->expected = image;
    job->check.expected = &job->expected;
    return true;
}

void job_close(Job *job) {
    scout_free(job->scout);
    text_free(&job->held);
    frame_files_free(job->frames);
    inspector_free(job->inspector);
    checker_free(job->checker);
    trace_close(job->trace);
    image_free(&job->expected);
    assignments_free(&job->offsets);
    request_free(&job->wiring);
    arguments_free(&job->given);
    panel_free(job->panel);
    panel_free(job->opened_panel);
}
