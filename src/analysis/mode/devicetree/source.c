/* Device-tree source, cut into nodes and properties. It need not be a whole tree: a node alone will do. */
#include "analysis/mode/devicetree/readers.h"

#include "base/array.h"

#include <string.h>

typedef struct {
    Tree *tree;
    const char *at;
    const char *counted_to;
    unsigned line;
    size_t open[TREE_DEPTH_LIMIT + 1]; /* The nodes that we are in, from node 0. */
    unsigned open_lines[TREE_DEPTH_LIMIT + 1];
    size_t depth;
} Parser;

/* Places must be asked for in order. */
static unsigned line_at(Parser *parser, const char *place) {
    for (; parser->counted_to < place; parser->counted_to++)
        parser->line += *parser->counted_to == '\n';
    return parser->line;
}

/* The first of `stops` that is outside literals, parentheses and a path reference, or the text's end. */
static const char *find_stop(const char *at, const char *stops) {
    for (size_t nesting = 0; *at && (!strchr(stops, *at) || (nesting > 0 && *at != ';'));) {
        nesting += *at == '(';
        nesting -= *at == ')' && nesting > 0;
        if (at[0] == '&' && at[1] == '{')
            at += strcspn(at, "}\n");
        at = *at ? skip_literal(at) : at;
    }
    return at;
}

static Slice last_word(const char *start, const char *end) {
    while (end > start && strchr(BLANKS, end[-1]))
        end--;
    const char *first = end;
    while (first > start && !strchr(BLANKS ":)\"", first[-1]))
        first--;
    return (Slice){first, (size_t)(end - first)};
}

/* Each of these gives 0 if there is no such node. */
static size_t child_named(const Tree *tree, size_t parent, Slice name) {
    for (size_t node = parent + 1; node < tree->node_count; node++) {
        const Node *here = &tree->nodes[node];
        if (here->parent == parent && !here->deleted && slices_are_equal(here->name, name))
            return node;
    }
    return 0;
}

static size_t node_at_path(const Tree *tree, const char *path) {
    size_t node = child_named(tree, 0, (Slice){"/", 1});
    while (node != 0 && *path == '/' && path[1] != '}') {
        const Slice name = {path + 1, strcspn(path + 1, "/}\n")};
        node = child_named(tree, node, name);
        path = name.start + name.length;
    }
    return node;
}

static size_t node_named(const Tree *tree, size_t parent, Slice name) {
    size_t node =
        name.length > 3 && memcmp(name.start, "&{/", 3) == 0 ? node_at_path(tree, name.start + 2) : 0;
    for (size_t i = 0; *name.start == '&' && i < tree->label_count; i++) {
        if (slices_are_equal(tree->labels[i].name, (Slice){name.start + 1, name.length - 1}))
            node = tree->labels[i].node;
    }
    return node != 0 ? node : child_named(tree, parent, name);
}

static bool add_labels(Tree *tree, const char *start, const char *end, size_t node, unsigned line) {
    for (const char *colon; (colon = memchr(start, ':', (size_t)(end - start))); start = colon + 1) {
        if (tree->label_count == TREE_ITEM_LIMIT)
            return TREE_FAIL(tree, line, "more labels than the limit of %d", TREE_ITEM_LIMIT);
        if (!ARRAY_RESERVE(tree->labels, tree->label_capacity, tree->label_count + 1, tree->error))
            return false;
        tree->labels[tree->label_count++] = (NodeLabel){last_word(start, colon), node};
    }
    return true;
}

static bool open_node(Parser *parser, Slice name, unsigned line) {
    Tree *tree = parser->tree;
    const size_t parent = parser->open[parser->depth];
    if (parser->depth == TREE_DEPTH_LIMIT)
        return TREE_FAIL(tree, line, "nodes are nested deeper than the limit of %d", TREE_DEPTH_LIMIT);
    size_t node = node_named(tree, parent, name);
    if (node == 0) {
        node = tree->node_count;
        if (!tree_add_node(tree, (Node){name, parent, .line = line, .branch = tree->line_branches[line]}))
            return false;
    }
    parser->open[++parser->depth] = node;
    parser->open_lines[parser->depth] = line;
    return add_labels(tree, parser->at, name.start, node, line);
}

