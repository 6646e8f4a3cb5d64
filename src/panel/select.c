#include "panel/select.h"

#include <math.h>
#include <string.h>

/* Bounds a limit that is used to count with. */
#define COUNT_LIMIT 1e6

static void select_link(Panel *panel) {
    const Straps *straps = &panel->straps;
    const StrapSetting setting = straps_resolve(straps, &panel->selecting_straps);
    Link *link = &panel->link;
    *link = panel->stated_link;
    link->clocks_per_pixel = panel->modes[panel->mode].clocks_per_pixel;
    link->unstated_senses &= ~setting.senses;
    for (unsigned sense = 0; sense < SENSE_COUNT; sense++) {
        if (setting.senses >> sense & 1)
            *(sense == SENSE_CLOCK ? &link->samples_on_fall : &link->active_low[sense]) =
                setting.low_senses >> sense & 1;
    }
    link->lanes_per_link = link->type == LINK_LVDS ? MAX(setting.mapping->lane_count, WORD_LANES) : 0;
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++)
        link->lanes_per_link =
            MAX(link->lanes_per_link, row->setting.mapping ? row->setting.mapping->lane_count : 0);
    link->word_count = MAX((panel_lane_count(panel) + WORD_LANES - 1) / WORD_LANES, 1);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (placement_controls(&panel->placement) >> control & 1)
            link->control_mask[control] = position_mask(setting.mapping->control[control]);
    }
}

static Rule not_judged(const Rule *rule, const char *why) {
    return (Rule){rule->id,  rule->symbol,           rule->basis,   why, NOT_JUDGED,
                  UNIT_NONE, .min.value = -INFINITY, .typical = NAN};
}

static Rule as_selected(const Panel *panel, Rule rule) {
    if (rule.quantity >= DATA_SETUP && rule.quantity <= HSYNC_PHASE &&
        link_leaves_open(&panel->link, SENSE_CLOCK))
        return not_judged(&rule, "the panel's sampling edge is not known");
    if (rule.min.origin == FROM_SIZE) {
        const double size = rule.quantity == H_ACTIVE ? panel_line_clocks(panel) : panel->height;
        rule.min = rule.max = (Limit){size, FROM_ZERO, false};
    }
    if (rule.min.origin == FROM_FIRST_FRAME) {
        rule.typical = panel->learned[rule.quantity];
        if (isnan(rule.typical))
            return not_judged(&rule, "the first frame did not show it");
        const double slack = fabs(rule.typical) * (1 - rule.min.value);
        rule.min = (Limit){rule.typical - slack, FROM_ZERO, false};
        rule.max = (Limit){rule.typical + slack, FROM_ZERO, false};
    }
    return rule;
}

static void select_rules(Panel *panel) {
    panel->rule_count = 0;
    for (const WrittenRule *written = panel->written; written < panel->written + panel->written_count;
         written++) {
        size_t place = 0;
        while (place < panel->rule_count && strcmp(panel->rules[place].id, written->rule.id) != 0)
            place++;
        if (written->modes >> panel->mode & 1)
            panel->rules[place] = strap_levels_match(written->when, &panel->selecting_straps)
                                      ? as_selected(panel, written->rule)
                                      : not_judged(&written->rule, "not a rule with these straps");
        else if (written->modes && place == panel->rule_count)
            panel->rules[place] = not_judged(&written->rule, "not a rule of this timing mode");
        panel->rule_count += written->modes && place == panel->rule_count;
    }
}

/* Where no failing limit says how long a line or frame may be, twice the longest that is known stands in. */
static int64_t largest_legal(const Panel *panel, Quantity quantity, unsigned active) {
    const Rule *rule = panel_rule_on(panel, quantity);
    double largest = 2.0 * active;
    if (rule && isfinite(rule->max.value))
        largest = rule->only_warns ? 2 * rule->max.value : rule->max.value;
    else if (rule)
        largest = fmax(largest, 2 * fmax(rule->min.value, rule->typical));
    return (int64_t)fmin(fmax(largest, 1), COUNT_LIMIT);
}

/* With no frequency to go by, the limit stays open. */
static void take_period_from(Limit *limit, const Limit *frequency) {
    if (limit->origin == FROM_FREQUENCY_RULE && frequency && frequency->value > 0 &&
        isfinite(frequency->value))
        limit->value = PS_PER_SECOND / frequency->value;
    limit->origin = limit->origin == FROM_FREQUENCY_RULE ? FROM_ZERO : limit->origin;
}

static void derive_limits(Panel *panel) {
    const Rule *frequency = panel_rule_on(panel, CLOCK_FREQUENCY);
    panel->longest_line_clocks = largest_legal(panel, H_PERIOD, panel_line_clocks(panel));
    panel->longest_frame_clocks = panel->longest_line_clocks * largest_legal(panel, V_PERIOD, panel->height);
    memset(panel->is_limited, 0, sizeof panel->is_limited);
    for (Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        panel->is_limited[rule->quantity] = true;
        take_period_from(&rule->min, frequency ? &frequency->max : NULL);
        take_period_from(&rule->max, frequency ? &frequency->min : NULL);
        if (rule->quantity == SIGNAL_STUCK)
            rule->max.value = (double)panel->longest_frame_clocks;
        if (rule->quantity == CLOCK_STOPPED)
            rule->max.value = (double)CLOCK_STOP_PS;
    }
}

double panel_typical(const Panel *panel, Quantity quantity) {
    double typical = panel->learned[quantity];
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count && isnan(typical); rule++) {
        if (rule->quantity == quantity)
            typical = rule->min.value == rule->max.value ? rule->min.value : rule->typical;
    }
    return typical;
}

