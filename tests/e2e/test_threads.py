"""Each way in which the program's threads start, meet and end. tests/threads/run runs this under ThreadSanitizer too."""
import json
import signal
import subprocess
import time

import numpy as np

from program import VPANEL, ProgramTest, load_picture
from waves import PICTURE, SMALL_SYNCED, small_vcd, small_words

PANEL = ("--panel", SMALL_SYNCED)
RAW = (*PANEL, "--format", "raw-rgb", "--clock", "10MHz")
FRAMES = 60  # As VCD, more batches than the reader may be ahead by.


class Threads(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.dump = small_vcd(small_words(FRAMES)).encode()

    def test_reading_checking_and_writing_frames_at_once(self):
        (self.folder / "tb.vcd").write_bytes(self.dump)
        from_file = self.report("check", "tb.vcd", *PANEL, "--frames", "frames", "--html", "page.html")
        from_pipe = self.report("check", "-", *PANEL, stdin=self.dump)
        self.assertEqual((from_file["verdict"], from_file["whole_frames"]), ("pass", FRAMES))
        self.assertEqual(from_file["rules"], from_pipe["rules"])
        pictures = [load_picture(path) for path in (self.folder / "frames").iterdir()]
        np.testing.assert_array_equal(pictures, [PICTURE] * FRAMES)

    def test_two_threads_take_turns_at_a_long_file(self):
        words = small_words(4 * FRAMES)
        words[[9_000, 47_000]] ^= 1 << 26
        dump = small_vcd(words).encode()

        def check(content):
            """The same command on a file, which is parsed in pieces, and on a pipe, which is not."""
            (self.folder / "standard input").write_bytes(content)
            in_pieces, whole = (self.run_vpanel("check", name, *PANEL, "--json", "-", stdin=content)
                                for name in ("standard input", "-"))
            self.assertEqual((in_pieces.returncode, in_pieces.stdout), (whole.returncode, whole.stdout))
            return in_pieces

        self.assertEqual(json.loads(check(dump).stdout)["verdict"], "fail")
        middle = dump.index(b"\n#", len(dump) // 2)
        check(dump[:middle] + b"\n$comment" + b"\n#1" * 50_000 + b"\n$end" + dump[middle:])
        line = dump.count(b"\n", 0, middle) + 2
        self.assertIn(f"standard input:{line}: 'oops'", check(dump[:middle] + b"\noops" + dump[middle:]).stderr)

        (self.folder / "frames/frame-000100.png").mkdir(parents=True)
        self.assert_refused("frame-000100.png: cannot write", "check", "standard input", *PANEL, "--frames", "frames")

    def test_the_reader_fails_while_frames_are_written(self):
        self.assert_refused("'oops'", "check", "-", *PANEL, "--frames", "frames", stdin=self.dump + b"oops\n#1\n")

    def test_the_writer_fails_while_the_trace_is_read(self):
        (self.folder / "frames/frame-000003.png").mkdir(parents=True)
        self.assert_refused("frame-000003.png: cannot write", "check", "-", *PANEL, "--frames", "frames", stdin=self.dump)

    def test_ctrl_c_wakes_a_reader_that_waits(self):
        with subprocess.Popen([VPANEL, "check", "-", *map(str, RAW), "--frames", ".", "--json", "-"], cwd=self.folder,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            process.stdin.write(small_words(2).tobytes())
            process.stdin.flush()
            while not (self.folder / "frame-000001.png").exists() and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            report = json.load(process.stdout)
            self.assertEqual((process.wait(), report["whole_frames"]), (0, 2))

    def test_a_suite_gives_the_same_with_one_job_or_several(self):
        cases = [{"name": f"case {number}", "generate": {"set": {"h.period": 18 + number % 7}, "frames": 1 + number % 5},
                  "expect": {"verdict": "fail" if number % 4 == 0 else "pass"}} for number in range(24)]
        (self.folder / "cases.json").write_text(json.dumps({"format": 1, "panel": str(SMALL_SYNCED), "cases": cases}))
        one, several = (self.run_vpanel("test", "cases.json", "--jobs", jobs, "--verbose", "--junit", "-") for jobs in (1, 5))
        self.assertEqual((one.returncode, one.stdout.count("<failure")), (1, 6))
        self.assertEqual((several.returncode, several.stdout, several.stderr), (1, one.stdout, one.stderr))
