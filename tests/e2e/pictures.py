"""Pictures, panels and cycles for the tests of hints, made without the product's generator."""
import json
from collections import namedtuple

import numpy as np
from PIL import Image, ImageDraw

from program import ROOT

WIDTH, HEIGHT = 96, 40
Y, X = np.mgrid[:HEIGHT, :WIDTH]
MAPPINGS = json.loads((ROOT / "panels/standard/lvds-mappings.json").read_text())["mappings"]

Axis = namedtuple("Axis", "active front sync back")
H, V = Axis(WIDTH, 8, 6, 18), Axis(HEIGHT, 3, 2, 4)


def planes(red, green, blue):
    return np.dstack([red + 0 * X, green + 0 * X, blue + 0 * X]).astype(np.int64).astype(np.uint8)


def photograph(seed=1):
    """Soft fields of every level, with a little grain."""
    rng = np.random.default_rng(seed)
    fields = [np.sin(X / rng.uniform(14, 20) + rng.uniform(0, 6)) * np.cos(Y / rng.uniform(30, 60)) for _ in "rgb"]
    return np.clip(np.rint(127.5 + 127 * np.dstack(fields) + rng.normal(0, 0.7, (HEIGHT, WIDTH, 3))), 0, 255).astype(np.uint8)


def interface(background, ink, button):
    image = Image.new("RGB", (WIDTH, HEIGHT), background)
    draw = ImageDraw.Draw(image)
    draw.rectangle([50, 22, 90, 36], fill=button)
    draw.multiline_text((2, 1), "Pump 2: 4.7 bar\nFlow 130 l  OK", fill=ink)
    return np.asarray(image)


