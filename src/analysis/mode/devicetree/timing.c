#include "analysis/mode/devicetree/timing.h"

#include <string.h>

#define LISTED_LIMIT 16

static bool is_called(const Node *node, const char *name) {
    const char *address = memchr(node->name.start, '@', node->name.length);
    return slice_is(
        (Slice){node->name.start, address ? (size_t)(address - node->name.start) : node->name.length}, name);
}

static bool is_in_list(const Tree *tree, size_t node) {
    return is_called(&tree->nodes[tree->nodes[node].parent], "display-timings");
}

/* A node that only an include names, as in `&timing0 { ... }`, is told by what it holds. */
static bool is_timing(const Tree *tree, size_t node) {
    return tree_node_exists(tree, node) &&
           (is_called(&tree->nodes[node], "panel-timing") || (node != 0 && is_in_list(tree, node)) ||
            (tree_property(tree, node, "hactive") && tree_property(tree, node, "vactive")));
}

bool tree_has_timing(const Tree *tree) {
    size_t node = 0;
    while (node < tree->node_count && !is_timing(tree, node))
        node++;
    return node < tree->node_count;
}

static bool answers_to(const Tree *tree, size_t node, const char *path, const char *name) {
    const size_t length = strlen(name);
    const char *tail = path + strlen(path) - MIN(length, strlen(path));
    bool answers = strcmp(tail, name) == 0 && (tail == path || tail[-1] == '/' || tail[-1] == '&');
    for (size_t i = 0; !answers && i < tree->label_count; i++)
        answers = tree->labels[i].node == node && slice_is(tree->labels[i].name, name + (*name == '&'));
    return answers;
}

static void list_timing(Text *list, const Tree *tree, size_t node, const char *path) {
    text_printf(list, "\n  %s", path);
    for (size_t i = 0; i < tree->label_count; i++) {
        if (tree->labels[i].node == node)
            text_printf(list, ", labelled %.*s", SLICE_ARGUMENTS(tree->labels[i].name));
    }
    if (tree->nodes[node].line > 0)
        text_printf(list, " (line %u)", tree->nodes[node].line);
}

static bool choose_node(const Tree *tree, const char *name, size_t *chosen) {
    Text list = {0};
    size_t count = 0;
    size_t matches = 0;
    for (size_t node = 0; node < tree->node_count; node++) {
        if (!is_timing(tree, node))
            continue;
        Text path = {0};
        tree_add_path(&path, tree, node);
        if (++count <= LISTED_LIMIT)
            list_timing(&list, tree, node, text_string(&path));
        if (!name || answers_to(tree, node, text_string(&path), name)) {
            *chosen = node;
            matches++;
        }
        text_free_part(&list, &path);
    }
    if (count > LISTED_LIMIT)
        text_printf(&list, "\n  and %zu more", count - LISTED_LIMIT);
    if (count == 0)
        tree_set_error(tree, 0,
                       "no timing: the file has no panel-timing node, and none under display-timings");
    else if (matches == 0)
        tree_set_error(tree, 0, "no timing is called '%s'; the file has:%s", name, text_string(&list));
    else if (matches > 1)
        tree_set_error(tree, 0,
                       "%zu timings; choose one with --timing NAME, by its label or the end of its path:%s",
                       matches, text_string(&list));
    const bool found = text_ok(&list, tree->error) && matches == 1;
    text_free(&list);
    return found;
}

static bool fail_missing(const Tree *tree, size_t node, const char *name) {
    return TREE_FAIL(tree, tree->nodes[node].line, "the timing %.*s has no %s",
                     SLICE_ARGUMENTS(tree->nodes[node].name), name);
}

