/* What fills a tree. */
#pragma once

#include "analysis/mode/devicetree/tree.h"

#define IDENTIFIER_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
#define BLANKS " \t\n\f\v"

bool tree_add_node(Tree *tree, Node node);
bool tree_add_property(Tree *tree, size_t node, Property property);

/* Each reads the tree's content. */
bool blob_read(Tree *tree);
bool source_read(Tree *tree);

/* Blanks out comments, directives and the branches of #if that are not taken, and collects the macros. */
bool source_preprocess(Tree *tree);

/* The end of the string or character literal that starts here, or the next character if none does. */
const char *skip_literal(const char *at);

/* NULL if there is none. */
Macro *macro_find(const Tree *tree, Slice name);

/* Adds the text with its macros replaced. The error has the cause alone. */
bool macros_expand(const Tree *tree, Slice text, Text *expanded, Error *error);

/* Reads a number or an expression in parentheses, and moves `*at` past it. The error has the cause alone. */
bool expression_read(const char **at, int64_t *value, Error *error);

/* The same for the condition of an #if. False if it cannot be worked out as cpp surely would. */
bool condition_read(const char *condition, bool *holds);
