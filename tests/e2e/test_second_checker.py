"""The program against a second checker that was written from the manual, on randomly damaged traces."""
import copy
import math
from collections import Counter

from damaged.panels import PLACEMENTS, built_in_panel, small_panel
from damaged.power import STEPS, damaged_board
from damaged.video import BUILT_IN_MODES, damaged_video
from rounds import SCALE, RandomTest
from second_checker.panel import Panel
from second_checker.verdict import VIDEO_RULES, check


def differences(expected, report):
    """Each is a name, what the second checker expects, and what the program reports."""
    found = [(key, getattr(expected, key), report[key]) for key in ("verdict", "whole_frames")
             if getattr(expected, key) not in (None, report[key])]
    entries = {entry["id"]: entry for entry in report["rules"]}
    for name, status in expected.statuses.items():
        entry, wanted = entries[name], expected.ranges[name]
        seen = (entry["measured"]["min"], entry["measured"]["max"]) if entry.get("measured") else None
        if status != entry["status"]:
            found.append((name, status, entry["status"]))
        elif wanted and not (seen and all(math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-12) for a, b in zip(wanted, seen))):
            found.append((name, wanted, seen))
    return found


def video_case(number, random):
    panel = Panel(small_panel(PLACEMENTS[number % 3], random.choice(["rising", "falling"])))
    return panel, *damaged_video(panel, random)


def sequence_case(number, random):
    """By turns a built-in panel and a small one with the flag `video`, and a small one with a controller's pins."""
    file = small_panel(random.choice(PLACEMENTS)) if number % 3 else built_in_panel(random.choice(list(STEPS)))
    panel = Panel({**file, "rules": [rule for rule in file["rules"] if "from" in rule or rule["id"].startswith(VIDEO_RULES)]})
    board, done = damaged_board(panel, random)
    return panel, board.clocked_trace() if number % 3 == 2 else board.trace(), done


def built_in_case(number, random):
    panel = Panel(built_in_panel(list(BUILT_IN_MODES)[number % len(BUILT_IN_MODES)]))
    return panel, *damaged_video(panel, random)


def print_counts(counts, title):
    columns = ("pass", "fail", "warn", "inconclusive", "unchecked", "incomplete", "met")
    print(f"\n{title:48}" + "".join(f"{column:>13}" for column in columns))
    for row in sorted({row for row, _ in counts}):
        print(f"{' '.join(row):48}" + "".join(f"{counts[row, column] or '.':>13}" for column in columns))


def tally(counts, panel, expected):
    counts[("", "verdict"), expected.verdict] += 1
    counts.update(((("" if name.startswith("power.") else panel.placement), name), status)
                  for name, status in expected.statuses.items())
    counts.update((("~", case), "met") for case in expected.reached)


class SecondChecker(RandomTest):
    def compare(self, make_case, rounds):
        counts = Counter()
        for number, random in self.rounds(rounds):
            panel, trace, done = make_case(number, random)
            expected, report = check(panel, trace), self.check(panel, trace)
            tally(counts, panel, expected)
            if found := differences(expected, report):
                self.found(f"{panel.file['name']} after {done}: (rule, expected, reported) {found}", report)
        print_counts(counts, self._testMethodName)
        return counts

    def assert_reaches(self, counts, panel, names):
        if SCALE >= 10:  # A short run cannot be sure to.
            for name in names:
                row = ("" if name.startswith("power.") else panel.placement, name)
                for status in "pass", "warn" if panel.only_warns(name) else "fail":
                    self.assertGreater(counts[row, status], 0, f"no trace gives {row} the status {status}")

    def test_damaged_video(self):
        counts = self.compare(video_case, 150)
        for placement in PLACEMENTS:
            panel = Panel(small_panel(placement))
            self.assert_reaches(counts, panel, [name for name in panel.rules if not name.startswith("power.")])

    def test_damaged_sequences(self):
        counts, panel = self.compare(sequence_case, 75), Panel(small_panel("de-only"))
        self.assert_reaches(counts, panel, [name for name in panel.rules if name.startswith("power.")])

    def test_damaged_video_on_built_in_panels(self):
        self.compare(built_in_case, 1)

    def test_the_comparison_notices_a_wrong_limit(self):
        """The program gets a panel with one limit moved, and the second checker the true one."""
        mutations = [("h.period", "max", 22), ("h.active", "min", 7), ("v.period", "min", 15),
                     ("clock.period", "max", 1000), ("power.vdd-to-video", "max", 20), ("power.vdd-off-time", "min", 22)]
        for name, key, value in mutations:
            with self.subTest(name):
                self.assertTrue(self.notices(name, key, value))

    def notices(self, name, key, value):
        for number, random in self.rounds(2000 / SCALE):
            panel, trace, _ = (sequence_case if name.startswith("power.") else video_case)(number, random)
            wrong = Panel(copy.deepcopy(panel.file))
            wrong.rules.get(name, {})[key] = value
            expected = check(panel, trace)
            if expected.statuses.get(name) != check(wrong, trace).statuses.get(name):  # which saves runs
                return name in [found for found, _, _ in differences(expected, self.check(wrong, trace))]
        return False
