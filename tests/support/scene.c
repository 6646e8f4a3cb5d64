#include "support/scene.h"

#include "base/text.h"
#include "support/test.h"

#define LEAD_LINES 3

const SceneMode scene_mode = {20, 3, 8, 8, 10, 2, 4, 4};

uint32_t scene_pixel(int frame, int row, int column) {
    return (uint32_t)(1 + column + 31 * row + 977 * frame) * UINT32_C(2654435761) >> 8;
}

size_t scene_cycle(const Scene *scene, int frame, int row, int column) {
    const SceneMode *mode = &scene->mode;
    const int cycle =
        (LEAD_LINES + frame * mode->v_total + mode->v_start + row) * mode->h_total + mode->h_start + column;
    return (size_t)cycle;
}

static uint32_t word_at(const SceneMode *mode, int cycle) {
    const int frame_clocks = mode->h_total * mode->v_total;
    const int since_sync = cycle - LEAD_LINES * mode->h_total + 2 * frame_clocks;
    const int since_picture = since_sync - mode->v_start * mode->h_total - mode->h_start;
    const int row = since_picture % frame_clocks / mode->h_total;
    const int column = since_picture % mode->h_total;
    const bool active = row < mode->v_active && column < mode->h_active;
    return (since_sync % mode->h_total >= mode->h_sync ? AT_HSYNC : 0) |
           (since_sync % frame_clocks >= mode->v_sync * mode->h_total ? AT_VSYNC : 0) |
           (active ? AT_DE | scene_pixel(since_picture / frame_clocks - 2, row, column) : 0);
}

Scene *scene_create(SceneMode mode, int frames) {
    Error error;
    Scene *scene = allocate(1, sizeof *scene, &error);
    assert_ok(scene, error);
    scene->mode = mode;
    scene->timing = (SceneTiming){100000, 0.5, false, {50000, 50000, 50000, 50000}, .clock_word = "1100011"};
    scene->cycle_count = (size_t)(frames * mode.v_total + 2 * LEAD_LINES) * (size_t)mode.h_total;
    assert_in_range(scene->cycle_count, 1, SCENE_CYCLE_LIMIT);
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++)
        scene->words[cycle] = word_at(&mode, (int)cycle);
    return scene;
}

void scene_free(Scene *scene) {
    signals_free(&scene->table);
    free(scene);
}

void scene_remove_cycles(Scene *scene, size_t first, size_t count) {
    scene->cycle_count -= count;
    memmove(scene->words + first, scene->words + first + count,
            (scene->cycle_count - first) * sizeof(uint32_t));
}

void scene_freeze(Scene *scene, size_t first, uint32_t mask) {
    for (size_t cycle = first; cycle < scene->cycle_count; cycle++)
        scene->words[cycle] = (scene->words[cycle] & ~mask) | (scene->words[first] & mask);
}

static uint32_t channel_named(Scene *scene, const char *name, uint32_t width) {
    SignalTable *table = &scene->table;
    for (size_t i = 0; i < table->signal_count; i++) {
        if (strcmp(table->signals[i].name, name) == 0)
            return table->signals[i].channel;
    }
    Error error;
    uint32_t channel = 0;
    table->four_state = true;
    assert_ok(signals_add_channels(table, width, &channel, &error) &&
                  signals_add(table, "", name, width, channel, 0, &error),
              error);
    return channel;
}

/* Keeps the changes in time order, and those of one time in the order of their adding. */
static void add_change(Scene *scene, const char *name, uint32_t width, double time_ps, uint32_t value,
                       uint32_t unknown) {
    const Change change = {.time = llround(time_ps),
                           .value = value,
                           .unknown = unknown,
                           .channel = channel_named(scene, name, width)};
    assert_true(scene->change_count < SCENE_CHANGE_LIMIT);
    size_t place = scene->change_count++;
    for (; place > 0 && scene->changes[place - 1].time > change.time; place--)
        scene->changes[place] = scene->changes[place - 1];
    scene->changes[place] = change;
    scene->end_ps = MAX(scene->end_ps, change.time);
}

void scene_set(Scene *scene, const char *name, int64_t time_ps, char level) {
    add_change(scene, name, 1, (double)time_ps, level == '1' || level == 'z', level == 'x' || level == 'z');
}

