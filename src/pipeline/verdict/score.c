#include "pipeline/verdict/score.h"

const Violation *tally_find(const Tally *tally, const Violation *like) {
    for (const Violation *entry = tally->violations; entry < tally->violations + tally->violation_count;
         entry++) {
        if (entry->subject == like->subject && entry->too_low == like->too_low &&
            entry->excuse == like->excuse && entry->only_warns == like->only_warns)
            return entry;
    }
    return NULL;
}

Violation *tally_entry(Tally *tally, const Violation *like) {
    const Violation *found = tally_find(tally, like);
    if (found)
        return &tally->violations[found - tally->violations];
    if (tally->violation_count < KIND_LIMIT)
        tally->violations[tally->violation_count++].count = 0;
    Violation *last = &tally->violations[tally->violation_count - 1];
    if (last->only_warns && !like->only_warns) /* Warnings never crowd a failure out. */
        last->count = 0;
    return last;
}

static void merge_violation(Tally *into, const Violation *from) {
    Violation *entry = tally_entry(into, from);
    const uint64_t count = entry->count + from->count;
    const double worst = entry->count == 0 ? from->worst
                         : from->too_low   ? fmin(entry->worst, from->worst)
                                           : fmax(entry->worst, from->worst);
    if (entry->count == 0 || (from->time_ps < entry->time_ps && from->only_warns == entry->only_warns))
        *entry = *from;
    entry->count = count;
    entry->worst = worst;
}

void tally_merge(Tally *into, const Tally *from) {
    if (!from->is_measured)
        return;
    into->min = into->is_measured ? fmin(into->min, from->min) : from->min;
    into->max = into->is_measured ? fmax(into->max, from->max) : from->max;
    into->is_measured = true;
    if (from->is_undecided && !into->is_undecided) {
        into->is_undecided = true;
        into->undecided = from->undecided;
        into->undecided_why = from->undecided_why;
    }
    into->undecided_by_order |= from->undecided_by_order;
    for (size_t i = 0; i < from->violation_count; i++)
        merge_violation(into, &from->violations[i]);
}

Status violation_status(const Judge *judge, const Violation *violation, bool excused) {
    if (judge->policy.waived[violation->rule - judge->panel->rules])
        return STATUS_WAIVED;
    return (violation->only_warns || excused) && !judge->policy.strict ? STATUS_WARN : STATUS_FAIL;
}
