#include "pipeline/wiring/lookup.h"

#include <string.h>

static bool is_separator(char character) {
    return character == '.' || character == '/' || character == '|' || character == ':';
}

unsigned signal_depth(const Signal *signal) {
    unsigned depth = 0;
    for (size_t i = 0; i < signal->leaf; i++)
        depth += is_separator(signal->name[i]);
    return depth;
}

/* 0 if the name does not match. */
static unsigned match_score(const Signal *signal, const char *name, size_t length) {
    const size_t whole_length = strlen(signal->name);
    if (length > whole_length)
        return 0;
    const char *end = signal->name + whole_length - length;
    if ((end > signal->name && !is_separator(end[-1])) || ascii_compare(end, name) != 0)
        return 0;
    return (strcmp(end, name) == 0 ? 2u : 1u) * SIGNAL_NAME_LIMIT - signal_depth(signal);
}

static bool is_same_or_part(const Signal *first, const Signal *second) {
    const bool aliases = first->channel == second->channel && first->first_bit == second->first_bit;
    const bool parts = first->has_range && second->has_range && strcmp(first->name, second->name) == 0 &&
                       (first->left != second->left || first->right != second->right);
    return aliases || parts;
}

static const Signal *find_best(const SignalTable *table, const char *name, const Signal **rival) {
    const size_t length = strlen(name);
    const Signal *best = NULL;
    unsigned best_score = 0;
    *rival = NULL;
    for (const Signal *signal = table->signals; signal < table->signals + table->signal_count; signal++) {
        const unsigned score = match_score(signal, name, length);
        if (score > best_score) {
            best = signal;
            best_score = score;
            *rival = NULL;
        } else if (best && score == best_score && !is_same_or_part(best, signal)) {
            *rival = signal;
        }
    }
    return best;
}

static int hex_value(char digit) {
    static const char digits[] = "0123456789abcdef";
    const char *found = digit ? strchr(digits, ascii_lower(digit)) : NULL;
    return found ? (int)(found - digits) : -1;
}

/* Undoes text_add_printable. False if the name is too long. */
static bool decode_name(const char *name, char bytes[SIGNAL_NAME_LIMIT]) {
    size_t length = 0;
    for (; *name && length + 1 < SIGNAL_NAME_LIMIT; length++) {
        const bool spelled =
            name[0] == '\\' && name[1] == 'x' && hex_value(name[2]) >= 0 && hex_value(name[3]) >= 0;
        bytes[length] = (char)(spelled ? hex_value(name[2]) * 16 + hex_value(name[3]) : *name);
        name += spelled ? 4 : 1;
    }
    bytes[length] = '\0';
    return *name == '\0';
}

/* A table's heading has the unit, and the signal's name does not. */
static bool cut_unit(char *name) {
    static const char *const units[] = {"(V)", "[V]", "(mV)", "[mV]", NULL};
    char *unit = name + strcspn(name, "([");
    if (string_index(units, unit) < 0)
        return false;
    while (unit > name && unit[-1] == ' ')
        unit--;
    *unit = '\0';
    return unit > name;
}

const Signal *lookup_signal(const SignalTable *table, const char *name, const Signal **rival) {
    char bytes[SIGNAL_NAME_LIMIT];
    const Signal *signal = find_best(table, name, rival);
    if (signal || !decode_name(name, bytes))
        return signal;
    signal = strcmp(bytes, name) != 0 ? find_best(table, bytes, rival) : NULL;
    return signal || !cut_unit(bytes) ? signal : find_best(table, bytes, rival);
}

static bool holds_index(const Signal *signal, int32_t index) {
    return index >= MIN(signal->left, signal->right) && index <= MAX(signal->left, signal->right);
}

static bool is_part_of(const Signal *signal, const Signal *bus) {
    return signal->has_range && bus->has_range && strcmp(signal->name, bus->name) == 0;
}

const Signal *lookup_part(const SignalTable *table, const Signal *bus, int32_t index) {
    if (holds_index(bus, index))
        return bus;
    for (const Signal *signal = table->signals; signal < table->signals + table->signal_count; signal++) {
        if (is_part_of(signal, bus) && holds_index(signal, index))
            return signal;
    }
    return NULL;
}

void lookup_range(const SignalTable *table, const Signal *bus, int32_t *left, int32_t *right) {
    int32_t low = MIN(bus->left, bus->right);
    int32_t high = MAX(bus->left, bus->right);
    for (const Signal *signal = table->signals; signal < table->signals + table->signal_count; signal++) {
        if (is_part_of(signal, bus)) {
            low = MIN(low, MIN(signal->left, signal->right));
            high = MAX(high, MAX(signal->left, signal->right));
        }
    }
    *left = bus->left < bus->right ? low : high;
    *right = bus->left < bus->right ? high : low;
}

static bool needs_quotes(const char *name) {
    return strpbrk(name, "{},![]\"") || strcmp(name, "0") == 0 || strcmp(name, "1") == 0 ||
           ascii_compare(name, "none") == 0;
}

/* The end of its name, with as many scopes as tell it from every other signal. */
static const char *telling_name(const SignalTable *table, const Signal *signal) {
    const char *name = signal->name + signal->leaf;
    size_t length = strlen(name);
    for (const Signal *other = table->signals; other < table->signals + table->signal_count; other++) {
        while (name > signal->name && match_score(other, name, length) > 0 &&
               !is_same_or_part(other, signal)) {
            for (name--; name > signal->name && !is_separator(name[-1]);)
                name--;
            length = strlen(name);
        }
    }
    return name;
}

void lookup_add_name(Text *text, const SignalTable *table, const Signal *signal) {
    Text printable = {0};
    text_add_printable(&printable, telling_name(table, signal));
    const char *quote = needs_quotes(text_string(&printable)) ? "\"" : "";
    text_add(text, quote);
    for (const char *at = text_string(&printable); *at; at++) {
        text_add_bytes(text, at, 1);
        text_add(text, *at == '"' ? "\"" : "");
    }
    text_add(text, quote);
    text_free_part(text, &printable);
}
