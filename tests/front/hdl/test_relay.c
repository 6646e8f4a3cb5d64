/* Changes that go through a relay are judged as if they had been pushed one by one. */
#include "front/api/video.h"
#include "front/hdl/feed.h"

#define CYCLES (FRAME_CLOCKS + 2 * LINE_CLOCKS)
#define DISP_WORD 3
#define DISP_CYCLE 5000

typedef struct {
    int tick_exponent;
    uint64_t half_period_ticks;
    bool keeps_only_order;
    bool wants_thread;
} Simulator;

typedef struct {
    Feed feed;
    Relay relay; /* All zeros where the changes go straight to the feed. */
    bool was_refused;
    size_t block_count;
} Bench;

static void take_block(void *context, const RelayEntry *entries, size_t count) {
    Bench *bench = context;
    bench->was_refused = bench->was_refused || !feed_block(&bench->feed, entries, count);
    bench->block_count++;
}

static void start(Bench *bench, const Simulator *simulator, bool has_relay) {
    vpanel *panel = open_for_changes();
    assert_done(vpanel_connect(panel, "disp", DISP_WORD, 0, 1), panel);
    assert_done(!simulator->keeps_only_order || vpanel_set_clock(panel, CLOCK_HZ), panel);
    *bench = (Bench){.feed = {panel, 1u | 1u << DISP_WORD, .keeps_only_order = simulator->keeps_only_order}};
    feed_set_tick(&bench->feed, simulator->tick_exponent);
    Error error;
    assert_ok(!has_relay ||
                  relay_start(&bench->relay, (RelaySink){bench, take_block}, simulator->wants_thread,
                              MAX(simulator->half_period_ticks, 1) * 100000, &error),
              error);
}

static void change(Bench *bench, uint64_t ticks, unsigned word, uint32_t level) {
    if (!bench->relay.storage) {
        bench->was_refused |= !feed_word(&bench->feed, ticks, word, level, 0);
    } else if (relay_add(&bench->relay, ticks, word, level)) {
        relay_wait(&bench->relay);
        relay_hand_over(&bench->relay);
    }
}

/* As Verilator gives them: the clock's edge, then what it moves, with repeats and unwired words. */
static void simulate(Bench *bench, const Simulator *simulator) {
    uint32_t word = video_word(0, 1);
    for (size_t cycle = 0; cycle < CYCLES; cycle++) {
        const uint64_t ticks = 2 * cycle * simulator->half_period_ticks;
        change(bench, ticks, 0, word);
        word = video_word(cycle, 1);
        change(bench, ticks, 0, word);
        if (cycle % 1000 == 0) {
            change(bench, ticks, 1, (uint32_t)cycle);
            change(bench, ticks, DISP_WORD, cycle >= DISP_CYCLE);
            change(bench, ticks + simulator->half_period_ticks / 2, 0, word);
        }
        change(bench, ticks + simulator->half_period_ticks, 0, word | CLOCK_BIT);
    }
    relay_stop(&bench->relay);
    assert_done(!bench->was_refused && feed_finish(&bench->feed, 0), bench->feed.panel);
}

TEST(a_relay_changes_no_finding) {
    static const Simulator simulators[] = {
        {-12, HALF_PERIOD_PS, false, true},
        {-15, HALF_PERIOD_PS * 1000 + 499, false, true},
        {-9, 56, false, false},
        {0, 1, true, false},
        {-12, 0, true, true},
    };
    for (const Simulator *simulator = simulators; simulator < simulators + COUNT_OF(simulators);
         simulator++) {
        Bench direct;
        Bench relayed;
        start(&direct, simulator, false);
        start(&relayed, simulator, true);
        simulate(&direct, simulator);
        simulate(&relayed, simulator);
        const vpanel_result *result = vpanel_get_result(relayed.feed.panel);
        assert_done(result, relayed.feed.panel);
        assert_int_equal(result->whole_frames, 1);
        assert_near(rule_of(result, "h.active")->measured_max, WIDTH - 1, 0);
        assert_true(relayed.block_count > 2);
        assert_string_equal(vpanel_get_report(relayed.feed.panel, "json"),
                            vpanel_get_report(direct.feed.panel, "json"));
        vpanel_close(direct.feed.panel);
        vpanel_close(relayed.feed.panel);
    }
}

TEST(a_block_that_is_not_full_is_handed_over_in_time) {
    Bench bench;
    start(&bench, &(Simulator){-12, 1, false, false}, true);
    change(&bench, 5, DISP_WORD, 0);
    change(&bench, 100004, DISP_WORD, 1);
    assert_int_equal(bench.block_count, 0);
    change(&bench, 100005, DISP_WORD, 0);
    assert_int_equal(bench.block_count, 1);
    relay_stop(&bench.relay);
    vpanel_close(bench.feed.panel);
}

TEST(a_time_that_cannot_be_is_refused) {
    static const struct {
        uint64_t ticks;
        const char *words;
    } cases[] = {{1500, "from 2000 ps to 1500 ps"}, {500, "from 2000 ps to 500 ps"}, {UINT64_MAX, "26 days"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bench bench;
        start(&bench, &(Simulator){-12, HALF_PERIOD_PS, false, false}, true);
        change(&bench, 1000, 0, 0);
        change(&bench, 2000, 0, CLOCK_BIT);
        change(&bench, cases[i].ticks, 0, 0);
        change(&bench, cases[i].ticks, DISP_WORD, 0);
        relay_stop(&bench.relay);
        assert_refused(!bench.was_refused, bench.feed.panel, cases[i].words);
        vpanel_close(bench.feed.panel);
    }
}

TEST(each_flip_is_a_rise_with_a_fall_before_the_next_change) {
    static const Change toggles[] = {{0, .value = 1},
                                     {10, .value = CLOCK_BIT | 1},
                                     {10, .value = 7, .channel = 1},
                                     {20, .value = 2},
                                     {21, .value = 3},
                                     {30, .value = 4},
                                     {30, .value = CLOCK_BIT | 4}};
    Change unfolded[2 * COUNT_OF(toggles)];
    for (size_t cut = 0; cut < COUNT_OF(toggles); cut++) {
        ToggleClock so_far = {0};
        size_t count = toggle_clock_unfold(&so_far, toggles, cut, unfolded);
        count += toggle_clock_unfold(&so_far, toggles + cut, COUNT_OF(toggles) - cut, unfolded + count);
        Text listing = {0};
        for (const Change *change = unfolded; change < unfolded + count; change++)
            text_printf(&listing, "%d:%u=%s%u ", (int)change->time, change->channel,
                        change->value & CLOCK_BIT ? "^" : "", change->value & ~CLOCK_BIT);
        assert_string_equal(listing.data,
                            "0:0=1 10:0=^1 10:1=7 15:0=1 20:0=^2 21:0=2 21:0=3 30:0=4 30:0=^4 ");
        text_free(&listing);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_relay_changes_no_finding),
        cmocka_unit_test(a_block_that_is_not_full_is_handed_over_in_time),
        cmocka_unit_test(a_time_that_cannot_be_is_refused),
        cmocka_unit_test(each_flip_is_a_rise_with_a_fall_before_the_next_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
