/* The generator and the checker read the same mapping tables, so both are held here to literal words that
 * were written from the datasheets' tables. */
#include "harness/stimulus/trial.h"

#define LANE(lane, bit) (UINT64_C(1) << (7 * (lane) + (bit)))
#define TA(bit) LANE(0, bit)
#define TB(bit) LANE(1, bit)
#define TC(bit) LANE(2, bit)
#define TD(bit) LANE(3, bit)
#define TE(bit) LANE(4, bit)

/* DE is active, and the syncs, which are active low, are not. */
#define IN_PICTURE (TC(6) | TC(5) | TC(4))

/* What bits 0 to 7 of blue, green and red set, each alone. A bit that a mapping lacks sets nothing. */
typedef uint64_t BitTable[24];

/* clang-format off */
static const BitTable vesa_24 = {
    TB(5), TB(6), TC(0), TC(1), TC(2), TC(3), TD(4), TD(5),
    TA(6), TB(0), TB(1), TB(2), TB(3), TB(4), TD(2), TD(3),
    TA(0), TA(1), TA(2), TA(3), TA(4), TA(5), TD(0), TD(1)};
static const BitTable jeida_24 = {
    TD(4), TD(5), TB(5), TB(6), TC(0), TC(1), TC(2), TC(3),
    TD(2), TD(3), TA(6), TB(0), TB(1), TB(2), TB(3), TB(4),
    TD(0), TD(1), TA(0), TA(1), TA(2), TA(3), TA(4), TA(5)};
static const BitTable jeida_18 = {
    0, 0, TB(5), TB(6), TC(0), TC(1), TC(2), TC(3),
    0, 0, TA(6), TB(0), TB(1), TB(2), TB(3), TB(4),
    0, 0, TA(0), TA(1), TA(2), TA(3), TA(4), TA(5)};
/* Of ten bits the picture gives the top eight, and its top two again as the lowest. */
static const BitTable vesa_30 = {
    TC(0), TC(1), TC(2), TC(3), TD(4), TD(5), TE(4) | TB(5), TE(5) | TB(6),
    TB(1), TB(2), TB(3), TB(4), TD(2), TD(3), TE(2) | TA(6), TE(3) | TB(0),
    TA(2), TA(3), TA(4), TA(5), TD(0), TD(1), TE(0) | TA(0), TE(1) | TA(1)};
static const BitTable jeida_30 = {
    TD(4), TD(5), TB(5), TB(6), TC(0), TC(1), TC(2) | TE(4), TC(3) | TE(5),
    TD(2), TD(3), TA(6), TB(0), TB(1), TB(2), TB(3) | TE(2), TB(4) | TE(3),
    TD(0), TD(1), TA(0), TA(1), TA(2), TA(3), TA(4) | TE(0), TA(5) | TE(1)};
/* clang-format on */

typedef struct {
    Plan plan;
    Lines *lines;
    Line line;
} Sender;

static void send_to_first_row(Sender *sender, const StimulusRequest *request) {
    Error error;
    assert_ok(plan_create(&sender->plan, request, &error), error);
    assert_ok(sender->lines = lines_create(&sender->plan, &error), error);
    const int lines_before =
        plan_lead_in_lines(&sender->plan) + first_picture_line(request->panel, &sender->plan.usual.mode);
    for (int i = 0; i <= lines_before; i++)
        assert_true(lines_next(sender->lines, &sender->line));
}

/* The symbols of one link at one clock, with lane 0 lowest. */
static uint64_t symbols_at(const Sender *sender, unsigned clock, unsigned link) {
    const Link *shape = &sender->plan.request.panel->link;
    uint64_t symbols = 0;
    for (unsigned i = 0; i < shape->lanes_per_link; i++) {
        const unsigned lane = link * shape->lanes_per_link + i;
        symbols |= (uint64_t)(sender->line.words[clock * shape->word_count + lane / 4] >> lane % 4 * 7 & 0x7F)
                   << 7 * i;
    }
    return symbols;
}

/* Sends each of the 24 bits of a pixel alone. */
static void assert_sends(const Panel *panel, const char *straps, const BitTable table, uint64_t controls) {
    StimulusRequest request = request_of(panel, "");
    WiringRequest wiring = {0};
    Image image;
    Error error;
    assert_ok(!straps || request_add_strap(&wiring, straps, &error), error);
    assert_ok(wiring_read_straps(panel, &wiring, &request.straps, &request.straps_given, &error), error);
    assert_ok(image_init(&image, panel->width, panel->height, &error), error);
    request.pattern.image = &image;
    const unsigned links = panel->link.pixels_per_clock;
    for (unsigned bit = 0; bit < 24; bit++) {
        const unsigned x = bit % 8;
        uint8_t *colour = &image.rgb[3 * x + 2 - bit / 8];
        *colour = (uint8_t)(1u << bit % 8);
        Sender sender;
        send_to_first_row(&sender, &request);
        assert_int_equal(symbols_at(&sender, x / links, x % links), table[bit] | controls);
        lines_free(sender.lines);
        *colour = 0;
    }
    image_free(&image);
    request_free(&wiring);
}

