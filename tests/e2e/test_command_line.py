"""Options as people type them."""
import json

from program import ProgramTest, rule
from waves import SMALL_SYNCED, small_vcd, small_words

PANEL = ("--panel", SMALL_SYNCED)
RAW = (*PANEL, "--format", "raw-rgb")


class CommandLine(ProgramTest):
    def setUp(self):
        super().setUp()
        small_words().tofile(self.folder / "t.raw")
        (self.folder / "t.vcd").write_text(small_vcd())
        vector = {"format": 1, "panel": str(SMALL_SYNCED), "trace": "t.vcd", "expect": {"verdict": "pass"}}
        (self.folder / "v.json").write_text(json.dumps(vector))

    def test_a_unit_may_be_a_word_of_its_own(self):
        for words in ("--clock", "10", "MHz"), ("--clock=10000", "khz"), ("--clock", "10", "M"):
            report = self.report("check", *RAW, *words, "t.raw")
            self.assertEqual(rule(report, "clock.frequency")["measured"]["min"], 10e6)

    def test_in_every_option_with_a_unit(self):
        gen = ("gen", "--panel", "tcg104", "--link", "none", "--power", "-o", "-")
        for start, option, number, unit in [
            (("check", "t.vcd", *PANEL, "--json", "-"), "--offset", "t.vcd=1.5", "ms"),
            (("mode", *PANEL), "--clock", "10", "MHz"), (("probe", "t.raw", "--format", "raw-rgb"), "--clock", "10", "MHz"),
            (gen, "--pwm", "200", "Hz"), ((*gen, "--pwm", "200Hz"), "--pwm-duty", "30", "%"),
            (gen, "--level", "blen=3000", "mV"),
        ]:
            with self.subTest(option):
                self.assertEqual(self.succeed(*start, option, number, unit), self.succeed(*start, option, number + unit))
        start = ("gen", *PANEL, "-o", "-", "--hfront-porch", "5")
        self.assertEqual(self.succeed(*start, "clocks"), self.succeed(*start))

    def test_a_wrong_unit_is_named(self):
        self.assert_refused(["--clock 10ms", "frequency"], "check", "t.raw", *RAW, "--clock", "10", "ms")

    def test_a_trace_named_like_a_unit_is_a_trace(self):
        (self.folder / "t.raw").rename(self.folder / "m")
        self.succeed("check", *RAW, "--clock", "10e6", "m")

    def test_short_options(self):
        for words in ["-v", "-j1"], ["-vj1"], ["-vj", "1"], ["-j=1", "-v"]:
            self.assertIn("pass v.json", self.succeed("test", "v.json", *words))
        self.succeed("gen", *PANEL, "-qoa=b.vcd")
        self.succeed("check", "a=b.vcd", *PANEL)

    def test_mistaken_short_options(self):
        for message, word in ("--jobs x", "-jx"), ("needs a value", "-vj"), ("'-vx'", "-vx"), ("takes no value", "-v=1"):
            self.assert_refused(message, "test", "v.json", word)
        self.assert_refused("it is written --output", "gen", *PANEL, "-output", "a.vcd")
        self.assert_refused("it is written --junit", "test", "v.json", "-junit=a.xml")
