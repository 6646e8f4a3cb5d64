/* Starts the job, feeds it or lets it read files, and turns what it finds into callbacks. */
#include "front/api/handle.h"

#include "base/array.h"
#include "pipeline/trace/raw.h"

#define INPUT_NAME "live input"

/* More than any violation's line needs, so that writing one never allocates. */
#define LINE_CAPACITY 4096

typedef struct {
    vpanel_frame exposed;
    const Frame *frame;
    uint8_t *rgb;
    bool *is_rendered;
} OfferedFrame;

const uint8_t *vpanel_frame_pixels(const vpanel_frame *frame) {
    const OfferedFrame *offered = (const OfferedFrame *)frame;
    if (!offered)
        return NULL;
    if (!*offered->is_rendered)
        frame_render(offered->frame, &offered->frame->setting, offered->rgb);
    *offered->is_rendered = true;
    return offered->rgb;
}

static void take_frame(void *context, const Frame *frame) {
    vpanel *panel = context;
    bool is_rendered = false;
    const OfferedFrame offered = {
        {frame->index, frame->whole, frame->start_ps, panel->info.width, panel->info.height},
        frame,
        panel->picture.rgb,
        &is_rendered};
    panel->callbacks.on_frame(panel->callbacks.context, &offered.exposed);
}

static void take_violation(void *context, const Violation *entry, const Measurement *occurrence,
                           bool is_news) {
    vpanel *panel = context;
    void (*const callback)(void *, const vpanel_violation *) =
        is_news ? panel->callbacks.on_violation : panel->callbacks.on_repeat;
    if (!callback)
        return;
    Violation single = *entry;
    single.place = occurrence->place;
    single.time_ps = occurrence->time_ps;
    single.measured = single.worst = occurrence->reading.value;
    single.count = 1;
    format_into(single.detail, sizeof single.detail, "%s", occurrence->detail ? occurrence->detail : "");
    panel->line.length = 0;
    const vpanel_violation violation = publish_violation(&single, &panel->line);
    callback(panel->callbacks.context, &violation);
}

static bool declare_input(vpanel *panel) {
    const double clock_hz = panel->job.check.clock_hz;
    for (const CheckOption *shared = check_options; shared->option.name; shared++) {
        if (!(shared->users & FOR_SIMULATOR) && arguments_value(&panel->job.given, shared->option.name))
            return FAIL(&panel->error, "the option %s is for vpanel_check_file, not for pushed input",
                        shared->option.name);
    }
    if (panel->pin_count > 0) {
        panel->table.time_base = clock_hz > 0 ? TIME_UNSCALED : TIME_EXACT;
        panel->table.four_state = true;
        return true;
    }
    if (clock_hz == 0)
        return FAIL(&panel->error, "call vpanel_set_clock before pushing cycles, or vpanel_connect before "
                                   "pushing timed changes");
    return panel->info.lane_count > 0 ? raw_declare_lvds(&panel->table, panel->info.lane_count, &panel->error)
                                      : raw_declare_rgb(&panel->table, &panel->error);
}

static bool begin(void *context, UNUSED const Panel *checked, Error *error) {
    vpanel *panel = context;
    handle_describe_link(panel);
    image_free(&panel->picture);
    return !panel->callbacks.on_frame ||
           image_init(&panel->picture, panel->info.width, panel->info.height, error);
}

static bool prepare_callbacks(vpanel *panel) {
    const vpanel_callbacks *callbacks = &panel->callbacks;
    const bool tells = callbacks->on_violation || callbacks->on_repeat;
    panel->job.one_thread = tells || callbacks->on_frame;
    panel->job.watchers[WATCHER_FRONT_END] =
        (JobWatcher){{panel, callbacks->on_frame ? take_frame : NULL, NULL},
                     {panel, tells ? take_violation : NULL},
                     panel,
                     NULL,
                     begin};
    return ARRAY_RESERVE(panel->line.data, panel->line.capacity, LINE_CAPACITY, &panel->error);
}

bool handle_start(vpanel *panel) {
    const bool declared =
        prepare_callbacks(panel) && job_check_outputs(&panel->job, &panel->error) && declare_input(panel);
    panel->table.is_pushed = true;
    if (declared && job_start(&panel->job, &panel->table, INPUT_NAME, &panel->error))
        panel->stage = panel->pin_count > 0 ? STAGE_CHANGES : STAGE_CYCLES;
    else if (panel->pin_count == 0)
        signals_free(&panel->table);
    return panel->job.checker != NULL;
}

void handle_feed(vpanel *panel, const TraceBatch *batch) {
    const Stage stage = panel->stage;
    panel->stage = STAGE_CALLBACK;
    job_feed(&panel->job, batch);
    panel->stage = batch->last ? STAGE_FINISHED : stage;
}

bool vpanel_check_files(vpanel *panel, const char *const *paths, size_t count) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    Job *job = &panel->job;
    const size_t given_count = job->given.count;
    bool ran = panel->pin_count == 0 ||
               FAIL(&panel->error, "a panel with connected pins takes timed changes, not files");
    for (size_t i = 0; ran && i < count; i++)
        ran = paths && paths[i] ? arguments_add(&job->given, NULL, paths[i], &panel->error)
                                : FAIL(&panel->error, "a trace's path is null");
    panel->stage = STAGE_CALLBACK;
    ran =
        ran && prepare_callbacks(panel) && job_open_trace(job, &panel->error) && job_run(job, &panel->error);
    panel->stage = job->checker ? STAGE_FINISHED : STAGE_SETUP;
    if (!job->checker) { /* The caller may mend an option, and try again. */
        trace_close(job->trace);
        job->trace = NULL;
        arguments_truncate(&job->given, given_count);
    }
    return ran && handle_save(panel);
}

bool vpanel_check_file(vpanel *panel, const char *path) {
    return vpanel_check_files(panel, &path, 1);
}

void vpanel_stop(vpanel *panel) {
    if (panel)
        atomic_store(&panel->stop, true);
}
