/* Device-tree source, cut into nodes and properties. It need not be a whole tree: a node alone will do. */
#include "analysis/settings/devicetree/tree.h"

#include "base/array.h"

typedef struct {
    Tree *tree;
    TokenRange rest;
    size_t open[NESTING_LIMIT + 1]; /* The nodes that we are in, from node 0. */
    const Token *openings[NESTING_LIMIT + 1];
    size_t depth;
} Parser;

/* None of these is C. */
bool tree_is_source(const CText *text) {
    for (const Token *at = text->tokens.items, *end = at + text->own_count; at + 2 < end; at++) {
        if ((token_is(at, "=") && token_is(at + 1, "<")) || (token_is(at, "/") && token_is(at + 1, "{")) ||
            (token_is(at, "&") && at[1].kind == TOKEN_NAME && token_is(at + 2, "{") && at->starts_line))
            return true;
    }
    return false;
}

/* The first of `stops` that is outside parentheses and a path reference, or the end. */
static const Token *find_stop(TokenRange rest, const char *stops) {
    bool is_in_path = false;
    for (size_t nesting = 0; rest.at < rest.end; rest.at++) {
        if (token_is(rest.at, ";") || (nesting == 0 && !is_in_path && token_is_among(rest.at, stops)))
            break;
        nesting += token_is(rest.at, "(");
        nesting -= token_is(rest.at, ")") && nesting > 0;
        is_in_path =
            is_in_path ? !token_is(rest.at, "}") : token_is(rest.at, "&") && token_is(rest.at + 1, "{");
    }
    return rest.at;
}

/* A name has signs in it, so it is several tokens with no space between them. */
static TokenRange last_word(const Token *start, const Token *end) {
    const Token *first = end;
    while (first > start && (first == end || !first->is_spaced) && !token_is_among(first - 1, ":)") &&
           first[-1].kind != TOKEN_STRING)
        first--;
    return (TokenRange){first, end};
}

static bool spell(CText *text, TokenRange word, Slice *name) {
    bool is_in_one_piece = true;
    *name = (Slice){word.at->start, 0};
    for (const Token *token = word.at; is_in_one_piece && token < word.end; token++) {
        is_in_one_piece = token->start == slice_end(*name);
        name->length += token->length;
    }
    if (is_in_one_piece)
        return true;
    Text joined = {0};
    for (const Token *token = word.at; token < word.end && joined.length < UINT8_MAX; token++)
        text_add_bytes(&joined, token->start, MIN(token->length, UINT8_MAX));
    return ctext_keep(text, &joined, name);
}

static size_t node_named(const Parser *parser, Slice name) {
    const size_t node = tree_node_referred_to(parser->tree, name);
    return node != 0 ? node : tree_child(parser->tree, parser->open[parser->depth], name);
}

static bool add_labels(Tree *tree, TokenRange before, size_t node) {
    for (const Token *at = before.at; at + 1 < before.end; at++) {
        const NodeLabel label = {token_text(at), node};
        if (at->kind != TOKEN_NAME || !token_is(at + 1, ":"))
            continue;
        if (tree->label_count == TREE_ITEM_LIMIT)
            return CTEXT_FAIL(tree->text, at, "more labels than the limit of %d", TREE_ITEM_LIMIT);
        if (!ARRAY_ADD(tree->labels, tree->label_count, tree->label_capacity, label, tree->error) ||
            !name_table_set(&tree->label_names, 0, label.name, node, tree->error))
            return false;
    }
    return true;
}

static bool open_node(Parser *parser, const Token *place, Slice name) {
    Tree *tree = parser->tree;
    const Spot spot = ctext_spot(tree->text, place);
    if (parser->depth == NESTING_LIMIT)
        return SPOT_FAIL(tree->error, spot, "nodes are nested deeper than the limit of %d", NESTING_LIMIT);
    const size_t known = node_named(parser, name);
    const size_t number = known ? known : tree->node_count;
    if (!known &&
        !tree_add_node(tree, (Node){name, parser->open[parser->depth], spot, .branch = place->branch}))
        return false;
    Node *node = &tree->nodes[number];
    if (!branch_holds(tree->text, node->branch, place->branch))
        node->branch = 0;
    if (place->source == 0 && node->spot.source != spot.source)
        node->spot = spot;
    parser->open[++parser->depth] = number;
    parser->openings[parser->depth] = place;
    return add_labels(tree, (TokenRange){parser->rest.at, place}, number);
}

