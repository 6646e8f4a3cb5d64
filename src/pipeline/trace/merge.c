/* Several files as one capture. A name that several of them have is put in a scope named after its file. */
#include "base/array.h"
#include "base/units.h"
#include "pipeline/trace/feeds.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Trace *whole;
    Trace *trace;
    int64_t offset_ps;
    uint32_t first_channel;
    bool started;
} Part;

static bool shift(const Part *part, int64_t *time_ps, Error *error) {
    *time_ps += part->offset_ps;
    if (llabs(*time_ps) <= TIME_LIMIT_PS)
        return true;
    return FAIL(error, "%s: the time offset moves it past the limit of 26 days", part->trace->name);
}

static void pass_on_warnings(const Part *part) {
    for (const char *line = text_string(&part->trace->warnings); *line;) {
        const size_t length = strcspn(line, "\n");
        text_printf(&part->whole->warnings, "%s: %.*s\n", part->trace->name, (int)length, line);
        line += length + (line[length] != '\0');
    }
}

static bool read_part(void *state, TraceBatch *batch, Error *error) {
    Part *part = state;
    SignalTable *table = &part->trace->table;
    for (size_t i = 0; !part->started && i < table->channel_count; i++)
        table->channels[i].wanted = part->whole->table.channels[part->first_channel + i].wanted;
    part->started = true;
    if (!trace_read(part->trace, batch, error))
        return false;
    for (Change *change = batch->changes; change < batch->changes + batch->change_count; change++) {
        if (!shift(part, &change->time, error))
            return false;
        if (change->channel != CHANNEL_GAP)
            change->channel += part->first_channel;
    }
    if (batch->last)
        pass_on_warnings(part);
    return !batch->last || shift(part, &batch->end_time, error);
}

static void close_part(void *state) {
    trace_close(((Part *)state)->trace);
    free(state);
}

static bool add_channels(SignalTable *whole, const SignalTable *table, unsigned source, Error *error) {
    for (size_t i = 0; i < table->channel_count; i++) {
        uint32_t channel;
        if (!signals_add_channels(whole, 1, &channel, error))
            return false;
        whole->channels[channel] = table->channels[i];
        whole->channels[channel].source = source;
    }
    whole->four_state &= table->four_state;
    whole->hides_unknowns |= table->hides_unknowns;
    if (table->time_base == TIME_SAMPLED)
        whole->time_base = TIME_SAMPLED;
    return true;
}

/* Moves the signals, with their names, out of `table`. */
static bool move_signals(SignalTable *whole, SignalTable *table, uint32_t first_channel, Error *error) {
    if (whole->signal_count + table->signal_count > SIGNAL_COUNT_LIMIT)
        return FAIL(error, "more signals than the limit of %d", SIGNAL_COUNT_LIMIT);
    if (!ARRAY_RESERVE(whole->signals, whole->signal_capacity, whole->signal_count + table->signal_count,
                       error))
        return false;
    for (size_t i = 0; i < table->signal_count; i++) {
        whole->signals[whole->signal_count] = table->signals[i];
        whole->signals[whole->signal_count++].channel += first_channel;
    }
    table->signal_count = 0;
    return true;
}

static bool add_part(Trace *whole, TraceInput input, unsigned source, const TraceOptions *options,
                     Error *error) {
    if (input.offset_ps < -TIME_LIMIT_PS || input.offset_ps > TIME_LIMIT_PS)
        return FAIL(error, "%s: the time offset is past the limit of 26 days", input.path);
    Trace *trace = trace_open(input.path, options, error);
    Part *part = trace ? allocate(1, sizeof *part, error) : NULL;
    if (!part) {
        trace_close(trace);
        return false;
    }
    const uint32_t first_channel = (uint32_t)whole->table.channel_count;
    *part =
        (Part){.whole = whole, .trace = trace, .offset_ps = input.offset_ps, .first_channel = first_channel};
    SignalTable *table = &trace->table;
    if (!feeds_add(whole, (Feed){part, read_part, close_part, first_channel, (uint32_t)table->channel_count},
                   error))
        return false;
    if (table->time_base != TIME_EXACT && table->time_base != TIME_SAMPLED)
        return FAIL(error, "%s: it %s, so it cannot take a time offset or be joined with another file",
                    trace->name,
                    table->time_base == TIME_ROWS ? "has rows but no times" : "states no unit of time");
    if (add_channels(&whole->table, table, source, error) &&
        move_signals(&whole->table, table, first_channel, error))
        return true;
    error_prefix(error, "%s: ", trace->name);
    return false;
}