static bool read_entry(const Tree *tree, size_t node, const char *name, double least, double most,
                       TimingEntry *entry) {
    const Property *property = tree_property(tree, node, name);
    uint32_t cells[CELL_LIMIT];
    size_t count;
    if (!property)
        return fail_missing(tree, node, name);
    if (!tree_cells(tree, property, cells, &count))
        return false;
    if (count == 2)
        return TREE_FAIL(tree, property->line, "%s has two values; it takes one, or min, typ and max", name);
    const uint32_t typical = cells[count / 2];
    *entry = (TimingEntry){cells[0], typical, cells[count - 1], count == 3, property->line};
    if (entry->min > entry->typical || entry->typical > entry->max)
        return TREE_FAIL(tree, property->line, "the values of %s are not in the order min, typ, max", name);
    if (entry->typical < least || entry->typical > most)
        return TREE_FAIL(tree, property->line, "%s is %.0f, not from %.0f to %.0f", name, entry->typical,
                         least, most);
    return true;
}

static bool read_axis(const Tree *tree, size_t node, char letter, TimingAxis *axis) {
    static const char *const endings[] = {"active", "front-porch", "sync-len", "back-porch"};
    TimingEntry *const entries[] = {&axis->active, &axis->front_porch, &axis->sync, &axis->back_porch};
    double total = 0;
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        char name[16];
        format_into(name, sizeof name, "%c%s", letter, endings[i]);
        if (!read_entry(tree, node, name, i == 0, MODE_TOTAL_LIMIT, entries[i]))
            return false;
        total += entries[i]->typical;
    }
    return total <= MODE_TOTAL_LIMIT ||
           TREE_FAIL(tree, axis->active.line, "%ctotal comes to %.0f, above the limit of %d", letter, total,
                     MODE_TOTAL_LIMIT);
}

static bool read_level(const Tree *tree, size_t node, const char *name, StatedLevel *level) {
    TimingEntry entry = {0};
    if (!tree_property(tree, node, name))
        return true;
    const bool read = read_entry(tree, node, name, 0, 1, &entry);
    *level = entry.typical != 0 ? LEVEL_HIGH : LEVEL_LOW;
    return read;
}

static bool refuse_unsupported(const Tree *tree, size_t node) {
    static const char *const flags[] = {"interlaced", "doublescan", "doubleclk"};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        const Property *flag = tree_property(tree, node, flags[i]);
        if (flag)
            return TREE_FAIL(tree, flag->line,
                             "%s is not supported: a panel takes each line and pixel once, in order",
                             flags[i]);
    }
    return true;
}

bool timing_read(const Tree *tree, const char *name, Timing *timing) {
    size_t node = 0;
    if (!choose_node(tree, name, &node))
        return false;
    if (tree->nodes[node].macro.length > 0)
        return TREE_FAIL(tree, tree->nodes[node].macro_line,
                         "%.*s may stand for properties of the timing; run cpp on the file first",
                         SLICE_ARGUMENTS(tree->nodes[node].macro));
    const size_t parent = tree->nodes[node].parent;
    *timing = (Timing){.node = node, .owner = is_in_list(tree, node) ? tree->nodes[parent].parent : parent};
    Polarities *polarities = &timing->polarities;
    return read_entry(tree, node, "clock-frequency", 1, UINT32_MAX, &timing->clock_hz) &&
           read_axis(tree, node, 'h', &timing->h) && read_axis(tree, node, 'v', &timing->v) &&
           read_level(tree, node, "hsync-active", &polarities->active[HSYNC]) &&
           read_level(tree, node, "vsync-active", &polarities->active[VSYNC]) &&
           read_level(tree, node, "de-active", &polarities->active[DE]) &&
           read_level(tree, node, "pixelclk-active", &polarities->after_driving_edge) &&
           refuse_unsupported(tree, node);
}

static Axis typical_axis(const TimingAxis *axis) {
    return (Axis){(int)axis->active.typical, (int)axis->front_porch.typical, (int)axis->sync.typical,
                  (int)axis->back_porch.typical};
}

Mode timing_typical_mode(const Timing *timing) {
    return (Mode){timing->clock_hz.typical, typical_axis(&timing->h), typical_axis(&timing->v)};
}
