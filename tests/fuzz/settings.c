/* Settings in every dialect. The reader is one, so the targets differ only in their seeds and their words. */
#include "fuzz/targets.h"

#include "analysis/settings/file.h"
#include "analysis/settings/import.h"
#include "analysis/settings/print.h"
#include "analysis/settings/review.h"

#include <stdlib.h>

#define FILE_NAME "board"

static void import(const Settings *settings, bool has_tolerance) {
    const ImportOptions options = {.has_tolerance = has_tolerance, .tolerance_percent = 5};
    Error error;
    Text file = {0};
    Text notes = {0};
    if (import_panel(settings, &options, &file, &notes, &error)) {
        Panel *panel = panel_parse("imported", file.data, file.length, &error);
        PROMISE(panel);
        panel_free(panel);
    }
    text_free(&file);
    text_free(&notes);
}

static void review(const Settings *settings, const Panel *panel) {
    const Policy policy = {0};
    Review review = {panel, &policy, settings, settings_mode(settings), INFINITY, .is_suggested = false};
    Error error;
    Text printed = {0};
    if (!mode_from_pixels(panel, &review.given.mode, &error))
        return;
    PROMISE(review_run(&review, &error));
    if (review_take_nearest(&review, &error)) {
        PROMISE(mode_broken_rules(panel, &review.given.mode, NULL) == 0);
        if (settings->dialect->template)
            settings_print(&printed, panel, review.given.mode, settings->dialect, settings, &error);
    }
    text_free(&printed);
    review_free(&review);
}

static bool use(SettingsFile *file, unsigned choice) {
    Settings settings;
    const bool is_read = settings_file_read(file, choice & 8 ? "2" : NULL, &settings) &&
                         settings_settle(&settings, NULL, file->error);
    if (is_read) {
        import(&settings, choice & 16);
        review(&settings, chosen_panel(choice));
    }
    settings_free(&settings);
    return is_read;
}

/* A byte for the panel and the options, and then the file. */
void fuzz_settings(Input input) {
    const unsigned choice = (unsigned)take_number(&input, 1);
    const BuildOptions options = {.defined = {choice & 32 ? "WIDE=2" : NULL}, .ignores_includes = true};
    Error error = {""};
    SettingsFile file;
    if (!settings_file_parse(&file, FILE_NAME, (Slice){(const char *)input.bytes, input.size}, &options,
                             &error) ||
        !use(&file, choice))
        PROMISE(strstr(error.message, FILE_NAME) || strstr(error.message, "-D"));
    settings_file_close(&file);
}

/* A byte for the panel, and then the text of --modeline. */
void fuzz_modeline(Input input) {
    const unsigned choice = (unsigned)take_number(&input, 1);
    char *modeline = input_string(input);
    Error error;
    SettingsFile file;
    if (settings_file_of_modeline(&file, modeline, &error))
        use(&file, choice);
    settings_file_close(&file);
    free(modeline);
}
