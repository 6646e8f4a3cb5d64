"""`check` on a stream that stays open: violations as they happen, Ctrl-C, and the signals that cancel a job."""
import fcntl
import json
import os
import select
import signal
import subprocess
import time

import numpy as np

from program import VPANEL, ProgramTest, with_status

PATIENCE_SECONDS = 60
RAW = ["--format", "raw-rgb", "--clock", "9MHz"]


def video(lines, width=480):
    """Words for the TCG043, from just before a frame starts."""
    y, x = np.divmod(np.arange(-2, lines * 525) % (525 * 288), 525)
    de = (x >= 40) & (x < 40 + width) & (y >= 8) & (y < 280)
    return ((x >= 4) << 24 | (y >= 2) << 25 | de << 26 | x * de).astype("<u4")


def as_vcd(words):
    head = "$timescale 1ns $end $var wire 1 c clk $end $var wire 1 h hsync $end $var wire 1 v vsync $end " \
           "$var wire 1 d de $end $var wire 24 p rgb $end $enddefinitions $end\n"
    return (head + "".join(f"#{n * 110} 0c {word >> 24 & 1}h {word >> 25 & 1}v {word >> 26}d b{word & 0xFFFFFF:b} p\n"
                           f"#{n * 110 + 55} 1c\n" for n, word in enumerate(words.tolist()))).encode()


class LivePipe(ProgramTest):
    def start(self, *options, **settings):
        self.process = subprocess.Popen([VPANEL, "check", "-", "--panel", "tcg043", "--json", "-", *options], cwd=self.folder,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **settings)
        self.addCleanup(self.process.__exit__, None, None, None)
        self.addCleanup(self.process.kill)
        self.told = b""

    def send(self, content):
        self.process.stdin.write(content)
        self.process.stdin.flush()

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            self.assertIsNone(self.process.poll(), self.told)
            self.assertLess(time.monotonic(), deadline, self.told)
            if select.select([self.process.stderr], [], [], 0.02)[0]:
                self.told += os.read(self.process.stderr.fileno(), 4096)

    def final_report(self, status):
        self.assertEqual(self.process.wait(PATIENCE_SECONDS), status)
        self.told += self.process.stderr.read()
        return json.load(self.process.stdout)

    def test_a_violation_is_printed_once_while_the_producer_stalls(self):
        content = video(300, width=479).tobytes()
        cut = 4 * 525 * 10 + 1  # Within a word.
        self.start(*RAW)
        self.send(content[:cut])
        self.wait_until(lambda: b"h.active" in self.told)
        self.send(content[cut:])
        self.process.stdin.close()
        report = self.final_report(1)
        self.assertEqual([(entry["rule"], entry["count"]) for entry in report["violations"]], [("h.active", 276)])
        self.assertEqual(self.told.count(b"h.active"), 1)

    def test_ctrl_c_reports_the_failure_so_far(self):
        words = video(10, width=479)
        for options, content in (RAW, words.tobytes()), ([], as_vcd(words)):
            with self.subTest(options):
                self.start(*options)
                self.send(content)
                self.wait_until(lambda: b"h.active" in self.told)
                self.process.send_signal(signal.SIGINT)
                self.assertEqual(with_status(self.final_report(1), "fail"), {"h.active"})

    def test_ctrl_c_after_a_legal_frame_is_a_pass(self):
        self.start(*RAW, "--frames", "frames")
        self.send(video(300).tobytes()[:-301])
        self.wait_until((self.folder / "frames/frame-000000.png").exists)
        self.process.send_signal(signal.SIGINT)
        report = self.final_report(0)
        self.assertEqual((report["whole_frames"], report["violations"]), (1, []))

    def test_ctrl_c_before_a_whole_frame_is_incomplete(self):
        self.start(*RAW)
        self.send(video(200).tobytes())  # More than a pipe holds, so the program has begun to read.
        self.process.send_signal(signal.SIGINT)
        self.assertEqual(self.final_report(3)["whole_frames"], 0)

    def test_a_cancelled_check_is_no_pass(self):
        for number in signal.SIGTERM, signal.SIGHUP:
            with self.subTest(number):
                self.start(*RAW, "--frames", number.name)
                self.send(video(300).tobytes())
                self.wait_until((self.folder / number.name / "frame-000000.png").exists)
                self.process.send_signal(number)
                self.process.send_signal(number)  # As `timeout` does.
                report = self.final_report(3)
                self.assertEqual((report["verdict"], report["whole_frames"]), ("incomplete", 1))

    def test_a_cancelled_check_keeps_its_failure(self):
        self.start(*RAW)
        self.send(video(10, width=479).tobytes())
        self.wait_until(lambda: b"h.active" in self.told)
        self.process.terminate()
        self.assertEqual(with_status(self.final_report(1), "fail"), {"h.active"})

    def test_a_hangup_is_ignored_under_nohup(self):
        self.start(*RAW, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.send(video(300).tobytes())
        self.process.send_signal(signal.SIGHUP)
        self.process.stdin.close()
        self.assertEqual(self.final_report(0)["whole_frames"], 1)

    def test_cancelled_while_it_reports_on_a_file(self):
        video(300).tofile(self.folder / "t.raw")
        os.mkfifo(self.folder / "page")
        with subprocess.Popen([VPANEL, "check", "t.raw", "--panel", "tcg043", *RAW, "--html", "page"], cwd=self.folder,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            reader = os.open(self.folder / "page", os.O_RDONLY | os.O_NONBLOCK)
            fcntl.fcntl(reader, fcntl.F_SETPIPE_SZ, 4096)  # Less than the page, so the program has to wait.
            self.assertTrue(select.select([reader], [], [], PATIENCE_SECONDS)[0])
            process.terminate()
            os.set_blocking(reader, True)
            with open(reader, "rb") as page:
                page.read()
        self.assertEqual(process.returncode, -signal.SIGTERM)

    def test_a_cancelled_probe_or_suite_leaves_no_file(self):
        os.mkfifo(self.folder / "t.vcd")
        vector = {"format": 1, "panel": "tcg043", "trace": "t.vcd", "expect": {"failing": []}}
        (self.folder / "v.json").write_text(json.dumps(vector))
        for words, status in (["probe", "t.vcd", "--json"], -signal.SIGTERM), (["test", "v.json", "--junit"], 2):
            with subprocess.Popen([VPANEL, *words, "report"], cwd=self.folder, stderr=subprocess.DEVNULL) as process, \
                    open(self.folder / "t.vcd", "wb") as producer:
                producer.write(as_vcd(video(10)))
                producer.flush()
                process.terminate()
                self.assertEqual(process.wait(PATIENCE_SECONDS), status)
            self.assertEqual(sorted(os.listdir(self.folder)), ["t.vcd", "v.json"])
