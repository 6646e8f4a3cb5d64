#include "output/report/datasheet.h"

#include "output/report/table.h"

#include <math.h>

static void add_interface(Text *text, const Panel *panel) {
    const Placement *placement = &panel->placement;
    text_printf(text, "%s, normally %s", panel_summary(panel).text,
                panel->normally_white ? "white" : "black");
    if (panel->link.type == LINK_PARALLEL)
        text_printf(text, ", %u bits a colour, sampled on the %s edge", panel->link.colour_bits,
                    panel->link.samples_on_fall ? "falling" : "rising");
    text_add(text, "\n");
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (panel->link.control_mask[control])
            text_printf(text, "%s active %s%s", control_title(control),
                        panel->link.active_low[control] ? "low" : "high", control == DE ? "; " : ", ");
    }
    if (placement->type == PLACED_FIXED)
        text_printf(text,
                    "the picture starts at line %u, and at DE or else at clock %u from the %s of HSYNC\n",
                    placement->first_line, placement->first_clock,
                    placement->line_starts_at_sync_end ? "end" : "start");
    else
        text_add(text,
                 placement->type == PLACED_BY_DE_ONLY ? "timed by DE alone\n" : "DE places the picture\n");
}

static void add_limit(Text *cell, const Rule *rule, const Limit *limit, const char *exclusive_sign) {
    if (rule->unit != UNIT_NONE && isfinite(limit->value))
        text_printf(cell, "%s%s", limit->exclusive ? exclusive_sign : "",
                    limit_label(limit, rule->unit).text);
}

static void add_meaning(Text *cell, const Rule *rule) {
    if (rule->sequence.known)
        text_printf(cell, "%s -> %s", event_phrase(rule->sequence.from), event_phrase(rule->sequence.to));
    else if (rule->quantity == POWER_SEQUENCE)
        text_add(cell, "never checked: its events are not known");
    else
        text_add(cell, quantity_info(rule->quantity)->meaning);
}

static void add_rules(Text *text, const Panel *panel) {
    static const char *const headings[] = {"rule", "symbol", "min", "typ", "max", "basis", "measures"};
    Table table = {.column_count = COUNT_OF(headings)};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        text_add(table_cell(&table), headings[i]);
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        text_add(table_cell(&table), rule->id);
        text_add_printable(table_cell(&table), rule->symbol);
        add_limit(table_cell(&table), rule, &rule->min, "> ");
        text_add(table_cell(&table), isnan(rule->typical) ? "" : label_value(rule->typical, rule->unit).text);
        add_limit(table_cell(&table), rule, &rule->max, "< ");
        Text *basis = table_cell(&table);
        text_add_printable(basis, rule->basis);
        text_add(basis, rule->only_warns ? ", warns" : "");
        add_meaning(table_cell(&table), rule);
    }
    text_add(text, "\n");
    table_finish(&table, text);
}

static void add_strap_row(Table *table, const Straps *straps, const StrapRow *row) {
    Text *condition = table_cell(table);
    for (size_t i = 0; i < straps->count; i++) {
        const char *separator = "=";
        text_printf(condition, "%s%s", row->levels[i] && condition->length > 0 ? " " : "",
                    row->levels[i] ? straps->names[i] : "");
        for (StrapLevel level = STRAP_LOW; level <= STRAP_OPEN; level++) {
            if (row->levels[i] >> level & 1) {
                text_printf(condition, "%s%s", separator, strap_level_name(level));
                separator = "|";
            }
        }
    }
    Text *effect = table_cell(table);
    text_add_printable(effect, row->setting.mapping ? row->setting.mapping->name : "");
    if (!row->setting.mapping || row->setting.mirror_x || row->setting.mirror_y)
        text_printf(effect, "%s%s scan", effect->length > 0 ? ", " : "", scan_name(&row->setting));
}

static void add_straps(Text *text, const Straps *straps) {
    if (straps->count == 0)
        return;
    Table table = {.column_count = 2};
    for (size_t i = 0; i < straps->row_count; i++)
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

void report_datasheet(Text *text, const Panel *panel) {
    text_add_printable(text, panel->title);
    for (const char *const *alias = panel->aliases; *alias; alias++) {
        text_add(text, ", also ");
        text_add_printable(text, *alias);
    }
    text_add(text, *panel->source ? "\nsource: " : "");
    text_add_printable(text, panel->source);
    text_add(text, "\n");
    add_interface(text, panel);
    add_rules(text, panel);
    add_straps(text, &panel->straps);
    for (const Mapping *mapping = panel->mappings.items;
         mapping < panel->mappings.items + panel->mappings.count; mapping++) {
        if (mapping->lane_count > 0 && is_selectable(&panel->straps, mapping))
            add_mapping(text, mapping);
    }
}
