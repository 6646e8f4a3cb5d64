"""A design gives the same findings from Icarus, from Verilator as VCD and FST, and live in both.

Each round strikes with every fault at a random place. VPANEL_ROUNDS and VPANEL_SEED choose the rounds.
"""
import json
import os
import random
import shutil
from pathlib import Path

from installed import ROOT, findings, prefix, run
from program import ProgramTest, rule

ROUNDS = int(os.environ.get("VPANEL_ROUNDS", "2"))
SEED = int(os.environ.get("VPANEL_SEED", "1"))
BENCHES = ROOT / "tests/e2e/benches"
PANELS = {"rgb": "small-synced.json", "lvds": "small-lvds.json"}
WIRING = {"rgb": [], "lvds": [f"--signal=lane{lane}=lanes[{7 * lane + 6}:{7 * lane}]" for lane in range(4)]}
FRAME_CLOCKS, CLOCK_NS, STOP_CLOCKS = 200, 100, 10_000

# Name, the range of +size, the clocks that the run lasts beyond the usual, and rules of which each panel must see one.
FAULTS = [
    ("none", (0, 0), 0, set()),
    ("hang", (0, 0), 2 * FRAME_CLOCKS, {"signal.stuck"}),
    ("dead-clock", (0, 1), STOP_CLOCKS, {"clock.stopped"}),
    ("stall", (2, 400), FRAME_CLOCKS, {"clock.period"}),
    ("stall", (2 * STOP_CLOCKS, 2 * STOP_CLOCKS + 400), STOP_CLOCKS + FRAME_CLOCKS, {"clock.stopped"}),
    ("restart", (2 * STOP_CLOCKS, 2 * STOP_CLOCKS + 400), STOP_CLOCKS + FRAME_CLOCKS, {"clock.stopped"}),
    ("short-line", (5, 7), 0, {"h.period", "h.active", "h.back-porch"}),
    ("long-line", (5, 12), 0, {"h.period"}),
    ("narrow", (0, 0), 0, {"h.active"}),
    ("unknown", (0, 0), 0, {"signal.unknown"}),
]


def without_unknowns(report):
    """The findings that a simulator with two states can have."""
    kept = findings(report)
    kept["rules"] = [entry for entry in kept["rules"] if entry["id"] != "signal.unknown"]
    kept["violations"] = [entry for entry in kept["violations"] if entry["rule"] != "signal.unknown"]
    if rule(report, "signal.unknown")["status"] == "fail" and not kept["violations"]:
        kept["verdict"] = "pass"
    return kept


class Agreement(ProgramTest):
    maxDiff = None

    def build(self):
        hdl, libraries = prefix() / "share/vpanel/hdl", prefix() / "lib"
        run("iverilog", "-y", hdl, BENCHES / "faulty.v", cwd=self.folder)
        for kind, flag in ("vcd", "--trace"), ("fst", "--trace-fst"):  # A model can write only one format.
            (self.folder / kind).mkdir()
            # Verilator's own objects take the longest to compile, so those of the first model serve again.
            objects = [Path(shutil.copy(path, self.folder / kind)) for path in self.folder.glob("vcd/verilated*.o")]
            reused = [f"-o {path.name}" for path in objects]
            run("verilator", "--cc", "--exe", "--build", "-j", 2, flag, "--trace-depth", 1, "--x-assign", 0, "--Mdir", kind,
                "-y", hdl, BENCHES / "faulty.v", BENCHES / "faulty.cpp",
                "-MAKEFLAGS", " ".join(["OPT_FAST=-O0 OPT_GLOBAL=-O0", *reused]),
                "-LDFLAGS", f"-L{libraries} -lvpanel-hdl -Wl,-rpath,{libraries}", cwd=self.folder)

    def simulate(self, dump, *command):
        """For each panel, the live report and that of the dump."""
        for stale in *self.folder.glob("*-live.json"), *self.folder.glob("dump.*"):
            stale.unlink()
        done = run(*command, cwd=self.folder, check=False)
        self.assertIn(done.returncode, (0, 1, 3), done.stdout)
        return {link: (json.loads((self.folder / f"{link}-live.json").read_text()),
                       self.report("check", dump, "--panel", f"{link}.json", *WIRING[link])) for link in PANELS}

    def compare(self, plusargs, telling_rules):
        icarus = self.simulate("dump.vcd", "vvp", "-M", prefix() / "lib/vpanel", "-m", "vpanel", "a.out", *plusargs)
        verilator = {kind: self.simulate(f"dump.{kind}", f"{kind}/Vfaulty", *plusargs) for kind in ("vcd", "fst")}
        for link, (live, dumped) in icarus.items():
            broken = {entry["rule"] for entry in live["violations"]}
            self.assertTrue(broken & telling_rules if telling_rules else live["verdict"] == "pass" and not broken,
                            f"{link}: {live['verdict']}, {broken}")
            self.assertEqual(findings(live), findings(dumped), f"{link}: Icarus, live and dumped")
            for kind, reports in verilator.items():
                for way, report in zip(["live", kind], reports[link]):
                    self.assertEqual(rule(report, "signal.unknown")["status"], "unchecked", f"{link}: Verilator, {way}")
                    self.assertEqual(without_unknowns(live), without_unknowns(report), f"{link}: Verilator, {way}")

    def test_seeded_faults(self):
        for link, name in PANELS.items():
            shutil.copy(ROOT / "tests/support/panels" / name, self.folder / f"{link}.json")
        self.build()
        chance = random.Random(SEED)
        for name, sizes, more_clocks, telling_rules in FAULTS * ROUNDS:
            at = 60 + FRAME_CLOCKS * chance.randint(2, 3) + chance.randrange(FRAME_CLOCKS)
            if name.endswith("-line"):  # With DE alone, only the picture's lines have a length.
                at += 80 + chance.randrange(10, 50) - (at - 60) % FRAME_CLOCKS
            # At whole clocks `tick` falls, so no pin changes as the simulation ends.
            end_ns = (at + more_clocks + FRAME_CLOCKS * 2 + chance.randrange(FRAME_CLOCKS)) * CLOCK_NS
            plusargs = [f"+fault={name}", f"+at={at}", f"+size={chance.randint(*sizes)}", f"+end_ns={end_ns}"]
            with self.subTest(" ".join(plusargs)):
                self.compare(plusargs, telling_rules)
