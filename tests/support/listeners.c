#include "support/listeners.h"

static void take_frame(void *context, const Frame *frame) {
    inspector_take_frame(context, frame);
}

static void take_run(void *context, const Run *run, int32_t column) {
    inspector_take_run(context, run, column);
}

static void take_violation(void *context, const Violation *entry, const Measurement *occurrence,
                           bool is_news) {
    inspector_take_violation(context, entry, occurrence, is_news);
}

void listen_with_inspector(CheckOptions *options, Inspector *inspector) {
    options->raster_listener = (RasterListener){inspector, take_frame, take_run};
    options->judge_listener = (JudgeListener){inspector, take_violation};
}
