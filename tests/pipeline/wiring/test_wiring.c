#include "output/report/phrases.h"
#include "panel/catalogue.h"
#include "support/test.h"

#define SYNCS "hs vs de "
#define COLOURS "r:8 g:8 b:8 "

/* `signals` lists NAME or NAME:WIDTH. =NAME is an alias of the one before, and ~ stands for a space. */
static SignalTable declare(const char *signals) {
    SignalTable table = {.four_state = true};
    Error error;
    uint32_t channel = 0;
    for (signals += strspn(signals, " "); *signals; signals += strspn(signals, " ")) {
        char name[128];
        const size_t length = strcspn(signals, " ");
        const bool is_alias = *signals == '=';
        format_into(name, sizeof name, "%.*s", (int)length - is_alias, signals + is_alias);
        char *colon = strrchr(name, ':');
        const uint32_t width = colon && !strchr(colon, ']') ? (uint32_t)strtoul(colon + 1, NULL, 10) : 1;
        if (colon && !strchr(colon, ']'))
            *colon = '\0';
        for (char *tilde; (tilde = strchr(name, '~'));)
            *tilde = ' ';
        assert_ok((is_alias || signals_add_channels(&table, width, &channel, &error)) &&
                      signals_add(&table, "", name, width, channel, 0, &error),
                  error);
        signals += length;
    }
    return table;
}

/* `given` lists ROLE=EXPR with semicolons. `expected` is a part of the wiring, its notes or the error. */
static void assert_wiring(const char *panel_name, const char *signals, const char *given,
                          const char *expected) {
    Error error;
    Panel *panel = panel_open(panel_name, &error);
    assert_ok(panel, error);
    SignalTable table = declare(signals);
    WiringRequest request = {0};
    for (; *given; given += strspn(given, ";")) {
        char assignment[128];
        format_into(assignment, sizeof assignment, "%.*s", (int)strcspn(given, ";"), given);
        char flag[160];
        format_into(flag, sizeof flag, "--signal %s", assignment);
        assert_ok(assignments_parse(&request.signals, assignment, strchr(assignment, '='), "", flag, &error),
                  error);
        given += strlen(assignment);
    }
    Wiring *wiring = wiring_create(panel, &table, &request, "trace", &error);
    Text seen = {0};
    if (wiring)
        phrase_wiring(&seen, wiring);
    text_printf(&seen, ".%s", wiring ? text_string(&wiring->notes) : error.message);
    assert_contains(text_string(&seen), expected);
    text_free(&seen);
    wiring_free(wiring);
    request_free(&request);
    signals_free(&table);
    panel_free(panel);
}

TEST(names_match_whatever_their_case_scope_prefix_and_suffix) {
    assert_wiring(
        "tcg043",
        "tb.PCLK tb.o_LCD_HSync tb.o_LCD_VSync tb.o_LCD_DEN tb.LCD_Red_o:5 tb.lcdGreen:6 tb.lcd_b_out:5", "",
        "clk=PCLK hsync=o_LCD_HSync vsync=o_LCD_VSync de=o_LCD_DEN r=LCD_Red_o[4:0] g=lcdGreen[5:0] b=lcd_b_out[4:0].");
    assert_wiring("tcg057", "top/CK top/h_sync_n top/v_sync_n top/ENAB " COLOURS "R/L U/D", "",
                  "clk=CK hsync=h_sync_n vsync=v_sync_n de=ENAB r=r[7:2] g=g[7:2] b=b[7:2] rl=R/L ud=U/D.");
}

TEST(enables_and_registers_are_not_pins) {
    assert_wiring("tcg057", "clk hs vs en ena state_r:4 port_b:8 " COLOURS, "",
                  "vsync=vs r=r[7:2] g=g[7:2] b=b[7:2].");
    assert_wiring("tcg104", "clk lane0:7 lane1:7 lane2:7 cpu.uart.mode status_led", "", "lane2=lane2[6:0].");
}

