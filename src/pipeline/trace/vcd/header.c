/* The declarations of a VCD file. */
#include "pipeline/trace/vcd/vcd.h"

#include "base/units.h"
#include "pipeline/trace/scope.h"

#include <math.h>
#include <stdlib.h>

#define CODE_LENGTH_LIMIT 64
#define TIMESCALE_LIMIT_FS 1e17

typedef struct {
    Trace *trace;
    VcdReader *reader;
    DumpOrigin *origin;
    Error *error;
    char words[SIGNAL_NAME_LIMIT + 256]; /* The present declaration, between its keyword and $end. */
    bool words_cut;
    Scope scope;
} Header;

#define HEADER_FAIL(header, ...) VCD_FAIL((header)->trace, (header)->error, __VA_ARGS__)

static bool read_words(Header *header) {
    size_t length = 0;
    header->words[0] = '\0';
    header->words_cut = false;
    for (;;) {
        VcdToken token;
        if (!vcd_next_token(header->trace, &token, header->error))
            return false;
        if (token.length == 0)
            return HEADER_FAIL(header, "the file ends inside a declaration, before any value");
        if (vcd_token_is(token, "$end"))
            return true;
        header->words_cut |= length + token.length + 2 > sizeof header->words;
        if (!header->words_cut)
            length += format_into(header->words + length, sizeof header->words - length, "%s%.*s",
                                  length ? " " : "", (int)token.length, token.text);
    }
}

/* Cuts the first word off `*words`. */
static char *take_word(char **words) {
    char *word = *words;
    *words += strcspn(word, " ");
    if (**words)
        *(*words)++ = '\0';
    return word;
}

static bool read_timescale(Header *header) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s", NULL};
    double number;
    const char *rest = parse_number(header->words, &number);
    const int unit = rest ? string_index(units, rest + strspn(rest, " ")) : -1;
    const double femtoseconds = unit < 0 ? 0 : round(number * pow(1000, unit));
    if (femtoseconds < 1 || femtoseconds > TIMESCALE_LIMIT_FS)
        return HEADER_FAIL(header, "the timescale '%.40s' is not a time from 1 fs to 100 s", header->words);
    header->origin->fs_per_tick = (uint64_t)femtoseconds;
    return true;
}

static bool read_version(Header *header) {
    dump_note_writer(header->origin, header->words);
    return true;
}

static bool read_comment(Header *header) {
    dump_note_comment(header->origin, header->words);
    return true;
}

static bool enter_scope(Header *header) {
    char *name = header->words;
    take_word(&name);
    const bool entered = header->words_cut ? scope_fail_length(header->error)
                                           : scope_enter(&header->scope, name, header->error);
    if (!entered)
        vcd_locate_error(header->trace, header->error);
    return entered;
}

static bool leave_scope(Header *header) {
    scope_leave(&header->scope);
    return true;
}

static VcdCodeKind kind_of_type(const char *type) {
    static const char *const reals[] = {"real", "realtime", "shortreal", "real_parameter", NULL};
    if (string_index(reals, type) >= 0)
        return CODE_REAL;
    return strcmp(type, "string") == 0 ? CODE_SKIPPED : CODE_BITS;
}

static bool declare(Header *header, VcdCodeKind kind, uint32_t width, const char *code_text,
                    const char *name) {
    SignalTable *table = &header->trace->table;
    VcdCode *code = vcd_codes_declare(&header->reader->codes, code_text, strlen(code_text), header->error);
    if (!code)
        return false;
    if (code->kind == CODE_UNDECLARED) {
        *code = (VcdCode){.kind = kind, .width = kind == CODE_BITS ? MAX(width, 1) : 0};
        if (!signals_add_channels(table, code->width, &code->channel, header->error))
            return false;
    }
    return code->kind == CODE_SKIPPED ||
           signals_add_dumped(table, header->scope.path, name, code->width, code->channel, header->error);
}

static bool read_variable(Header *header) {
    if (header->words_cut)
        return HEADER_FAIL(header, "a signal's name is longer than the limit of %d bytes", SIGNAL_NAME_LIMIT);
    char *rest = header->words;
    const char *type = take_word(&rest);
    if (strcmp(type, "port") == 0 && strchr(rest, '<'))
        return HEADER_FAIL(header, "extended VCD ($dumpports) is not read; dump with $dumpvars");
    char *code;
    const char *width_text = take_word(&rest);
    const unsigned long width = strtoul(width_text, &code, 10);
    const bool has_width = code != width_text && *width_text != '-';
    if (*code == '\0') /* Otherwise the writer glued the code to the width. */
        code = take_word(&rest);
    if (!has_width || !*code || !*rest)
        return HEADER_FAIL(header, "$var needs a type, a width, an identifier code and a name");
    if (strlen(code) > CODE_LENGTH_LIMIT)
        return HEADER_FAIL(header, "an identifier code is longer than the limit of %d bytes",
                           CODE_LENGTH_LIMIT);
    if (declare(header, kind_of_type(type), (uint32_t)MIN(width, UINT32_MAX), code, rest))
        return true;
    vcd_locate_error(header->trace, header->error);
    return false;
}

static bool read_declaration(Header *header, VcdToken keyword) {
    static const struct {
        const char *keyword;
        bool (*read)(Header *header);
    } readers[] = {{"$var", read_variable},        {"$scope", enter_scope},    {"$upscope", leave_scope},
                   {"$timescale", read_timescale}, {"$version", read_version}, {"$comment", read_comment}};
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        if (vcd_token_is(keyword, readers[i].keyword))
            return read_words(header) && readers[i].read(header);
    }
    return vcd_token_is(keyword, "$end") || read_words(header);
}

static bool read_declarations(Header *header) {
    for (;;) {
        VcdToken token;
        if (!vcd_next_token(header->trace, &token, header->error))
            return false;
        if (token.length == 0)
            return HEADER_FAIL(header, "the file ends before $enddefinitions");
        if (vcd_token_is(token, "$enddefinitions"))
            return true;
        if (token.text[0] == '#' ||
            vcd_token_is(token, "$dumpvars")) { /* Some writers omit $enddefinitions. */
            header->trace->stream->next = token.text;
            return true;
        }
        if (token.text[0] != '$')
            return HEADER_FAIL(header, "expected a declaration such as $var, found '%.*s'",
                               (int)MIN(token.length, 40), token.text);
        if (!read_declaration(header, token))
            return false;
    }
}

bool vcd_read_header(Trace *trace, DumpOrigin *origin, Error *error) {
    Header header = {.trace = trace, .reader = trace->state, .origin = origin, .error = error};
    return read_declarations(&header) &&
           (trace->table.signal_count > 0 || HEADER_FAIL(&header, "the file declares no signal"));
}
