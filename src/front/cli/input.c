#include "front/cli/input.h"

#include "base/units.h"

#include <stdlib.h>
#include <string.h>

const Option input_options[] = {
    {"signal", "ROLE=EXPR", "wire a pin: name, scope.name, bus[7:2], {a,b,c}, !name, 0, 1 or none", 0},
    {"wiring", "FILE", "signals and straps from a JSON file; flags override it", 0},
    {"format", "NAME", "raw-rgb or raw-lvds; vcd, fst, csv, sr and the others are told by their content", 0},
    {"clock", "FREQUENCY", "the pixel clock, for input with no time base, such as 65MHz", 0},
    {"sample-rate", "FREQUENCY", "the sample rate of a capture that does not state it", 0},
    {"offset", "TRACE=TIME", "move one of several traces in time, such as scope.csv=-1.5ms", 0},
    {NULL},
};

static bool apply_offset(TraceInput *inputs, size_t count, const char *assignment, Error *error) {
    const char *equals = strrchr(assignment, '=');
    int64_t offset_ps;
    if (!equals || !parse_duration(equals + 1, &offset_ps))
        return FAIL(error, "--offset %s: expected TRACE=TIME, with a unit, as in scope.csv=-1.5ms",
                    assignment);
    const size_t length = (size_t)(equals - assignment);
    for (size_t i = 0; i < count; i++) {
        if (strlen(inputs[i].path) == length && strncmp(inputs[i].path, assignment, length) == 0) {
            inputs[i].offset_ps = offset_ps;
            return true;
        }
    }
    return FAIL(error, "--offset %s: '%.*s' is not one of the traces", assignment, (int)length, assignment);
}

Trace *input_open(const Arguments *arguments, unsigned lane_count, const atomic_bool *stop, Error *error) {
    TraceOptions options = {
        .format = arguments_value(arguments, "format"), .lane_count = lane_count, .stop = stop};
    const size_t count = arguments_count(arguments, NULL);
    if (count == 0) {
        error_set(error, "a trace is needed: a file, or - for standard input");
        return NULL;
    }
    TraceInput *inputs = allocate(count, sizeof *inputs, error);
    bool ready = inputs && arguments_frequency(arguments, "sample-rate", &options.sample_rate_hz, error);
    for (size_t i = 0, position = 0; ready && i < count; i++)
        inputs[i].path = arguments_next(arguments, NULL, &position);
    size_t position = 0;
    for (const char *offset; ready && (offset = arguments_next(arguments, "offset", &position));)
        ready = apply_offset(inputs, count, offset, error);
    Trace *trace = ready ? trace_open_all(inputs, count, &options, error) : NULL;
    free(inputs);
    return trace;
}

bool input_read_wiring(const Arguments *arguments, WiringRequest *request, Error *error) {
    static const struct {
        const char *option;
        bool (*add)(WiringRequest *request, const char *value, Error *error);
    } sources[] = {{"wiring", request_load}, {"signal", request_add_signal}, {"strap", request_add_strap}};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        size_t position = 0;
        for (const char *value; (value = arguments_next(arguments, sources[i].option, &position));) {
            if (!sources[i].add(request, value, error))
                return false;
        }
    }
    return true;
}
