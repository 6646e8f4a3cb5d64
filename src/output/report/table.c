#include "output/report/table.h"

#include "base/array.h"

#include <stdlib.h>

#define GAP 2

Text *table_cell(Table *table) {
    Error ignored;
    if (ARRAY_RESERVE(table->cells, table->capacity, table->cell_count + 1, &ignored))
        return &table->cells[table->cell_count++];
    table->overflow.failed = true;
    return &table->overflow;
}

/* Colour escapes and the later bytes of a character take no room. */
static size_t width_of(const Text *cell) {
    size_t width = 0;
    bool in_escape = false;
    for (const char *at = text_string(cell); *at; at++) {
        if (in_escape || *at == '\033')
            in_escape = *at != 'm';
        else
            width += (*at & 0xC0) != 0x80;
    }
    return width;
}

void table_finish(Table *table, Text *text) {
    size_t widths[TABLE_COLUMN_LIMIT] = {0};
    for (size_t i = 0; i < table->cell_count; i++) {
        const size_t width = width_of(&table->cells[i]);
        if (table->widest_aligned == 0 || width <= table->widest_aligned)
            widths[i % table->column_count] = MAX(widths[i % table->column_count], width);
    }
    size_t padding = 0;
    for (size_t i = 0; i < table->cell_count; i++) {
        Text *cell = &table->cells[i];
        const size_t column = i % table->column_count;
        if (cell->length > 0) {
            text_printf(text, "%*s%s", (int)padding, "", text_string(cell));
            padding = 0;
        }
        padding += widths[column] - MIN(widths[column], width_of(cell)) + GAP;
        if (column + 1 == table->column_count) {
            text_add(text, "\n");
            padding = 0;
        }
        text_free_part(text, cell);
    }
    text->failed |= table->overflow.failed;
    free(table->cells);
    *table = (Table){0};
}
