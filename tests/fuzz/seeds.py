"""Writes each target's first inputs to FOLDER/TARGET/, and the words of its language to FOLDER/TARGET.dict."""
import gzip
import json
import lzma
import re
import struct
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/e2e"))
import samples
import settings_samples
from samples import SYMBOLS
from waves import vcd

SYNCED, FIXED, LVDS, DUAL, BIG_SYNCED, BIG_FIXED, BIG_STRAPPED, BIG_LVDS = range(8)
PAGE, PROBE = 8, 240
C_STRING = r'"((?:[^"\\\n]|\\.)*)"'
POWER = {"vdd": [(0, 0.0), (1e9, 1.5), (2e9, 3.3), (3e9, 3.2), (9e11, 0.1)], "vin": [(0, 0.0), (3e9, 12.0)],
         "video": [(0, 0), (2e10, 1), (8e11, 0)], "disp": [(0, 0), (9e10, 1), (5e11, 0)], "led": [(0, 0), (3e11, 1)],
         "blen": [(0, 0.0), (3e11, 3.3)], "blbrt": [(i * 1e9, i % 2) for i in range(9)], "sc": [(0, 0), (4e11, 1)]}


def choose(panel, variant=0, rate=0):
    """The two bytes that traces.c takes first."""
    return bytes([panel, variant << 4 | rate << 2])


def parts(*contents):
    return b"\n==\n".join(contents)


