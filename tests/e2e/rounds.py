"""Seeded rounds of a random test. VPANEL_ROUNDS multiplies their number, and VPANEL_SEED picks other ones."""
import json
import os
import random
import shlex
from pathlib import Path

from damaged.trace import vcd, wires
from program import ROOT, ProgramTest

SCALE = float(os.environ.get("VPANEL_ROUNDS", "1"))
SEED = int(os.environ.get("VPANEL_SEED", "0"))
KEPT = Path(os.environ.get("VPANEL_KEEP", ROOT / "build" / "finds"))


class RandomTest(ProgramTest):
    def rounds(self, count):
        """Each round's number and its own random numbers, so that a round is the same in a run of any length."""
        self.finds = []
        for number in range(max(1, round(count * SCALE))):
            self.round = f"{self._testMethodName}-{SEED}-{number}"
            yield number, random.Random(self.round)
        if self.finds:
            self.fail(f"{len(self.finds)} finds:\n" + "\n".join(self.finds[:20]))

    def check(self, panel, trace, *options, seen=None):
        """The report on a trace or, if they are given, on those wires of it that were seen."""
        files = {"panel.json": json.dumps(panel.file), "trace.vcd": vcd(seen or wires(panel, trace), trace.end)}
        for name, text in files.items():
            (self.folder / name).write_text(text)
        arguments = ["check", "trace.vcd", "--panel", "panel.json", *options]
        report = self.report(*arguments)
        report["files"] = {**files, "command": shlex.join(["vpanel", *arguments]) + "\n"}
        return report

    def found(self, what, *reports):
        """Notes a find and goes on. The inputs of the first few are kept, each in a folder."""
        self.finds.append(f"{KEPT / self.round}: {what}")
        for number, report in enumerate(reports if len(self.finds) <= 20 else ()):
            folder = KEPT / self.round / str(number)
            folder.mkdir(parents=True, exist_ok=True)
            for name, text in report["files"].items():
                (folder / name).write_text(text)
