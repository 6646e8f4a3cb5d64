"""The installed glue in the real simulators: the examples against their own dumps, and then small panels."""
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from desktop import wait_until
from installed import ROOT, example, findings, prefix, run
from program import EXIT_CODES, ProgramTest, load_picture, rule, with_status
from waves import small_vcd

BENCHES = ROOT / "tests/e2e/benches"
UNOPTIMISED = "OPT_FAST=-O0 OPT_GLOBAL=-O0"
PICTURE = np.array([[(32 * x, 64 * y, 128) for x in range(8)] for y in range(4)])


def write_small_panel(path, model, **changes):
    panel = json.loads((ROOT / "panels" / model).read_text())
    limits = {"clock.frequency": (9, 11), "h.period": (16, 16), "h.active": (8, 8), "v.period": (8, 8),
              "v.active": (4, 4)}
    kept = {"data.hold", "signal.unknown", "strap.undefined", "lvds.skew", "power.control-unpowered", *limits}
    rules = [entry for entry in panel["rules"] if entry["id"] in kept]
    for entry in rules:
        if entry["id"] in limits:
            entry.pop("typ", None)
            entry["min"], entry["max"] = limits[entry["id"]]
    path.write_text(json.dumps({**panel, "name": path.stem, "width": 8, "height": 4, "rules": rules, **changes}))


class SimulatorTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.hdl = prefix() / "share/vpanel/hdl"
        write_small_panel(self.folder / "rgb.json", "tcg043wqlbaann-gn00.json")
        write_small_panel(self.folder / "lvds.json", "tcg104xglpapnn-an31.json")
        write_small_panel(self.folder / "dual.json", "tcg104xglpapnn-an31.json", width=16,
                          link={"type": "lvds", "links": 2})

    def simulate(self, status, *command, options="", **variables):
        done = run(*command, cwd=self.folder, check=False, VPANEL_OPTIONS=options, **variables)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def saved_report(self):
        return json.loads((self.folder / "report.json").read_text())

    def assert_picture(self, expected, folder="frames"):
        np.testing.assert_array_equal(load_picture(self.folder / folder / "frame-000001.png"), expected)

    def check_example(self, name, broken_rule, *check_options, cwd=None, **variables):
        cwd = cwd or self.folder
        work = cwd / f"vpanel-example-{name}"
        for flags, broken in ([], set()), (["--fault"], {broken_rule}):
            done = run(example(name) / "run", "--dump", *flags, "--finish-after", 1, "--frames", "live frames",
                       cwd=cwd, check=False, **variables)
            self.assertEqual(done.returncode, len(broken), done.stdout)
            live = json.loads((work / "report.json").read_text())
            self.assertEqual((with_status(live, "fail"), live["whole_frames"]), (broken, 1))
            dumped = self.report("check", work / "dump.vcd", *check_options, "--frames", "frames")
            self.assertEqual(findings(live), findings(dumped))
            np.testing.assert_array_equal(*(load_picture(folder / "frame-000000.png")
                                            for folder in (work / "live frames", self.folder / "frames")))
        printed_ms = re.search(rf"^vpanel \S*tb.panel: FAIL {broken_rule}.*; at (\S+) ms", done.stdout, re.M)[1]
        self.assertAlmostEqual(float(printed_ms), live["violations"][0]["time_ps"] / 1e9, places=5)


