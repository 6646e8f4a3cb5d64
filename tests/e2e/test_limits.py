"""The limits of docs/limits.md, and files that are made to be slow, under a cap on memory and on processor time.

base/test_limits.c has those that a file would take gigabytes to reach, and front/api/test_handle.c those of the C API.
"""
import gzip
import json
import lzma
import os
import resource
import struct
import zlib
from pathlib import Path

from PIL import Image

import samples
from program import VPANEL, ProgramTest
from settings_samples import written
from waves import SMALL_SYNCED

PANEL = ("--panel", SMALL_SYNCED)
SMALL_LVDS = SMALL_SYNCED.with_name("small-lvds.json")
MIB = 1 << 20
MEMORY_CAP_MIB = 768
CPU_CAP_SECONDS = 15
HAS_ASAN = b"__asan_init" in Path(VPANEL).read_bytes()
VARIABLE = "$var wire 1 ! a $end\n"
MANY = 40_000  # Its square is far past the cap.


def apply_caps():
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP_SECONDS, CPU_CAP_SECONDS))
    if not HAS_ASAN:  # Which reserves terabytes of addresses, and has options of its own.
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP_MIB * MIB, MEMORY_CAP_MIB * MIB))


def dump(declarations=VARIABLE, values="#0\n"):
    return f"$timescale 1ns $end\n{declarations}$enddefinitions $end\n{values}"


def declared_size(archive, size):
    """The zip with another unpacked size for its last member."""
    entry, end = archive.rindex(b"PK\1\2"), archive.rindex(b"PK\5\6")
    zip64_field = struct.pack("<HHQ", 1, 8, size)
    content = bytearray(archive[:end] + zip64_field + archive[end:])
    struct.pack_into("<I", content, entry + 24, 0xFFFFFFFF)
    struct.pack_into("<H", content, entry + 30, len(zip64_field))
    struct.pack_into("<I", content, len(content) - 10, struct.unpack_from("<I", archive, end + 12)[0] + len(zip64_field))
    return bytes(content)


def fst_blocks(content):
    at = 0
    while at < len(content):
        end = at + 1 + int.from_bytes(content[at + 1:at + 9], "big")
        yield content[at:end]
        at = end


def fst_block(kind, body):
    return struct.pack(">BQ", kind, len(body) + 8) + body


def fst_with(kind, body):
    """Of two blocks of geometry (3) or of hierarchy (4), the later counts."""
    return samples.fst(samples.dump()) + fst_block(kind, body)


class Capped(ProgramTest):
    def run_vpanel(self, *args, **options):
        caps = f":hard_rss_limit_mb={MEMORY_CAP_MIB}:max_allocation_size_mb={MEMORY_CAP_MIB}:quarantine_size_mb=8:malloc_context_size=0"
        return super().run_vpanel(*args, preexec_fn=apply_caps, **options,
                                  env=os.environ | {"ASAN_OPTIONS": os.environ["ASAN_OPTIONS"] + caps})

    def write(self, content, name="input"):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def assert_limit(self, words, content, *options):
        self.assert_refused(["input", "limit", words], "probe", self.write(content), *options)

    def assert_edge(self, words, make, most):
        """`make(most)` is read, and `make(most + 1)` is refused."""
        self.succeed("probe", self.write(make(most)))
        self.assert_limit(words, make(most + 1))


