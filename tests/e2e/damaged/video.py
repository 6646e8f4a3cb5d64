"""A controller's video, and the ways in which it breaks."""
from dataclasses import dataclass, replace

import numpy as np

from .trace import Trace

MS = 10**9


@dataclass
class Mode:
    """Clocks count from the start of HSYNC, and lines from the one in which VSYNC starts."""
    period_ps: int
    line: int
    hsync: int
    left: int
    width: int
    lines: int
    vsync: int
    vsync_delay: int
    top: int
    height: int

    def frame(self):
        clock = np.arange(self.line * self.lines)
        de = ((clock - self.left) % self.line < self.width) & ((clock - self.left) // self.line >= self.top)
        de &= (clock - self.left) // self.line < self.top + self.height
        vsync = (clock - self.vsync_delay) % len(clock) < self.vsync * self.line
        return np.column_stack([np.full(len(clock), self.period_ps), clock % self.line < self.hsync, vsync, de])


BUILT_IN_MODES = {
    "tcg043wqlbaann-gn00": Mode(111_110, 525, 4, 40, 480, 280, 2, 0, 4, 272),
    "tcg057vg1cb-h50": Mode(39_720, 780, 60, 120, 640, 517, 2, 0, 34, 480),
    "dm-tft700-513": Mode(30_120, 1030, 4, 40, 800, 490, 2, 0, 4, 480),
}


def legal_mode(panel, random):
    """Any mode that the panel allows, up to its limits."""
    if panel.file["name"] in BUILT_IN_MODES:
        return BUILT_IN_MODES[panel.file["name"]]
    line, lines, hsync = random.randint(19, 23), random.randint(14, 18), random.randint(2, 4)
    mode = Mode(10_000_000, line, hsync, random.randint(max(5, line - 17), min(9, line - 11)), 8, lines,
                random.randint(1, 3), 0, random.randint(max(2, lines - 15), min(5, lines - 11)), 10)
    if panel.placement == "fixed":
        return replace(mode, left=hsync + random.randint(2, 6), top=3, width=random.choice([8, 8, 2, line - 6]),
                       height=random.choice([10, 10, 10, 0]), vsync_delay=random.choice([0, 0, hsync - 2, -5]))
    return replace(mode, vsync_delay=random.choice([0, 0, -2]))


class Signal:
    """One row for each cycle: the time since the last, then HSYNC, VSYNC and DE."""

    def __init__(self, panel, mode, random, frames):
        self.panel, self.mode, self.random = panel, mode, random
        frame = mode.frame()
        self.rows = np.concatenate([frame[random.randrange(len(frame)):]] + [frame] * frames)
        self.tail_ps = 0

    def trace(self):
        lead = self.mode.period_ps // 2
        times = np.cumsum(self.rows[:, 0]) - self.rows[0, 0] + self.mode.period_ps
        pins = {name: self.rows[:, column] for column, name in enumerate(("hsync", "vsync", "de"), 1)}
        return Trace(times, {name: pins[name] for name in self.panel.controls}, lead,
                     self.panel.file["link"].get("sampling_edge") != "falling", end=int(times[-1]) + self.tail_ps)

    def place(self):
        return self.random.randrange(len(self.rows))

    def length(self):
        line, frame = self.mode.line, self.mode.line * self.mode.lines
        return self.random.randint(1, self.random.choice([2, 6, line, 3 * line, frame, 2 * frame]))

    def column(self):
        return 3 if self.panel.placement == "de-only" else self.random.randint(1, 3)

    def splice(self, at, dropped, added):
        self.rows = np.concatenate([self.rows[:at], added, self.rows[at + dropped:]])

    def pause(self, at):
        self.rows[at, 0] = self.random.choice([MS + MS // 10, 5 * MS, 300 * MS])

    def cut(self):
        self.rows = self.rows[:max(self.place(), self.place()) + 1]

    def drop_cycles(self):
        self.splice(self.place() + 1, self.random.randint(1, 6), self.rows[:0])

    def repeat_cycles(self):
        at = self.place()
        self.splice(at, 0, np.tile([self.mode.period_ps, *self.rows[at, 1:]], (self.length(), 1)))

    def drop_lines(self):
        self.splice(self.place() + 1, self.random.randint(1, 5) * self.mode.line, self.rows[:0])

    def repeat_lines(self):
        at = self.place()
        self.splice(at, 0, np.tile(self.rows[at:at + self.mode.line], (self.random.randint(1, 10), 1)))

    def freeze_pin(self):
        at, column = self.place(), self.column()
        self.rows[at:at + self.random.choice([self.length(), len(self.rows)]), column] = self.random.randint(0, 1)

    def hang(self):
        at = self.place()
        self.splice(at, len(self.rows), np.tile([self.mode.period_ps, *self.rows[at, 1:]], (self.length(), 1)))

    def invert_pin(self):
        at, length = self.random.choice([(0, len(self.rows)), (self.place(), self.random.randint(1, 3))])
        levels = self.rows[at:at + length, self.column()]
        levels[levels < 2] ^= 1

    def shift_pin(self):
        column, by = self.column(), self.random.choice([1, self.mode.line]) * self.random.randint(-6, 6)
        self.rows[:, column] = np.roll(self.rows[:, column], by)

    def float_pin(self):
        at = self.random.choice([0, self.place()])
        self.rows[at:at + self.length(), self.column()] = 2

    def change_clock(self):
        at = self.place()
        self.rows[at:at + self.length(), 0] = self.mode.period_ps * self.random.choice([75, 80, 85, 115, 120, 130]) // 100

    def stretch_cycle(self):
        self.rows[self.place(), 0] = self.random.choice([2 * self.mode.period_ps, MS * 9 // 10])

    def stall(self):
        self.pause(self.place())

    def restart(self):
        at, frame = self.place(), self.mode.frame()
        first = self.random.choice([0, 0, len(frame) - 2, self.mode.top * self.mode.line, self.random.randrange(len(frame))])
        self.splice(at, len(self.rows), np.concatenate([frame[first:]] + [frame] * self.random.randint(0, 2)))
        self.pause(at)

    def stop_clock(self):
        self.cut()
        self.tail_ps = self.random.choice([MS // 2, 2 * MS])

    DAMAGE = (cut, cut, drop_cycles, repeat_cycles, drop_lines, repeat_lines, freeze_pin, hang, invert_pin, shift_pin,
              float_pin, change_clock, stretch_cycle, stall, stall, restart, restart, stop_clock)


def damaged_video(panel, random):
    """A trace, and the names of what was done to it."""
    is_small = panel.file["name"] not in BUILT_IN_MODES
    signal = Signal(panel, legal_mode(panel, random), random, random.randint(1, 4) if is_small else 1)
    done = random.choices(Signal.DAMAGE, k=random.choice([1, 1, 2, 2, 3, 4]))
    for damage in done:
        damage(signal)
    return signal.trace(), [damage.__name__ for damage in done]