class Icarus(SimulatorTest):
    def icarus(self, status, *plusargs, options="", variables={}, **parameters):
        settings = [f"-Ptb.{name}={json.dumps(value)}" for name, value in parameters.items()]
        run("iverilog", "-y", self.hdl, *settings, BENCHES / "icarus.v", BENCHES / "small.v", cwd=self.folder)
        return self.vvp(status, *plusargs, options="--json report.json --frames=frames " + options, **variables)

    def vvp(self, status, *plusargs, **options):
        return self.simulate(status, "vvp", "-M", prefix() / "lib/vpanel", "-m", "vpanel", "a.out", *plusargs, **options)

    def test_example(self):
        self.check_example("icarus", "signal.unknown", "--panel", "tcg043")

    def test_each_link_shows_the_picture_and_finds_a_fault(self):
        for link, panel in ("rgb", "rgb"), ("symbols", "lvds"), ("serial", "lvds"), ("dual", "dual"):
            with self.subTest(link):
                self.icarus(0, LINK=link, PANEL=f"{panel}.json", END_NS=40000)
                self.assert_picture(PICTURE.repeat(2 if link == "dual" else 1, axis=1))
                self.icarus(1, "+short", LINK=link, PANEL=f"{panel}.json", END_NS=40000)
                self.assertEqual(with_status(self.saved_report(), "fail"), {"h.active"})

    def test_signal_rewires_the_panel(self):
        self.icarus(1, options="--signal 'clk=!clk'", END_NS=40000)
        self.assertEqual(with_status(self.saved_report(), "fail"), {"data.hold"})
        self.icarus(0, options="--signal g=b", END_NS=40000)
        self.assert_picture(PICTURE[..., [0, 2, 2]])

    def test_z_on_a_strap_is_open(self):
        self.assertIn("SC=open", self.icarus(1, LINK="floating", PANEL="lvds.json", END_NS=40000))

    def test_extra_pins_are_named_from_the_top_bit(self):
        self.icarus(0, EXTRA_ROLES="vdd disp", EXTRA_BITS=2, EXTRA=0b10, END_NS=40000)
        self.assert_picture(np.full_like(PICTURE, 255))
        self.icarus(1, options="--strict", EXTRA_ROLES="vdd disp", EXTRA_BITS=2, EXTRA=0b01, END_NS=40000)
        self.assertEqual(with_status(self.saved_report(), "fail"), {"power.control-unpowered"})

    def test_stopping_early(self):
        for status, plusarg, option, frame_counts in [(1, "+short", "", [78]), (1, "+short", "--stop-on-fail", range(4)),
                                                      (0, "+none", "--finish-after 20", range(20, 23)),
                                                      (1, "+short", "--finish-after 999999999999", [78])]:
            self.icarus(status, plusarg, options=option)
            self.assertIn(self.saved_report()["whole_frames"], frame_counts)

    def test_a_cancelled_run_is_no_pass(self):
        run("iverilog", "-y", self.hdl, "-Ptb.END_NS=2000000000", BENCHES / "icarus.v", BENCHES / "small.v", cwd=self.folder)
        for number, flags, status in (signal.SIGTERM, ["-n"], 3), (signal.SIGHUP, [], 3), (signal.SIGINT, ["-n"], 0):
            command = ["vvp", *flags, "-M", prefix() / "lib/vpanel", "-m", "vpanel", "a.out"]
            variables = os.environ | {"VPANEL_OPTIONS": f"--json report.json --frames {number.name}"}
            with self.subTest(number), subprocess.Popen(command, cwd=self.folder, env=variables, stdin=subprocess.DEVNULL,
                                                        stdout=subprocess.DEVNULL) as process:
                self.addCleanup(process.kill)
                wait_until((self.folder / number.name / "frame-000001.png").exists, lambda: "a frame")
                process.send_signal(number)
                self.assertEqual((process.wait(60), EXIT_CODES[self.saved_report()["verdict"]]), (status, status))

    def test_a_report_does_not_replace_a_trace(self):
        dump = self.folder / "dump.vcd"
        dump.write_text(small_vcd())
        for option in "--json", "--junit", "--html":
            self.assertIn("dump.vcd holds a trace", self.icarus(2, options=f"{option} dump.vcd"))
        self.assertEqual(dump.read_text(), small_vcd())

    def test_with_no_datasheet(self):
        self.assertIn("No datasheet, 8x4 parallel RGB", self.icarus(0, PANEL="auto", END_NS=100000))

    def test_too_short_a_run_is_incomplete(self):
        self.assertIn("INCOMPLETE", self.icarus(3, END_NS=5000))

    def test_the_other_reports(self):
        options = "--junit 'my report.xml' --html page.html --verbose"
        self.assertIn("datasheet", self.icarus(1, "+short", options=options, END_NS=40000))
        self.assertRegex((self.folder / "page.html").read_text(), "(?s)h.active.*<svg")
        self.assertIn("<failure", (self.folder / "my report.xml").read_text())

    def test_the_window(self):
        self.icarus(0, options="--window --close-at-end", variables={"SDL_VIDEODRIVER": "dummy"}, END_NS=40000)
        self.assertIn("display", self.icarus(2, options="--window", variables={"SDL_VIDEODRIVER": "nonesuch"}))

    def test_mistakes_stop_the_run(self):
        for words, settings in [("tcg043wqlbaann-gn00, tcg057vg1cb-h50", {"PANEL": "tcg0"}),
                                ("needs the module vpanel_lvds", {"PANEL": "tcg104"}),
                                ("has no pin 'vin'", {"EXTRA_ROLES": "vin"}),
                                ("names 2 pins", {"EXTRA_ROLES": "vdd disp"}),
                                ("unknown option '--frame'", {"options": "--frame x"}),
                                ("--junit needs a value", {"options": "--junit"}),
                                ("--window takes no value", {"options": "--window=no"}),
                                ("number of frames", {"options": "--finish-after 0"}),
                                ("quote", {"options": "--junit 'x"}),
                                ("has no strap MODE", {"options": "--strap MODE=low"}),
                                ("missing/report.xml", {"options": "--junit missing/report.xml"})]:
            with self.subTest(words):
                self.assertIn(words, self.icarus(2, **settings))
                self.assertFalse((self.folder / "report.json").exists())

    def test_a_design_with_no_timescale_needs_a_clock(self):
        source = (BENCHES / "icarus.v").read_text() + (BENCHES / "small.v").read_text()
        (self.folder / "tb.v").write_text(re.sub("`timescale.*", "", source))
        run("iverilog", "-y", self.hdl, "-Ptb.END_NS=40000", "tb.v", cwd=self.folder)
        self.assertIn("no `timescale", self.vvp(2))
        for options in "--clock 10MHz", "--clock 10 MHz --verbose":
            self.assertIn("10.000 MHz", self.vvp(0, options=options))