TEST(each_strap_setting_sends_its_datasheets_bits) {
    static const struct {
        const char *panel;
        const char *strap;
        const uint64_t *table;
    } settings[] = {
        {"tcg104", "MODE=high", vesa_24},       {"tcg104", "MODE=low", jeida_18},
        {"tcg084", "SELLVDS=low", vesa_24},     {"tcg084", "SELLVDS=high", jeida_24},
        {"dm-tft700", "SELLVDS=open", vesa_24}, {"dm-tft700", "SELLVDS=high", jeida_24},
        {"dm-tft700", "BITSEL=high", jeida_18},
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        Error error;
        Panel *panel = panel_open(settings[i].panel, &error);
        assert_ok(panel, error);
        assert_sends(panel, settings[i].strap, settings[i].table, IN_PICTURE);
        panel_free(panel);
    }
}

TEST(deep_dual_and_own_mappings_send_their_bits) {
    static const BitTable own = {[4] = TB(3), TB(2), TB(1),        TB(0), [12] = TA(1), TA(0),
                                 TB(5),       TB(4), [20] = TA(5), TA(4), TA(3),        TA(2)};
    static const struct {
        const char *link;
        const uint64_t *table;
        uint64_t controls;
    } links[] = {
        {"'mapping': 'vesa-30'", vesa_30, IN_PICTURE},
        {"'mapping': 'jeida-30', 'links': 2", jeida_30, IN_PICTURE},
        {"'mapping': 'vesa-24', 'links': 2", vesa_24, IN_PICTURE},
        {"'mapping': 'own'", own, TA(6)},
    };
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        Panel *panel = lvds_panel(links[i].link);
        assert_sends(panel, NULL, links[i].table, links[i].controls);
        panel_free(panel);
    }
}

static void assert_parallel_words(const char *name, int picture_clock, uint32_t first_word,
                                  uint32_t last_bit_word) {
    Error error;
    Panel *panel = panel_open(name, &error);
    assert_ok(panel, error);
    const StimulusRequest request = request_of(panel, "pattern=walking-bit hback-porch=48 hsync-len=96");
    Sender sender;
    send_to_first_row(&sender, &request);
    assert_int_equal(sender.line.words[picture_clock - 1], 0x3000000);
    assert_int_equal(sender.line.words[picture_clock], first_word);
    assert_int_equal(sender.line.words[picture_clock + 23], last_bit_word);
    lines_free(sender.lines);
    panel_free(panel);
}

TEST(parallel_words_have_each_pin_in_its_place) {
    assert_parallel_words("tcg043", 96 + 48, 0x7000001, 0x7800000);
    /* It has no B0 or B1, and starts a line after HSYNC. */
    assert_parallel_words("tcg057", 48, 0x7000000, 0x7800000);
}

/* Of the colour bars, yellow has all of lane 0 set, and the cyan after it only G0, which is sent first. */
TEST(a_serial_word_starts_two_bits_after_the_clock_rises) {
    Panel *panel = lvds_panel("'mapping': 'vesa-24'");
    const StimulusRequest request = request_of(panel, "link=serial lines=1");
    Plan plan;
    TraceBatch batch;
    Error error;
    assert_ok(plan_create(&plan, &request, &error) && batch_init(&batch, &error), error);
    Trace *trace = generator_open(&plan, &error);
    assert_ok(trace && trace_read(trace, &batch, &error), error);
    const int64_t cyan_rise_ps = (plan_lead_in_lines(&plan) * 20 + 2 + 1) * INT64_C(100000);
    char seen[2][10] = {"", ""};
    for (int slot = 0; slot < 9; slot++) {
        for (const Change *change = batch.changes;
             change->time <= cyan_rise_ps + (2 * slot + 1) * 100000 / 14; change++)
            seen[change->channel][slot] = (char)('0' + (change->value & 1));
    }
    assert_string_equal(seen[0], "11"
                                 "1100011");
    assert_string_equal(seen[1], "11"
                                 "1000000");
    batch_free(&batch);
    trace_close(trace);
    panel_free(panel);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_strap_setting_sends_its_datasheets_bits),
        cmocka_unit_test(deep_dual_and_own_mappings_send_their_bits),
        cmocka_unit_test(parallel_words_have_each_pin_in_its_place),
        cmocka_unit_test(a_serial_word_starts_two_bits_after_the_clock_rises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
