"""`vpanel gen`: its formats, pictures, faults and refusals."""
import json
import os
import shlex
import subprocess
import zipfile

import numpy as np
from PIL import Image

from program import ROOT, VPANEL, ProgramTest, load_picture, rule, with_status

SMALL = {name: ROOT / "tests/support/panels" / f"small-{name}.json" for name in ("synced", "fixed", "lvds")}


class GenTest(ProgramTest):
    def generate(self, panel, output, *args):
        """What gen says, and the arguments of the check that it suggests."""
        done = self.run_vpanel("gen", "--panel", panel, "-o", output, *args)
        self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)
        return done.stderr, shlex.split(done.stderr.partition("check it with: vpanel ")[2])

    def first_frame(self, *args):
        _, check = self.generate("tcg043", "out.raw", *args)
        self.succeed(*check, "--frames", "frames")
        return load_picture(self.folder / "frames/frame-000000.png")

    def test_each_format_passes_the_check_that_gen_suggests(self):
        for name, output in [("synced", "a.vcd"), ("fixed", "a.sr"), ("lvds", "a.sr"), ("lvds", "a b.raw")]:
            with self.subTest(name=name, output=output):
                straps = ["--strap", "SC=open"] if name == "lvds" else []
                _, check = self.generate(SMALL[name], output, "--frames", 3, "--pattern", "noise", *straps,
                                         "--save-picture", "shown.png")
                report = self.report(*check, "--expect", "shown.png")
                self.assertEqual((report["verdict"], report["whole_frames"]), ("pass", 3))

    def test_a_pipe_gets_the_same_bytes_as_a_file(self):
        for name in ("vcd", "raw", "sr", "readmemh"):
            self.generate(SMALL["lvds"], name, "--format", name)
            piped = subprocess.run([VPANEL, "gen", "--panel", SMALL["lvds"], "-o", "-", "--format", name, "-q"],
                                   capture_output=True, check=True)
            self.assertEqual((piped.stdout, piped.stderr), ((self.folder / name).read_bytes(), b""))

    def test_sigrok_reads_the_session(self):
        self.generate(SMALL["synced"], "out.sr", "--sample-rate", "100MHz")
        self.assertIsNone(zipfile.ZipFile(self.folder / "out.sr").testzip())
        rows = subprocess.run(["sigrok-cli", "-i", self.folder / "out.sr", "-C", "clk", "-O", "bits:width=0"],
                              capture_output=True, text=True, check=True).stdout
        self.assertIn("1111100000" * 20, rows.replace(" ", ""))

    def test_a_simulator_reads_the_readmemh_text(self):
        self.generate(SMALL["lvds"], "out.hex", "--pattern", "noise")
        self.generate(SMALL["lvds"], "out.raw", "--pattern", "noise")
        words = np.fromfile(self.folder / "out.raw", "<u4")
        (self.folder / "tb.v").write_text(f"""module tb; reg [27:0] rows [0:{len(words) - 1}]; integer i;
            initial begin $readmemh("out.hex", rows); for (i = 0; i < {len(words)}; i++) $display("%0d", rows[i]); end
            endmodule""")
        shown = subprocess.run("iverilog -g2012 tb.v && vvp -n a.out", shell=True, cwd=self.folder, check=True,
                               capture_output=True, text=True).stdout
        self.assertEqual(shown.split(), [str(word) for word in words])

    def test_the_patterns(self):
        bars = self.first_frame()
        self.assertEqual([bytes(bars[100, x]).hex() for x in range(30, 480, 60)],
                         ["ffffff", "ffff00", "00ffff", "00ff00", "ff00ff", "ff0000", "0000ff", "000000"])
        y, x = np.indices((272, 480))
        np.testing.assert_array_equal(self.first_frame("--pattern", "checkerboard")[..., 1], 255 * ((x + y + 1) % 2))
        np.testing.assert_array_equal(self.first_frame("--pattern", "walking-bit") @ [65536, 256, 1],
                                      1 << (x + y) % 24)
        noise = [self.first_frame("--pattern", "noise", "--seed", seed) for seed in (7, 7, 8)]
        np.testing.assert_array_equal(noise[0], noise[1])
        self.assertGreater(np.mean(noise[0] != noise[2]), 0.99)

    def test_the_users_picture_comes_back(self):
        picture = np.random.default_rng(1).integers(0, 256, (272, 480, 3), np.uint8)
        Image.fromarray(picture).save(self.folder / "in.png")
        np.testing.assert_array_equal(self.first_frame("--image", "in.png"), picture)

    def test_fields_are_sent_as_given_and_what_they_break_is_told(self):
        told, check = self.generate("tcg043", "out.raw", "--clock", "9.2MHz", "--hfront-porch", 2, "--hsync-len", 41,
                                    "--hback-porch", 2, "--vfront-porch", 4, "--vsync-len", 10, "--vback-porch", 2)
        self.assertIn("breaks: h.front-porch\n", told)
        report = self.report(*check)
        self.assertEqual(with_status(report, "fail"), {"h.front-porch"})
        names = ["clock.frequency", "h.sync-width", "h.back-porch", "v.sync-width", "v.back-porch", "v.front-porch"]
        self.assertEqual([rule(report, name)["measured"]["max"] for name in names], [9.2e6, 41, 43, 10, 12, 4])

    def test_a_fault_is_announced_and_is_at_its_place(self):
        told, check = self.generate("tcg104", "out.raw", "--fault", "h.period", "--frame", 1, "--line", 17)
        self.assertIn("fault: h.period is 1113 clocks in frame 1 line 17\nalso breaks: nothing\n", told)
        found = [[each[key] for key in ("rule", "frame", "line", "measured", "count")]
                 for each in self.report(*check)["violations"]]
        self.assertEqual(found, [["h.period", 1, 17, 1113, 1]])
        told, _ = self.generate("tcg104", "out.vcd", "--fault", "power.vdd-to-video")
        self.assertIn("fault: power.vdd-to-video is 10 ms - 3 ps\n", told)
        told, check = self.generate("tcg104", "out.vcd", "--fault", "pwm.frequency:high")
        self.assertIn("also breaks: pwm.off-time\n", told)
        self.assertEqual(with_status(self.report(*check), "fail"), {"pwm.frequency", "pwm.off-time"})

    def test_a_fault_in_samples_is_large_enough_to_be_sure(self):
        for panel, name in [(SMALL["synced"], "data.hold"), (SMALL["synced"], "clock.duty"),
                            (SMALL["synced"], "clock.period"), ("tcg043", "power.vdd-rise:high")]:
            _, check = self.generate(panel, "out.sr", "--fault", name)
            self.assertEqual(with_status(self.report(*check), "fail"), {name.partition(":")[0]})

    def test_the_power_sequence_runs_round_real_video(self):
        sequences = {"tcg043wqlbaann-gn00": "synced", "tcg104xglpapnn-an31": "lvds"}
        for source, name in sequences.items():
            power = json.loads((ROOT / "panels" / f"{source}.json").read_text())
            panel = json.loads(SMALL[name].read_text()) | {key: power[key] for key in ("supplies", "controls", "inputs")}
            rules = [each for each in power["rules"] if each["id"].split(".")[0] in ("power", "pwm", "supply")]
            for each in rules:  # Half a second of video would take too long.
                if each.get("min") == 200 and each["unit"] == "ms":
                    each["min"] = 2
            (self.folder / "panel.json").write_text(json.dumps(panel | {"rules": panel["rules"] + rules}))
            pwm = ["--pwm", "2kHz", "--pwm-duty", 25] if name == "lvds" else []
            _, check = self.generate("panel.json", "out.vcd", "--power", *pwm)
            for by_clock in ([], ["--signal", "video=none"]):
                report = self.report(*check, *by_clock, "--strict")
                self.assertEqual(report["verdict"], "pass")
                self.assertGreater(report["whole_frames"], 1)
                self.assertLessEqual({each["id"] for each in rules} - {"power.vin-sequence"},
                                     with_status(report, "pass"))
            if pwm:
                self.assertEqual(rule(report, "pwm.on-time")["measured"], {"min": 125e-6, "max": 125e-6})

    def test_refusals_name_the_cause_and_leave_no_file(self):
        Image.new("RGB", (100, 50)).save(self.folder / "small.png")
        for words, *args in [
            (["small.png", "100", "50", "480", "272"], "--image", "small.png"),
            (["impossible", "480 + front 0 + sync 0 + back 0"], "--hfront-porch", 0, "--hsync-len", 0, "--hback-porch", 0),
            (["impossible", "65535"], "--hactive", 65535),
            (["1 blank lines", "1400"], "--panel", "tcg104", "--vfront-porch", 0, "--vsync-len", 1, "--vback-porch", 0,
             "--hfront-porch", 1, "--hsync-len", 1, "--hback-porch", 1),
            (["--fault h.nothing", "no rule"], "--fault", "h.nothing"),
            ("no upper limit", "--fault", "data.setup:high"),
            ("cannot show data.setup", "--fault", "data.setup", "--format", "raw"),
            ("only a VCD", "--fault", "signal.unknown", "--format", "sr"),
            ("not a matter of one line", "--fault", "v.period", "--line", 3),
            ("no frame 2 among 2", "--fault", "v.period", "--frame", 2, "--frames", 2),
            ("from 0 to 271", "--fault", "h.active", "--line", 272),
            ("5 lines end before", "--fault", "h.active", "--lines", 5),
            ("not measured in the last line", "--panel", "tcg104", "--fault", "h.period", "--line", 767),
            ("there is none", "--frame", 0),
            ("does not fit in a cycle", "--set", "data.setup=1us"),
            ("expected a value such as", "--set", "data.setup=3MHz"),
            ("cannot be 525.5 clocks", "--set", "h.period=525.5"),
            ("data.setup cannot be 20 ns", "--set", "data.setup=20ns", "--set", "data.hold=20ns"),
            ("data.hold cannot be 20 ns", "--set", "data.hold=20ns", "--fault", "data.setup"),
            ("pwm.frequency cannot be 1 kHz", "--panel", "tcg104", "--set", "pwm.frequency=1kHz",
             "--set", "pwm.on-time=100us", "--set", "pwm.off-time=100us"),
            ("cannot be serial", "--link", "serial"),
            ("no BLBRT", "--pwm", "1kHz"),
            ("no room for supplies", "--power", "--format", "raw"),
            ("nothing to send", "--link", "none"),
            ("no strap SC", "--strap", "SC=low"),
            ("bars, ramps", "--pattern", "plaid"),
            ("raw-rgb", "--format", "raw-lvds"),
            ("shows no format", "-o", "out.txt"),
            ("is an input", "--image", "small.png", "--save-picture", "small.png"),
            ("cannot write", "-o", "missing/out.vcd"),
        ]:
            with self.subTest(args=args):
                self.assert_refused(words, "gen", "--panel", "tcg043", "-o", "out.vcd", *args)
                self.assertEqual(os.listdir(self.folder), ["small.png"])
