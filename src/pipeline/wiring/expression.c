/* Parsing the expressions of --signal. */
#include "pipeline/wiring/bus.h"

#include "pipeline/wiring/lookup.h"

#include <stdlib.h>
#include <string.h>

#define NESTING_LIMIT 16
#define LISTED_SIGNAL_LIMIT 24

typedef struct {
    const char *at;
    const SignalTable *table;
    Error *error;
    Bus reversed; /* Most significant first, as it is written. */
} Parser;

static bool add_bit(Parser *parser, Bit bit) {
    if (parser->reversed.width == BUS_WIDTH_LIMIT)
        return FAIL(parser->error, "wider than the limit of %d bits; select some, as in name[7:0]",
                    BUS_WIDTH_LIMIT);
    parser->reversed.bits[parser->reversed.width++] = bit;
    return true;
}

static bool add_range(Parser *parser, const Signal *signal, int32_t left, int32_t right, bool inverted) {
    for (int32_t index = left;; index += left < right ? 1 : -1) {
        const Signal *part = lookup_part(parser->table, signal, index);
        if (!part) {
            lookup_range(parser->table, signal, &left, &right);
            return FAIL(parser->error, "%s[%d:%d] has no bit %d", signal->name, left, right, index);
        }
        if (!add_bit(parser, (Bit){part, (uint32_t)abs(index - part->right), inverted}))
            return false;
        if (index == right)
            return true;
    }
}

static bool fail_unknown(const Parser *parser, const char *name) {
    const SignalTable *table = parser->table;
    Text names = {0};
    for (size_t i = 0; i < MIN(table->signal_count, LISTED_SIGNAL_LIMIT); i++)
        text_add_item(&names, ", ", table->signals[i].name);
    error_set(parser->error, "the trace has no signal '%s'; it has %s%s", name, text_string(&names),
              table->signal_count > LISTED_SIGNAL_LIMIT ? " and more, which `vpanel probe` lists" : "");
    text_free(&names);
    return false;
}

static bool add_named(Parser *parser, char *name, bool quoted, bool inverted) {
    const Signal *rival;
    const Signal *signal = lookup_signal(parser->table, name, &rival);
    const char *digit = strncmp(name, "1'b", 3) == 0 ? name + 3 : name;
    if (!signal && !quoted && (strcmp(digit, "0") == 0 || strcmp(digit, "1") == 0))
        return add_bit(parser, (Bit){.inverted = inverted != (*digit == '1')});
    int32_t left = 0;
    int32_t right = 0;
    const size_t length_before_range = signal ? 0 : signal_name_range(name, &left, &right);
    if (length_before_range > 0) {
        name[length_before_range] = '\0';
        signal = lookup_signal(parser->table, name, &rival);
    }
    if (!signal)
        return fail_unknown(parser, name);
    if (rival)
        return FAIL(parser->error, "'%s' is ambiguous: it could be %s or %s", name, signal->name,
                    rival->name);
    if (length_before_range == 0)
        lookup_range(parser->table, signal, &left, &right);
    return add_range(parser, signal, left, right, inverted);
}

/* Names may hold spaces, so one runs to the next comma or brace. In quotes, "" is one quote. */
static bool parse_name(Parser *parser, bool inverted) {
    char name[SIGNAL_NAME_LIMIT + 32];
    size_t length = 0;
    const bool quoted = *parser->at == '"';
    bool in_quotes = false;
    for (; *parser->at && (in_quotes || !strchr(",{}", *parser->at)); parser->at++) {
        if (length + 1 == sizeof name)
            return FAIL(parser->error, "a name is longer than the limit of %d bytes", SIGNAL_NAME_LIMIT);
        if (*parser->at != '"' || (in_quotes && parser->at[1] == '"'))
            name[length++] = *parser->at == '"' ? *parser->at++ : *parser->at;
        else
            in_quotes = !in_quotes;
    }
    while (length > 0 && name[length - 1] == ' ')
        length--;
    name[length] = '\0';
    if (in_quotes || length == 0)
        return FAIL(parser->error, in_quotes ? "a quote is not closed" : "a signal's name is missing");
    return add_named(parser, name, quoted, inverted);
}

static bool take(Parser *parser, char character) {
    parser->at += strspn(parser->at, " ");
    const bool there = *parser->at == character;
    parser->at += there;
    return there;
}

static bool parse_term(Parser *parser, bool inverted, unsigned depth) {
    while (take(parser, '!') || take(parser, '~'))
        inverted = !inverted;
    if (!take(parser, '{'))
        return parse_name(parser, inverted);
    if (depth == NESTING_LIMIT)
        return FAIL(parser->error, "braces are nested deeper than the limit of %d", NESTING_LIMIT);
    do {
        if (!parse_term(parser, inverted, depth + 1))
            return false;
    } while (take(parser, ','));
    return take(parser, '}') || FAIL(parser->error, "a brace is not closed");
}

bool bus_parse(Bus *bus, const char *expression, const SignalTable *table, Error *error) {
    Parser parser = {.at = expression, .table = table, .error = error};
    if (!parse_term(&parser, false, 0))
        return false;
    if (parser.at[strspn(parser.at, " ")] != '\0')
        return FAIL(error, "unexpected '%s'; join bits with braces, as in {a,b,c}", parser.at);
    *bus = (Bus){.width = parser.reversed.width};
    for (unsigned i = 0; i < bus->width; i++)
        bus->bits[i] = parser.reversed.bits[bus->width - 1 - i];
    return true;
}
