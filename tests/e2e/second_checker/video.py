"""All the video rules over a trace: the clock and the pins, the raster, and what start-up excuses."""
import math
from itertools import pairwise

import numpy as np

from . import raster
from .panel import CANNOT_PASS, EXACT, PS, STOP_PS, Reading
from .stops import divide
from .stretch import UNKNOWN, Stretch, first_from, within

FROM_LINE_START = ("clock.frequency", "h.period", "h.period-time", "h.enable-start")
TO_DE_RISE = ("h.back-porch", "h.enable-start")  # A rise at a line's start is in the new line.


def is_line_rule(name):
    return name.startswith(("clock.", "h."))


def cycles(trace, stops):
    """Of a run of like cycles only the last is read, since start-up excuses it least."""
    periods = np.diff(trace.times)
    left_out = {stop.after for stop in stops if not stop.is_stall}
    first_of_joined = {stop.after: min(other.after for other in stops if other.decided == stop.decided) for stop in stops}
    alike = np.flatnonzero(periods[:-1] != periods[1:]).tolist() if len(periods) > 5000 else range(len(periods) - 1)
    for begin in [*alike, len(periods) - 1][:len(periods)]:
        if begin + 1 not in left_out:
            period = int(periods[begin])
            high = period - trace.lead if trace.samples_on_rise else trace.lead
            placed = first_of_joined.get(begin + 1, begin + 1) - 1
            yield Reading("clock.period", period * PS, begin, begin + 1, placed=placed)
            yield Reading("clock.duty", 100 * high / period, begin, begin + 1, placed=placed)


def pins(panel, trace, stops):
    total, too_long = len(trace.times), panel.longest_frame + 1
    first_values = {stop.after for stop in stops if not stop.is_stall and stop.decided == stop.after}
    yield Reading("signal.unknown", 0, 0, 0)
    all_move = True
    for pin in panel.controls:
        levels, may_stay_low = trace.pins[pin], panel.placement == "fixed" and pin == "de"
        for cycle in np.flatnonzero(levels == UNKNOWN).tolist():
            yield Reading("signal.unknown", 1, cycle, cycle)
        edges = (np.flatnonzero(levels[:-1] + levels[1:] == 1) + 1).tolist()
        all_move &= bool(set(edges) - first_values) or may_stay_low
        if may_stay_low:  # It is taken to keep its last known level.
            levels = levels[np.maximum.accumulate(np.where(levels == UNKNOWN, 0, np.arange(total)))] == 1
            edges = (np.flatnonzero(np.diff(levels)) + 1).tolist()
        for begin, end in pairwise(sorted({0, *edges, *(stop.after for stop in stops), total})):
            if end - begin > too_long and not (may_stay_low and levels[begin + too_long] != 1):
                yield Reading("signal.stuck", 1, begin + too_long, begin + too_long)
    yield Reading("signal.stuck", 0, 0, 0, EXACT if all_move else CANNOT_PASS)


class Video:
    def __init__(self, panel, trace, switched_off):
        self.panel, self.total = panel, len(trace.times)
        stretches, stalled, self.stops = divide(panel, trace, switched_off)
        self.frames = [frame for s in stretches for frame in s.frames]
        # Until the decision, lines are counted as if every stop were a stall.
        undecided = {stop.decided: stop.after for stop in reversed(self.stops) if not stop.is_stall}
        counted = [Stretch(panel, trace, first, end, first - 1) for end, first in undecided.items() if first < end]
        self.lines = sorted(line for s in stretches + counted if not s.is_undecided for line in s.whole_lines)
        self.frame_times = [(trace.times[end], s.seconds(start, end)) for s in stretches for start, end in pairwise(s.frames)]
        self.whole_frames = sum(map(raster.whole_frames, stretches))
        in_doubt = [(stop.decided, int(trace.times[stop.after] - trace.times[stop.after - 1]) * PS) for stop in self.stops if stop.in_doubt]
        self.doubtful = list(dict(sorted(in_doubt)).values())  # Of joined stops, the longest.
        self.restarts = [0] + [stop.after for stop in self.stops if not stop.is_stall]

        found = [*cycles(trace, self.stops), *pins(panel, trace, self.stops)]
        found += [reading for s in stretches for reading in raster.readings(s)]
        found += raster.polarities(stretches)
        found += [reading for s in stalled for reading in raster.at_cut(s)]
        runs = [(first, end - 1) for first, end in pairwise([*self.restarts, self.total]) if end - 1 > first]
        if runs and not self.lines:
            first, last = max(runs, key=lambda run: run[1] - run[0])
            found.append(Reading("clock.frequency", (last - first) / (int(trace.times[last] - trace.times[first]) * PS), 0, self.total,
                                 placed=math.inf))
        hangs = trace.end - trace.times[-1] > STOP_PS and not switched_off(trace.times[-1], None)
        found.append(Reading("clock.stopped", bool(self.stops) or hangs, self.total, self.total, EXACT if runs else CANNOT_PASS))
        self.readings = [reading for reading in found if reading.rule in panel.rules]

        faults = sorted(reading.end + (reading.rule in TO_DE_RISE) for reading in self.readings
                        if is_line_rule(reading.rule) and not panel.only_warns(reading.rule) and panel.breaks(reading))
        self.settled = {since: self.eight_legal_lines(since, faults) for since in [0, *(stop.after for stop in self.stops)]}

    def eight_legal_lines(self, since, faults):
        """The cycle at which they are over, or None."""
        run, previous = 0, None
        for start, end in self.lines:
            if start >= since:
                run = 0 if within(faults, start + 1, end + 1) else run + 1 if start == previous else 1
                previous = end
                if run == 8:
                    return end
        return None

    def lines_have_settled(self, cycle):
        stop = max((stop for stop in self.stops if stop.after <= cycle), key=lambda stop: (stop.decided, -stop.after), default=None)
        settled = self.settled[stop.after if stop else 0]
        return (settled is not None and settled < cycle) or bool(
            stop and stop.is_stall and stop.decided <= cycle and self.lines_have_settled(stop.after - 0.5))

    def restart_before(self, reading):
        return max(since for since in self.restarts if since <= reading.begin)

    def in_start_up(self, reading):
        """What lies across a stop is judged once that is known to be a stall, and what a stop cuts is judged before it."""
        placed = reading.begin if reading.placed is None else reading.placed
        frame = first_from(self.frames, self.restart_before(reading))
        if self.panel.placement == "fixed" and reading.rule in FROM_LINE_START and placed == frame:
            placed -= 1  # The line is the frame before's.
        began_in_it = placed < (math.inf if frame is None else frame) or any(stop.after <= placed < stop.decided for stop in self.stops)
        judged = reading.end - 0.5 if reading.kind != EXACT else max(
            [reading.end + (reading.rule in TO_DE_RISE) / 2,
             *(stop.decided for stop in self.stops if reading.begin <= stop.after <= reading.end and stop.is_stall)])
        return began_in_it and not (is_line_rule(reading.rule) and self.lines_have_settled(judged))

    def is_excused(self, reading):
        if not self.frames or not self.in_start_up(reading):
            return False
        since = min((stop for stop in self.restarts if stop > self.frames[-1]), default=self.total)
        return self.total - since <= self.panel.longest_frame or reading.end <= self.frames[-1]
