#include "analysis/diagnose/given_mode.h"
#include "analysis/mode/print.h"
#include "base/file.h"
#include "engine/guard.h"
#include "engine/job.h"
#include "front/cli/console.h"
#include "front/cli/mode_report.h"

#include <unistd.h>

static bool check_usage(const Arguments *arguments, Error *error) {
    const char *style = arguments_value(arguments, "print");
    const char *json_path = arguments_value(arguments, "json");
    if (style && string_index(mode_style_names, style) < 0)
        return FAIL(error, "--print %s: expected dts, drm, modeline, verilog, vhdl or text", style);
    if (style && json_path && file_is_standard_output(json_path))
        return FAIL(error, "--print and --json cannot both go to standard output");
    return guard_outputs(arguments, error);
}

static bool choose_mode(const Arguments *arguments, Job *job, ChosenMode *chosen, Error *error) {
    if (!mode_input_read(arguments, job, chosen, error))
        return false;
    if (!arguments_value(arguments, "nearest"))
        return true;
    const Mode given = chosen->mode;
    *chosen = (ChosenMode){.is_suggested = true};
    return mode_nearest(job->panel, &given, &chosen->mode, error);
}

static bool judge_mode(const Policy *policy, ModeReport *report, Error *error) {
    const ChosenMode *chosen = &report->chosen;
    if (!mode_judge(report->panel, &chosen->mode, &chosen->polarities, policy, &report->findings, error))
        return false;
    if (!mode_starts_frames(report->panel, &chosen->mode))
        report->why_incomplete = "the panel would find no frame in it: a sync or a pause in DE is too short";
    report->verdict = findings_verdict(&report->findings, !report->why_incomplete);
    Hints hints = {report->hints, 0, false};
    diagnose_given_mode(report->panel, &chosen->mode, &chosen->polarities, &report->findings, &hints);
    report->hint_count = hints.count;
    return !hints.failed || FAIL_MEMORY(error);
}

static bool print_mode(Text *output, const ModeReport *report, const char *style_name, Error *error) {
    const ModeStyle style = (ModeStyle)string_index(mode_style_names, style_name);
    Mode mode = report->chosen.mode;
    if (!mode_round_for_style(report->panel, style, &mode, error))
        return false;
    mode_print(output, report->panel, &mode, style);
    return true;
}

/* With --print, standard output has the mode alone, and only one that passes. */
static bool write_reports(const Arguments *arguments, const ModeReport *report, Error *error) {
    const char *style = arguments_value(arguments, "print");
    const char *json_path = arguments_value(arguments, "json");
    const bool verbose = arguments_value(arguments, "verbose") != NULL;
    const bool is_clean =
        report->verdict == VERDICT_PASS && report->findings.violation_count + report->hint_count == 0;
    Text json = {0};
    Text output = {0};
    Text aside = {0};
    if (style && report->verdict == VERDICT_PASS && !print_mode(&output, report, style, error))
        return false;
    if (json_path)
        mode_report_json(&json, report);
    if (style && (verbose || !is_clean))
        mode_report_terminal(&aside, report, (TerminalStyle){console_colours(STDERR_FILENO), verbose});
    if (!style && !(json_path && file_is_standard_output(json_path)))
        mode_report_terminal(&output, report, (TerminalStyle){console_colours(STDOUT_FILENO), verbose});
    console_tell(&aside);
    const bool written =
        (!json_path || file_write_text(json_path, &json, error)) && console_print(&output, error);
    text_free(&json);
    text_free(&output);
    return written;
}

static int run_mode(const Arguments *arguments, Error *error) {
    Job job = {0};
    ModeReport report = {0};
    const bool chosen = check_usage(arguments, error) && choose_mode(arguments, &job, &report.chosen, error);
    report.panel = job.panel;
    const bool done =
        chosen && judge_mode(&job.check.policy, &report, error) && write_reports(arguments, &report, error);
    findings_free(&report.findings);
    job_close(&job);
    return done ? (int)report.verdict : EXIT_ERROR;
}

static const Option options[] = {
    {"nearest", NULL, "take the legal mode that is nearest to the one given", 0},
    {"print", "STYLE", "print the mode as dts, drm, modeline, verilog, vhdl or text", 0},
    {"verbose", NULL, "list the rules that a mode cannot show too", 'v'},
    {NULL},
};

const Command mode_command = {
    "mode",
    "[BOARD.dts] --panel NAME|FILE [OPTION...]",
    "Judge a video mode with no trace, or suggest one.",
    "A device tree that names a built-in panel by its `compatible` needs no --panel.\n"
    "Back porches exclude the sync pulse, as in Linux.\n"
    "Exit codes: 0 pass, 1 fail, 2 wrong usage or unreadable input, 3 incomplete.",
    {FOR_MODE, {mode_field_options, mode_input_options, options}},
    run_mode,
};
