#include "output/report/probe_report.h"

#include "output/report/json.h"
#include "output/report/table.h"
#include "output/report/terminal.h"

static const char *const found_by_names[] = {"", "given", "name", "behaviour"};

static const BitActivity *single_bit(const Probe *probe, const Signal *signal) {
    return signal->width == 1 ? activity_of(&probe->activity, &(Bit){signal, 0, false}) : NULL;
}

static void add_signal_name(Text *text, const Signal *signal) {
    text_add(text, signal->name);
    if (signal->has_range && signal->width == 1 && signal->left != 0)
        text_printf(text, "[%d]", signal->left);
}

static void add_pin_expression(Text *text, const Probe *probe, const FoundPin *pin) {
    Bus bus = {.width = 1, .bits = {pin->bit->bit}};
    bus.bits[0].inverted = pin->inverted;
    bus_describe(text, &bus, probe->activity.table);
}

static bool shows_pin(const Probe *probe, unsigned pin) {
    return probe->has_mode && probe->pins[pin].bit;
}

static void add_next_command(Text *text, const ProbeReport *report) {
    const Probe *probe = report->probe;
    const NextCheck *next = &probe->next;
    const Assignments *signals = &next->added.signals;
    text_printf(text, "vpanel check%s --panel %s", report->input_words,
                next->panel ? next->panel->name : "NAME");
    for (size_t i = 0; i < signals->count; i++) {
        Text assignment = {0};
        text_printf(&assignment, "%s=%s", signals->items[i].name, signals->items[i].value);
        text_add(text, " --signal ");
        text_add_shell_word(text, text_string(&assignment));
        text_free_part(text, &assignment);
    }
    if (next->clock_hz > 0)
        text_printf(text, " --clock %.6gMHz", next->clock_hz / 1e6);
    else if (probe->table->time_base >= TIME_ROWS && probe->given_clock_hz == 0)
        text_add(text, " --clock FREQUENCY");
}

/* What the command takes for granted. */
static void add_assumptions(Text *text, const NextCheck *next) {
    if (next->clock_hz > 0 && next->clock_is_from_de)
        text_printf(text, "no clock found: --clock gives DE the panel's width, and a line %.0f clocks\n",
                    next->line_clocks);
    else if (next->clock_hz > 0)
        text_printf(text,
                    "no clock found: --clock assumes %.0f clocks a line; give the true one if you know it\n",
                    next->line_clocks);
    if (next->unwired.length > 0)
        text_printf(text, "no signal found for %s: if the trace has one, name it in place of none\n",
                    text_string(&next->unwired));
}

static void add_heading(Text *text, const ProbeReport *report) {
    const Probe *probe = report->probe;
    const Activity *activity = &probe->activity;
    const int64_t length = activity->end_time - activity->start_time;
    Text line = {0};
    text_printf(&line, "%s: %s, %zu signals, ", report->trace_name, report->format_name,
                activity->table->signal_count);
    if (activity->table->time_base == TIME_ROWS)
        text_printf(&line, "%s rows of one cycle", label_count((uint64_t)length).text);
    else
        text_add(&line, isnan(probe->ps_per_tick) ? "no time unit"
                                                  : label_value((double)length, UNIT_PICOSECONDS).text);
    if (probe->resolution_ps > 0)
        text_printf(&line, " sampled at %s (a signal above half of that shows as a slower one)",
                    label_sample_rate(probe->resolution_ps).text);
    terminal_add_line(text, "", &line);
    terminal_add_lines(text, "warning: ", report->warnings);
}

/* The frequency of a clock that may be an alias would mislead. */
static double shown_frequency_hz(const Probe *probe, const BitActivity *bit) {
    return !bit || (probe->clock_in_doubt && bit == probe->pins[FOUND_CLOCK].bit)
               ? NAN
               : probe_frequency_hz(probe, bit);
}

static void add_signal_table(Text *text, const Probe *probe) {
    static const char *const headings[] = {"signal", "width", "transitions", "frequency"};
    const SignalTable *signals = probe->activity.table;
    Table table = {.column_count = COUNT_OF(headings), .widest_aligned = 60};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        text_add(table_cell(&table), headings[i]);
    for (const Signal *signal = signals->signals; signal < signals->signals + signals->signal_count;
         signal++) {
        const ChannelActivity *channel = &probe->activity.channels[signal->channel];
        const BitActivity *bit = single_bit(probe, signal);
        Text name = {0};
        add_signal_name(&name, signal);
        text_add_printable(table_cell(&table), text_string(&name));
        text_free_part(text, &name);
        if (signal->width > 0)
            text_printf(table_cell(&table), "%u", signal->width);
        else
            text_add(table_cell(&table),
                     isnan(channel->lowest_volts)
                         ? "real"
                         : label_range(channel->lowest_volts, channel->highest_volts, UNIT_VOLTS).text);
        text_add(table_cell(&table), bit ? label_count(bit->transitions).text : "");
        const double frequency_hz = shown_frequency_hz(probe, bit);
        text_add(table_cell(&table), isnan(frequency_hz) ? "" : label_value(frequency_hz, UNIT_HERTZ).text);
    }
    text_add(text, "\n");
    table_finish(&table, text);
}

static void add_pins(Text *text, const Probe *probe) {
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        if (!shows_pin(probe, pin))
            continue;
        Text line = {0};
        text_printf(&line, "%s: ", found_pin_names[pin]);
        add_pin_expression(&line, probe, &probe->pins[pin]);
        if (pin != FOUND_CLOCK)
            text_printf(&line, ", active %s", probe_is_active_low(probe, (Control)pin) ? "low" : "high");
        if (probe->pins[pin].by != FOUND_GIVEN)
            text_printf(&line, " (by its %s)", found_by_names[probe->pins[pin].by]);
        terminal_add_line(text, "", &line);
    }
    if (probe->clock_in_doubt)
        text_add(text,
                 "the clock does not keep step with the lines: it may be too fast for the sample rate\n");
}

