"""Video given as voltages, video beside supplies, and two instruments as one capture."""
import json

import numpy as np

from program import ProgramTest, load_picture, rule, with_status
from waves import PICTURE, SMALL_SYNCED, small_signals, small_words, vcd

US = 10**6
LEVELS = {"pins": ["video"], "supply": "vdd", "low_max": 0.8, "high_min": 2.0, "absolute_min": -0.3, "absolute_max": 3.6}


class Mixed(ProgramTest):
    def panel(self, base, *rules, **keys):
        """A small panel with a supply, and these rules added."""
        panel = json.loads(SMALL_SYNCED.with_name(f"small-{base}.json").read_text()) | keys
        panel["supplies"] = {"vdd": {"nominal": 3.3, "starts": 0.3, "valid": 3.0}}
        panel["rules"] += [entry | {"basis": "assumed"} for entry in rules]
        (self.folder / "panel.json").write_text(json.dumps(panel))
        return "--panel", "panel.json"

    def test_pins_given_as_voltages_are_decoded(self):
        words = small_words()
        signals = small_signals(words)
        for name in "clk", "hsync", "de":
            signals[name] = [(time, 0.2 + 2.9 * level) for time, level in signals[name]]
        (self.folder / "a.vcd").write_text(vcd(signals, len(words) * 100_000))
        report = self.report("check", "a.vcd", *self.panel("synced", {"id": "level.logic"}, inputs=[LEVELS]), "--frames", ".")
        self.assertEqual(len(with_status(report, "pass")), len(report["rules"]))
        self.assertTrue((load_picture(self.folder / "frame-000001.png") == PICTURE).all())

    def test_pairs_given_as_voltages_are_decoded(self):
        words = small_words().astype(np.int64)
        r, g, b = (words >> shift & 255 for shift in (16, 8, 0))
        symbols = r & 63 | (g & 63) << 6 | (b & 63) << 12 | words >> 24 << 18 | r >> 6 << 21 | g >> 6 << 23 | b >> 6 << 25
        lanes = {f"lane{lane}": [word >> 7 * lane + bit & 1 for word in symbols.tolist() for bit in range(6, -1, -1)] for lane in range(4)}
        lanes["clk"] = [1, 1, 0, 0, 0, 1, 1] * len(words)
        signals = {f"{name}_{wire}": [(i * 100_000 / 7, 1.25 + sign * (bit - 0.5) * 0.35) for i, bit in enumerate(bits)]
                   for name, bits in lanes.items() for wire, sign in (("p", 1), ("n", -1))}
        (self.folder / "a.vcd").write_text(vcd(signals, len(words) * 100_000))
        panel = self.panel("lvds", {"id": "level.lvds-swing", "min": 250, "max": 450, "unit": "mV"})
        report = self.report("check", "a.vcd", *panel, "--frames", ".")
        self.assertEqual(report["verdict"], "pass")
        self.assertAlmostEqual(rule(report, "level.lvds-swing")["measured"]["min"], 0.35)
        self.assertTrue((load_picture(self.folder / "frame-000000.png") == PICTURE).all())

    def test_a_limit_in_frames_takes_the_measured_frame(self):
        words = small_words(4)
        (self.folder / "a.vcd").write_text(vcd(small_signals(words) | {"disp": [(0, 0), (30 * US, 1)], "led": [(0, 0), (80 * US, 1)]}, 92 * US))
        panel = self.panel("synced", {"id": "power.lit", "from": "disp-on", "to": "backlight-on", "above": 2, "unit": "frame"})
        self.assertAlmostEqual(rule(self.report("check", "a.vcd", *panel), "power.lit")["measured"]["min"], 2.5)

    def test_an_oscilloscope_and_an_analyser_are_one_capture(self):
        words = small_words()
        late = {name: [(0, points[0][1])] + [(time + 2000 * US, value) for time, value in points]
                for name, points in small_signals(words).items()}
        (self.folder / "logic.vcd").write_text(vcd(late, 2052 * US))
        rows = [f"{i * 1e-5:.5f},{3.3 if i >= 0 else 0}" for i in range(-20, 400)]
        (self.folder / "scope.csv").write_text("\n".join(["x-axis,1", "second,Volt", *rows, ""]))
        panel = self.panel("synced", {"id": "power.t2", "from": "vdd-valid", "to": "video-starts", "min": 1, "unit": "ms"})
        for offset, status in ("0.5ms", "pass"), ("1ms", "inconclusive"), ("1.5ms", "fail"):
            report = self.report("check", "logic.vcd", "scope.csv", *panel, "--signal", "vdd=1", "--offset", f"scope.csv={offset}")
            self.assertEqual((rule(report, "power.t2")["status"], report["whole_frames"]), (status, 2))
            self.assertEqual(rule(report, "data.hold")["status"], "pass")
        self.assert_refused("not one of the traces", "check", "logic.vcd", *panel, "--offset", "other.csv=1ms")
