"""Speed of the C API as a ratio to memcpy, and of a Verilator model with a panel as a ratio to the model alone.

usage: api_speed.py BUILD_FOLDER [push] [verilator]
"""
import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
ROUNDS = 21  # The fastest counts, since other work on the machine only slows a run.
LEAST_PUSH_MHZ = 500
LEAST_MODEL_SHARE = 0.7
MODEL_CLOCKS = 10_000_000
CONTROLLERS = [("LVDS", "verilator", 1056 * 525, ["-DHALF_PERIOD_PS=15060"]),
               ("RGB", "icarus", 525 * 288, ["-DHALF_PERIOD_PS=55555", "-DRGB"])]


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{command[0]} exited with {done.returncode}\n{done.stdout}{done.stderr}")
    return done


def goal(figure, least):
    return "goal met" if figure >= least else "GOAL MISSED"


def bench_push(build, folder):
    run("cc", "-O2", f"-I{ROOT}/include", HERE / "api_push.c", f"-L{build}", "-lvpanel", f"-Wl,-rpath,{build}", "-o",
        folder / "push")
    memcpy, *rates = map(float, run(folder / "push").stdout.split())
    for way, rate in zip(["a frame a push", "a line a push", "a line a push, with on_frame", "a cycle a push"], rates):
        print(f"API, {way}: {rate:.0f} M clocks/s, {rate / 65:.1f} x real time, {rate / memcpy:.2f} x memcpy"
              + ("" if "cycle" in way else f"; {goal(rate, LEAST_PUSH_MHZ)}"))
    return min(rates[:-1]) >= LEAST_PUSH_MHZ


def build_model(build, folder, name, example, defines):
    kept = " ".join(f"-o {path.name}" for path in folder.glob("verilated*.o"))
    run("verilator", "--cc", "--exe", "--build", "-j", 0, "-O3", "--Mdir", folder, "-o", name, "--top-module", "api_model",
        *defines, "-CFLAGS", " ".join(defines), *["--timing"] * ("-DHDL_CLOCK" in defines), "-y", ROOT / "src/front/hdl",
        HERE / "api_model.v", HERE / "api_model.cpp", ROOT / "docs/examples" / example / "controller.v",
        "-LDFLAGS", f"-L{build} -lvpanel-hdl -Wl,-rpath,{build}", "-MAKEFLAGS", f"OPT_FAST=-O2 OPT_GLOBAL=-O2 {kept}")
    return folder / name


def time_model(model, frames):
    done = run(model)
    if model.name == "watched" and not any(f", {count} whole frames" in done.stdout for count in (frames - 1, frames)):
        sys.exit(f"the panel did not see the whole run:\n{done.stdout}")
    return [float(word) for word in done.stderr.split()]


def bench_verilator(build, folder):
    """The panel works on a second thread, so the elapsed time counts, and it needs a second core to be free."""
    met = True
    for (link, example, frame_clocks, defines), clock in itertools.product(CONTROLLERS, ("C++", "Verilog")):
        frames = MODEL_CLOCKS // frame_clocks
        defines = [*defines, f"-DCLOCKS={frames * frame_clocks}", *["-DHDL_CLOCK"] * (clock == "Verilog")]
        models = [build_model(build, folder / f"{example}-{clock[0]}", name, example, defines + more)
                  for name, more in (("alone", []), ("watched", ["-DPANEL"]))]
        rounds = [[time_model(model, frames) for model in models] for _ in range(ROUNDS)]
        alone, watched = ([min(times) for times in zip(*runs)] for runs in zip(*rounds))
        elapsed, own_thread, all_threads = (first / second for first, second in zip(alone, watched))
        print(f"Verilator, {link}, clock in {clock}: {1e3 / alone[0]:.1f} MHz alone; with the panel {elapsed:.0%} of that "
              f"(by CPU time: its thread {own_thread:.0%}, all threads {all_threads:.0%}); {goal(elapsed, LEAST_MODEL_SHARE)}",
              flush=True)
        met &= elapsed >= LEAST_MODEL_SHARE
    return met


if __name__ == "__main__":
    benches = {"push": bench_push, "verilator": bench_verilator}
    with tempfile.TemporaryDirectory() as scratch:
        results = [bench(Path(sys.argv[1]).resolve(), Path(scratch))
                   for name, bench in benches.items() if name in (sys.argv[2:] or benches)]
    sys.exit(0 if all(results) else 1)
