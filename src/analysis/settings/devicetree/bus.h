/* What the nodes around a timing say about the panel's link. */
#pragma once

#include "analysis/settings/devicetree/tree.h"
#include "analysis/settings/settings.h"

/* `owner` is the panel's or the display's node. It sets the bus or its problem, and adds notes. */
void tree_read_bus(const Tree *tree, size_t timing, size_t owner, Settings *settings);