def serial_dump(cycles):
    wires = {"clk_p": [], "clk_n": [], "lane0": [], "lane1": [], "lane2": [], "lane3": []}
    for slot in range(cycles * 7):
        clock, word = int("1100011"[slot % 7]), int(SYMBOLS[100 + slot // 7]) >> 6 - slot % 7
        for points, level in zip(wires.values(), [clock, 1 - clock, *(word >> 7 * lane & 1 for lane in range(4))]):
            if not points or points[-1][1] != level:
                points.append((slot * 14286, level))
    return vcd(wires, cycles * 100_002).encode()


def texts_of_tests(*names):
    """The small files that the readers' unit tests spell out."""
    source = "".join((ROOT / "tests/pipeline/trace" / name).read_text() for name in names)
    for name, body in re.findall(r"#define (\w+)\s((?:.*\\\n)*.*)", source)[::-1]:
        source = re.sub(rf"\b{name}\b", lambda _: body.replace("\\\n", ""), source)
    for strings in re.findall(rf"(?:listing|dialect)\(\s*((?:{C_STRING}\s*)+)", source):
        yield "".join(re.findall(C_STRING, strings[0])).encode().decode("unicode_escape").encode("latin-1", "ignore")


def dumps():
    yield from (choose(panel) + samples.dump() for panel in (SYNCED, FIXED, PAGE + FIXED, PROBE))
    yield from (choose(panel) + vcd(POWER, 1e12).encode() for panel in [*range(DUAL, 8), PAGE + DUAL])
    yield from (choose(panel, rate=rate) + serial_dump(44) for panel, rate in [(LVDS, 0), (PAGE + LVDS, 0), (LVDS, 2), (PROBE, 0)])
    analog = {pin: [(i * 25e3, float(i // 2 % 2 * 3 + i % 2 * 0.2)) for i in range(20)] for pin in ("clk", "de")}
    yield choose(BIG_SYNCED, rate=2) + vcd(analog | {"vdd": [(0, 3.3)]}, 1e6).encode()


def vcd_seeds():
    yield from dumps()
    yield from (choose(SYNCED, variant=1) + text for text in texts_of_tests("test_vcd.c", "test_vcd_instruments.c"))


def csv_seeds():
    yield from (choose(SYNCED) + table for table in (samples.cycle_table(), samples.ila_table()))
    yield choose(SYNCED, rate=2) + samples.timed_table()
    yield choose(BIG_LVDS) + b"time_ms,vdd (V),vin (V),video,blen\n0,0,0,0,0\n1,1.5,3,0,0\n2,3.3,12,0,0\n30,3.3,12,1,1\n"
    yield choose(SYNCED) + "clk;de;vdd\n0;1;3,3\n1;1;3,2\n".encode("utf-16")
    yield from (choose(SYNCED) + text for text in texts_of_tests("test_csv.c", "test_csv_dialects.c"))


def fst_seeds():
    for packing in ("--fourpack", "--fastpack", "--zlibpack", "--compress"):
        yield choose(SYNCED) + samples.fst(samples.dump(), packing)
        yield choose(BIG_LVDS) + samples.fst(vcd(POWER, 1e12).encode(), packing)
    odd = (b'$version\n libsigrok\n$end\n$timescale 1ns\n$end\n$var wire 1 ! de $end\n$var wire 35 " rgb $end\n'
           b'$var wire 1 ! clk $end\n$var string 0 % s $end\n$enddefinitions $end\n#0\nx!\nb1z "\nsA %\n#3\n$dumpoff\nx!\n$end\n'
           b'#7\n$dumpon\n0!\nb11 "\n$end\n#9\n')
    yield from (choose(panel) + samples.fst(odd) for panel in (SYNCED, PROBE))


def session_seeds():
    sigrok = samples.sigrok_members()
    yield from (choose(panel) + parts(*sigrok.values()) for panel in (SYNCED, FIXED, PROBE))
    yield choose(BIG_SYNCED) + parts(b"2", sigrok["metadata"] + b"total analog=1\nanalog9=vdd\n", b"\0\1\3", b"\2",
                                     struct.pack("<4f", 0, 1, 3.3, 3.2))
    yield from (choose(panel, 2) + parts(*samples.dsview_members().values()) for panel in (SYNCED, PROBE))


def saleae_seeds():
    members = samples.saleae_members(["clk", "de"])
    yield from (choose(panel) + parts(*members.values()) for panel in (SYNCED, PROBE))
    marks = b'"digitalTriggerTime": 1.2e-7, "captureProgress": {"processedInterval": {"end": 1e-6}}, "rowsS'
    old = b"<SALEAE>" + struct.pack("<iibdqdbbqqqqdqqbbqqqi", 1, 100, 1, 1e8, 0, 0, 0, 0, 1, 0, 5, 5, 1, 1, 2, 1, 2, 1, 0, 0, 1)
    trimmed = b"<SALEAE>" + struct.pack("<iibdqdbqbqqqqhqbbbb", 2, 100, 1, 1e8, 0, 0, 1, 3, 1, 7, 1, 0, 10, 0, 4, 1, 2, 2, 1)
    yield choose(SYNCED) + parts(members["meta.json"].replace(b'"rowsS', marks), old, trimmed)
    yield choose(PROBE, 2) + samples.saleae_export(1)
    for layout, *numbers in [("iiiddqddd", 0, 0, 1, -1e-8, 9e-8, 3, 2e-8, 4e-8, 8e-8), ("iidqqqff", 0, 1, 0, 40000, 2, 2, 0, 3.25),
                             ("iiqdddqqff", 1, 1, 1, -1e-6, 0, 2e6, 2, 2, 0.5, 1.5)]:
        yield choose(PROBE, 2) + b"<SALEAE>" + struct.pack("<" + layout, *numbers)


def raw_seeds():
    words = samples.WORDS.tobytes()
    yield from (choose(panel) + words for panel in (SYNCED, FIXED, PAGE + SYNCED, BIG_SYNCED, BIG_FIXED, PROBE))
    yield from (choose(panel) + SYMBOLS.tobytes() * 2 for panel in (LVDS, BIG_STRAPPED, PROBE + LVDS))
    yield choose(DUAL) + SYMBOLS.repeat(3).tobytes()
    yield from (choose(SYNCED) + packed for packed in (gzip.compress(words), lzma.compress(words, preset=0), samples.zstd(words)))
    yield from (choose(SYNCED, 3) + samples.zipped(members)
                for members in (samples.sigrok_members(), {"waveform.csv": samples.ila_table()}))


def wiring_seeds():
    names = ["lcd_clk_o", "clk", "hs", "vs_n", "den", "lcd_r[4:0]:5", "g[0:5]:6", "b[0]", "b[1]", "data:24", "0", "vdd",
             "u.tx_p:4", "u.tx_n:4", "u.clk_p", "u.clk_n", "channel1_p", "lane0:7", "sc"]
    trace = vcd({name: [(0, 0.5 if name == "vdd" else 0), (9, 1)] for name in names}, 20).encode()
    file = json.dumps({"format": 1, "note": "", "signals": {"de": "!den", "r": "data[23:18]"}, "straps": {"RL": "open"}})
    yield from (bytes([panel]) + parts(b"", b"", trace) for panel in [*range(8), PROBE])
    yield bytes([FIXED]) + parts(file.encode(), b'g={b[1],"tb.hs",0,1\'b1,!{clk,g[2:3]}}\nb0=data[3]\nvsync=none', trace)
    yield bytes([BIG_LVDS]) + parts(b"", b"clk=u.clk_p\nlane0=tx_p[0]\nlane0_n=tx_n[0]\nsc=1\nvdd=vdd", trace)
    yield bytes([SYNCED]) + parts(b"", b"rgb=data", trace)


def panel_seeds():
    for path in [*ROOT.glob("panels/*.json"), *ROOT.glob("tests/support/panels/*.json"), ROOT / "tests/fuzz/dual-link.json"]:
        panel = json.loads(path.read_text())
        video = serial_dump(4) if panel["link"]["type"] == "lvds" else samples.cycle_table()
        yield parts(json.dumps(panel).encode(), vcd(POWER, 1e12).encode() if "supplies" in panel else video)


def push_seeds():
    """The numbers are those of the calls and the roles in push.c."""
    clock = struct.pack("<Bd", 6, 10e6)
    for panel, words in [(SYNCED, samples.WORDS), (FIXED, samples.WORDS), (LVDS, SYMBOLS), (DUAL, SYMBOLS.repeat(3))]:
        yield bytes([panel, 7, 1, 1, 8, 0, 3]) + clock + bytes([3, len(SYMBOLS)]) + words.tobytes() + bytes([12, 2, 0, 0, 0, 0])
    pins = bytes([4, 0, 0, 27, 1, 4, 1, 0, 24, 1, 4, 2, 0, 25, 1, 4, 3, 0, 26, 1, 4, 4, 0, 0, 24])
    changes = b"".join(struct.pack("<BHBI", 0, 50000, 0, word | level << 27) for word in samples.WORDS for level in (0, 1))
    yield from (bytes([panel]) + pins + changes for panel in (SYNCED, BIG_SYNCED))
    lanes = b"".join(bytes([4, role, 0, bit, 1]) for bit, role in enumerate([0, 5, 6, 7, 8]))
    bits = b"".join(struct.pack("<BHBI", 0, 14286, 0, int("1100011"[i % 7]) | i // 3 % 16 << 1) for i in range(70))
    yield bytes([LVDS]) + lanes + bits
    volts = b"".join(struct.pack("<BHBdBqBHBI", 1, 0, 1, level, 9, 10**9, 0, 0, 2, i) for i, level in enumerate([0, 1, 3.3, 3.2, 0]))
    yield bytes([BIG_LVDS, 5, 9, 1, 4, 15, 2, 0, 1, 4, 11, 2, 1, 1, 4, 12, 2, 2, 1]) + volts


def vectors_seeds():
    """vectors.c has the small panels as 0.json to 3.json."""
    expect = {"verdict": "pass", "failing": ["h.period"], "warning": [], "rules": {"h.active": "pass"}, "whole_frames": 1,
              "measured": {"clock.frequency": {"min": "9 MHz", "max": 1e7, "tolerance": "1 kHz"}, "v.period": 10}}
    settings = [(SYNCED, {"set": {"h.period": 25, "data.hold": "12 ns"}, "frames": 1}), (SYNCED, {"fault": "clock.duty:low", "frame": 0, "line": 1}),
                (FIXED, {"corner": "min", "no-de": True, "pattern": "noise", "seed": 3, "clock": "11MHz", "hsync-len": 2}),
                (LVDS, {"link": "pairs", "lines": 2, "mapping": "jeida-18", "fault": "lvds.skew"}), (LVDS, {"link": "symbols", "vback-porch": 3}),
                (DUAL, {"power": True, "link": "none", "pwm": "1kHz", "pwm-duty": "50 %", "level": {"blen": "2.3V"}})]
    for number, (panel, generate) in enumerate(settings):
        vector = {"format": 1, "name": "a", "panel": f"{panel}.json", "generate": generate, "expect": expect}
        yield bytes([number]) + json.dumps(vector).encode()
    table = {"format": 1, "panel": "1.json", "trace": ["trace.csv"], "clock": "10MHz", "straps": {"RL": "high"}, "signals": {"de": "!de"},
             "waive": ["h.period"], "require": ["v.period"], "strict": True, "offsets": {"trace.csv": "0 ns"},
             "cases": [{"name": "a", "expect": {}}, {"name": "b", "expect": {"picture": "00000000", "tolerance": 1}},
                       {"name": "c", "generate": {}, "expect": {"frames": ["12345678"]}}]}
    yield from (bytes([updating]) + parts(json.dumps(table).encode(), samples.cycle_table()) for updating in (0, 1))
    for path in sorted(ROOT.glob("vectors/tcg104*/*.json")):
        vector = json.loads(path.read_text())
        yield b"\0" + json.dumps(vector | {"note": "", "cases": vector.get("cases", [])[:1]}).encode()


def devicetree_seeds():
    tree = samples.DEVICE_TREE
    yield b"\0" + tree
    yield b"\2" + tree.replace(b'data-mapping = "vesa-24";', b"port { endpoint { bus-width = <18>; }; };").replace(b"-lvds", b"-dpi")
    yield b"\1" + tree.replace(b"t0: panel-timing {", b"display-timings { native-mode = <&t0>; t1 {}; t0: timing0 {") + b"};"
    yield b"\0" + tree + (b'#include "a.h"\n#define ADD(a, b) (a + \\\n b)\n#if defined(WIDTH) && WIDTH > 2\n'
                          b"&t0 { /delete-property/ de-active; hsync-len = /bits/ 32 <(WIDTH % 5)>; };\n#elif X\n"
                          b"/delete-node/ &panel;\n#else\n&{/panel} { a = [00 11]; }; // b\n#endif\n#undef WIDTH2\n")
    source = re.sub(rb"#define.*", b"", tree).replace(b"WIDTH", b"8")
    yield b"\0" + subprocess.run(["dtc", "-@", "-O", "dtb"], input=source, capture_output=True, check=True).stdout


def settings_seeds(*dialects):
    for dialect in dialects:
        for choice in (4, 7, 32 + 5):
            yield bytes([choice]) + settings_samples.written(dialect)
    yield b"\x0c" + b"".join(map(settings_samples.written, dialects))


def modeline_seeds():
    for panel in range(8):
        yield bytes([panel]) + b'Modeline "1024x768_60" 65.00 1024 1048 1184 1344 768 771 777 806 -hsync +VSync'
        yield bytes([panel]) + b"10 8 12 15 20 4 6 8 10"


# Each target's inputs, and the sources whose strings are the words of its language.
TARGETS = {
    "vcd": (vcd_seeds, "pipeline/trace/vcd/*.c pipeline/trace/dump_time.c pipeline/wiring/names.c"),
    "csv": (csv_seeds, "pipeline/trace/csv/*.c"),
    "fst": (fst_seeds, "pipeline/trace/dump_time.c"),
    "session": (session_seeds, "pipeline/trace/instrument/sigrok.c pipeline/trace/instrument/dsview.c"),
    "saleae": (saleae_seeds, "pipeline/trace/instrument/saleae*.c"),
    "raw": (raw_seeds, "pipeline/trace/formats.c"),
    "wiring": (wiring_seeds, "pipeline/wiring/*.c"),
    "panel": (panel_seeds, "panel/*.c"),
    "push": (push_seeds, "pipeline/trace/raw.c"),
    "vectors": (vectors_seeds, "harness/vectors/*.c harness/stimulus/request.c harness/stimulus/pattern.c panel/quantity.c"),
    "devicetree": (lambda: [*devicetree_seeds(), *settings_seeds("dts", "zephyr")],
                   "analysis/settings/devicetree/*.c analysis/settings/dialects/device_tree.c analysis/settings/ctext/*.c"),
    "c-settings": (lambda: settings_seeds(*settings_samples.IN_C), "analysis/settings/ctext/*.c analysis/settings/dialects/*.c"),
    "line-settings": (lambda: settings_seeds(*settings_samples.IN_LINES), "analysis/settings/dialects/*.c"),
    "yaml": (lambda: settings_seeds("esphome"), "analysis/settings/dialects/esphome.c analysis/settings/dialects/yaml.c"),
    "edid": (lambda: settings_seeds("edid", "edid-hex"), "analysis/settings/dialects/edid.c"),
    "modeline": (modeline_seeds, "analysis/settings/dialects/modeline.c"),
}


def dictionary(patterns):
    source = "".join(path.read_text() for pattern in patterns.split() for path in (ROOT / "src").glob(pattern))
    words = {word for word in re.findall(C_STRING, source) if 1 < len(word) < 25 and not re.search(r"[\\%]|[^ -~]|\.h$", word)}
    return "".join(f'"{word}"\n' for word in sorted(words))


def main(folder):
    for target, (seeds, sources) in TARGETS.items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        (folder / f"{target}.dict").write_text(dictionary(sources))
        for number, seed in enumerate(seeds()):
            (folder / target / f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
