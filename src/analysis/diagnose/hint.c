#include "analysis/diagnose/hint.h"

void hints_add(Hints *hints, const char *id, Text *text) {
    hints->failed |= text->failed;
    if (hints->count < HINT_LIMIT) {
        Hint *hint = &hints->items[hints->count++];
        *hint = (Hint){.id = id};
        format_into(hint->text, sizeof hint->text, "%s", text_string(text));
    }
    text_free(text);
}
