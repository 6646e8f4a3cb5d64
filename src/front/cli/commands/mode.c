#include "analysis/mode/print.h"
#include "analysis/settings/print.h"
#include "base/file.h"
#include "engine/guard.h"
#include "front/cli/command.h"
#include "front/cli/console.h"
#include "front/cli/mode_report.h"
#include "front/cli/settings_input.h"

#include <unistd.h>

static bool check_usage(const Arguments *arguments, Error *error) {
    const char *style = arguments_value(arguments, "print");
    const char *json_path = arguments_value(arguments, "json");
    if (style && string_index(mode_style_names, style) < 0 && !dialect_to_print(style)) {
        Text names = {0};
        dialects_list_printable(&names);
        error_set(error, "--print %s: expected %s, verilog, vhdl or text", style, text_string(&names));
        text_free(&names);
        return false;
    }
    if (style && json_path && file_is_standard_output(json_path))
        return FAIL(error, "--print and --json cannot both go to standard output");
    return guard_outputs(arguments, error);
}

static bool has_counts(const double overrides[FIELD_COUNT]) {
    bool has_any = false;
    for (Field field = 0; field < FIELD_CLOCK; field++)
        has_any |= !isnan(overrides[field]);
    return has_any;
}

static bool take_counts(const double overrides[FIELD_COUNT], const Panel *panel, Mode *mode, Error *error) {
    mode->h.active = panel ? (int)panel_line_clocks(panel) : 0;
    mode->v.active = panel ? (int)panel->height : 0;
    for (Field field = 0; field < FIELD_CLOCK; field++) {
        if (!isnan(overrides[field]))
            *mode_field(mode, field) = (int)overrides[field];
        else if (*mode_field(mode, field) == 0)
            return FAIL(
                error,
                "--%s is missing: a mode needs its clock, and both porches and the sync of each axis%s",
                field_names[field], panel ? "" : "; with no --panel, its size too");
    }
    if (MAX(axis_total(&mode->h), axis_total(&mode->v)) > MODE_TOTAL_LIMIT)
        return FAIL(error, "--%cactive and its blanking come to more than the limit of %d",
                    axis_total(&mode->h) > MODE_TOTAL_LIMIT ? 'h' : 'v', MODE_TOTAL_LIMIT);
    return !isnan(mode->clock_hz) || FAIL(error, "--clock is missing: a mode needs its clock");
}

/* With no panel, a mode is only described. */
static bool needs_panel(const Arguments *arguments, const SettingsInput *input) {
    static const char *const users[] = {"panel",       "nearest", "print", "max-clock", "strap",
                                        "timing-mode", "size",    "waive", "require",   "strict"};
    bool is_needed = input->named_panel || (!input->settings && !has_counts(input->overrides));
    for (size_t i = 0; i < COUNT_OF(users); i++)
        is_needed |= arguments_value(arguments, users[i]) != NULL;
    return is_needed;
}

static bool choose_mode(const Arguments *arguments, const SettingsInput *input, Job *job, Review *review,
                        Error *error) {
    double max_clock_hz;
    if (!arguments_frequency(arguments, "max-clock", &max_clock_hz, error) ||
        (needs_panel(arguments, input) && !settings_input_open_job(input, arguments, true, job, error)))
        return false;
    const Panel *panel = job->panel;
    const unsigned counted_pixels = panel && input->settings ? panel->link.pixels_per_clock : 1;
    *review = (Review){panel, &job->check.policy, input->settings,
                       .max_clock_hz = max_clock_hz > 0 ? max_clock_hz / counted_pixels : INFINITY};
    return settings_input_mode(input, panel, &review->given, error) &&
           (input->settings ||
            (has_counts(input->overrides) ? take_counts(input->overrides, panel, &review->given.mode, error)
                                          : review_suggest(review, error))) &&
           (!arguments_value(arguments, "nearest") || review_take_nearest(review, error));
}

