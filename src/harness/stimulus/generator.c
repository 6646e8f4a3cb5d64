#include "harness/stimulus/generator.h"

#include "harness/stimulus/lines.h"
#include "harness/stimulus/slow.h"
#include "harness/stimulus/wires.h"
#include "pipeline/trace/raw.h"

#include <stdlib.h>
#include <string.h>

#define SLOW_SIGNAL_LIMIT (CONTROL_COUNT + STRAP_LIMIT + SLOW_PIN_COUNT)

/* Kept free in a batch for one cycle and the end of the video. */
#define RESERVED_CHANGES (4 * CYCLE_CHANGE_LIMIT)

typedef struct {
    SlowSignal signal;
    uint32_t channel;
    int64_t next_index;
    SlowStep next;
} SlowSource;

typedef struct {
    const Plan *plan;
    Lines *lines; /* NULL once the video has ended. */
    Line line;
    int clock; /* The next one to send of the line. */
    int64_t cycles_sent;

    /* Edges are rounded one by one, so that the error does not add up. */
    Wires wires;
    bool started;
    int64_t line_start_ps;
    double line_start_fraction;
    double cycle_ps;
    double odd_extra_ps;
    double spread_ps;     /* By which a spread clock is behind a steady one. */
    int64_t last_edge_ps; /* The latest that leaves time to stop before the power sequence stops video. */
    int64_t end_ps;

    SlowSource slow[SLOW_SIGNAL_LIMIT];
    size_t slow_count;
    SlowSource *next_slow; /* The one that changes first, or NULL. */
} Generator;

static bool next_line(Generator *generator) {
    generator->clock = 0;
    return lines_next(generator->lines, &generator->line);
}

static void note_progress(const Generator *generator, TraceBatch *batch) {
    const Plan *plan = generator->plan;
    const Mode *mode = &plan->usual.mode;
    const double lines = plan->request.line_limit > 0 ? plan->request.line_limit
                                                      : (double)plan->request.frames * axis_total(&mode->v);
    const double video_ps =
        (double)(plan->schedule.event_ps[VIDEO_RUNS][false] - plan->schedule.event_ps[VIDEO_RUNS][true]);
    batch->done_bytes = (uint64_t)generator->cycles_sent;
    batch->total_bytes = (uint64_t)(plan->request.power ? video_ps / timing_cycle_ps(&plan->usual)
                                                        : lines * axis_total(&mode->h));
}

static bool read_words(Trace *trace, TraceBatch *batch, UNUSED Error *error) {
    Generator *generator = trace->state;
    const size_t word_count = trace->table.channel_count;
    uint32_t *words = (uint32_t *)batch->changes;
    batch->words = words;
    for (size_t room = BATCH_WORDS / word_count; room > 0 && !batch->last;) {
        const size_t count = MIN(room, (size_t)(generator->line.count - generator->clock));
        memcpy(words + batch->row_count * word_count,
               generator->line.words + (size_t)generator->clock * word_count,
               count * word_count * sizeof *words);
        batch->row_count += count;
        room -= count;
        generator->clock += (int)count;
        batch->last = generator->clock == generator->line.count && !next_line(generator);
    }
    batch->end_time = generator->cycles_sent += (int64_t)batch->row_count;
    note_progress(generator, batch);
    return true;
}

static void find_next_slow(Generator *generator) {
    generator->next_slow = NULL;
    for (SlowSource *source = generator->slow; source < generator->slow + generator->slow_count; source++) {
        if (source->next.time_ps < (generator->next_slow ? generator->next_slow->next.time_ps : INT64_MAX))
            generator->next_slow = source;
    }
}

/* Adds the slow changes up to this time. False if the batch has filled first. */
static inline bool add_slow_until(Generator *generator, TraceBatch *batch, int64_t time_ps) {
    while (generator->next_slow && generator->next_slow->next.time_ps <= time_ps) {
        if (batch_room(batch) <= RESERVED_CHANGES / 2)
            return false;
        SlowSource *source = generator->next_slow;
        const double value = source->next.value;
        Change change = {.time = source->next.time_ps, .volts = value, .channel = source->channel};
        if (!source->signal.analog) {
            change.value = value == STRAP_HIGH || value == STRAP_OPEN;
            change.unknown = value >= STRAP_OPEN;
        }
        batch_insert(batch, change);
        generator->end_ps = MAX(generator->end_ps, change.time);
        source->next = slow_step(&source->signal, &generator->plan->schedule, ++source->next_index);
        find_next_slow(generator);
    }
    return true;
}

static double offset_in_line(const Generator *generator, int clock) {
    return generator->line_start_fraction + clock * generator->cycle_ps +
           (clock > generator->line.marked_clock ? generator->odd_extra_ps : 0);
}

static void time_line(Generator *generator) {
    generator->cycle_ps = timing_cycle_ps(generator->line.timing);
    generator->odd_extra_ps = timing_odd_extra_ps(generator->line.timing);
}

static bool next_timed_line(Generator *generator) {
    const double length_ps = offset_in_line(generator, generator->line.count);
    generator->line_start_ps += (int64_t)length_ps;
    generator->line_start_fraction = length_ps - floor(length_ps);
    if (!next_line(generator))
        return false;
    time_line(generator);
    return true;
}

/* The frequency is a square wave, so that its extremes last. */
static void spread_cycle(Generator *generator) {
    const Timing *timing = generator->line.timing;
    const double periods = (double)generator->cycles_sent * timing->spread_hz / timing->mode.clock_hz;
    generator->spread_ps +=
        (periods - floor(periods) < 0.5 ? 1 : -1) * timing->spread_share * generator->cycle_ps;
}

