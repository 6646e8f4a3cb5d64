#include "pipeline/trace/instrument/ini.h"

#include "base/units.h"
#include "pipeline/trace/input/archive.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool ini_load(Ini *ini, const Trace *trace, const char *member, Error *error) {
    *ini = (Ini){.file = trace->name, .member = member};
    return archive_read_text(trace->archive, member, &ini->text, error);
}

/* What follows `word` and any blanks at `text`, or NULL if the word is not there. */
static const char *after_word(const char *text, const char *word) {
    const size_t length = strlen(word);
    return strncmp(text, word, length) == 0 ? text + length + strspn(text + length, " \t") : NULL;
}

/* GLib writes a backslash as two, and a leading space as \s. */
static IniValue unescape(const char *text) {
    IniValue value = {{0}};
    size_t length = 0;
    for (; *text && *text != '\r' && *text != '\n' && length + 1 < sizeof value.text; text++) {
        const bool escaped = text[0] == '\\' && (text[1] == '\\' || text[1] == 's');
        text += escaped;
        value.text[length++] = escaped && *text == 's' ? ' ' : *text;
    }
    while (length > 0 && value.text[length - 1] == ' ')
        value.text[--length] = '\0';
    return value;
}

IniValue ini_value(const Ini *ini, const char *section, const char *key) {
    bool inside = false;
    for (const char *line = text_string(&ini->text); *line; line += strcspn(line, "\r\n")) {
        line += strspn(line, " \t\r\n");
        const char *rest = *line == '[' ? after_word(line + 1, section) : after_word(line, key);
        if (*line == '[')
            inside = rest && *rest == ']';
        else if (inside && rest && *rest == '=')
            return unescape(after_word(rest, "="));
    }
    return (IniValue){{0}};
}

IniValue ini_numbered_value(const Ini *ini, const char *section, const char *key, unsigned number) {
    char numbered[64];
    format_into(numbered, sizeof numbered, "%s%u", key, number);
    return ini_value(ini, section, numbered);
}

bool ini_count(const Ini *ini, const char *section, const char *key, uint64_t limit, uint64_t *value,
               Error *error) {
    const IniValue found = ini_value(ini, section, key);
    if (!*found.text)
        return true;
    char *end;
    *value = strtoull(found.text, &end, 10);
    if (*end || *found.text == '-' || *value > limit)
        return FAIL(error, "%s: %s: '%s' is '%.40s', not a number up to the limit of %" PRIu64, ini->file,
                    ini->member, key, found.text, limit);
    return true;
}

bool ini_sample_rate(const Ini *ini, const char *section, double *rate_hz, Error *error) {
    static const char *const none[] = {"", "0", "0 Hz", NULL};
    const IniValue found = ini_value(ini, section, "samplerate");
    *rate_hz = 0;
    if (string_index(none, found.text) >= 0 || parse_frequency(found.text, rate_hz))
        return true;
    return FAIL(error, "%s: %s: the samplerate '%.40s' is not a frequency", ini->file, ini->member,
                found.text);
}
