"""Panels with several timing modes, straps that set a sense, and serial RGB, on signals made without the generator."""
import json

import numpy as np
from pictures import PANELS, PARALLEL, Axis, H, V, changes, limit, photograph, rgb_words, scan
from program import ProgramTest, load_picture, rule, with_status
from waves import vcd

PERIOD_PS = 100_000
PHOTO = photograph()
BOTH = {"name": "BOTH", "placement": {"type": "sync-and-de"}}
DE = {"name": "DE", "placement": {"type": "de-only"}}
SYNC = {"name": "SYNC", "placement": {"type": "sync-only"}}
FIXED_PORCHES = [limit("h.back-porch", 24, 24, 24, "clk") | {"modes": ["SYNC"], "note": "the chip counts"},
                 limit("v.back-porch", 6, 6, 6, "line") | {"modes": ["SYNC"]}]


def chip(modes, **more):
    base = {key: value for key, value in PANELS["synced"].items() if key != "placement"}
    return base | {"format": 2, "modes": modes, "rules": base["rules"] + FIXED_PORCHES, **more}


BY_PINS = chip([BOTH | {"driven": ["syncs", "de"]}, DE | {"driven": ["de"]}, SYNC | {"driven": ["syncs"]}])
BY_STRAP = chip([DE | {"when": {"MODE_0": ["high"]}}, SYNC | {"when": {"MODE_0": ["low"]}}], straps={"MODE_0": "high"})


def resting(pins, **levels):
    return pins | {name: np.full_like(pins[name], level) for name, level in levels.items()}


class ModeTest(ProgramTest):
    def check(self, panel, pins, *options, more=None, from_pipe=False, falling=False):
        words = rgb_words(pins)
        signals = {name: changes(words >> shift & mask, PERIOD_PS) for name, shift, mask in
                   [("hsync", 24, 1), ("vsync", 25, 1), ("de", 26, 1), ("rgb:24", 0, 0xFFFFFF)]}
        signals["clk"] = changes(np.tile([1, 0] if falling else [0, 1], len(words)), PERIOD_PS / 2)
        trace = vcd(signals | (more or {}), len(words) * PERIOD_PS).encode()
        (self.folder / "trace").write_bytes(trace)
        (self.folder / "panel.json").write_text(json.dumps(panel))
        return self.report("check", "-" if from_pipe else "trace", "--panel", "panel.json", "--frames", "out", *options, stdin=trace)

    def assert_shows(self, report, mode, picture=PHOTO):
        self.assertEqual((report["verdict"], report["timing_mode"]["name"], report["violations"]), ("pass", mode, []))
        self.assertTrue(np.array_equal(load_picture(self.folder / "out/frame-000000.png"), picture))


class ByPins(ModeTest):
    def test_the_driven_pins_select_the_mode_in_a_file_and_in_a_pipe(self):
        for mode, levels in [("BOTH", {}), ("DE", {"HS": 0, "VS": 0}), ("DE", {"HS": 1, "VS": 1}), ("SYNC", {"DE": 0})]:
            reports = [self.check(BY_PINS, resting(scan(PHOTO), **levels), from_pipe=from_pipe) for from_pipe in (False, True)]
            self.assert_shows(reports[1], mode)
            self.assertEqual(reports[0]["rules"], reports[1]["rules"])

    def test_de_mode_judges_no_porch(self):
        pins = scan(PHOTO, H._replace(front=2, back=24))
        self.assertEqual(with_status(self.check(BY_PINS, pins), "fail"), {"h.front-porch"})
        report = self.check(BY_PINS, resting(pins, HS=0, VS=0))
        self.assertEqual((report["verdict"], rule(report, "h.front-porch")["status"]), ("pass", "unchecked"))

    def test_a_pin_that_wakes_later_is_no_pass(self):
        pins = scan(PHOTO)
        pins["DE"][:-sum(H) * 30] = False
        report = self.check(BY_PINS, {name: np.concatenate([levels[:sum(H) * sum(V)]] * 3 + [levels]) for name, levels in pins.items()})
        self.assertEqual(report["verdict"], "incomplete")

    def test_a_given_mode_holds(self):
        self.assert_shows(self.check(BY_PINS, scan(PHOTO), "--timing-mode", "de"), "DE")
        self.assert_refused(["BOTH, DE, SYNC"], "check", "trace", "--panel", "panel.json", "--timing-mode", "HV")