static bool set_property(const Parser *parser, Property property) {
    Tree *tree = parser->tree;
    const size_t node = parser->open[parser->depth];
    const unsigned branch = tree->line_branches[property.line];
    property.in_doubt = branch != 0 && branch != tree->nodes[node].branch;
    for (unsigned line = property.line; line <= parser->line; line++)
        property.in_doubt |= tree->line_branches[line] != branch;
    return tree_add_property(tree, node, property);
}

static bool has_keyword(const char *start, Slice name, const char *keyword) {
    return slice_is(last_word(start, name.start), keyword);
}

/* A statement with no value: a property that is only present, a deletion, or a mark such as /dts-v1/. */
static bool take_bare(Parser *parser, Slice name, unsigned line) {
    Tree *tree = parser->tree;
    if (has_keyword(parser->at, name, "/delete-node/")) {
        const size_t node = node_named(tree, parser->open[parser->depth], name);
        tree->nodes[node].deleted = node != 0 && tree->line_branches[line] == 0;
        return true;
    }
    return name.length == 0 ||
           set_property(parser, (Property){name,
                                           {name.start, 0},
                                           line,
                                           .deleted = has_keyword(parser->at, name, "/delete-property/")});
}

static const char *skip_labels(const char *at) {
    for (;;) {
        at += strspn(at, BLANKS);
        const size_t length = strspn(at, IDENTIFIER_CHARACTERS);
        if (at[length] != ':')
            return at;
        at += length + 1;
    }
}

/* A macro shows as a word before the name or the closing brace, or as a property that starts in capitals. */
static void note_macro(Parser *parser, Slice name, char stop) {
    const char *first = skip_labels(parser->at);
    const Slice word = {first, strspn(first, IDENTIFIER_CHARACTERS)};
    const bool is_capital = *first >= 'A' && *first <= 'Z';
    if (word.length > 0 && (first < name.start || stop == '}' || (is_capital && stop != '{'))) {
        Node *node = &parser->tree->nodes[parser->open[parser->depth]];
        node->macro = word;
        node->macro_line = line_at(parser, first);
    }
}

static bool take_statement(Parser *parser, const char *stop) {
    const Slice name = last_word(parser->at, stop);
    note_macro(parser, name, *stop);
    const unsigned line = line_at(parser, name.start);
    bool taken = true;
    if (*stop == '{') {
        taken = open_node(parser, name, line);
    } else if (*stop == '}') {
        if (parser->depth-- == 0)
            return TREE_FAIL(parser->tree, line_at(parser, stop), "this } closes nothing");
    } else if (*stop == ';') {
        taken = take_bare(parser, name, line);
    } else {
        const char *value = stop + 1;
        stop = find_stop(value, ";={}");
        if (*stop != ';')
            return TREE_FAIL(parser->tree, line, "the value of %.*s has no ; after it",
                             SLICE_ARGUMENTS(name));
        line_at(parser, stop);
        taken = set_property(parser, (Property){name, {value, (size_t)(stop - value)}, .line = line});
    }
    parser->at = stop + 1;
    return taken;
}

bool source_read(Tree *tree) {
    Parser parser = {tree, tree->content.data, tree->content.data, .line = 1};
    for (const char *stop; *(stop = find_stop(parser.at, "{};="));) {
        if (!take_statement(&parser, stop))
            return false;
    }
    return parser.depth == 0 ||
           TREE_FAIL(tree, parser.open_lines[parser.depth], "the node %.*s is never closed",
                     SLICE_ARGUMENTS(tree->nodes[parser.open[parser.depth]].name));
}
