#include "analysis/inspect/inspector.h"

#include <stdlib.h>
#include <string.h>

Inspector *inspector_create(const Panel *panel, InspectorOptions options, Error *error) {
    Inspector *inspector = allocate(1, sizeof *inspector, error);
    if (inspector) {
        history_init(&inspector->history, panel, options.history_size);
        inspector->keeps_repeats = options.keeps_repeats;
    }
    return inspector;
}

void inspector_free(Inspector *inspector) {
    if (!inspector)
        return;
    for (size_t i = 0; i < inspector->occurrence_count; i++)
        free(inspector->occurrences[i].excerpt);
    history_free(&inspector->history);
    recorder_free(inspector->recorder);
    free(inspector);
}

void inspector_take_run(Inspector *inspector, const Run *run, int32_t column) {
    history_add_run(&inspector->history, run, column);
}

void inspector_take_frame(Inspector *inspector, const Frame *frame) {
    history_add_picture(&inspector->history, frame, true);
}

static void forget(Inspector *inspector, size_t index) {
    Occurrence *occurrence = &inspector->occurrences[index];
    free(occurrence->excerpt);
    memmove(occurrence, occurrence + 1, (--inspector->occurrence_count - index) * sizeof *occurrence);
}

/* The oldest repeat gives way. */
static bool make_room(Inspector *inspector) {
    for (size_t i = 0; inspector->occurrence_count == OCCURRENCE_LIMIT && i < OCCURRENCE_LIMIT; i++) {
        if (!inspector->occurrences[i].is_first)
            forget(inspector, i);
    }
    return inspector->occurrence_count < OCCURRENCE_LIMIT;
}

static bool is_worth_keeping(Inspector *inspector, const Rule *rule, uint64_t record, int32_t line,
                             bool is_news) {
    Repeats *repeats = &inspector->repeats[rule - inspector->history.panel->rules];
    if (repeats->record != record)
        *repeats = (Repeats){record, 0, NO_INDEX};
    const bool is_fresh = repeats->count < REPEATS_PER_RECORD && (line == NO_INDEX || line != repeats->line);
    if (!is_news && !(inspector->keeps_repeats && is_fresh))
        return false;
    repeats->count++;
    repeats->line = line;
    return true;
}

void inspector_take_violation(Inspector *inspector, const Violation *entry, const Measurement *occurrence,
                              bool is_news) {
    const FrameRecord *record = history_newest(&inspector->history);
    const bool is_video = quantity_is_video(entry->rule->quantity);
    if (is_video)
        history_add_flaw(&inspector->history, entry, occurrence);
    if (!is_worth_keeping(inspector, entry->rule, record ? record->serial : 0, occurrence->place.line,
                          is_news) ||
        !make_room(inspector))
        return;
    Occurrence *kept = inspector->occurrences + inspector->occurrence_count++;
    for (; kept > inspector->occurrences && kept[-1].violation.time_ps > occurrence->time_ps; kept--)
        *kept = kept[-1];
    *kept = (Occurrence){++inspector->last_id, *entry, .is_first = is_news};
    Violation *violation = &kept->violation;
    violation->place = occurrence->place;
    violation->time_ps = occurrence->time_ps;
    violation->measured = violation->worst = occurrence->reading.value;
    violation->count = 1;
    violation->one_sided = reading_is_open(occurrence->reading);
    const Limit *max = &entry->rule->max;
    if (max->origin != FROM_ZERO) /* The entry's is as it was at the first. */
        violation->max = isnan(occurrence->origin)
                             ? *max
                             : (Limit){max->value + occurrence->origin, FROM_ZERO, max->exclusive};
    format_into(violation->detail, sizeof violation->detail, "%s",
                occurrence->detail ? occurrence->detail : "");
}

/* An interval that a frame start ends belongs to the frame before. */
static const FrameRecord *record_of(const History *history, const Violation *violation) {
    const FrameRecord *record = history_at(history, violation->time_ps);
    const FrameRecord *before = history_at(history, violation->time_ps - 1);
    if (before && quantity_is_video(violation->rule->quantity) && record->index != violation->place.frame)
        record = before;
    return record && (history_covers(history, record, violation->time_ps - (record == before))) ? record
                                                                                                : NULL;
}

static bool has_passed(const Inspector *inspector, const Occurrence *occurrence) {
    const FrameRecord *newest = history_newest(&inspector->history);
    const bool goes_by_cycles = newest && quantity_is_video(occurrence->violation.rule->quantity);
    return inspector->finished || (goes_by_cycles ? record_last_ps(newest) : inspector->recorder->now_ps) >=
                                      waveform_to_ps(&occurrence->excerpt->views[0]);
}

/* An excerpt is made at once, in case the input stalls, and again when the trace has passed its end. */
static bool make_excerpt(Inspector *inspector, Occurrence *occurrence, Checker *checker, Result *result,
                         Error *error) {
    if (occurrence->excerpt_is_whole || (occurrence->excerpt && !has_passed(inspector, occurrence)))
        return true;
    const Unit unit = occurrence->violation.rule->unit;
    if ((unit == UNIT_LINES || unit == UNIT_FRAMES) && !result->panel &&
        !checker_result(checker, NULL, result, error))
        return false;
    if (!occurrence->excerpt)
        occurrence->excerpt = allocate(1, sizeof *occurrence->excerpt, error);
    if (!occurrence->excerpt)
        return false;
    const FrameRecord *record = record_of(&inspector->history, &occurrence->violation);
    const Recording recording = inspector_recording(inspector);
    excerpt_of_violation(occurrence->excerpt, &recording, &occurrence->violation, record,
                         result->findings.usual);
    occurrence->excerpt_is_whole = has_passed(inspector, occurrence);
    occurrence->record = record ? record->serial : 0;
    if (record && occurrence->is_first)
        history_pin(&inspector->history, record);
    return true;
}

