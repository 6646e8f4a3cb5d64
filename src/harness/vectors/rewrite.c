/* Walks the tree and its text side by side. The text is valid, so only its punctuation matters. */
#include "harness/vectors/rewrite.h"

#include <string.h>

typedef struct {
    Text *out;
    const char *at;
    const char *copied_to;
    const Replacement *replacements;
    size_t count;
} Walk;

static void skip_separators(Walk *walk) {
    while (*walk->at && ((unsigned char)*walk->at <= ' ' || *walk->at == ',' || *walk->at == ':'))
        walk->at++;
}

static void skip_string(Walk *walk) {
    for (walk->at++; *walk->at && *walk->at != '"'; walk->at++)
        walk->at += *walk->at == '\\' && walk->at[1];
    walk->at += *walk->at != '\0';
}

static void walk_value(Walk *walk, const cJSON *item, bool may_replace) {
    const char *json = NULL;
    for (size_t i = 0; may_replace && i < walk->count; i++)
        json = walk->replacements[i].item == item ? walk->replacements[i].json : json;
    skip_separators(walk);
    const char *start = walk->at;
    if (cJSON_IsObject(item) || cJSON_IsArray(item)) {
        walk->at++;
        for (const cJSON *child = item->child; child; child = child->next) {
            skip_separators(walk);
            if (cJSON_IsObject(item))
                skip_string(walk);
            walk_value(walk, child, may_replace && !json);
        }
        skip_separators(walk);
        walk->at++;
    } else if (cJSON_IsString(item)) {
        skip_string(walk);
    } else {
        walk->at += strspn(walk->at, "+-.0123456789Eaeflnrstu");
    }
    if (json) {
        text_add_bytes(walk->out, walk->copied_to, (size_t)(start - walk->copied_to));
        text_add(walk->out, json);
        walk->copied_to = walk->at;
    }
}

void json_rewrite(Text *out, const char *text, const cJSON *tree, const Replacement *replacements,
                  size_t count) {
    Walk walk = {out, text + strcspn(text, "{["), text, replacements, count}; /* Past any byte-order mark. */
    walk_value(&walk, tree, true);
    text_add(out, walk.copied_to);
}
