/* What the program does with an open trace, with the promises of each step checked. */
#include "fuzz/targets.h"

#include "output/report/html.h"
#include "output/report/json.h"
#include "output/report/junit.h"
#include "output/report/probe_report.h"
#include "output/report/terminal.h"
#include "support/listeners.h"

#include <string.h>

/* A few bytes can hold a long trace, which is slow but no fault. */
#define BATCH_LIMIT 8
#define RENDERED_PIXEL_LIMIT 256

static void check_batch(const Trace *trace, const TraceBatch *batch, int64_t *latest) {
    PROMISE(batch->change_count <= BATCH_CHANGES);
    for (const Change *change = batch->changes; change < batch->changes + batch->change_count; change++) {
        PROMISE(change->time >= *latest && change->time <= TIME_LIMIT_PS);
        PROMISE(change->channel < trace->table.channel_count || change->channel >= CHANNEL_ENDED);
        *latest = change->time;
    }
    PROMISE(!batch->last || batch->end_time <= TIME_LIMIT_PS);
}

static bool read_all(Trace *trace, Checker *checker, Inspector *inspector, Probe *probe) {
    Error error = {""};
    TraceBatch batch;
    PROMISE(batch_init(&batch, &error));
    int64_t latest = -TIME_LIMIT_PS;
    bool read = true;
    for (int i = 0; !batch.last && (read = trace_read(trace, &batch, &error));) {
        check_batch(trace, &batch, &latest);
        if (trace->table.time_base == TIME_ROWS && !batch.words && MAX(latest, batch.end_time) > ROW_LIMIT)
            batch = (TraceBatch){.changes = batch.changes, .last = true};
        i += batch.change_count + batch.row_count > BATCH_CHANGES / 2;
        batch.last |= i == BATCH_LIMIT;
        if (checker)
            checker_feed(checker, &batch);
        PROMISE(!inspector || inspector_take_batch(inspector, checker, &batch, &error));
        PROMISE(!probe || probe_take(probe, &batch, &error));
    }
    PROMISE(read || strstr(error.message, trace->name));
    batch_free(&batch);
    return read;
}

void exercise_reader(Trace *trace) {
    for (size_t i = 0; i < trace->table.channel_count; i++)
        trace->table.channels[i].wanted = true;
    read_all(trace, NULL, NULL, NULL);
}

static void check_json(Text *text) {
    cJSON *tree = cJSON_Parse(text_string(text));
    PROMISE(tree);
    cJSON_Delete(tree);
    text_free(text);
}

static void check_printable(Text *text) {
    PROMISE(!text->failed && !strpbrk(text_string(text), "\033\a\b\r"));
    text_free(text);
}

static void report(Checker *checker, const Inspector *inspector, const Trace *trace) {
    Error error;
    Result result;
    PROMISE(checker_result(checker, &trace->warnings, &result, &error));
    Text text = {0};
    report_json(&text, &result);
    check_json(&text);
    wiring_to_json(result.wiring, &text);
    check_json(&text);
    report_junit(&text, &result);
    report_terminal(&text, &result, (TerminalStyle){.every_rule = true});
    if (inspector)
        report_html(&text, &result, inspector, (char *[]){(char[]){"vpanel"}, NULL});
    check_printable(&text);
    result_free(&result);
}

static void take_frame(void *inspector, const Frame *frame) {
    uint8_t rgb[RENDERED_PIXEL_LIMIT * 3];
    frame_render(frame, &frame->setting, rgb);
    if (inspector)
        inspector_take_frame(inspector, frame);
}

bool exercise_checker(Trace *trace, CheckOptions options, bool draws_page) {
    Error error;
    const bool is_small = options.panel->width * options.panel->height <= RENDERED_PIXEL_LIMIT;
    Inspector *inspector =
        is_small && draws_page ? inspector_create(options.panel, HTML_INSPECTOR_OPTIONS, &error) : NULL;
    if (inspector)
        listen_with_inspector(&options, inspector);
    options.raster_listener.frame = is_small ? take_frame : NULL;
    Checker *checker = checker_create(&options, &trace->table, trace->name, &error);
    const bool created = checker != NULL;
    if (created && read_all(trace, checker, inspector, NULL))
        report(checker, inspector, trace);
    inspector_free(inspector);
    checker_free(checker);
    return created;
}

void exercise_probe(Trace *trace, const WiringRequest *request, double clock_hz) {
    Error error;
    Probe probe = {0};
    if (probe_init(&probe, &trace->table, request, clock_hz, &error) && read_all(trace, NULL, NULL, &probe)) {
        PROMISE(probe_conclude(&probe, &error));
        const ProbeReport found = {&probe, trace->name, trace->format->name, text_string(&trace->warnings),
                                   ""};
        Text text = {0};
        report_probe_json(&text, &found);
        check_json(&text);
        report_probe_terminal(&text, &found);
        check_printable(&text);
    }
    probe_free(&probe);
}
