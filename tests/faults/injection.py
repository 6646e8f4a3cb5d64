"""Fails each allocation and each call on a file in turn, and kills the program at each call that writes.

It runs in the folder of the programs that CMakeLists.txt builds. Of the calls with the same few callers only the first is
spoilt, unless $EVERY_FAULT is set.
"""
import gzip
import json
import lzma
import os
import re
import signal
import subprocess
import sys
import unittest
from collections import Counter
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
import samples
from program import ProgramTest
from settings_samples import written
from waves import PICTURE, SMALL_SYNCED, small_vcd, small_words, vcd

PANEL = ("--panel", SMALL_SYNCED)
LEAKED, CRASHED = 98, 99
OLDER = b"an older report"
KILLED_AT = {"write", "close", "linkat", "rename"}
CAUSE = re.compile("(?i)memory|Input/output error|thread")
EVERY_FAULT = "EVERY_FAULT" in os.environ
spoilt = set()


def lines_of(outputs, stdout):
    return set(Counter(line for content in [*outputs.values(), stdout.encode()] for line in content.splitlines()).items())


class Injection(ProgramTest):
    def setUp(self):
        super().setUp()
        self.work = self.folder / "work"
        self.work.mkdir()
        self.inputs = set()

    def write(self, name, content):
        path = self.work / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        self.inputs.add(path)
        return name

    def picture(self):
        Image.fromarray(PICTURE).save(self.work / "expected.png")
        self.inputs.add(self.work / "expected.png")
        return "expected.png"

    def take_outputs(self):
        """Removes the files that a run has left, and returns their content."""
        paths = {Path(folder, name) for folder, _, names in os.walk(self.work) for name in names} - self.inputs
        outputs = {path: path.read_bytes() for path in paths}
        for path in paths:
            path.unlink()
        return outputs

    def complaint(self, fault, status, expected_status, expected_outputs, expected_stdout):
        outputs = self.take_outputs()
        stdout, stderr = ((self.folder / name).read_text(errors="replace") for name in ("stdout", "stderr"))
        if fault == "k":  # A file that is complete may still lack its name.
            outputs = {path: content for path, content in outputs.items()
                       if path in expected_outputs or content not in expected_outputs.values()}
        if status == (-signal.SIGKILL if fault == "k" else 2):
            if fault == "f" and not CAUSE.search(stderr + stdout):
                return f"the message hides the cause: {stderr}"
            whole = outputs.keys() == expected_outputs.keys() and all(
                content in (OLDER, expected_outputs[path]) or CAUSE.search(content.decode("latin-1"))  # As a suite reports it.
                for path, content in outputs.items())
            return None if whole else f"a file is damaged or left over: {stderr}"
        if status != expected_status:
            return f"exit code {status}: {stderr[:3000]}"
        if (outputs, stdout) == (expected_outputs, expected_stdout):
            return None
        return f"other output: {sorted(lines_of(outputs, stdout) ^ lines_of(expected_outputs, expected_stdout))!s:.1000}"

    def inject(self, *args, program="faulty_vpanel", expect=0):
        environment = os.environ | {"ASAN_OPTIONS": "exitcode=99:quarantine_size_mb=1:malloc_context_size=8"}
        with subprocess.Popen([Path(program).resolve(), *map(str, args)], cwd=self.work, env=environment, text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
            server.stdout.readline()
            for path in self.take_outputs():
                path.write_bytes(OLDER)
            print("s", file=server.stdin, flush=True)
            *calls, status = server.stdout.readline().split() or ["none"]
            self.assertEqual(status, str(expect), (self.folder / "stderr").read_text() + (self.folder / "stdout").read_text())
            outputs, stdout = self.take_outputs(), (self.folder / "stdout").read_text()
            complaints, statuses = [], set()
            for number, call in enumerate(calls):
                if call in spoilt and not EVERY_FAULT:
                    continue
                spoilt.add(call)
                name = call.split(":")[0]
                for fault in "fk" if outputs and name in KILLED_AT else "f":
                    for path in outputs:
                        path.write_bytes(OLDER)
                    print(fault, number, file=server.stdin, flush=True)
                    status = int(server.stdout.readline() or CRASHED)
                    statuses.add(status)
                    if complaint := self.complaint(fault, status, expect, outputs, stdout):
                        complaints.append(f"{fault} {number} ({name}): {complaint.strip()}")
                    self.assertNotIn(status, (LEAKED, CRASHED), f"\n{args}\n" + "\n".join(complaints[-1:]))
        self.assertFalse(complaints, f"\n{args}\n" + "\n".join(complaints[:12]))
        return statuses

    def check(self, name, content, *options, expect=0):
        self.assertIn(2, self.inject("check", self.write(name, content), *PANEL, *options, expect=expect))

    def test_check_with_every_output(self):
        wiring = json.dumps({"format": 1, "signals": {"de": "de", "r": "{rgb[23:17],rgb[16]}"}}).encode("utf-16")
        self.check("tb.vcd", samples.dump(), "--wiring", self.write("wiring.json", wiring), "--signal", "hsync=hsync",
                   "--expect", self.picture(), "--frames", "frames", "--json", "report.json", "--junit", "report.xml",
                   "--save-wiring", "saved.json", "--verbose", "--markers", "tb.gtkw")

    def test_a_check_that_fails(self):
        self.check("tb.vcd", samples.dump()[:-1000], "--signal", "de=!de", "--clock", "1MHz", "--json", "-", "--html", "page.html", expect=1)

    def test_power_on_a_built_in_panel_from_two_files(self):
        scope = b"time_ms,vdd (V)\n0,0\n1,1.5\n2,3.3\n3,3.3\n"
        logic = vcd({"video": [(0, 0), (2.5e9, 1)], "sc": [(0, 0)]}, 3e9).encode()
        self.inject("check", self.write("scope.csv", scope), self.write("tb.vcd", logic), "--panel", "tcg104",
                    "--strap", "MODE=low", "--offset", "scope.csv=1us", expect=1)

    def test_a_dump_that_is_long_enough_to_be_parsed_in_pieces(self):
        self.check("tb.vcd", small_vcd(small_words(50)).encode())

    def test_dumps(self):
        self.check("tb.fst", samples.fst(samples.dump(), "--zlibpack"))
        self.check("packed.fst", samples.fst(samples.dump(), "--compress"))

    def test_tables(self):
        self.check("cycles.csv", samples.cycle_table().decode().encode("utf-16"), "--clock", "10MHz")
        self.check("timed.csv", samples.timed_table(), "--sample-rate", "200MHz")
        self.check("a.ila", samples.zipped({"waveform.csv": samples.ila_table()}), "--clock", "10MHz")

    def test_sessions(self):
        self.check("a.sr", samples.zipped(samples.sigrok_members()))
        self.check("a.dsl", samples.zipped(samples.dsview_members()))
        self.check("a.sal", samples.zipped(samples.saleae_members()))

    def test_a_folder(self):
        for bit in range(4):
            self.write(f"export/digital_{bit}.bin", samples.saleae_export(bit))
        self.inject("check", "export", *PANEL, *(f"--signal={pin}=digital_{bit}" for bit, pin in enumerate(samples.PINS)))

    def test_compressed_words(self):
        packed = gzip.compress(lzma.compress(samples.zstd(samples.WORDS.tobytes()), preset=0))
        self.check("words.zst.xz.gz", packed, "--format", "raw-rgb", "--clock", "10MHz")

    def test_probe(self):
        self.inject("probe", self.write("tb.vcd", samples.dump()), "--json", "probe.json")
        self.inject("probe", self.write("words", samples.SYMBOLS.tobytes()), "--format", "raw-lvds")

    def test_panels(self):
        self.inject("panels")
        self.inject("panels", "tcg084")
        self.inject("check", "--help")

    def test_gen(self):
        self.inject("gen", *PANEL, "--image", self.picture(), "-o", "out.vcd")
        self.inject("gen", *PANEL, "--sample-rate", "200MHz", "-o", "out.sr")

    def test_modes(self):
        self.inject("import", self.write("board.dts", samples.DEVICE_TREE), "-o", "panel.json")
        self.inject("mode", *PANEL, "--modeline", "10 8 12 15 30 4 6 8 10", "--json", "mode.json", expect=1)
        self.inject("mode", *PANEL)

    def test_settings(self):
        self.write("glass.h", b"#define GLASS_WIDTH 480\n")
        source = written("esp-idf", clock=20_000_000).replace(b"#define GLASS_WIDTH 480", b'#include "glass.h"')
        self.inject("mode", self.write("main.c", source), "--panel", "tcg043", "--json", "mode.json", expect=1)
        self.inject("mode", self.write("glass.yaml", written("esphome")), "--panel", "tcg043", "--print", "esphome")

    def test_vectors(self):
        cases = [{"name": "a", "trace": self.write("tb.vcd", samples.dump()), "expect": {"picture": self.picture()}},
                 {"name": "b", "generate": {"fault": "h.period"}, "expect": {"failing": ["h.period"]}}]
        self.write("vector.json", json.dumps({"format": 1, "panel": str(SMALL_SYNCED), "cases": cases}).encode())
        self.inject("test", ".", "--jobs", "1", "--junit", "report.xml", "--html", "page.html")

    def test_the_library(self):
        self.picture()
        for pushes in ("cycles", "changes"):
            self.inject(SMALL_SYNCED, self.write("words", samples.WORDS.tobytes()), pushes, program="faulty_api_user")


if __name__ == "__main__":
    unittest.main()
