#include "front/cli/suite_outputs.h"

#include "base/file.h"
#include "engine/guard.h"
#include "front/cli/console.h"
#include "output/report/save.h"
#include "output/report/terminal.h"

#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define USUAL_FAILURES_FOLDER "vpanel-failures"
#define FILE_STEM_LIMIT 120

const Option suite_output_options[] = {
    {"verbose", NULL, "name the cases that pass too", 'v'},
    {"junit", "FILE", "write JUnit XML, with a test case for each case; - is standard output", WRITES_FILE},
    {"html", "FILE", "write a page with the expected, seen and difference pictures", WRITES_FILE},
    {"reports", "DIR", "save each case's JSON report, as `vpanel check` gives it", 0},
    {"failures", "DIR", "where to save the frames that differ (" USUAL_FAILURES_FOLDER ")", 0},
    {NULL},
};

static const char *const report_options[] = {"junit", "html"};

/* Whether a string at or below this place in a vector is the name of that file. */
static bool names_file(JsonNode node, const char *path) {
    Text named = {0};
    bool found = cJSON_IsString(node.item) && vector_path(node, &named) && file_is_same(named.data, path);
    text_free(&named);
    for (JsonNode child = json_first(node); !found && child.item; child = json_next(node, child))
        found = names_file(child, path);
    return found;
}

static bool is_input(const VectorFile *file, const char *path) {
    Error ignored;
    return file_is_same(path, file->path) ||
           (access(path, F_OK) == 0 && names_file(json_root(file->tree, file->path, &ignored), path));
}

bool suite_outputs_check(const SuiteOutputs *outputs, Error *error) {
    for (size_t i = 0; i < COUNT_OF(report_options); i++) {
        const char *path = arguments_value(outputs->arguments, report_options[i]);
        for (size_t file = 0; path && file < outputs->suite->file_count; file++) {
            if (is_input(outputs->suite->files[file], path))
                return guard_refuse_input(path, error);
        }
    }
    return guard_outputs(outputs->arguments, error);
}

bool suite_print(const Arguments *arguments, Text *lines, Error *error) {
    Text printable = {.failed = lines->failed};
    terminal_add_lines(&printable, "", text_string(lines));
    text_free(lines);
    if (!guard_takes_standard_output(arguments))
        return console_print(&printable, error);
    console_tell(&printable);
    return true;
}

/* Ids that differ only in what a file's name cannot hold are told apart by their CRC. */
static void add_file_stem(Text *path, const char *folder, const char *id) {
    text_printf(path, "%s/", folder);
    const size_t length = strlen(id);
    bool after_word = false;
    for (const char *at = id + length - MIN(length, FILE_STEM_LIMIT); *at; at++) {
        const bool is_plain =
            (ascii_lower(*at) >= 'a' && ascii_lower(*at) <= 'z') || (*at >= '0' && *at <= '9');
        if (is_plain || after_word)
            text_add_bytes(path, is_plain ? at : "-", 1);
        after_word = is_plain;
    }
    text_printf(path, "%s%08lx", after_word ? "-" : "", crc32_z(0, (const Bytef *)id, length));
}

/* A picture that cannot be saved must not hide the failure that it belongs to. */
static void keep_picture(const SuiteOutputs *outputs, const char *id, const char *kind, const Image *image,
                         Text *details) {
    const char *asked = arguments_value(outputs->arguments, "failures");
    const char *folder = asked ? asked : USUAL_FAILURES_FOLDER;
    if (!image->rgb)
        return;
    Text path = {0};
    add_file_stem(&path, folder, id);
    text_printf(&path, "-%s.png", kind);
    Error error;
    const bool saved =
        text_ok(&path, &error) && folder_create(folder, &error) && save_picture(path.data, image, &error);
    text_printf(details, "%s picture: %s\n", kind, saved ? path.data : error.message);
    text_free(&path);
}

static bool keep_report(const Outcome *outcome, const char *folder, Error *error) {
    Text path = {0};
    add_file_stem(&path, folder, outcome->vector->id);
    text_add(&path, "-report.json");
    const bool saved = text_ok(&path, error) && folder_create(folder, error) &&
                       save_text(path.data, &outcome->report, error);
    text_free(&path);
    return saved;
}

bool suite_outputs_take(void *context, Outcome *outcome, Error *error) {
    static const char *const labels[] = {"pass", "FAIL", "ERROR"};
    static const JunitOutcome junit_outcomes[] = {JUNIT_PASSED, JUNIT_FAILED, JUNIT_ERROR};
    SuiteOutputs *outputs = context;
    const SuiteCase *vector = outcome->vector;
    outputs->counts[outcome->kind]++;
    Text details = {0};
    outcome_describe(&details, outcome);
    keep_picture(outputs, vector->id, "seen", &outcome->seen, &details);
    keep_picture(outputs, vector->id, "difference", &outcome->difference, &details);
    junit_add_case(&outputs->junit, vector->file->path, *vector->name ? vector->name : vector->id,
                   junit_outcomes[outcome->kind], text_string(&details));
    if (arguments_value(outputs->arguments, "html"))
        suite_page_add(&outputs->page, outcome);
    Text lines = {.failed = details.failed};
    text_printf(&lines, "%s ", labels[outcome->kind]);
    text_add_printable(&lines, vector->id);
    text_add(&lines, "\n");
    terminal_add_lines(&lines, "  ", text_string(&details));
    const bool is_told = outcome->kind != OUTCOME_PASSED || arguments_value(outputs->arguments, "verbose");
    const bool told = !is_told || suite_print(outputs->arguments, &lines, error);
    text_free(&lines);
    text_free(&details);
    console_progress((uint64_t)(vector - outputs->suite->cases) + 1, outputs->suite->case_count, "cases");
    return told && (!outcome->report.data ||
                    keep_report(outcome, arguments_value(outputs->arguments, "reports"), error));
}

bool suite_outputs_finish(SuiteOutputs *outputs, Error *error) {
    const Arguments *arguments = outputs->arguments;
    const char *junit_path = arguments_value(arguments, "junit");
    const char *html_path = arguments_value(arguments, "html");
    Text junit = {0};
    Text html = {0};
    Text closing = {0};
    junit_finish(&outputs->junit, "vpanel test", &junit);
    if (html_path)
        suite_page_write(&outputs->page, outputs->counts, arguments->words, &html);
    phrase_counts(&closing, outputs->counts);
    text_add(&closing, "\n");
    const bool written = suite_print(arguments, &closing, error) &&
                         (!junit_path || save_text(junit_path, &junit, error)) &&
                         (!html_path || save_text(html_path, &html, error));
    text_free(&junit);
    text_free(&html);
    return written;
}

void suite_outputs_free(SuiteOutputs *outputs) {
    text_free(&outputs->junit.cases);
    suite_page_free(&outputs->page);
}
