#include "front/hdl/options.h"

#include "base/file.h"
#include "base/units.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"
#define FRAME_COUNT_LIMIT 1e12

const char *const report_kind_names[] = {"json", "junit", "html", NULL};

static const char *const flag_names[] = {"window", "close-at-end", "stop-on-fail", "verbose", "strict", NULL};
static const char *const valued_names[] = {"finish-after", "frames",    "strap", "waive", "require",
                                           "expect",       "tolerance", "clock", NULL};

bool take_word(char **line, char **word, Error *error) {
    char *from = *line + strspn(*line, SPACES);
    char *to = from;
    char quote = 0;
    *word = *from ? from : NULL;
    for (; *from && (quote || !strchr(SPACES, *from)); from++) {
        if (*from == quote)
            quote = 0;
        else if (!quote && (*from == '\'' || *from == '"'))
            quote = *from;
        else
            *to++ = *from;
    }
    *line = from + (*from != '\0');
    *to = '\0';
    return !quote || FAIL(error, "a quote is not closed");
}

static bool fail_unknown(const char *word, Error *error) {
    const char *const *const lists[] = {flag_names, valued_names, report_kind_names};
    Text names = {0};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const char *const *name = lists[i]; *name; name++)
            text_printf(&names, " --%s", *name);
    }
    error_set(error, "unknown option '%s'; the options are%s", word, text_string(&names));
    text_free(&names);
    return false;
}

static bool set_report(char **kept_path, const char *path, Error *error) {
    if (strcmp(path, "-") == 0)
        return FAIL(error, "a report cannot go to standard output, which the simulator writes to");
    free(*kept_path);
    *kept_path = string_copy(path, error);
    return *kept_path != NULL;
}

static bool set_frame_count(SessionOptions *options, const char *digits, Error *error) {
    double count;
    if (digits[strspn(digits, "0123456789")] != '\0' || !parse_number(digits, &count) || count < 1 ||
        count > FRAME_COUNT_LIMIT)
        return FAIL(error, "--finish-after %s: expected a number of frames, from 1", digits);
    options->finish_after_frames = (int64_t)count;
    return true;
}

static bool apply(SessionOptions *options, vpanel *panel, const char *name, const char *value, Error *error) {
    bool *const flags[] = {&options->window, &options->close_at_end, &options->stop_on_fail,
                           &options->verbose};
    const int flag = string_index(flag_names, name);
    const int report = string_index(report_kind_names, name);
    if (flag >= 0 && (size_t)flag < COUNT_OF(flags))
        return *flags[flag] = true;
    if (report == REPORT_HTML && !vpanel_set_option(panel, "html", NULL))
        return FAIL(error, "%s", vpanel_message(panel));
    if (value && report >= 0)
        return set_report(&options->report_paths[report], value, error);
    if (value && strcmp(name, "finish-after") == 0)
        return set_frame_count(options, value, error);
    options->has_clock |= strcmp(name, "clock") == 0;
    return vpanel_set_option(panel, name, value) || FAIL(error, "%s", vpanel_message(panel));
}

/* Takes the unit from `rest` too, as in "--clock 25 MHz". */
static bool apply_with_unit(SessionOptions *options, vpanel *panel, const char *name, const char *value,
                            char **rest, Error *error) {
    char *next = *rest + strspn(*rest, SPACES);
    const size_t length = strcspn(next, SPACES);
    char unit[16];
    format_into(unit, sizeof unit, "%.*s", (int)length, next);
    if (strcmp(name, "clock") != 0 || !is_detached_unit(value, unit))
        return apply(options, panel, name, value, error);
    *rest = next + length;
    Text joined = {0};
    text_printf(&joined, "%s%s", value, unit);
    const bool applied = text_ok(&joined, error) && apply(options, panel, name, joined.data, error);
    text_free(&joined);
    return applied;
}

/* Takes the option's value from `rest`, unless an equals sign joins it to the word. */
static bool read_option(SessionOptions *options, vpanel *panel, char *word, char **rest, Error *error) {
    char *value = strchr(word, '=');
    if (value)
        *value++ = '\0';
    const char *name = strncmp(word, "--", 2) == 0 ? word + 2 : "";
    if (string_index(flag_names, name) >= 0)
        return value ? FAIL(error, "%s takes no value", word) : apply(options, panel, name, NULL, error);
    if (string_index(valued_names, name) < 0 && string_index(report_kind_names, name) < 0)
        return fail_unknown(word, error);
    if (!value && !take_word(rest, &value, error))
        return false;
    return value ? apply_with_unit(options, panel, name, value, rest, error)
                 : FAIL(error, "%s needs a value", word);
}

bool session_options_read(SessionOptions *options, vpanel *panel, const char *line, Error *error) {
    char *copy = string_copy(line, error);
    bool read = copy != NULL;
    for (char *rest = copy, *word; read && (read = take_word(&rest, &word, error)) && word;)
        read = read_option(options, panel, word, &rest, error);
    free(copy);
    return read;
}

void session_options_free(SessionOptions *options) {
    for (size_t i = 0; i < REPORT_KIND_COUNT; i++)
        free(options->report_paths[i]);
    *options = (SessionOptions){0};
}