class Dumps(Capped):
    def test_signals(self):
        self.assert_edge("524288", lambda width: dump(f"$var wire {width} ! a $end\n"), 524288)
        self.assert_edge("4096 bytes", lambda length: dump(f"$var wire 1 ! {'a' * length} $end\n"), 4095)
        self.assert_edge("64 bytes", lambda length: dump(f"$var wire 1 {'!' * length} a $end\n"), 64)
        self.assert_limit("4000000 words", dump("".join(f"$var wire 524288 {code} a $end\n" for code in range(250))))

    def test_the_count_of_signals(self):
        self.assert_limit("2000000", fst_with(3, struct.pack(">QQ", 1 << 40, 1 << 40)))
        self.assert_limit("256 MiB", dump(f"$scope module {'s' * 4000} $end\n" + VARIABLE * 70_000))

    def test_scopes(self):
        self.assert_edge("256", lambda depth: dump("$scope module s $end\n" * depth + VARIABLE), 256)
        scopes = b"\xfe\0s\0\0" * 257
        self.assert_limit("256", fst_with(4, struct.pack(">Q", len(scopes)) + gzip.compress(scopes)))
        self.assert_limit("4096 bytes", dump(f"$scope module {'s' * 3000} $end\n" * 2 + VARIABLE))

    def test_tokens(self):
        self.assert_limit("1 MiB", dump(f"$comment {'x' * 2 * MIB} $end\n"))
        self.assert_limit("1 MiB", dump(values=f"#0\nb{'0' * 2 * MIB} !\n"))

    def test_duration(self):
        self.assert_edge("26 days", lambda days: dump(values=f"#0\n0!\n#{days * 86400 * 10**9}\n1!\n"), 26)
        self.assert_limit("26 days", dump(values=f"#{10**30}\n1!\n"))
        self.assert_limit("26 days", "time_s,a\n0,0\n1e7,1\n")
        self.assert_refused("--offset", "probe", self.write(dump()), "--offset", "input=1e7s")

    def test_timescale(self):
        for timescale in ("1 fs", "100 s"):
            self.succeed("probe", self.write(dump().replace("1ns", timescale)))
        fst = samples.fst(samples.dump())
        for content in (dump().replace("1ns", "0.1 fs"), dump().replace("1ns", "101 s"),
                        *(fst[:73] + struct.pack("b", exponent) + fst[74:] for exponent in (-16, 3))):
            self.assert_refused(["input", "from 1 fs to 100 s"], "probe", self.write(content))

    def test_sample_rate(self):
        for rate in (1e-3, 1e12):
            self.succeed("probe", self.write(dump()), "--sample-rate", rate)
        export = samples.saleae_export(0)
        for rate in (1e-4, 1.1e12):
            self.assert_refused("--sample-rate", "probe", self.write(dump()), "--sample-rate", rate)
            self.assert_limit("0.001 Hz and 1 THz", export[:28] + struct.pack("<d", rate) + export[36:])

    def test_the_unpacked_size_of_an_fst_block(self):
        self.assert_limit("2048 MiB", fst_with(3, struct.pack(">QQ", 3 << 30, 1) + bytes(4 * MIB)))


class Tables(Capped):
    def test_columns(self):
        self.assert_edge("4096", lambda count: ",".join(f"c{i}" for i in range(count)) + "\n" + ",".join("0" * count) + "\n", 4096)
        self.assert_edge("4096 bits", lambda width: f"cycle,a[{width - 1}:0]\n0,0\n", 4096)

    def test_words(self):
        def table(count):
            return ",".join(f"c{i}[4095:0]" for i in range(count)) + "\n" + ",".join("0" * count) + "\n"
        self.assert_edge("4096 words", table, 32)
        marks = "$var reg 1 t _TRIGGER $end $var reg 1 w _WINDOW $end\n"
        self.assert_edge("4096 words", lambda count: dump(f"$var reg {32 * (count - 2)} a bus $end {marks}"), 4096)

    def test_the_place_of_the_header(self):
        self.succeed("probe", self.write("title\n" * 8190 + "a,b\n0,1\n"))
        for title in ("title\n" * 8191, ("title" * 100 + "\n") * 2100):
            self.assert_refused(["input", "first 8,192 lines and 1 MiB"], "probe", self.write(title + "a,b\n0,1\n"))

    def test_lines(self):
        self.assert_limit("1 MiB", f"a,b\n0,1\n0,{'1' * 2 * MIB}\n")

    def test_cycles_that_are_left_out(self):
        jumps = "cycle,de\n0,0\n1,1\n{},0\n"
        ila = dump("$var reg 1 a de $end $var reg 1 t _TRIGGER $end $var reg 1 w _WINDOW $end\n", f"#0 0a 1w\n#{10**15} 1a\n")
        for content in (jumps.format(10**15), ila):
            self.assert_refused(["input", "limit of 100,000,000 cycles"], "check", self.write(content), *PANEL, "--clock", "10MHz")
        self.assertEqual(self.report("check", self.write(jumps.format(10**6)), *PANEL, "--clock", "10MHz")["verdict"], "fail")


