#include "pipeline/raster/rows.h"

void rows_begin(Rows *rows, Glass *glass, const Mark *de_start) {
    glass->row_in_doubt = de_start->in_doubt;
    glass->place.line = row_number(rows->count++);
    rows->column = 0;
    rows->filling = true;
}

Placed rows_place(Rows *rows, Glass *glass, const Run *run) {
    const unsigned room = panel_line_clocks(glass->panel) - rows->column;
    if (!rows->filling || rows->count > glass->panel->height || room == 0)
        return (Placed){run->end, NO_INDEX};
    const Run shown = {run->batch, run->first, MIN(run->end, run->first + room), glass->place};
    const Placed placed = {shown.end, (int32_t)rows->column};
    glass_display(glass, &shown, rows->column);
    rows->column += (unsigned)(shown.end - shown.first);
    return placed;
}

bool rows_are_full(const Rows *rows, const Panel *panel) {
    return rows->count > panel->height ||
           (rows->count == panel->height && rows->column == panel_line_clocks(panel));
}
