#include "output/report/datasheet.h"

#include "output/report/table.h"
#include "panel/select.h"

#include <math.h>

static void add_interface(Text *text, const Panel *panel) {
    const Placement *placement = &panel->placement;
    text_printf(text, "%s, normally %s", panel_summary(panel).text,
                panel->normally_white ? "white" : "black");
    if (panel->link.type == LINK_PARALLEL && !panel->link.is_monitor)
        text_printf(text, ", %u bits a colour, sampled on %s edge", panel->link.colour_bits,
                    link_leaves_open(&panel->link, SENSE_CLOCK) ? "an unstated"
                    : panel->link.samples_on_fall               ? "the falling"
                                                                : "the rising");
    text_add(text, "\n");
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (panel->link.control_mask[control])
            text_printf(text, "%s active %s%s", control_title(control),
                        link_leaves_open(&panel->link, control) ? "either way"
                        : panel->link.active_low[control]       ? "low"
                                                                : "high",
                        control == (placement->ignores_de ? VSYNC : DE) ? "; " : ", ");
    }
    if (placement->type == PLACED_FIXED)
        text_printf(text, "the picture starts at line %u, and %sat clock %u from the %s of HSYNC\n",
                    placement->first_line, placement->ignores_de ? "" : "at DE or else ",
                    placement->first_clock, placement->line_starts_at_sync_end ? "end" : "start");
    else
        text_add(text,
                 placement->type == PLACED_BY_DE_ONLY ? "timed by DE alone\n" : "DE places the picture\n");
}

static void add_limit(Text *cell, const Rule *rule, const Limit *limit, const char *exclusive_sign) {
    if (rule->unit != UNIT_NONE && isfinite(limit->value))
        text_printf(cell, "%s%s", limit->exclusive ? exclusive_sign : "",
                    limit_label(limit, rule->unit).text);
}

static void add_meaning(Text *cell, const Electrical *electrical, const Rule *rule) {
    if (rule->sequence.known)
        text_printf(cell, "%s -> %s", event_phrase(electrical, rule->sequence.from).text,
                    event_phrase(electrical, rule->sequence.to).text);
    else if (rule->quantity == POWER_SEQUENCE)
        text_add(cell, "never checked: its events are not known");
    else
        text_add(cell, quantity_info(rule->quantity)->meaning);
}

static bool is_shared_power_rule(const Panel *panel, const Rule *rule) {
    const WrittenRule *written = panel->written;
    while (written->rule.id != rule->id)
        written++;
    return !quantity_is_video(rule->quantity) && written->modes == low_bits((unsigned)panel->mode_count);
}

static bool has_shared_power_rules(const Panel *panel) {
    bool any = false;
    for (size_t i = 0; i < panel->rule_count; i++)
        any |= panel->rules[i].quantity != NOT_JUDGED && is_shared_power_rule(panel, &panel->rules[i]);
    return any && panel->mode_count > 1;
}

/* The power rules that all the modes share are listed once, on their own. */
static void add_rules(Text *text, const Panel *panel, bool shared) {
    static const char *const headings[] = {"rule", "symbol", "min", "typ", "max", "basis", "measures"};
    Table table = {.column_count = COUNT_OF(headings)};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        text_add(table_cell(&table), headings[i]);
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->quantity == NOT_JUDGED ||
            (panel->mode_count > 1 && is_shared_power_rule(panel, rule) != shared))
            continue;
        text_add(table_cell(&table), rule->id);
        text_add_printable(table_cell(&table), rule->symbol);
        add_limit(table_cell(&table), rule, &rule->min, "> ");
        text_add(table_cell(&table), isnan(rule->typical) ? "" : label_value(rule->typical, rule->unit).text);
        add_limit(table_cell(&table), rule, &rule->max, "< ");
        Text *basis = table_cell(&table);
        text_add_printable(basis, rule->basis);
        text_add(basis, rule->is_known_good ? ", known good" : rule->only_warns ? ", warns" : "");
        add_meaning(table_cell(&table), &panel->electrical, rule);
    }
    text_add(text, "\n");
    table_finish(&table, text);
}

static void add_condition(Text *condition, const Straps *straps, const uint8_t *levels) {
    for (size_t i = 0; i < straps->count; i++) {
        const char *separator = "=";
        text_printf(condition, "%s%s", levels[i] && condition->length > 0 ? " " : "",
                    levels[i] ? straps->names[i] : "");
        for (StrapLevel level = STRAP_LOW; level <= STRAP_OPEN; level++) {
            if (levels[i] >> level & 1) {
                text_printf(condition, "%s%s", separator, strap_level_name(level));
                separator = "|";
            }
        }
    }
}

