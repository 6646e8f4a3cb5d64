/* A `panel-timing` node, a child of `display-timings`, or Zephyr's node of that name. */
#include "analysis/settings/devicetree/bus.h"
#include "analysis/settings/file.h"

static bool is_list(const Tree *tree, size_t node) {
    return slice_is(tree_node_kind(tree, node), "display-timings");
}

static bool has_size(const Tree *tree, size_t node) {
    return tree_property(tree, node, "hactive") && tree_property(tree, node, "vactive");
}

/* An overlay need not say `compatible` again. */
static bool is_of_zephyr(const Tree *tree, size_t node) {
    static const char *const binding[] = {"zephyr,panel-timing", NULL};
    return tree_strings_have_any(tree_property(tree, node, "compatible"), binding) ||
           (is_list(tree, node) && tree_property(tree, node, "hsync-len") && !has_size(tree, node));
}

/* A node that only an include names, as in `&timing0 { ... }`, is told by what it holds. */
static bool is_of_linux(const Tree *tree, size_t node) {
    return slice_is(tree_node_kind(tree, node), "panel-timing") ||
           (node != 0 && is_list(tree, tree->nodes[node].parent)) || has_size(tree, node);
}

/* The nodes that say how to apply an overlay repeat the names of its properties. */
static bool is_bookkeeping(const Tree *tree, size_t node) {
    static const char *const names[] = {"__overrides__", "__symbols__", "__fixups__", "__local_fixups__",
                                        NULL};
    while (node != 0 && slice_index(names, tree->nodes[node].name) < 0)
        node = tree->nodes[node].parent;
    return node != 0;
}

static int rank_of(const Tree *tree, size_t node) {
    Slice label;
    const size_t native =
        tree_target(tree, tree_property(tree, tree->nodes[node].parent, "native-mode"), &label);
    return (native != 0 && native != node ? RANK_NOT_PREFERRED : 0) +
           (tree_node_is_disabled(tree, node) ? RANK_DISABLED : 0);
}

static bool find(SettingsFile *file) {
    const Tree *tree = &file->tree;
    for (size_t node = 0; node < tree->node_count; node++) {
        const Node *here = &tree->nodes[node];
        const Dialect *dialect = is_of_zephyr(tree, node)  ? &zephyr_dialect
                                 : is_of_linux(tree, node) ? &device_tree_dialect
                                                           : NULL;
        if (!dialect || !tree_node_exists(tree, node) || is_bookkeeping(tree, node))
            continue;
        /* The timings of a list are the user's own if it is, so that `native-mode` there can choose among
         * them. */
        const bool is_listed_here = is_list(tree, here->parent) &&
                                    here->spot.source != settings_file_source(file) &&
                                    tree->nodes[here->parent].spot.source == settings_file_source(file) &&
                                    tree_property(tree, here->parent, "native-mode");
        if (!settings_file_add(file, (Candidate){dialect, here->name, here->spot, node,
                                                 rank_of(tree, node) - (is_listed_here ? RANK_INCLUDED : 0),
                                                 here->branch}))
            return false;
    }
    return true;
}

static bool read_setting(const Tree *tree, size_t node, Setting *setting) {
    const Property *property = setting->key.name ? tree_property(tree, node, setting->key.name) : NULL;
    double cells[CELL_LIMIT];
    size_t count;
    Error cause;
    if (!property)
        return true;
    if (!tree_cells(tree, property, cells, &count, &cause)) {
        setting_refuse(setting, property->spot, "%s", cause.message);
        return !error_is_about_memory(&cause) || FAIL_MEMORY(tree->error);
    }
    setting_take_range(setting, cells, count,
                       tree->text
                           ? ctext_value_spot(tree->text, property->tokens.at - 1, property->tokens.end)
                           : property->spot);
    return true;
}

static bool read_timing(const Tree *tree, size_t node, size_t owner, Settings *settings) {
    static const char *const scans[] = {"interlaced", "doublescan", "doubleclk"};
    const Token *macro = tree->nodes[node].macro;
    if (macro && macro->kind == TOKEN_SIGN)
        return CTEXT_FAIL(tree->text, macro, "a character outside ASCII is before a property of the timing");
    if (macro)
        return CTEXT_FAIL(tree->text, macro,
                          "%.*s may stand for properties of the timing; define it with -D or -I",
                          SLICE_ARGUMENTS(token_text(macro)));
    for (size_t i = 0; i < COUNT_OF(scans); i++) {
        if (tree_property(tree, node, scans[i]))
            return settings_refuse_scan(tree->error, tree_property(tree, node, scans[i])->spot, scans[i]);
    }
    for (Field field = 0; field < FIELD_COUNT; field++) {
        const bool is_owners =
            settings->dialect == &zephyr_dialect && (field == FIELD_H_ACTIVE || field == FIELD_V_ACTIVE);
        if (!read_setting(tree, is_owners ? owner : node, &settings->of[field]))
            return false;
    }
    tree_read_bus(tree, node, owner, settings);
    return true;
}

/* A generic driver's name, such as panel-dpi, has no vendor and says nothing of the part. A controller's is
 * not the panel's, which is then named after the timing or the file. */