class ByStrap(ModeTest):
    def test_a_strap_in_the_trace_or_on_the_command_line(self):
        pins = resting(scan(PHOTO), DE=0)
        self.assert_shows(self.check(BY_STRAP, pins, more={"lcd_mode_0": [(0, 0)]}), "SYNC")
        report = self.check(BY_STRAP, pins, "--strap", "MODE_0=low")
        self.assert_shows(report, "SYNC")
        self.assertEqual(report["timing_mode"]["reason"], "MODE_0 is low")
        self.assertIn("timing-mode", [hint["id"] for hint in self.check(BY_STRAP, pins)["hints"]])

    def test_a_strap_that_changes_under_video_is_no_pass(self):
        report = self.check(BY_STRAP, scan(PHOTO), more={"mode_0": [(0, 1), (sum(H) * 80 * PERIOD_PS, 0)]})
        self.assertEqual(report["verdict"], "incomplete")

    def test_with_the_syncs_alone_the_chip_places_the_picture(self):
        report = self.check(BY_STRAP, scan(PHOTO, H._replace(front=5, back=21)), "--strap", "MODE_0=low")
        self.assertIn("3 clocks late", {hint["id"]: hint["text"] for hint in report["hints"]}["picture-shift"])
        self.assertTrue(np.array_equal(load_picture(self.folder / "out/frame-000000.png")[:, 3:], PHOTO[:, :-3]))
        done = self.run_vpanel("mode", "--panel", "panel.json", "--strap", "MODE_0=low", "--modeline", "10 96 101 107 128 40 43 45 49")
        self.assertEqual(done.returncode, 1)
        self.assertIn("the chip counts", done.stdout)

    def test_straps_set_the_edge_and_a_polarity(self):
        panel = chip([BOTH, SYNC], straps={"CLKPOL": "low", "HPOL": "low"}, strap_tables=[
            [{"when": {"CLKPOL": ["low"]}, "sampling_edge": "rising"}, {"when": {"CLKPOL": ["high"]}, "sampling_edge": "falling"}],
            [{"when": {"HPOL": ["low"]}, "hsync": "active-low"}, {"when": {"HPOL": ["high"]}, "hsync": "active-high"}]])
        pins = scan(PHOTO)
        self.assertIn("data.hold", with_status(self.check(panel, pins, falling=True), "fail"))
        self.assert_shows(self.check(panel, pins, falling=True, more={"clkpol": [(0, 1)]}), "BOTH")
        self.assertIn("h.sync-width", with_status(self.check(panel, pins, "--strap", "HPOL=high"), "fail"))
        self.assert_shows(self.check(panel, pins | {"HS": ~pins["HS"]}, "--strap", "HPOL=high"), "BOTH")


class SerialRgb(ModeTest):
    def test_three_clocks_make_a_pixel(self):
        panel = {"format": 2, "name": "serial", "width": 96, "height": 40, "base_colour": "black", "link": PARALLEL,
                 "modes": [BOTH | {"serial_rgb": True}, DE], "rules": [{"id": name, "basis": "datasheet"} for name in ("h.active", "v.active")]}
        bytes_in_turn = np.dstack([PHOTO.reshape(40, 288), *[np.zeros((40, 288), np.uint8)] * 2])
        self.assert_shows(self.check(panel, scan(bytes_in_turn, Axis(288, 8, 6, 18))), "BOTH")
        self.assertEqual(with_status(self.check(panel, scan(PHOTO)), "fail"), {"h.active"})
