"""vpanel import, on device trees as boards have them."""
import json
import subprocess

from program import ProgramTest, rule, with_status
from settings_samples import DIALECTS, written

TIMING = """clock-frequency = <10000000>; hactive = <96>; vactive = <40>;
hfront-porch = <8>; hsync-len = <6>; hback-porch = <18>;
vfront-porch = <3>; vsync-len = <2>; vback-porch = <4>;
"""

BOARD = """// SPDX-License-Identifier: MIT
/dts-v1/;
#include <dt-bindings/gpio/gpio.h>
/include/ "soc.dtsi"
#define MHZ 1000000
#define PIN(n) \\
    (n << 2)
/ {
    #address-cells = <1>;
    model = "A board; with { braces } // and slashes";
    lcd: panel@0 {
        compatible = "acme,ab123", "panel-lvds";
        enable-gpios = <&gpio1 PIN(3) GPIO_ACTIVE_HIGH>;
        data-mapping = "jeida-24";
        display-timings {
            native-mode = <&slow>;
            slow: timing0 { %s };
#if 0
            old { %s };
#endif
            fast: timing1 {
                clock-frequency = <(9 * MHZ) (10 * MHZ) 12000000>; /* hactive = <1>; */
                hactive = <WIDTH>; vactive = <0x28>;
                hfront-porch = <4 8 30>; hsync-len = <1>, <6>, <10>; hback-porch = <10 18 20>;
                vfront-porch = <3>; vsync-len = <2>; vback-porch = <9>;
                hsync-active = <1>; vsync-active = <0>; de-active = <1>;
            };
        };
    };
};
#define WIDTH (48 << 1)
&fast { vback-porch = <4>; };
&i2c1 { status = "okay"; touch@38 { reg = <0x38>; }; };
""" % (TIMING, TIMING)


def panel_node(timing=TIMING, beside=""):
    return f"/dts-v1/;\n/ {{ panel {{ {beside}\npanel-timing {{\n{timing}}}; }}; }};\n"


