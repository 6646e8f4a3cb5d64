"""A stretch of cycles that nothing cuts: its edges, and the line and frame starts among them."""
from bisect import bisect_left, bisect_right
from itertools import pairwise

import numpy as np

UNKNOWN = 2


def within(cycles, first, end):
    return cycles[bisect_left(cycles, first):bisect_left(cycles, end)]


def first_from(cycles, cycle):
    index = bisect_left(cycles, cycle)
    return cycles[index] if index < len(cycles) else None


def last_up_to(cycles, cycle):
    index = bisect_right(cycles, cycle)
    return cycles[index - 1] if index else None


class Stretch:
    """The cycles first to end - 1. The pins were watched from `watched` on, so `first` can be an edge if that is earlier."""

    def __init__(self, panel, trace, first, end, watched, before=None):
        self.panel, self.trace, self.first, self.end, self.watched = panel, trace, first, end, watched
        self.starts, self.ends = {}, {}
        self.is_undecided = False  # It lies between a stop and the edge that shows a restart.
        self.before = before  # the stretch that only an unknown control parts from this one
        since = max(first - 1, watched)
        for pin in panel.controls:
            levels = trace.pins[pin][since:end]
            self.starts[pin] = (np.flatnonzero((levels[:-1] == 0) & (levels[1:] == 1)) + since + 1).tolist()
            self.ends[pin] = (np.flatnonzero((levels[:-1] == 1) & (levels[1:] == 0)) + since + 1).tolist()
        if panel.placement == "de-only":
            self.lines = self.starts["de"]
            self.frames = [rise for rise in self.lines if self.blank_before(rise)]
        else:
            at_end = panel.file["placement"].get("line_start") == "sync-end"
            self.lines = (self.ends if at_end else self.starts)["hsync"]
            self.frames = self.starts["vsync"]
        self.whole_lines = [(start, end) for start, end in pairwise(self.lines)
                            if panel.placement != "de-only" or end not in self.frames]

    def up_to(self, end):
        return Stretch(self.panel, self.trace, self.first, end, self.watched, self.before)

    def line_lengths(self):
        return (self.before.line_lengths() if self.before else []) + [end - start for start, end in self.whole_lines]

    def knows(self, pin):
        return self.trace.pins[pin][self.first] != UNKNOWN

    def blank_before(self, cycle):
        since = cycle - self.panel.longest_line - 1
        return since >= self.watched and not self.trace.pins["de"][since:cycle].any()

    def seconds(self, begin, end):
        return int(self.trace.times[end] - self.trace.times[begin]) * 1e-12

    def pulses(self, pin):
        """Each pulse that has its start here, with its end or None."""
        return [(start, first_from(self.ends[pin], start)) for start in self.starts[pin]]

    def frame_spans(self):
        """Each frame's start, and the next one's or None."""
        return list(pairwise([*self.frames, None]))

    def lines_of(self, frame, following):
        """The starts of a frame's lines. With fixed lines, one that starts together with VSYNC is the frame before's."""
        late = self.panel.placement == "fixed"
        return within(self.lines, frame + late, self.end if following is None else following + late)

    def latest_line(self, cycle):
        index = bisect_right(self.lines, cycle)
        if index == 0:
            return self.before and self.before.latest_line(cycle)
        return self.lines[index - 1] - self.lines[index - 2] if index > 1 else None

    def latest_pulse(self, cycle):
        end = last_up_to(self.ends["hsync"], cycle)
        if end is None:
            return self.before and self.before.latest_pulse(cycle)
        start = last_up_to(self.starts["hsync"], end)
        return start and end - start
