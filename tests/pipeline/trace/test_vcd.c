#include "support/listing.h"
#include "support/test.h"

#define HEADER                                                                                               \
    "$timescale 1ns $end\n$var wire 1 ! a $end\n$var wire 4 \" v [3:0] $end\n$enddefinitions $end\n"

TEST(values_are_listed_at_their_times) {
    assert_listing(HEADER "#0\n$dumpvars\n0!\nb0 \"\n$end\n#5\n1!\nb1010 \"\n#9\n",
                   "0 a=0; 0 v=0000; 5000 a=1; 5000 v=1010; 9000 end\n");
}

TEST(lines_mean_nothing) {
    assert_listing(
        "$timescale\n244\nns\n$end $var wire 1 ! a $end $enddefinitions $end #0 0! #2\t1! #3\r\n0!\r#4\r",
        "0 a=0; 488000 a=1; 732000 a=0; 976000 end\n");
}

TEST(short_vectors_are_padded_by_their_first_digit) {
    assert_listing(HEADER "#0 b1 \" #1 bx0 \" #2 bz1 \" #3 b000011 \" ",
                   "0 v=0001; 1000 v=xxx0; 2000 v=zzz1; 3000 v=0011; ");
}

TEST(vhdl_values_are_levels_or_unknown) {
    assert_listing(HEADER "#0 bLHUZ \" H! #1 bW-Xl \" U! ", "0 v=01xz; 0 a=1; 1000 v=xxx0; 1000 a=x; ");
}

TEST(codes_are_told_by_position) {
    assert_listing("$timescale 1ps $end $var wire 1 3 a $end $var wire 2 # b $end $var wire 1 $ c $end "
                   "$var wire 2 b d $end $var wire 1 a-long-code e $end $var wire 1 a-long-coda f $end "
                   "$enddefinitions $end\n#0\n13\nb10 #\n0$\nb1 b\n1a-long-code\n0a-long-coda\n",
                   "0 a=1; 0 b=10; 0 c=0; 0 d=01; 0 e=1; 0 f=0; ");
}

TEST(aliases_keep_every_name) {
    assert_listing(
        "$timescale 1ps $end $scope module tb $end $var wire 1 ! a $end $scope struct dut $end "
        "$var logic 1 ! b $end $upscope $end $upscope $end $scope module tb $end $var wire 1 ! c $end "
        "$enddefinitions $end #0 1!\n",
        "0 tb.a=1; 0 tb.dut.b=1; 0 tb.c=1; ");
}

TEST(wide_vectors_span_channels) {
    assert_listing("$timescale 1ps $end $var wire 34 ! w[-2:31] $end $enddefinitions $end\n"
                   "#0\nb1000000000000000000000000000000011 !\n",
                   "0 w=1000000000000000000000000000000011; ");
}

TEST(reals_are_voltages_and_strings_are_skipped) {
    assert_listing(
        "$timescale 1ps $end $var real 64 ! vdd $end $var string 1 s state $end $enddefinitions $end "
        "#0 r3.3 ! sIDLE s #1 rNaN ! #2 r-1.5e-1 !\n",
        "0 vdd=3.3; 1 vdd=nan; 2 vdd=-0.15; ");
}

TEST(femtoseconds_round_to_picoseconds) {
    assert_listing(
        "$timescale 1 fs $end $var wire 1 ! a $end $enddefinitions $end\n#0\n0!\n#9000000000499\n1!\n"
        "#90000000000000500\n0!\n",
        "9000000000 a=1; 90000000000001 a=0; ");
}

TEST(sloppy_writers_are_read) {
    assert_listing("$timescale 1ns $end $var wire 1! a $end $var wire 0 w z $end $attrbegin x $end $end\n"
                   "$dumpvars 1! b0 w\n#3.2\nb1\n0!\n$comment 1! $end #4 $dumpall 0! $end\n",
                   "0 a=1; 0 z=0; 3200 a=0; 4000 end\n");
}

TEST(dumpoff_is_a_gap) {
    assert_listing(HEADER "#0 1!\n#1 $dumpoff x! bx \" $end #7 $dumpon 0! $end\n",
                   "0 a=1; 1000 gap; 7000 a=0; ");
}

TEST(a_killed_simulation_is_read_up_to_the_cut) {
    assert_listing(HEADER "#100\n1!\n#1", "100000 a=1; 100000 end\nthe file is cut short at line 7");
    assert_listing(HEADER "#100\n1!\nb10", "100000 a=1; 100000 end\nthe file is cut short at line 7");
    assert_listing(HEADER "#100\n1!\nb10 ", "100000 a=1; 100000 end\nthe file is cut short");
    assert_listing(
        "$timescale 1ps $end $var wire 1 ! a $end $var wire 1 !! b $end $enddefinitions $end #0 0! #1 1!",
        "0 a=0; 1 end\nthe file is cut short");
}

TEST(mistakes_name_their_line) {
    assert_listing(HEADER "#5\n1!\n#4\n0!\n", "error: test:7: '#4' is earlier");
    assert_listing(HEADER "#5\r\n1!\r\n1?\r\n", "error: test:7: '?' is not the identifier code");
    assert_listing(HEADER "#5\nb11111 \"\n", "error: test:6: '11111' has more bits");
    assert_listing(HEADER "#5\nb12 \"\n", "error: test:6: '12' is not a binary value");
    assert_listing(HEADER "#5\n\n\nquit\n", "error: test:8: 'quit' is not a time, a value");
    assert_listing(HEADER "#99999999999999999999999\n", "past the limit of 26 days");
    assert_listing("$timescale 1 day $end\n", "error: test:1: the timescale '1 day'");
    assert_listing("$date x $end\n$var wire ! a $end\n", "error: test:2: $var needs");
    assert_listing("$var wire 1 ! a", "ends inside a declaration");
    assert_listing("$var wire 9999999 ! a $end", "wider than the limit");
    assert_listing("", "error: test: the input is empty");
}

TEST(pymtl_puts_a_prefix_before_its_digits) {
    assert_listing(HEADER "#0\nb0b0101 \"\nb0b1 !\n#1\nb0b1000 \"\n#2\nb0 \"\n",
                   "0 v=0101; 0 a=1; 1000 v=1000; 2000 v=0000; ");
    assert_listing(HEADER "#0\nb0b \"\n#1\n", "'0b' is not a binary value");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_listed_at_their_times),
        cmocka_unit_test(lines_mean_nothing),
        cmocka_unit_test(short_vectors_are_padded_by_their_first_digit),
        cmocka_unit_test(vhdl_values_are_levels_or_unknown),
        cmocka_unit_test(codes_are_told_by_position),
        cmocka_unit_test(aliases_keep_every_name),
        cmocka_unit_test(wide_vectors_span_channels),
        cmocka_unit_test(reals_are_voltages_and_strings_are_skipped),
        cmocka_unit_test(femtoseconds_round_to_picoseconds),
        cmocka_unit_test(sloppy_writers_are_read),
        cmocka_unit_test(dumpoff_is_a_gap),
        cmocka_unit_test(a_killed_simulation_is_read_up_to_the_cut),
        cmocka_unit_test(mistakes_name_their_line),
        cmocka_unit_test(pymtl_puts_a_prefix_before_its_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
