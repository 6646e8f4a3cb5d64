#include "wiring/lookup.h"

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

const Signal *lookup_signal(const SignalTable *table, const char *name, const Signal **rival) {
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

void lookup_add_name(Text *text, const SignalTable *table, const Signal *signal) {
    const Signal *rival;
    const char *name = signal->name + signal->leaf;
    const Signal *found = lookup_signal(table, name, &rival);
    if (!found || rival || !is_same_or_part(found, signal))
        name = signal->name;
    if (!needs_quotes(name)) {
        text_add(text, name);
        return;
    }
    text_add(text, "\"");
    for (; *name; name++) {
        text_add_bytes(text, name, 1);
        text_add(text, *name == '"' ? "\"" : "");
    }
    text_add(text, "\"");
}
