"""The verdict on firmware's settings, the hints and the mend in their own words, and what gen makes of them."""
import numpy as np
from program import load_picture, rule, with_status
from rounds import RandomTest
from settings_samples import DIALECTS, Axis, Mode, written

PRINTED = ["esp-idf", "esphome", "ltdc", "zephyr", "dts", "dpi-timings", "vc4-dpi", "drm", "fb-modes", "u-boot", "modeline"]
# The others keep flags in one number or one expression, or have a clock that follows from dividers.
MENDED_BY_LINES = ["esp-idf", "arduino-gfx", "lovyangfx", "dts", "zephyr", "dpi-timings", "fb-modes", "u-boot", "modeline", "xrandr"]
XGA = {"clock": 65_000_000, "h": Axis(1024, 24, 136, 160), "v": Axis(768, 3, 6, 29)}


def hints(report):
    return {hint["id"]: hint["text"] for hint in report["hints"]}


def mended(source, report):
    lines = source.decode().split("\n")
    for correction in report["mend"]:
        assert lines[correction["line"] - 1] == correction["was"]
        lines[correction["line"] - 1] = correction["now"]
    return "\n".join(lines).encode()


def with_bus(properties, **mode):
    return written("dts", **mode).replace(b"{", b"{\n" + properties.encode(), 1)


class Review(RandomTest):
    def judge(self, source, *options, panel="tcg043"):
        return self.report("mode", "-", "--panel", panel, *options, stdin=source)


