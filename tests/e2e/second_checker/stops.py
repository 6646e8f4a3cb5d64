"""Tells a stall from a restart, and so divides a trace into stretches."""
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from .panel import STOP_PS
from .stretch import UNKNOWN, Stretch, first_from, within


@dataclass
class Stop:
    after: int  # the first cycle after it
    decided: int  # the cycle whose edge tells what it was
    is_stall: bool = False
    in_doubt: bool = False


def frame_fits(panel, frames, shortest, longest):
    """Whether the last frame between these starts is as long as it should be."""
    across = frames[-1] - frames[-2]
    if len(frames) > 2:
        before = frames[-2] - frames[-3]
        return abs(across - before) <= (longest - shortest) * (before // shortest)
    rule = panel.rules["v.period"]
    return any(lines * shortest <= across <= lines * longest for lines in range(rule["min"], rule["max"] + 1))


def decide(s, after, recent, line_fitted):
    """The decision, or else None and whether a line has fitted. `s` runs through the stop, as far as the next cut."""
    line, frame = first_from(s.lines, after), first_from(s.frames, after)
    if line is not None and (frame is None or line < frame + (s.panel.placement != "de-only")):
        if not min(recent) <= (s.latest_line(line) or 0) <= max(recent):
            return Stop(after, line), False
        pins = [s.trace.pins[pin] for pin in s.panel.controls]
        if all((pin[after:min(after + 4, line + 1)] == pin[after - 1]).all() for pin in pins):
            return Stop(after, line, is_stall=True), True
        line_fitted = True
    if frame is None:
        return None, line_fitted
    frames = within(s.frames, 0, frame + 1)
    if frame < after + 4:
        return Stop(after, frame), line_fitted
    if len(frames) < 2:
        return Stop(after, frame, in_doubt=line_fitted), line_fitted
    return Stop(after, frame, is_stall=frame_fits(s.panel, frames, min(recent), max(recent))), line_fitted


def divide(panel, trace, switched_off):
    """The stretches, the beginnings of stretches that a stall cut for a while, and the stops."""
    total = len(trace.times)
    afters = (np.flatnonzero(np.diff(trace.times) > STOP_PS) + 1).tolist()
    unknown = np.array([trace.pins[pin] == UNKNOWN for pin in panel.controls])
    breaks = (np.flatnonzero((unknown[:, 1:] != unknown[:, :-1]).any(axis=0)) + 1).tolist()
    stretches, stalled, stops, waiting = [], [], [], []
    s = Stretch(panel, trace, 0, 0, 0)
    cuts = sorted({*afters, *breaks, total})
    for cut, following in zip(cuts, [*cuts[1:], total]):
        if not waiting:
            recent, line_fitted = s.up_to(cut).line_lengths()[-16:], False
        waiting.append(cut)
        stop = Stop(cut, cut, in_doubt=cut == total)
        if cut in afters and recent and not unknown[:, cut - 1:cut + 1].any() and not switched_off(*trace.times[cut - 1:cut + 1]):
            stop, line_fitted = decide(s.up_to(following), cut, recent, line_fitted)
        if stop is None:
            continue
        stops += [replace(stop, after=after) for after in waiting if after in afters]
        if stop.is_stall:
            stalled += map(s.up_to, waiting)
        else:
            old = s.up_to(waiting[0])
            stretches.append(old)
            for after, end in pairwise([*waiting, stop.decided]):
                stretches.append(Stretch(panel, trace, after, end, after))
                stretches[-1].is_undecided = True
            is_restart = waiting[0] in afters
            s = Stretch(panel, trace, stop.decided, stop.decided, cut - (cut not in afters), None if is_restart else old)
        waiting = []
    return [s for s in stretches if s.first < s.end], stalled, stops