static void forget_stale_repeats(Inspector *inspector) {
    const History *history = &inspector->history;
    if (history->count < history->capacity || history_newest(history)->serial == inspector->tidied_record)
        return;
    inspector->tidied_record = history_newest(history)->serial;
    for (size_t i = inspector->occurrence_count; i-- > 0;) {
        const Occurrence *occurrence = &inspector->occurrences[i];
        if (!occurrence->is_first && occurrence->record && !history_find(history, occurrence->record))
            forget(inspector, i);
    }
}

static bool is_excused_with(const Violation *entry, const Rule *rule, Place place) {
    return rule == entry->rule && place.start_up;
}

/* Only the end of the trace tells whether an excuse holds. */
static void apply_excuse(Inspector *inspector, const Violation *entry) {
    for (size_t i = 0; i < inspector->occurrence_count; i++) {
        Violation *kept = &inspector->occurrences[i].violation;
        if (is_excused_with(entry, kept->rule, kept->place)) {
            kept->status = entry->status;
            kept->excuse = entry->excuse;
        }
    }
    for (size_t i = 0; i < inspector->history.count; i++) {
        const FrameRecord *record = &inspector->history.items[i].record;
        for (Flaw *flaw = record->flaws; flaw < record->flaws + record->flaw_count; flaw++)
            flaw->status = is_excused_with(entry, flaw->rule, flaw->place) ? entry->status : flaw->status;
    }
}

bool inspector_take_batch(Inspector *inspector, Checker *checker, const TraceBatch *batch, Error *error) {
    const FrameRecord *newest = history_newest(&inspector->history);
    if (inspector->history.out_of_memory)
        return FAIL_MEMORY(error);
    if (!inspector->recorder)
        inspector->recorder = recorder_create(checker_wiring(checker), newest ? newest->clock_hz : 0, error);
    if (!inspector->recorder)
        return false;
    recorder_take(inspector->recorder, batch);
    history_add_picture(&inspector->history, checker_frame(checker), batch->last);
    inspector->finished = batch->last;
    forget_stale_repeats(inspector);
    Result result = {0};
    bool made = !batch->last || checker_result(checker, NULL, &result, error);
    for (size_t i = 0; i < result.findings.violation_count; i++) {
        if (result.findings.violations[i].excuse != NOT_EXCUSED)
            apply_excuse(inspector, &result.findings.violations[i]);
    }
    for (size_t i = 0; made && i < inspector->occurrence_count; i++)
        made = make_excerpt(inspector, &inspector->occurrences[i], checker, &result, error);
    result_free(&result);
    return made;
}

const Occurrence *inspector_find(const Inspector *inspector, uint64_t id) {
    for (size_t i = 0; i < inspector->occurrence_count; i++) {
        if (inspector->occurrences[i].id == id)
            return &inspector->occurrences[i];
    }
    return NULL;
}

const Occurrence *inspector_first_of(const Inspector *inspector, const Violation *entry) {
    for (size_t i = 0; i < inspector->occurrence_count; i++) {
        const Violation *kept = &inspector->occurrences[i].violation;
        if (kept->rule == entry->rule && kept->time_ps == entry->time_ps && kept->subject == entry->subject &&
            kept->too_low == entry->too_low)
            return &inspector->occurrences[i];
    }
    return NULL;
}

static const FrameRecord *record_covering(const History *history, int64_t time_ps) {
    const FrameRecord *record = history_at(history, time_ps);
    return record && history_covers(history, record, time_ps) ? record : NULL;
}

static bool is_nearer(int64_t stop_ps, int64_t time_ps, int64_t best_ps, int direction) {
    return direction > 0 ? stop_ps > time_ps && (best_ps == NO_STOP || stop_ps < best_ps)
                         : stop_ps < time_ps && stop_ps > best_ps;
}

/* Where records have been dropped, a change of the lighting would show no picture although there was one. */
static bool is_lighting_stop(const History *history, int64_t time_ps) {
    const FrameRecord *record = history_at(history, time_ps);
    if (!record)
        return history->count == 0 || (history->items[0].record.serial == 1 &&
                                       record_start_ps(&history->items[0].record) - time_ps > CLOCK_STOP_PS);
    return !history_covers(history, record, time_ps) &&
           (record == history_newest(history) || history_find(history, record->serial + 1));
}

int64_t inspector_next_stop(const Inspector *inspector, int64_t time_ps, int direction) {
    const History *history = &inspector->history;
    int64_t best_ps = NO_STOP;
    for (size_t i = 0; i < history->count; i++) {
        const int64_t start_ps = record_start_ps(&history->items[i].record);
        best_ps = is_nearer(start_ps, time_ps, best_ps, direction) ? start_ps : best_ps;
    }
    const LightingChange *change;
    for (size_t i = 0; inspector->recorder && (change = recorder_lighting_change(inspector->recorder, i));
         i++) {
        if (is_nearer(change->time_ps, time_ps, best_ps, direction) &&
            is_lighting_stop(history, change->time_ps))
            best_ps = change->time_ps;
    }
    return best_ps;
}

Moment inspector_moment(const Inspector *inspector, int64_t time_ps) {
    const FrameRecord *record = record_covering(&inspector->history, time_ps);
    if (!inspector->recorder)
        return (Moment){record, {.powered = true, .backlight = 1}};
    return (Moment){record, recorder_lighting_at(inspector->recorder, record ? record->picture_ps : time_ps)};
}