class Verdicts(Review):
    def test_every_dialect_gets_the_same(self):
        for dialect in DIALECTS:
            with self.subTest(dialect):
                clock = ["--clock", "10MHz"] * ("ltdc" in dialect)
                good = self.judge(written(dialect), *clock)
                self.assertEqual((good["verdict"], good["hints"], good["mend"]), ("pass", [], []))
                self.assertEqual(with_status(self.judge(written(dialect, h=Axis(480, 3, 11, 71)), *clock), "fail"), {"h.front-porch"})

    def test_settings_with_no_clock_can_fail_but_not_pass(self):
        report = self.judge(written("ltdc"))
        self.assertEqual((report["verdict"], rule(report, "clock.frequency")["status"]), ("incomplete", "unchecked"))
        self.assertEqual(self.judge(written("ltdc", h=Axis(480, 3, 11, 71)))["verdict"], "fail")

    def test_the_wrong_edge_is_a_hint_in_the_users_words(self):
        for dialect, words in [("esp-idf", "pclk_active_neg = false"), ("lovyangfx", "pclk_idle_high = 0"), ("esphome", "pclk_inverted: false"),
                               ("cubemx", "LTDC.PCPolarity=LTDC_PCPOLARITY_IIPC"), ("vc4-dpi", "pixclk-invert"), ("drm", "SAMPLE_POSEDGE")]:
            report = self.judge(written(dialect, drives_on_rise=True))
            self.assertEqual((report["verdict"], list(hints(report))), ("pass", ["clock-edge"]))
            self.assertIn(words, hints(report)["clock-edge"])
        report = self.judge(written("dts").replace(b"de-active", b"syncclk-active = <1>; de-active"))
        self.assertIn("syncclk-active = <0>", hints(report)["clock-edge"])

    def test_an_inverted_de_fails(self):
        report = self.judge(written("ltdc", de_high=False), "--clock", "10MHz")
        self.assertEqual(report["verdict"], "fail")
        self.assertIn("DEPolarity = LTDC_DEPOLARITY_AL", hints(report)["sync-polarity"])

    def test_the_mapping_and_the_links(self):
        for properties, failing, hint in [('data-mapping = "vesa-24";', set(), []), ('data-mapping = "jeida-24";', {"link.mapping"}, ["mapping"]),
                                          ('data-mapping = "vesa-24"; data-mirror;', {"link.mapping"}, ["mapping"]),
                                          ('data-mapping = "vesa-24"; fsl,dual-channel;', {"link.count"}, ["link-count"])]:
            report = self.judge(with_bus(properties, **XGA), panel="tcg104")
            self.assertEqual((with_status(report, "fail"), list(hints(report))), (failing, hint))
        source = with_bus('data-mapping = "jeida-24";', **XGA)
        self.assertEqual(self.judge(mended(source, self.judge(source, panel="tcg104")), panel="tcg104")["verdict"], "pass")
        self.assertEqual(self.judge(source, "--waive", "link.mapping", panel="tcg104")["verdict"], "pass")

    def test_a_link_count_that_is_not_shown_is_not_checked(self):
        driver = written("drm", **XGA).replace(b".modes", b".bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, .modes")
        for source in [driver, b'#include "soc.dtsi"\n' + with_bus('data-mapping = "vesa-24";', **XGA)]:
            count = rule(self.judge(source, panel="tcg104"), "link.count")
            self.assertEqual((count["status"], count["reason"]), ("unchecked", "what was read does not show whether there is a second link"))

    def test_more_colour_bits_than_the_panel_has_warn(self):
        reports = [self.judge(with_bus(f"bus-width = <{width}>;"), panel="tcg057") for width in (18, 24)]
        self.assertEqual([rule(report, "link.colour-bits")["status"] for report in reports], ["pass", "warn"])

    def test_with_no_panel(self):
        report = self.report("mode", "-", stdin=written("u-boot"))
        self.assertEqual((report["verdict"], report["hints"]), (None, []))
        self.assertAlmostEqual(report["mode"]["refresh_hz"], 1e7 / 565 / 288, places=3)
        self.assertIn("tcg043wqlbaann-gn00", report["panels"])
        for panel in report["panels"]:
            self.assertEqual(self.judge(written("u-boot"), panel=panel)["verdict"], "pass", panel)
        self.assertNotIn("tcg043wqlbaann-gn00", self.report("mode", "-", stdin=written("u-boot", h=Axis(480, 3, 11, 71)))["panels"])

    def test_a_clock_in_the_wrong_unit(self):
        for dialect, clock, words in [("dts", 10_000, "clock-frequency = <10000000>"), ("u-boot", 10_000_000_000, "pclk_khz:10000")]:
            self.assertIn(words, hints(self.report("mode", "-", stdin=written(dialect, clock=clock)))["clock-unit"])

    def test_a_refresh_that_the_clock_does_not_give(self):
        source = written("dpi-timings").replace(b" 61 ", b" 50 ")
        self.assertIn(f"pixel_freq {50 * 565 * 288}", hints(self.report("mode", "-", stdin=source))["stated-refresh"])
        self.assertEqual(self.report("mode", "-", stdin=source.replace(b" 50 ", b" 60 "))["hints"], [])

    def test_advice_keeps_to_the_fastest_clock(self):
        source = written("esp-idf", clock=20_000_000)
        self.assertGreater(self.judge(source, "--nearest")["mode"]["clock_hz"], 10e6)
        self.assertLessEqual(self.judge(source, "--nearest", "--max-clock", "9MHz")["mode"]["clock_hz"], 9e6)
        report = self.judge(source, "--max-clock", "6MHz")
        self.assertIn("--waive", hints(report)["nearest-mode"])
        self.assertEqual(report["mend"], [])


