"""Runs the program under test, in a scratch folder of each test's own."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
VPANEL = str(Path(os.environ.get("VPANEL", ROOT / "build" / "vpanel")).resolve())
EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 3}

# A sanitizer's finding must not look like the exit code of a failed check.
os.environ["ASAN_OPTIONS"] = "exitcode=99"
os.environ["UBSAN_OPTIONS"] = "exitcode=99:print_stacktrace=1"


def load_picture(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB"))


def rule(report, name):
    return next(entry for entry in report["rules"] if entry["id"] == name)


def with_status(report, status):
    return {entry["id"] for entry in report["rules"] if entry["status"] == status}


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_vpanel(self, *args, stdin=b"", **options):
        """The finished process, with its output as text."""
        done = subprocess.run([VPANEL, *map(str, args)], input=stdin, capture_output=True, cwd=self.folder,
                              timeout=300, **options)
        done.stdout, done.stderr = (stream.decode(errors="replace") for stream in (done.stdout, done.stderr))
        self.assertIn(done.returncode, (0, 1, 2, 3), done.stderr)
        return done

    def succeed(self, *args, **options):
        done = self.run_vpanel(*args, **options)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def report(self, *args, **options):
        """The JSON report of a command, whose exit code must agree with its verdict."""
        done = self.run_vpanel(*args, "--json", "-", **options)
        self.assertNotEqual(done.returncode, 2, done.stderr)
        report = json.loads(done.stdout)
        self.assertEqual(done.returncode, EXIT_CODES[report.get("verdict") or "pass"])
        return report

    def assert_refused(self, words, *args, **options):
        """Exit code 2, and a message with each of the words (or the one word) in it."""
        done = self.run_vpanel(*args, **options)
        self.assertEqual(done.returncode, 2, done.stdout + done.stderr)
        for word in [words] if isinstance(words, str) else words:
            self.assertIn(word, done.stderr)
