#include "pipeline/power/intervals.h"

static void describe(char *detail, size_t size, const Electrical *electrical, const Interval *interval) {
    const Sequence *sequence = &interval->rule->sequence;
    const Label phrases[] = {event_phrase(electrical, sequence->from),
                             event_phrase(electrical, sequence->to)};
    const char *first = phrases[0].text;
    const char *second = phrases[1].text;
    const Label from = label_time(interval->from.time_ps);
    const Label to = label_time(interval->to.time_ps);
    switch (interval->course) {
    case BOTH_CAME:
    case FIRST_MAY_BE_UNSEEN:
        if (interval->to.time_ps < interval->from.time_ps)
            format_into(detail, size, "wrong order: %s at %s, before %s at %s", second, to.text, first,
                        from.text);
        else
            format_into(detail, size, "%s at %s, and %s at %s", first, from.text, second, to.text);
        break;
    case TO_NEVER_CAME:
    case FROM_WAS_UNDONE:
        format_into(
            detail, size, "%s at %s, but by %s, where %s, \"%s\" has not happened", first, from.text, to.text,
            interval->course == TO_NEVER_CAME
                ? "the trace ends"
                : event_phrase(electrical, (Event){sequence->from.condition, !sequence->from.holds}).text,
            second);
        break;
    case FROM_NEVER_CAME:
        format_into(detail, size,
                    "wrong order: %s at %s, but by %s, where the trace ends, \"%s\" has not happened", second,
                    to.text, from.text, first);
        break;
    case TO_CAME_BEFORE_START:
        format_into(detail, size, "wrong order: %s before the trace starts at %s, and only then %s, at %s",
                    second, to.text, first, from.text);
        break;
    case NEVER_OFF:
        format_into(
            detail, size,
            "the supply fell under half its valid level and is back at %s, but \"%s\" has not happened",
            to.text, first);
        break;
    }
}

static Reading time_of(const Intervals *intervals, const Interval *interval) {
    const Sequence *sequence = &interval->rule->sequence;
    Reading time = reading_time((double)(interval->to.time_ps - interval->from.time_ps),
                                fmax(intervals->resolution_ps[sequence->from.condition],
                                     intervals->resolution_ps[sequence->to.condition]));
    time.low -= interval->to.earlier_ps + interval->from.later_ps;
    time.high += interval->to.later_ps + interval->from.earlier_ps;
    if (interval->course == TO_NEVER_CAME || interval->course == FROM_WAS_UNDONE)
        return reading_at_least(time);
    if (interval->course == FROM_NEVER_CAME || interval->course == TO_CAME_BEFORE_START ||
        interval->course == FIRST_MAY_BE_UNSEEN)
        return reading_at_most(time);
    return time;
}

static bool ends_later(const TimedInterval *first, const TimedInterval *second) {
    const int64_t first_ps = MAX(first->from_ps, first->to_ps);
    const int64_t second_ps = MAX(second->from_ps, second->to_ps);
    return first_ps > second_ps || (first_ps == second_ps && first->rule > second->rule);
}

/* Every wait ends with the trace, so a bound is worth showing only where it is past a limit. */
static void add_to_timeline(Timeline *timeline, TimedInterval added) {
    if (added.reading.one_sided && added.reading.low <= added.rule->max.value &&
        added.reading.high >= added.rule->min.value)
        return;
    size_t place = (size_t)MIN(timeline->interval_count, TIMELINE_LIMIT);
    for (; place > 0 && ends_later(&timeline->intervals[place - 1], &added); place--) {
        if (place < TIMELINE_LIMIT)
            timeline->intervals[place] = timeline->intervals[place - 1];
    }
    if (place < TIMELINE_LIMIT)
        timeline->intervals[place] = added;
    timeline->interval_count++;
}

static void measure(Intervals *intervals, const Interval *interval, double unit_ps) {
    const int64_t from_ps = interval->from.time_ps;
    const int64_t to_ps = interval->to.time_ps;
    Reading reading = time_of(intervals, interval);
    reading.value /= unit_ps;
    reading.low /= unit_ps;
    reading.high /= unit_ps;
    char detail[200];
    describe(detail, sizeof detail, intervals->electrical, interval);
    const Measurement measurement = {POWER_SEQUENCE,         reading,         NO_PLACE, MAX(from_ps, to_ps),
                                     .rule = interval->rule, .detail = detail};
    intervals->sink->measure(intervals->sink->context, &measurement);
    add_to_timeline(&intervals->timeline, (TimedInterval){interval->rule, from_ps, to_ps, reading});
}

void intervals_catch_up(Intervals *intervals, bool finally) {
    if (intervals->frameless_count == 0)
        return;
    const double frame_ps = intervals->frame_clock.frame_ps(intervals->frame_clock.context);
    if (isnan(frame_ps) && !finally)
        return;
    for (size_t i = 0; i < intervals->frameless_count; i++)
        measure(intervals, &intervals->frameless[i],
                isnan(frame_ps) ? intervals->nominal_frame_ps : frame_ps);
    intervals->frameless_count = 0;
}

void intervals_add(Intervals *intervals, const Interval *interval) {
    if (interval->rule->unit != UNIT_FRAMES) {
        measure(intervals, interval, 1);
        return;
    }
    intervals->frameless[intervals->frameless_count++] = *interval;
    intervals_catch_up(intervals,
                       !intervals->may_show_frames || intervals->frameless_count == FRAMELESS_LIMIT);
}

void intervals_add_event(Intervals *intervals, Event event, int64_t time_ps) {
    Timeline *timeline = &intervals->timeline;
    if (timeline->event_count < TIMELINE_LIMIT)
        timeline->events[timeline->event_count] = (TimedEvent){event, time_ps};
    timeline->event_count++;
}

void intervals_drop_condition(Intervals *intervals, Condition condition) {
    Timeline *timeline = &intervals->timeline;
    const size_t event_count = (size_t)MIN(timeline->event_count, TIMELINE_LIMIT);
    const size_t interval_count = (size_t)MIN(timeline->interval_count, TIMELINE_LIMIT);
    timeline->event_count = timeline->interval_count = 0;
    for (size_t i = 0; i < event_count; i++) {
        if (timeline->events[i].event.condition != condition)
            timeline->events[timeline->event_count++] = timeline->events[i];
    }
    for (size_t i = 0; i < interval_count; i++) {
        if (!rule_follows(timeline->intervals[i].rule, condition))
            timeline->intervals[timeline->interval_count++] = timeline->intervals[i];
    }
}
