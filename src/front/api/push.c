/* Pushes. Each tests for the usual case first, and leaves the rest to a function that explains. */
#include "front/api/handle.h"

#include <inttypes.h>
#include <string.h>

/* From this many words on, a batch is checked where it lies. */
#define UNCOPIED_WORDS 256

/* A huge batch goes in slices, between which a window can be brought up to date. */
#define SLICE_CYCLES 65536

/* So that a slow signal's findings do not wait for hundreds more changes. */
#define LONGEST_WAIT_PS (PS_PER_MS / 10)

#define RARE __attribute__((cold, noinline))

static void feed_waiting(vpanel *panel) {
    const size_t count = panel->waiting_count;
    panel->waiting_count = 0;
    if (panel->stage == STAGE_CHANGES) {
        panel->flush_time_ps = panel->time_ps + LONGEST_WAIT_PS;
        handle_feed(panel, &(TraceBatch){.changes = panel->waiting.changes, .change_count = count});
    } else {
        handle_feed(panel, &(TraceBatch){.words = panel->waiting.words,
                                         .row_count = count / panel->info.words_per_cycle});
    }
}

bool handle_catch_up(vpanel *panel) {
    if (!handle_is_idle(panel) || (panel->stage == STAGE_SETUP && !handle_start(panel)))
        return false;
    if (panel->waiting_count > 0)
        feed_waiting(panel);
    return true;
}

/* The input now has a hole, which must not end in a pass. After the finish, the verdict stands. */
static bool refuse(vpanel *panel) {
    if (panel && panel->stage != STAGE_FINISHED)
        panel->job.why_incomplete = "a push was refused, so part of the input is missing";
    return false;
}

static bool is_open(vpanel *panel) {
    return handle_is_idle(panel) &&
           (panel->stage != STAGE_FINISHED || FAIL(&panel->error, "the input is finished and takes no more"));
}

RARE static bool enter_stage(vpanel *panel, Stage stage) {
    if (!is_open(panel))
        return false;
    const bool has_ports = panel->pin_count > 0;
    if (has_ports && stage == STAGE_CYCLES)
        return FAIL(&panel->error, "a panel with connected pins takes timed changes, not cycles");
    if (!has_ports && stage == STAGE_CHANGES)
        return FAIL(&panel->error, "timed changes need pins: call vpanel_connect before the first push");
    return panel->stage == stage || handle_start(panel);
}

static inline bool is_ready_for(vpanel *panel, Stage stage) {
    return panel && (panel->stage == stage || enter_stage(panel, stage));
}

bool vpanel_push_cycle(vpanel *panel, uint32_t word) {
    if (!is_ready_for(panel, STAGE_CYCLES))
        return refuse(panel);
    if (panel->info.words_per_cycle != 1) {
        error_set(&panel->error, "a cycle of %s is %u words: use vpanel_push_cycles", panel->info.name,
                  panel->info.words_per_cycle);
        return refuse(panel);
    }
    if (panel->waiting_count == WAITING_WORDS)
        feed_waiting(panel);
    panel->waiting.words[panel->waiting_count++] = word;
    return true;
}

bool vpanel_push_cycles(vpanel *panel, const uint32_t *words, size_t cycle_count) {
    if (!is_ready_for(panel, STAGE_CYCLES))
        return refuse(panel);
    if (cycle_count == 0)
        return true;
    if (!words || cycle_count > SIZE_MAX / (WORD_LIMIT * sizeof *words)) {
        error_set(&panel->error, "the words are null, or their count is impossible");
        return refuse(panel);
    }
    const size_t word_count = cycle_count * panel->info.words_per_cycle;
    const bool waits = word_count < UNCOPIED_WORDS;
    if (panel->waiting_count > (waits ? WAITING_WORDS - word_count : 0))
        feed_waiting(panel);
    if (waits) {
        memcpy(panel->waiting.words + panel->waiting_count, words, word_count * sizeof *words);
        panel->waiting_count += word_count;
        return true;
    }
    for (size_t done = 0; done < cycle_count; done += SLICE_CYCLES)
        handle_feed(panel, &(TraceBatch){.words = words + done * panel->info.words_per_cycle,
                                         .row_count = MIN(cycle_count - done, SLICE_CYCLES)});
    return true;
}