/* The file's name without its folder and extensions, as a word that --signal takes. */
static Label file_stem(const char *path) {
    size_t end = strlen(path);
    while (end > 0 && path[end - 1] == '/')
        end--;
    size_t start = end;
    while (start > 0 && path[start - 1] != '/')
        start--;
    Label stem = {{0}};
    for (size_t i = 0; start + i < end && path[start + i] != '.' && i + 1 < sizeof stem.text; i++)
        stem.text[i] = strchr("0123456789abcdefghijklmnopqrstuvwxyz", ascii_lower(path[start + i]))
                           ? path[start + i]
                           : '_';
    return stem;
}

/* The files' stems if they all differ, or else file1, file2 and so on. */
static void choose_scopes(const TraceInput *inputs, size_t count, Label *scopes) {
    bool distinct = true;
    for (size_t i = 0; i < count; i++) {
        scopes[i] = file_stem(inputs[i].path);
        distinct &= *scopes[i].text != '\0';
        for (size_t other = 0; other < i; other++)
            distinct &= ascii_compare(scopes[i].text, scopes[other].text) != 0;
    }
    for (size_t i = 0; !distinct && i < count; i++)
        format_into(scopes[i].text, sizeof scopes[i].text, "file%zu", i + 1);
}

static bool put_in_scope(Signal *signal, const char *scope, Error *error) {
    const size_t size = strlen(scope) + strlen(signal->name) + 2;
    char *name = allocate(size, 1, error);
    if (!name)
        return false;
    format_into(name, size, "%s.%s", scope, signal->name);
    free(signal->name);
    signal->name = name;
    signal->leaf += strlen(scope) + 1;
    return true;
}

typedef struct {
    Signal *signal;
    unsigned source;
} Owned;

static int compare_names(const void *first, const void *second) {
    const Owned *a = first;
    const Owned *b = second;
    const int order = ascii_compare(a->signal->name, b->signal->name);
    return order ? order : (int)a->source - (int)b->source;
}

static bool tell_names_apart(SignalTable *table, const Label *scopes, Error *error) {
    const size_t count = table->signal_count;
    Owned *sorted = allocate(count, sizeof *sorted, error);
    if (!sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        sorted[i] = (Owned){&table->signals[i], table->channels[table->signals[i].channel].source};
    qsort(sorted, count, sizeof *sorted, compare_names);
    bool named = true;
    for (size_t first = 0, end = 0; named && first < count; first = end) {
        while (end < count && ascii_compare(sorted[end].signal->name, sorted[first].signal->name) == 0)
            end++;
        for (size_t i = first; named && i < end && sorted[first].source != sorted[end - 1].source; i++)
            named = put_in_scope(sorted[i].signal, scopes[sorted[i].source].text, error);
    }
    free(sorted);
    return named;
}

static bool open_parts(Trace *whole, const TraceInput *inputs, size_t count, const TraceOptions *options,
                       Error *error) {
    if (count == 0 || count > TRACE_INPUT_LIMIT)
        return FAIL(error, "a capture has from one file to the limit of %d, not %zu", TRACE_INPUT_LIMIT,
                    count);
    Text name = {0};
    size_t pipes = 0;
    for (size_t i = 0; i < count; i++) {
        const bool is_pipe = strcmp(inputs[i].path, "-") == 0;
        text_add_item(&name, " + ", is_pipe ? "standard input" : inputs[i].path);
        pipes += is_pipe;
    }
    whole->name = name.data;
    if (pipes > 1)
        return FAIL(error, "standard input can be only one of the files");
    if (!text_ok(&name, error) || !feeds_begin(whole, FEEDS_OF_FILES, error))
        return false;
    whole->table.four_state = true;
    for (size_t i = 0; i < count; i++) {
        if (!add_part(whole, inputs[i], (unsigned)i, options, error))
            return false;
    }
    Label scopes[TRACE_INPUT_LIMIT];
    choose_scopes(inputs, count, scopes);
    return tell_names_apart(&whole->table, scopes, error);
}

Trace *trace_open_all(const TraceInput *inputs, size_t count, const TraceOptions *options, Error *error) {
    static const TraceFormat merged_format = {"merged", NULL, NULL, feeds_read, feeds_close};
    if (count == 1 && inputs[0].offset_ps == 0)
        return trace_open(inputs[0].path, options, error);
    Trace *whole = allocate(1, sizeof *whole, error);
    if (!whole)
        return NULL;
    whole->format = &merged_format;
    if (open_parts(whole, inputs, count, options, error))
        return whole;
    trace_close(whole);
    return NULL;
}
