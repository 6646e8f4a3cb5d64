#include "verdict/score.h"

const Violation *tally_find(const Tally *tally, const char *subject, bool too_low, Excuse excuse) {
    for (const Violation *entry = tally->violations; entry < tally->violations + tally->violation_count;
         entry++) {
        if (entry->subject == subject && entry->too_low == too_low && entry->excuse == excuse)
            return entry;
    }
    return NULL;
}

Violation *tally_entry(Tally *tally, const char *subject, bool too_low, Excuse excuse) {
    const Violation *found = tally_find(tally, subject, too_low, excuse);
    if (found)
        return &tally->violations[found - tally->violations];
    if (tally->violation_count < KIND_LIMIT)
        tally->violations[tally->violation_count++].count = 0;
    return &tally->violations[tally->violation_count - 1];
}

static void merge_violation(Tally *into, const Violation *from, Excuse excuse) {
    excuse = from->excuse == NOT_EXCUSED ? excuse : from->excuse;
    Violation *entry = tally_entry(into, from->subject, from->too_low, excuse);
    const uint64_t count = entry->count + from->count;
    const double worst = entry->count == 0 ? from->worst
                         : from->too_low   ? fmin(entry->worst, from->worst)
                                           : fmax(entry->worst, from->worst);
    if (entry->count == 0 || from->time_ps < entry->time_ps)
        *entry = *from;
    entry->excuse = excuse;
    entry->count = count;
    entry->worst = worst;
}

void tally_merge(Tally *into, const Tally *from, Excuse excuse) {
    if (!from->is_measured)
        return;
    into->min = into->is_measured ? fmin(into->min, from->min) : from->min;
    into->max = into->is_measured ? fmax(into->max, from->max) : from->max;
    into->is_measured = true;
    if (from->is_undecided && !into->is_undecided) {
        into->is_undecided = true;
        into->undecided = from->undecided;
    }
    into->undecided_by_order |= from->undecided_by_order;
    for (size_t i = 0; i < from->violation_count; i++)
        merge_violation(into, &from->violations[i], excuse);
}

Status violation_status(const Judge *judge, const Rule *rule, bool excused) {
    if (judge->policy.waived[rule - judge->panel->rules])
        return STATUS_WAIVED;
    return (rule->only_warns || excused) && !judge->policy.strict ? STATUS_WARN : STATUS_FAIL;
}
