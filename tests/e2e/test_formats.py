"""Captures as the real tools write them, through the whole program."""
import gzip
import lzma
import shlex
import subprocess

import numpy as np

from program import ProgramTest, rule
from waves import SMALL_SYNCED, small_vcd

RATE_HZ = 24_000_000
SAMPLES_PER_CLOCK = 6
CLOCKS_PER_LINE = 40
LINES_PER_FRAME = 12
NAMES = ["clk", "hsync", "vsync", "de"]


def video_samples():
    """Four small frames. A sample has the signals of NAMES from bit 0 up."""
    cycle, phase = np.divmod(np.arange(4 * LINES_PER_FRAME * CLOCKS_PER_LINE * SAMPLES_PER_CLOCK), SAMPLES_PER_CLOCK)
    x, y = cycle % CLOCKS_PER_LINE, cycle // CLOCKS_PER_LINE % LINES_PER_FRAME
    levels = [(phase >= 2) & (phase < 4), x >= 4, y >= 2, (x >= 8) & (x < 36) & (y >= 3) & (y < 11)]
    return sum(level.astype(np.uint8) << bit for bit, level in enumerate(levels)).astype(np.uint8)


class FormatTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.samples = video_samples()
        (self.folder / "samples.bin").write_bytes(self.samples.tobytes())
        self.tool("sigrok-cli", "-I", f"binary:numchannels=4:samplerate={RATE_HZ}", "-i", "samples.bin",
                  "-C", ",".join(f"{bit}={name}" for bit, name in enumerate(NAMES)), "-o", "capture.sr")

    def tool(self, *command):
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)

    def export(self, output_format, name):
        self.tool("sigrok-cli", "-i", "capture.sr", "-O", output_format, "-o", name)
        return (self.folder / name).read_bytes()

    def assert_video(self, *args, **options):
        report = self.report("probe", *args, **options)
        transitions = {signal["name"].split(".")[-1]: signal["transitions"] for signal in report["signals"]}
        self.assertEqual(transitions, {name: np.count_nonzero(np.diff(self.samples >> bit & 1))
                                       for bit, name in enumerate(NAMES)})
        mode = report["mode"]
        self.assertEqual((mode["clocks_per_line"], mode["lines_per_frame"]), (CLOCKS_PER_LINE, LINES_PER_FRAME))
        self.assertAlmostEqual(mode["refresh_hz"], RATE_HZ / SAMPLES_PER_CLOCK / CLOCKS_PER_LINE / LINES_PER_FRAME,
                               delta=0.1)

    def test_sigrok_session_and_exports_agree(self):
        self.assert_video("capture.sr")
        for output_format in ["vcd", "csv", "csv:time=true:label=channel"]:
            with self.subTest(output_format):
                self.export(output_format, "export")
                self.assert_video("export")

    def test_fst_from_vcd2fst(self):
        self.export("vcd", "export.vcd")
        text = (self.folder / "export.vcd").read_text()
        header, end, body = text.partition("$enddefinitions $end\n")
        (self.folder / "lines.vcd").write_text(header + end + body.replace(" ", "\n"))  # vcd2fst reads by lines.
        self.tool("vcd2fst", "lines.vcd", "capture.fst")
        self.assert_video("capture.fst")
        self.assert_video("-", stdin=(self.folder / "capture.fst").read_bytes())

    def test_standard_input_may_be_compressed_or_an_archive(self):
        self.assert_video("-", stdin=gzip.compress(self.export("csv", "export.csv").decode().encode("utf-16")))
        self.assert_video("-", stdin=lzma.compress((self.folder / "capture.sr").read_bytes()))

    def test_a_damaged_archive_is_refused(self):
        (self.folder / "cut.sr").write_bytes((self.folder / "capture.sr").read_bytes()[:-30])
        self.assert_refused(["cut.sr", "damaged or cut short"], "probe", "cut.sr")

    def test_two_files_are_one_capture(self):
        (self.folder / "scope.csv").write_text("x-axis,vdd\nsecond,Volt\n0,0\n1e-4,3.3\n2e-4,3.3\n")
        report = self.report("probe", "capture.sr", "scope.csv", "--offset", "scope.csv=-50us")
        self.assertEqual([signal["name"] for signal in report["signals"]], [*NAMES, "vdd"])
        self.assertEqual(report["mode"]["clocks_per_line"], CLOCKS_PER_LINE)

    def test_a_sigrok_vcd_that_leaves_channels_out_is_doubted(self):
        self.export("vcd", "all.vcd")
        self.tool("sigrok-cli", "-i", "capture.sr", "-C", "hsync,de", "-O", "vcd", "-o", "some.vcd")
        self.assertNotIn(".sr", str(self.report("probe", "all.vcd")["warnings"]))
        self.assertRegex(str(self.report("probe", "some.vcd")["warnings"]), r"2/4 channels.*\.sr")

    def test_an_fst_that_names_only_its_library_may_be_verilators(self):
        for writer, status in [("fstWriter", "unchecked"), ("Icarus Verilog", "pass")]:
            (self.folder / "t.vcd").write_text(f"$version\n{writer}\n$end\n" + small_vcd())
            self.tool("vcd2fst", "t.vcd", "t.fst")
            self.assertEqual(rule(self.report("check", "t.fst", "--panel", SMALL_SYNCED), "signal.unknown")["status"], status)

    def test_names_in_a_code_page_survive_a_printed_command_and_a_saved_wiring(self):
        (self.folder / "t.vcd").write_bytes(small_vcd(names=("Takt\xfc", "hsync", "vsync", "de", "rgb")).encode("cp1252"))
        printed = self.run_vpanel("probe", "t.vcd").stdout
        words = shlex.split(printed.partition("vpanel check")[2].splitlines()[0])
        words[words.index("--panel") + 1] = SMALL_SYNCED
        self.succeed("check", *words, "--save-wiring", "w.json")
        self.assertEqual(self.report("check", "t.vcd", "--panel", SMALL_SYNCED, "--wiring", "w.json")["verdict"], "pass")

    def test_power_signals_need_a_time_column(self):
        (self.folder / "t.csv").write_text("when,vdd (V),video\n0,0,0\n4.5,3.3,0\n9,3.3,1\n")
        self.assert_refused(["t.csv", "no time column"], "check", "t.csv", "--panel", "tcg043")
        report = self.report("check", "t.csv", "--panel", "tcg043", "--sample-rate", "1kHz")
        self.assertIn("not judged: when", str(report["notes"]))