/* Cycle n is sampled at (n + 1) periods, plus the pauses up to it. */
void scene_as_parallel(Scene *scene, const char *omitted) {
    static const struct {
        const char *name;
        uint32_t width, shift, delay;
    } pins[] = {{"hsync", 1, 24, 0}, {"vsync", 1, 25, 1}, {"de", 1, 26, 2},
                {"red", 8, 16, 3},   {"green", 8, 8, 3},  {"blue", 8, 0, 3}};
    const SceneTiming *timing = &scene->timing;
    const double first_phase = timing->samples_on_fall ? 1 - timing->duty : timing->duty;
    double edge_ps = 0;
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++) {
        for (size_t i = 0; i < COUNT_OF(pins); i++) {
            const uint32_t unknown = scene->unknown[cycle] >> pins[i].shift & low_bits(pins[i].width);
            const uint32_t value = scene->words[cycle] >> pins[i].shift & low_bits(pins[i].width) & ~unknown;
            if (!strstr(omitted, pins[i].name))
                add_change(scene, pins[i].name, pins[i].width,
                           cycle > 0 ? edge_ps + timing->delay_ps[pins[i].delay] : 0, value, unknown);
        }
        const double next_edge_ps = edge_ps + timing->period_ps + scene->pause_ps[cycle];
        if (!strstr(omitted, "clk")) {
            add_change(scene, "clk", 1, cycle > 0 ? edge_ps + first_phase * timing->period_ps : 0,
                       timing->samples_on_fall, 0);
            add_change(scene, "clk", 1, next_edge_ps, !timing->samples_on_fall, 0);
        }
        edge_ps = next_edge_ps;
    }
}

/* vesa-24, from the table in the datasheets. */
static uint32_t vesa_word(uint32_t rgb) {
    const uint32_t r = rgb >> 16 & 0xFF, g = rgb >> 8 & 0xFF, b = rgb & 0xFF;
    return (r & 63) | (g & 63) << 6 | (b & 63) << 12 | (rgb >> 24 & 7) << 18 | r >> 6 << 21 | g >> 6 << 23 |
           b >> 6 << 25;
}

static void add_wire(Scene *scene, const char *name, double time_ps, uint32_t level, uint32_t unknown) {
    char wire[16];
    format_into(wire, sizeof wire, "%s%s", name, scene->timing.paired ? "_p" : "");
    add_change(scene, wire, 1, time_ps, level & ~unknown, unknown);
    format_into(wire, sizeof wire, "%s_n", name);
    if (scene->timing.paired)
        add_change(scene, wire, 1, time_ps, (!level) & ~unknown, unknown);
}

void scene_as_serial(Scene *scene) {
    static const char *const lanes[] = {"lane0", "lane1", "lane2", "lane3"};
    const SceneTiming *timing = &scene->timing;
    double word_ps = 0;
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++) {
        word_ps += scene->pause_ps[cycle];
        for (unsigned slot = 0; slot < 7; slot++) {
            const double time_ps = word_ps + slot * timing->period_ps / 7;
            add_wire(scene, "clk", time_ps, timing->clock_word[slot] == '1', 0);
            for (unsigned lane = 0, bit = 6 - slot; lane < 4; lane++, bit += 7)
                add_wire(scene, lanes[lane], time_ps + (lane == 1 && time_ps > 0 ? timing->skew_ps : 0),
                         vesa_word(scene->words[cycle]) >> bit & 1,
                         vesa_word(scene->unknown[cycle]) >> bit & 1);
        }
        word_ps += timing->period_ps;
    }
}

/* Of a channel's changes within one sample only the last shows, which is how a checker takes them too. */
void scene_sample(Scene *scene, int64_t period_ps, int64_t phase_ps) {
    scene->table.time_base = TIME_SAMPLED;
    scene->table.four_state = false;
    for (size_t i = 0; i < scene->table.channel_count; i++)
        scene->table.channels[i].resolution_ps = (double)period_ps;
    for (Change *change = scene->changes; change < scene->changes + scene->change_count; change++)
        change->time = (change->time + phase_ps + period_ps - 1) / period_ps * period_ps;
    scene->end_ps = scene->changes[scene->change_count - 1].time;
}
