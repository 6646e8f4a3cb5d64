#!/usr/bin/env python3
"""Writes panels/linux/ and panels/monitors/ from the figures in Linux's source.

usage: from_linux.py /usr/src/linux-source-6.12.tar.xz     (Debian's package linux-source-6.12), or an unpacked tree
"""
import json
import re
import sys
import tarfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

PANELS = Path(__file__).resolve().parents[1]
PANEL_SOURCE = "drivers/gpu/drm/panel/panel-simple.c"
MODE_SOURCE = "drivers/gpu/drm/drm_edid.c"

# Linux does not say how many links a panel has. No single one carries a faster clock than this.
FASTEST_LINK_HZ = 100e6

LARGEST_MONITOR = 1920, 1200
CTA_MODES = {2, 4, 16, 17, 19, 31, 32, 33, 34, 60, 61, 62}
UNMARKED_REDUCED_BLANKING = "0x56"
MONITOR_ALIASES = {"640x480@60": ["vga"], "800x600@60": ["svga"], "1024x768@60": ["xga"], "1280x720@60": ["720p"],
                   "1920x1080@60": ["1080p"]}
LVDS_MAPPINGS = {"RGB666_1X7X3_SPWG": "jeida-18", "RGB888_1X7X4_SPWG": "vesa-24", "RGB888_1X7X4_JEIDA": "jeida-24"}
PARALLEL_BITS = {"RGB565_1X16": 6, "RGB666_1X18": 6, "RGB888_1X24": 8}
DELAYS = {"prepare": ("power.vdd-to-video", "vdd-valid", "video-starts", "first"),
          "enable": ("power.video-to-backlight", "video-starts", "backlight-on", "every"),
          "disable": ("power.backlight-to-video-off", "backlight-off", "video-stops", "every"),
          "unprepare": ("power.vdd-off-time", "vdd-off", "vdd-starts", "every")}

Json = dict[str, object]


