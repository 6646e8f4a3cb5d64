"""vpanel mode: judging, suggesting and printing."""
import re
import subprocess

from program import ProgramTest, rule, with_status

PANELS = ["tcg104", "tcg057"]
WQVGA = "9 480 485 495 525 272 280 282 288"


def fields(mode):
    flags = ["--clock", mode["clock_hz"]]
    for axis in "hv":
        for flag, key in [("active", "active"), ("front-porch", "front_porch"), ("sync-len", "sync"), ("back-porch", "back_porch")]:
            flags += [f"--{axis}{flag}", mode[axis][key]]
    return flags


class Judging(ProgramTest):
    def judge(self, modeline, *options, panel="tcg043"):
        return self.report("mode", "--panel", panel, "--modeline", modeline, *options)

    def test_the_back_porch_of_the_tcg043_includes_the_pulse(self):
        report = self.judge(WQVGA)
        self.assertEqual(report["mode"]["h"], {"active": 480, "front_porch": 5, "sync": 10, "back_porch": 30, "total": 525})
        self.assertEqual((report["verdict"], rule(report, "h.back-porch")["measured"]["min"]), ("pass", 40))
        self.assertEqual(rule(report, "data.hold")["status"], "unchecked")

    def test_it_agrees_with_check(self):
        for panel, modeline in [("tcg043", "9 480 482 523 525 272 274 284 286"),
                                ("tcg057", "25.175 640 656 752 800 480 490 492 525"), ("dm", "30 800 840 888 928 480 493 496 525")]:
            report = self.judge(modeline, panel=panel)
            self.succeed("gen", "--panel", panel, "-o", "trace", "--format", "raw", *fields(report["mode"]))
            checked = self.report("check", "trace", "--panel", panel, "--clock", report["mode"]["clock_hz"],
                                  "--format", "raw-lvds" if panel == "dm" else "raw-rgb")
            self.assertEqual(report["verdict"], "fail")
            self.assertEqual(with_status(report, "fail"), with_status(checked, "fail"))

    def test_the_nearest_mode(self):
        modeline = "9 480 482 523 525 272 274 284 286"
        self.assertIn("H 480 + front 4 + sync 41 + back 2", self.judge(modeline)["hints"][0]["text"])
        nearest = self.judge(modeline, "--nearest")
        self.assertEqual((nearest["verdict"], nearest["mode"]["h"]["total"]), ("pass", 527))
        self.assertEqual(self.judge(modeline, "--waive", "h.front-porch")["verdict"], "pass")
        self.assertEqual(self.judge(WQVGA, "--require", "data.hold")["verdict"], "incomplete")

    def test_the_nearest_mode_keeps_clear_of_limits_in_time(self):
        fast = self.judge("42 800 840 900 1000 600 601 605 610", "--nearest", panel="tcg084")["mode"]
        self.assertEqual((fast["clock_hz"], fast["h"]["total"]), (42e6, 1019))
        too_fast = self.judge("75 1024 1048 1184 1200 768 771 777 801", "--nearest", panel="tcg104")["mode"]
        self.assertTrue(69.2 < too_fast["refresh_hz"] <= 69.3, too_fast)
        close_but_legal = self.judge("9.545 480 485 495 525 272 280 282 288", "--nearest")["mode"]
        self.assertEqual(close_but_legal["h"]["total"], 525)

    def test_polarities(self):
        report = self.judge(WQVGA + " +HSync -VSync")
        self.assertEqual((report["verdict"], [hint["id"] for hint in report["hints"]]), ("fail", ["sync-polarity"]))
        self.assertEqual(self.judge("40 800 840 968 1056 600 601 605 628 +hsync +vsync", panel="tcg084")["hints"], [])

    def test_the_rule_on_polarity(self):
        legal_either_way = "9 480 488 492 532 272 280 282 288"
        for panel, modeline, status, verdict in [("tcg043", f"{legal_either_way} +hsync -vsync", "warn", "pass"),
                                                 ("tcg043", f"{legal_either_way} -hsync -vsync", "pass", "pass"),
                                                 ("tcg043", f"{legal_either_way} -hsync", "unchecked", "pass"),
                                                 ("tcg057", "25.175 640 656 752 800 480 491 493 525 -hsync +vsync", "fail", "fail")]:
            report = self.judge(modeline, panel=panel)
            self.assertEqual((rule(report, "sync.polarity")["status"], report["verdict"]), (status, verdict))
            self.assertEqual([hint["id"] for hint in report["hints"]], ["sync-polarity"] * ("+" in modeline))

    def test_pixelclk_active_names_the_edge_that_drives(self):
        for panel, value in [("tcg043", 0), ("tcg057", 1)]:
            node = self.succeed("mode", "--panel", panel, "--print", "dts")
            self.assertIn(f"pixelclk-active = <{value}>", node)
            wrong = node.replace(f"pixelclk-active = <{value}>", f"pixelclk-active = <{1 - value}>")
            hints = self.report("mode", "--panel", panel, "--device-tree", "-", stdin=wrong.encode())["hints"]
            self.assertEqual([hint["id"] for hint in hints], ["clock-edge"])

    def test_forms_of_a_modeline(self):
        for modeline in [f'Modeline "480x272 at 60" {WQVGA}', f"480x272_60.00 {WQVGA}", f'# 59.52 Hz\nModeLine "a"\t{WQVGA} -hsync\r\n']:
            self.assertEqual(self.judge(modeline)["mode"], self.judge(WQVGA)["mode"])

    def test_bad_input(self):
        for words, *options in [
            ("ends before vtotal", "--modeline", WQVGA[:-4]), ("'4.5'", "--modeline", WQVGA.replace("485", "4.5")),
            ("hsyncstart (5) is less", "--modeline", "9 480 5 10 30 272 8 2 6"), ("'interlace'", "--modeline", WQVGA + " interlace"),
            ("the clock is ''", "--modeline", ""), ("--hsync-len is missing", "--clock", "9M", "--hfront-porch", "5"),
            ("one way", "board.dts", "--modeline", WQVGA), ("--print svg", "--print", "svg"),
            ("the clocks that work are 8..12 MHz", "--clock", "6MHz"),
        ]:
            self.assert_refused(words, "mode", "--panel", "tcg043", *options)


