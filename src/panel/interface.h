/* The part of a panel file that says how pixels arrive: link, mappings and straps. */
#pragma once

#include "panel/panel.h"

/* False if the link is not known. */
bool interface_read(Panel *panel);

/* Holds the link against the size and the timing modes. */
void interface_check(const Panel *panel);