@dataclass(frozen=True)
class Figure:
    low: float
    typical: float
    high: float

    @staticmethod
    def of(*values: float) -> "Figure":
        """From one value, or from min, typ and max, which are not always in order."""
        return Figure(min(values), values[len(values) // 2], max(values))

    def __add__(self, other: "Figure") -> "Figure":
        return Figure(self.low + other.low, self.typical + other.typical, self.high + other.high)

    def __mul__(self, factor: float) -> "Figure":
        return Figure(self.low * factor, self.typical * factor, self.high * factor)

    def __truediv__(self, other: "Figure") -> "Figure":
        return Figure(self.low / other.high, self.typical / other.typical, self.high / other.low)


@dataclass(frozen=True)
class Axis:
    active: int
    front: Figure
    sync: Figure
    back: Figure

    @staticmethod
    def of_edges(active: int, sync_start: int, sync_end: int, total: int) -> "Axis":
        return Axis(active, Figure.of(sync_start - active), Figure.of(sync_end - sync_start), Figure.of(total - sync_end))

    @property
    def total(self) -> Figure:
        return Figure.of(self.active) + self.front + self.sync + self.back


@dataclass(frozen=True)
class Timing:
    clock_hz: Figure
    h: Axis
    v: Axis
    flags: str


def read_sources(place: Path) -> dict[str, str]:
    names = PANEL_SOURCE, MODE_SOURCE
    if place.is_dir():
        return {name: (place / name).read_text() for name in names}
    texts = {}
    with tarfile.open(place) as archive:
        for member in archive:
            name = member.name.partition("/")[2]
            if name in names and (file := archive.extractfile(member)):
                texts[name] = file.read().decode()
            if len(texts) == len(names):
                return texts
    sys.exit(f"{place}: {' and '.join(names)} are not both in it")


def structures(text: str, kind: str) -> dict[str, str]:
    return dict(re.findall(rf"struct {kind} (\w+)(?:\[\])? = \{{(.*?)\n\}};", text, re.DOTALL))


def member(body: str, name: str) -> str:
    found = re.search(rf"\.{name}\s*=\s*(\{{[^}}]*\}}|[^,]*)", body)
    return found[1].strip() if found else ""


def number(expression: str) -> int:
    """Sums and differences of whole numbers and their products or quotients are all that the tables have."""
    total = 0
    for sign, term in re.findall(r"([+-]?)([^+-]+)", re.sub(r"\s", "", expression)):
        value = 1
        for operator, digits in re.findall(r"([*/]?)([^*/]+)", term):
            value = value // int(digits) if operator == "/" else value * int(digits)
        total += -value if sign == "-" else value
    return total


def figure(body: str, name: str) -> Figure:
    return Figure.of(*(number(part) for part in member(body, name).strip("{}").split(",") if part.strip()))


def read_mode(body: str) -> Timing:
    h, v = (Axis.of_edges(*(number(member(body, axis + edge)) for edge in ("display", "sync_start", "sync_end", "total")))
            for axis in "hv")
    return Timing(figure(body, "clock") * 1000, h, v, member(body, "flags"))


def read_timing(body: str) -> Timing:
    h, v = (Axis(int(figure(body, axis + "active").typical), *(figure(body, axis + part) for part in ("front_porch", "sync_len", "back_porch")))
            for axis in "hv")
    return Timing(figure(body, "pixelclock"), h, v, member(body, "flags"))


def known(rule: str, values: Iterable[Figure], unit: str, basis: str) -> Json:
    """A rule for values that are known to work. The first is the typical one."""
    figures = list(values)
    low, typical, high = min(f.low for f in figures), figures[0].typical, max(f.high for f in figures)
    if unit in ("clk", "line"):
        low, typical, high = int(low), int(typical), -int(-high // 1)
    elif low < high:  # So that the rounding of the ends loses neither.
        low, typical, high = float(f"{low * 0.9999:.5g}"), float(f"{typical:.6g}"), float(f"{high * 1.0001:.5g}")
    else:
        low = typical = high = float(f"{typical:.6g}")
    if low == high:
        return {"id": rule, "typ": typical, "unit": unit, "basis": basis}
    return {"id": rule, "min": low, "typ": typical, "max": high, "unit": unit, "basis": basis, "severity": "known-good"}


def timing_rules(timings: list[Timing], links: int, with_porches: bool, basis: str) -> list[Json]:
    line_rates = [t.clock_hz / t.h.total for t in timings]
    rules = [known("clock.frequency", (t.clock_hz * (1e-6 / links) for t in timings), "MHz", basis),
             known("h.period", (t.h.total * (1 / links) for t in timings), "clk", basis),
             known("h.period-time", (Figure.of(1e6) / rate for rate in line_rates), "us", basis),
             known("v.period", (t.v.total for t in timings), "line", basis),
             known("v.refresh", (rate / t.v.total for rate, t in zip(line_rates, timings)), "Hz", basis)]
    for name, unit, axes in ("h", "clk", [t.h for t in timings]), ("v", "line", [t.v for t in timings]):
        if with_porches:
            rules += [known(f"{name}.sync-width", (axis.sync for axis in axes), unit, basis),
                      known(f"{name}.back-porch", (axis.sync + axis.back for axis in axes), unit, basis),
                      known(f"{name}.front-porch", (axis.front for axis in axes), unit, basis)]
    return rules


def sense(flags: str, meanings: dict[str, str]) -> str:
    """What the flags say, unless they say nothing or contradict each other."""
    said = {meaning for pattern, meaning in meanings.items() if re.search(pattern, flags)}
    return said.pop() if len(said) == 1 else "unstated"


def polarities(flags: str) -> Json:
    return {sync.lower(): sense(flags, {f"_N{sync}|{sync}_LOW": "active-low", f"_P{sync}|{sync}_HIGH": "active-high"})
            for sync in ("HSYNC", "VSYNC")}


def read_link(body: str, timing: Timing) -> Json | None:
    """None for a panel with another link, with signals of its own, or with nothing said of its link."""
    bus = member(body, "bus_format").removeprefix("MEDIA_BUS_FMT_")
    connector = member(body, "connector_type").removeprefix("DRM_MODE_CONNECTOR_")
    flags = f"{member(body, 'bus_flags')} {timing.flags}"
    bits = int(member(body, "bpc") or 8)
    de = sense(flags, {"DE_LOW": "active-low", "DE_HIGH": "active-high"}) if "_DE_" in flags else "active-high"
    if bus in LVDS_MAPPINGS or connector == "LVDS":
        return {"type": "lvds", "mapping": LVDS_MAPPINGS.get(bus, "jeida-18" if bits == 6 else "unstated"),
                "links": 2 if timing.clock_hz.typical > FASTEST_LINK_HZ else 1, "de": de}
    if "SHARP_SIGNALS" in flags or not (bus in PARALLEL_BITS or (connector == "DPI" and not bus)):
        return None
    # A display timing's flags, like DRIVE, name the edge that drives the pins. The panel samples on the other.
    edge = sense(flags, {r"PIXDATA_(SAMPLE_NEG|DRIVE_POS|POS)EDGE": "falling", r"PIXDATA_(SAMPLE_POS|DRIVE_NEG|NEG)EDGE": "rising"})
    return {"type": "parallel", "colour_bits": PARALLEL_BITS.get(bus, bits), "sampling_edge": edge, **polarities(flags), "de": de}


def delay_rules(body: str) -> list[Json]:
    return [{"id": rule, "from": start, "to": end, "each": each, "min": int(time), "unit": "ms", "basis": "linux", "severity": "known-good"}
            for name, (rule, start, end, each) in DELAYS.items() if int(time := member(member(body, "delay").strip("{}"), name) or 0)]


def names_with_datasheets() -> set[str]:
    panels = [json.loads(path.read_text()) for pattern in ("*.json", "parts/*.json") for path in PANELS.glob(pattern)]
    return {name.lower() for panel in panels for name in (panel["name"], *panel.get("aliases", []))}


def linux_panels(source: str) -> Iterable[Json]:
    text = re.sub(r"/\*.*?\*/|//[^\n]*", "", source, flags=re.DOTALL)
    tables = {name: [read(part) for part in re.split(r"\}\s*,\s*\{", body)]
              for kind, read in (("drm_display_mode", read_mode), ("display_timing", read_timing))
              for name, body in structures(text, kind).items()}
    descriptions = structures(text, "panel_desc")
    taken = names_with_datasheets()
    for compatible, description in re.findall(r'\.compatible = "(\w[\w-]*,[^"]+)",\s*\.data = &(\w+)', text):
        body = descriptions.get(description, "")
        timings = tables.get((member(body, "timings") or member(body, "modes")).lstrip("&"))
        link = timings and read_link(body, timings[0])
        maker, name = compatible.lower().split(",")
        if not timings or not link or {name, compatible} & taken:
            continue
        links = 2 if link.get("links") == 2 else 1
        yield {"format": 2, "name": name, "aliases": [compatible], "title": f"{maker} {name.upper()}",
               "source": f"Linux 6.12, {PANEL_SOURCE}" + ("; two links are assumed from its clock" if links == 2 else ""),
               "extends": f"linux-{link['type']}", "width": timings[0].h.active, "height": timings[0].v.active, "link": link,
               "rules": timing_rules(timings, links, link["type"] == "parallel", "linux") + delay_rules(body)}


def monitors(source: str) -> Iterable[Json]:
    """Where two tables have a mode, CTA's counts. Reduced blanking gets `rb` only where both kinds exist."""
    entry = re.compile(r"/\* (\w+) - \d+x\d+@(\d+)Hz([^*]*)\*/\s*\{ DRM_MODE\([^,]*,[^,]*,([^)]*)\)")
    tables = structures(source, "drm_display_mode")
    cta = [found for found in entry.findall(tables["edid_cea_modes_1"]) if int(found[0]) in CTA_MODES]
    seen = set()
    for code, refresh, remark, arguments in cta + sorted(entry.findall(tables["drm_dmt_modes"]), key=lambda found: "RB" in found[2]):
        *counts, flags = arguments.split(",")
        clock, *edges = map(int, counts)
        timing = Timing(Figure.of(clock * 1000), Axis.of_edges(*edges[:4]), Axis.of_edges(*edges[5:9]), flags)
        name = f"{timing.h.active}x{timing.v.active}@{refresh}"
        is_reduced = "RB" in remark or code == UNMARKED_REDUCED_BLANKING
        name += "rb" if name in seen and is_reduced else ""
        if name in seen or "INTERLACE" in flags or timing.h.active > LARGEST_MONITOR[0] or timing.v.active > LARGEST_MONITOR[1]:
            continue
        seen.add(name)
        standard = f"VESA DMT {code}" if code.startswith("0x") else f"CTA-861 VIC {code}"
        yield {"format": 2, "name": name, **({"aliases": MONITOR_ALIASES[name]} if name in MONITOR_ALIASES else {}),
               "title": standard + (", reduced blanking" if is_reduced else ""),
               "source": f"{standard}, by the figures in Linux 6.12, {MODE_SOURCE}", "extends": "monitor",
               "width": timing.h.active, "height": timing.v.active, "link": polarities(flags),
               "rules": timing_rules([timing], 1, True, "standard")}


def write_folder(folder: Path, panels: Iterable[Json]) -> None:
    texts = {}
    for panel in panels:
        rules = panel.pop("rules")
        assert isinstance(rules, list) and panel["name"] not in texts, panel["name"]
        head = "".join(f"  {json.dumps(key)}: {json.dumps(value)},\n" for key, value in panel.items())
        texts[panel["name"]] = "{\n" + head + '  "rules": [\n    ' + ",\n    ".join(map(json.dumps, rules)) + "\n  ]\n}\n"
    # A released name stays, even if Linux drops the panel. So no file is removed.
    for name, text in texts.items():
        (folder / f"{name}.json").write_text(text)
    print(f"{folder.name}: {len(texts)} files")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sources = read_sources(Path(sys.argv[1]))
    write_folder(PANELS / "linux", linux_panels(sources[PANEL_SOURCE]))
    write_folder(PANELS / "monitors", monitors(sources[MODE_SOURCE]))


if __name__ == "__main__":
    main()
