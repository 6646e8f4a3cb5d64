#include "harness/vectors/outcome.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

/* As the vectors in the manual are written: on one line, with a space after each comma and colon. */
static void add_json(Text *text, const cJSON *item) {
    const bool is_object = cJSON_IsObject(item);
    if (cJSON_IsString(item)) {
        text_printf(text, "\"%s\"", item->valuestring);
    } else if (cJSON_IsNumber(item)) {
        text_printf(text, "%.15g", item->valuedouble);
    } else if (is_object || cJSON_IsArray(item)) {
        text_add(text, is_object ? "{" : "[");
        for (const cJSON *child = item->child; child; child = child->next) {
            if (is_object)
                text_printf(text, "\"%s\": ", child->string);
            add_json(text, child);
            text_add(text, child->next ? ", " : "");
        }
        text_add(text, is_object ? "}" : "]");
    }
}

Mismatch *outcome_add_mismatch(Outcome *outcome, JsonNode place) {
    if (!ARRAY_RESERVE(outcome->mismatches, outcome->mismatch_capacity, outcome->mismatch_count + 1,
                       place.error))
        return NULL;
    Mismatch *mismatch = &outcome->mismatches[outcome->mismatch_count++];
    const char *inner = strstr(place.path, "expect.");
    format_into(mismatch->key, sizeof mismatch->key, "%s", inner ? inner + strlen("expect.") : "expect");
    mismatch->item = place.item;
    add_json(&mismatch->expected, place.item);
    return mismatch;
}

bool outcome_add_change(Outcome *outcome, JsonNode place, Text *json) {
    Mismatch *mismatch = text_ok(json, place.error) ? outcome_add_mismatch(outcome, place) : NULL;
    if (!mismatch) {
        text_free(json);
        return false;
    }
    text_add(&mismatch->seen, text_string(json));
    mismatch->new_content = *json;
    return true;
}

void outcome_describe(Text *text, const Outcome *outcome) {
    if (outcome->kind == OUTCOME_ERROR)
        text_printf(text, "%s\n", text_string(&outcome->error));
    if (outcome->kind != OUTCOME_FAILED)
        return;
    for (const Mismatch *mismatch = outcome->mismatches;
         mismatch < outcome->mismatches + outcome->mismatch_count; mismatch++)
        text_printf(text, "%s: expected %s, seen %s\n", mismatch->key, text_string(&mismatch->expected),
                    text_string(&mismatch->seen));
    text_add(text, text_string(&outcome->findings));
}

void mismatch_free(Mismatch *mismatch) {
    text_free(&mismatch->expected);
    text_free(&mismatch->seen);
    text_free(&mismatch->new_content);
    text_free(&mismatch->png_path);
}

void outcome_free(Outcome *outcome) {
    for (size_t i = 0; i < outcome->mismatch_count; i++)
        mismatch_free(&outcome->mismatches[i]);
    free(outcome->mismatches);
    text_free(&outcome->error);
    text_free(&outcome->findings);
    text_free(&outcome->report);
    image_free(&outcome->expected);
    image_free(&outcome->seen);
    image_free(&outcome->difference);
    *outcome = (Outcome){0};
}
