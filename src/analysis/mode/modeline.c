/* Modeline "NAME" MHZ HDISPLAY HSYNCSTART HSYNCEND HTOTAL VDISPLAY VSYNCSTART VSYNCEND VTOTAL FLAG... */
#include "analysis/mode/given.h"

#include <string.h>

#define SPACES " \t\r\n"

typedef struct {
    const char *rest;
    char word[64]; /* "" at the end. */
    Error *error;
} Words;

/* Passes comments too, such as the one that cvt prints above its modeline. */
static void next_word(Words *words) {
    const char *rest = words->rest + strspn(words->rest, SPACES);
    while (*rest == '#') {
        rest += strcspn(rest, "\n");
        rest += strspn(rest, SPACES);
    }
    const char *closing = *rest == '"' ? strchr(rest + 1, '"') : NULL;
    const size_t length = closing ? (size_t)(closing + 1 - rest) : strcspn(rest, SPACES);
    format_into(words->word, sizeof words->word, "%.*s", (int)MIN(length, sizeof words->word), rest);
    words->rest = rest + length;
}

static bool is_number(const char *word, double *value) {
    const char *end = parse_number(word, value);
    return end && *end == '\0';
}

static bool read_axis(Words *words, char letter, Axis *axis) {
    static const char *const fields[] = {"display", "syncstart", "syncend", "total"};
    int edges[COUNT_OF(fields)];
    for (size_t i = 0; i < COUNT_OF(fields); i++, next_word(words)) {
        double value;
        if (!*words->word)
            return FAIL(words->error, "it ends before %c%s; a modeline has a clock and eight counts", letter,
                        fields[i]);
        if (!is_number(words->word, &value) || value != floor(value) || value < 1 || value > MODE_TOTAL_LIMIT)
            return FAIL(words->error, "%c%s is '%s', not a whole number from 1 to %d", letter, fields[i],
                        words->word, MODE_TOTAL_LIMIT);
        edges[i] = (int)value;
        if (i > 0 && edges[i] < edges[i - 1])
            return FAIL(words->error,
                        "%c%s (%d) is less than %c%s (%d); the counts are positions, not lengths", letter,
                        fields[i], edges[i], letter, fields[i - 1], edges[i - 1]);
    }
    *axis = (Axis){edges[0], edges[1] - edges[0], edges[2] - edges[1], edges[3] - edges[2]};
    return true;
}

static bool read_flags(Words *words, Polarities *polarities) {
    static const char *const flags[] = {"-hsync", "+hsync", "-vsync", "+vsync", NULL};
    for (; *words->word; next_word(words)) {
        const int flag = string_index(flags, words->word);
        if (flag < 0)
            return FAIL(words->error,
                        "'%s' is not a flag that a panel's mode can have: +hsync, -hsync, +vsync or -vsync",
                        words->word);
        StatedLevel *level = &polarities->active[flag / 2];
        if (*level != LEVEL_NOT_STATED)
            return FAIL(words->error, "the polarity of %s is given twice", flags[flag] + 1);
        *level = flag % 2 ? LEVEL_HIGH : LEVEL_LOW;
    }
    return true;
}

bool modeline_parse(const char *modeline, Mode *mode, Polarities *polarities, Error *error) {
    Words words = {modeline, "", error};
    double megahertz;
    *polarities = (Polarities){0};
    next_word(&words);
    if (ascii_compare(words.word, "modeline") == 0)
        next_word(&words);
    const bool has_name =
        *words.word == '"' || strpbrk(words.word, "xX_") || !parse_number(words.word, &megahertz);
    if (has_name)
        next_word(&words);
    if (!is_number(words.word, &megahertz) || megahertz < 1e-6 || megahertz > 1e4)
        return FAIL(error, "the clock is '%s', not a number of MHz above 0 and up to 10000", words.word);
    mode->clock_hz = round(megahertz * 1e6);
    next_word(&words);
    return read_axis(&words, 'h', &mode->h) && read_axis(&words, 'v', &mode->v) &&
           read_flags(&words, polarities);
}
