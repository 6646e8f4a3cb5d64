/* Value Change Dump, in picoseconds. Each signal must lie within one channel. */
#include "harness/stimulus/writer.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_CODE '!'
#define VARIABLE_LIMIT 64
#define BUFFER_SIZE ((size_t)1 << 18)
#define LONGEST_CHANGE 1024 /* A timestamp and every signal of one channel. */
#define LOW_DIGITS 8
#define LOW_DIGITS_RANGE 100000000

typedef struct {
    uint32_t mask;
    unsigned width;
    unsigned shift;
    char code;
} Variable;

typedef struct {
    const Variable *first;
    const Variable *end;
    bool is_written;
    uint32_t value;
    uint32_t unknown;
} ChannelState;

typedef struct {
    Variable variables[VARIABLE_LIMIT];
    ChannelState channels[VARIABLE_LIMIT];
    char bits_of[256][8];
    char digits_of[10000][4];

    /* The leading digits of the time seldom change. */
    int64_t time_ps;
    int64_t lead;
    char lead_text[16];
    size_t lead_length;

    size_t length;
    char buffer[BUFFER_SIZE + LONGEST_CHANGE];
} VcdWriter;

static void build_tables(VcdWriter *writer) {
    for (unsigned i = 0; i < 256 * 8; i++)
        writer->bits_of[i / 8][i % 8] = (char)('0' + (i / 8 >> (7 - i % 8) & 1));
    for (unsigned value = 0; value < COUNT_OF(writer->digits_of); value++) {
        for (unsigned place = 4, rest = value; place-- > 0; rest /= 10)
            writer->digits_of[value][place] = (char)('0' + rest % 10);
    }
}

static bool open_vcd(const WriterTarget *target, void **state, Error *error) {
    const SignalTable *table = target->table;
    VcdWriter *writer = *state = allocate(1, sizeof *writer, error);
    if (!writer)
        return false;
    build_tables(writer);
    writer->time_ps = -1;
    Text header = {0};
    text_add(&header, "$version vpanel " VPANEL_VERSION_TEXT
                      " $end\n$timescale 1ps $end\n$scope module stimulus $end\n");
    for (size_t i = 0; i < table->signal_count; i++) { /* A channel's signals are declared together. */
        const Signal *signal = &table->signals[i];
        Variable *variable = &writer->variables[i];
        ChannelState *channel = &writer->channels[signal->channel];
        *variable = (Variable){low_bits(signal->width) << signal->first_bit, signal->width, signal->first_bit,
                               (char)(FIRST_CODE + i)};
        channel->first = channel->first ? channel->first : variable;
        channel->end = variable + 1;
        text_printf(&header, "$var %s %u %c %s", signal->width ? "wire" : "real",
                    signal->width ? signal->width : 64, variable->code, signal->name);
        if (signal->width > 1)
            text_printf(&header, " [%u:0]", signal->width - 1);
        text_add(&header, " $end\n");
    }
    text_add(&header, "$upscope $end\n$enddefinitions $end\n");
    const bool written =
        text_ok(&header, error) && output_write(target->output, header.data, header.length, error);
    text_free(&header);
    return written;
}

static inline char *put_time(VcdWriter *writer, char *out, int64_t time_ps) {
    writer->time_ps = time_ps;
    if (time_ps < LOW_DIGITS_RANGE)
        return out + format_into(out, LONGEST_CHANGE, "#%d\n", (int)time_ps);
    if (time_ps - writer->lead >= LOW_DIGITS_RANGE) {
        writer->lead = time_ps - time_ps % LOW_DIGITS_RANGE;
        writer->lead_length = format_into(writer->lead_text, sizeof writer->lead_text, "#%lld",
                                          (long long)(time_ps / LOW_DIGITS_RANGE));
    }
    const uint32_t low = (uint32_t)(time_ps - writer->lead);
    memcpy(out, writer->lead_text, sizeof writer->lead_text);
    out += writer->lead_length;
    memcpy(out, writer->digits_of[low / 10000], 4);
    memcpy(out + 4, writer->digits_of[low % 10000], 4);
    out[LOW_DIGITS] = '\n';
    return out + LOW_DIGITS + 1;
}

static inline char *put_value(const VcdWriter *writer, char *out, const Variable *variable,
                              const Change *change) {
    const unsigned width = variable->width;
    const uint32_t value = (change->value & variable->mask) >> variable->shift;
    const uint32_t unknown = (change->unknown & variable->mask) >> variable->shift;
    *out = 'b';
    out += width > 1;
    memcpy(out, writer->bits_of[value << (8 - width)], 8);
    for (unsigned bit = 0; unknown >> bit; bit++) {
        if (unknown >> bit & 1)
            out[width - 1 - bit] = value >> bit & 1 ? 'z' : 'x';
    }
    out += width;
    *out = ' ';
    out += width > 1;
    out[0] = variable->code;
    out[1] = '\n';
    return out + 2;
}

static inline char *put_change(VcdWriter *writer, char *out, const Change *change) {
    ChannelState *channel = &writer->channels[change->channel];
    if (change->time != writer->time_ps)
        out = put_time(writer, out, change->time);
    if (channel->first->width == 0)
        return out + format_into(out, LONGEST_CHANGE / 2, "r%.9g %c\n", change->volts, channel->first->code);
    const uint32_t changed = channel->is_written
                                 ? (change->value ^ channel->value) | (change->unknown ^ channel->unknown)
                                 : UINT32_MAX;
    for (const Variable *variable = channel->first; variable < channel->end; variable++) {
        if (changed & variable->mask)
            out = put_value(writer, out, variable, change);
    }
    channel->is_written = true;
    channel->value = change->value;
    channel->unknown = change->unknown;
    return out;
}

static bool write_vcd(const WriterTarget *target, void *state, const TraceBatch *batch, Error *error) {
    VcdWriter *writer = state;
    char *out = writer->buffer + writer->length;
    for (const Change *change = batch->changes; change < batch->changes + batch->change_count; change++) {
        out = put_change(writer, out, change);
        if (out < writer->buffer + BUFFER_SIZE)
            continue;
        if (!output_write(target->output, writer->buffer, (size_t)(out - writer->buffer), error))
            return false;
        out = writer->buffer;
    }
    if (batch->last && batch->end_time > writer->time_ps)
        out = put_time(writer, out, batch->end_time);
    writer->length = (size_t)(out - writer->buffer);
    return !batch->last || output_write(target->output, writer->buffer, writer->length, error);
}

const WriterFormat vcd_writer = {"vcd", " vcd ", false, false, open_vcd, write_vcd, free};
