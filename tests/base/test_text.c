#include "base/encoding.h"
#include "base/json_read.h"
#include "base/json_write.h"
#include "base/units.h"
#include "support/test.h"

static void assert_adds(void (*add)(Text *, const char *), const char *input, const char *expected) {
    Text text = {0};
    add(&text, input);
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
}

TEST(other_peoples_text_stays_text) {
    assert_adds(text_add_printable, "a\033[2J\xC2\x9B\xFFµ\n", "a\\x1b[2J\\xc2\\x9b\\xffµ\\x0a");
    assert_adds(text_add_markup, "<a b=\"c\">&'\x01\n", "&lt;a b=&quot;c&quot;&gt;&amp;&#39;\\x01\n");
    assert_adds(text_add_shell_word, "de=tb.x", "de=tb.x");
    assert_adds(text_add_shell_word, "r=$(a)'[1]", "'r=$(a)'\\''[1]'");
    assert_adds(text_add_shell_word, "", "''");
}

TEST(frequencies_and_durations_are_read_with_their_units) {
    const char *const spellings[] = {"33.2MHz", "33.2 mhz", "33.2M", "33200kHz", "33.2e6", "33.2 MS/s"};
    const char *const mistakes[] = {"", "MHz", "0", "-5MHz", "33,2MHz", "5 Mbit", "nan", "0x10", "1e999"};
    double hertz;
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        assert_true(parse_frequency(spellings[i], &hertz) && hertz == 33200000);
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_false(parse_frequency(mistakes[i], &hertz));
    int64_t time_ps;
    assert_true(parse_duration("-1.5 ms", &time_ps) && time_ps == -1500000000);
    assert_true(parse_duration("0", &time_ps) && time_ps == 0);
    assert_false(parse_duration("5", &time_ps) || parse_duration("5 V", &time_ps) ||
                 parse_duration("1e9 s", &time_ps));
}

TEST(labels_choose_a_prefix_and_a_plural) {
    assert_string_equal(label_value(11900, UNIT_PICOSECONDS).text, "11.9 ns");
    assert_string_equal(label_value(0, UNIT_PICOSECONDS).text, "0 ns");
    assert_string_equal(label_value(-8e9, UNIT_PICOSECONDS).text, "-8 ms");
    assert_string_equal(label_range(0.1, 0.6, UNIT_VOLTS).text, "100..600 mV");
    assert_string_equal(label_value(1, UNIT_CLOCKS).text, "1 clock");
    assert_string_equal(label_range(4, 65, UNIT_CLOCKS).text, "4..65 clocks");
    assert_string_equal(label_count(1234567).text, "1,234,567");
    assert_string_equal(label_sample_rate(41667.67).text, "24 MHz");
}

static void assert_decodes(const char *bytes, size_t count, const char *expected) {
    Text text = {0};
    Error error;
    assert_string_equal(encoding_decode_document("f", bytes, count, &text, &error) ? text_string(&text)
                                                                                   : error.message,
                        expected);
    text_free(&text);
}

TEST(documents_are_read_as_editors_save_them) {
    assert_decodes("\xEF\xBB\xBFµ\r\nb\rc", 10, "µ\nb\nc");
    assert_decodes("\xFF\xFE\xB5\0\r\0\n\0", 8, "µ\n");
    assert_decodes("\0{\0 \0 \0}", 8, "{  }");
    assert_decodes("a\n\xB5s", 4, "f:2: byte 0xB5 is not UTF-8 text; save the file in the UTF-8 encoding");
}

TEST(json_that_cjson_would_take_badly_is_refused) {
    static const char *const cases[][2] = {
        {"{\"a\": 1} x", "f:1:10: not valid JSON"},
        {"{\"a\": [{\"b\": 1, \"b\": 2}]}", "f: a[0].b: this key is given twice"},
        {"\"a\\u0000b\"", "a string holds \\u0000"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nested deeper than the limit"},
        {" \n", "the file is empty"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(json_parse("f", cases[i][0], strlen(cases[i][0]), &error));
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(json_keeps_every_digit_and_is_valid_utf8) {
    JsonBuilder builder;
    const JsonOut list = json_add_array(json_begin(&builder), "a");
    json_add_integer(list, NULL, INT64_C(9007199254740993));
    json_add_number(list, NULL, INFINITY);
    json_add_string(list, NULL, "\"\xFF");
    Text text = {0};
    json_finish(&builder, &text);
    assert_contains(text_string(&text), "[9007199254740993, null, \"\\\"\\\\xff\"]");
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_peoples_text_stays_text),
        cmocka_unit_test(frequencies_and_durations_are_read_with_their_units),
        cmocka_unit_test(labels_choose_a_prefix_and_a_plural),
        cmocka_unit_test(documents_are_read_as_editors_save_them),
        cmocka_unit_test(json_that_cjson_would_take_badly_is_refused),
        cmocka_unit_test(json_keeps_every_digit_and_is_valid_utf8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
