"""Speed and memory of `vpanel check`, as ratios to other tools run in turn on the same file.

usage: traces.py VPANEL [NAME...]
"""
import itertools
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 5
VGA, WVGA, XGA = "tcg057", "dm-tft700", "tcg104"
UNRELATED_SIGNALS = 5000


def seconds(command):
    start = time.perf_counter()
    done = subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    if done.returncode not in (0, 1):
        sys.exit(f"{command[0]} exited with {done.returncode}")
    return time.perf_counter() - start


def peak_mib(command):
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], capture_output=True)
    return int(done.stderr.split()[-1]) / 1024


class Bench:
    def __init__(self, program, folder):
        self.program, self.folder = program, folder

    def generate(self, name, panel, frames, *options):
        path = self.folder / name
        subprocess.run([self.program, "gen", "--panel", panel, "--frames", str(frames), "--pattern", "noise", "-q",
                        "-o", path, *options], check=True)
        return path

    def check(self, trace, panel, frames, *options, verdict="pass"):
        """The command and the trace's length, once the command is seen to judge all of it."""
        command = [self.program, "check", trace, "--panel", panel, *options]
        report = json.loads(subprocess.run([*map(str, command), "--json", "-"], capture_output=True).stdout)
        if (report["verdict"], report["whole_frames"]) != (verdict, frames):
            sys.exit(f"{trace.name}: {report['verdict']} with {report['whole_frames']} whole frames")
        return command, report["duration_ps"] / 1e12

    def race(self, label, check, **rivals):
        command, duration = check
        rounds = [(seconds(command), *map(seconds, rivals.values())) for _ in range(ROUNDS)]
        ratios = [f"{statistics.median(row[i] / row[0] for row in rounds):.2f} x {name.replace('_', ' ')}"
                  for i, name in enumerate(rivals, 1)]
        real_time = duration / statistics.median(row[0] for row in rounds)
        print(f"{label:<28} {', '.join(ratios)}, {real_time:.2f} x real time", flush=True)

    def converter(self, trace):
        return ["vcd2fst", trace, self.folder / "converted.fst"]

    def parallel(self):
        trace = self.generate("a.vcd", VGA, 5)
        self.race("parallel VCD", self.check(trace, VGA, 5), vcd2fst=self.converter(trace))

    def serial(self):
        trace = self.generate("a.vcd", WVGA, 1, "--link", "serial")
        self.race("serial LVDS VCD", self.check(trace, WVGA, 1), vcd2fst=self.converter(trace))

    def sigrok(self):
        trace = self.generate("a.sr", VGA, 5, "--sample-rate", "200MHz")
        self.race("sigrok .sr", self.check(trace, VGA, 5), unzip=["unzip", "-tq", trace],
                  sigrok_cli=["sigrok-cli", "-i", trace, "-O", "binary"])

    def raw(self):
        trace = self.generate("a.raw", XGA, 120, "--format", "raw")
        self.race("raw words", self.check(trace, XGA, 120, "--format", "raw-lvds", "--clock", "65MHz"), wc=["wc", "-l", trace])

    def fst(self):
        subprocess.run(self.converter(self.generate("a.vcd", VGA, 5)), check=True, capture_output=True)
        trace = self.folder / "converted.fst"
        self.race("FST", self.check(trace, VGA, 5), fst2vcd=["fst2vcd", trace])

    def csv(self):
        capture, trace = self.generate("a.sr", VGA, 1, "--sample-rate", "100MHz"), self.folder / "a.csv"
        subprocess.run(["sigrok-cli", "-i", capture, "-O", "csv", "-o", trace], check=True)
        self.race("sigrok CSV", self.check(trace, VGA, 1), wc=["wc", "-l", trace],
                  sigrok_cli=["sigrok-cli", "-I", "csv", "-i", trace, "-O", "binary"])

    def unrelated(self):
        """Each timestamp also changes ten of the other signals."""
        header, body = self.generate("plain.vcd", VGA, 1).read_text().split("$enddefinitions $end")
        codes = ["".join(letters) for letters in itertools.islice(itertools.product("abcdefghijklmnopqrstuvwxyz", repeat=3), UNRELATED_SIGNALS)]
        header += "$scope module soc $end\n" + "".join(f"$var wire {1 + 15 * (i % 2)} {code} n{i} $end\n" for i, code in enumerate(codes))
        chance = random.Random(1)
        noise = itertools.cycle(["".join(f"b{chance.getrandbits(16):b} {codes[i]}\n" if i % 2 else f"{chance.getrandbits(1)}{codes[i]}\n"
                                         for i in chance.sample(range(len(codes)), 10)) for _ in range(10007)])
        trace = self.folder / "a.vcd"
        with open(trace, "w") as out:
            out.write(header + "$upscope $end\n$enddefinitions $end")
            out.writelines(line + next(noise) if line[0] == "#" else line for line in body.splitlines(keepends=True))
        self.race(f"VCD, {UNRELATED_SIGNALS:,} other signals", self.check(trace, VGA, 1), vcd2fst=self.converter(trace))

    def violations(self):
        """With the clock inverted, the pins change at the sampling edge."""
        trace = self.generate("a.vcd", VGA, 5)
        self.race("VCD, a violation each pixel", self.check(trace, VGA, 5, "--signal", "clk=!clk", verdict="fail"),
                  vcd2fst=self.converter(trace))

    def frames(self):
        trace = self.generate("a.vcd", VGA, 5)
        self.race("VCD with --frames", self.check(trace, VGA, 5, "--frames", self.folder / "frames"), vcd2fst=self.converter(trace))

    def growth(self):
        for name, options in ("a.vcd", ()), ("a.sr", ("--sample-rate", "200MHz")):
            figures = []
            for frames in 3, 30:
                command, _ = self.check(self.generate(name, VGA, frames, *options), VGA, frames)
                figures.append((statistics.median(seconds(command) for _ in range(ROUNDS)), peak_mib(command)))
            (short_time, short_peak), (long_time, long_peak) = figures
            print(f"{f'{name[2:]}, ten times the size':<28} {long_time / short_time:.1f} x the time, "
                  f"{long_peak / short_peak:.2f} x the memory ({long_peak:.0f} MiB)", flush=True)

    def billion(self):
        command, duration = self.check(self.generate("a.sr", VGA, 60, "--sample-rate", "1GHz"), VGA, 60)
        print(f"{f'.sr of {duration:.2f} billion samples':<28} {peak_mib(command):.0f} MiB", flush=True)

    def vectors(self):
        suite = Path(__file__).resolve().parents[2] / "vectors"
        every_core, one_core = (seconds([*pinned, self.program, "test", suite]) for pinned in ([], ["taskset", "-c", "0"]))
        print(f"{'the suite in vectors/':<28} {every_core:.1f} s, {one_core / every_core:.1f} x its speed on one core", flush=True)


def main():
    known = ["parallel", "serial", "sigrok", "raw", "fst", "csv", "unrelated", "violations", "frames", "growth", "billion",
             "vectors"]
    names = sys.argv[2:] or known
    if len(sys.argv) < 2 or not set(names) <= set(known):
        sys.exit(f"{__doc__}NAME is one of {', '.join(known)}")
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            getattr(Bench(sys.argv[1], Path(folder)), name)()


if __name__ == "__main__":
    main()
