#include "engine/guard.h"

#include "base/file.h"
#include "output/report/save.h"

#include <string.h>

bool guard_refuse_input(const char *path, Error *error) {
    return FAIL(error, "%s is an input, so it cannot be written to", path);
}

static bool is_input(const Arguments *arguments, const char *output) {
    for (size_t i = 0; i < arguments->count; i++) {
        const Argument *argument = &arguments->items[i];
        if (argument->option && !(argument->option->traits & READS_FILE))
            continue;
        const char *input = strcmp(argument->value, "-") == 0 ? "/dev/stdin" : argument->value;
        if (file_is_same(input, output) || file_is_among(output, input, "*.bin")) /* A Saleae export. */
            return true;
    }
    return false;
}

static bool go_to_one_place(const char *first, const char *second) {
    return strcmp(first, second) == 0 || file_is_same(first, second) ||
           (file_is_standard_output(first) && file_is_standard_output(second));
}

/* Of an option that is given twice, the last counts. */
static bool is_output(const Arguments *arguments, const Argument *argument) {
    return argument->option && (argument->option->traits & WRITES_FILE) &&
           argument->value == arguments_value(arguments, argument->option->name);
}

bool guard_takes_standard_output(const Arguments *arguments) {
    for (size_t i = 0; i < arguments->count; i++) {
        if (is_output(arguments, &arguments->items[i]) && file_is_standard_output(arguments->items[i].value))
            return true;
    }
    return false;
}

bool guard_outputs_with_trace(const Arguments *arguments, const char *trace_option, Error *error) {
    for (size_t i = 0; i < arguments->count; i++) {
        if (!is_output(arguments, &arguments->items[i]))
            continue;
        const char *name = arguments->items[i].option->name;
        const char *path = arguments->items[i].value;
        for (const Argument *other = arguments->items; other < arguments->items + i; other++) {
            if (is_output(arguments, other) && go_to_one_place(other->value, path))
                return FAIL(error, "--%s and --%s cannot both go to %s", other->option->name, name, path);
        }
        if (is_input(arguments, path))
            return guard_refuse_input(path, error);
        const bool is_trace = trace_option && strcmp(name, trace_option) == 0;
        if (is_trace ? !file_can_be_written(path, error) : !save_check(path, error)) {
            error_prefix(error, "--%s: ", name);
            return false;
        }
    }
    return true;
}

bool guard_outputs(const Arguments *arguments, Error *error) {
    return guard_outputs_with_trace(arguments, NULL, error);
}