TEST(a_lone_led_is_not_the_backlight_of_a_panel_with_blen) {
    assert_wiring("tcg084", "clk lane0:7 lane1:7 lane2:7 led_o", "", "lane2=lane2[6:0].");
    assert_wiring("tcg084", "led_o video", "", "led=led_o video=video.");
    assert_wiring("tcg084", "clk lane0:7 lane1:7 lane2:7 lcd_led", "", "led=lcd_led.");
    assert_wiring("tcg043", "clk " SYNCS COLOURS "led", "", "led=led.");
}

TEST(of_several_clocks_the_pixel_clock_is_taken) {
    assert_wiring("tcg043", "clk pclk lcd_clk lcd_hs lcd_vs lcd_de lcd_rgb:24", "", "clk=lcd_clk ");
    assert_wiring("tcg043", "clk sys_clk pxl_clk " SYNCS COLOURS, "", "clk=pxl_clk ");
    assert_wiring("tcg043", "sys_clk clk clk_50m " SYNCS COLOURS, "", "clk=clk ");
    assert_wiring("tcg104", "clk pclk ck_p ck_n lane0 lane1 lane2", "", "clk=ck_p clk_n=ck_n ");
}

TEST(the_clock_pin_wins_over_an_inner_clock) {
    const char *const pins[] = {"lcd_clk", "dclk", "clk_lcd"};
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        char signals[128];
        format_into(signals, sizeof signals, "t.%s t.core.lcd_pclk t.lcd_hs t.lcd_vs t.lcd_de t.lcd_rgb:24",
                    pins[i]);
        assert_wiring("tcg043", signals, "", pins[i]);
    }
    assert_wiring("tcg043", "vga_clk core.pclk " SYNCS COLOURS, "", "clk=vga_clk ");
    assert_wiring("tcg043", "clk core.pclk " SYNCS COLOURS, "", "clk=pclk ");
}

TEST(a_clock_enable_is_found_beside_a_system_clock) {
    assert_wiring("tcg043", "clk ce_pixel " SYNCS COLOURS, "", "clk=clk ce=ce_pixel hsync");
    assert_wiring("tcg043", "clk i_pix_stb clk_en " SYNCS COLOURS, "", "clk=clk ce=i_pix_stb hsync");
    assert_wiring("tcg043", "clk ClkEn " SYNCS COLOURS, "", "clk=clk ce=ClkEn hsync");
    assert_wiring("tcg043", "clk dut.clk dut.pix_ce " SYNCS COLOURS, "", "clk=clk ce=pix_ce hsync");
    assert_wiring("tcg043", "CLK_50M CLK_VIDEO CE_PIXEL VGA_HS VGA_VS VGA_DE VGA_RGB:24", "",
                  "clk=CLK_VIDEO ce=CE_PIXEL hsync");
    assert_wiring("tcg043", "osc pix_ce " SYNCS COLOURS, "clk=osc", "clk=osc ce=pix_ce hsync");
    assert_wiring("tcg104", "clk pix_ce lane0:7 lane1:7 lane2:7", "", "clk=clk ce=pix_ce lane0");
}

TEST(no_clock_enable_is_found_for_a_pixel_clock_or_from_elsewhere) {
    assert_wiring("tcg043", "clk pclk pix_ce clk_en " SYNCS COLOURS, "", "clk=pclk hsync");
    assert_wiring("tcg043", "lcd_clk ce_pixel lcd_hs lcd_vs lcd_de lcd_rgb:24", "clk=!lcd_clk",
                  "clk=!lcd_clk hsync");
    assert_wiring("tcg043", "clk cpu.clk_en uart_clk_en sram_ce ce_n " SYNCS COLOURS, "", "clk=clk hsync");
    assert_wiring("tcg043", "clk sys_clk clk_en dut.pix_ce " SYNCS COLOURS, "", "clk=clk hsync");
    assert_wiring("tcg043", "clk ce_pixel " SYNCS COLOURS, "ce=none", "clk=clk hsync");
    assert_wiring("tcg104", "clk pix_ce lane0 lane1 lane2", "", "clk=clk lane0");
    assert_wiring("tcg104", "clk step lane0 lane1 lane2", "ce=step", "take no ce");
    assert_wiring("tcg043", "clk " SYNCS COLOURS, "enable=de", "its roles are clk ce hsync");
}