static bool set_property(const Parser *parser, const Token *place, Property property) {
    property.node = parser->open[parser->depth];
    property.branch = place->branch;
    return tree_add_property(parser->tree, property);
}

/* A statement with no value: a property that is only present, a deletion, or a mark such as /dts-v1/. */
static bool take_bare(Parser *parser, TokenRange word, Slice name) {
    Tree *tree = parser->tree;
    Slice keyword;
    if (!spell(tree->text, last_word(parser->rest.at, word.at), &keyword))
        return false;
    if (slice_is(keyword, "/delete-node/")) {
        const size_t node = node_named(parser, name);
        tree->nodes[node].deleted = node != 0 && word.at->branch == 0;
        return true;
    }
    return name.length == 0 ||
           set_property(parser, word.at,
                        (Property){name, ctext_spot(tree->text, word.at), .tokens = {word.end, word.end},
                                   .deleted = slice_is(keyword, "/delete-property/")});
}

/* A macro shows as a word before the name or the closing brace, or as a property that starts in capitals. */
static void note_macro(Parser *parser, TokenRange word) {
    const Token *first = parser->rest.at;
    while (first->kind == TOKEN_NAME && token_is(first + 1, ":"))
        first += 2;
    const bool is_capital = *first->start >= 'A' && *first->start <= 'Z';
    const bool is_stray =
        first->kind == TOKEN_SIGN && (*first->start == '?' || (unsigned char)*first->start >= 0x80);
    if (is_stray ||
        (first->kind == TOKEN_NAME && (first < word.at || token_is(word.end, "}") || first->is_in_doubt ||
                                       (is_capital && !token_is(word.end, "{")))))
        parser->tree->nodes[parser->open[parser->depth]].macro = first;
}

static bool take_statement(Parser *parser, const Token *stop) {
    CText *text = parser->tree->text;
    const TokenRange word = last_word(parser->rest.at, stop);
    Slice name;
    note_macro(parser, word);
    bool taken = spell(text, word, &name);
    if (token_is(stop, "{")) {
        taken = taken && open_node(parser, word.at, name);
    } else if (token_is(stop, "}")) {
        if (parser->depth-- == 0)
            return CTEXT_FAIL(text, stop, "this } closes nothing");
    } else if (token_is(stop, ";")) {
        taken = taken && take_bare(parser, word, name);
    } else {
        const Token *sign = stop;
        stop = find_stop((TokenRange){sign + 1, parser->rest.end}, "={}");
        if (stop == parser->rest.end || !token_is(stop, ";"))
            return CTEXT_FAIL(text, word.at, "the value of %.*s has no ; after it", SLICE_ARGUMENTS(name));
        taken =
            taken && set_property(parser, word.at,
                                  (Property){name, ctext_spot(text, word.at), .tokens = {sign + 1, stop}});
    }
    parser->rest.at = stop + 1;
    return taken;
}

bool tree_read_source(Tree *tree, CText *text) {
    Parser parser = {tree, {text->tokens.items, text->tokens.items + text->own_count}, .depth = 0};
    *tree = (Tree){text, .error = text->error};
    if (!tree_add_node(tree, (Node){slice_of(""), .spot = {text->sources->items, 1, {NULL, 0}}}))
        return false;
    for (const Token *stop; (stop = find_stop(parser.rest, "{}=")) < parser.rest.end;) {
        if (!take_statement(&parser, stop))
            return false;
    }
    return parser.depth == 0
               ? tree_index_phandles(tree)
               : CTEXT_FAIL(text, parser.openings[parser.depth], "the node %.*s is never closed",
                            SLICE_ARGUMENTS(tree->nodes[parser.open[parser.depth]].name));
}
