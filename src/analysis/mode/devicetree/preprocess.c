/* As much of the C preprocessor as one file allows. Includes are not followed, so a condition on a name that
 * the file does not define is undecided: both its branches are read, and marked. */
#include "analysis/mode/devicetree/readers.h"

#include "base/array.h"

#include <string.h>

typedef enum { IS_FALSE, IS_TRUE, IS_UNDECIDED } Truth;

typedef struct {
    Truth present; /* This branch, within the ones around it. */
    Truth earlier; /* Whether an earlier branch was taken. */
    unsigned branch;
} Conditional;

typedef struct {
    Tree *tree;
    Conditional stack[TREE_DEPTH_LIMIT + 1]; /* The first is the file itself. */
    size_t depth;
    unsigned line;
} Preprocessor;

static void blank(char *start, const char *end) {
    for (; start < end; start++)
        *start = *start == '\n' ? '\n' : ' ';
}

const char *skip_literal(const char *at) {
    if (*at == '\'')
        return at + (at[1] && at[1] != '\n' && at[2] == '\'' ? 3 : 1);
    const char *end = at + 1;
    while (*at == '"' && *end && *end != '"' && *end != '\n')
        end += 1 + (*end == '\\' && end[1] && end[1] != '\n');
    return end + (*at == '"' && *end == '"');
}

static bool blank_comments(Tree *tree, size_t *line_count) {
    unsigned line = 1;
    for (char *at = tree->content.data; *at;) {
        const bool is_block = at[0] == '/' && at[1] == '*';
        const bool is_line = at[0] == '/' && at[1] == '/';
        const char *end = is_block ? strstr(at + 2, "*/") : is_line ? strchr(at, '\n') : skip_literal(at);
        if (!end)
            return TREE_FAIL(tree, line, "the comment never ends");
        end += is_block ? 2 : 0;
        if (is_block || is_line)
            blank(at, end);
        for (; at < end; at++)
            line += *at == '\n';
    }
    *line_count = line;
    return true;
}

static Slice identifier_at(const char *at) {
    at += strspn(at, " \t");
    return (Slice){at, strspn(at, IDENTIFIER_CHARACTERS)};
}

static const char *end_of(Slice slice) {
    return slice.start + slice.length;
}

/* Values are worked out after the whole file is read, so a macro must mean one thing throughout. */
static bool define(Preprocessor *self, const char *at, const char *end, bool undefines) {
    Tree *tree = self->tree;
    const Slice name = identifier_at(at);
    const Slice body = {end_of(name), (size_t)(end - end_of(name))};
    Macro *macro = macro_find(tree, name);
    if (macro && (undefines || !slices_are_equal(macro->body, body)))
        macro->flaw = "changes its meaning within the file";
    if (macro || undefines)
        return true;
    if (tree->macro_count == TREE_ITEM_LIMIT)
        return TREE_FAIL(tree, self->line, "more macros than the limit of %d", TREE_ITEM_LIMIT);
    if (!ARRAY_RESERVE(tree->macros, tree->macro_capacity, tree->macro_count + 1, tree->error))
        return false;
    const bool in_doubt = self->stack[self->depth].present == IS_UNDECIDED;
    tree->macros[tree->macro_count++] =
        (Macro){name, body,
                *body.start == '(' ? "takes arguments"
                : in_doubt         ? "is defined under an #if that this file does not decide"
                                   : NULL};
    return true;
}

static Truth is_defined(const Tree *tree, Slice name) {
    const Macro *macro = macro_find(tree, name);
    return macro && !macro->flaw ? IS_TRUE : IS_UNDECIDED;
}

/* #ifndef X with #define X below it is an include guard or a default, and is taken. */
static bool is_guard(Slice name, const char *next_line) {
    const char *at = next_line + strspn(next_line, BLANKS);
    const Slice word = identifier_at(at + (*at == '#'));
    return *at == '#' && slice_is(word, "define") && slices_are_equal(identifier_at(end_of(word)), name);
}