static void add_fits(Text *text, const Probe *probe) {
    size_t count = 0;
    for (; count < probe->fit_count && panel_fits(&probe->fits[count]); count++) {
        if (count < SHOWN_FIT_LIMIT)
            text_printf(text, "fits %s, as far as these figures go\n", probe->fits[count].panel->name);
    }
    if (count > SHOWN_FIT_LIMIT)
        text_printf(text, "and %zu more, which --json lists\n", count - SHOWN_FIT_LIMIT);
    if (count > 1)
        text_add(text, "the signal cannot tell which of these you have: give that one to --panel\n");
    for (size_t i = count; i < MIN(probe->fit_count, SHOWN_MISS_LIMIT); i++)
        text_printf(text, "not for %s: %s\n", probe->fits[i].panel->name, probe->fits[i].objection);
}

static void add_mode(Text *text, const Probe *probe) {
    static const struct {
        Quantity quantity;
        const char *after;
    } parts[] = {
        {CLOCK_FREQUENCY, ""},  {H_PERIOD, " a line"}, {H_ACTIVE, " active"}, {H_PERIOD_TIME, " a line"},
        {V_PERIOD, " a frame"}, {V_ACTIVE, " active"}, {V_REFRESH, ""}};
    const char *separator = " ";
    text_add(text, probe->is_lvds ? "mode (LVDS):" : "mode:");
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const double value = probe->mode[parts[i].quantity];
        if (isnan(value))
            continue;
        text_printf(text, "%s%s%s", separator,
                    label_value(value, quantity_info(parts[i].quantity)->unit).text, parts[i].after);
        separator = ", ";
    }
    text_add(text, *separator == ' ' ? " too few edges to measure\n" : "\n");
    add_fits(text, probe);
}

void report_probe_terminal(Text *text, const ProbeReport *report) {
    add_heading(text, report);
    add_signal_table(text, report->probe);
    text_add(text, "\n");
    add_pins(text, report->probe);
    if (report->probe->has_mode)
        add_mode(text, report->probe);
    else
        text_add(text, "no video timing found; --signal names the pins, as in --signal hsync=D1\n");
    add_assumptions(text, &report->probe->next);
    Text command = {0};
    add_next_command(&command, report);
    terminal_add_line(text, "next: ", &command);
}

static void add_json_signal(JsonOut object, const Probe *probe, const Signal *signal) {
    const BitActivity *bit = single_bit(probe, signal);
    Text name = {0};
    add_signal_name(&name, signal);
    json_add_text(object, "name", &name);
    json_add_integer(object, "width", signal->width);
    if (bit) {
        json_add_integer(object, "transitions", (int64_t)bit->transitions);
        json_add_number(object, "frequency_hz", shown_frequency_hz(probe, bit));
    } else if (signal->width == 0) {
        json_add_number(object, "min", probe->activity.channels[signal->channel].lowest_volts);
        json_add_number(object, "max", probe->activity.channels[signal->channel].highest_volts);
    }
}

static void add_json_mode(JsonOut object, const Probe *probe) {
    static const struct {
        const char *key;
        Quantity quantity;
    } keys[] = {{"clocks_per_line", H_PERIOD}, {"lines_per_frame", V_PERIOD}, {"refresh_hz", V_REFRESH},
                {"clock_hz", CLOCK_FREQUENCY}, {"active_clocks", H_ACTIVE},   {"active_lines", V_ACTIVE}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        json_add_number(object, keys[i].key, probe->mode[keys[i].quantity]);
    json_add_string(object, "link", probe->is_lvds ? "lvds" : "parallel");
    const JsonOut pins = json_add_object(object, "pins");
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        if (!shows_pin(probe, pin))
            continue;
        const JsonOut found = json_add_object(pins, found_pin_names[pin]);
        Text expression = {0};
        add_pin_expression(&expression, probe, &probe->pins[pin]);
        json_add_text(found, "signal", &expression);
        json_add_string(found, "found_by", found_by_names[probe->pins[pin].by]);
        if (pin != FOUND_CLOCK)
            json_add_string(found, "active", probe_is_active_low(probe, (Control)pin) ? "low" : "high");
    }
    const JsonOut panels = json_add_array(object, "panels");
    for (const PanelFit *fit = probe->fits; fit < probe->fits + probe->fit_count; fit++) {
        if (panel_fits(fit))
            json_add_string(panels, NULL, fit->panel->name);
    }
}

void report_probe_json(Text *text, const ProbeReport *report) {
    const Probe *probe = report->probe;
    const SignalTable *table = probe->activity.table;
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    json_add_integer(root, "format", REPORT_FORMAT);
    json_add_string(root, "trace_format", report->format_name);
    json_add_number(root, "resolution_ps", probe->resolution_ps);
    const JsonOut signals = json_add_array(root, "signals");
    for (size_t i = 0; i < table->signal_count; i++)
        add_json_signal(json_add_object(signals, NULL), probe, &table->signals[i]);
    if (probe->has_mode)
        add_json_mode(json_add_object(root, "mode"), probe);
    json_add_lines(root, "warnings", report->warnings);
    Text command = {0};
    add_next_command(&command, report);
    json_add_text(root, "next", &command);
    json_finish(&builder, text);
}
