"""Cut inputs, full disks, closed pipes, kills, and outputs that are inputs. tests/faults/ fails single calls."""
import gzip
import json
import lzma
import os
import resource
import subprocess
import time
from pathlib import Path

from PIL import Image

import samples
from program import VPANEL, ProgramTest
from waves import PICTURE, SMALL_SYNCED

PANEL = ("--panel", "panel.json")
CLOCK = ("--clock", "10MHz")
CUTS = 3  # For each format. The unit tests of the readers cut at many more places.

# Each command that writes a file, up to its path.
WRITERS = [
    *(("check", "tb.vcd", *PANEL, f"--{option}") for option in ("json", "junit", "html", "markers", "save-wiring")),
    ("probe", "tb.vcd", "--json"),
    ("import", "board.dts", "-o"),
    ("mode", *PANEL, "--modeline", "10 8 12 15 20 4 6 8 10", "--json"),
    ("gen", *PANEL, "--format", "vcd", "-o"),
    ("gen", *PANEL, "--format", "vcd", "-o", "/dev/null", "--save-picture"),
    ("test", "vector.json", "--junit"),
    ("test", "vector.json", "--html"),
]


class Faults(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("panel.json", SMALL_SYNCED.read_bytes())
        self.write("board.dts", samples.DEVICE_TREE)
        self.write("tb.vcd", samples.dump())
        vector = {"format": 1, "panel": "panel.json", "trace": "tb.vcd", "expect": {"verdict": "pass"}}
        self.write("vector.json", json.dumps(vector).encode())
        Image.fromarray(PICTURE).save(self.folder / "picture.png")

    def write(self, name, content):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(content)
        return name

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def assert_refused_harmlessly(self, words, *args, **options):
        before = self.files()
        self.assert_refused(words, *args, **options)
        self.assertEqual(self.files(), before, args)

    def cuts(self, content, *options):
        """The results for the file cut at places in its first half, and then before its last byte."""
        for place in [len(content) * i // (2 * CUTS - 2) for i in range(1, CUTS)] + [len(content) - 1]:
            done = self.run_vpanel("check", self.write("cut", content[:place]), *PANEL, *options)
            self.assertTrue(done.returncode != 2 or done.stderr.startswith("vpanel: cut:"), done.stderr)
            yield done.returncode

    def test_a_cut_stream_is_no_false_alarm_and_passes_only_with_its_frame(self):
        for content, *options in [(samples.dump(),), (samples.cycle_table(), *CLOCK), (samples.ila_table(), *CLOCK),
                                  (samples.timed_table(), "--sample-rate", "200MHz"),
                                  (samples.WORDS.tobytes(), "--format", "raw-rgb", *CLOCK)]:
            *early, last = self.cuts(content, *options)
            self.assertLessEqual(set(early), {2, 3}, content[:30])
            self.assertEqual(last, 0)

    def test_a_cut_container_is_refused(self):
        dump = samples.dump()
        for content in [samples.fst(dump), gzip.compress(dump), lzma.compress(dump, preset=0), samples.zstd(dump),
                        *map(samples.zipped, (samples.sigrok_members(), samples.dsview_members(), samples.saleae_members()))]:
            self.assertEqual(set(self.cuts(content)), {2}, content[:30])

    def test_a_full_disk_leaves_the_older_file(self):
        self.write("older", b"older")
        for command in WRITERS:
            self.assert_refused_harmlessly("older: cannot write", *command, "older",
                                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40, 40)))

    def test_a_closed_pipe_is_an_error(self):
        ours, theirs = os.pipe()
        os.close(ours)
        self.addCleanup(os.close, theirs)
        for command in [*((*writer, "-") for writer in WRITERS), ("probe", "tb.vcd"), ("test", "vector.json"), ("panels",)]:
            done = subprocess.run([VPANEL, *command], stdout=theirs, stderr=subprocess.PIPE, cwd=self.folder, text=True)
            self.assertEqual(done.returncode, 2, command)
            self.assertIn("standard output: cannot write: Broken pipe", done.stderr)

    def test_a_kill_in_the_middle_of_a_file_leaves_the_older_one(self):
        self.write("out.vcd", b"older")
        before = self.files()
        with subprocess.Popen([VPANEL, "gen", *PANEL, "--frames", "1000000", "-o", "out.vcd"], cwd=self.folder,
                              stderr=subprocess.DEVNULL) as process:
            opened = Path(f"/proc/{process.pid}/fdinfo/3")
            while process.poll() is None and not self.has_written(opened):
                time.sleep(0.01)
            process.kill()
        self.assertEqual(process.returncode, -9)
        left = self.files()
        self.assertEqual({path: left[path] for path in before}, before)
        if self.has_nameless_files():
            self.assertEqual(left.keys(), before.keys())

    @staticmethod
    def has_written(description):
        try:
            _, position, _, flags, *_ = description.read_text().split()
        except (OSError, ValueError):
            return False
        return int(position) > 0 and int(flags, 8) & os.O_WRONLY

    def has_nameless_files(self):
        try:
            os.close(os.open(self.folder, os.O_TMPFILE | os.O_WRONLY))
        except OSError:
            return False
        return True

    def test_an_input_is_never_an_output(self):
        for command in WRITERS:
            for path in set(command) & {"tb.vcd", "panel.json", "vector.json", "board.dts"}:
                self.assert_refused_harmlessly("is an input", *command, f"./{path}")
        self.assert_refused_harmlessly("is an input", "gen", *PANEL, "--image", "picture.png", "-o", "a.vcd", "--save-picture", "picture.png")

    def test_two_outputs_are_never_one_file(self):
        for command in [("check", "tb.vcd", *PANEL, "--json"), ("test", "vector.json", "--junit")]:
            self.assert_refused_harmlessly("cannot both go to", *command, "new", "--html", "./new")
        self.assert_refused_harmlessly("cannot both go to", "gen", *PANEL, "-o", "new.vcd", "--save-picture", "./new.vcd")

    def test_an_input_in_a_folder_or_a_vector_is_never_an_output(self):
        self.write("export/digital_0.bin", samples.saleae_export(0))
        self.assert_refused_harmlessly("is an input", "probe", "export", "--json", "export/digital_0.bin")
        golden = self.write("frames/frame-000000.png", (self.folder / "picture.png").read_bytes())
        self.assert_refused_harmlessly("is an input", "check", "tb.vcd", *PANEL, "--expect", golden, "--frames", "frames/")
        self.assert_refused_harmlessly("is an input", "test", "vector.json", "--junit", "tb.vcd")
        self.assert_refused_harmlessly("is an input", "test", "vector.json", "--html", "panel.json")