class Containers(Capped):
    def test_members(self):
        archive = samples.zipped({"version": "2"})
        first, end = archive.index(b"PK\1\2"), archive.index(b"PK\5\6")
        count = 200_001
        directory = b"".join(archive[first:end - 7] + b"%07d" % number for number in range(count))
        tail = (struct.pack("<4sQHHIIQQQQ", b"PK\6\6", 44, 45, 45, 0, 0, count, count, len(directory), first)
                + struct.pack("<4sIQI", b"PK\6\7", 0, first + len(directory), 1) + b"PK\5\6" + bytes(4) + b"\xff" * 12 + bytes(2))
        self.assert_limit("200000", archive[:first] + directory + tail)

    def test_declared_and_true_sizes(self):
        self.assert_limit("4 MiB", samples.zipped({"version": "2", "metadata": bytes(5 * MIB)}))
        self.assert_refused("not of the size that the archive declares", "probe",
                            self.write(declared_size(samples.zipped({"version": "2", "metadata": bytes(20 * MIB)}), 100)))
        self.assert_limit("1 PiB", declared_size(samples.zipped(samples.sigrok_members()), 1 << 50))
        members = samples.saleae_members(["clk"])
        members["digital-0.bin"] = members["digital-0.bin"][:69] + struct.pack("<Q", 1 << 40)
        self.assert_limit("64 MiB", samples.zipped(members))

    def test_probes(self):
        self.assert_limit("8", samples.zipped({"version": "2", "metadata": "[device 1]\ncapturefile=logic-1\nunitsize=9\nprobe1=a\n"}))
        self.assert_limit("32", samples.zipped({"header": "[version]\nversion=3\n[header]\n" + "".join(f"probe{i}=p{i}\n" for i in range(33))}))
        self.assert_limit("256", samples.zipped(samples.saleae_members(["vsync"] * 257)))
        analog = "[device 1]\n" + "".join(f"analog{i}=a{i}\n" for i in range(1, 258))
        self.assert_limit("256", samples.zipped({"version": "2", "metadata": analog} | {f"analog-1-{i}": "" for i in range(1, 258)}))

    def test_compression(self):
        def layered(count):
            return gzip.compress(layered(count - 1)) if count else dump().encode()
        self.assert_edge("4 times", layered, 4)
        huge_window = bytearray(lzma.compress(dump().encode(), preset=0))
        huge_window[16] = 38
        huge_window[20:24] = struct.pack("<I", zlib.crc32(huge_window[12:20]))
        self.assert_limit("128 MiB", bytes(huge_window))
        self.assert_limit("128 MiB", b"\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00")

    def test_files_in_one_capture(self):
        self.assert_refused("limit of 64", "probe", *(self.write(dump(), f"{number}.vcd") for number in range(65)))


