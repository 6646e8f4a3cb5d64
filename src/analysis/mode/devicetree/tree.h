/* A device tree, from source text or from a blob. Values are worked out only when they are asked for, so
 * what a file's missing includes would define matters only where it is needed. */
#pragma once

#include "base/text.h"

#define TREE_SIZE_LIMIT ((size_t)8 << 20)
#define TREE_DEPTH_LIMIT 64
#define TREE_ITEM_LIMIT 20000 /* Of nodes, of labels and of macros. */
#define CELL_LIMIT 3

/* Bytes of the tree's content, with no NUL after them. */
typedef struct {
    const char *start;
    size_t length;
} Slice;

typedef struct {
    Slice name;
    Slice value; /* Source text, or a blob's bytes. */
    unsigned line;
    bool in_doubt; /* It depends on an #if that the file alone does not decide. */
    size_t older;  /* The node's property before it, plus 1. */
    bool deleted;
} Property;

typedef struct {
    Slice name;
    size_t parent;          /* Node 0 holds the roots, and is its own parent. */
    size_t newest_property; /* Plus 1. */
    unsigned line;
    unsigned branch; /* See Tree.line_branches. */
    bool deleted;
    Slice macro; /* The last one that stands for statements in it, which are not read. Empty if none. */
    unsigned macro_line;
} Node;

typedef struct {
    Slice name;
    size_t node;
} NodeLabel;

typedef struct {
    Slice name;
    Slice body;
    const char *flaw; /* Why it cannot be used, or NULL. */
} Macro;

typedef struct {
    const char *file;
    Error *error;
    Text content;
    bool is_blob;

    Node *nodes;
    size_t node_count;
    size_t node_capacity;
    Property *properties;
    size_t property_count;
    size_t property_capacity;
    NodeLabel *labels;
    size_t label_count;
    size_t label_capacity;
    Macro *macros;
    size_t macro_count;
    size_t macro_capacity;
    Text directives;         /* The source with its directives still in it, which the macros point into. */
    unsigned *line_branches; /* For each line, a number for the undecided #if branch that it is in, or 0. */
} Tree;

/* "-" is standard input. The name and the error must outlive the tree. Free it also when this fails. */
bool tree_load(Tree *tree, const char *path, Error *error);
bool tree_parse(Tree *tree, const char *name, const char *bytes, size_t count, Error *error);
void tree_free(Tree *tree);

/* NULL if the node has none of that name. */
const Property *tree_property(const Tree *tree, size_t node, const char *name);

/* One to CELL_LIMIT numbers. */
bool tree_cells(const Tree *tree, const Property *property, uint32_t cells[CELL_LIMIT], size_t *count);

/* The first string. */
bool tree_string(const Tree *tree, const Property *property, char *string, size_t size);

/* Whether neither it nor a node above it was deleted. */
bool tree_node_exists(const Tree *tree, size_t node);
bool tree_node_is_within(const Tree *tree, size_t node, size_t ancestor);
void tree_add_path(Text *text, const Tree *tree, size_t node);

/* Sets the error to "FILE:LINE: message". A blob has no lines. */
void tree_set_error(const Tree *tree, unsigned line, const char *format, ...) PRINTF_LIKE(3);
#define TREE_FAIL(tree, line, ...) (tree_set_error(tree, line, __VA_ARGS__), false)

/* For "%.*s". */
#define SLICE_ARGUMENTS(slice) (int)MIN((slice).length, 100), (slice).start

bool slice_is(Slice slice, const char *string);
bool slices_are_equal(Slice first, Slice second);
