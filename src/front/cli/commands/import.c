#include "analysis/settings/import.h"
#include "engine/guard.h"
#include "front/cli/command.h"
#include "front/cli/console.h"
#include "front/cli/settings_input.h"
#include "output/report/save.h"
#include "output/report/terminal.h"
#include "panel/catalogue.h"

#include <stdlib.h>
#include <string.h>

static bool read_tolerance(const char *value, ImportOptions *options, Error *error) {
    const char *rest = value ? parse_number(value, &options->tolerance_percent) : NULL;
    options->has_tolerance = value != NULL;
    return !value ||
           (rest && (!*rest || strcmp(rest, "%") == 0) && options->tolerance_percent >= 0 &&
            options->tolerance_percent < 100) ||
           FAIL(error, "--tolerance %s: expected a percentage from 0 to below 100, such as 5%%", value);
}

static bool read_options(const Arguments *arguments, ImportOptions *options, Error *error) {
    static const char *const placements[] = {"de-only", "sync-and-de", "sync-only", NULL};
    const char *placement = arguments_value(arguments, "placement");
    const char *mapping = arguments_value(arguments, "mapping");
    *options = (ImportOptions){arguments_value(arguments, "name"),
                               .bus.links = arguments_value(arguments, "dual-link") ? 2 : 0};
    if (arguments_count(arguments, NULL) != 1)
        return FAIL(error, "give one file of settings, such as a device tree");
    if (placement && string_index(placements, placement) < 0)
        return FAIL(error, "--placement %s: expected de-only, sync-and-de or sync-only", placement);
    if (mapping && arguments_value(arguments, "colour-bits"))
        return FAIL(error, "--mapping is for LVDS and --colour-bits for parallel RGB; give one of them");
    if (placement)
        options->syncs = (SyncUse)(SYNCS_IGNORED + string_index(placements, placement));
    options->bus.kind = mapping                                     ? BUS_LVDS
                        : arguments_value(arguments, "colour-bits") ? BUS_PARALLEL
                                                                    : BUS_UNSTATED;
    format_into(options->bus.mapping, sizeof options->bus.mapping, "%s", mapping ? mapping : "");
    return arguments_integer(arguments, "colour-bits", PARALLEL_COLOUR_BITS, &options->bus.colour_bits,
                             error) &&
           read_tolerance(arguments_value(arguments, "tolerance"), options, error);
}

static bool copy_named_panel(const Arguments *arguments, const char *name, Text *file, Text *notes,
                             Error *error) {
    for (const Argument *argument = arguments->items; argument < arguments->items + arguments->count;
         argument++) {
        if (argument->option && !(argument->option->traits & OPTION_LETTER))
            return FAIL(error, "--%s: the tree has no timing, and only names the built-in %s",
                        argument->option->name, name);
    }
    text_add(file, catalogue_file(name));
    text_printf(notes, "the tree has no timing, and names a built-in panel; --panel %s needs no file\n",
                name);
    return text_ok(file, error);
}

static int run_import(const Arguments *arguments, Error *error) {
    const char *output = arguments_value(arguments, "output");
    ImportOptions options;
    SettingsInput input = {0};
    Text file = {0};
    Text notes = {0};
    Text aside = {0};
    const bool done =
        read_options(arguments, &options, error) && guard_outputs(arguments, error) &&
        settings_input_read(&input, arguments, false, error) &&
        (input.settings ? import_panel(input.settings, &options, &file, &notes, error)
                        : copy_named_panel(arguments, input.named_panel, &file, &notes, error)) &&
        save_text(output ? output : "-", &file, error);
    terminal_add_lines(&aside, "vpanel: note: ", done ? text_string(&notes) : "");
    console_tell(&aside);
    text_free(&notes);
    text_free(&file);
    settings_input_close(&input);
    return done ? EXIT_SUCCESS : EXIT_ERROR;
}

static const Option options[] = {
    {"output", "FILE", "write the panel file here, not to standard output", 'o' | WRITES_FILE},

    {"tolerance", "PERCENT", "make each single value a limit with this margin; otherwise a difference warns",
     0},
    {"name", "NAME", "the panel's name", 0},
    {"mapping", "NAME", "the panel is LVDS with this mapping, such as vesa-24", 0},
    {"dual-link", NULL, "it has two LVDS links, for odd and even pixels", 0},
    {"colour-bits", "BITS", "it is parallel RGB with this many bits a colour", 0},
    {"placement", "KIND", "de-only if it ignores the syncs, sync-only if it ignores DE, or sync-and-de", 0},
    {NULL},
};

const Command import_command = {
    "import",
    "FILE [OPTION...]",
    "Make a panel file from settings that are known to work, such as a device tree.",
    "FILE, or - for standard input, is any that `vpanel mode` reads.\nThe options from --hactive to --syncclk-active override it.",
    {0, {options, settings_file_options, field_options}},
    run_import,
};
