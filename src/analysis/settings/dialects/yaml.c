#include "analysis/settings/dialects/yaml.h"

#include "analysis/settings/ctext/ctext.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

static bool fail_parsing(const Yaml *yaml, const yaml_parser_t *parser, Error *error) {
    const Spot spot = {yaml->source, .line = (unsigned)parser->problem_mark.line + 1};
    return parser->problem ? SPOT_FAIL(error, spot, "not valid YAML: %s", parser->problem)
                           : FAIL_MEMORY(error);
}

/* libyaml takes quadratic time over deep nesting and over many anchors, so those are counted first. */
static bool check_limits(Yaml *yaml, yaml_parser_t *parser, Error *error) {
    long depth = 0;
    size_t anchors = 0;
    for (yaml_event_type_t type = YAML_NO_EVENT;
         type != YAML_DOCUMENT_END_EVENT && type != YAML_STREAM_END_EVENT;) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event))
            return fail_parsing(yaml, parser, error);
        const Spot spot = {yaml->source, .line = (unsigned)event.start_mark.line + 1};
        type = event.type;
        const bool opens = type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT;
        depth += opens - (type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT);
        anchors += (opens || type == YAML_SCALAR_EVENT) && event.data.scalar.anchor;
        yaml_event_delete(&event);
        if (depth > NESTING_LIMIT || anchors > YAML_ANCHOR_LIMIT)
            return SPOT_FAIL(error, spot, "past the limit of %d levels or of %d anchors", NESTING_LIMIT,
                             YAML_ANCHOR_LIMIT);
    }
    return true;
}

static bool load_document(Yaml *yaml, yaml_parser_t *parser, Error *error) {
    yaml->is_loaded = yaml_parser_load(parser, &yaml->document);
    return yaml->is_loaded || fail_parsing(yaml, parser, error);
}

static bool parse(Yaml *yaml, const Text *text, bool (*pass)(Yaml *, yaml_parser_t *, Error *),
                  Error *error) {
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return FAIL_MEMORY(error);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text->data, text->length);
    const bool parsed = pass(yaml, &parser, error);
    yaml_parser_delete(&parser);
    return parsed;
}

/* libyaml counts characters. In a copy that is all ASCII those are the source's bytes. */
bool yaml_load(Yaml *yaml, const Source *source, const BuildOptions *options, Error *error) {
    Text ascii = {0};
    *yaml = (Yaml){source, .options = options};
    text_add_bytes(&ascii, source->text.data, source->text.length);
    for (size_t i = 0; i < ascii.length; i++) {
        const unsigned char byte = (unsigned char)ascii.data[i];
        if (byte >= 0x7F || (byte < ' ' && byte != '\n' && byte != '\t'))
            ascii.data[i] = '_';
    }
    const bool loaded = text_ok(&ascii, error) && parse(yaml, &ascii, check_limits, error) &&
                        parse(yaml, &ascii, load_document, error);
    text_free(&ascii);
    return loaded;
}

void yaml_unload(Yaml *yaml) {
    if (yaml->is_loaded)
        yaml_document_delete(&yaml->document);
}

Slice yaml_scalar(const yaml_node_t *node) {
    return node && node->type == YAML_SCALAR_NODE
               ? (Slice){(const char *)node->data.scalar.value, node->data.scalar.length}
               : slice_of("");
}

Spot yaml_spot(const Yaml *yaml, const yaml_node_t *node) {
    const bool is_replaceable = node->type == YAML_SCALAR_NODE &&
                                node->start_mark.line == node->end_mark.line &&
                                node->end_mark.index < yaml->source->text.length &&
                                yaml->source->text.data[node->start_mark.index] != '&';
    return (Spot){yaml->source, (unsigned)node->start_mark.line + 1,
                  is_replaceable ? (Slice){yaml->source->text.data + node->start_mark.index,
                                           node->end_mark.index - node->start_mark.index}
                                 : (Slice){NULL, 0}};
}

typedef struct {
    Yaml *yaml;
    Slice key;
    unsigned merges;
    bool is_open;
} Search;

