/* A panel as a table that can be laid beside its datasheet. */
#pragma once

#include "panel/panel.h"

void report_datasheet(Text *text, const Panel *panel);
