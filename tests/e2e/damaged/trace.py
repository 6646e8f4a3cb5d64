"""A trace as whole arrays, and as a VCD."""
from dataclasses import dataclass, field, replace

import numpy as np

NOBODY = np.zeros(0, np.int64)


@dataclass
class Trace:
    """Times are in ps. A pin is 1 while active, whatever its polarity, and 2 while unknown."""
    times: np.ndarray = field(default_factory=lambda: NOBODY)  # of the sampling edges
    pins: dict = field(default_factory=dict)  # what each of those edges sees
    lead: int = 0  # from the other clock edge, at which the pins change, to the sampling edge
    samples_on_rise: bool = True
    slow: dict = field(default_factory=dict)  # for each slow signal, (time, level or volts) from time 0 on
    end: int = 0

    def until(self, end):
        kept = int(np.searchsorted(self.times, end, "right"))
        slow = {name: [change for change in changes if change[0] <= end] for name, changes in self.slow.items()}
        return replace(self, times=self.times[:kept], pins={name: pin[:kept] for name, pin in self.pins.items()},
                       slow=slow, end=end)


def video_wires(panel, trace):
    """Each wire's name, width, and its changes as times and VCD values."""
    drives, link = trace.times - trace.lead, panel.file["link"]
    drives[0] = 0
    edges = np.column_stack([drives, trace.times]).ravel()
    yield "clk", 1, edges, list("01" if trace.samples_on_rise else "10") * len(drives)
    if link["type"] == "lvds":
        for lane in 0, 1, 3:
            yield f"lane{lane}", 7, [0], ["b0 "]
    else:
        for colour in "rgb":
            yield colour, link["colour_bits"], [0], ["b0 "]
    for name, pin in trace.pins.items():
        changes = np.flatnonzero(np.diff(pin, prepend=-1))
        if link["type"] == "parallel":
            low = link.get(name, "active-high" if name == "de" else "active-low") == "active-low"
            yield name, 1, drives[changes], [("10x" if low else "01x")[level] for level in pin[changes]]
        elif name == "de":
            yield "lane2", 7, drives[changes], [f"b{'01x'[level]}000000 " for level in pin[changes]]


def wires(panel, trace):
    if len(trace.times):
        yield from video_wires(panel, trace)
    for name, changes in trace.slow.items():
        is_voltage = isinstance(changes[0][1], float)
        yield (name, 0 if is_voltage else 1, [time for time, _ in changes],
               [f"r{value} " if is_voltage else str(value) for _, value in changes])


def sampled(all_wires, period_ps, phase_ps):
    """The wires as an analyser records them: a change shows at the next sample, unless another has undone it."""
    for name, width, when, what in all_wires:
        samples = np.maximum(np.ceil((np.asarray(when) - phase_ps) / period_ps), 0)
        last = np.flatnonzero(np.diff(samples, append=np.inf)).tolist()
        kept = [index for index, before in zip(last, [None, *last]) if before is None or what[index] != what[before]]
        yield name, width, np.rint(samples[kept] * period_ps), [what[index] for index in kept]


def vcd(all_wires, end):
    head, times, values = ["$timescale 1ps $end", "$scope module tb $end"], [], []
    for code, (name, width, when, what) in zip("ABCDEFGHIJKLMNOP", all_wires):
        head.append(f"$var {'wire' if width else 'real'} {width or 64} {code} {name} $end")
        times.append(np.asarray(when, np.int64))
        values += [value + code for value in what]
    times = np.concatenate(times)
    order = np.argsort(times, kind="stable")
    body, now = [], None
    for time, index in zip(times[order].tolist(), order.tolist()):
        body.append(values[index] if time == now else f"#{time}\n{values[index]}")
        now = time
    return "\n".join([*head, "$upscope $end", "$enddefinitions $end", *body, f"#{end}\n" if end > now else ""])
