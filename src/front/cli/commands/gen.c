#include "engine/guard.h"
#include "engine/job.h"
#include "front/cli/command.h"
#include "front/cli/console.h"
#include "front/cli/settings_input.h"
#include "harness/stimulus/generator.h"
#include "harness/stimulus/lines.h"
#include "harness/stimulus/predict.h"
#include "harness/stimulus/writer.h"
#include "output/report/save.h"
#include "output/report/terminal.h"
#include "pipeline/wiring/wiring.h"

#include <stdlib.h>
#include <string.h>

static const Option options[] = {
    {"output", "FILE", "where to write; - is standard output", 'o' | WRITES_FILE},
    {"format", "NAME", "vcd, raw, sr or readmemh; without it, by the file's extension", 0},
    {"link", "FORM", "words, parallel, symbols, serial, pairs, volts, or none for the slow signals alone", 0},
    {"sample-rate", "FREQUENCY", "of an .sr file", 0},
    {"frames", "N", "how many whole frames (1)", 0},
    {"lines", "N", "stop this many lines after the first frame starts", 0},
    {"mapping", "NAME", "send this bit mapping, whatever the straps select", 0},
    {"pattern", "NAME", "bars, ramps, checkerboard, walking-bit, orientation or noise", 0},
    {"seed", "N", "of the noise", 0},
    {"image", "FILE.png", "send this picture", READS_FILE},
    {"save-picture", "FILE.png", "write what the panel should show, for `vpanel check --expect`",
     WRITES_FILE},
    {"corner", "NAME", "typ, or min or max for the legal mode with the least or most blanking", 0},

    {"no-de", NULL, "hold DE inactive, on a panel that has a fixed place for the picture", 0},
    {"power", NULL, "switch the supplies, the video and the backlight on and off in sequence", 0},
    {"pwm", "FREQUENCY", "dim the backlight with BLBRT", 0},
    {"pwm-duty", "PERCENT", "for how much of a period BLBRT is high (50)", 0},
    {"level", "PIN=VOLTS", "give a strap or control pin as this voltage", 0},
    {"set", "RULE=VALUE", "give what a rule measures this value, and keep the rest legal", 0},
    {"fault", "RULE[:low|high]", "break a rule by the smallest step", 0},
    {"frame", "N", "the frame of the fault or the set values, from 0", 0},
    {"line", "N", "their row of the picture, from 0", 0},
    {"quiet", NULL, "say nothing about what was written", 'q'},
    {NULL},
};

static bool read_settings(StimulusRequest *request, const Arguments *arguments, Error *error) {
    for (const Argument *argument = arguments->items; argument < arguments->items + arguments->count;
         argument++) {
        const char *name = argument->option ? argument->option->name : "";
        if (string_index(stimulus_setting_names, name) >= 0 &&
            !stimulus_request_set(request, name, argument->value, error)) {
            error_prefix(error, "--%s %s: ", name, argument->value);
            return false;
        }
    }
    return true;
}

/* `mapping` is room for the one that is sent. */
static bool take_given_mode(StimulusRequest *request, const SettingsInput *input, Mapping *mapping,
                            Error *error) {
    GivenMode given;
    if (!settings_input_mode(input, request->panel, &given, error))
        return false;
    stimulus_request_take_polarities(request, &given.polarities);
    return !input->settings || stimulus_request_take_mode(request, &given, mapping, error);
}

static const char *raw_format_name(const Panel *panel) {
    return panel->link.type == LINK_LVDS ? "raw-lvds" : "raw-rgb";
}

static bool check_files(const Arguments *arguments, const Panel *panel, const WriterFormat *writer,
                        Error *error) {
    const char *format = arguments_value(arguments, "format");
    if (format && ascii_compare_start(format, "raw-", 4) == 0 &&
        ascii_compare(format, raw_format_name(panel)) != 0)
        return FAIL(error, "--format %s: the words of %s are %s", format, panel->name,
                    raw_format_name(panel));
    if (arguments_value(arguments, "image") && arguments_value(arguments, "pattern"))
        return FAIL(error, "give --pattern or --image, not both");
    return guard_outputs_with_trace(arguments, writer != &readmemh_writer ? "output" : NULL, error);
}