TEST(pins_that_are_tied_together_are_all_wired) {
    assert_wiring("tcg043", "vdd =disp video", "", "vdd=vdd disp=disp video=video.");
    assert_wiring("tcg043", "clk " SYNCS "r:8 =g:8 =b:8", "", "r=r[7:0] g=g[7:0] b=b[7:0].");
    assert_wiring("tcg043", "clk " SYNCS "R7 =G7 =B7", "", "g={G7,0,0,0,0,0,0,0} b={B7,");
    assert_wiring("tcg104", "clk lane0 lane1 lane2 =lane3 =sc", "", "lane3=lane3 sc=sc.");
    assert_wiring("tcg104", "pins:4 =dut.lvds:4", "clk=pins[3]", "lane2=lvds[2].");
    assert_wiring("tcg043", "clk hs vs =dut.vsync de " COLOURS, "hsync=vs", "no signal for vsync");
}

TEST(the_outermost_connector_wins_and_aliases_are_one_signal) {
    assert_wiring("tcg043",
                  "tb.dut.de tb.dut.hs tb.dut.vs tb.clk tb.lcd_hs tb.lcd_vs tb.lcd_de tb.lcd_rgb:16", "",
                  "de=lcd_de r=lcd_rgb[15:11] g=lcd_rgb[10:5] b=lcd_rgb[4:0].");
    assert_wiring("tcg043", "clk a.de =b.de a.hs =b.hs a.vs =b.vs " COLOURS, "", "hsync=hs vsync=vs de=de ");
}

TEST(an_ambiguous_pin_lists_the_flags_and_one_flag_settles_the_rest) {
    const char *signals = "clk a.hs a.vs a.de b.hs b.vs b.de " COLOURS;
    assert_wiring("tcg043", signals, "",
                  "hsync is ambiguous; add one of\n  --signal hsync=a.hs\n  --signal hsync=b.hs");
    assert_wiring("tcg043", signals, "hsync=b.hs", "hsync=b.hs vsync=b.vs de=b.de ");
    assert_wiring("tcg043", signals, "hsync=hs", "'hs' is ambiguous: it could be a.hs or b.hs");
}

TEST(a_missing_pin_lists_the_candidates) {
    assert_wiring("tcg043", "clk hs vs valid rst " COLOURS, "",
                  "found no signal for de\n  candidates: valid, rst\n  add: --signal de=NAME");
    assert_wiring("tcg043", "clk hs vs valid " COLOURS, "de=none", "vsync=vs r=");
    assert_wiring("tcg043", "clk hs vs " COLOURS, "", ".the trace has no de\n");
    assert_wiring("tcg104", "Channel~0 Channel~1 D2", "", "found no signal for clk, lane0, lane1, lane2");
}

TEST(numbered_bits_are_a_bus_or_some_of_the_panels_pins) {
    assert_wiring("tcg043", "clk " SYNCS "R0 R1 R2 G[1] G[0] B7 B5", "",
                  "r={R2,R1,R0} g={G[1],G[0]} b={B7,0,B5,0,0,0,0,0}.");
    assert_wiring("tcg057", "clk " SYNCS "x y", "r5=x;g7=y;b=0", "r={x,0,0,0,0,0} g={y,0,0,0,0,0} b=0.");
}

