#include "support/inspected.h"

#include "support/listeners.h"

Inspector *inspector;
static size_t fed_count;
static size_t changes_per_batch;

int clear_inspection(void **state) {
    inspector_free(inspector);
    inspector = NULL;
    return clear_stage(state);
}

void inspect_begin(size_t history_size, size_t batch_size) {
    Error error;
    inspector_free(inspector);
    result_free(&rig->result);
    checker_free(rig->checker);
    inspector = inspector_create(rig->panel, (InspectorOptions){history_size, true}, &error);
    assert_ok(inspector, error);
    CheckOptions options = {.panel = rig->panel, .wiring = &rig->wiring};
    listen_with_inspector(&options, inspector);
    rig->checker = checker_create(&options, &scene->table, "scene", &error);
    assert_ok(rig->checker, error);
    fed_count = 0;
    changes_per_batch = batch_size;
}

bool inspect_batch(void) {
    Error error;
    const size_t count = MIN(changes_per_batch, scene->change_count - fed_count);
    const TraceBatch batch = {scene->changes + fed_count, count, .last = count == 0,
                              .end_time = scene->end_ps};
    fed_count += count;
    checker_feed(rig->checker, &batch);
    assert_ok(inspector_take_batch(inspector, rig->checker, &batch, &error), error);
    if (batch.last)
        assert_ok(checker_result(rig->checker, NULL, &rig->result, &error), error);
    return !batch.last;
}

void inspect_all(size_t history_size, size_t batch_size) {
    inspect_begin(history_size, batch_size);
    while (inspect_batch())
        continue;
}

const FrameRecord *record_of_frame(int64_t frame) {
    for (size_t i = 0; i < inspector->history.count; i++) {
        if (inspector->history.items[i].record.index == frame)
            return &inspector->history.items[i].record;
    }
    test_abort(__FILE__, __LINE__, "frame %d has not been kept", (int)frame);
}