static void add_check_command(Text *text, const Plan *plan, const Arguments *arguments) {
    WiringRequest wiring = {0};
    double clock_hz;
    Error error;
    text->failed |= !generator_check_options(plan, &wiring, &clock_hz, &error);
    text_add(text, "check it with: vpanel check ");
    text_add_shell_word(text, arguments_value(arguments, "output"));
    text_add(text, " --panel ");
    const char *panel = arguments_value(arguments, "panel");
    text_add_shell_word(text, panel ? panel : plan->request.panel->name);
    if (plan->request.panel->size_is_given)
        text_printf(text, " --size %ux%u", plan->request.panel->width, plan->request.panel->height);
    if (clock_hz > 0)
        text_printf(text, " --format %s --clock %.13gMHz", raw_format_name(plan->request.panel),
                    clock_hz / 1e6);
    for (size_t i = 0; !text->failed && i < wiring.straps.count; i++)
        text_printf(text, " --strap %s=%s", wiring.straps.items[i].name, wiring.straps.items[i].value);
    text_add(text, "\n");
    request_free(&wiring);
}

static void tell_about(const Plan *plan, const WriterFormat *format, const Arguments *arguments) {
    const Mode *mode = &plan->usual.mode;
    Text lines = {0};
    if (plan->request.form != FORM_NONE)
        text_printf(&lines, "%s: %s, %d x %d, %s, %s, %s\n", plan->request.panel->name,
                    label_value(mode->clock_hz, UNIT_HERTZ).text, axis_total(&mode->h), axis_total(&mode->v),
                    label_value(mode_refresh_hz(mode), UNIT_HERTZ).text, plan->mapping->name,
                    link_form_names[plan->request.form]);
    else
        text_printf(&lines, "%s: the slow signals, with no video link\n", plan->request.panel->name);
    predict_describe(&lines, plan);
    if (format != &readmemh_writer)
        add_check_command(&lines, plan, arguments);
    Text printable = {0};
    terminal_add_lines(&printable, "", text_string(&lines));
    console_tell(&printable);
    text_free(&lines);
}

static bool after_batch(void *stop, const TraceBatch *batch, Error *error) {
    console_progress(batch->done_bytes, batch->total_bytes, "clocks");
    return !atomic_load((atomic_bool *)stop) || FAIL(error, "stopped before the stimulus was whole");
}

static bool write_picture(const Plan *plan, const char *path, Error *error) {
    Image picture = {0};
    const bool saved = !path || (lines_picture(plan, &picture, error) && save_picture(path, &picture, error));
    image_free(&picture);
    return saved;
}

static bool generate(const Arguments *arguments, const SettingsInput *input, const Job *job, Image *image,
                     Error *error) {
    const Panel *panel = job->panel;
    const char *path = arguments_value(arguments, "output");
    const char *image_path = arguments_value(arguments, "image");
    const WriterFormat *format = writer_choose(arguments_value(arguments, "format"), path, error);
    StimulusRequest request;
    stimulus_request_init(&request, panel);
    request.pattern.image = image_path ? image : NULL;
    double sample_rate_hz;
    Mapping mapping;
    Plan plan;
    if (!format || !check_files(arguments, panel, format, error) ||
        !read_settings(&request, arguments, error) || !take_given_mode(&request, input, &mapping, error) ||
        !wiring_read_straps(panel, &job->wiring, &request.straps, &request.straps_given, error) ||
        !arguments_frequency(arguments, "sample-rate", &sample_rate_hz, error) ||
        (image_path && !image_load(image, image_path, panel->width, panel->height, error)) ||
        !writer_plan(&plan, format, &request, &sample_rate_hz, error) ||
        !writer_run(format, &plan, sample_rate_hz, path, (WriterWatcher){console_stop_flag(), after_batch},
                    error))
        return false;
    console_end_progress();
    if (!arguments_value(arguments, "quiet"))
        tell_about(&plan, format, arguments);
    return write_picture(&plan, arguments_value(arguments, "save-picture"), error);
}

static int run_gen(const Arguments *arguments, Error *error) {
    SettingsInput input = {0};
    Job job = {0};
    Image image = {0};
    if (!arguments_value(arguments, "output")) {
        error_set(error, "-o is needed: the file to write, or - for standard output");
        return EXIT_ERROR;
    }
    const bool generated = settings_input_read(&input, arguments, true, error) &&
                           settings_input_open_job(&input, arguments, false, &job, error) &&
                           generate(arguments, &input, &job, &image, error);
    image_free(&image);
    job_close(&job);
    settings_input_close(&input);
    return generated ? EXIT_SUCCESS : EXIT_ERROR;
}

const Command gen_command = {
    "gen",
    "[SETTINGS] --panel NAME|FILE -o FILE [OPTION...]",
    "Write reference stimulus for a panel, with a fault on request.",
    "SETTINGS is a file that `vpanel mode` reads: the stimulus is then what it would send.\n"
    "Each of --hactive to --syncclk-active replaces one field of the mode, legal or not.\n"
    "It says on standard error which rules the stimulus breaks, and how to check it.",
    {FOR_GEN, {options, settings_file_options, field_options}},
    run_gen,
};
