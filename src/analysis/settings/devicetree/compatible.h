/* The built-in panel that a device tree names. */
#pragma once

#include "analysis/settings/devicetree/tree.h"

/* `name` gets NULL if no node's `compatible` is one. It fails if the enabled nodes name several. */
bool tree_find_panel(const Tree *tree, const char **name);
