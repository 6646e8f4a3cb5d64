"""What must hold between the program's own answers on related traces, whatever the rules' details."""
import copy
from dataclasses import replace
from itertools import pairwise

import numpy as np
from damaged.panels import PLACEMENTS, built_in_panel, rule, small_panel
from damaged.power import STEPS, Board, damaged_board
from damaged.trace import sampled, wires
from damaged.video import MS, Signal, damaged_video, legal_mode
from program import with_status
from rounds import RandomTest
from second_checker.panel import Panel

SEVERITY = {"pass": 0, "incomplete": 1, "fail": 2}


def some_panel(number, random):
    return Panel(small_panel(PLACEMENTS[number % 3], random.choice(["rising", "falling"])))


def power_panel(number, random):
    return some_panel(number, random) if random.random() < 0.5 else Panel(built_in_panel(random.choice(list(STEPS))))


def power_trace(board):
    return board.trace() if board.panel.file["name"] in STEPS else board.clocked_trace()


def legal_signal(panel, random, frames):
    return Signal(panel, legal_mode(panel, random), random, frames)


def cuts(trace, random, count):
    """Times to end a trace at, in order: anywhere, or just after something happens."""
    changes = [time for signal in trace.slow.values() for time, _ in signal] + trace.times[::7].tolist()
    times = [random.choice([random.randint(0, trace.end), random.choice(changes) + random.randint(0, 2 * MS)])
             for _ in range(count)]
    earliest = int(trace.times[2]) if len(trace.times) > 2 and not trace.slow else 1
    return sorted(min(max(time, earliest), trace.end) for time in times)


def lasting_failures(report):
    """A start-up finding fails only until a frame starts."""
    return {entry["rule"] for entry in report["violations"] if entry["status"] == "fail" and not entry["start_up"]}


class Prefixes(RandomTest):
    def no_prefix_fails(self, panel, trace, random):
        for end in [*cuts(trace, random, 2), trace.end]:
            report = self.check(panel, trace.until(end))
            if failed := with_status(report, "fail"):
                self.found(f"legal, but fails {failed}", report)
        if report["verdict"] != "pass":
            self.found(f"legal and whole, but the verdict is {report['verdict']}", report)

    def test_no_prefix_of_legal_video_fails(self):
        for number, random in self.rounds(12):
            panel = some_panel(number, random)
            self.no_prefix_fails(panel, legal_signal(panel, random, 2).trace(), random)

    def test_no_prefix_of_a_legal_sequence_fails(self):
        for number, random in self.rounds(10):
            panel = power_panel(number, random)
            self.no_prefix_fails(panel, power_trace(Board(panel, random)), random)

    def failures_stay(self, panel, trace, random):
        reports = [self.check(panel, trace.until(end)) for end in [*cuts(trace, random, 2), trace.end]]
        for shorter, longer in pairwise(reports):
            if gone := lasting_failures(shorter) - with_status(longer, "fail"):
                self.found(f"appending removes {gone}", shorter, longer)
        return bool(lasting_failures(reports[-2]))

    def test_appending_video_never_removes_a_failure(self):
        failing = 0
        for number, random in self.rounds(18):
            panel = some_panel(number, random)
            failing += self.failures_stay(panel, damaged_video(panel, random)[0], random)
        self.assertGreater(failing, 0)

    def test_appending_to_a_sequence_never_removes_a_failure(self):
        failing = 0
        for number, random in self.rounds(14):
            panel = power_panel(number, random)
            failing += self.failures_stay(panel, power_trace(damaged_board(panel, random)[0]), random)
        self.assertGreater(failing, 0)


def long_cycle(signal, at, length):
    signal.rows[at, 0] += length * length * signal.mode.period_ps // 10


def long_line(signal, at, length):
    signal.splice(at, 0, np.tile(signal.rows[at], (length, 1)))