static bool print_mode(Text *output, const Review *review, const char *style, Error *error) {
    const Dialect *dialect = dialect_to_print(style);
    Mode mode = review->given.mode;
    if (isnan(mode.clock_hz))
        return FAIL(error, "--print needs a clock, and the settings have none; give --clock");
    if (dialect)
        return settings_print(output, review->panel, mode, dialect, review->settings, error);
    if (!mode_round_clock(review->panel, IN_HZ, 1, &mode, error))
        return false;
    mode_print(output, review->panel, &mode, (ModeStyle)string_index(mode_style_names, style));
    return true;
}

/* With --print, standard output has the mode alone, and only one that passes. */
static bool write_reports(const Arguments *arguments, const Review *review, Error *error) {
    const char *style = arguments_value(arguments, "print");
    const char *json_path = arguments_value(arguments, "json");
    const bool verbose = arguments_value(arguments, "verbose") != NULL;
    const bool is_clean = review->judged.verdict == VERDICT_PASS &&
                          review->judged.findings.violation_count + review->hint_count == 0;
    Text json = {0};
    Text output = {0};
    Text aside = {0};
    if (style && review->judged.verdict == VERDICT_PASS && !print_mode(&output, review, style, error))
        return false;
    if (json_path)
        mode_report_json(&json, review);
    if (style && (verbose || !is_clean))
        mode_report_terminal(&aside, review, (TerminalStyle){console_colours(STDERR_FILENO), verbose});
    if (!style && !(json_path && file_is_standard_output(json_path)))
        mode_report_terminal(&output, review, (TerminalStyle){console_colours(STDOUT_FILENO), verbose});
    console_tell(&aside);
    const bool written =
        (!json_path || file_write_text(json_path, &json, error)) && console_print(&output, error);
    text_free(&json);
    text_free(&output);
    return written;
}

static int run_mode(const Arguments *arguments, Error *error) {
    SettingsInput input = {0};
    Job job = {0};
    Review review = {0};
    const bool done = check_usage(arguments, error) && settings_input_read(&input, arguments, true, error) &&
                      choose_mode(arguments, &input, &job, &review, error) && review_run(&review, error) &&
                      write_reports(arguments, &review, error);
    review_free(&review);
    job_close(&job);
    settings_input_close(&input);
    return done ? (int)review.judged.verdict : EXIT_ERROR;
}

static const Option options[] = {
    {"modeline", "TEXT", "the mode as an X11 modeline, in place of FILE", 0},
    {"device-tree", "FILE", "the same as FILE", READS_FILE},
    {"nearest", NULL, "take the legal mode that is nearest to the one given", 0},
    {"max-clock", "FREQUENCY", "advise no faster clock than this", 0},
    {"print", "STYLE", "print the mode alone, in one of the styles below", 0},
    {"verbose", NULL, "list the rules that a mode cannot show too", 'v'},
    {NULL},
};

const Command mode_command = {
    "mode",
    "[FILE] [--panel NAME|FILE] [OPTION...]",
    "Judge the video settings in a file, or a mode with no trace, or suggest one.",
    "FILE, or - for standard input, is source or a fragment of it: ESP-IDF, Arduino_GFX, LovyanGFX,\n"
    "ESPHome, STM32 LTDC, CubeMX, Zephyr, a device tree, config.txt, a Linux driver, fb.modes, U-Boot,\n"
    "a log with modelines, or an EDID. The options from --hactive to --syncclk-active override it.\n"
    "With no FILE they give the mode, and --clock alone asks for one. Back porches exclude the sync pulse.\n"
    "With no --panel, it lists the built-in panels that take the mode.\n"
    "Styles: esp-idf, esphome, ltdc, zephyr, dts, dpi-timings, vc4-dpi, drm, fb-modes, u-boot, modeline,\n"
    "verilog, vhdl, text.\n"
    "Exit codes: 0 pass or no panel, 1 fail, 2 wrong usage or unreadable input, 3 incomplete.",
    {FOR_MODE, {settings_file_options, field_options, options}},
    run_mode,
};
