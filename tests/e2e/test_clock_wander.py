"""Jitter, spread spectrum and the clock's phases, on clocks made without the generator."""
import json

import numpy as np
from pictures import PANELS, photograph, rgb_words, scan
from program import ProgramTest, rule, with_status
from waves import vcd

WORDS = rgb_words(scan(photograph()))
CYCLE = np.arange(len(WORDS))
LIMITS = [("clock.jitter", "max", 500, "ps"), ("clock.ssc-deviation", "max", 2, "%"), ("clock.ssc-frequency", "max", 30, "kHz"),
          ("clock.high-time", "min", 40, "ns"), ("clock.low-time", "min", 40, "ns")]


class Wander(ProgramTest):
    def check(self, periods_ps, duty=0.5):
        rules = [{"id": name, side: value, "unit": unit, "basis": "datasheet"} for name, side, value, unit in LIMITS]
        (self.folder / "panel.json").write_text(json.dumps(PANELS["synced"] | {"format": 2, "rules": rules}))
        rises = np.cumsum(periods_ps) - periods_ps + 1000
        falls = rises + duty * periods_ps
        signals = {name: [(0, 0), *zip(falls.tolist(), (WORDS >> shift & 1).tolist())] for name, shift in [("hsync", 24), ("vsync", 25), ("de", 26)]}
        signals["clk"] = [(0, 0), *[(time, 1) for time in rises.tolist()], *[(time, 0) for time in falls.tolist()]]
        (self.folder / "a.vcd").write_text(vcd(signals | {"rgb:24": [(0, 0)]}, falls[-1] + 1000))
        return self.report("check", "a.vcd", "--panel", "panel.json")

    def test_a_steady_clock_breaks_nothing(self):
        self.assertEqual(self.check(np.full(len(WORDS), 1e5 / 1.03))["violations"], [])

    def test_one_long_cycle_is_jitter(self):
        for extra_ps, failing in [(490, set()), (510, {"clock.jitter"})]:
            self.assertEqual(with_status(self.check(1e5 + (CYCLE == 5000) * extra_ps), "fail"), failing)

    def test_a_sine_or_a_triangle_is_measured(self):
        for hertz, percent, failing in [(28e3, 1.9, set()), (32e3, 1.9, {"clock.ssc-frequency"}), (25e3, 2.15, {"clock.ssc-deviation"})]:
            sine = np.sin(2 * np.pi * hertz * CYCLE * 1e-7)
            for shape in (sine, np.arcsin(sine) * 2 / np.pi):
                report = self.check(1e5 / (1 + percent / 100 * shape))
                self.assertEqual(with_status(report, "fail"), failing)
                self.assertAlmostEqual(rule(report, "clock.ssc-frequency")["measured"]["max"] / hertz, 1, delta=0.02)

    def test_the_high_and_low_times(self):
        for duty, failing in [(0.4, set()), (0.399, {"clock.high-time"}), (0.601, {"clock.low-time"})]:
            self.assertEqual(with_status(self.check(np.full(len(WORDS), 1e5), duty), "fail"), failing)