static const yaml_node_t *search_in(Search *search, const yaml_node_t *node);

static const yaml_node_t *search_merged(Search *search, const yaml_node_t *merged) {
    const yaml_node_t *found = NULL;
    if (++search->merges > NESTING_LIMIT || merged->type == YAML_SCALAR_NODE || *merged->tag == '!') {
        search->is_open = true;
        return NULL;
    }
    if (merged->type == YAML_MAPPING_NODE)
        return search_in(search, merged);
    for (const yaml_node_item_t *item = merged->data.sequence.items.start;
         !found && !search->is_open && item < merged->data.sequence.items.top; item++)
        found = search_merged(search, yaml_document_get_node(&search->yaml->document, *item));
    return found;
}

static const yaml_node_t *search_in(Search *search, const yaml_node_t *node) {
    yaml_document_t *document = &search->yaml->document;
    const yaml_node_t *found = NULL;
    const yaml_node_t *merged = NULL;
    if (!node || node->type != YAML_MAPPING_NODE)
        return NULL;
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top;
         pair++) {
        const Slice key = yaml_scalar(yaml_document_get_node(document, pair->key));
        found = slices_are_equal(key, search->key) ? yaml_document_get_node(document, pair->value) : found;
        merged = slice_is(key, "<<") ? yaml_document_get_node(document, pair->value) : merged;
    }
    return found || !merged ? found : search_merged(search, merged);
}

const yaml_node_t *yaml_member(Yaml *yaml, const yaml_node_t *mapping, const char *key, bool *is_open) {
    Search search = {yaml, slice_of(key), is_open ? 0 : NESTING_LIMIT, false};
    const yaml_node_t *found = search_in(&search, mapping);
    if (is_open)
        *is_open = search.is_open;
    return found;
}

static bool find_substitution(Yaml *yaml, Slice name, Slice *value) {
    for (const char *const *given = yaml->options->defined; *given; given++) {
        if (strncmp(*given, name.start, name.length) == 0 && (*given)[name.length] == '=') {
            *value = slice_of(*given + name.length + 1);
            return true;
        }
    }
    const yaml_node_t *all =
        yaml_member(yaml, yaml_document_get_root_node(&yaml->document), "substitutions", NULL);
    const yaml_node_t *node = search_in(&(Search){yaml, name, 0, false}, all);
    *value = yaml_scalar(node);
    return node && node->type == YAML_SCALAR_NODE && *node->tag != '!';
}

bool yaml_substitute(Yaml *yaml, const yaml_node_t *node, Label *text, Error *error) {
    if (node->type != YAML_SCALAR_NODE || *node->tag == '!')
        return *node->tag == '!' ? FAIL(error, "%.20s is not followed", (const char *)node->tag)
                                 : FAIL(error, "expected one value");
    size_t length = format_into(text->text, sizeof text->text, "%.*s", SLICE_ARGUMENTS(yaml_scalar(node)));
    for (unsigned steps = 0; length < sizeof text->text && steps < NESTING_LIMIT; steps++) {
        const Label before = *text;
        const char *mark = strchr(before.text, '$');
        if (!mark)
            return true;
        const bool is_braced = mark[1] == '{';
        const Slice name = {mark + 1 + is_braced, strspn(mark + 1 + is_braced, NAME_CHARACTERS)};
        Slice value;
        if (name.length == 0 || (is_braced && *slice_end(name) != '}'))
            return FAIL(error, "'%s' is no plain substitution", before.text);
        if (!find_substitution(yaml, name, &value))
            return FAIL(error, "the substitution %.*s is not defined here; give it with -D %.*s=VALUE",
                        SLICE_ARGUMENTS(name), SLICE_ARGUMENTS(name));
        length = format_into(text->text, sizeof text->text, "%.*s%.*s%s", (int)(mark - before.text),
                             before.text, SLICE_ARGUMENTS(value), slice_end(name) + is_braced);
    }
    return FAIL(error, "it is too long for a number, or its substitutions have no end");
}