static void add_strap_row(Table *table, const Straps *straps, const StrapRow *row) {
    add_condition(table_cell(table), straps, row->levels);
    Text *effect = table_cell(table);
    text_add_printable(effect, row->setting.mapping ? row->setting.mapping->name : "");
    for (unsigned sense = 0; sense < SENSE_COUNT; sense++) {
        if (row->setting.senses >> sense & 1)
            text_printf(effect, "%s%s %s", effect->length > 0 ? ", " : "",
                        sense == SENSE_CLOCK ? "sampling edge" : control_title((Control)sense),
                        sense_name(sense, row->setting.low_senses >> sense & 1));
    }
    if (effect->length == 0 || row->setting.mirror_x || row->setting.mirror_y)
        text_printf(effect, "%s%s scan", effect->length > 0 ? ", " : "", scan_name(&row->setting));
}

static void add_straps(Text *text, const Straps *straps) {
    if (straps->count == 0)
        return;
    Table table = {.column_count = 2};
    for (size_t i = 0; i < straps->row_count && !straps->rows[i].is_of_mode; i++)
        add_strap_row(&table, straps, &straps->rows[i]);
    text_add(text, "\nstraps (assumed: ");
    straps_describe(text, straps, &straps->defaults, UINT32_MAX);
    text_add(text, "; a setting that is not listed is undefined)\n");
    table_finish(&table, text);
}

static bool is_selectable(const Straps *straps, const Mapping *mapping) {
    bool selectable = straps->fixed_mapping == mapping;
    for (size_t i = 0; i < straps->row_count; i++)
        selectable |= straps->rows[i].setting.mapping == mapping;
    return selectable;
}

static void add_mapping(Text *text, const Mapping *mapping) {
    text_add(text, "\n");
    text_add_printable(text, mapping->name);
    text_add(text, ", bits 6..0\n");
    for (unsigned lane = 0; lane < mapping->lane_count; lane++) {
        text_printf(text, "lane%u (T%c)", lane, 'A' + lane);
        for (unsigned bit = SYMBOL_BITS; bit-- > 0;)
            text_printf(text, " %3s", mapping_bit_name(mapping, lane * SYMBOL_BITS + bit).text);
        text_add(text, "\n");
    }
}

static void add_mode_heading(Text *text, const Panel *panel) {
    const TimingMode *mode = &panel->modes[panel->mode];
    Text condition = {0};
    add_condition(&condition, &panel->straps, mode->when);
    if (mode->driven)
        text_add_item(&condition, ", ",
                      mode->driven == DRIVES_DE      ? "DE alone is driven"
                      : mode->driven == DRIVES_SYNCS ? "the syncs alone are driven"
                                                     : "the syncs and DE are driven");
    text_add(text, "\ntiming mode ");
    text_add_printable(text, mode->name);
    text_printf(text, "%s%s\n", condition.length > 0 ? ", when " : "", text_string(&condition));
    text_free_part(text, &condition);
}

static void add_notes(Text *text, const Panel *panel) {
    const char *lead = "\nnotes\n";
    for (const WrittenRule *written = panel->written; written < panel->written + panel->written_count;
         written++) {
        if (!written->modes || !*written->rule.note)
            continue;
        text_printf(text, "%s%s: ", lead, written->rule.id);
        text_add_printable(text, written->rule.note);
        text_add(text, "\n");
        lead = "";
    }
}

void report_datasheet(Text *text, Panel *panel) {
    text_add_printable(text, panel->title);
    for (const char *const *alias = panel->aliases; *alias; alias++) {
        text_add(text, ", also ");
        text_add_printable(text, *alias);
    }
    text_add(text, *panel->source ? "\nsource: " : "");
    text_add_printable(text, panel->source);
    for (const char *const *board = panel->boards; *board; board++) {
        text_add(text, board == panel->boards ? "\non: " : "; ");
        text_add_printable(text, *board);
    }
    text_add(text, "\n");
    for (size_t mode = 0; mode < panel->mode_count; mode++) {
        panel_select(panel, mode, &panel->straps.defaults);
        if (panel->mode_count > 1)
            add_mode_heading(text, panel);
        add_interface(text, panel);
        add_rules(text, panel, false);
    }
    if (has_shared_power_rules(panel)) {
        text_add(text, "\nin every timing mode\n");
        add_rules(text, panel, true);
    }
    add_notes(text, panel);
    add_straps(text, &panel->straps);
    for (const Mapping *mapping = panel->mappings.items;
         mapping < panel->mappings.items + panel->mappings.count; mapping++) {
        if (mapping->lane_count > 0 && is_selectable(&panel->straps, mapping))
            add_mapping(text, mapping);
    }
}
