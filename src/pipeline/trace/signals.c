#include "pipeline/trace/signals.h"

#include "base/array.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

bool signals_add_channels(SignalTable *table, uint32_t width, uint32_t *first, Error *error) {
    if (width > SIGNAL_WIDTH_LIMIT)
        return FAIL(error, "a signal of %u bits is wider than the limit of %d", width, SIGNAL_WIDTH_LIMIT);
    const size_t total = table->channel_count + MAX((width + CHANNEL_BITS - 1) / CHANNEL_BITS, 1);
    if (total > CHANNEL_COUNT_LIMIT)
        return FAIL(error, "the signals hold more than the limit of %d words of 32 bits",
                    CHANNEL_COUNT_LIMIT);
    if (!ARRAY_RESERVE(table->channels, table->channel_capacity, total, error))
        return false;
    *first = (uint32_t)table->channel_count;
    table->channels[*first].analog = width == 0;
    table->channel_count = total;
    return true;
}

static const char *parse_index(const char *text, int32_t *index) {
    char *end;
    const long value = strtol(text, &end, 10);
    if (end == text || value < -INT32_MAX / 2 || value > INT32_MAX / 2)
        return NULL;
    *index = (int32_t)value;
    return end + strspn(end, " ");
}

size_t signal_name_range(const char *name, int32_t *left, int32_t *right) {
    const char *bracket = strrchr(name, '[');
    const char *rest = bracket ? parse_index(bracket + 1, left) : NULL;
    if (!rest)
        return 0;
    *right = *left;
    if (*rest == ':' || strncmp(rest, "..", 2) == 0)
        rest = parse_index(rest + (*rest == ':' ? 1 : 2), right);
    if (!rest || strcmp(rest, "]") != 0)
        return 0;
    while (bracket > name && bracket[-1] == ' ')
        bracket--;
    return (size_t)(bracket - name);
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

/* "R/L" and "U/D" are pins, and "VDD/V" and "VDD 3.3V" are voltages. */
static bool parts_scopes(const char *leaf, const char *at, bool is_voltage) {
    static const char *const units[] = {"/V", "/mV", "/uV", ".V", ".mV", NULL};
    const bool pin_name = *at == '/' && at == leaf + 1 && at[2] == '\0';
    const bool in_number = *at == '.' && at > leaf && is_digit(at[-1]) && is_digit(at[1]);
    return strchr("./|", *at) && !pin_name && !(is_voltage && (in_number || string_index(units, at) >= 0));
}

/* On-chip analysers and flattened netlists keep the hierarchy inside the name. A remark such as "(on/off)" is
 * not part of it. */
static size_t find_leaf(const char *name, size_t start, bool is_voltage) {
    const char *leaf = name + start;
    for (const char *at = leaf; at[0] && at[1] && strncmp(at, " (", 2) != 0; at++) {
        if (parts_scopes(leaf, at, is_voltage))
            leaf = at + 1;
    }
    return (size_t)(leaf - name);
}

bool signals_add(SignalTable *table, const char *scope, const char *name, uint32_t width, uint32_t channel,
                 uint32_t first_bit, Error *error) {
    Signal signal = {.width = width, .channel = channel, .first_bit = first_bit};
    size_t name_length = signal_name_range(name, &signal.left, &signal.right);
    signal.has_range = name_length > 0 && (uint32_t)abs(signal.left - signal.right) + 1 == MAX(width, 1);
    if (!signal.has_range) {
        name_length = strlen(name);
        signal.left = (int32_t)MAX(width, 1) - 1;
        signal.right = 0;
    }
    const size_t scope_length = *scope ? strlen(scope) + 1 : 0;
    const size_t size = scope_length + name_length + 1;
    if (size > SIGNAL_NAME_LIMIT)
        return FAIL(error, "a signal's name is longer than the limit of %d bytes", SIGNAL_NAME_LIMIT);
    if (table->signal_count == SIGNAL_COUNT_LIMIT)
        return FAIL(error, "more signals than the limit of %d", SIGNAL_COUNT_LIMIT);
    if (table->names_size + size > SIGNAL_NAMES_SIZE_LIMIT)
        return FAIL(error, "the signals' names take more than the limit of 256 MiB");
    if (!ARRAY_RESERVE(table->signals, table->signal_capacity, table->signal_count + 1, error))
        return false;
    signal.name = allocate(size, 1, error);
    if (!signal.name)
        return false;
    format_into(signal.name, size, "%s%s%s", scope, *scope ? "." : "", name);
    signal.leaf = find_leaf(signal.name, scope_length, width == 0);
    table->signals[table->signal_count++] = signal;
    table->names_size += size;
    return true;
}

bool signals_add_dumped(SignalTable *table, const char *scope, const char *name, uint32_t width,
                        uint32_t channel, Error *error) {
    const bool escaped = *name == '\\';
    if (!signals_add(table, scope, name + escaped, width, channel, 0, error))
        return false;
    Signal *signal = &table->signals[table->signal_count - 1];
    signal->escaped = escaped;
    signal->scope_length = (uint16_t)(*scope ? strlen(scope) + 1 : 0);
    return true;
}

void signals_free(SignalTable *table) {
    for (size_t i = 0; i < table->signal_count; i++)
        free(table->signals[i].name);
    free(table->signals);
    free(table->channels);
    *table = (SignalTable){0};
}
