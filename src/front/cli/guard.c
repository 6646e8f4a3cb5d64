#include "front/cli/guard.h"

#include "base/file.h"
#include "output/report/save.h"

#include <string.h>

/* The options of all commands that name a file. Operands are inputs too. */
static const char *const input_names[] = {"panel", "wiring", "expect", "image", "device-tree", "font", NULL};
static const char *const output_names[] = {"output", "save-picture", "json",       "junit",
                                           "html",   "markers",      "save-wiring"};

bool guard_refuse_input(const char *path, Error *error) {
    return FAIL(error, "%s is an input, so it cannot be written to", path);
}

static bool is_input(const Arguments *arguments, const char *output) {
    for (size_t i = 0; i < arguments->count; i++) {
        const Argument *argument = &arguments->items[i];
        if (argument->option && string_index(input_names, argument->option->name) < 0)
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

bool guard_outputs_with_trace(const Arguments *arguments, const char *trace_option, Error *error) {
    for (size_t i = 0; i < COUNT_OF(output_names); i++) {
        const char *path = arguments_value(arguments, output_names[i]);
        if (!path)
            continue;
        for (size_t earlier = 0; earlier < i; earlier++) {
            const char *other = arguments_value(arguments, output_names[earlier]);
            if (other && go_to_one_place(other, path))
                return FAIL(error, "--%s and --%s cannot both go to %s", output_names[earlier],
                            output_names[i], path);
        }
        if (is_input(arguments, path))
            return guard_refuse_input(path, error);
        const bool is_trace = trace_option && strcmp(output_names[i], trace_option) == 0;
        if (is_trace ? !file_can_be_written(path, error) : !save_check(path, error)) {
            error_prefix(error, "--%s: ", output_names[i]);
            return false;
        }
    }
    return true;
}

bool guard_outputs(const Arguments *arguments, Error *error) {
    return guard_outputs_with_trace(arguments, NULL, error);
}