static void name_part(const Tree *tree, size_t node, size_t owner, Settings *settings) {
    static const char *const controllers[] = {
        "tilcdc", "parallel-display", "lcdif", "lcdc", "ltdc", "ldb", "fimd", "decon", "clcd", "dcu",
        "-fb",    "panel-dpi",        NULL};
    Slice compatible = slice_of("");
    tree_string(tree_property(tree, owner, "compatible"), 0, &compatible);
    const char *comma = memchr(compatible.start, ',', compatible.length);
    Slice name = comma && owner != 0 ? slice_between(comma + 1, slice_end(compatible)) : slice_of("");
    if (slice_has_any(name, controllers)) {
        Slice file_name = slice_of(source_file_name(tree->nodes[0].spot.source));
        name = tree_node_kind(tree, node);
        if (slice_find(name, "timing") || slice_starts_with(name, "mode"))
            name = slice_is(file_name, "standard input") ? slice_of("") : slice_next_word(&file_name, ".");
    }
    format_into(settings->part.text, sizeof settings->part.text, "%.*s", SLICE_ARGUMENTS(name));
}

static bool read_linux(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    const Tree *tree = &file->tree;
    const size_t parent = tree->nodes[candidate->handle].parent;
    const size_t owner = is_list(tree, parent) ? tree->nodes[parent].parent : parent;
    name_part(tree, candidate->handle, owner, settings);
    return read_timing(tree, candidate->handle, owner, settings);
}

/* Zephyr's STM32 driver writes these two straight into DEPOL and PCPOL, which mean the reverse. */
static bool read_zephyr(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    static const char *const stm32[] = {"ltdc", NULL};
    const Tree *tree = &file->tree;
    const size_t owner = tree->nodes[candidate->handle].parent;
    Slice name = tree->nodes[owner].name;
    if (slice_has_any(name, stm32) ||
        tree_strings_have_any(tree_property(tree, owner, "compatible"), stm32)) {
        name = slice_of("&ltdc");
        settings->of[FIELD_DE_LEVEL].key = (Key)INVERTED_KEY("de-active", "<1>", "<0>");
        settings->of[FIELD_DATA_EDGE].key = (Key)INVERTED_KEY("pixelclk-active", "<1>", "<0>");
        settings_note(settings,
                      "on an STM32, Zephyr's de-active and pixelclk-active mean the reverse of its binding");
    } else if (slice_is(name, "&zephyr_lcd_controller")) {
        settings->of[FIELD_DE_LEVEL].key.name = settings->of[FIELD_DATA_EDGE].key.name = NULL;
        settings_note(
            settings,
            "de-active and pixelclk-active are not judged: their meaning depends on the controller, which a shield does not name");
        name = slice_of("");
    }
    if (slice_starts_with(name, "&"))
        settings_keep(settings, 0, name);
    return read_timing(tree, candidate->handle, owner, settings);
}

#define CELL(name)                                                                                           \
    { name, .form = "<$>" }
#define LEVEL_CELL(name) LEVEL_KEY(name, "<0>", "<1>")
#define TREE_KEYS(width, height)                                                                             \
    {                                                                                                        \
        CELL(width), CELL("hfront-porch"), CELL("hsync-len"), CELL("hback-porch"), CELL(height),             \
            CELL("vfront-porch"), CELL("vsync-len"), CELL("vback-porch"), CELL("clock-frequency"),           \
            LEVEL_CELL("hsync-active"), LEVEL_CELL("vsync-active"), LEVEL_CELL("de-active"),                 \
            LEVEL_CELL("pixelclk-active"), LEVEL_CELL("syncclk-active")                                      \
    }

const Dialect device_tree_dialect = {
    "dts",
    "device tree",
    IN_TREE,
    AS_LENGTHS,
    " = ",
    .keys = TREE_KEYS("hactive", "vactive"),
    .template = "panel-timing {\n"
                "\tclock-frequency = @clock@;\n"
                "\thactive = @hactive@;\n"
                "\thfront-porch = @hfront-porch@;\n"
                "\thsync-len = @hsync-len@;\n"
                "\thback-porch = @hback-porch@;\n"
                "\tvactive = @vactive@;\n"
                "\tvfront-porch = @vfront-porch@;\n"
                "\tvsync-len = @vsync-len@;\n"
                "\tvback-porch = @vback-porch@;\n"
                "\thsync-active = @hsync-active@;\n"
                "\tvsync-active = @vsync-active@;\n"
                "\tde-active = @de-active@;\n"
                "\tpixelclk-active = @pixelclk-active@; /* The panel samples on the @samples@ edge. */\n"
                "};\n",
    .find = find,
    .read = read_linux,
};

const Dialect zephyr_dialect = {
    "zephyr",
    "Zephyr",
    IN_TREE,
    AS_LENGTHS,
    " = ",
    .keys = TREE_KEYS("width", "height"),
    .template = "@kept0@ {\n"
                "\twidth = @hactive@;\n"
                "\theight = @vactive@;\n"
                "\tdisplay-timings {\n"
                "\t\tcompatible = \"zephyr,panel-timing\";\n"
                "\t\tclock-frequency = @clock@;\n"
                "\t\thfront-porch = @hfront-porch@;\n"
                "\t\thsync-len = @hsync-len@;\n"
                "\t\thback-porch = @hback-porch@;\n"
                "\t\tvfront-porch = @vfront-porch@;\n"
                "\t\tvsync-len = @vsync-len@;\n"
                "\t\tvback-porch = @vback-porch@;\n"
                "\t\thsync-active = @hsync-active@;\n"
                "\t\tvsync-active = @vsync-active@;\n"
                "\t\tde-active = @de-active@;\n"
                "\t\tpixelclk-active = @pixelclk-active@; /* The panel samples on the @samples@ edge. */\n"
                "\t};\n"
                "};\n",
    .kept = {"&lcdif"},
    .read = read_zephyr,
};
