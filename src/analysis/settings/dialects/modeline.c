/* Modeline "NAME" MHZ HDISPLAY HSYNCSTART HSYNCEND HTOTAL VDISPLAY VSYNCSTART VSYNCEND VTOTAL FLAG...
 * as in xorg.conf, in Xorg's log, after xrandr --newmode, or with neither its first word nor its name. */
#include "analysis/settings/dialects/modeline.h"

#define SPACES " \t\n"

/* Passes comments too, such as the one that cvt prints above its modeline. A name in quotes is one word. */
static Slice next_word(Slice *rest) {
    Slice word = slice_next_word(rest, SPACES);
    while (slice_starts_with(word, "#")) {
        *rest = slice_between(word.start, slice_end(*rest));
        slice_next_word(rest, "\n");
        word = slice_next_word(rest, SPACES);
    }
    const char *closing = slice_starts_with(word, "\"")
                              ? memchr(word.start + 1, '"', (size_t)(slice_end(*rest) - word.start - 1))
                              : NULL;
    if (closing) {
        word = slice_between(word.start, closing + 1);
        *rest = slice_between(closing + 1, slice_end(*rest));
    }
    return word;
}

/* Takes what comes before the clock. Xorg's log has the refresh there, as in "800x480"x59.5. */
static Slice take_name(Slice *rest, Slice *refresh) {
    Slice ahead = *rest;
    Slice name = next_word(&ahead);
    double number;
    *refresh = slice_of("");
    if (slice_reads(name, "modeline") || slice_is(name, "--newmode")) {
        *rest = ahead;
        name = next_word(&ahead);
    }
    Label start;
    format_into(start.text, sizeof start.text, "%.*s", SLICE_ARGUMENTS(name));
    if (*start.text != '"' && !strpbrk(start.text, "xX_") && parse_number(start.text, &number))
        return slice_of("");
    if (slice_starts_with(ahead, "x"))
        *refresh = slice_next_word(&ahead, SPACES "x");
    *rest = ahead;
    return slice_next_word(&name, "\"'");
}

static size_t count_numbers(Slice rest) {
    size_t count = 0;
    for (double number; count <= FIELD_CLOCK + 1 && slice_number(next_word(&rest), &number);)
        count++;
    return count;
}

/* With no first word, a line must have just the clock and the eight counts to be taken for a modeline. */
static bool find(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        const char *keyword = slice_find(line.text, "modeline ");
        keyword = keyword ? keyword : slice_find(line.text, "modeline\t");
        keyword = keyword ? keyword : slice_find(line.text, "--newmode");
        const Slice text =
            slice_trimmed(slice_between(keyword ? keyword : line.text.start, slice_end(line.text)));
        Slice rest = text;
        Slice refresh;
        const Slice name = take_name(&rest, &refresh);
        const size_t count = count_numbers(rest);
        const bool is_bare = count == FIELD_CLOCK + 1 && (name.length == 0 || *text.start == '"' ||
                                                          (*text.start >= '0' && *text.start <= '9'));
        if ((keyword ? count >= 3 && count <= FIELD_CLOCK + 1 : is_bare) &&
            !settings_file_add(file, (Candidate){&modeline_dialect, name, .spot = spot_at(line, text)}))
            return false;
    }
    return true;
}

bool modeline_take_flag(SettingsFile *file, Spot word, Settings *settings) {
    for (unsigned flag = 0; flag < 4; flag++) {
        Setting *setting = &settings->of[FIELD_HSYNC_LEVEL + flag / 2];
        if (!slice_reads(word.text, setting->key.words[flag % 2]))
            continue;
        if (setting->standing != NOT_STATED)
            return SPOT_FAIL(file->error, word, "the polarity of %s is given twice", setting->key.name);
        setting_take(setting, flag % 2, word);
        return true;
    }
    return SPOT_FAIL(file->error, word,
                     "'%.*s' is not a flag that a panel's mode can have: +hsync, -hsync, +vsync or -vsync",
                     SLICE_ARGUMENTS(word.text));
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    const Spot spot = candidate->spot;
    Slice rest = spot.text;
    Slice word;
    take_name(&rest, &word);
    if (word.length > 0)
        setting_take_decimal(&settings->of[FIELD_REFRESH], spot_at(spot, word));
    word = next_word(&rest);
    setting_take_decimal(&settings->of[FIELD_CLOCK], spot_at(spot, word));
    if (settings->of[FIELD_CLOCK].standing != WRITTEN)
        return SPOT_FAIL(file->error, spot, "the clock is '%.*s', not a number of MHz",
                         SLICE_ARGUMENTS(word));
    for (Field field = 0; field < FIELD_CLOCK; field++) {
        word = next_word(&rest);
        if (word.length == 0)
            return SPOT_FAIL(file->error, spot, "it ends before %s; a modeline has a clock and eight counts",
                             settings->of[field].key.name);
        setting_take_decimal(&settings->of[field], spot_at(spot, word));
    }
    /* A log goes on in brackets, and a script with its next command. */
    while ((word = next_word(&rest)).length > 0 && !strchr("(;&|>", *word.start)) {
        if (!modeline_take_flag(file, spot_at(spot, slice_next_word(&word, "\"';")), settings))
            return false;
        if (slice_find(word, ";"))
            break;
    }
    return true;
}

const Dialect modeline_dialect = {
    "modeline",
    "modeline",
    IN_LINES,
    AS_POSITIONS,
    " ",
    .keys = {MODELINE_KEYS},
    .template =
        "Modeline \"@hactive@x@vactive@\" @clock@ @hactive@ @hfront-porch@ @hsync-len@ @hback-porch@ @vactive@ "
        "@vfront-porch@ @vsync-len@ @vback-porch@ @hsync-active@ @vsync-active@\n",
    .find = find,
    .read = read,
};
