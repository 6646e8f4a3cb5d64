/* A panel as a table that can be laid beside its datasheet. */
#pragma once

#include "panel/panel.h"

/* Selects each of its timing modes in turn. */
void report_datasheet(Text *text, Panel *panel);