RARE static bool fail_time(vpanel *panel, int64_t time_ps) {
    if (time_ps < -TIME_LIMIT_PS || time_ps > TIME_LIMIT_PS)
        return FAIL(&panel->error, "a time of %" PRId64 " ps is past the limit of 26 days", time_ps);
    return FAIL(&panel->error, "time runs backwards, from %" PRId64 " ps to %" PRId64 " ps", panel->time_ps,
                time_ps);
}

RARE static bool fail_port(vpanel *panel, unsigned port, PortKind kind) {
    return FAIL(&panel->error, "port %u has no pin that is connected to %s", port,
                kind == PORT_BITS ? "its bits" : "its voltage");
}

static inline bool is_in_order(vpanel *panel, int64_t time_ps) {
    return is_ready_for(panel, STAGE_CHANGES) &&
           ((time_ps >= panel->time_ps && time_ps <= TIME_LIMIT_PS) || fail_time(panel, time_ps));
}

static inline bool can_change(vpanel *panel, int64_t time_ps, unsigned port, PortKind kind) {
    return is_in_order(panel, time_ps) &&
           ((port < VPANEL_PORT_LIMIT && panel->ports[port] == kind) || fail_port(panel, port, kind));
}

static inline bool add_change(vpanel *panel, Change change) {
    panel->time_ps = change.time;
    panel->waiting.changes[panel->waiting_count++] = change;
    if (panel->waiting_count == WAITING_CHANGES || change.time >= panel->flush_time_ps)
        feed_waiting(panel);
    return true;
}

bool vpanel_push_bits(vpanel *panel, int64_t time_ps, unsigned port, uint32_t value, uint32_t unknown) {
    if (!can_change(panel, time_ps, port, PORT_BITS))
        return refuse(panel);
    return add_change(panel, (Change){.time = time_ps, .value = value, .unknown = unknown, .channel = port});
}

bool handle_push_changes(vpanel *panel, Change *changes, size_t count) {
    if (!is_ready_for(panel, STAGE_CHANGES) || !handle_catch_up(panel))
        return refuse(panel);
    size_t good = 0;
    int64_t time_ps = panel->time_ps;
    for (; good < count && changes[good].time >= time_ps && changes[good].time <= TIME_LIMIT_PS; good++)
        time_ps = changes[good].time;
    panel->time_ps = time_ps;
    handle_feed(panel, &(TraceBatch){.changes = changes, .change_count = good});
    return good == count || fail_time(panel, changes[good].time) || refuse(panel);
}

bool vpanel_push_volts(vpanel *panel, int64_t time_ps, unsigned port, double volts) {
    if (!can_change(panel, time_ps, port, PORT_VOLTS))
        return refuse(panel);
    if (isinf(volts)) {
        error_set(&panel->error, "the voltage on port %u is infinite", port);
        return refuse(panel);
    }
    return add_change(panel, (Change){.time = time_ps, .volts = volts, .channel = port});
}

bool vpanel_advance(vpanel *panel, int64_t time_ps) {
    if (!is_in_order(panel, time_ps))
        return refuse(panel);
    panel->time_ps = time_ps;
    return true;
}

bool vpanel_flush(vpanel *panel) {
    return is_open(panel) && handle_catch_up(panel) && job_outputs_ok(&panel->job, &panel->error);
}

bool vpanel_finish(vpanel *panel) {
    if (!is_open(panel) || !handle_catch_up(panel))
        return false;
    handle_feed(panel, &(TraceBatch){.last = true, .end_time = panel->time_ps});
    return handle_save(panel);
}
