"""One frame of the small panels' video in each trace format, written without the product's generator."""
import io
import json
import struct
import subprocess
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from waves import small_signals, small_words, vcd

WORDS = small_words(frames=1)[40:-30]
SYMBOLS = (WORDS >> 24 << 18 | WORDS & 0x3FFFF).astype("<u4")
END_PS = len(WORDS) * 100_000
PINS = ["clk", "hsync", "vsync", "de"]
SAMPLE_RATE = 200_000_000
# A bit for each of PINS, 20 samples a cycle.
SAMPLES = (np.repeat(WORDS >> 24 << 1, 20) | np.tile([0] * 10 + [1] * 10, len(WORDS))).astype("u1")
DEVICE_TREE = b"""/dts-v1/;
#define WIDTH (4 << 1)
/ { panel: panel { compatible = "vendor,small", "panel-lvds"; data-mapping = "vesa-24"; /* A comment. */
    t0: panel-timing { clock-frequency = <8000000 10000000 12000000>; hactive = <WIDTH>; vactive = <4>;
        hfront-porch = <2 4 8>; hsync-len = <3>; hback-porch = <5>; vfront-porch = <2>; vsync-len = <2>;
        vback-porch = <(1 ? 0x2 : ~0)>; de-active = <1>; hsync-active = <0>; pixelclk-active = <0>; }; }; };
"""


def dump(extra=None):
    signals = small_signals(WORDS)
    changes = {name: [now for before, now in zip([(0, None), *points], points) if now[1] != before[1]]
               for name, points in signals.items()}
    return vcd(changes | (extra or {}), END_PS).encode()


def fst(content, packing="--fourpack"):
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "a.vcd").write_bytes(content.replace(b"$timescale", b"$timescale\n"))
        subprocess.run(["vcd2fst", packing, "a.vcd", "a.fst"], cwd=folder, check=True, capture_output=True)
        return (Path(folder) / "a.fst").read_bytes()


def cycle_table(lead_heading="cycle", lead="{0}", value="0x{:06x}"):
    rows = [f"{lead.format(i)},{word >> 24 & 1},{word >> 25 & 1},{word >> 26},{value.format(word & 0xFFFFFF)}\n"
            for i, word in enumerate(WORDS)]
    return "".join([f"{lead_heading},hsync,vsync,de,rgb[23:0]\n", *rows]).encode()


def ila_table():
    return cycle_table("Sample in Buffer,Sample in Window,TRIGGER", "{0},{0},0", "{:06x}")


def timed_table():
    rows = [f"{i * 5e-8:.9f}," + ",".join(f"{sample:04b}"[::-1]) + "\n" for i, sample in enumerate(SAMPLES[::10])]
    return "".join(["Time [s]," + ",".join(PINS) + "\n", *rows]).encode()


def zstd(content):
    return subprocess.run(["zstd", "--no-progress"], input=content, capture_output=True, check=True).stdout


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def sigrok_members():
    probes = "".join(f"probe{bit + 1}={pin}\n" for bit, pin in enumerate(PINS))
    metadata = f"[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=200 MHz\nunitsize=1\n{probes}"
    return {"version": b"2", "metadata": metadata.encode(), "logic-1-1": SAMPLES[:999].tobytes(),
            "logic-1-2": SAMPLES[999:].tobytes()}


def dsview_members():
    probes = "".join(f"probe{bit} = {pin}\n" for bit, pin in enumerate(PINS))
    header = f"[version]\nversion = 3\n[header]\nsamplerate = 200 MHz\ntotal samples = {len(SAMPLES)}\n{probes}"
    return {"header": header.encode(),
            **{f"L-{bit}/0": np.packbits(SAMPLES >> bit & 1, bitorder="little").tobytes() for bit in range(4)}}


def edges(bit):
    return np.flatnonzero(np.diff(SAMPLES >> bit & 1)) + 1


def saleae_runs(bit):
    runs = b"".join(bytes([length - 1]) if length <= 64 else bytes([0x40 | length - 1 >> 7, length - 1 & 0x7F])
                    for length in np.diff([0, *edges(bit), len(SAMPLES)]))
    return (b"<SALEAE>" + struct.pack("<iibdqdbbq", 3, 100, 1, SAMPLE_RATE, 0, 0, 0, 0, 1)
            + struct.pack("<qqhq", 0, len(SAMPLES), SAMPLES[0] >> bit & 1, len(runs)) + runs)


def saleae_members(pins=PINS):
    channels = [{"type": "Digital", "deviceChannel": number} for number in range(len(pins))]
    settings = {"data": {"rowsSettings": [{"name": pin, "channel": channel} for pin, channel in zip(pins, channels)]},
                "binData": [channel | {"file": f"./digital-{number}.bin"} for number, channel in enumerate(channels)]}
    return {"meta.json": json.dumps(settings).encode(),
            **{f"digital-{number}.bin": saleae_runs(PINS.index(pin)) for number, pin in enumerate(pins)}}


def saleae_export(bit):
    times = edges(bit) / SAMPLE_RATE
    head = struct.pack("<iiqidddq", 1, 0, 1, SAMPLES[0] >> bit & 1, SAMPLE_RATE, 0, END_PS * 1e-12, len(times))
    return b"<SALEAE>" + head + times.astype("<f8").tobytes()
