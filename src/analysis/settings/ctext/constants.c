/* Values that name constants, enumerators and variables which never change. */
#include "analysis/settings/ctext/records.h"

#include "analysis/settings/ctext/macros.h"

#include <stdlib.h>

typedef struct {
    const Records *records;
    const VendorConstant *constants;
    uint32_t viewpoint;
    const Token *place; /* Where the names are looked up from. */
    unsigned names_read;
    bool failed;
} Resolver;

static Number evaluate(Resolver *resolver, TokenRange value);

/* The innermost that can be seen from the place or, as a class or a namespace has it, the only one. `rival`
 * gets another that may be meant instead. */
static const Variable *declaration_of(const Resolver *resolver, Slice name, const Variable **rival) {
    const Records *records = resolver->records;
    const Variable *best = NULL;
    const Token *best_start = NULL;
    size_t number = name_table_find(&records->variable_names, 0, name);
    *rival = NULL;
    for (unsigned steps = 0; number && steps < ALTERNATIVE_LIMIT; steps++) {
        const Variable *variable = &records->variables[number];
        const Token *start = block_holds(records, variable->block, resolver->place)
                                 ? records->blocks[variable->block].tokens.at
                                 : NULL;
        const bool is_only_announced = variable->is_constant && variable->value.at == variable->value.end &&
                                       !variable->is_enumerator && variable->block == 0;
        number = variable->older;
        if (variable->is_pointer || is_only_announced ||
            branch_is_excluded(records->text, variable->name->branch, resolver->viewpoint))
            continue;
        if (best && start == best_start)
            *rival = variable;
        if (!best || (start && (!best_start || start > best_start))) {
            best = variable;
            best_start = start;
            *rival = NULL;
        }
    }
    *rival = number ? best : *rival;
    return best;
}

static Number value_of(Resolver *resolver, const Token *name, const Variable *variable,
                       const Variable *rival) {
    const Records *records = resolver->records;
    const Variable *doubted =
        rival && branch_holds(records->text, variable->name->branch, resolver->viewpoint) ? rival : variable;
    Number blocked = {.obstacle = KNOWN_ONLY_AT_RUN_TIME, .culprit = *name};
    if (!branch_holds(records->text, doubted->name->branch, resolver->viewpoint)) {
        blocked.obstacle = UNDECIDED_BRANCH;
        blocked.culprit.branch = doubted->name->branch;
        blocked.culprit.is_in_doubt = true;
        return blocked;
    }
    const bool has_value = variable->value.at < variable->value.end;
    if (rival || !(has_value || variable->is_enumerator) ||
        (!variable->is_constant && name_table_find(&records->changed_names, 0, token_text(name))))
        return blocked;
    if (++resolver->names_read > NESTING_LIMIT)
        return (Number){.obstacle = TOO_INTRICATE, .culprit = *name};
    Number number = has_value ? evaluate(resolver, variable->value) : (Number){0};
    number.bits += (uint64_t)variable->offset;
    return variable->is_enumerator ? number : number_as_type(number, token_text(variable->name - 1));
}

static bool read_name(void *context, const Token *name, Number *value) {
    Resolver *resolver = context;
    for (const VendorConstant *known = resolver->constants; known && known->name; known++) {
        if (token_is(name, known->name)) {
            *value = (Number){.bits = (uint64_t)known->value};
            return true;
        }
    }
    const Variable *rival;
    const Variable *variable = declaration_of(resolver, token_text(name), &rival);
    if (variable)
        *value = value_of(resolver, name, variable, rival);
    return variable != NULL;
}

static Number evaluate(Resolver *resolver, TokenRange value) {
    const Token *const outer_place = resolver->place;
    TokenList prepared = {0};
    Number number;
    resolver->place = value.at;
    resolver->failed |=
        !expression_prepare(resolver->records->text, value, resolver->viewpoint, &prepared, &number);
    if (!resolver->failed && !number.obstacle)
        number = expression_value(&(Evaluation){read_name, resolver, false}, tokens_of(&prepared));
    resolver->place = outer_place;
    free(prepared.items);
    return number;
}

bool records_evaluate(const Records *records, TokenRange value, uint32_t viewpoint,
                      const VendorConstant *constants, Number *number) {
    Resolver resolver = {records, constants, .viewpoint = viewpoint};
    *number = evaluate(&resolver, value);
    return !resolver.failed;
}
