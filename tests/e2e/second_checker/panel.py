"""A panel file's limits, and the one comparison with them."""
import math
from dataclasses import dataclass
from functools import cache

UNITS = {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ps": 1e-12}
PS = 1e-12
STOP_PS = 10**9
EXACT, AT_LEAST, AT_MOST, CANNOT_PASS = "exact", "at least", "at most", "cannot pass"


@dataclass
class Reading:
    """One measurement, in the JSON report's units. A rule without limits reads 1 if it is broken, and 0 if not."""
    rule: str
    value: float
    begin: int  # the cycles that see its two ends
    end: int
    kind: str = EXACT
    base: float = math.inf  # what a maximum such as "h.period - 10" starts from, or what a frame lasts
    broken: bool = False  # whatever its value
    placed: float | None = None  # the cycle that says whether it is start-up, if that is not `begin`


class Panel:
    def __init__(self, file):
        self.file, self.limits = file, cache(self.limits)
        self.width, self.height = file["width"], file["height"]
        self.placement = file["placement"]["type"]
        self.rules = {rule["id"]: rule for rule in file["rules"]}
        self.controls = ["de"] if self.placement == "de-only" else ["hsync", "vsync", "de"]
        self.longest_line = self.rules["h.period"]["max"]
        self.longest_frame = self.longest_line * self.rules["v.period"]["max"]

    def only_warns(self, name):
        return self.rules[name].get("severity") == "warn"

    def has_limits(self, name):
        return "unit" in self.rules[name]

    def limit(self, name, key, base=math.inf):
        rule = self.rules[name]
        figure, scale = rule.get(key), UNITS.get(rule["unit"], 1)
        if figure is None:
            return -math.inf if key in ("min", "above") else math.inf
        if figure == "1 / clock.frequency":
            return 1 / self.limit("clock.frequency", "max" if key == "min" else "min")
        if figure == "h.period - h.sync-width":
            return base
        if isinstance(figure, str):
            return base - float(figure.split(" - ")[1]) * scale
        return figure * (base if rule["unit"] == "frame" else scale)

    def limits(self, name, base):
        return [self.limit(name, key, base) for key in ("min", "above", "max", "below")]

    def breaks(self, reading):
        if not self.has_limits(reading.rule):
            return bool(reading.value)
        low, above, high, below = self.limits(reading.rule, reading.base)
        is_time = self.rules[reading.rule]["unit"] in ("s", "ms", "us", "ns", "ps", "frame")
        value, slack = reading.value, 1.001 * PS if is_time else abs(reading.value) * 1e-12
        if reading.kind == AT_LEAST:
            return value > min(high, below) + slack
        if reading.kind == AT_MOST:
            return value < max(low, above) - slack
        return reading.broken or not (low - slack <= value <= high + slack and above + slack < value < below - slack)
