#include "front/cli/settings_report.h"

#include "output/report/table.h"
#include "output/report/terminal.h"

static bool is_overridden(const Settings *settings, Field field) {
    return !isnan(settings->overrides[field]);
}

/* One that the dialect has no name for is fixed by its driver. */
static const char *origin_of(const Settings *settings, Field field) {
    return is_overridden(settings, field)            ? "option"
           : settings->of[field].standing == WRITTEN ? "file"
                                                     : "default";
}

static void add_meaning(Text *text, Field field, double value) {
    static const char *const parts[] = {"active", "front porch", "sync", "back porch"};
    if (field < FIELD_CLOCK)
        text_printf(text, "%c %s %.0f", field < FIELD_V_ACTIVE ? 'H' : 'V', parts[field % AXIS_FIELD_COUNT],
                    value);
    else if (field == FIELD_CLOCK)
        text_printf(text, "clock %s", label_value(value, UNIT_HERTZ).text);
    else if (field == FIELD_REFRESH)
        text_printf(text, "stated refresh %g Hz", value);
    else if (field >= FIELD_DATA_EDGE)
        text_printf(text, "%s change on the %s edge", field == FIELD_DATA_EDGE ? "pins" : "syncs",
                    sense_name(SENSE_CLOCK, value == 0));
    else
        text_printf(text, "%s active %s", control_title((Control)(field - FIELD_HSYNC_LEVEL)),
                    value != 0 ? "high" : "low");
}

static void add_row(Table *table, const Settings *settings, Field field) {
    const Setting *setting = &settings->of[field];
    const bool is_written = !is_overridden(settings, field) && setting->standing == WRITTEN;
    Text *cell = table_cell(table);
    text_add(cell, "  ");
    if (!is_written) {
        text_add(cell, origin_of(settings, field));
    } else if (setting->spot.source && setting->spot.source != settings->spot.source) {
        text_add_printable(cell, source_file_name(setting->spot.source));
        text_printf(cell, ":%u", setting->spot.line);
    } else if (setting->spot.line > 0) {
        text_printf(cell, "line %u", setting->spot.line);
    }
    cell = table_cell(table);
    if (is_overridden(settings, field))
        text_printf(cell, "--%s", field_names[field]);
    else if (setting->key.name)
        settings_add_as_read(cell, settings, field);
    add_meaning(table_cell(table), field, settings->values[field]);
}

static void describe_bus(Text *text, const StatedBus *bus) {
    text_add(text, bus->kind == BUS_LVDS ? "LVDS" : bus->kind == BUS_PARALLEL ? "parallel RGB" : "");
    if (*bus->mapping)
        text_printf(text, ", %s%s", bus->mapping, bus->is_mirrored ? " mirrored" : "");
    if (bus->links > 0)
        text_add(text, bus->links == 1 ? ", one link" : ", two links");
    if (bus->colour_bits > 0)
        text_printf(text, ", up to %u bits a colour", bus->colour_bits);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (bus->undriven >> control & 1)
            text_printf(text, "%sno %s pin", text->length ? ", " : "", control_title(control));
    }
}

static void add_notes(Text *notes, const Settings *settings) {
    text_add(notes, text_string(&settings->notes));
    if (*settings->bus_problem)
        text_printf(notes, "the bus is not judged: %s\n", settings->bus_problem);
}

void settings_report_terminal(Text *text, const Settings *settings) {
    Table table = {.column_count = 3};
    Text phrase = {0};
    spot_describe(&phrase, settings->spot);
    text_printf(&phrase, ": %s", settings->dialect->title);
    if (!strstr(settings->dialect->title, text_string(&settings->name)))
        text_printf(&phrase, ", %s", text_string(&settings->name));
    terminal_add_line(text, "", &phrase);
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (!isnan(settings->values[field]))
            add_row(&table, settings, field);
    }
    table_finish(&table, text);
    describe_bus(&phrase, &settings->bus);
    if (phrase.length > 0)
        terminal_add_line(text, "bus: ", &phrase);
    add_notes(&phrase, settings);
    terminal_add_lines(text, "note: ", text_string(&phrase));
    text_free_part(text, &phrase);
}

/* Tabs are part of the user's line, and harmless. */
static void add_source_line(Text *text, const char *lead, Slice line) {
    Text piece = {0};
    text_add(text, lead);
    for (size_t i = 0; i <= line.length; i++) {
        if (i < line.length && line.start[i] != '\t') {
            text_add_bytes(&piece, line.start + i, 1);
            continue;
        }
        text_add_printable(text, text_string(&piece));
        text_add(text, i < line.length ? "\t" : "\n");
        text_free_part(text, &piece);
    }
}

void mend_report_terminal(Text *text, const Mend *mend) {
    for (const Correction *correction = mend->corrections; correction < mend->corrections + mend->count;
         correction++) {
        const Slice now = slice_of(text_string(&correction->now));
        const bool is_line = correction->spot.text.start != NULL;
        Text place = {0};
        if (correction->spot.line > 0) {
            spot_describe(&place, correction->spot);
            text_add(&place, is_line ? "" : ": ");
        }
        text_printf(&place, "%s%s", is_line ? "" : "make it ", is_line ? "" : now.start);
        terminal_add_line(text, "mend: ", &place);
        if (is_line) {
            add_source_line(text, "-", correction->spot.text);
            add_source_line(text, "+", now);
        }
    }
}

static void add_place(JsonOut object, Spot spot) {
    if (spot.source)
        json_add_string(object, "file", spot.source->name);
    if (spot.line > 0)
        json_add_integer(object, "line", spot.line);
}

void settings_report_json(JsonOut root, const Settings *settings) {
    const JsonOut object = json_add_object(root, "settings");
    Text words = {0};
    add_place(object, settings->spot);
    json_add_string(object, "dialect", settings->dialect->name);
    json_add_string(object, "name", text_string(&settings->name));
    const JsonOut values = json_add_object(object, "values");
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (isnan(settings->values[field]))
            continue;
        const JsonOut value = json_add_object(values, field_names[field]);
        json_add_number(value, "value", settings->values[field]);
        json_add_string(value, "setting", settings->of[field].key.name);
        json_add_string(value, "from", origin_of(settings, field));
        if (!is_overridden(settings, field))
            add_place(value, settings->of[field].spot);
    }
    describe_bus(&words, &settings->bus);
    json_add_text(object, "bus", &words);
    add_notes(&words, settings);
    json_add_lines(object, "notes", text_string(&words));
    object.builder->failed |= words.failed;
    text_free(&words);
}

void mend_report_json(JsonOut root, const Mend *mend) {
    const JsonOut list = json_add_array(root, "mend");
    for (const Correction *correction = mend->corrections; correction < mend->corrections + mend->count;
         correction++) {
        const JsonOut object = json_add_object(list, NULL);
        Text was = {0};
        add_place(object, correction->spot);
        if (correction->spot.text.start) {
            text_add_bytes(&was, correction->spot.text.start, correction->spot.text.length);
            json_add_text(object, "was", &was);
        }
        json_add_string(object, correction->spot.text.start ? "now" : "set", text_string(&correction->now));
    }
}
