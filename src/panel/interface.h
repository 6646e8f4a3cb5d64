/* The part of a panel file that says how pixels arrive: link, placement, mappings and straps. */
#pragma once

#include "panel/panel.h"

/* The panel's size must have been read. */
bool interface_read(Panel *panel, JsonNode root);