TEST(lanes_come_as_wires_pairs_vectors_or_symbols) {
    assert_wiring("tcg104", "clk_p clk_n ch1_p ch1_n ch2_p ch2_n ch3_p ch3_n", "",
                  "lane0=ch1_p lane1=ch2_p lane2=ch3_p lane0_n=ch1_n");
    assert_wiring("tcg104", "lvds_clk lvds_data[0:3]:4", "", "lane0=lvds_data[0] lane1=lvds_data[1]");
    assert_wiring("tcg104", "CK~IN+ CK~IN- RxIN0+ RxIN0- RxIN1+ RxIN2+", "",
                  "clk=CK IN+ clk_n=CK IN- lane0=RxIN0+ lane1=RxIN1+ lane2=RxIN2+ lane0_n=RxIN0-.");
    assert_wiring("tcg104", "clk TA:7 TB:7 TC:7 TD:7", "", "lane2=TC[6:0] lane3=TD[6:0].");
    assert_wiring("tcg104", "lvds:4", "clk=lvds[3]", "lane2=lvds[2].");
    assert_wiring("tcg104", "clk lane0 lane1 lane2:7", "", "all serial or all symbols");
}

TEST(expressions_select_join_and_invert) {
    const char *signals = "clk " SYNCS COLOURS "tb.bus[11:4]:8 w:100 s[1] s[0] Channel~3 a,b";
    assert_wiring("tcg043", signals, "r=tb.bus[9:6];g=!{ bus[4], 1, !Channel 3 };b=w[70:69]",
                  "r=bus[9:6] g={!bus[4],0,Channel 3} b=w[70:69].");
    assert_wiring("tcg043", signals, "r=s;g=bus[4:5];de=\"a,b\"",
                  "de=\"a,b\" r={s[1],s[0]} g={bus[4],bus[5]} ");
    assert_wiring("tcg043", "0 1 2 3", "clk=0;hsync=1;vsync=2;de=1'b0;rgb=none",
                  "clk=\"0\" hsync=\"1\" vsync=2 de=1'b0.");
}

TEST(a_wrong_expression_names_the_flag_and_the_cause) {
    const char *signals = "clk " SYNCS COLOURS "w:100";
    assert_wiring("tcg043", signals, "de=nosuch",
                  "trace: --signal de=nosuch: the trace has no signal 'nosuch'; it has clk, hs");
    assert_wiring("tcg043", signals, "de=r[8]", "r[7:0] has no bit 8");
    assert_wiring("tcg043", signals, "de=r", "takes one bit, not 8");
    assert_wiring("tcg043", signals, "r={hs,vs", "a brace is not closed");
    assert_wiring("tcg043", signals, "r=hs,vs", "join bits with braces");
    assert_wiring("tcg043", signals, "r=w", "wider than the limit");
    assert_wiring("tcg043", signals, "r={{{{{{{{{{{{{{{{{{hs", "nested deeper");
    assert_wiring("tcg043", signals, "lane0=hs", "has no pin 'lane0'");
}

TEST(a_supply_is_wired_under_the_names_that_people_type) {
    const char *const names[] = {"vdd_mv", "VDD~Voltage", "VDD/V",    "VDD~in~mV",
                                 "V(vdd)", "VDD_3V3",     "VDD~3.3V", "vdd~(Unit:~V)"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char signals[64];
        format_into(signals, sizeof signals, "%s:0 video", names[i]);
        assert_wiring("tcg043", signals, "", "vdd=");
    }
    assert_wiring("tcg104", "V_IN:0 video", "", "vin=V_IN ");
    assert_wiring("tcg043", "DISP~(on/off) video", "", "disp=DISP (on/off) ");
    assert_wiring("tcg043", "Rail~A:0 video", "vdd=Rail A (V)", "vdd=Rail A ");
}