static Truth evaluate(const Tree *tree, Slice directive, const char *end) {
    const Slice name = identifier_at(end_of(directive));
    if (slice_is(directive, "else"))
        return IS_TRUE;
    if (slice_is(directive, "ifdef"))
        return is_defined(tree, name);
    if (slice_is(directive, "ifndef"))
        return is_defined(tree, name) == IS_TRUE ? IS_FALSE : is_guard(name, end) ? IS_TRUE : IS_UNDECIDED;
    Text text = {0};
    Error ignored;
    bool holds;
    text_add(&text, "(");
    const bool expanded =
        macros_expand(tree, (Slice){end_of(directive), (size_t)(end - end_of(directive))}, &text, &ignored);
    text_add(&text, ")");
    const bool known = expanded && !text.failed && condition_read(text_string(&text), &holds);
    text_free(&text);
    return !known ? IS_UNDECIDED : holds ? IS_TRUE : IS_FALSE;
}

static void enter_branch(Preprocessor *self, Truth condition) {
    Conditional *here = &self->stack[self->depth];
    const Conditional *outer = here - 1;
    const Truth own =
        here->earlier == IS_TRUE || condition == IS_FALSE ? IS_FALSE : MAX(condition, here->earlier);
    here->earlier =
        here->earlier == IS_TRUE || condition == IS_TRUE ? IS_TRUE : MAX(condition, here->earlier);
    here->present = outer->present == IS_FALSE || own == IS_FALSE ? IS_FALSE : MAX(outer->present, own);
    here->branch = own == IS_UNDECIDED ? self->line : outer->branch;
}

static bool take_directive(Preprocessor *self, Slice directive, const char *end) {
    const bool opens = directive.length >= 2 && memcmp(directive.start, "if", 2) == 0;
    const bool goes_on = slice_is(directive, "elif") || slice_is(directive, "else");
    const bool closes = slice_is(directive, "endif");
    const bool undefines = slice_is(directive, "undef");
    if (opens && self->depth == TREE_DEPTH_LIMIT)
        return TREE_FAIL(self->tree, self->line, "#if is nested deeper than the limit of %d",
                         TREE_DEPTH_LIMIT);
    if ((goes_on || closes) && self->depth == 0)
        return TREE_FAIL(self->tree, self->line, "#%.*s has no #if", SLICE_ARGUMENTS(directive));
    if (opens)
        self->stack[++self->depth] = (Conditional){IS_FALSE, IS_FALSE, 0};
    if (opens || goes_on)
        enter_branch(self, evaluate(self->tree, directive, end));
    self->depth -= closes;
    return !(undefines || slice_is(directive, "define")) || self->stack[self->depth].present == IS_FALSE ||
           define(self, end_of(directive), end, undefines);
}

/* Property names start with # too, as #address-cells does. */
static bool is_directive(const char *line, Slice *word) {
    static const char *const names[] = {"include", "define", "undef",  "if",    "ifdef",   "ifndef", "elif",
                                        "else",    "endif",  "pragma", "error", "warning", "line"};
    line += strspn(line, " \t");
    if (*line != '#')
        return false;
    *word = identifier_at(line + 1);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (slice_is(*word, names[i]))
            return *end_of(*word) != '-' && *end_of(*word) != ',';
    }
    return word->start > line + 1; /* The preprocessor's own line marks. */
}

/* Joins a directive's lines, and counts those that it adds. */
static char *end_of_line(char *start, bool is_continued, unsigned *more_lines) {
    char *end = strchr(start, '\n');
    for (; is_continued && end[-1] == '\\' && end[1]; end = strchr(end, '\n')) {
        end[-1] = end[0] = ' ';
        ++*more_lines;
    }
    return end;
}

bool source_preprocess(Tree *tree) {
    size_t line_count;
    if (!blank_comments(tree, &line_count))
        return false;
    text_add_bytes(&tree->directives, tree->content.data, tree->content.length);
    tree->line_branches = allocate(line_count + 1, sizeof *tree->line_branches, tree->error);
    if (!tree->line_branches || !text_ok(&tree->directives, tree->error))
        return false;
    Preprocessor self = {tree, {{IS_TRUE, IS_FALSE, 0}}, 0, 1};
    for (char *start = tree->directives.data; *start;) {
        Slice word;
        unsigned line_total = 1;
        const bool directive = is_directive(start, &word);
        char *end = end_of_line(start, directive, &line_total);
        char *same_in_content = tree->content.data + (start - tree->directives.data);
        if (directive && !take_directive(&self, word, end))
            return false;
        if (directive || self.stack[self.depth].present == IS_FALSE)
            blank(same_in_content, same_in_content + (end - start));
        tree->line_branches[self.line] = self.stack[self.depth].branch;
        self.line += line_total;
        start = end + 1;
    }
    return self.depth == 0 || TREE_FAIL(tree, self.line - 2, "an #if has no #endif");
}
