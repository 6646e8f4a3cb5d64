/* One pass over the tokens, which knows no types: a fragment must do, and so must C++. */
#include "analysis/settings/ctext/records.h"

#include "base/array.h"

#include <stdlib.h>

/* An open brace. */
typedef struct {
    size_t block;
    size_t case_block;
    size_t record;     /* Of an initialiser, and otherwise 0. */
    bool is_for_whole; /* It initialises all of the record, and not only its flags. */
} Frame;

typedef struct {
    Records *records;
    TokenRange rest;
    Frame frames[NESTING_LIMIT + 1];
    size_t depth;
    size_t coming_block; /* Of a guarded statement, or of a function's parameters. A brace takes it over. */
    size_t loose_record; /* Of pasted members that have no brace before them. */
    bool is_constant;    /* The statement so far says so. */
} Scanner;

/* `record.member`. */
typedef struct {
    size_t record;
    const Token *member;
} Path;

#define ADD(records, kind, item)                                                                             \
    ARRAY_ADD((records)->kind##s, (records)->kind##_count, (records)->kind##_capacity, item,                 \
              (records)->text->error)

/* Vendors wrap a mode's members in these, and the rest of the record belongs to the mode too. */
static bool is_wrapper(const Token *member) {
    static const char *const names[] = {"timings", "flags", "Init", NULL};
    return slice_index(names, token_text(member)) >= 0;
}

