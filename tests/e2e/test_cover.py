"""A pass covers what the user gave: the pins that are wired, and the picture that is expected."""

from PIL import Image
from program import ProgramTest, rule
from waves import PICTURE, SMALL_SYNCED, small_signals, small_words, vcd


class CoverTest(ProgramTest):
    def check(self, signals, *args, cycles=520, panel=SMALL_SYNCED):
        end_ps = cycles * 100_000
        kept = {name: [point for point in points if point[0] < end_ps] for name, points in signals.items()}
        (self.folder / "a.vcd").write_text(vcd(kept, end_ps))
        return self.report("check", "a.vcd", "--panel", panel, *args)

    def pins(self, *names):
        signals = small_signals(small_words())
        return {name: signals[name] for name in names or signals}

    def expecting(self, picture):
        Image.fromarray(picture).save(self.folder / "expected.png")
        return "--expect", "expected.png"

    def test_picture_pins_beside_a_clock_need_a_whole_frame(self):
        self.assertEqual(self.check(self.pins(), cycles=200)["verdict"], "incomplete")
        whole = self.check(self.pins(), cycles=240)
        self.assertEqual((whole["verdict"], whole.get("covers")), ("pass", None))
        no_de = self.check(self.pins("clk", "hsync", "vsync", "rgb:24"))
        self.assertEqual(no_de["verdict"], "incomplete")

    def test_the_syncs_alone_need_a_frame_period_and_the_pass_says_what_it_covers(self):
        for names, covered in (("hsync", "vsync"), "only the syncs"), (("clk", "hsync", "vsync"), "clock and the syncs"):
            self.assertIn("frame start", self.check(self.pins(*names), cycles=250)["reason"])
            self.assertIn(covered, self.check(self.pins(*names))["covers"])
            self.assertIn(covered, self.succeed("check", "a.vcd", "--panel", SMALL_SYNCED).splitlines()[-1])

    def test_colours_with_no_clock_are_named_as_not_covered(self):
        pins = self.pins("hsync", "vsync", "de", "rgb:24")
        self.assertIn("--clock", self.check(pins)["covers"])
        self.assertEqual(self.check(pins, "--clock", "10MHz")["whole_frames"], 2)

    def test_a_dead_board_is_no_pass(self):
        self.assertEqual(self.check({"vdd": [(0, 0.0)]}, panel="tcg104")["verdict"], "incomplete")
        rising = self.check({"vdd": [(0, 0.0), (10**9, 1.0), (3 * 10**9, 3.3)]}, cycles=50_000, panel="tcg104")
        self.assertIn("power sequence", rising["covers"])

    def test_expect_needs_its_rule(self):
        self.assertEqual(self.check(self.pins(), *self.expecting(PICTURE))["verdict"], "pass")
        report = self.check(self.pins("clk", "hsync", "vsync", "de"), *self.expecting(PICTURE))
        self.assertEqual((report["verdict"], rule(report, "picture.expected")["status"]), ("incomplete", "unchecked"))

    def test_expect_compares_only_the_wired_bits(self):
        wiring = "--signal", "r=rgb[23:19]", "--signal", "g=rgb[15:10]", "--signal", "b=none"
        for colour, bit, verdict in (0, 4, "pass"), (0, 8, "fail"), (1, 4, "fail"), (2, 128, "pass"):
            picture = PICTURE.copy()
            picture[2, 3, colour] ^= bit
            self.assertEqual(self.check(self.pins(), *wiring, *self.expecting(picture))["verdict"], verdict)

    def test_a_pixel_that_the_capture_cannot_place_decides_nothing_but_the_others_do(self):
        pins = self.pins()
        late = 60 + 5 * 20 + 8 + 3  # Row 1, column 3 of frame 0 changes in the sample of its own clock edge.
        pins["rgb:24"][late] = (late * 100_000 + 50_000, pins["rgb:24"][late][1])
        options = "--sample-rate", "100MHz", "--waive", "data.hold"
        report = self.check(pins, *options, *self.expecting(PICTURE))
        self.assertEqual((report["verdict"], rule(report, "picture.expected")["status"]), ("incomplete", "inconclusive"))
        self.assertIn("which cycle", " ".join(report["warnings"]))
        wrong = PICTURE.copy()
        wrong[3, 0, 0] ^= 128
        report = self.check(pins, *options, *self.expecting(wrong))
        self.assertEqual(rule(report, "picture.expected")["status"], "fail")

    def test_a_clock_with_an_enable_says_nothing_about_when_video_runs(self):
        pins = self.pins() | {"vdd": [(0, 0), (1_000_000, 1)], "step": [(0, 1)]}
        self.assertEqual(rule(self.check(pins, panel="tcg043"), "power.vdd-to-video")["status"], "fail")
        enabled = self.check(pins, "--signal", "ce=step", panel="tcg043")
        self.assertEqual(rule(enabled, "power.vdd-to-video")["status"], "unchecked")

    def test_a_first_event_that_follows_an_unknown_stretch_can_fail_but_not_pass(self):
        for start_ms, status in (8, "fail"), (30, "unchecked"):
            pins = {"vdd": [(0, 0), (10**9, 1)], "video": [(3 * 10**9, 0), (start_ms * 10**9, 1)]}
            report = self.check(pins, cycles=500_000, panel="tcg104")
            self.assertEqual(rule(report, "power.vdd-to-video")["status"], status)

    def test_a_signal_named_video_that_toggles_within_lines_is_no_flag(self):
        pins = self.pins() | {"vdd": [(0, 1)], "disp": [(0, 0), (20_000_000, 1)]}
        flag = self.check(pins | {"video": [(0, 0), (1_000_000, 1)]}, panel="tcg043")
        self.assertEqual(rule(flag, "power.video-to-disp")["status"], "fail")
        pixel = self.check(pins | {"video": [(i * 300_000, i % 2) for i in range(170)]}, panel="tcg043")
        self.assertEqual(rule(pixel, "power.video-to-disp")["status"], "unchecked")
        self.assertEqual(pixel["timeline"]["event_count"], 1)
        self.assertIn("video=none", " ".join(pixel["warnings"]))

    def test_with_a_clock_enable_the_clock_edge_gets_no_hint(self):
        pins = self.pins()
        pins["clk"] = [(time, 1 - level) for time, level in pins["clk"]]
        self.assertIn("clock-edge", [hint["id"] for hint in self.check(pins)["hints"]])
        self.assertEqual(self.check(pins | {"step": [(0, 1)]}, "--signal", "ce=step")["hints"], [])
