/* Builds the checker, feeds it, and turns what it finds into callbacks. */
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
    if (panel->frames)
        frame_files_add(panel->frames, frame);
    if (panel->inspector)
        inspector_take_frame(panel->inspector, frame);
    if (panel->watcher.raster.frame)
        panel->watcher.raster.frame(panel->watcher.raster.context, frame);
    bool is_rendered = false;
    const OfferedFrame offered = {
        {frame->index, frame->whole, frame->start_ps, panel->info.width, panel->info.height},
        frame,
        panel->picture.rgb,
        &is_rendered};
    if (panel->callbacks.on_frame)
        panel->callbacks.on_frame(panel->callbacks.context, &offered.exposed);
}

static void take_run(void *context, const Run *run, int32_t column) {
    const vpanel *panel = context;
    if (panel->inspector)
        inspector_take_run(panel->inspector, run, column);
    if (panel->watcher.raster.run)
        panel->watcher.raster.run(panel->watcher.raster.context, run, column);
}

static void take_violation(void *context, const Violation *entry, const Measurement *occurrence,
                           bool is_news) {
    vpanel *panel = context;
    if (panel->inspector)
        inspector_take_violation(panel->inspector, entry, occurrence, is_news);
    if (panel->watcher.judge.violation)
        panel->watcher.judge.violation(panel->watcher.judge.context, entry, occurrence, is_news);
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

static bool declare_input(vpanel *panel, bool has_ports) {
    if (has_ports) {
        panel->table.time_base = panel->options.clock_hz > 0 ? TIME_UNSCALED : TIME_EXACT;
        panel->table.four_state = true;
        return true;
    }
    if (panel->options.clock_hz == 0)
        return FAIL(&panel->error, "call vpanel_set_clock before pushing cycles, or vpanel_connect before "
                                   "pushing timed changes");
    signals_free(&panel->table);
    return panel->info.lane_count > 0 ? raw_declare_lvds(&panel->table, panel->info.lane_count, &panel->error)
                                      : raw_declare_rgb(&panel->table, &panel->error);
}

static bool reserve_for_callbacks(vpanel *panel) {
    return ARRAY_RESERVE(panel->line.data, panel->line.capacity, LINE_CAPACITY, &panel->error) &&
           (!panel->callbacks.on_frame || panel->picture.rgb ||
            image_init(&panel->picture, panel->info.width, panel->info.height, &panel->error));
}

bool handle_start(vpanel *panel) {
    const bool has_ports = panel->request.signals.count > 0;
    const bool keeps_runs = panel->inspector || panel->watcher.context;
    const bool keeps_frames = keeps_runs || panel->frames || panel->callbacks.on_frame;
    CheckOptions *options = &panel->options;
    options->panel = panel->panel;
    options->wiring = &panel->request;
    options->raster_listener =
        (RasterListener){panel, keeps_frames ? take_frame : NULL, keeps_runs ? take_run : NULL};
    options->judge_listener = (JudgeListener){panel, take_violation};
    if (reserve_for_callbacks(panel) && declare_input(panel, has_ports)) {
        panel->table.is_pushed = true;
        panel->checker = checker_create(options, &panel->table, INPUT_NAME, &panel->error);
    }
    if (panel->checker)
        panel->stage = has_ports ? STAGE_CHANGES : STAGE_CYCLES;
    else if (!has_ports)
        signals_free(&panel->table);
    return panel->checker != NULL;
}

void handle_feed(vpanel *panel, const TraceBatch *batch) {
    const Stage stage = panel->stage;
    panel->stage = STAGE_CALLBACK;
    checker_feed(panel->checker, batch);
    panel->stage = batch->last ? STAGE_FINISHED : stage;
    Error ignored;
    if (panel->inspector && !inspector_take_batch(panel->inspector, panel->checker, batch, &ignored))
        panel->inspector_failed = true;
    if (panel->watcher.context)
        panel->watcher.after_batch(panel->watcher.context, panel->checker, batch);
}