class Printing(ProgramTest):
    def tool(self, *command):
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def test_a_suggestion_keeps_the_clock(self):
        report = self.report("mode", "--panel", "tcg043", "--clock", "12MHz")
        self.assertEqual((report["verdict"], report["mode"]["clock_hz"], report["mode"]["h"]["total"]), ("pass", 12e6, 667))

    def test_a_printed_clock_passes(self):
        """Each line is within 10 ppm of its shortest or longest time, so one way of rounding fails."""
        for clock_hz, total in [(9_563_600, 526), (9_545_454.5, 525), (8_076_924, 525), (8_092_308.4, 526)]:
            mode = {"clock_hz": clock_hz, "h": {"active": 480, "front_porch": total - 520, "sync": 10, "back_porch": 30},
                    "v": {"active": 272, "front_porch": 8, "sync": 2, "back_porch": 6}}
            for style, pattern, unit in [("drm", r"clock = (\d+)", 1e3), ("dts", r"frequency = <(\d+)", 1), ("modeline", r'" (\S+)', 1e6),
                                         ("verilog", r"HZ += (\d+)", 1), ("vhdl", r"HZ.*= (\d+)", 1), ("text", r"(\S+) MHz", 1e6)]:
                printed = self.succeed("mode", "--panel", "tcg043", *fields(mode), "--print", style)
                printed_hz = float(re.search(pattern, printed)[1]) * unit
                self.assertLess(abs(printed_hz - clock_hz), 1000 if style == "drm" else 1)
                self.succeed("mode", "--panel", "tcg043", *fields(mode | {"clock_hz": printed_hz}))

    def test_every_form_reads_back(self):
        for panel in PANELS:
            mode = self.report("mode", "--panel", panel)["mode"]
            node, modeline = (self.succeed("mode", "--panel", panel, "--print", style) for style in ("dts", "modeline"))
            (self.folder / "board.dts").write_text(f"/dts-v1/;\n/ {{ panel {{\n{node}}}; }};\n")
            self.tool("dtc", "-o", "board.dtb", "board.dts")
            for options in [fields(mode), ["--modeline", modeline], ["--device-tree", "board.dtb"]]:
                report = self.report("mode", "--panel", panel, *options)
                self.assertEqual((report["verdict"], report["mode"], report["hints"]), ("pass", mode, []))
            self.succeed("import", "board.dtb", "-o", "imported.json")
            self.assertEqual(self.report("mode", "--panel", "imported.json")["mode"], mode)
            if panel == "tcg057":
                self.assertEqual(self.succeed("mode", "--panel", "imported.json", "--print", "dts"), node)

    def test_verilog_runs(self):
        constants = self.succeed("mode", "--panel", "tcg043", "--print", "verilog")
        (self.folder / "top.v").write_text(
            f'module top;\n{constants}initial $display("%0d %0d %0d %b", H_TOTAL, H_BACK_PORCH, V_TOTAL, HSYNC_ACTIVE);\nendmodule\n')
        self.tool("iverilog", "-o", "top", "top.v")
        self.assertEqual(self.tool("vvp", "top"), "525 30 288 0\n")

    def test_vhdl_and_drm(self):
        vhdl, drm = (self.succeed("mode", "--panel", "tcg057", "--print", style) for style in ("vhdl", "drm"))
        self.assertRegex(vhdl, r"constant H_TOTAL +: natural := 800;")
        self.assertRegex(vhdl, r"constant DE_ACTIVE +: std_logic := '1';")
        for part in [".clock = 25180,", ".hsync_end = 640 + 16 + 96,", "DRM_MODE_FLAG_NHSYNC", "PIXDATA_SAMPLE_NEGEDGE"]:
            self.assertIn(part, drm)

    def test_a_failing_mode_is_not_printed(self):
        done = self.run_vpanel("mode", "--panel", "tcg057", "--modeline", WQVGA, "--print", "dts")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("nearest legal mode", done.stderr)
