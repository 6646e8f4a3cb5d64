/* What C and C++ text sets the members of its structures to, by initialisers and by assignments. The program
 * is not run, so each is kept with the block that it is in. */
#pragma once

#include "analysis/settings/ctext/expression.h"

/* Between braces, or all that one `if` or `case` guards. */
typedef struct {
    TokenRange tokens; /* NULL is an end that has not come. */
    size_t outer;
} Block;

/* A variable, or a part of one. */
typedef struct {
    const Token *name;     /* Or NULL. */
    size_t copy_of;        /* Itself if it is no copy. */
    bool is_initialised;   /* So the members that are not named are 0, */
    bool has_unread_parts; /* unless they are among these. */
} Record;

/* The assignments to one record in one block and one branch. */
typedef struct {
    size_t record;
    size_t block;
    const Token *first;
    bool is_mode; /* For the caller to set. */
} Group;

typedef struct {
    const Token *member;
    const Token *sign;
    TokenRange value;
    size_t group;
    bool initialises;
} MemberAssignment;

typedef struct {
    const Token *name;
    TokenRange value; /* Empty if it has none. */
    int64_t offset;   /* An enumerator counts on from the last that has a value. */
    size_t block;
    size_t record; /* 0 until it has members. */
    size_t older;  /* The name's declaration before it, */
    size_t outer;  /* and the one that it hides. Each is 0 for none. */
    bool is_constant;
    bool is_enumerator;
    bool is_pointer;
} Variable;

/* Start with the text. Item 0 of each list stands for none, and block 0 is the whole text. */
typedef struct {
    CText *text;
    Block *blocks;
    size_t block_count;
    size_t block_capacity;
    Record *records;
    size_t record_count;
    size_t record_capacity;
    Group *groups;
    size_t group_count;
    size_t group_capacity;
    MemberAssignment *assignments;
    size_t assignment_count;
    size_t assignment_capacity;
    Variable *variables;
    size_t variable_count;
    size_t variable_capacity;
    NameTable variable_names; /* The newest of each. */
    NameTable changed_names;
    NameTable parts;        /* Of each record. */
    NameTable newest_group; /* Likewise. */
} Records;

/* Free them also when this fails. */
bool records_read(Records *records);
void records_free(Records *records);

static inline bool block_holds(const Records *records, size_t block, const Token *token) {
    const TokenRange *range = &records->blocks[block].tokens;
    return token >= range->at && (!range->end || token < range->end);
}

/* The record that this one is a copy of, or itself. */
size_t record_original(const Records *records, size_t record);

/* A name that a vendor's header defines. A NULL name ends a list. */
typedef struct {
    const char *name;
    int64_t value;
} VendorConstant;

/* Works out a value with the vendor's constants, which may be NULL, and the text's. It is false only if
 * the work cannot go on. */
bool records_evaluate(const Records *records, TokenRange value, uint32_t viewpoint,
                      const VendorConstant *constants, Number *number);
