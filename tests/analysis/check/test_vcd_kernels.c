/* The quick ways to read a VCD give what the plain reader does, which alone reads one that comes bytewise. */
#include "base/file.h"
#include "support/capture_files.h"
#include "support/listing.h"
#include "support/pieces.h"
#include "support/test.h"

#define DECLARATIONS                                                                                         \
    "$var wire 1 ! a $end $var wire 1 # b $end $var wire 1 ab c $end $var wire 6 b d $end "                  \
    "$var wire 32 %%&' e $end $var wire 9 longcode f $end $var wire 40 w g $end $var real 64 v h $end "      \
    "$var string 1 s i $end $enddefinitions $end\n"

static uint32_t random_state;

static uint32_t random_below(uint32_t limit) {
    random_state = random_state * 1664525 + 1013904223;
    return (random_state >> 8) % limit;
}

static void add_item(Text *text, uint64_t *time) {
    static const struct {
        const char *code;
        uint32_t width;
    } signals[] = {{"!", 1}, {"#", 1}, {"ab", 1}, {"b", 6}, {"%&'", 32}, {"longcode", 9}, {"w", 40}};
    const uint32_t choice = random_below(COUNT_OF(signals) * 30);
    const size_t signal = choice < 4 ? 5 + choice % 2 : choice % 5;
    if (random_below(3) == 0) {
        *time += *time < UINT64_C(1) << 56 ? random_below(50) * (*time / 4000 + 1) : 1;
        text_printf(text, "#%llu", (unsigned long long)*time);
    } else if (signals[signal].width == 1) {
        text_printf(text, "%u%s", random_below(2), signals[signal].code);
    } else {
        text_add(text, "b");
        for (uint32_t left = 1 + random_below(signals[signal].width); left > 0; left--)
            text_printf(text, "%u", random_below(2));
        text_printf(text, " %s", signals[signal].code);
    }
}

static const char *const mistakes[] = {
    "#0", "#", "#1a", "1?", "2!", "b1111111 b", "b102 b", "1\x80", "#99999999999999999999"};

/* The first rounds each have one of the mistakes. */
static Text random_dump(uint32_t round) {
    static const char *const harmless[] = {
        " ",        "\r\n",   "\n\n", "\nx!\n", "\nbz1 b\n", "\nr1.5 v\n", "\n$comment #1 $end\n",
        "\nsa s\n", "\nb b\n"};
    Text text = {0};
    uint64_t time = 1;
    random_state = round;
    text_printf(&text, "$timescale %s $end " DECLARATIONS "#1\n", round % 2 ? "10fs" : "2ps");
    for (int item = 0; item < (round < COUNT_OF(mistakes) ? 1500 : 4000); item++) {
        add_item(&text, &time);
        text_add(&text, random_below(400) == 0 ? harmless[random_below(COUNT_OF(harmless))] : "\n");
        if (round < COUNT_OF(mistakes) && item == 700)
            text_printf(&text, "%s\n", mistakes[round]);
    }
    return text;
}

TEST(the_tuned_scanners_agree_with_the_plain_reader) {
    for (uint32_t round = 0; round < 3 * COUNT_OF(mistakes); round++) {
        Text text = random_dump(round);
        Text tuned = list_bytes(text.data, text.length, SIZE_MAX, &(TraceOptions){0});
        Text plain = list_bytes(text.data, text.length, 1, &(TraceOptions){0});
        assert_true((strncmp(text_string(&plain), "error: ", 7) == 0) == (round < COUNT_OF(mistakes)));
        assert_string_equal(text_string(&tuned), text_string(&plain));
        text_free(&tuned);
        text_free(&plain);
        text_free(&text);
    }
}

static void save_dump(Text *text) {
    Error error;
    assert_ok(file_write("dump.vcd", text->data, text->length, &error), error);
    text_free(text);
}

TEST(pieces_give_the_changes_and_the_errors_of_the_whole_file) {
    for (uint32_t round = 0; round < 2 * COUNT_OF(mistakes); round++) {
        Text text = random_dump(round);
        const size_t step_size = round % 3 == 0 ? 3000 : 20 + round;
        const size_t piece_count = text.length / step_size;
        save_dump(&text);
        const PieceComparison comparison = compare_pieces("dump.vcd", step_size);
        assert_true(comparison.is_same);
        assert_true(comparison.taken_count >= piece_count * (round < COUNT_OF(mistakes) ? 30 : 80) / 100);
    }
}

/* With a step of one byte, every line that starts with # starts a piece. */
TEST(a_piece_that_starts_inside_something_is_not_taken) {
    static const char *const traps[] = {"$comment\n#7\n1!\n$end",
                                        "$dumpoff\n#7\n1!\n#8\n$dumpon",
                                        "b1\n#",
                                        "1\n#",
                                        "#9\n#8\n1!",
                                        "#7\r\n1!\r\n#8\r\n1?",
                                        "#7\r1!\r#8\n#9\n1?"};
    for (size_t i = 0; i < COUNT_OF(traps) * 8; i++) {
        Text text = {0};
        text_printf(&text, "$timescale 1ns $end " DECLARATIONS "#0\n0!\n#5\n%s\n#20\n0!\n#30\n1!\n#40\n",
                    traps[i / 8]);
        save_dump(&text);
        const PieceComparison comparison = compare_pieces("dump.vcd", 1 + i % 8 * 3);
        assert_true(comparison.is_same);
        assert_true(comparison.taken_count > 0 || i % 8 > 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tuned_scanners_agree_with_the_plain_reader),
        cmocka_unit_test(pieces_give_the_changes_and_the_errors_of_the_whole_file),
        cmocka_unit_test(a_piece_that_starts_inside_something_is_not_taken),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