def correct_pictures():
    photo, noise = photograph(2), np.random.default_rng(3).integers(0, 256, (HEIGHT, WIDTH, 3), dtype=np.uint8)
    rgb565 = photo & np.uint8([248, 252, 248])
    bars = X * 8 // WIDTH
    return {
        "photograph": photo, "pale photograph": photo // 4 + 150, "noise": noise, "noise in 565": noise & np.uint8([248, 252, 248]),
        "rgb565": rgb565, "rgb565 widened": rgb565 | photo >> np.uint8([5, 6, 5]), "rgb222": photo & 192,
        "black text": interface("white", "black", "#3070c0"), "silver text": interface("black", "silver", "navy"),
        "dark interface": interface("#1e1e1e", "#2d2d30", "#252526"),
        "bars": planes((bars >> 1 & 1) * 255, (bars >> 2) * 255, (bars & 1) * 255),
        "ramps": planes(X * 255 // WIDTH, Y * 255 // HEIGHT, 255 - X), "steep ramps": planes(X * 4, X * 8, Y * 16),
        "xor": planes(X ^ Y, (X ^ Y) * 2, X * Y), "walking bit": planes(*[1 << X % 8] * 3),
        "checkerboard beside a ramp": planes(X * 2, (X // 8 + Y // 8) % 2 * 192, 255),
        "dark ramp under a bright patch": planes(*[np.where(Y < 8, 160, X % 64)] * 3),
        "black": planes(0, 0, 0), "white": planes(255, 255, 255), "dark red": planes(40, 0, 0),
    }


def limit(name, low, typical, high, unit):
    return {"id": name, "min": low, "typ": typical, "max": high, "unit": unit, "basis": "datasheet"}


def panel(link, placement, **more):
    """A panel for which H and V at 10 MHz are legal. `placement` is the name of one."""
    clocks = WIDTH // link.get("links", 1)
    rules = [limit("clock.frequency", 8, 10, 12, "MHz"), limit("h.period", clocks + 20, clocks + 32, clocks + 60, "clk"),
             limit("h.period-time", 7, 12.8, 15, "us"), limit("v.period", 46, 49, 60, "line"),
             limit("v.refresh", 1400, 1600, 2700, "Hz"), {"id": "signal.stuck", "basis": "datasheet"}]
    if placement != "fixed":
        rules += [limit("h.active", clocks, clocks, clocks, "clk"), limit("v.active", HEIGHT, HEIGHT, HEIGHT, "line")]
    if placement != "de-only":
        rules += [limit("h.sync-width", 2, 6, 20, "clk"), limit("v.sync-width", 1, 2, 5, "line")]
    if placement == "sync-and-de":
        rules += [limit("h.back-porch", 12, 24, 30, "clk"), limit("h.front-porch", 4, 8, 30, "clk"),
                  limit("v.back-porch", 3, 6, 10, "line"), limit("v.front-porch", 2, 3, 12, "line")]
    if placement == "fixed":
        rules += [limit("h.enable-start", 8, 18, 24, "clk"), limit("v.start", 6, 6, 6, "line")]
    if link["type"] == "parallel":
        rules += [{"id": name, "min": 12, "unit": "ns", "basis": "datasheet"} for name in ("data.setup", "data.hold")]
    fixed = {"line_start": "sync-end", "first_line": 6, "first_clock": 18} if placement == "fixed" else {}
    return {"format": 1, "name": "test", "width": WIDTH, "height": HEIGHT, "base_colour": "black", "link": link,
            "placement": {"type": placement, **fixed}, "rules": rules, **more}


PARALLEL = {"type": "parallel", "colour_bits": 8, "sampling_edge": "rising"}
PANELS = {
    "synced": panel(PARALLEL, "sync-and-de"),
    "fixed": panel(PARALLEL, "fixed"),
    "lvds": panel({"type": "lvds"}, "de-only", straps={"SEL": "low"}, strap_tables=[[
        {"when": {"SEL": ["low"]}, "mapping": "vesa-24"}, {"when": {"SEL": ["high"]}, "mapping": "jeida-24"}]]),
    "synced-lvds": panel({"type": "lvds", "mapping": "vesa-24"}, "sync-and-de"),
    "dual": panel({"type": "lvds", "mapping": "vesa-24", "links": 2}, "de-only"),
    "deep": panel({"type": "lvds", "mapping": "vesa-30"}, "de-only"),
}


def scan(picture, h=H, v=V, late=(0, 0)):
    """Each pin in each cycle of two frames and a bit. The colours may lag DE by `late` clocks and lines."""
    cycle = np.arange(-5 * sum(h) - 30, (2 * sum(v) + 1) * sum(h))
    column, line = cycle % sum(h), cycle // sum(h) % sum(v)

    def place(clocks, lines):
        y, x = np.divmod((cycle - h.sync - h.back - clocks - (v.sync + v.back + lines) * sum(h)) % (sum(h) * sum(v)), sum(h))
        return y, x, (y < v.active) & (x < h.active)

    y, x, drawn = place(*late)
    colours = picture[y % picture.shape[0], x % picture.shape[1]].astype(np.int64) * drawn[:, None]
    return {"HS": column >= h.sync, "VS": line >= v.sync, "DE": place(0, 0)[2], **dict(zip("RGB", colours.T))}


def rgb_words(pins):
    return pins["B"] | pins["G"] << 8 | pins["R"] << 16 | pins["HS"] << 24 | pins["VS"] << 25 | pins["DE"] << 26


def lanes_of(pins, mapping="vesa-24", lane_count=4):
    """Symbols, indexed by lane and cycle."""
    depth = int(mapping[-2:]) // 3
    lanes = np.zeros((lane_count, len(pins["DE"])), np.int64)
    for lane, names in zip(lanes, MAPPINGS[mapping]):
        for name in names.split():
            lane <<= 1
            lane |= pins[name] if name in pins else 0 if name == "-" else pins[name[0]] * 257 >> 16 - depth >> int(name[1]) & 1
    return lanes


def lane_words(lanes):
    """raw-lvds: four lanes a word."""
    return np.stack([sum(lane << 7 * i for i, lane in enumerate(lanes[first:first + 4])) for first in range(0, len(lanes), 4)], 1)


def lane_bits(lanes):
    """Each lane's bits in the order in which they are sent."""
    return (lanes[:, :, None] >> np.arange(6, -1, -1) & 1).reshape(len(lanes), -1)


def changes(values, step_ps, start_ps=0):
    """The values as waves.vcd takes them."""
    indices = np.flatnonzero(np.diff(values, prepend=-1))
    return list(zip((start_ps + indices * step_ps).tolist(), np.asarray(values, np.int64)[indices].tolist()))