def long_frame(signal, at, length):
    signal.splice(at, 0, np.tile(signal.rows[at - signal.mode.line:at], (length // 8 + 1, 1)))


def hung_controller(signal, at, length):
    signal.splice(at, len(signal.rows), np.tile(signal.rows[at], (length, 1)))


def frozen_pin(signal, at, length):
    signal.rows = signal.rows[:at + length]
    column = 3 if signal.panel.placement == "de-only" else 1 + at % 3
    signal.rows[at:, column] = signal.rows[at, column]


class Lengthening(RandomTest):
    def never_milder(self, what, reports):
        for shorter, longer in pairwise(reports):
            if SEVERITY[longer["verdict"]] < SEVERITY[shorter["verdict"]]:
                self.found(f"{what}: {shorter['verdict']} becomes {longer['verdict']}", shorter, longer)
        return reports[-1]["verdict"] == "fail"

    def test_a_longer_fault_in_the_video_is_never_milder(self):
        failing = 0
        for number, random in self.rounds(15):
            panel = some_panel(number, random)
            fault = (long_cycle, long_line, long_frame, hung_controller, frozen_pin)[number % 5]
            legal = legal_signal(panel, random, 5)
            frame = legal.mode.line * legal.mode.lines
            at, reports = len(legal.rows) - 3 * frame + random.randrange(frame), []  # after start-up
            for length in random.randint(1, 8), random.randint(9, 31), random.randint(32, 600):
                signal = copy.copy(legal)
                signal.rows = legal.rows.copy()
                fault(signal, at, length)
                reports.append(self.check(panel, signal.trace()))
            failing += self.never_milder(fault.__name__, reports)
        self.assertGreater(failing, 0)

    def test_a_later_event_is_never_milder(self):
        """Each of these events has a latest time. At last it does not come at all."""
        for number, random in self.rounds(6):
            panel = some_panel(number, random)
            board = Board(panel, random)
            late = random.choice([("vdd", 3.3), ("video", 1), ("led", 0), ("vdd", 2.0)])
            index = next(index for index, change in enumerate(board.changes) if tuple(change[1:]) == late)
            trace, reports = board.trace(), []
            for delay in random.randint(1, 12 * MS), random.randint(13 * MS, 50 * MS), 2 * board.end:
                slow = {name: [(time + delay * (time >= board.changes[index][0]), value) for time, value in changes]
                        for name, changes in trace.slow.items()}
                reports.append(self.check(panel, replace(trace, slow=slow).until(board.end + 50 * MS)))
            self.never_milder(f"late {late}", reports)


PIN_RULES = [rule("de.setup", "us", 5), rule("de.hold", "us", 5)]  # which the signal just keeps


def tightened(panel, exact, random):
    """The panel with one limit just past what the signal does, and that rule's name."""
    file = copy.deepcopy(panel.file)
    measured = {entry["id"]: entry["measured"] for entry in exact["rules"] if entry.get("measured")}
    entry = random.choice([entry for entry in file["rules"] if entry["id"] in measured and "unit" in entry])
    scale = {"kHz": 1e3, "us": 1e-6, "ms": 1e-3}.get(entry["unit"], 1)
    value = measured[entry["id"]]["min"] / scale
    step = 1 if entry["unit"] in ("clk", "line") else max(value, 1) * random.choice([0.002, 0.03, 0.2])
    for key in "above", "typ", "below":
        entry.pop(key, None)
    if random.random() < 0.5 or value <= step:
        entry.update(min=value + step, max=value + 4 * step)
    else:
        entry.update(min=max(value - 4 * step, (value - step) / 2), max=value - step)
        entry["min"] = int(entry["min"]) or 1 if step == 1 else entry["min"]
    return Panel(file), entry["id"]


class Sampling(RandomTest):
    def sampling_keeps_the_truth(self, panel, trace, random, rate, options=(), without=None):
        exact = self.check(panel, trace)
        self.assertEqual(exact["verdict"], "pass")
        rate = float(f"{rate:.3g}")
        period, options = 1e12 / rate, ["--sample-rate", f"{rate:.0f}Hz", *options]
        seen = [wire for wire in sampled(wires(panel, trace), period, random.random() * period) if wire[0] != without]
        capture = replace(trace, end=round(trace.end // period * period))
        report = self.check(panel, capture, *options, seen=seen)
        if failed := with_status(report, "fail"):
            self.found(f"legal, but fails {failed} with {options}", report)
        strict, name = tightened(panel, exact, random)
        self.assertIn(name, with_status(self.check(strict, trace), "fail"))
        report = self.check(strict, capture, *options, seen=seen)
        if name in with_status(report, "pass"):
            self.found(f"{name} is broken, but passes with {options}", report)

    def sample_video(self, count, lowest, options=lambda random: (), without=None):
        for number, random in self.rounds(count):
            panel = some_panel(number, random)
            panel = Panel({**panel.file, "rules": panel.file["rules"] + PIN_RULES})
            rate = 100e3 * lowest * (40 / lowest) ** random.random()
            self.sampling_keeps_the_truth(panel, legal_signal(panel, random, 3).trace(), random, rate, options(random), without)

    def test_with_the_clock(self):
        self.sample_video(9, lowest=0.55)

    def test_with_no_clock(self):
        self.sample_video(6, lowest=0.55, without="clk")

    def test_with_a_given_clock(self):
        self.sample_video(9, lowest=0.55, without="clk",
                          options=lambda random: ["--clock", random.choice(["100kHz", "100kHz", "99.98kHz", "100.025kHz"])])

    def test_a_sequence(self):
        for number, random in self.rounds(6):
            panel = Panel(built_in_panel(list(STEPS)[number % len(STEPS)]))
            self.sampling_keeps_the_truth(panel, Board(panel, random).trace(), random, 10 ** random.uniform(2.5, 5))