class Ghdl(SimulatorTest):
    def test_example(self):
        self.check_example("ghdl", "v.start", "--panel", "tcg057")

    def test_lvds_with_the_levels_of_std_logic(self):
        def ghdl(status, generic):
            return self.simulate(status, "ghdl", "--elab-run", "--std=08", "tb", generic, options="--frames frames --json report.json",
                                 LD_LIBRARY_PATH=prefix() / "lib")

        run("ghdl", "-a", "--std=08", self.hdl / "vpanel.vhd", BENCHES / "ghdl.vhd", cwd=self.folder)
        self.assertIn("vpanel tb.glass: ", ghdl(0, "-gSC='L'"))
        self.assert_picture(PICTURE)
        last_change_ps = self.saved_report()["duration_ps"]
        self.assertEqual(last_change_ps, 384 * 100_000 + 50_000)
        ghdl(0, "-gIDLE_US=20")
        self.assertEqual(self.saved_report()["duration_ps"], last_change_ps + 20_050_000)
        ghdl(0, "-gSC='H'")
        self.assert_picture(PICTURE[::-1, ::-1])
        self.assertIn("SC=open", ghdl(1, "-gSC='Z'"))
        self.assertNotIn("SC=open", ghdl(1, "-gSC='U'"))
        self.assertIn("tcg104xglpapnn-an31", ghdl(2, "-gPANEL=tcg140xg"))


