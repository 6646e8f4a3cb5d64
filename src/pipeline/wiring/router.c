#include "pipeline/wiring/router.h"

#include "pipeline/wiring/routes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define STATE_CAPACITY 1024
#define SAMPLE_CAPACITY 1024

struct Router {
    const Wiring *wiring;
    PinSink sink;
    Routes routes;
    uint8_t *first_route;       /* For each channel, its first route's number plus one; 0 if it has none. */
    const Route **plain_routes; /* For each channel, its first route if all of them are only_first_word. */
    Comparators comparators;

    PinState state;
    bool pending; /* The state has not been handed on. */

    /* Video pins whose instrument is not recording. In a simulation, a pin with no value is x instead. */
    uint32_t absent[WORD_LIMIT];

    PinState states[STATE_CAPACITY];
    size_t state_count;
    AnalogSample samples[SAMPLE_CAPACITY];
    size_t sample_count;
};

static void flush(Router *router, bool gap_follows, int64_t gap_time) {
    const PinBatch batch = {router->states,       router->state_count, router->samples,
                            router->sample_count, gap_follows,         gap_time};
    if (batch.state_count > 0 || batch.sample_count > 0 || gap_follows)
        router->sink.take(router->sink.context, &batch);
    router->state_count = 0;
    router->sample_count = 0;
}

static void note_presence(Router *router, const Route *route, bool present) {
    if (route->word == SLOW_WORD || router->wiring->table->channels[route->channel].resolution_ps == 0)
        return;
    router->absent[route->word] =
        present ? router->absent[route->word] & ~route->mask : router->absent[route->word] | route->mask;
    const bool any_absent = router->absent[0] | router->absent[1] | router->absent[2];
    uint32_t *slow = &router->state.level[SLOW_WORD];
    *slow = any_absent ? *slow | VIDEO_NOT_RECORDED : *slow & ~VIDEO_NOT_RECORDED;
}

static void settle(Router *router) {
    if (!router->pending)
        return;
    if (router->comparators.changed)
        comparators_settle(&router->comparators, &router->state);
    router->states[router->state_count++] = router->state;
    router->pending = false;
    if (router->state_count == STATE_CAPACITY)
        flush(router, false, 0);
}

static inline uint32_t rotate_left(uint32_t word, unsigned count) {
    return word << count | word >> (-count & 31);
}

static inline void move_bits(const Route *route, const Change *change, uint32_t *level, uint32_t *unknown) {
    const uint32_t unknown_bits = rotate_left(change->unknown, route->rotation) & route->mask;
    const uint32_t bits =
        (rotate_left(change->value, route->rotation) & route->mask) ^ (route->invert & ~unknown_bits);
    *level = (*level & ~route->mask) | bits;
    *unknown = (*unknown & ~route->mask) | unknown_bits;
}

static void apply(Router *router, const Route *route, const Change *change, bool present) {
    if (change->time != router->state.time)
        settle(router);
    router->state.time = change->time;
    router->pending = true;
    note_presence(router, route, present);
    if (!route->analog) {
        move_bits(route, change, &router->state.level[route->word], &router->state.unknown[route->word]);
        return;
    }
    comparators_set(&router->comparators, route->rotation, change->volts);
    router->samples[router->sample_count++] = (AnalogSample){change->time, change->volts, route->rotation};
    if (router->sample_count == SAMPLE_CAPACITY)
        flush(router, false, 0);
}

/* Takes the value from every channel of one source or, for a gap, of all. */
static void forget(Router *router, const Change *end) {
    for (const Route *route = router->routes.items; route < router->routes.items + router->routes.count;
         route++) {
        if (end->channel == CHANNEL_ENDED &&
            router->wiring->table->channels[route->channel].source != end->value)
            continue;
        Change nothing = {.time = end->time, .unknown = UINT32_MAX};
        if (route->analog)
            nothing.volts = NAN;
        apply(router, route, &nothing, false);
    }
}

static void take_any_change(Router *router, const Change *change) {
    if (change->channel == CHANNEL_GAP) {
        settle(router);
        flush(router, true, change->time);
        forget(router, change);
        router->pending = false;
    } else if (change->channel == CHANNEL_ENDED) {
        forget(router, change);
    } else if (router->first_route[change->channel] > 0) {
        const Route *route = &router->routes.items[router->first_route[change->channel] - 1];
        do
            apply(router, route, change, true);
        while (!route++->last);
    }
}

static void fill_other_words(PinState *state, const PinState *end, PinState others) {
    for (; state < end; state++) {
        memcpy(state->level + 1, others.level + 1, sizeof others.level - sizeof *others.level);
        memcpy(state->unknown, others.unknown, sizeof others.unknown);
    }
}

