/* Reading the rules of a panel file and of those that it extends, and giving each its timing modes. */
#pragma once

#include "panel/panel.h"

/* Without `modes_are_known`, only the rules' own mistakes are looked for. */
void rule_list_read(Panel *panel, bool modes_are_known);
