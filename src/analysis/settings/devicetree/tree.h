/* A device tree, from source text or from a blob. Values are worked out only when they are asked for, so
 * what a file's missing includes would define matters only where it is needed. */
#pragma once

#include "analysis/settings/ctext/ctext.h"

#define TREE_ITEM_LIMIT 20000 /* Of nodes, and of labels. */
#define CELL_LIMIT 3

typedef struct {
    Slice name;
    Spot spot;
    size_t node;
    TokenRange tokens; /* Its value in source, */
    Slice bytes;       /* or in a blob. */
    uint32_t branch;
    bool deleted;
    size_t older; /* The node's property before it, plus 1. */
} Property;

typedef struct {
    Slice name;
    size_t parent; /* Node 0 holds the roots, and is its own parent. */
    Spot spot;     /* In the user's own file, if that names it. */
    uint32_t branch;
    size_t newest_property; /* Plus 1. */
    bool deleted;
    const Token *macro; /* The last unknown one that stands for statements in it, or NULL. */
} Node;

typedef struct {
    Slice name;
    size_t node;
} NodeLabel;

/* Start with {0}. */
typedef struct {
    CText *text; /* NULL for a blob. */
    Error *error;
    Node *nodes;
    size_t node_count;
    size_t node_capacity;
    Property *properties;
    size_t property_count;
    size_t property_capacity;
    NodeLabel *labels;
    size_t label_count;
    size_t label_capacity;
    NameTable children;
    NameTable property_names;
    NameTable label_names;
    NameTable phandles;
} Tree;

bool tree_is_blob(const Source *source);
bool tree_is_source(const CText *text);

/* What is read must outlive the tree. Free that also when these fail. */
bool tree_read_blob(Tree *tree, const Source *source, Error *error);
bool tree_read_source(Tree *tree, CText *text);
void tree_free(Tree *tree);

/* For those two. The last comes after all the nodes. */
bool tree_add_node(Tree *tree, Node node);
bool tree_add_property(Tree *tree, Property property);
bool tree_index_phandles(Tree *tree);

/* NULL if the node has none of that name. */
const Property *tree_property(const Tree *tree, size_t node, const char *name);

/* Each gives 0 if there is no such node. A reference is `&label` or `&{/path}`. */
size_t tree_child(const Tree *tree, size_t parent, Slice name);
size_t tree_node_referred_to(const Tree *tree, Slice reference);

/* Whether neither it nor a node above it was deleted, and whether one of them is switched off. */
bool tree_node_exists(const Tree *tree, size_t node);
bool tree_node_is_disabled(const Tree *tree, size_t node);

/* Its name up to the @. */
Slice tree_node_kind(const Tree *tree, size_t node);

void tree_add_path(Text *text, const Tree *tree, size_t node);

/* Adds ", labelled NAME" for each. */
void tree_add_labels(Text *text, const Tree *tree, size_t node);

/* By a label, its path or the end of that. */
bool tree_node_answers_to(const Tree *tree, size_t node, const char *name);

/* The rest are values.c's. An error has the cause alone. */

/* False if it depends on an #if that is not decided. */
bool tree_property_is_sure(const Tree *tree, const Property *property, Error *error);

/* One to CELL_LIMIT numbers. */
bool tree_cells(const Tree *tree, const Property *property, double cells[CELL_LIMIT], size_t *count,
                Error *error);

/* The string of this number, from 0. False if there is none. The property may be NULL. */
bool tree_string(const Property *property, size_t index, Slice *string);
bool tree_strings_have_any(const Property *property, const char *const *words);

/* The node that the property points to, or 0. `label` gets the name by which source does that, or is empty.
 */
size_t tree_target(const Tree *tree, const Property *property, Slice *label);
