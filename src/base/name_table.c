#include "base/name_table.h"

#include <stdlib.h>

/* FNV-1a, with its high half folded in because only low bits are used. */
static size_t hash(size_t scope, Slice name) {
    const uint64_t prime = UINT64_C(0x100000001B3);
    uint64_t sum = (UINT64_C(0xCBF29CE484222325) ^ scope) * prime;
    for (size_t i = 0; i < name.length; i++)
        sum = (sum ^ (unsigned char)name.start[i]) * prime;
    sum = (sum ^ sum >> 32) * prime;
    return (size_t)(sum ^ sum >> 32);
}

static NameEntry *place_of(const NameTable *table, size_t scope, Slice name) {
    for (size_t at = hash(scope, name);; at++) {
        NameEntry *entry = &table->entries[at & (table->capacity - 1)];
        if (!entry->is_used || (entry->scope == scope && slices_are_equal(entry->name, name)))
            return entry;
    }
}

size_t name_table_find(const NameTable *table, size_t scope, Slice name) {
    return table->count > 0 ? place_of(table, scope, name)->value : 0;
}

static bool grow(NameTable *table, Error *error) {
    NameTable larger = {NULL, table->count, MAX(table->capacity * 2, 64)};
    larger.entries = allocate(larger.capacity, sizeof *larger.entries, error);
    if (!larger.entries)
        return false;
    for (size_t i = 0; i < table->capacity; i++) {
        if (table->entries[i].is_used)
            *place_of(&larger, table->entries[i].scope, table->entries[i].name) = table->entries[i];
    }
    free(table->entries);
    *table = larger;
    return true;
}

bool name_table_set(NameTable *table, size_t scope, Slice name, size_t value, Error *error) {
    if (table->count >= table->capacity / 2 && !grow(table, error))
        return false;
    NameEntry *entry = place_of(table, scope, name);
    table->count += !entry->is_used;
    *entry = (NameEntry){name, scope, value, true};
    return true;
}

void name_table_free(NameTable *table) {
    free(table->entries);
    *table = (NameTable){0};
}
