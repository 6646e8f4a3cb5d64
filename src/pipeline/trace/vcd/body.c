/* The timestamps and values of a VCD file, in every form that writers use. */
#include "pipeline/trace/vcd/vcd.h"

#include "base/units.h"

#include <inttypes.h>
#include <math.h>

typedef enum { DIGIT_0, DIGIT_1, DIGIT_X, DIGIT_Z, DIGIT_INVALID } Digit;

typedef struct {
    Trace *trace;
    VcdReader *reader;
    TraceBatch *batch;
    Error *error;
} Body;

static Digit digit_of(char character) {
    static const char *const spellings[] = {"0lL", "1hH", "xXuUwW-", "zZ"};
    for (int digit = DIGIT_0; character && digit < DIGIT_INVALID; digit++) {
        if (strchr(spellings[digit], character))
            return (Digit)digit;
    }
    return DIGIT_INVALID;
}

/* Whether the last token ran into the end of the file, so that it may be only the start of one. */
static bool at_cut(const Body *body) {
    return body->trace->stream->ended && stream_buffered(body->trace->stream) == 0;
}

static bool end_at_cut(const Body *body) {
    text_printf(&body->trace->warnings,
                "the file is cut short at line %" PRIu64
                ", as when a simulation is killed; it is judged up to the cut\n",
                body->reader->line);
    body->batch->last = true;
    return true;
}

static bool reject(const Body *body, VcdToken token, const char *cause) {
    if (at_cut(body))
        return end_at_cut(body);
    return VCD_FAIL(body->trace, body->error, "'%.*s' %s", (int)MIN(token.length, 40), token.text, cause);
}

static bool parse_ticks(VcdToken token, long double *ticks) {
    uint64_t whole = 0;
    size_t at = 1;
    for (; at < token.length && token.text[at] >= '0' && token.text[at] <= '9' && whole < UINT64_MAX / 10;
         at++)
        whole = whole * 10 + (uint64_t)(token.text[at] - '0');
    double fractional;
    *ticks = (long double)whole;
    if (at == token.length)
        return at > 1;
    if (parse_number(token.text + 1, &fractional) != token.text + token.length)
        return false;
    *ticks = fractional;
    return true;
}

static bool read_time(const Body *body, VcdToken token) {
    VcdReader *reader = body->reader;
    long double ticks;
    if (!parse_ticks(token, &ticks))
        return reject(body, token, "is not a time");
    const long double time = ticks * (long double)reader->fs_per_tick / 1000;
    if (fabsl(time) > (long double)TIME_LIMIT_PS)
        return reject(body, token, "is past the limit of 26 days");
    if (reader->started && llroundl(time) < reader->time)
        return reject(body, token, "is earlier than the time before it");
    reader->time = llroundl(time);
    reader->started = true;
    return true;
}

/* Digits missing on the left are 0, or x or z if the first digit is. */
static bool add_bits(const Body *body, const VcdCode *code, VcdToken digits) {
    if (digits.length > 2 && digits.text[0] == '0' && digits.text[1] == 'b') /* PyMTL 3 writes b0b01. */
        digits = (VcdToken){digits.text + 2, digits.length - 2};
    const Digit padding = digit_of(digits.text[0]) == DIGIT_1 ? DIGIT_0 : digit_of(digits.text[0]);
    for (size_t i = 0; i + code->width < digits.length; i++) {
        if (digit_of(digits.text[i]) != DIGIT_0)
            return reject(body, digits, "has more bits than its signal");
    }
    for (uint32_t first = 0; first < code->width; first += CHANNEL_BITS) {
        const uint32_t channel = code->channel + first / CHANNEL_BITS;
        if (!body->trace->table.channels[channel].wanted)
            continue;
        uint32_t value = 0;
        uint32_t unknown = 0;
        for (uint32_t bit = first; bit < MIN(code->width, first + CHANNEL_BITS); bit++) {
            const Digit digit =
                bit < digits.length ? digit_of(digits.text[digits.length - 1 - bit]) : padding;
            if (digit == DIGIT_INVALID)
                return reject(body, digits, "is not a binary value");
            value |= (uint32_t)(digit == DIGIT_1 || digit == DIGIT_Z) << (bit - first);
            unknown |= (uint32_t)(digit >= DIGIT_X) << (bit - first);
        }
        if (batch_room(body->batch) == 0)
            return VCD_FAIL(body->trace, body->error, "too many bits of one signal are wired");
        batch_add(body->batch, body->reader->time, channel, value, unknown);
    }
    return true;
}