class Documents(Capped):
    def assert_panel_refused(self, words, **changes):
        panel = json.loads(SMALL_LVDS.read_text()) | changes
        self.assert_refused(["panel.json", words], "panels", self.write(json.dumps(panel), "panel.json"))

    def test_json(self):
        self.assert_refused("limit of 32 levels", "panels", self.write("[" * MIB, "panel.json"))
        self.assert_refused("limit of 4 MiB", "panels", "/dev/zero")
        self.assert_panel_refused("limit of 1024", straps={str(number): 0 for number in range(MANY)})

    def test_panels(self):
        self.assert_panel_refused("1 to 4096", width=4097)
        self.assert_panel_refused("1 to 4096", height=1e18)
        self.assert_panel_refused("to 256", rules=[{}] * 257)
        self.assert_panel_refused("limit of 8", straps={f"S{letter}": "low" for letter in "ABCDEFGHI"})
        self.assert_panel_refused("to 8", aliases=["a"] * 9)
        row = {"when": {}, "scan": "normal"}
        self.assert_panel_refused("to 8", strap_tables=[[row]] * 9)
        self.assert_panel_refused("to 64", strap_tables=[[row] * 65])
        self.assert_panel_refused("to 4", strap_tables=[[row] * 60, [row] * 5])

    def test_lvds(self):
        lanes = json.loads(SMALL_LVDS.read_text())["mappings"]["jeida-18"]
        self.assert_panel_refused("m11: more mappings than the limit of 16", mappings={f"m{i}": lanes for i in range(12)})
        self.assert_panel_refused("1 to 5", mappings={"m": lanes + lanes[-1:] * 2})
        self.assert_panel_refused("1 to 2", link={"type": "lvds", "links": 3})

    def test_pictures(self):
        trace = self.write(samples.dump())
        Image.new("RGB", (9, 4)).save(self.folder / "a.png")
        self.assert_refused(["a.png", "must be 8 x 4"], "check", trace, *PANEL, "--expect", "a.png")
        os.truncate(self.folder / "a.png", 256 * MIB + 1)
        self.assert_refused(["a.png", "limit of 256 MiB"], "check", trace, *PANEL, "--expect", "a.png")

    def test_expressions(self):
        for words, expression in [("limit of 16", "{" * MANY), ("limit of 64 bits", "{" + "a," * 65 + "a}"), ("limit of 4096", "a" * MANY)]:
            wiring = self.write(json.dumps({"format": 1, "signals": {"r": expression}}), "wiring.json")
            self.assert_refused(["wiring.json", words], "check", self.write(dump()), *PANEL, "--wiring", wiring)

    def test_device_trees(self):
        bomb = "".join(f"#define M{i} (M{i + 1} + M{i + 1})\n" for i in range(28)).encode() + b"#define M28 1\n"
        chain = "".join(f"#define M{i} M{i + 1}\n" for i in range(64)).encode() + b"#define M64 8\n"
        for words, tree in [("limit of 64", b"/ {" + b"a {" * MANY), ("limit of 20000", b"/ {" + b"".join(b"n%d {};" % i for i in range(MANY))),
                            ("labels than the limit of 20000", b"/ {" + b"l: " * 20001 + b"n {}; };"),
                            ("limit of 4096", samples.DEVICE_TREE.replace(b"<WIDTH>", b"<(" + b"0+" * 2048 + b"8)>")),
                            ("deeper than the limit of 64", chain + samples.DEVICE_TREE.replace(b"<WIDTH>", b"<M0>")),
                            ("limit of 8000000 tokens", bomb + samples.DEVICE_TREE.replace(b"<WIDTH>", b"<M0>")),
                            ("limit", samples.DEVICE_TREE.replace(b"<WIDTH>", b"<" + b"(" * MANY + b">"))]:
            self.assert_refused(["input", words], "import", self.write(tree))
        self.assert_refused("limit of 8 MiB", "import", "/dev/zero")

    def test_settings(self):
        for number in range(1001):
            self.write(b"", f"{number}.h")
        for number in range(65):
            self.write(f'#include "deep{number + 1}.h"\n', f"deep{number}.h")
        for number in range(5):
            self.write(b" " * 8_000_000, f"large{number}.h")
        for words, head in [("limit of 64", b"#if 1\n" * 65), ("limit of 64", b"{" * 65), ("limit of 64", b'#include "deep0.h"\n'),
                            ("limit of 1000", b"".join(b'#include "%d.h"\n' % number for number in range(1001))),
                            ("32 MiB", b"".join(b'#include "large%d.h"\n' % number for number in range(5))),
                            ("limit of 8000000", b";" * 8_000_001)]:
            with self.subTest(words):
                self.assert_refused(words, "mode", self.write(head + written("esp-idf")))
        for words, tail in [("limit of 64", b"a: " + b"[" * MANY), ("1000 anchors", b"".join(b"k%d: &a%d 1\n" % (i, i) for i in range(1001)))]:
            self.assert_refused(["input", words], "mode", self.write(written("esphome") + tail))
        self.assert_refused("limit of 20000", "mode", self.write(b"".join(b"x:%d,le:1\n" % number for number in range(20001))))
        self.assert_refused("limit of 64", "mode", self.write(written("esp-idf")), *["-DA=1"] * 65)

    def test_long_settings(self):
        def many(line):
            return b"".join(line.replace(b"@", b"%d" % number) for number in range(19000))
        for head, dialect in [(b"/ {" + many(b"l@: n@ {};") + b"};" + many(b"&l@ { a; }; &{/n@} { b; };"), "dts"),
                              (many(b"#define A@ 1\nconst int b@ = 1;\n{ c.d@ = 1; }\n"), "esp-idf"), (many(b"k@: {a: 1}\n"), "esphome")]:
            self.succeed("mode", self.write(head + written(dialect)), "--panel", "tcg043")

    def test_vectors(self):
        self.assert_refused("to 10000", "test", "--list", self.write(json.dumps({"format": 1, "cases": [{}] * 10001}), "v.json"))