/* A cycle's changes lie after the last edge. So the slow ones up to that edge go first, and a batch can end
 * there; later ones wait, and are sorted in among the cycle's before the batch ends. */
static void add_video(Generator *generator, TraceBatch *batch) {
    const Line *line = &generator->line;
    Wires *wires = &generator->wires;
    while (add_slow_until(generator, batch, wires->edge_ps) && batch_room(batch) > BATCH_CHANGES / 2) {
        const bool more = generator->clock < line->count || next_timed_line(generator);
        const int clock = generator->clock++;
        const int64_t edge_ps = generator->line_start_ps +
                                (int64_t)floor(offset_in_line(generator, clock) + generator->spread_ps + 0.5);
        if (!more || edge_ps > generator->last_edge_ps) {
            const int64_t stopped_ps = wires_finish(wires, batch);
            generator->end_ps = MAX(generator->end_ps, stopped_ps);
            lines_free(generator->lines);
            generator->lines = NULL;
            return;
        }
        wires_add_cycle(wires, batch, line->words + (size_t)clock * wires->link.word_count,
                        clock == line->marked_clock ? line->unknown : NULL, edge_ps, line->timing);
        if (line->timing->spread_share > 0)
            spread_cycle(generator);
        generator->cycles_sent++;
    }
}

static void start_video(Generator *generator, TraceBatch *batch) {
    const Plan *plan = generator->plan;
    const int64_t *video_ps = plan->schedule.event_ps[VIDEO_RUNS];
    const double longest_cycle_ps = fmax(timing_cycle_ps(&plan->usual), timing_cycle_ps(&plan->odd));
    time_line(generator);
    generator->line_start_ps = video_ps[true] + llround(generator->cycle_ps);
    generator->last_edge_ps =
        plan->request.power ? video_ps[false] - llround(4 * longest_cycle_ps) : INT64_MAX;
    wires_start(&generator->wires, batch, generator->line.words, video_ps[true]);
    generator->started = true;
}

static bool read_changes(Trace *trace, TraceBatch *batch, Error *error) {
    Generator *generator = trace->state;
    if (generator->lines && !generator->started)
        start_video(generator, batch);
    if (generator->lines)
        add_video(generator, batch);
    if (generator->lines && generator->next_slow &&
        generator->next_slow->next.time_ps < generator->wires.edge_ps && generator->cycles_sent > 0)
        return FAIL(error, "the PWM is too fast for so long a clock cycle");
    batch->last = !generator->lines && add_slow_until(generator, batch, INT64_MAX);
    batch->end_time = generator->end_ps;
    note_progress(generator, batch);
    return true;
}

static void close_generator(void *state) {
    lines_free(((Generator *)state)->lines);
    free(state);
}

static bool declare_slow(Generator *generator, SignalTable *table, Error *error) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        SlowSignal signal;
        if (!slow_signal(&signal, generator->plan, role))
            continue;
        SlowSource *source = &generator->slow[generator->slow_count++];
        *source = (SlowSource){signal, .next = signal.steps[0]};
        if (!signals_add_channels(table, !signal.analog, &source->channel, error) ||
            !signals_add(table, "", role_name(generator->plan->request.panel, role).text, !signal.analog,
                         source->channel, 0, error))
            return false;
    }
    find_next_slow(generator);
    return true;
}

static bool prepare(Generator *generator, SignalTable *table, Error *error) {
    const Plan *plan = generator->plan;
    const Panel *panel = plan->request.panel;
    generator->end_ps = plan->schedule.end_ps;
    if (plan->request.form != FORM_NONE) {
        generator->lines = lines_create(plan, error);
        if (!generator->lines)
            return false;
        next_line(generator);
    }
    if (plan->request.form == FORM_WORDS)
        return panel->link.type == LINK_LVDS ? raw_declare_lvds(table, panel_lane_count(panel), error)
                                             : raw_declare_rgb(table, error);
    table->four_state = true;
    return (!generator->lines || wires_init(&generator->wires, plan, table, error)) &&
           declare_slow(generator, table, error);
}

Trace *generator_open(const Plan *plan, Error *error) {
    static const TraceFormat words = {"generated words", NULL, NULL, read_words, close_generator};
    static const TraceFormat changes = {"generated changes", NULL, NULL, read_changes, close_generator};
    Trace *trace = allocate(1, sizeof *trace, error);
    if (!trace)
        return NULL;
    Generator *generator = trace->state = allocate(1, sizeof *generator, error);
    trace->format = plan->request.form == FORM_WORDS ? &words : &changes;
    trace->name = generator ? string_copy("the generated stimulus", error) : NULL;
    if (trace->name) {
        generator->plan = plan;
        if (prepare(generator, &trace->table, error))
            return trace;
    }
    trace_close(trace);
    return NULL;
}

bool generator_check_options(const Plan *plan, WiringRequest *wiring, double *clock_hz, Error *error) {
    const Straps *straps = &plan->request.panel->straps;
    *clock_hz = plan->request.form == FORM_WORDS ? plan->usual.mode.clock_hz : 0;
    for (size_t i = 0; i < straps->count && !plan->straps_are_signals; i++) {
        char assignment[64];
        format_into(assignment, sizeof assignment, "%s=%s", straps->names[i],
                    strap_level_name(plan->request.straps.of[i]));
        if (!request_add_strap(wiring, assignment, error))
            return false;
    }
    return true;
}
