#include "cli/outputs.h"

#include "base/file.h"
#include "cli/console.h"
#include "cli/input.h"
#include "report/json.h"
#include "report/junit.h"
#include "report/terminal.h"

#include <string.h>
#include <unistd.h>

const Option output_options[] = {
    {"verbose", NULL, "list every rule with its measured value and its basis", 'v'},
    {"frames", "DIR", "write each whole frame as DIR/frame-000000.png", 0},
    {"json", "FILE", "write the report as JSON; - is standard output", 0},
    {"junit", "FILE", "write the report as JUnit XML, with a test case for each rule", 0},
    {"save-wiring", "FILE", "keep the wiring and straps for --wiring", 0},
    {NULL},
};

static void report_wiring(Text *text, const Result *result) {
    wiring_to_json(result->wiring, text);
}

static const struct {
    const char *option;
    void (*write)(Text *text, const Result *result);
} files[] = {{"json", report_json}, {"junit", report_junit}, {"save-wiring", report_wiring}};

static bool check_file(const Arguments *arguments, size_t index, Error *error) {
    const char *path = arguments_value(arguments, files[index].option);
    for (size_t i = 0; i < index; i++) {
        const char *other = arguments_value(arguments, files[i].option);
        if (other && (strcmp(other, path) == 0 || file_is_same(other, path)))
            return FAIL(error, "--%s and --%s cannot both go to %s", files[i].option, files[index].option,
                        path);
    }
    return input_guard(arguments, path, error) && file_can_be_written(path, error);
}

bool outputs_check(const Arguments *arguments, Error *error) {
    const char *folder = arguments_value(arguments, "frames");
    if (folder && !folder_create(folder, error)) /* Reports may be meant to go into it. */
        return false;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (arguments_value(arguments, files[i].option) && !check_file(arguments, i, error))
            return false;
    }
    return true;
}

bool outputs_write(const Arguments *arguments, const Result *result, const char *frames_summary,
                   Error *error) {
    bool output_is_taken = false;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *path = arguments_value(arguments, files[i].option);
        if (!path)
            continue;
        Text content = {0};
        files[i].write(&content, result);
        const bool written = file_write_text(path, &content, error);
        text_free(&content);
        if (!written)
            return false;
        output_is_taken |= file_is_standard_output(path);
    }
    Text aside = {0};
    if (output_is_taken || !isatty(STDOUT_FILENO)) /* Nobody may be reading the report, which has them too. */
        terminal_add_lines(&aside, "vpanel: warning: ", text_string(&result->warnings));
    if (!output_is_taken)
        terminal_add_lines(&aside, "", frames_summary);
    console_tell(&aside);
    if (output_is_taken)
        return true;
    Text report = {0};
    report_terminal(
        &report, result,
        (TerminalStyle){console_colours(STDOUT_FILENO), arguments_value(arguments, "verbose") != NULL});
    return console_print(&report, error);
}
