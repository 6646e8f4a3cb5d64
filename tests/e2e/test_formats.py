"""Captures as the real tools write them, through the whole program."""
import gzip
import lzma
import subprocess

import numpy as np

from program import ProgramTest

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