double panel_typical_start(const Panel *panel, Control sync) {
    const double start = panel_typical(panel, sync == HSYNC ? H_BACK_PORCH : V_BACK_PORCH);
    return !isnan(start)
               ? start
               : panel_typical(panel, sync == HSYNC ? H_SYNC_WIDTH : V_SYNC_WIDTH) +
                     panel_typical(panel, sync == HSYNC ? H_BACK_PORCH_AFTER_SYNC : V_BACK_PORCH_AFTER_SYNC);
}

void panel_select(Panel *panel, size_t mode, const StrapLevels *straps) {
    panel->mode = mode;
    panel->selecting_straps = *straps;
    panel->placement = panel->modes[mode].placement;
    select_link(panel);
    select_rules(panel);
    derive_limits(panel);
    if (panel->placement.ignores_de) {
        panel->placement.first_clock =
            (unsigned)fmin(fmax(panel_typical_start(panel, HSYNC), 0), PANEL_SIDE_LIMIT);
        panel->placement.first_line =
            (unsigned)fmin(fmax(panel_typical_start(panel, VSYNC), 0), PANEL_SIDE_LIMIT);
    }
}

bool panel_add_condition(Panel *panel, Quantity quantity, const char *basis, bool only_warns, Error *error) {
    const char *id = quantity_info(quantity)->id;
    if (panel_rule_on(panel, quantity))
        return true;
    if (panel->written_count == RULE_LIMIT)
        return FAIL(error, "%s has %d rules, so there is no room for %s", panel->name, RULE_LIMIT, id);
    const Rule rule = {id,
                       "",
                       basis,
                       "",
                       quantity,
                       UNIT_NONE,
                       .min.value = -INFINITY,
                       .typical = NAN,
                       .only_warns = only_warns};
    panel->written[panel->written_count++] = (WrittenRule){rule, .modes = low_bits(TIMING_MODE_LIMIT)};
    panel_select_again(panel);
    return true;
}

static unsigned modes_matching(const Panel *panel, const StrapLevels *straps) {
    unsigned modes = 0;
    for (size_t i = 0; i < panel->mode_count; i++)
        modes |= (unsigned)strap_levels_match(panel->modes[i].when, straps) << i;
    return modes;
}

unsigned panel_modes_allowed(const Panel *panel, const StrapLevels *straps) {
    const unsigned modes = modes_matching(panel, straps);
    return modes ? modes : modes_matching(panel, &panel->straps.defaults);
}

void panel_select_by_straps(Panel *panel, const StrapLevels *straps, unsigned known) {
    const unsigned allowed = panel_modes_allowed(panel, straps);
    panel_select(panel, (size_t)__builtin_ctz(allowed), straps);
    char *why = panel->why_mode;
    size_t length = format_into(why, sizeof panel->why_mode, "%s",
                                panel->mode_count == 1    ? "its only mode"
                                : allowed & (allowed - 1) ? "assumed; --timing-mode chooses another"
                                                          : "");
    for (size_t i = 0; i < panel->straps.count && length < sizeof panel->why_mode; i++) {
        if (panel->modes[panel->mode].when[i])
            length += format_into(why + length, sizeof panel->why_mode - length, "%s%s is %s%s",
                                  length ? ", and " : "", panel->straps.names[i],
                                  known >> i & 1 ? "" : "assumed to be ", strap_level_name(straps->of[i]));
    }
}

bool panel_select_by_pins(Panel *panel, unsigned driven) {
    const StrapLevels straps = panel->selecting_straps;
    const unsigned allowed = panel_modes_allowed(panel, &straps);
    size_t mode = 0;
    while (mode < panel->mode_count && !((allowed >> mode & 1) && panel->modes[mode].driven == driven))
        mode++;
    panel_select(panel, mode < panel->mode_count ? mode : (size_t)__builtin_ctz(allowed), &straps);
    return mode < panel->mode_count;
}

bool panel_straps_reselect(const Panel *panel, const StrapLevels *straps) {
    for (const WrittenRule *written = panel->written; written < panel->written + panel->written_count;
         written++) {
        if (strap_levels_match(written->when, straps) !=
            strap_levels_match(written->when, &panel->selecting_straps))
            return true;
    }
    return !(panel_modes_allowed(panel, straps) >> panel->mode & 1) ||
           straps_resolve(&panel->straps, straps).low_senses !=
               straps_resolve(&panel->straps, &panel->selecting_straps).low_senses;
}

unsigned panel_selecting_straps(const Panel *panel) {
    const Straps *straps = &panel->straps;
    unsigned which = 0;
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++) {
        for (size_t i = 0; (row->is_of_mode || row->setting.senses) && i < straps->count; i++)
            which |= (unsigned)(row->levels[i] != 0) << i;
    }
    for (const WrittenRule *written = panel->written; written < panel->written + panel->written_count;
         written++) {
        for (size_t i = 0; i < straps->count; i++)
            which |= (unsigned)(written->when[i] != 0) << i;
    }
    return which;
}

bool panel_set_size(Panel *panel, unsigned width, unsigned height, Error *error) {
    unsigned widest = PANEL_SIDE_LIMIT;
    for (size_t i = 0; i < panel->mode_count; i++)
        widest = MIN(widest, PANEL_SIDE_LIMIT / panel->modes[i].clocks_per_pixel);
    if (width < 1 || height < 1 || width > widest || height > PANEL_SIDE_LIMIT)
        return FAIL(error, "a size of %ux%u is outside the limits of 1x1 and %ux%d", width, height, widest,
                    PANEL_SIDE_LIMIT);
    if (width % panel->link.pixels_per_clock != 0)
        return FAIL(error, "two links need an even width");
    panel->size_is_given |= panel->width == 0;
    panel->width = width;
    panel->height = height;
    panel_select_again(panel);
    return true;
}
