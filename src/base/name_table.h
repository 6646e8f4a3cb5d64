/* Finds a number by a name, in constant time. Start with {0}. The names must outlive the table. */
#pragma once

#include "base/slice.h"

typedef struct {
    Slice name;
    size_t scope;
    size_t value;
    bool is_used;
} NameEntry;

typedef struct {
    NameEntry *entries;
    size_t count;
    size_t capacity;
} NameTable;

/* The same name may be in several scopes. Gives 0 if it is not in this one. */
size_t name_table_find(const NameTable *table, size_t scope, Slice name);
bool name_table_set(NameTable *table, size_t scope, Slice name, size_t value, Error *error);
void name_table_free(NameTable *table);