class Options(Capped):
    def assert_not_generated(self, words, *options):
        self.assert_refused(words, "gen", "--panel", "tcg043", "-o", "out.vcd", *options)
        self.assertFalse((self.folder / "out.vcd").exists())

    def test_the_length_of_a_stimulus(self):
        self.assert_not_generated(["--frames", "1000000"], "--frames", 1_000_001)
        self.assert_not_generated("limit of six days", "--frames", 1_000_000, "--clock", "100kHz")

    def test_set_values_and_the_fault(self):
        values = ["--set", "h.period=525"] * 8
        self.assert_not_generated("limit of 8", *values, "--set", "v.period=288")
        self.assert_not_generated("limit of 8", *values, "--fault", "v.period")

    def test_modes(self):
        legal = {f"--{axis}{field}": 1 for axis in "hv" for field in ("front-porch", "sync-len", "back-porch")}
        for field in ("--hback-porch", "--vback-porch"):
            fields = [word for pair in (legal | {field: 65535}).items() for word in pair]
            self.assert_refused("limit of 65535", "mode", *PANEL, "--clock", "10MHz", *fields)


class NothingIsQuadratic(Capped):
    def test_many_signals_of_one_name(self):
        self.assert_refused("found no signal", "check", self.write(dump(VARIABLE + '$var wire 1 " red0 $end\n' * MANY)), *PANEL)

    def test_many_depths_of_scope(self):
        names = "".join(f"$var wire 1 ! {'s.' * depth}de $end\n" for depth in range(2000))
        report = self.report("check", self.write(dump(names + VARIABLE * MANY)), *PANEL)
        self.assertEqual(report["verdict"], "incomplete")

    def test_many_gaps_among_many_channels(self):
        buses = "".join(f"$var wire 524288 {code} bus{code} $end\n" for code in range(20))
        values = "".join(f"#{2 * i} $dumpoff $end #{2 * i + 1} $dumpon 1! b1 0 $end\n" for i in range(MANY))
        self.assertEqual(self.report("probe", self.write(dump(VARIABLE + buses, values)))["signals"][0]["transitions"], 0)

    def test_many_fst_blocks_among_many_signals(self):
        count = 200_000
        empty = fst_block(8, bytes(24) + b"\0\0\0\0Z" + bytes(8) + bytes(24))
        geometry = fst_block(3, struct.pack(">QQ", count, count) + b"\1" * count)
        header, *others = fst_blocks(samples.fst(samples.dump()))
        hierarchy = [block for block in others if block[0] in (4, 6, 7)]
        self.assertEqual(len(self.report("probe", self.write(b"".join([header, empty * 20_000, geometry, *hierarchy])))["signals"]), 5)