TEST(what_may_be_a_supply_and_is_not_wired_is_named) {
    assert_wiring("tcg043", "VDD_1V8:0 disp video", "",
                  "video=video.not wired, and so not judged: VDD_1V8; --signal ROLE=NAME takes vdd, led\n");
    assert_wiring("tcg043", "clk " SYNCS COLOURS "gain:0 pll.vdd lcd_vcc", "", "judged: lcd_vcc;");
    assert_wiring("tcg043", "vdd vcc video", "vdd=none", "judged: vcc;");
    assert_wiring(
        "tcg043", "clk core.pclk " SYNCS COLOURS, "",
        "clk is the inner core.pclk; if the panel gets the clock beside the video pins, add --signal clk=clk\n");
    assert_wiring("tcg057", "clk hs vs " COLOURS, "", ".with no de, ENAB is taken as low");
}

TEST(video_beside_syncs_and_no_colours_may_be_the_pixel_pin) {
    assert_wiring("tcg043", "clk " SYNCS "VIDEO", "", "de=de.the trace has no r, g, b\nVIDEO is not wired, ");
    assert_wiring(
        "tcg043", "vs disp video", "",
        "\nvideo is taken as high while video runs; if it is the pixel pin, add --signal g=video\n");
    assert_wiring("tcg043", "vs disp video", "g=video", "g=video disp=disp.");
    assert_wiring("tcg043", "clk " SYNCS "VIDEO", "video=VIDEO", "de=de video=VIDEO.");
    assert_wiring("tcg043", "clk " SYNCS COLOURS "video", "", "b=b[7:0] video=video.");
    assert_wiring("tcg043", "clk " SYNCS "=video " COLOURS, "", "b=b[7:0].");
}

TEST(a_trace_with_no_clock_is_told_how_to_go_on) {
    assert_wiring("tcg043", SYNCS COLOURS, "", "recovered from hsync if --clock gives");
    assert_wiring("tcg043", "rst " SYNCS COLOURS, "", "--signal clk=none --clock FREQUENCY goes on");
}

TEST(a_name_is_shown_so_that_it_finds_its_signal_alone) {
    assert_wiring("tcg043", "top.tb.clk top.tb.dut.clk " SYNCS COLOURS, "", "clk=tb.clk hsync=hs ");
    assert_wiring("tcg043", "Takt\xFC " SYNCS COLOURS, "clk=Takt\xFC", "clk=Takt\\xfc ");
    assert_wiring("tcg043", "Takt\xFC " SYNCS COLOURS, "clk=Takt\\xfc", "clk=Takt\\xfc ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_match_whatever_their_case_scope_prefix_and_suffix),
        cmocka_unit_test(enables_and_registers_are_not_pins),
        cmocka_unit_test(a_lone_led_is_not_the_backlight_of_a_panel_with_blen),
        cmocka_unit_test(of_several_clocks_the_pixel_clock_is_taken),
        cmocka_unit_test(the_clock_pin_wins_over_an_inner_clock),
        cmocka_unit_test(a_clock_enable_is_found_beside_a_system_clock),
        cmocka_unit_test(no_clock_enable_is_found_for_a_pixel_clock_or_from_elsewhere),
        cmocka_unit_test(pins_that_are_tied_together_are_all_wired),
        cmocka_unit_test(the_outermost_connector_wins_and_aliases_are_one_signal),
        cmocka_unit_test(an_ambiguous_pin_lists_the_flags_and_one_flag_settles_the_rest),
        cmocka_unit_test(a_missing_pin_lists_the_candidates),
        cmocka_unit_test(numbered_bits_are_a_bus_or_some_of_the_panels_pins),
        cmocka_unit_test(lanes_come_as_wires_pairs_vectors_or_symbols),
        cmocka_unit_test(expressions_select_join_and_invert),
        cmocka_unit_test(a_wrong_expression_names_the_flag_and_the_cause),
        cmocka_unit_test(a_supply_is_wired_under_the_names_that_people_type),
        cmocka_unit_test(what_may_be_a_supply_and_is_not_wired_is_named),
        cmocka_unit_test(video_beside_syncs_and_no_colours_may_be_the_pixel_pin),
        cmocka_unit_test(a_trace_with_no_clock_is_told_how_to_go_on),
        cmocka_unit_test(a_name_is_shown_so_that_it_finds_its_signal_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
