#include "front/cli/outputs.h"

#include "base/file.h"
#include "front/cli/console.h"
#include "front/cli/guard.h"
#include "output/report/html.h"
#include "output/report/json.h"
#include "output/report/junit.h"
#include "output/report/markers.h"
#include "output/report/save.h"
#include "output/report/terminal.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const Option output_options[] = {
    {"verbose", NULL, "list every rule with its measured value and its basis", 'v'},
    {"frames", "DIR", "write each whole frame as DIR/frame-000000.png", 0},
    {"json", "FILE", "write the report as JSON; - is standard output", 0},
    {"junit", "FILE", "write the report as JUnit XML, with a test case for each rule", 0},
    {"html", "FILE", "write the report as one page, with pictures and waveforms", 0},
    {"markers", "FILE.gtkw", "write a GTKWave save file that opens the trace at its first violation", 0},
    {"save-wiring", "FILE", "keep the wiring and straps for --wiring", 0},
    {NULL},
};

typedef struct {
    const Arguments *arguments;
    const Result *result;
    const Inspector *inspector;
} Source;

static void write_json(Text *text, const Source *source) {
    report_json(text, source->result);
}

static void write_junit(Text *text, const Source *source) {
    report_junit(text, source->result);
}

static void write_html(Text *text, const Source *source) {
    report_html(text, source->result, source->inspector, source->arguments->words);
}

static void write_markers(Text *text, const Source *source) {
    size_t position = 0;
    const char *trace = arguments_next(source->arguments, NULL, &position);
    char path[PATH_MAX];
    report_markers(text, source->result, strcmp(trace, "-") != 0 ? realpath(trace, path) : NULL);
}

static void write_wiring(Text *text, const Source *source) {
    wiring_to_json(source->result->wiring, text);
}

static const struct {
    const char *option;
    void (*write)(Text *text, const Source *source);
} files[] = {{"json", write_json},
             {"junit", write_junit},
             {"html", write_html},
             {"markers", write_markers},
             {"save-wiring", write_wiring}};

bool outputs_check(const Arguments *arguments, Error *error) {
    const char *folder = arguments_value(arguments, "frames");
    const char *picture = arguments_value(arguments, "expect");
    if (folder && picture &&
        (file_is_among(picture, folder, "frame-*.png") || file_is_among(picture, folder, "partial.png")))
        return FAIL(error, "%s is an input, so --frames cannot write to %s", picture, folder);
    /* The folder comes first, because reports may be meant to go into it. */
    return (!folder || folder_create(folder, error)) && guard_outputs(arguments, error);
}

bool outputs_check_trace(const Arguments *arguments, const Trace *trace, Error *error) {
    if (arguments_value(arguments, "markers") && !markers_fit(&trace->table))
        return FAIL(error,
                    "%s: --markers needs one VCD or FST file with real times and no --offset, "
                    "for GTKWave to open; --html shows the waveforms of any trace",
                    trace->name);
    return true;
}

bool outputs_write(const Arguments *arguments, const Result *result, const Inspector *inspector,
                   const char *frames_summary, Error *error) {
    bool output_is_taken = false;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *path = arguments_value(arguments, files[i].option);
        if (!path)
            continue;
        Text content = {0};
        files[i].write(&content, &(Source){arguments, result, inspector});
        const bool written = save_text(path, &content, error);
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
