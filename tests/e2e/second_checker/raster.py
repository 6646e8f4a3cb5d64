"""The line and frame rules of the three placements, over one stretch. What its end cuts is a bound."""
import math
from bisect import bisect_right
from dataclasses import replace
from itertools import pairwise

from .panel import AT_LEAST, AT_MOST, CANNOT_PASS, EXACT, Reading
from .stretch import first_from, last_up_to, within

DE_RULES = ("h.front-porch", "v.active", "v.back-porch", "v.front-porch", "v.start")
NEEDED_BY = {"hsync": (*DE_RULES, "v.period", "v.sync-width", "v.sync-phase"), "vsync": (), "de": DE_RULES}


def clocks(s, rule, begin, end, **more):
    if end is None:
        return Reading(rule, s.end - begin, begin, s.end, AT_LEAST, **more)
    return Reading(rule, end - begin, begin, end, **more)


def count(s, rule, value, begin, end):
    return Reading(rule, value, begin, s.end, AT_LEAST) if end is None else Reading(rule, value, begin, end)


def every_placement(s):
    for start, end in s.whole_lines:
        yield clocks(s, "h.period", start, end)
        yield Reading("h.period-time", s.seconds(start, end), start, end)
        yield Reading("clock.frequency", (end - start) / s.seconds(start, end), start, end)
    for frame, following in s.frame_spans():
        if following is not None:
            yield Reading("v.refresh", 1 / s.seconds(frame, following), frame, following)
        elif frame < s.end - 1:
            yield Reading("v.refresh", 1 / s.seconds(frame, s.end - 1), frame, s.end, AT_MOST)


def blanking(s, frame, following):
    """With DE alone, the cycle that shows that a frame's picture is over, or None."""
    last_rise = s.lines_of(frame, following)[-1]
    fall = first_from(s.ends["de"], last_rise)
    cycle = s.end if fall is None else fall + s.panel.longest_line
    return cycle if cycle < s.end and s.blank_before(cycle + 1) else None


def de_alone(s):
    for rise, fall in s.pulses("de"):
        yield clocks(s, "h.active", rise, fall)
    for frame, following in s.frame_spans():
        lines, blank = s.lines_of(frame, following), blanking(s, frame, following)
        yield count(s, "v.active", len(lines), frame, blank)
        if blank is None:
            yield count(s, "v.period", len(lines) - 1, frame, None)
        elif len(lines) > 1:
            length = ((following or s.end) - frame) * (len(lines) - 1) / (lines[-1] - frame)
            yield count(s, "v.period", math.floor(length + 0.5), frame, following)


def polarity(s, pin):
    """For each pulse that has a rest to be held against, its ends and whether it is wrong."""
    rests = []
    for start, end in s.pulses(pin):
        before, following = last_up_to(s.ends[pin], start), first_from(s.starts[pin], start + 1)
        rests += [] if before is None else [start - before]
        if rests and end is not None:
            yield start, end, all(end - start > rest for rest in rests[-2:])
        elif following is not None:
            yield start, following, end - start > following - end


def polarities(stretches):
    pulses = [[pulse for s in stretches if pin in s.starts and not s.is_undecided for pulse in polarity(s, pin)] for pin in ("hsync", "vsync")]
    for start, end, is_wrong in pulses[0] + pulses[1]:
        yield Reading("sync.polarity", is_wrong, start, end, EXACT if all(pulses) else CANNOT_PASS)


def vsync_width(s, start, end):
    hsyncs, last_cycle = s.starts["hsync"], end or s.end - 1
    lines, line = len(within(hsyncs, start + 1, last_cycle + 1)), s.latest_line(last_cycle)
    first, last = last_up_to(hsyncs, start), last_up_to(hsyncs, last_cycle)
    if end is not None and first is not None and start - first == end - last:
        yield Reading("v.sync-width", lines, start, end)
    elif line and end is not None:
        yield Reading("v.sync-width", (end - start) / line, start, end)
    elif line:
        yield count(s, "v.sync-width", min(lines, (s.end - start) / line), start, None)


def sync_phase(s, frame, line_0):
    line, pulse = s.latest_line(line_0 or s.end), s.latest_pulse(line_0 or s.end)
    if line and pulse:
        yield clocks(s, "v.sync-phase", frame, line_0, base=line - pulse)
    elif line_0:
        yield clocks(s, "v.sync-phase", frame, line_0, kind=CANNOT_PASS)


def syncs(s):
    if s.lines:
        yield clocks(s, "h.period", s.lines[-1], None)
        yield count(s, "h.period-time", s.seconds(s.lines[-1], s.end - 1), s.lines[-1], None)
    for start, end in s.pulses("hsync"):
        yield clocks(s, "h.sync-width", start, end)
    for start, end in s.pulses("vsync"):
        yield from vsync_width(s, start, end)
    for frame, following in s.frame_spans():
        lines = s.lines_of(frame, following)
        yield count(s, "v.period", len(lines), frame, following)
        if lines or following is None:
            yield from sync_phase(s, frame, lines[0] if lines else None)


