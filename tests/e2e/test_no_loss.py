"""No output replaces a trace, but a generated one; and each replaces what the same command wrote before."""
import gzip
import json
import lzma
import os
import subprocess

import samples
from program import ROOT, VPANEL, ProgramTest
from waves import SMALL_SYNCED, small_vcd, small_words

PANEL = ("--panel", SMALL_SYNCED)
CHECK = ("check", "t.vcd", *PANEL)
TABLE = b"time_ms,vdd (V)\n0,0\n1,3.3\n9,3.3\n"
OUTPUTS = [*((*CHECK, option) for option in ("--json", "--junit", "--html", "--markers", "--save-wiring")),
           ("probe", "t.vcd", "--json"), ("mode", *PANEL, "--json"), ("import", "t.dts", "-o"),
           ("test", "v.json", "--junit"), ("test", "v.json", "--html"),
           ("gen", *PANEL, "-o", "g.vcd", "--save-picture"), ("gen", *PANEL, "--format", "readmemh", "-o")]
TREE = """/ { panel { panel-timing { clock-frequency = <10000000>; hactive = <8>; vactive = <4>; hfront-porch = <4>;
    hsync-len = <3>; hback-porch = <5>; vfront-porch = <2>; vsync-len = <2>; vback-porch = <2>; }; }; };"""


def captures():
    dump, session = samples.dump(), samples.zipped(samples.sigrok_members())
    return {
        "VCD": dump, "VCD below a title": b"META samplerate: 1000\n" + dump, "FST": samples.fst(dump),
        "gzip": gzip.compress(dump), "xz": lzma.compress(TABLE), "sigrok": session,
        "Saleae export": samples.saleae_export(0), "raw": small_words().tobytes(), "raw zeros": bytes(4),
        "table": TABLE, "table in UTF-16": TABLE.decode().encode("utf-16"), "table of one row": b"cycle,de\n0,1\n",
        "table in hexadecimal": b"rgb[23:0],de\nff00ff,1\nabcdef,0\n", "table of one column": b"de\n0\n1\n1\n",
        "table with a spoilt row": TABLE.replace(b"1,3.3", b"1,\x01"), "table with no header": TABLE.partition(b"\n")[2],
        "table in no unit": TABLE.replace(b"time_ms", b"time"), "VCD cut in its header": dump[:40],
        "VCD with no header": dump.partition(b"$enddefinitions $end\n")[2], "archive cut short": session[:100],
    }


class NoLoss(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "t.vcd").write_text(small_vcd())
        (self.folder / "t.dts").write_text(TREE)
        self.write_vector({"verdict": "pass"})
        self.kept = self.folder / "kept"

    def write_vector(self, expect):
        vector = {"format": 1, "panel": str(SMALL_SYNCED), "trace": "t.vcd", "expect": expect}
        (self.folder / "v.json").write_text(json.dumps(vector))

    def assert_kept(self, path, *command):
        before = path.read_bytes()
        self.assert_refused([path.name, "trace", "not replaced"], *command)
        self.assertEqual(path.read_bytes(), before)

    def test_every_kind_of_capture_is_kept(self):
        for name, content in captures().items():
            with self.subTest(name):
                self.kept.write_bytes(content)
                self.assert_kept(self.kept, *CHECK, "--json", "kept")

    def test_every_output_keeps_a_capture_and_replaces_itself(self):
        for command in OUTPUTS:
            with self.subTest(command):
                self.kept.write_bytes(TABLE)
                self.assert_kept(self.kept, *command, "kept")
                self.kept.unlink()
                self.succeed(*command, "kept")
                first = self.kept.stat().st_ino
                self.succeed(*command, "kept")
                self.assertNotEqual(self.kept.stat().st_ino, first)

    def test_other_text_is_replaced(self):
        (self.folder / "bad.vcd").write_text(small_vcd(small_words(active=7)))
        reports = [self.run_vpanel("check", name, *PANEL, "-v").stdout for name in ("t.vcd", "bad.vcd")]
        for text in "", "old\n", "42\n", "1. Wire it\n2. Run it\n", "# Notes\n\n#1 comes first\n", *reports:
            with self.subTest(text[:20]):
                self.kept.write_text(text)
                self.succeed(*CHECK, "--json", "kept")
                self.assertEqual(json.loads(self.kept.read_text())["verdict"], "pass")

    def test_links_lead_to_the_capture(self):
        self.kept.write_bytes(TABLE)
        for make in os.symlink, os.link:
            make(self.kept, self.folder / make.__name__)
            self.assert_kept(self.folder / make.__name__, *CHECK, "--json", make.__name__)

    def test_a_capture_named_like_a_frame(self):
        for _ in range(2):
            self.succeed(*CHECK, "--frames", ".")
        frame = self.folder / "frame-000001.png"
        frame.write_bytes(TABLE)
        self.assert_kept(frame, *CHECK, "--frames", ".")

    def test_gen_replaces_a_trace_with_a_trace(self):
        for name in "vcd", "raw", "sr":
            self.kept.write_bytes(TABLE)
            self.succeed("gen", *PANEL, "--format", name, "-o", "kept")
            self.assertNotEqual(self.kept.read_bytes(), TABLE)

    def test_a_fifo_and_a_device_are_written_and_not_read(self):
        self.succeed(*CHECK, "--json", "/dev/null", "--junit", "/dev/zero")
        os.mkfifo(self.kept)
        with subprocess.Popen([VPANEL, *CHECK, "--json", "kept"], cwd=self.folder, stdout=subprocess.DEVNULL) as process:
            self.assertEqual(json.loads(self.kept.read_text())["verdict"], "pass")
        self.assertEqual(process.returncode, 0)

    def test_only_the_guarded_code_writes_files(self):
        callers = {str(path.relative_to(ROOT / "src")) for path in (ROOT / "src").rglob("*.c")
                   if any(call in path.read_text() for call in ("output_open(", "file_write(", "file_write_text(", "image_save("))}
        # The commands among these have their outputs checked by guard_outputs.
        allowed = {"base/file.c", "base/image.c", "output/report/save.c", "harness/stimulus/writer.c", "front/cli/console.c",
                   "front/cli/commands/mode.c", "front/cli/commands/probe.c", "front/cli/commands/panels.c"}
        self.assertLessEqual(callers, allowed)