static bool assigns(const Token *token) {
    static const char *const signs[] = {
        "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "++", "--", NULL};
    return token->kind == TOKEN_SIGN && slice_index(signs, token_text(token)) >= 0;
}

size_t record_original(const Records *records, size_t record) {
    return records->records[record].copy_of;
}

static bool add_record(Records *records, const Token *name, size_t *record) {
    *record = records->record_count;
    return ADD(records, record, ((Record){name, .copy_of = *record}));
}

static bool find_part(Records *records, const Token *name, size_t *record) {
    const size_t whole = record_original(records, *record);
    *record = name_table_find(&records->parts, whole, token_text(name));
    return *record ||
           (add_record(records, name, record) &&
            name_table_set(&records->parts, whole, token_text(name), *record, records->text->error));
}

static bool open_block(Scanner *scanner, size_t *block) {
    if (*block)
        return true;
    *block = scanner->records->block_count;
    return ADD(scanner->records, block,
               ((Block){{scanner->rest.at, NULL}, scanner->frames[scanner->depth].block}));
}

static void close_block(Scanner *scanner, size_t *block) {
    if (*block)
        scanner->records->blocks[*block].tokens.end = scanner->rest.at;
    *block = 0;
}

static size_t present_block(const Scanner *scanner) {
    const Frame *frame = &scanner->frames[scanner->depth];
    return scanner->coming_block ? scanner->coming_block
           : frame->case_block   ? frame->case_block
                                 : frame->block;
}

/* Takes the brace. */
static bool push(Scanner *scanner, Frame frame) {
    if (scanner->depth == NESTING_LIMIT)
        return CTEXT_FAIL(scanner->records->text, scanner->rest.at,
                          "braces are nested deeper than the limit of %d", NESTING_LIMIT);
    scanner->frames[++scanner->depth] = frame;
    scanner->rest.at++;
    return true;
}

static bool push_initialiser(Scanner *scanner, size_t record, bool is_for_whole) {
    return push(scanner, (Frame){present_block(scanner), 0, record, is_for_whole});
}

static size_t visible_variable(const Records *records, const Token *name) {
    size_t variable = name_table_find(&records->variable_names, 0, token_text(name));
    while (variable && records->blocks[records->variables[variable].block].tokens.end)
        variable = records->variables[variable].outer;
    return variable;
}

static bool declare(Records *records, Variable variable) {
    const Slice name = token_text(variable.name);
    const size_t hidden = visible_variable(records, variable.name);
    variable.older = name_table_find(&records->variable_names, 0, name);
    variable.outer = hidden && records->variables[hidden].block == variable.block
                         ? records->variables[hidden].outer
                         : hidden;
    return ADD(records, variable, variable) &&
           name_table_set(&records->variable_names, 0, name, records->variable_count - 1,
                          records->text->error);
}

/* One that is declared elsewhere is declared by its first use. */
static bool record_of_variable(Records *records, const Token *name, size_t *record) {
    if (!visible_variable(records, name) && !declare(records, (Variable){name, .is_pointer = true}))
        return false;
    const size_t variable = visible_variable(records, name);
    *record = records->variables[variable].record;
    if (!*record && !add_record(records, name, record))
        return false;
    records->variables[variable].record = *record;
    return true;
}

/* Takes the members and indices that follow. The path's member is NULL if it ends in none. */
static bool read_path(Scanner *scanner, Path *path) {
    TokenRange *rest = &scanner->rest;
    for (path->member = NULL;;) {
        const Token *at = rest->at;
        const bool is_member = (token_is(at, ".") || token_is(at, "->")) && at[1].kind == TOKEN_NAME;
        const bool is_index = token_is(at, "[") && at[1].kind != TOKEN_END && token_is(at + 2, "]");
        if (!is_member && !is_index)
            return true;
        if (path->member && !is_wrapper(path->member) &&
            !find_part(scanner->records, path->member, &path->record))
            return false;
        if (is_index && !find_part(scanner->records, at + 1, &path->record))
            return false;
        path->member = is_member ? at + 1 : NULL;
        rest->at += is_member ? 2 : 3;
    }
}

/* It stops at any assignment within, so that no token is passed twice. */
static TokenRange value_ahead(TokenRange rest) {
    const Token *at = rest.at;
    for (long depth = 0; at < rest.end && !token_is_among(at, depth ? ";=" : ";=,"); at++) {
        if ((depth += token_nesting(at)) < 0)
            break;
    }
    return (TokenRange){rest.at, at};
}

/* The brace of `{`, `(type){` or `&(type){`, or NULL. */
static const Token *brace_ahead(TokenRange rest) {
    tokens_take(&rest, "&");
    if (tokens_take(&rest, "(")) {
        while (rest.at->kind == TOKEN_NAME)
            rest.at++;
        if (!tokens_take(&rest, ")"))
            return NULL;
    }
    return tokens_start_with(rest, "{") ? rest.at : NULL;
}

static bool starts_members(const Token *brace) {
    return token_is(brace + 1, ".") && brace[2].kind == TOKEN_NAME;
}

/* Changes to a copy count as changes to its original, which errs on the side of a doubt. */
static bool note_copy(Records *records, size_t record, TokenRange value) {
    tokens_take(&value, "&");
    const size_t variable = value.end - value.at == 1 ? visible_variable(records, value.at) : 0;
    const size_t original = variable ? records->variables[variable].record : 0;
    if (original)
        records->records[record].copy_of = record_original(records, original);
    return original != 0;
}

static bool add_assignment(Scanner *scanner, size_t record, MemberAssignment assignment) {
    Records *records = scanner->records;
    const size_t block = present_block(scanner);
    const Slice none = {"", 0};
    assignment.group = name_table_find(&records->newest_group, record, none);
    const Group *newest = &records->groups[assignment.group];
    if (!assignment.group || newest->block != block || newest->first->branch != assignment.member->branch) {
        assignment.group = records->group_count;
        if (!ADD(records, group, ((Group){record, block, assignment.member, false})) ||
            !name_table_set(&records->newest_group, record, none, assignment.group, records->text->error))
            return false;
    }
    return ADD(records, assignment, assignment);
}

static bool assign(Scanner *scanner, Path path, bool initialises) {
    Records *records = scanner->records;
    const Token *sign = scanner->rest.at++;
    const Token *brace = brace_ahead(scanner->rest);
    const bool wraps = !path.member || is_wrapper(path.member);
    if (brace && (wraps || starts_members(brace) || token_is_among(brace + 1, "{["))) {
        scanner->rest.at = brace;
        return (wraps || find_part(records, path.member, &path.record)) &&
               push_initialiser(scanner, path.record, !path.member || !token_is(path.member, "flags"));
    }
    const TokenRange value = value_ahead(scanner->rest);
    if (initialises)
        scanner->rest.at = value.end;
    if (wraps && !(initialises && tokens_start_with(value, "&")) && note_copy(records, path.record, value))
        return true;
    records->records[path.record].has_unread_parts |= wraps;
    return !path.member ||
           add_assignment(scanner, path.record, (MemberAssignment){path.member, sign, value, 0, initialises});
}

static bool scan_initialiser(Scanner *scanner) {
    Records *records = scanner->records;
    const Frame *frame = &scanner->frames[scanner->depth];
    TokenRange *rest = &scanner->rest;
    const Token *const start = rest->at;
    Path path = {frame->record, NULL};
    if (token_is_among(start, "};")) {
        records->records[frame->record].is_initialised |= frame->is_for_whole && token_is(start, "}");
        rest->at += token_is(start, "}");
        scanner->depth--;
        return true;
    }
    if (tokens_take(rest, ","))
        return true;
    if (token_is(start, "{"))
        return add_record(records, records->records[frame->record].name, &path.record) &&
               push_initialiser(scanner, path.record, true);
    if (!read_path(scanner, &path))
        return false;
    if (rest->at > start && token_is(rest->at, "="))
        return assign(scanner, path, true);
    rest->at = MAX(value_ahead(*rest).end, start + 1);
    records->records[frame->record].has_unread_parts |= rest->at > start + 1 || !token_is(start, "0");
    return true;
}

static bool scan_enum(Scanner *scanner) {
    TokenRange *rest = &scanner->rest;
    Variable next = {.block = present_block(scanner), .is_constant = true, .is_enumerator = true};
    const Token *brace = ++rest->at;
    while ((brace->kind == TOKEN_NAME && !token_is(brace, "enum")) || token_is(brace, ":"))
        brace++;
    if (!token_is(brace, "{"))
        return true;
    /* Those after one that an #if may leave out are then not known. */
    for (rest->at = brace + 1; rest->at->kind == TOKEN_NAME && rest->at->branch == brace->branch;
         next.offset++) {
        next.name = rest->at++;
        if (tokens_take(rest, "=")) {
            next.value = value_ahead(*rest);
            next.offset = 0;
            rest->at = next.value.end;
        }
        if (!declare(scanner->records, next))
            return false;
        tokens_take(rest, ",");
    }
    rest->at = value_ahead(*rest).end;
    while (tokens_take(rest, ",") || tokens_take(rest, "="))
        rest->at = value_ahead(*rest).end;
    tokens_take(rest, "}");
    return true;
}

static bool is_declared_here(const Records *records, const Token *name) {
    static const char *const no_types[] = {"return", "else",   "case",   "goto",  "do",
                                           "new",    "delete", "struct", "class", NULL};
    const Token *first = records->text->tokens.items;
    const Token *type = name > first + 1 && token_is_among(name - 1, "*&") ? name - 2 : name - (name > first);
    return type < name && (type->kind == TOKEN_NAME || (token_is(type, ">") && token_is(name + 1, "="))) &&
           slice_index(no_types, token_text(type)) < 0 && token_is_among(name + 1, "=;,)[{");
}

static bool scan_declaration(Scanner *scanner, const Token *name) {
    TokenRange *rest = &scanner->rest;
    Variable variable = {name, .is_constant = scanner->is_constant,
                         .is_pointer = name[-1].kind == TOKEN_SIGN};
    if (token_is_among(rest->at, ",)") && !variable.is_pointer &&
        !open_block(scanner, &scanner->coming_block))
        return false;
    variable.block = present_block(scanner);
    while (tokens_take(rest, "[")) {
        rest->at = value_ahead(*rest).end;
        tokens_take(rest, "]");
    }
    if (token_is(rest->at, "=") && !brace_ahead((TokenRange){rest->at + 1, rest->end}))
        variable.value = value_ahead((TokenRange){rest->at + 1, rest->end});
    /* A product looks like a pointer's declaration, and must hide nothing. */
    if (variable.is_pointer && !token_is(rest->at, "="))
        return true;
    Path path = {0, NULL};
    const bool is_braced =
        token_is(rest->at, "{") && (starts_members(rest->at) || token_is(rest->at + 1, "}"));
    return declare(scanner->records, variable) &&
           (!(is_braced || token_is(rest->at, "=")) ||
            (record_of_variable(scanner->records, name, &path.record) &&
             (is_braced ? push_initialiser(scanner, path.record, true) : assign(scanner, path, false))));
}

static bool may_be_changed(const Records *records, const Token *name) {
    const Token *first = records->text->tokens.items;
    return assigns(name + 1) || (name > first && (token_is(name - 1, "++") || token_is(name - 1, "--"))) ||
           (name > first + 1 && token_is(name - 1, "&") && token_is_among(name - 2, "(,="));
}

static bool scan_name(Scanner *scanner) {
    Records *records = scanner->records;
    TokenRange *rest = &scanner->rest;
    const Token *name = rest->at++;
    Path path = {0, NULL};
    if (token_is(name, "if") || token_is(name, "else"))
        return open_block(scanner, &scanner->coming_block);
    if (token_is(name, "case") || (token_is(name, "default") && token_is(rest->at, ":"))) {
        close_block(scanner, &scanner->frames[scanner->depth].case_block);
        return open_block(scanner, &scanner->frames[scanner->depth].case_block);
    }
    scanner->is_constant |= token_is(name, "const") || token_is(name, "constexpr");
    if (is_declared_here(records, name))
        return scan_declaration(scanner, name);
    if (may_be_changed(records, name) &&
        !name_table_set(&records->changed_names, 0, token_text(name), 1, records->text->error))
        return false;
    if (!token_is_among(rest->at, ".[=") && !token_is(rest->at, "->"))
        return true;
    return record_of_variable(records, name, &path.record) && read_path(scanner, &path) &&
           (!assigns(rest->at) || assign(scanner, path, false));
}

static bool scan_loose_member(Scanner *scanner) {
    const bool starts_statement = scanner->rest.at == scanner->records->text->tokens.items ||
                                  !token_is_among(scanner->rest.at - 1, ")]") ||
                                  scanner->rest.at->starts_line;
    Path path = {scanner->loose_record, NULL};
    if (!starts_statement || scanner->rest.at[1].kind != TOKEN_NAME)
        return ++scanner->rest.at != NULL;
    if (!path.record && !add_record(scanner->records, NULL, &path.record))
        return false;
    scanner->loose_record = path.record;
    return read_path(scanner, &path) && (!token_is(scanner->rest.at, "=") || assign(scanner, path, true));
}

static bool scan_brace(Scanner *scanner) {
    Frame frame = {.block = 0};
    if (starts_members(scanner->rest.at))
        return add_record(scanner->records, NULL, &frame.record) &&
               push_initialiser(scanner, frame.record, true);
    if (!open_block(scanner, &scanner->coming_block))
        return false;
    frame.block = scanner->coming_block;
    scanner->coming_block = 0;
    scanner->is_constant = false;
    return push(scanner, frame);
}

static bool scan_statement(Scanner *scanner) {
    const Token *token = scanner->rest.at;
    Frame *frame = &scanner->frames[scanner->depth];
    if (token->kind == TOKEN_NAME)
        return token_is(token, "enum") ? scan_enum(scanner) : scan_name(scanner);
    if (token_is_among(token, ".{"))
        return token_is(token, ".") ? scan_loose_member(scanner) : scan_brace(scanner);
    if (token_is_among(token, ";}")) {
        close_block(scanner, &scanner->coming_block);
        scanner->is_constant = false;
    }
    if (token_is(token, ";"))
        scanner->loose_record = 0;
    if (token_is(token, "}") && scanner->depth > 0) {
        close_block(scanner, &frame->case_block);
        close_block(scanner, &frame->block);
        scanner->depth--;
    }
    scanner->rest.at++;
    return true;
}

bool records_read(Records *records) {
    const TokenList *tokens = &records->text->tokens;
    Scanner scanner = {records, {tokens->items, tokens->items + tokens->count}, .depth = 0};
    bool read = ADD(records, block, ((Block){{tokens->items, NULL}, 0})) &&
                ADD(records, record, (Record){0}) && ADD(records, group, (Group){0}) &&
                ADD(records, variable, (Variable){0});
    while (read && scanner.rest.at < scanner.rest.end)
        read = scanner.frames[scanner.depth].record ? scan_initialiser(&scanner) : scan_statement(&scanner);
    return read;
}

void records_free(Records *records) {
    free(records->blocks);
    free(records->records);
    free(records->groups);
    free(records->assignments);
    free(records->variables);
    name_table_free(&records->variable_names);
    name_table_free(&records->changed_names);
    name_table_free(&records->parts);
    name_table_free(&records->newest_group);
}