def rises_by_line(s, frame, following):
    """For each line of a frame, the DE rises in it."""
    limits = [*s.lines_of(frame, following), following or s.end]
    return [within(s.starts["de"], start, end) for start, end in pairwise(limits)]


def front_porches(s):
    before_edges = s.first - (s.first in s.ends["de"])
    high_at_first = s.trace.pins["de"][before_edges] == 1 and s.first not in s.starts["de"]
    for rise in [before_edges] * int(high_at_first) + s.starts["de"]:
        fall = first_from(s.ends["de"], rise)
        line = first_from(s.lines, fall if fall and rise not in s.starts["de"] and not s.before else rise + 1)
        if within(s.starts["de"], rise + 1, line or s.end):
            continue
        runs_over = line is not None and (fall is None or line < fall)
        if runs_over and rise in s.starts["de"]:
            yield Reading("h.front-porch", line - (fall or s.end), line, fall or s.end, EXACT if fall else AT_MOST, placed=rise)
        elif fall is not None and not runs_over:
            yield clocks(s, "h.front-porch", fall, line, placed=fall - (fall in s.frames))


def syncs_and_de(s):
    yield from syncs(s)
    yield from front_porches(s)
    for rise, fall in s.pulses("de"):
        yield clocks(s, "h.active", rise, fall)
    for start, end in pairwise([*s.lines, s.end]):
        for rise in within(s.starts["de"], start, end)[:1]:
            yield clocks(s, "h.back-porch", start, rise)
    for frame, following in s.frame_spans():
        lines = s.lines_of(frame, following)
        rises = within(s.starts["de"], frame, following or s.end)
        active = sorted({bisect_right(lines, rise) - 1 for rise in rises})
        yield count(s, "v.active", len(active), frame, following)
        if active:
            yield count(s, "v.back-porch", active[0], frame, rises[0])
        elif following is None:
            yield count(s, "v.back-porch", len(lines) - 1, frame, None)
        if active and (following is not None or len(active) >= s.panel.height):
            yield count(s, "v.front-porch", len(lines) - 1 - active[-1], frame, following)


def first_enabled_line(s, frame, following):
    rises, top = rises_by_line(s, frame, following), s.panel.file["placement"]["first_line"]
    enabled = [number for number, line in enumerate(rises) if line]
    if not enabled:
        return
    displayed = rises[top:top + s.panel.height]
    if following is None:
        one_without = not all(rises[:-1][top:top + s.panel.height]) or (enabled[0] >= top and len(enabled) <= s.panel.height)
    else:
        one_without = len(displayed) < s.panel.height or not all(displayed) or len(enabled) == s.panel.height
    if one_without:
        yield Reading("v.start", enabled[0], frame, rises[enabled[0]][0])


def fixed_lines(s):
    yield from syncs(s)
    for rise, fall in s.pulses("de"):
        start, end = last_up_to(s.lines, rise), first_from(s.lines, rise + 1)
        if start is not None:
            yield clocks(s, "h.enable-start", start, rise, broken=bool(within(s.starts["de"], start, rise)))
        if second := within(s.starts["de"], rise + 1, end or s.end):
            line = s.latest_line(second[0])
        elif end is None:
            line = None
        else:
            line = end - start if start is not None and fall is not None else s.latest_line(fall or s.end)
        width = clocks(s, "h.enable-width", rise, fall, base=line or (math.inf if second or (end and fall) else s.panel.longest_line))
        yield width if line or fall is None else replace(width, kind=CANNOT_PASS)
    for frame, following in s.frame_spans():
        yield from first_enabled_line(s, frame, following)


def has_last_line(s, frame):
    """Whether a stretch's last frame has all its displayed lines."""
    panel = s.panel
    if panel.placement == "fixed":
        last = panel.file["placement"]["first_line"] + panel.height - 1
        lines = s.lines_of(frame, None)
        if len(lines) != last + 1:
            return len(lines) > last
        rise = first_from(s.starts["de"], lines[last])
        if rise is None and s.end < len(s.trace.times):
            return False
        return (rise or lines[last] + panel.file["placement"]["first_clock"]) + panel.width <= s.end
    if panel.placement == "de-only" and blanking(s, frame, None) is not None:
        return True
    rises = within(s.starts["de"], frame, s.end)
    rows = sorted({last_up_to(s.lines, rise): rise for rise in reversed(rises)}.values())
    return len(rows) >= panel.height and (
        rows[panel.height - 1] + panel.width <= s.end or first_from(s.ends["de"], rows[panel.height - 1]) is not None)


def whole_frames(s):
    return len(s.frames) - 1 + has_last_line(s, s.frames[-1]) if s.frames else 0


def readings(s):
    placement = {"de-only": de_alone, "sync-and-de": syncs_and_de, "fixed": fixed_lines}[s.panel.placement]
    blind = {rule for pin in s.panel.controls if not s.knows(pin) for rule in NEEDED_BY[pin]}
    return [reading for reading in (*every_placement(s), *placement(s)) if reading.rule not in blind]


def at_cut(s):
    return [reading for reading in readings(s) if reading.kind != EXACT or reading.rule == "v.start"]