/* Tuned kernel: changes between known levels in the first word, which stays in a register.
 * Returns the first change of another kind. */
static const Change *take_video_changes(Router *router, const Change *change, const Change *end) {
    const size_t channel_count = router->wiring->table->channel_count;
    const Route *const *const plain_routes = router->plain_routes;
    const size_t first = router->state_count;
    const uint32_t unknown = router->state.unknown[0];
    PinState *out = router->states + first;
    int64_t time = router->state.time;
    uint32_t level = router->state.level[0];
    for (end = change + MIN((size_t)(end - change), STATE_CAPACITY - 1 - first); change < end; change++) {
        const Route *route = change->channel < channel_count ? plain_routes[change->channel] : NULL;
        if (!route || change->unknown != 0 || (unknown & route->channel_mask))
            break;
        out->time = time;
        out->level[0] = level;
        out += change->time != time;
        time = change->time;
        level &= ~route->channel_mask;
        do
            level |= (rotate_left(change->value, route->rotation) & route->mask) ^ route->invert;
        while (!route++->last);
    }
    router->state_count = (size_t)(out - router->states);
    router->state.time = time;
    router->state.level[0] = level;
    fill_other_words(router->states + first, out, router->state);
    return change;
}

void router_feed(Router *router, const Change *changes, size_t count) {
    const Change *const end = changes + count;
    for (const Change *change = changes; change < end;) {
        take_any_change(router, change++);
        if (router->state_count > STATE_CAPACITY / 2)
            flush(router, false, 0);
        if (router->pending && !router->comparators.changed &&
            !(router->state.level[SLOW_WORD] & VIDEO_NOT_RECORDED))
            change = take_video_changes(router, change, end);
    }
    flush(router, false, 0);
}

void router_feed_rows(Router *router, const uint32_t *words, size_t row_count, int64_t first_row) {
    const size_t row_words = router->wiring->table->channel_count;
    Change changes[256];
    for (size_t done = 0; done < row_count * row_words;) {
        size_t count = 0;
        for (; count < COUNT_OF(changes) && done < row_count * row_words; done++)
            changes[count++] = (Change){.time = first_row + (int64_t)(done / row_words),
                                        .value = words[done],
                                        .channel = (uint32_t)(done % row_words)};
        router_feed(router, changes, count);
    }
}

void router_finish(Router *router) {
    settle(router);
    flush(router, false, 0);
}

bool router_is_straight(const Router *router) {
    const Wiring *wiring = router->wiring;
    for (const Route *route = router->routes.items; route < router->routes.items + router->routes.count;
         route++) {
        if (route->channel != route->word || route->word == SLOW_WORD || route->rotation != 0 ||
            route->invert != 0)
            return false;
    }
    for (Role role = ROLE_CONTROL; role < ROLE_LANE_N; role++) {
        const Bus *wire = &wiring->wires[role];
        const unsigned width = role_is_lane(role)     ? SYMBOL_BITS
                               : role_is_colour(role) ? wiring->panel->link.colour_bits
                                                      : 1;
        for (unsigned bit = 0; role_on_panel(wiring->panel, role) && bit < width; bit++) {
            if (wire->width != width || !wire->bits[bit].signal)
                return false;
        }
    }
    return wiring->table->channel_count == wiring->panel->link.word_count;
}

const PinState *router_state(const Router *router) {
    return &router->state;
}

const AnalogInput *router_analog_inputs(const Router *router, size_t *count) {
    *count = router->comparators.count;
    return router->comparators.inputs;
}

Router *router_create(const Wiring *wiring, PinSink sink, Error *error) {
    Router *router = allocate(1, sizeof *router, error);
    if (!router)
        return NULL;
    router->wiring = wiring;
    router->sink = sink;
    router->first_route = allocate(wiring->table->channel_count, 1, error);
    router->plain_routes = allocate(wiring->table->channel_count, sizeof(const Route *), error);
    if (!router->first_route || !router->plain_routes) {
        router_free(router);
        return NULL;
    }
    comparators_init(&router->comparators, wiring->panel);
    routes_compile(&router->routes, &router->comparators, wiring);
    router->state = router->routes.initial;
    for (size_t i = router->routes.count; i-- > 0;) {
        const Route *route = &router->routes.items[i];
        router->first_route[route->channel] = (uint8_t)(i + 1);
        router->plain_routes[route->channel] = route->only_first_word ? route : NULL;
        note_presence(router, route, false);
    }
    return router;
}

void router_free(Router *router) {
    if (!router)
        return;
    free(router->first_route);
    free(router->plain_routes);
    free(router);
}