class Verilator(SimulatorTest):
    @classmethod
    def setUpClass(cls):
        cls.builds = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.builds)

    def test_example(self):
        self.check_example("verilator", "h.active", "--panel", "dm-tft700", "--strap", "SELLVDS=low", cwd=self.builds,
                           MAKEFLAGS=UNOPTIMISED)
        report = json.loads((self.builds / "vpanel-example-verilator/report.json").read_text())
        self.assertEqual(rule(report, "signal.unknown")["status"], "unchecked")

    def assert_dual_pictures(self):
        for folder in "dual", "rises":
            self.assert_picture(PICTURE.repeat(2, axis=1), folder)

    def test_the_modules_add_no_warning_to_a_design(self):
        for module, settings in ("vpanel_rgb", []), ("vpanel_lvds", []), ("vpanel_lvds", ["-GLANES=8", "-GLANE_BITS=1"]):
            run("verilator", "--lint-only", "-Wall", "-y", self.hdl, *settings, self.hdl / f"{module}.v", cwd=self.folder)

    def test_the_manuals_examples_have_no_warning(self):
        instance = re.search(r"```verilog\n(.*?)```", (ROOT / "docs/simulators.md").read_text(), re.S)[1]
        (self.folder / "tb.v").write_text("module tb (input lcd_clk, lcd_hs, lcd_vs, lcd_de, input [4:0] lcd_r, lcd_b, "
                                          f"input [5:0] lcd_g);\n{instance}endmodule\n")
        for folder in self.folder, *{path.parent for path in (ROOT / "docs/examples").rglob("*.v")}:
            run("verilator", "--lint-only", "-Wall", "--timing", "-y", self.hdl, *folder.glob("*.v"), cwd=self.folder)

    def test_three_panels_in_a_careless_testbench(self):
        # Verilator's own objects take the longest to compile, so those of the example serve again.
        (self.folder / "obj_dir").mkdir()
        reused = [Path(shutil.copy(path, self.folder / "obj_dir")).name for path in self.builds.rglob("verilated*.o")]
        libraries = prefix() / "lib"
        run("verilator", "--cc", "--exe", "--build", "--top-module", "tb", "-y", self.hdl, BENCHES / "verilator.v",
            BENCHES / "small.v", BENCHES / "verilator.cpp", "-LDFLAGS", f"-L{libraries} -lvpanel-hdl -Wl,-rpath,{libraries}",
            "-MAKEFLAGS", " ".join([UNOPTIMISED, *(f"-o {name}" for name in reused)]), cwd=self.folder)
        model = self.folder / "obj_dir/Vtb"

        self.simulate(0, model)
        self.assertIn(self.saved_report()["whole_frames"], (9, 10))
        self.assertAlmostEqual(rule(self.saved_report(), "data.hold")["measured"]["min"], 50e-9, places=12)
        self.assert_picture(PICTURE)
        self.assert_dual_pictures()
        self.assertIn("vpanel TOP.tb.second: FAIL h.active", self.simulate(1, model, "+short"))

        for plusarg, ending in ("+deaf", "does not stop at gotFinish()"), ("+slow", "main has ended"):
            (self.folder / "report.json").unlink()
            self.assertRegex(self.simulate(0, model, plusarg), "(?s)second: the report.*" + re.escape(ending))
            self.assertIn(self.saved_report()["whole_frames"], range(9, 13))
        self.simulate(1, model, "+deaf", "+short")
        self.assertIn("as final() does", self.simulate(0, model, options="--finish-after 1000"))

        self.assertIn("never left 0", self.simulate(3, model, "+timeless"))
        for folder in "dual", "rises":
            shutil.rmtree(self.folder / folder)
        self.simulate(0, model, "+timeless", options="--clock 10MHz")
        self.assert_dual_pictures()

        (self.folder / "rgb.json").unlink()
        self.assertIn("rgb.json", self.simulate(2, model))