class Mends(Review):
    PANELS = ("tcg043", "tcg057", "st7262", "at070tn92", "tcg104", "vga")

    def faulty_mode(self, random, panel):
        """The panel's size, with anything else."""
        typical = self.report("mode", "--panel", panel)["mode"]
        h, v = (Axis(typical[axis]["active"], *(random.randint(1, limit) for _ in range(3))) for axis, limit in [("h", 120), ("v", 30)])
        return Mode(int(round(typical["clock_hz"] * random.uniform(0.4, 2), -4)), h, v, *(random.random() < 0.5 for _ in range(4)))._asdict()

    def test_the_changed_lines_are_shown(self):
        (self.folder / "main.c").write_bytes(written("esp-idf", h=Axis(480, 3, 11, 71)))
        shown = self.run_vpanel("mode", "main.c", "--panel", "tcg043").stdout
        self.assertRegex(shown, r"mend: main.c:12\n- +\.hsync_front_porch = 3, /\*.*\n\+ +\.hsync_front_porch = 4, /\* \.hsync_front_porch = 99, \*/\n")

    def test_what_has_no_line_is_named(self):
        report = self.judge(written("vc4-dpi", drives_on_rise=True))
        self.assertEqual(report["mend"], [{"set": "pixclk-invert"}])

    def assert_taken(self, source, panel, *options):
        report = self.judge(source, *options, panel=panel)
        self.assertEqual((report["verdict"], report["hints"], report["mend"]), ("pass", [], []), source.decode())
        return report

    def test_mended_settings_pass(self):
        corrections = 0
        for number, random in self.rounds(3 * len(MENDED_BY_LINES)):
            dialect, panel = MENDED_BY_LINES[number % len(MENDED_BY_LINES)], random.choice(self.PANELS[:4])
            with self.subTest(self.round, dialect=dialect, panel=panel):
                source = written(dialect, **self.faulty_mode(random, panel))
                report = self.judge(source, panel=panel)
                corrections += len(report["mend"])
                self.assert_taken(mended(source, report), panel)
        self.assertGreater(corrections, 0)

    def test_a_porch_that_a_wrong_polarity_hides_is_mended_too(self):
        source = written("dts", v=Axis(272, 23, 27, 18), vsync_high=True)
        report = self.judge(source)
        self.assertEqual(with_status(report, "fail"), set())
        self.assert_taken(mended(source, report), "tcg043")

    def test_what_is_printed_reads_back_and_passes(self):
        for number, random in self.rounds(3 * len(PRINTED)):
            style, panel = PRINTED[number % len(PRINTED)], random.choice(self.PANELS)
            with self.subTest(self.round, style=style, panel=panel):
                source = written("dts", **self.faulty_mode(random, panel))
                nearest = self.judge(source, "--nearest", panel=panel)["mode"]
                printed = self.succeed("mode", "-", "--panel", panel, "--nearest", "--print", style, stdin=source)
                report = self.assert_taken(printed.encode(), panel, *["--clock", nearest["clock_hz"]] * (style == "ltdc"))
                self.assertEqual((report["settings"]["dialect"], report["mode"]["h"], report["mode"]["v"]), (style, nearest["h"], nearest["v"]))
                self.assertAlmostEqual(report["mode"]["clock_hz"] / nearest["clock_hz"], 1, places=3)

    def test_a_polarity_that_the_dialect_cannot_make_is_not_printed(self):
        self.assert_refused(["ESPHome cannot make HSYNC"], "mode", "--panel", "800x600@60", "--print", "esphome")

    def test_serial_rgb_counts_pixels_in_esp_idf(self):
        panel = ["--panel", "ota5180a", "--timing-mode", "SERIAL-SYNC-DE"]
        printed = self.succeed("mode", *panel, "--print", "esp-idf")
        self.assertIn(".data_width = 8", printed)
        self.assertEqual(self.report("mode", "-", *panel, stdin=printed.encode())["mode"]["h"], self.report("mode", *panel)["mode"]["h"])


class Stimulus(Review):
    def shown(self, source, panel="tcg043"):
        self.succeed("gen", "-", "--panel", panel, "--pattern", "orientation", "-o", "trace.vcd", stdin=source)
        report = self.report("check", "trace.vcd", "--panel", panel, "--frames", "frames")
        return report, load_picture(min((self.folder / "frames").iterdir()))

    def test_gen_sends_the_settings_faults_and_all(self):
        for changes, failing in [({}, set()), ({"h": Axis(480, 3, 11, 71)}, {"h.front-porch"}),
                                 ({"drives_on_rise": True}, {"data.hold", "de.hold", "hsync.hold", "vsync.hold"})]:
            report, _ = self.shown(written("arduino-gfx", **changes))
            self.assertEqual(with_status(report, "fail"), failing)

    def test_a_back_porch_that_the_panel_does_not_count_shifts_the_picture(self):
        vga = {"clock": 25_180_000, "h": Axis(640, 16, 96, 48), "drives_on_rise": True}
        _, right = self.shown(written("esp-idf", **vga, v=Axis(480, 11, 2, 32)), "tcg057")
        _, late = self.shown(written("esp-idf", **vga, v=Axis(480, 8, 2, 35)), "tcg057")
        self.assertFalse(np.array_equal(late, right))
        self.assertTrue(np.array_equal(late[3:], right[:-3]))
