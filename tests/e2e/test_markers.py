"""The save file, as GTKWave reads it."""
import subprocess

import numpy as np

from desktop import Desktop
from program import ProgramTest
from waves import SMALL_SYNCED, small_signals, small_words, vcd

QUESTIONS = """
puts "signals [gtkwave::getDisplayedSignals]"
puts "times [gtkwave::getWindowStartTime] [gtkwave::getMarker] [gtkwave::getWindowEndTime]"
puts "markers [gtkwave::getNamedMarker A] [gtkwave::getNamedMarker B] [gtkwave::getNamedMarker C]"
gtkwave::/File/Quit
"""


def faulty_signals(**options):
    """A short DE pulse in frame 0, and a short line in frame 1."""
    words = small_words(3)
    words[60 + 4 * 20 + 15] &= ~np.uint32(1 << 26)
    return small_signals(np.delete(words, range(60 + 200 + 9 * 20 + 10, 60 + 200 + 9 * 20 + 13)), **options)


class MarkersTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.desktop = Desktop()
        cls.addClassCleanup(cls.desktop.close)

    def ask_gtkwave(self):
        (self.folder / "ask.tcl").write_text(QUESTIONS)
        done = subprocess.run(["gtkwave", "--script", self.folder / "ask.tcl", self.folder / "t.gtkw"], cwd="/",
                              env=self.desktop.environment, capture_output=True, text=True, timeout=120)
        return {words[0]: [word.strip("{}") for word in words[1:]] for words in map(str.split, done.stdout.splitlines()) if words}

    def test_gtkwave_opens_a_vcd_and_an_fst_at_the_first_violation(self):
        in_ticks = {name: [(time / 10_000, value) for time, value in changes] for name, changes in faulty_signals().items()}
        (self.folder / "t.vcd").write_text(vcd(in_ticks | {"other": [(0, 0)]}, 7170, "10ns"))
        subprocess.run(["vcd2fst", "t.vcd", "t.fst"], cwd=self.folder, check=True, capture_output=True)
        for trace in ("t.vcd", "t.fst"):
            report = self.report("check", trace, "--panel", SMALL_SYNCED, "--markers", "t.gtkw")
            self.assertEqual([violation["rule"] for violation in report["violations"]], ["h.active", "h.period"])
            first_ns, second_ns = (violation["time_ps"] // 1000 for violation in report["violations"])
            answers = self.ask_gtkwave()
            self.assertEqual([name.partition("[")[0] for name in answers["signals"][:5]],
                             ["tb.clk", "tb.hsync", "tb.vsync", "tb.de", "tb.rgb"])
            self.assertEqual(list(map(int, answers["markers"])), [first_ns, second_ns, -1])
            start, marker, end = map(int, answers["times"])
            self.assertEqual(marker, first_ns)
            self.assertTrue(start < marker < end < start + 10_000, answers)

    def test_escaped_names_are_shown_as_dumped(self):
        names = [rf"\u_lcd/{name}" for name in ("clk", "hsync", "vsync", "de", "rgb")]
        text = vcd(faulty_signals(names=names), 71_700_000)
        for declared in ("/rgb [23:0] $end", "/rgb $end"):
            (self.folder / "t.vcd").write_text(text.replace("/rgb $end", declared))
            subprocess.run(["vcd2fst", "t.vcd", "t.fst"], cwd=self.folder, check=True, capture_output=True)
            for trace in ("t.vcd", "t.fst"):
                self.report("check", trace, "--panel", SMALL_SYNCED, "--markers", "t.gtkw")
                shown = " ".join(self.ask_gtkwave()["signals"])
                self.assertEqual([name for name in names if name not in shown], [], (declared, trace, shown))

    def test_a_name_cannot_become_a_directive(self):
        text = vcd(faulty_signals(names=("clk", "hsync", "vsync", "^>1\x01", "rgb")), 71_700_000)
        name = 'a"\n^>1 b.vcd'
        (self.folder / name).write_text(text.replace("$scope module tb $end", "").replace("$upscope $end", ""))
        self.report("check", name, "--panel", SMALL_SYNCED, "--signal", 'de="^>1\x01"', "--markers", "t.gtkw")
        lines = (self.folder / "t.gtkw").read_text().splitlines()
        self.assertIn(r"-^>1\x01", lines)
        self.assertEqual([line for line in lines if line.startswith("^") or not line.isprintable()], [])

    def test_a_trace_that_gtkwave_cannot_open_is_refused(self):
        self.assert_refused(["--markers", "VCD or FST"], "check", "-", "--format", "raw-rgb", "--clock", "10MHz",
                            "--panel", SMALL_SYNCED, "--markers", "t.gtkw", stdin=small_words().tobytes())
        self.assertFalse((self.folder / "t.gtkw").exists())