class Import(ProgramTest):
    def imported(self, source, *options):
        (self.folder / "board.dts").write_bytes(source if isinstance(source, bytes) else source.encode())
        self.succeed("import", "board.dts", "-o", "panel.json", *options)
        return json.loads((self.folder / "panel.json").read_text())

    def compiled(self, source):
        return subprocess.run(["dtc", "-q", "-O", "dtb"], input=source.encode(), check=True, capture_output=True).stdout

    def limits(self, panel, name):
        found = rule(panel, name)
        return found.get("min"), found["typ"], found.get("max"), found.get("severity", "fail" if "min" in found else "known-good")

    def checked(self, *gen_options):
        self.succeed("gen", "--panel", "panel.json", "-o", "trace.vcd", *gen_options)
        return self.report("check", "trace.vcd", "--panel", "panel.json")

    def test_a_board_file(self):
        panel = self.imported(BOARD, "--timing", "fast")
        self.assertEqual((panel["name"], panel["width"], panel["height"]), ("ab123", 96, 40))
        self.assertEqual((panel["link"]["mapping"], panel["link"]["hsync"], panel["link"]["vsync"]), ("jeida-24", "active-high", "active-low"))
        self.assertEqual(self.limits(panel, "clock.frequency"), (9, 10, 12, "fail"))
        self.assertEqual(self.limits(panel, "h.period"), (111, 128, 156, "fail"))
        self.assertEqual(self.limits(panel, "v.back-porch-after-sync"), (None, 4, None, "known-good"))
        self.assertEqual(rule(panel, "v.back-porch-after-sync")["basis"], "imported from board.dts:38")
        self.assertEqual(with_status(self.checked("--hback-porch", "21"), "fail"), {"h.back-porch-after-sync"})

    def test_several_timings_are_listed_unless_one_is_native(self):
        self.assertEqual(self.imported(BOARD), self.imported(BOARD, "--timing", "slow"))
        (self.folder / "board.dts").write_text(BOARD.replace("native-mode = <&slow>;", ""))
        self.assert_refused(["2 timings", "/panel@0/display-timings/timing0, labelled slow (line 17)", "timing1"], "import", "board.dts")
        self.assert_refused(["no timing is called 'old'", "timing0"], "import", "board.dts", "--timing", "old")
        for name in ("slow", "timing0", "/panel@0/display-timings/timing0"):
            self.assertEqual(self.imported(BOARD, "--timing", name)["placement"], {"type": "de-only"})

    def test_a_single_value_warns_unless_there_is_a_tolerance(self):
        self.imported(panel_node())
        self.assertEqual(self.checked()["violations"], [])
        report = self.checked("--hback-porch", "20")
        self.assertEqual((report["verdict"], with_status(report, "warn")), ("pass", {"h.period", "h.back-porch-after-sync", "h.period-time", "v.refresh"}))
        self.assertEqual(self.checked("--clock", "11.1MHz")["verdict"], "incomplete")
        self.assertEqual(self.limits(self.imported(panel_node(), "--tolerance", "10%"), "clock.frequency"), (9, 10, 11, "fail"))
        self.assertEqual(self.checked("--hback-porch", "19")["violations"], [])
        self.assertEqual(self.checked("--hback-porch", "20")["verdict"], "fail")

    def test_a_polarity_fails_only_where_the_tree_states_it(self):
        self.imported(panel_node(TIMING + "hsync-active = <1>;"))
        self.checked()
        for timing, failing in [("hsync-active = <1>;", set()), ("", set()), ("hsync-active = <0>;", {"sync.polarity"})]:
            self.imported(panel_node(TIMING + timing))
            self.assertEqual(with_status(self.report("check", "trace.vcd", "--panel", "panel.json"), "fail"), failing)

    def test_with_the_syncs_alone_the_back_porch_is_a_limit(self):
        self.imported(panel_node(), "--placement", "sync-only")
        self.assertEqual(self.checked()["violations"], [])
        (self.folder / "other.dts").write_text(panel_node(TIMING.replace("<18>", "<19>").replace("<8>", "<7>")))
        self.assertEqual(with_status(self.report("mode", "other.dts", "--panel", "panel.json"), "fail"), {"h.back-porch"})

    def test_the_usual_power_order_warns(self):
        self.imported(panel_node())
        self.assertEqual(self.checked("--power")["violations"], [])
        report = self.checked("--fault", "power.video-to-backlight")
        self.assertEqual((with_status(report, "fail"), with_status(report, "warn")), (set(), {"power.video-to-backlight"}))

    def test_a_blob_gives_what_its_source_does(self):
        source = panel_node(TIMING.replace("<8>", "<(1 + 2 * 3) ((20 >> 1) - 010 % 3) (5 > 4 ? 0x10 : ~0)>") + "pixelclk-active = <1>;",
                            "bus-width = <18>;")
        panels = [self.imported(source), self.imported(self.compiled(source))]
        for found in panels[0]["rules"] + panels[1]["rules"]:
            del found["basis"]
        self.assertEqual(panels[0], panels[1])
        self.assertEqual(self.limits(panels[0], "h.front-porch"), (7, 8, 16, "fail"))
        self.assertEqual((panels[0]["link"]["sampling_edge"], panels[0]["link"]["colour_bits"]), ("falling", 6))

    def test_links(self):
        dual = self.imported(panel_node(beside='data-mapping = "vesa-24"; ports { port@0 { dual-lvds-odd-pixels; }; };'))
        self.assertEqual((dual["link"]["links"], self.limits(dual, "h.period")[1], self.limits(dual, "clock.frequency")[1]), (2, 64, 5))
        self.assertIn("10 96 ", self.succeed("mode", "--panel", "panel.json", "--print", "modeline"))
        mirrored = self.imported(panel_node(beside='data-mapping = "vesa-24"; data-mirror;'))
        self.assertEqual(mirrored["mappings"][mirrored["link"]["mapping"]][2], "B2 B3 B4 B5 HS VS DE")
        self.assertEqual(self.imported(panel_node(beside='fsl,data-mapping = "spwg"; fsl,data-width = <18>;'))["link"]["mapping"], "jeida-18")
        self.assertEqual(self.imported(panel_node(), "--mapping", "vesa-30")["link"]["mapping"], "vesa-30")

    def test_text_as_editors_save_it(self):
        source = "/* Größe: 7\" */\n" + panel_node()
        for data in [source.encode("latin-1"), source.encode("utf-16"), source.replace("\n", "\r\n").encode("utf-8-sig")]:
            self.assertEqual(self.imported(data), self.imported(source))

    def test_conditions(self):
        choice = "#if%s\nhsync-len = <7>;\n#else\nhsync-len = <9>;\n#endif\n"
        for head, condition, value in [("#define WIDE\n", "def WIDE", 7), ("#define REV 2\n", " REV > 2", 9)]:
            self.assertEqual(self.limits(self.imported(head + panel_node(TIMING + choice % condition)), "h.sync-width")[1], value)
        self.assert_refused([":10: ", "hsync-len", "#if"], "import", "-", stdin=panel_node(TIMING + choice % "def WIDE").encode())

    def test_macros_and_conditions_need_no_cpp(self):
        for head, override in [("#define REV 2\n", "#if REV - 3 < 0\nhsync-len = <8>;\n#endif\n"), ("#define WIDE hsync-len = <8>;\n", "WIDE\n"),
                               ("#define SYNC(n) hsync-len = <(2 * n)>\n", "SYNC(4);\n")]:
            self.assertEqual(self.limits(self.imported(head + panel_node(TIMING + override)), "h.sync-width")[1], 8)
        self.imported(panel_node("a: b: " + TIMING + "/delete-property/ de-active;", beside="PINS(1) status;"))

    def test_what_the_file_does_not_decide_is_refused(self):
        for words, head, override in [([":8: ", "hsync-len", "#if"], "\n", "hsync-len = <(6\n#ifdef WIDE\n+ 2\n#endif\n)>;\n"),
                                      ([":8: ", "sync", "-I"], '#include "sync.h"\n', "sync(8) de-active = <1>;\n")]:
            self.assert_refused(words, "import", "-", stdin=(head + panel_node(TIMING + override)).encode())

    def test_includes_are_followed(self):
        board = '#include "glass.dtsi"\n&{/panel/panel-timing} { hsync-len = <9>; };\n'
        self.assert_refused(["no timing", "glass.dtsi"], "import", "-", stdin=board.encode())
        (self.folder / "common").mkdir()
        for folder, options in [("common", ["-I", "common"]), (".", [])]:
            (self.folder / folder / "glass.dtsi").write_text(panel_node())
            panel = self.imported(board, *options)
            self.assertEqual([rule(panel, name)["basis"] for name in ("h.sync-width", "h.front-porch")],
                             ["imported from board.dts:2", "imported from glass.dtsi:5"])
        self.assert_refused("glass.dtsi", "import", "board.dts", "-o", "glass.dtsi")
        self.assertEqual((self.folder / "glass.dtsi").read_text(), panel_node())

    def test_a_controller_does_not_name_the_panel(self):
        for compatible in ("ti,tilcdc,panel", "fsl,imx-parallel-display"):
            self.assertEqual(self.imported(panel_node(beside=f'compatible = "{compatible}";'))["name"], "board")

    def test_a_clock_of_zero_is_set_elsewhere(self):
        source = panel_node(TIMING.replace("10000000", "0"))
        self.assertNotIn("clock.frequency", [entry["id"] for entry in self.imported(source)["rules"]])
        self.assertEqual(self.limits(self.imported(source, "--clock", "9MHz"), "clock.frequency")[1], 9)

    def test_the_bus_is_found_around_the_panel(self):
        timing = f"panel-timing {{ {TIMING} }};"
        encoded = ('bridge { compatible = "lvds-encoder"; port { out: endpoint {}; }; };'
                   f"panel {{ {timing} port {{ endpoint {{ remote-endpoint = <&out>; }}; }}; }};")
        for source, link in [(panel_node(beside='interface-pix-fmt = "rgb565";'), {"type": "parallel", "colour_bits": 6}),
                             (panel_node(beside="port { endpoint { data-lines = <18>; }; };"), {"type": "parallel", "colour_bits": 6}),
                             (panel_node(beside='compatible = "panel-lvds";'), {"type": "lvds", "mapping": "unstated"}),
                             (f"/ {{ {encoded} }};", {"type": "lvds", "links": 1}),
                             (f"&ldb {{ fsl,dual-channel; lvds-channel@0 {{ {timing} }}; }};", {"type": "lvds", "links": 2})]:
            found = self.imported(source)["link"]
            self.assertEqual({key: found[key] for key in link}, link)
        self.assert_refused("DSI", "import", "-", stdin=f"&dsi0 {{ panel@0 {{ {timing} }}; }};".encode())

    def test_a_property_that_could_change_the_signal_gets_a_note(self):
        done = self.run_vpanel("import", "-", stdin=panel_node(beside="acme,swap-rb; width-mm = <95>;").encode())
        self.assertIn("could change the signal: acme,swap-rb\n", done.stderr)

    def test_other_settings_make_a_panel_that_takes_them(self):
        for dialect in DIALECTS:
            with self.subTest(dialect):
                panel = self.imported(written(dialect))
                self.assertEqual((panel["width"], self.limits(panel, "h.period")[1], self.limits(panel, "v.period")[1]), (480, 565, 288))
                report = self.report("mode", "board.dts", "--panel", "panel.json")
                self.assertEqual((report["verdict"], report["violations"], report["hints"]), ("pass", [], []))

    def test_bad_input(self):
        for words, source in [
            ("no timing", "/dts-v1/;\n/ { };\n"), ("no timing", ""),
            ([":5: ", "hsync-len", "HSYNC is not defined"], panel_node(TIMING.replace("<6>", "<HSYNC>"))),
            ([":3: ", "has no vsync-len"], panel_node(TIMING.replace("vsync-len = <2>;", ""))),
            ([":3: ", "has no hactive"], panel_node(TIMING + "/delete-property/ hactive;")),
            ("no timing", panel_node() + "/ { /delete-node/ panel; };"),
            ([":5: ", "two values"], panel_node(TIMING.replace("<6>", "<5 6>"))),
            ([":5: ", "order"], panel_node(TIMING.replace("<6>", "<7 6 8>"))),
            ([":5: ", "divides by zero"], panel_node(TIMING.replace("<6>", "<(6 / 0)>"))),
            ([":5: ", "-6 is not"], panel_node(TIMING.replace("<6>", "<(-6)>"))),
            ([":5: ", "no ;"], panel_node(TIMING.replace("<6>;", "<6>"))),
            ("without end", "#define A (A + 1)\n" + panel_node(TIMING.replace("<6>", "<A>"))),
            ([":7: ", "interlaced"], panel_node(TIMING + "interlaced;")),
            ([":3: ", "4096"], panel_node(TIMING.replace("<96>", "<5000>"))),
            ("never closed", panel_node()[:-4]), ("never ends", panel_node() + "/* "),
            ("limit of 64", "a { " * 100),
        ]:
            with self.subTest(words):
                self.assert_refused(words, "import", "-", "-o", "panel.json", stdin=source.encode())
                self.assertFalse((self.folder / "panel.json").exists())
        self.assert_refused("damaged", "import", "-", stdin=self.compiled(panel_node())[:-20])
