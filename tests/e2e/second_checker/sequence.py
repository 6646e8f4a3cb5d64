"""The power sequence: conditions over time, and the pairing of their events. Here a reading's ends are times."""
import math
from bisect import bisect_right
from statistics import mode

import numpy as np

from .panel import AT_LEAST, AT_MOST, PS, STOP_PS, Reading

LEADS_TO = {"starts": True, "valid": True, "on": True, "off": False, "invalid": False, "stops": False}


class Condition:
    """True, False or None for unknown, from each of its times on."""

    def __init__(self, steps):
        self.times, self.states = [-1], [None]
        for time, state in dict(steps).items():
            if state != self.states[-1]:
                self.times.append(time)
                self.states.append(state)

    def at(self, time):
        return self.states[bisect_right(self.times, time) - 1]

    def next_change(self, time):
        return self.times[bisect_right(self.times, time)]

    def events(self):
        return [time for time, state in zip(self.times, self.states) if state and self.at(time - 1) is False]

    def being(self, wanted):
        return Condition((time, None if state is None else state == wanted) for time, state in zip(self.times, self.states))


def clock_runs(trace):
    times = trace.times.tolist()
    steps = [(0, times[0] <= STOP_PS), (times[0], True)]
    for last in np.flatnonzero(np.diff(trace.times) - trace.lead > STOP_PS).tolist():
        steps += [(times[last], False), (times[last + 1] - trace.lead, True)]
    return [*steps, (times[-1], False) if trace.end - times[-1] > STOP_PS else (times[-1] + 1, None)]


def conditions(panel, trace):
    """Those that the trace shows, by name. Each becomes unknown just after the trace's end."""
    steps = {}
    for name, changes in trace.slow.items():
        supply = panel.file.get("supplies", {}).get(name)
        if supply and isinstance(changes[0][1], float):
            steps[name] = [(time, volts > supply["starts"]) for time, volts in changes]
            steps[f"{name} valid"] = [(time, volts >= supply["valid"]) for time, volts in changes]
        else:
            steps[name] = steps[f"{name} valid"] = [(time, bool(level)) for time, level in changes]
    if "video" not in steps and len(trace.times):
        steps["video"] = clock_runs(trace)
    if "led" in steps:
        steps["backlight"] = steps["led"]
    elif "blen" in steps:
        parts = [Condition(steps[name]) for name in ("blen", "vin valid") if name in steps]
        times = sorted({time for part in parts for time in part.times[1:]})
        steps["backlight"] = [(time, all(part.at(time) for part in parts)) for time in times]
    return {name: Condition([*changes, (trace.end + 1, None)]) for name, changes in steps.items()}


def condition_name(event):
    signal, change = event.rsplit("-", 1)
    return signal.replace("-", "_") + (" valid" if change.endswith("valid") else "")


def pairs(begun, done, only_first):
    """Each measurement as the times of its `from` and its `to`, and its kind."""
    ends_wrong_order = set()
    for to in done.events():
        if begun.at(to) is False and begun.next_change(to) not in ends_wrong_order:
            since = begun.next_change(to)
            ends_wrong_order.add(since)
            yield (since, to) if begun.at(since) else (math.inf, to, AT_MOST)  # Here, only the trace's end makes one unknown.
    known = max(begun.times[1], done.times[1])
    if done.at(known) and known not in done.events() and begun.at(known) is False:
        since = begun.next_change(known)
        if begun.at(since) and done.next_change(known) >= since:
            yield since, known, AT_MOST
    for since in begun.events():
        until = begun.next_change(since)
        awaits = since in done.events() or done.at(since) is False
        if only_first and (since in ends_wrong_order or not awaits):
            continue
        tos = [to for to in done.events() if since <= to and (to < until or begun.at(until) is None)]
        yield from ((since, to) for to in (tos[:1] if only_first else tos))
        if awaits and not tos:
            yield since, min(until, done.next_change(since)), AT_LEAST


def off_times(panel, trace, off):
    for since in off.events():
        until = off.next_change(since)
        yield (since, until) if off.at(until) is False else (since, until, AT_LEAST)
    supply, sagged, before = panel.file["supplies"]["vdd"], False, 0
    for time, volts in trace.slow["vdd"] if isinstance(trace.slow["vdd"][0][1], float) else ():
        if sagged and volts >= supply["valid"]:
            yield time, time
        sagged = (sagged or volts < supply["valid"] / 2 <= before) and supply["starts"] < volts < supply["valid"]
        before = volts


class Sequence:
    def __init__(self, panel, trace):
        self.panel, self.trace, self.conditions = panel, trace, conditions(panel, trace)

    def state_after(self, event):
        condition = self.conditions.get(condition_name(event))
        return condition and condition.being(LEADS_TO[event.rsplit("-", 1)[1]])

    def switched_off(self, stop, start):
        """Whether the trace shows the panel being switched off around a pause of the clock."""
        start = self.trace.end if start is None else start
        for event in "vdd-invalid", "disp-off", "backlight-off":
            if off := self.state_after(event):
                since = off.events() + [0] * (event == "vdd-invalid" and off.at(0))
                if any(time <= start and off.next_change(time) > stop for time in since):
                    return True
        return False

    def frame_seconds(self, frames, time):
        so_far = [seconds for end, seconds in frames if end <= time]
        if so_far:
            return mode(so_far)
        return frames[0][1] if frames else self.panel.file.get("nominal_frame_ms", 1000 / 60) / 1000

    def readings(self, name, frames):
        """`frames` holds the end and the length of each frame that was measured."""
        rule = self.panel.rules[name]
        begun, done = (rule[key] and self.state_after(rule[key]) for key in ("from", "to"))
        if not begun or not done:
            return
        if condition_name(rule["from"]) == condition_name(rule["to"]):
            found = off_times(self.panel, self.trace, begun)
        elif (rule["from"], rule["to"]) == ("vdd-starts", "vdd-valid") and isinstance(self.trace.slow["vdd"][0][1], int):
            return
        else:
            found = pairs(begun, done, rule.get("each") == "first")
        for since, to, *kind in found:
            since, to = min(since, self.trace.end), min(to, self.trace.end)
            yield Reading(name, (to - since) * PS, since, to, *kind, base=self.frame_seconds(frames, max(since, to)))