static bool add_real(const Body *body, const VcdCode *code, VcdToken number) {
    double volts = NAN;
    const VcdToken unsigned_part = {number.text + 1, number.length - 1};
    const bool not_finite = vcd_token_is(number, "nan") || vcd_token_is(unsigned_part, "nan") ||
                            vcd_token_is(number, "inf") || vcd_token_is(unsigned_part, "inf");
    if (!not_finite && parse_number(number.text, &volts) != number.text + number.length)
        return reject(body, number, "is not a number");
    batch_add_volts(body->batch, body->reader->time, code->channel, volts);
    return true;
}

/* `form` is 'b', 'r' or 's'. */
static bool add_value(const Body *body, char form, VcdToken value, VcdToken code_text) {
    const VcdCodes *codes = &body->reader->codes;
    const VcdCode *code = vcd_codes_find(codes, code_text.text, code_text.length);
    if (code->kind == CODE_UNDECLARED || (at_cut(body) && code_text.length < codes->longest))
        return reject(body, code_text, "is not the identifier code of a declared signal");
    body->reader->started = true;
    if (code->kind == CODE_SKIPPED || body->reader->dump_off)
        return true;
    if (value.length > 0 && form == 'b' && code->kind == CODE_BITS)
        return add_bits(body, code, value);
    if (value.length > 0 && form == 'r' && code->kind == CODE_REAL)
        return add_real(body, code, value);
    /* Writers give enumerations as strings, and parameters as reals, whatever they declared. */
    if (code->kind == CODE_REAL)
        return add_real(body, code, (VcdToken){"nan", 3});
    return add_bits(body, code, (VcdToken){"x", 1});
}

/* Buffers a value and the token after it together, so that reading the second does not move the first. */
static bool buffer_two_tokens(const Body *body, VcdToken *first) {
    Stream *stream = body->trace->stream;
    stream->next = first->text;
    size_t at = first->length;
    for (bool in_second = false;; at++) {
        if (at + 1 >= STREAM_CAPACITY)
            return VCD_FAIL(body->trace, body->error, "a value is longer than the limit of 1 MiB");
        if (!stream_peek(stream, at + 1, body->error))
            return false;
        if (at >= stream_buffered(stream) || (in_second && vcd_is_space(stream->next[at])))
            break;
        in_second = !vcd_is_space(stream->next[at]);
    }
    first->text = stream->next;
    stream->next += first->length;
    return true;
}

static bool read_spaced_value(const Body *body, VcdToken value) {
    const uint64_t line = body->reader->line;
    VcdToken code;
    if (!buffer_two_tokens(body, &value) || !vcd_next_token(body->trace, &code, body->error))
        return false;
    if (code.length == 0)
        return end_at_cut(body);
    if (body->reader->line != line &&
        vcd_codes_find(&body->reader->codes, code.text, code.length)->kind == CODE_UNDECLARED) {
        body->trace->stream->next = code.text; /* Old Verilator writes values that have no code. */
        return true;
    }
    return add_value(body, (char)(value.text[0] | 0x20), (VcdToken){value.text + 1, value.length - 1}, code);
}

static bool read_keyword(const Body *body, VcdToken token) {
    if (vcd_token_is(token, "$dumpoff")) {
        batch_add(body->batch, body->reader->time, CHANNEL_GAP, 0, 0);
        body->reader->dump_off = true;
        return true;
    }
    if (vcd_token_is(token, "$dumpon")) {
        body->reader->dump_off = false;
        return true;
    }
    if (vcd_token_is(token, "$dumpvars") || vcd_token_is(token, "$dumpall"))
        return true;
    if (vcd_token_is(token, "$var") || vcd_token_is(token, "$timescale"))
        return reject(body, token, "comes after the values have begun");
    while (!vcd_token_is(token, "$end")) {
        if (!vcd_next_token(body->trace, &token, body->error))
            return false;
        if (token.length == 0)
            return end_at_cut(body);
    }
    return true;
}

static bool read_token(const Body *body, VcdToken token) {
    const char first = token.text[0];
    if (first == '#')
        return read_time(body, token);
    if (first && strchr("bBrRsS", first))
        return read_spaced_value(body, token);
    if (digit_of(first) == DIGIT_INVALID)
        return reject(body, token, "is not a time, a value or a keyword");
    VcdToken code = {token.text + 1, token.length - 1};
    if (code.length == 0 && !vcd_next_token(body->trace, &code, body->error))
        return false;
    return add_value(body, 'b', (VcdToken){&first, 1}, code);
}

bool vcd_read_item(Trace *trace, TraceBatch *batch, Error *error) {
    const Body body = {trace, trace->state, batch, error};
    VcdToken token;
    if (!vcd_next_token(trace, &token, error))
        return false;
    batch->last = token.length == 0;
    if (batch->last)
        return true;
    if (token.text[0] == '$')
        return read_keyword(&body, token);
    if (!read_token(&body, token))
        return false;
    return batch->last || !at_cut(&body) || end_at_cut(&body);
}
