"""Finding a panel among the built-in ones, and how far the verdict of each origin goes."""
import json
import re

import numpy as np
from pictures import Axis, photograph, rgb_words, scan
from program import ROOT, ProgramTest, load_picture, rule, with_status

FIRST_FIVE = {path.stem: json.loads(path.read_text()) for path in (ROOT / "panels").glob("*.json")}
VGA = Axis(640, 16, 96, 48), Axis(480, 10, 2, 33)


class Names(ProgramTest):
    def listed(self, *options):
        return [line.split()[0] for line in self.succeed("panels", *options).split("\n\n")[0].splitlines()]

    def test_each_start_that_tells_one_of_the_first_five_from_the_others_selects_it(self):
        owners = {spelling: name for name, panel in FIRST_FIVE.items() for spelling in [name, *panel.get("aliases", [])] if "," not in spelling}
        for start in {spelling[:length] for spelling in owners for length in range(1, len(spelling) + 1)}:
            matches = {name for spelling, name in owners.items() if spelling.startswith(start)}
            if len(matches) == 1:
                self.assertEqual(json.loads(self.succeed("panels", start, "--file"))["name"], matches.pop(), start)

    def test_no_two_panels_share_a_name_or_an_alias(self):
        spellings = [name.lower() for panel in self.report("panels")["panels"] for name in [panel["name"], *panel["aliases"]]]
        self.assertEqual(len(spellings), len(set(spellings)))

    def test_a_datasheet_goes_before_linux(self):
        for compatible in ("innolux,at070tn92", "kyo,tcg070wvlq"):
            self.assertEqual(self.report("mode", "--panel", compatible)["origin"], "datasheet")

    def test_a_search_takes_a_part_a_maker_a_board_or_a_size(self):
        for words, name in [("AT070", "at070tn92"), ("sitronix", "st7789v"), ("8048S043", "st7262"), ("800x480 olimex", "at070tn92"),
                            ("vga", "640x480@60")]:
            self.assertIn(name, self.listed("--search", words))
        self.assertNotIn("st7262", self.listed("--search", "480x272"))
        self.assertEqual(len(self.listed("--all")), len(self.report("panels")["panels"]))

    def test_a_slip_gets_a_few_near_names(self):
        self.assert_refused(["near it: st7262", "auto"], "mode", "--panel", "st2762")
        self.assertLess(len(self.run_vpanel("mode", "--panel", "s").stderr), 300)
        self.assert_refused("--panel auto", "check", "trace.vcd")

    def test_a_chip_with_no_size_takes_the_users(self):
        self.assert_refused("--size", "mode", "--panel", "st7701s")
        self.assertEqual(rule(self.report("mode", "--panel", "st7701s", "--size", "480x854"), "v.active")["max"], 854)
        self.assert_refused("size", "mode", "--panel", "st7262", "--size", "480x854")

    def test_a_board_names_its_panel(self):
        report = self.report("mode", "-", stdin=b'/dts-v1/;\n/ { lcd { compatible = "acme,x", "edt,et057090dhu"; }; };')
        self.assertEqual((report["panel"], report["mode"]["clock_hz"]), ("et057090dhu", 25_175_000))


class Origins(ProgramTest):
    def check(self, panel, pins, clock, *options):
        (self.folder / "a.raw").write_bytes(rgb_words(pins).astype("<u4").tobytes())
        return self.report("check", "a.raw", "--format", "raw-rgb", "--clock", clock, "--panel", panel, *options)

    def test_a_known_good_value_warns_nearby_and_decides_nothing_far_away(self):
        pins = scan(photograph(), *VGA)
        for clock, verdict, status in [("25.2MHz", "pass", "pass"), ("27.6MHz", "pass", "warn"), ("27.8MHz", "incomplete", "inconclusive"),
                                       ("22.7MHz", "pass", "warn"), ("22.6MHz", "incomplete", "inconclusive")]:
            report = self.check("vga", pins, clock, "--waive", "h.period-time")
            self.assertEqual((report["verdict"], rule(report, "clock.frequency")["status"]), (verdict, status), clock)
            self.assertIn("standard", report["caveat"])

    def test_the_size_and_a_stated_polarity_fail(self):
        h, v = Axis(640, 16, 30, 114), Axis(480, 10, 3, 32)
        pins = scan(photograph(), h, v)
        self.assertEqual(self.check("edt,et057090dhu", pins, "25.175MHz")["violations"], [])
        self.assertIn("sync.polarity", with_status(self.check("et057090dhu", pins | {"VS": ~pins["VS"]}, "25.175MHz"), "fail"))
        report = self.check("et057090dhu", scan(photograph(), h._replace(active=639, front=17), v), "25.175MHz")
        self.assertEqual((with_status(report, "fail"), with_status(report, "warn")), ({"h.active"}, {"h.front-porch"}))

    def test_the_nearest_mode_is_one_that_is_known_to_work(self):
        text = self.succeed("mode", "--panel", "800x600@60", "--modeline", "38 800 820 920 970 600 603 607 627", "--nearest", "--print", "modeline")
        self.assertRegex(text, r" 40(\.0*)? +800 840 968 1056 +600 601 605 628")

    def test_a_monitor_spreads_a_narrow_colour_over_the_full_range(self):
        picture = photograph()
        self.check("vga", scan(picture, *VGA), "25.175MHz", "--signal", "r=r[7:6]", "--signal", "g=g[7:5]", "--frames", "out")
        seen = load_picture(self.folder / "out/frame-000000.png")[:40, :96].astype(int)
        self.assertTrue(np.array_equal(seen[..., 0], (picture[..., 0] >> 6) * 85))
        self.assertLessEqual(np.abs(seen[..., 1] - (picture[..., 1] >> 5) * (255 / 7)).max(), 1)
        self.assertFalse(re.search("setup|hold|duty", self.succeed("panels", "vga")))
