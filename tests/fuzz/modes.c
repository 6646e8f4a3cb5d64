/* Device trees, as text or as a blob, and modelines. */
#include "fuzz/targets.h"

#include "analysis/mode/devicetree/import.h"
#include "analysis/mode/print.h"

#include <stdlib.h>
#include <string.h>

/* A byte for the options, and then the tree. */
void fuzz_devicetree(Input input) {
    const unsigned choice = (unsigned)take_number(&input, 1);
    const ImportOptions options = {
        .timing_name = choice & 1 ? "t0" : NULL, .has_tolerance = choice & 2, .tolerance_percent = 5};
    Error error = {""};
    Tree tree = {0};
    Text file = {0};
    Text notes = {0};
    if (tree_parse(&tree, "board.dts", (const char *)input.bytes, input.size, &error) &&
        import_panel(&tree, &options, &file, &notes)) {
        Panel *panel = panel_parse("imported", file.data, file.length, &error);
        PROMISE(panel);
        panel_free(panel);
    } else {
        PROMISE(strstr(error.message, "board.dts"));
    }
    text_free(&file);
    text_free(&notes);
    tree_free(&tree);
}

static void judge(const Panel *panel, const Mode *mode, const Polarities *polarities) {
    Error error;
    Findings findings;
    PROMISE(mode_judge(panel, mode, polarities, &(Policy){0}, &findings, &error));
    findings_free(&findings);
    Text text = {0};
    for (ModeStyle style = STYLE_TEXT; mode_style_names[style]; style++)
        mode_print(&text, panel, mode, style);
    text_free(&text);
    Mode nearest;
    PROMISE(!mode_nearest(panel, mode, &nearest, &error) || mode_broken_rules(panel, &nearest, NULL) == 0);
}

/* A byte for the panel, and then the modeline. */
void fuzz_modeline(Input input) {
    const Panel *panel = chosen_panel((unsigned)take_number(&input, 1));
    char *modeline = input_string(input);
    Error error;
    Mode mode;
    Polarities polarities;
    if (modeline_parse(modeline, &mode, &polarities, &error) && mode_from_pixels(panel, &mode, &error))
        judge(panel, &mode, &polarities);
    free(modeline);
}
