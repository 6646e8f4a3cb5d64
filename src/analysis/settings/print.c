#include "analysis/settings/print.h"

#include "analysis/settings/file.h"

typedef struct {
    Settings settings;
    double values[FIELD_COUNT];
} Form;

static Label label_of(const char *string) {
    Label label;
    format_into(label.text, sizeof label.text, "%s", string);
    return label;
}

static Label fill(const Form *form, Slice name) {
    const double edge = form->values[FIELD_DATA_EDGE];
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (slice_is(name, field_names[field]))
            return settings_word(&form->settings, form->values, field);
    }
    if (slice_is(name, "samples"))
        return label_of(isnan(edge) ? "" : sense_name(SENSE_CLOCK, edge != 0));
    if (slice_is(name, "megahertz"))
        return label_decimal(form->values[FIELD_CLOCK] / 1e6);
    if (slice_is(name, "serial"))
        return label_of(form->settings.clocks_per_pixel > 1 ? "24" : "");
    return form->settings.kept[slice_end(name)[-1] - '0'];
}

static void add_line(Text *text, const Form *form, Slice line) {
    Text filled = {0};
    bool is_whole = true;
    for (const char *at = line.start; at < slice_end(line);) {
        const Slice name = {at + 1, *at == '@' ? strcspn(at + 1, "@") : 0};
        const Label word = name.length ? fill(form, name) : (Label){{*at}};
        is_whole &= *word.text != '\0';
        text_add(&filled, word.text);
        at += name.length ? name.length + 2 : 1;
    }
    if (is_whole)
        text_printf(text, "%s\n", text_string(&filled));
    text_free_part(text, &filled);
}

static void keep_from(Settings *settings, const Settings *given) {
    memcpy(settings->kept, given->kept, sizeof settings->kept);
    for (Field field = FIELD_HSYNC_LEVEL; field <= FIELD_SYNC_EDGE; field++) {
        if (given->of[field].key.name)
            settings->of[field].key = given->of[field].key;
    }
}

/* A dialect may fix a polarity, which only reading it shows. */
static bool check_polarities(const Panel *panel, const Dialect *dialect, const Text *printed, Error *error) {
    const BuildOptions options = {.ignores_includes = true};
    SettingsFile file;
    Settings settings = {0};
    bool suits = settings_file_parse(&file, dialect->name, (Slice){text_string(printed), printed->length},
                                     &options, error) &&
                 settings_file_read(&file, NULL, &settings) && settings_settle(&settings, NULL, error);
    const Polarities polarities = polarities_of_values(settings.values);
    for (Control control = HSYNC; suits && control < CONTROL_COUNT; control++)
        suits = !polarity_is_wrong(panel, &polarities, control) ||
                FAIL(error, "%s cannot make %s %s, as %s needs it", dialect->title, control_title(control),
                     sense_name(control, panel->link.active_low[control]), panel->name);
    settings_free(&settings);
    settings_file_close(&file);
    return suits;
}

bool settings_print(Text *text, const Panel *panel, Mode mode, const Dialect *dialect, const Settings *given,
                    Error *error) {
    Form form;
    Text printed = {0};
    if (!mode_round_clock(panel, dialect->keys[FIELD_CLOCK].unit, panel->link.pixels_per_clock, &mode, error))
        return false;
    settings_init(&form.settings, dialect, (Spot){0});
    if (given && given->dialect == dialect)
        keep_from(&form.settings, given);
    if (strstr(dialect->template, "@serial@"))
        form.settings.clocks_per_pixel = panel->link.clocks_per_pixel;
    values_of_mode(panel, &mode, form.values);
    for (Slice rest = slice_of(dialect->template), line; (line = slice_next_word(&rest, "\n")).length > 0;)
        add_line(&printed, &form, line);
    const bool suits = text_ok(&printed, error) && check_polarities(panel, dialect, &printed, error);
    if (suits)
        text_add(text, text_string(&printed));
    text_free(&printed);
    return suits;
}
