"""Panels so small that a frame has a few hundred clocks, as panel files."""
import json

from program import ROOT

PLACEMENTS = ("de-only", "sync-and-de", "fixed")


def rule(name, unit=None, low=None, high=None, **more):
    entry = {"id": name, "unit": unit, "min": low, "max": high, "basis": "datasheet", **more}
    return {key: value for key, value in entry.items() if value is not None}


RASTER_RULES = {
    "de-only": [
        rule("h.active", "clk", 8, 8), rule("v.active", "line", 10, 10)],
    "sync-and-de": [
        rule("h.sync-width", "clk", 2, 4), rule("h.back-porch", "clk", 5, 9), rule("h.active", "clk", 8, 8),
        rule("h.front-porch", "clk", 3, 9), rule("v.sync-width", "line", 1, 3), rule("v.back-porch", "line", 2, 5),
        rule("v.active", "line", 10, 10), rule("v.front-porch", "line", 1, 5), rule("sync.polarity", severity="warn")],
    "fixed": [
        rule("h.sync-width", "clk", 2, 4), rule("h.enable-start", "clk", 2, 6),
        rule("h.enable-width", "clk", 2, "h.period - 6"), rule("v.sync-width", "line", 1, 3),
        rule("v.sync-phase", "clk", 2, "h.period - h.sync-width"), rule("v.start", "line", 3, 3), rule("sync.polarity")],
}


def sequence(name, begin, end, unit, **limits):
    return {"id": f"power.{name}", "from": begin, "to": end, "unit": unit, "basis": "datasheet", **limits}


SEQUENCE_RULES = [
    sequence("vdd-rise", "vdd-starts", "vdd-valid", "ms", each="first", min=0.1, max=4),
    sequence("vdd-to-video", "vdd-valid", "video-starts", "ms", each="first", above=0, max=10),
    sequence("video-to-disp", "video-starts", "disp-on", "frame", above=1),
    sequence("video-to-backlight", "video-starts", "backlight-on", "ms", min=6),
    sequence("disp-off-to-backlight-off", "disp-off", "backlight-off", "frame", below=1),
    sequence("backlight-to-video-off", "backlight-off", "video-stops", "ms", min=3),
    sequence("video-to-vdd-off", "video-stops", "vdd-invalid", "ms", each="first", min=0, max=12),
    sequence("vdd-off-time", "vdd-off", "vdd-starts", "ms", min=20),
]


def small_panel(placement, sampling_edge="rising"):
    where = {"line_start": "sync-end", "first_line": 3, "first_clock": 6} if placement == "fixed" else {}
    return {
        "format": 1, "name": f"small-{placement}", "width": 8, "height": 10, "base_colour": "black",
        "link": {"type": "parallel", "colour_bits": 2, "sampling_edge": sampling_edge},
        "placement": {"type": placement, **where},
        "supplies": {"vdd": {"nominal": 3.3, "starts": 0.3, "valid": 3.0}}, "controls": ["disp"], "nominal_frame_ms": 3.3,
        "rules": [
            rule("clock.frequency", "kHz", 90, 110), rule("clock.period", "us", 8, 12), rule("clock.duty", "%", 35, 65),
            rule("h.period", "clk", 19, 23), rule("h.period-time", "us", 180, 240), rule("v.period", "line", 14, 18),
            rule("v.refresh", "Hz", 230, 400), *RASTER_RULES[placement],
            rule("clock.stopped", severity="warn"), rule("signal.unknown"), rule("signal.stuck"), *SEQUENCE_RULES],
    }


def built_in_panel(name):
    return json.loads((ROOT / "panels" / f"{name}.json").read_text())
