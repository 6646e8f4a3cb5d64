#include "pipeline/wiring/candidates.h"

#include "base/array.h"
#include "pipeline/wiring/lookup.h"

#include <stdlib.h>
#include <string.h>

/* Bounds the search for a pair's other wire in a group of thousands. */
#define PARTNER_SEARCH_LIMIT 256

bool candidates_share_scope(const Candidate *first, const Candidate *second) {
    return first->signal->leaf == second->signal->leaf &&
           memcmp(first->signal->name, second->signal->name, first->signal->leaf) == 0;
}

static int compare_groups(const Candidate *first, const Candidate *second) {
    if (first->signal->leaf != second->signal->leaf)
        return first->signal->leaf < second->signal->leaf ? -1 : 1;
    const int by_scope = memcmp(first->signal->name, second->signal->name, first->signal->leaf);
    return by_scope ? by_scope : strcmp(first->name.prefix, second->name.prefix);
}

static int compare_candidates(const void *a, const void *b) {
    const Candidate *first = a;
    const Candidate *second = b;
    const int by_group = compare_groups(first, second);
    return by_group ? by_group : (first->signal > second->signal) - (first->signal < second->signal);
}

static bool is_used(const Wiring *wiring, const Signal *signal) {
    for (const Bus *wire = wiring->wires + ROLE_CONTROL; wire < wiring->wires + ROLE_STRAP; wire++) {
        for (unsigned i = 0; i < wire->width; i++) {
            if (wire->bits[i].signal == signal)
                return true;
        }
    }
    return false;
}

/* In order of weight: the user wired one of it; it has several video pins; it is further out; it has more. */
static int standing_of(const Candidate *group, size_t size) {
    uint32_t pins = 0;
    bool anchored = false;
    bool paired = false;
    for (const Candidate *member = group; member < group + size; member++) {
        const NameReading *name = &member->name;
        anchored |= member->used_by_user;
        paired |= name->role == ROLE_LANE && name->polarity == POLARITY_MINUS;
        if (name->role == ROLE_LANE && !name->weak)
            pins |= name->index < 0 ? 0xF : 1u << name->index;
        else if (name->role >= ROLE_CONTROL && name->role < ROLE_LANE && !(name->packed && name->weak))
            pins |= (name->packed ? 7u : 1u) << name->role;
    }
    const int count = __builtin_popcount(pins);
    const bool syncs_or_colours = (pins >> ROLE_CONTROL & 7) != 0 || count >= 3;
    const bool credible = count >= 2 && (syncs_or_colours || prefix_is_usual(group->name.prefix));
    if (!anchored && !credible)
        return 0;
    return (anchored ? 1 << 24 : 0) + (int)(SIGNAL_NAME_LIMIT - group->depth) * 256 + (paired ? 128 : 0) +
           count;
}

static void form_groups(Candidates *candidates) {
    for (size_t first = 0, end = 0; first < candidates->count; first = end) {
        Candidate *group = &candidates->items[first];
        while (end < candidates->count && compare_groups(group, &candidates->items[end]) == 0)
            end++;
        const int standing = standing_of(group, end - first);
        for (Candidate *member = group; member < candidates->items + end; member++) {
            member->group = group;
            member->group_size = end - first;
            member->standing = standing;
        }
    }
}

static bool has_several_clocks(const Candidate *first, const Candidate *end) {
    Bit clock = {0};
    for (const Candidate *member = first; member < end; member++) {
        const Bit bit = {.signal = member->signal};
        if (member->name.role != ROLE_CLK)
            continue;
        if (clock.signal && !bits_are_same(&clock, &bit))
            return true;
        clock = bit;
    }
    return false;
}

static void mark_clocks(Candidates *candidates) {
    for (size_t first = 0, end = 0; first < candidates->count; first = end) {
        Candidate *items = candidates->items;
        while (end < candidates->count && candidates_share_scope(&items[first], &items[end]))
            end++;
        const bool several = has_several_clocks(&items[first], &items[end]);
        for (size_t i = first; i < end; i++)
            items[i].among_clocks = several;
    }
}

bool candidates_collect(Candidates *candidates, const Wiring *wiring, Error *error) {
    const SignalTable *table = wiring->table;
    for (const Signal *signal = table->signals; signal < table->signals + table->signal_count; signal++) {
        NameReading name;
        if (!name_read(signal, wiring->panel, &name))
            continue;
        if (!ARRAY_RESERVE(candidates->items, candidates->capacity, candidates->count + 1, error))
            return false;
        candidates->items[candidates->count++] = (Candidate){.signal = signal,
                                                             .name = name,
                                                             .depth = signal_depth(signal),
                                                             .used_by_user = is_used(wiring, signal)};
    }
    if (candidates->count > 0)
        qsort(candidates->items, candidates->count, sizeof *candidates->items, compare_candidates);
    form_groups(candidates);
    mark_clocks(candidates);
    return true;
}

const Candidate *candidates_find(const Candidates *candidates, const Signal *signal) {
    for (size_t i = 0; i < candidates->count; i++) {
        if (candidates->items[i].signal == signal)
            return &candidates->items[i];
    }
    return NULL;
}

bool candidate_is_named_like(const Candidate *candidate, const Signal *signal, const Panel *panel) {
    NameReading name;
    return name_read(signal, panel, &name) && name.role == candidate->name.role &&
           name.index == candidate->name.index && name.packed == candidate->name.packed;
}

const Candidate *candidate_partner(const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    const Candidate *end = candidate->group + MIN(candidate->group_size, PARTNER_SEARCH_LIMIT);
    for (const Candidate *other = candidate->group; name->polarity != POLARITY_NONE && other < end; other++) {
        if (other->name.role == name->role && other->name.index == name->index &&
            other->name.pixel_clock == name->pixel_clock && other->name.polarity != POLARITY_NONE &&
            other->name.polarity != name->polarity && other->signal->width == candidate->signal->width)
            return other;
    }
    return NULL;
}
