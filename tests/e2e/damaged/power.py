"""A board's power sequence, and the ways in which it breaks."""
from dataclasses import replace

import numpy as np

from .trace import Trace
from .video import MS, Signal, legal_mode

# One power cycle: a signal, its new value, and the least and most milliseconds since the step before.
SMALL_STEPS = [
    ("vdd", 0.6, 20, 30), ("vdd", 3.3, 0.1, 4), ("video", 1, 0.1, 9.9), ("disp", 1, 4.2, 6), ("led", 1, 2, 4),
    ("disp", 0, 1, 4), ("led", 0, 0, 2.6), ("video", 0, 3.1, 5), ("vdd", 2.0, 0.1, 11.9), ("vdd", 0.0, 0.1, 3)]
LVDS_STEPS = [
    ("tx_vdd", 3.3, 2000, 3000), ("vdd", 0.6, 0, 5), ("vdd", 3.3, 0.1, 10), ("video", 1, 10, 100), ("vin", 12.0, 1, 50),
    ("blen", 1, 200, 400), ("blen", 0, 100, 900), ("vin", 0.0, 1, 50), ("video", 0, 200, 400), ("vdd", 2.0, 0, 50),
    ("vdd", 0.0, 0.1, 20), ("tx_vdd", 0.0, 0, 5)]
STEPS = {
    "tcg084svlbadnn-an30": LVDS_STEPS,
    "tcg104xglpapnn-an31": [("vdd", 0.6, 2000, 3000), *LVDS_STEPS[2:-1]],
    "tcg043wqlbaann-gn00": [
        ("vdd", 0.6, 50, 500), ("vdd", 3.3, 0.1, 20), ("video", 1, 0.1, 50), ("disp", 1, 34, 100), ("led", 1, 169, 300),
        ("disp", 0, 100, 900), ("led", 0, 0, 16), ("video", 0, 118, 300), ("vdd", 2.0, 0.1, 1000), ("vdd", 0.0, 0.1, 20)],
}


class Board:
    """Each change is [time, signal, value]."""

    def __init__(self, panel, random):
        self.panel, self.random, self.changes = panel, random, []
        steps, now = STEPS.get(panel.file["name"], SMALL_STEPS), 0
        for signal, value, least, most in steps * random.choice([1, 1, 2]):
            now += round(random.choice([least, most, *[random.uniform(least, most)] * 4]) * 1000) * MS // 1000
            self.changes.append([now, signal, value])
        self.cycle_ps = round(sum(step[3] for step in steps[1:]) * MS)
        self.first = {signal: type(value)(0) for signal, value, _, _ in steps}
        self.begin, self.end = 0, now + self.length()

    def length(self):
        return self.random.randint(1, self.cycle_ps // self.random.choice([1, 10, 10, 100]) // 10**6) * 10**6

    def moment(self):
        times = [max(time, 0) // 10**6 for time, _, _ in self.changes]
        return self.random.randint(min(times), max(times)) * 10**6 + 500

    def cut_start(self):
        self.begin = min(self.moment(), self.end - MS)

    def cut_end(self):
        self.end = max(self.moment(), self.begin + MS)

    def never_comes(self):
        """A signal stays as it is from some change on."""
        time, signal, _ = self.random.choice(self.changes)
        for change in self.changes:
            if change[1] == signal and change[0] >= time:
                change[2] = None

    def board_hangs(self):
        time = self.moment()
        for change in self.changes:
            if change[0] >= time:
                change[2] = None

    def move_event(self):
        change = self.random.choice(self.changes)
        change[0] = max(MS, change[0] + self.random.choice([-1, 1]) * self.length())

    def move_the_rest(self):
        index = self.random.randrange(1, len(self.changes))
        gap = self.changes[index][0] - self.changes[index - 1][0]
        by = self.random.choice([self.length(), -gap, -gap // 2])
        for change in self.changes[index:]:
            change[0] += by
        self.end = max(self.end + by, self.begin + MS)

    def drop_out(self):
        """A signal dips, and comes back."""
        time, signal = self.moment(), self.random.choice([*self.first, "vdd"])
        before = [change for change in self.history(signal) if change[0] <= time][-1][1]
        low = self.random.choice([0.0, 1.0, 2.5]) if isinstance(before, float) else 1 - before
        self.changes += [[time, signal, low], [time + self.length(), signal, before]]
        self.changes.sort(key=lambda change: change[0])

    def lose_probe(self):
        if len(self.first) > 2:
            del self.first[self.random.choice([signal for signal in self.first if signal != "video"])]

    DAMAGE = (cut_start, cut_end, cut_end, never_comes, board_hangs, move_event, move_event, move_the_rest, drop_out,
              lose_probe)

    def history(self, signal):
        values = {0: self.first.get(signal, 0.0)}
        for time, name, value in sorted(self.changes, key=lambda change: change[0]):
            if name == signal and value is not None:
                values[max(time, 0)] = value
        return list(values.items())

    def trace(self):
        slow = {}
        for signal in self.first:
            seen = {max(time - self.begin, 0): value for time, value in self.history(signal) if time <= self.end}
            slow[signal] = list(seen.items())
        if self.random.random() < 0.25 and "vdd" in slow:
            slow["vdd"] = [(time, int(volts >= 3)) for time, volts in slow["vdd"]]
        return Trace(slow=slow, end=self.end - self.begin)

    def clocked_trace(self):
        """With a controller's pins in place of the flag `video`. It starts afresh each time, or goes on where it was."""
        trace, mode = self.trace(), legal_mode(self.panel, self.random)
        flag, spans = trace.slow["video"], []
        for (begin, level), (end, _) in zip(flag, [*flag[1:], (trace.end, 0)]):
            if level:
                spans.append(np.arange(-(-begin // mode.period_ps) + 1, end // mode.period_ps + 1) * mode.period_ps)
        if not sum(map(len, spans)):
            return trace
        times, signal = np.concatenate(spans), Signal(self.panel, mode, self.random, 0)
        runs = [len(times)] if self.random.random() < 0.3 else map(len, spans)
        signal.rows = np.concatenate([np.resize(mode.frame(), (length, 4)) for length in runs])
        slow = {name: changes for name, changes in trace.slow.items() if name != "video"}
        return replace(signal.trace(), times=times, slow=slow, end=trace.end)


def damaged_board(panel, random):
    """A board, and the names of what was done to it."""
    board = Board(panel, random)
    done = random.choices(Board.DAMAGE, k=random.choice([1, 1, 2, 2, 3]))
    for damage in done:
        damage(board)
    return board, [damage.__name__ for damage in done]
