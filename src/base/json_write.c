#include "base/json_write.h"

#include "base/encoding.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void add_valid_utf8(Text *text, const char *string) {
    for (size_t left = strlen(string); left > 0;) {
        const size_t length = utf8_character_length(string, left);
        if (length > 0)
            text_add_bytes(text, string, length);
        else
            text_printf(text, "\\x%02x", (unsigned char)*string);
        string += MAX(length, 1);
        left -= MAX(length, 1);
    }
}

static JsonOut attach(JsonOut parent, const char *key, cJSON *item) {
    const bool attached =
        parent.item && item &&
        (key ? cJSON_AddItemToObject(parent.item, key, item) : cJSON_AddItemToArray(parent.item, item));
    if (!attached) {
        parent.builder->failed = true;
        cJSON_Delete(item);
    }
    return (JsonOut){parent.builder, attached ? item : NULL};
}

JsonOut json_begin(JsonBuilder *builder) {
    builder->root = cJSON_CreateObject();
    builder->failed = !builder->root;
    return (JsonOut){builder, builder->root};
}

JsonOut json_add_object(JsonOut parent, const char *key) {
    return attach(parent, key, cJSON_CreateObject());
}

JsonOut json_add_array(JsonOut parent, const char *key) {
    return attach(parent, key, cJSON_CreateArray());
}

void json_add_null(JsonOut parent, const char *key) {
    attach(parent, key, cJSON_CreateNull());
}

void json_add_string(JsonOut parent, const char *key, const char *value) {
    if (!value) {
        json_add_null(parent, key);
        return;
    }
    Text valid = {0};
    add_valid_utf8(&valid, value);
    attach(parent, key, valid.failed ? NULL : cJSON_CreateString(text_string(&valid)));
    text_free(&valid);
}

void json_add_number(JsonOut parent, const char *key, double value) {
    char digits[32];
    format_into(digits, sizeof digits, "%.15g", value + 0.0);
    attach(parent, key, isfinite(value) ? cJSON_CreateRaw(digits) : cJSON_CreateNull());
}

void json_add_integer(JsonOut parent, const char *key, int64_t value) {
    char digits[24];
    format_into(digits, sizeof digits, "%" PRId64, value);
    attach(parent, key, cJSON_CreateRaw(digits));
}

void json_add_bool(JsonOut parent, const char *key, bool value) {
    attach(parent, key, cJSON_CreateBool(value));
}

void json_add_text(JsonOut parent, const char *key, Text *value) {
    json_add_string(parent, key, text_string(value));
    parent.builder->failed |= value->failed;
    text_free(value);
}

void json_add_lines(JsonOut parent, const char *key, const char *lines) {
    const JsonOut array = json_add_array(parent, key);
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        Text line = {0};
        text_add_bytes(&line, lines, length);
        json_add_text(array, NULL, &line);
        lines += length + (lines[length] == '\n');
    }
}

void json_finish(JsonBuilder *builder, Text *text) {
    char *printed = builder->failed ? NULL : cJSON_Print(builder->root);
    if (printed)
        text_printf(text, "%s\n", printed);
    else
        text->failed = true;
    cJSON_free(printed);
    cJSON_Delete(builder->root);
    builder->root = NULL;
}
