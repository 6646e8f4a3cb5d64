/* The texts that users write: wiring and panel files. */
#include "fuzz/targets.h"

#include "analysis/mode/mode.h"
#include "output/report/datasheet.h"

#include <stdlib.h>
#include <string.h>

static Trace *open_trace(Input file, const TraceOptions *options) {
    Error error;
    Stream *stream = stream_from_memory("trace", file.bytes, file.size, SIZE_MAX, &error);
    PROMISE(stream);
    return trace_open_stream(stream, options, &error);
}

static void check_descriptions(const WiringRequest *request, const SignalTable *table) {
    for (size_t i = 0; i < request->signals.count; i++) {
        Error error;
        Bus bus;
        Bus again;
        if (!bus_parse(&bus, request->signals.items[i].value, table, &error))
            continue;
        Text text = {0};
        bus_describe(&text, &bus, table);
        PROMISE(!bus_parse(&again, text_string(&text), table, &error) || again.width == bus.width);
        text_free(&text);
    }
}

/* A byte for the panel; then a wiring file, a --signal value on each line, and a trace. */
void fuzz_wiring(Input input) {
    const unsigned choice = (unsigned)take_number(&input, 1);
    const Input file = take_part(&input);
    char *flags = input_string(take_part(&input));
    Error error;
    WiringRequest request = {0};
    bool read = file.size == 0 || request_load(&request, input_file(file), &error);
    for (char *rest, *flag = strtok_r(flags, "\n", &rest); read && flag; flag = strtok_r(NULL, "\n", &rest))
        read = request_add_signal(&request, flag, &error);
    Trace *trace = read ? open_trace(input, &(TraceOptions){0}) : NULL;
    if (trace) {
        check_descriptions(&request, &trace->table);
        if (choice >= PROBE_CHOICE)
            exercise_probe(trace, &request, 0);
        else
            exercise_checker(
                trace, (CheckOptions){.panel = chosen_panel(choice), .wiring = &request, .clock_hz = 10e6},
                false);
    }
    trace_close(trace);
    request_free(&request);
    free(flags);
}

static void check_modes(const Panel *panel) {
    Error error;
    Mode mode;
    PROMISE(!mode_typical(panel, &mode, &error) || mode_broken_rules(panel, &mode, NULL) == 0);
    PROMISE(!mode_smallest(panel, &mode, &error) || mode_broken_rules(panel, &mode, NULL) == 0);
    PROMISE(!mode_largest(panel, &mode, &error) || mode_broken_rules(panel, &mode, NULL) == 0);
}

/* A panel file, and a trace to check with it. */
void fuzz_panel(Input input) {
    const Input file = take_part(&input);
    Error error = {""};
    Panel *panel = panel_parse("panel.json", (const char *)file.bytes, file.size, &error);
    PROMISE(panel || strstr(error.message, "panel.json"));
    if (!panel)
        return;
    Text text = {0};
    report_datasheet(&text, panel);
    PROMISE(!strchr(text_string(&text), '\033'));
    text_free(&text);
    check_modes(panel);
    Trace *trace = open_trace(input, &(TraceOptions){0});
    if (trace)
        exercise_checker(
            trace, (CheckOptions){.panel = panel, .wiring = &(WiringRequest){0}, .clock_hz = 10e6}, false);
    trace_close(trace);
    panel_free(panel);
}
