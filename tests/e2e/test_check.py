"""`vpanel check` and `vpanel panels`, as a user meets them."""
import json
import os
import pty
import resource
import select
import subprocess
import time

from program import ROOT, VPANEL, ProgramTest, load_picture, rule, with_status
from waves import PICTURE, SMALL_SYNCED, small_vcd, small_words

PANEL = ("--panel", SMALL_SYNCED)
RAW = (*PANEL, "--format", "raw-rgb", "--clock", "10MHz")
ODD_NAMES = ("tick", "line", "frame", "valid", "pixels")
ODD_WIRING = [word for pair in zip(("clk", "hsync", "vsync", "de", "rgb"), ODD_NAMES) for word in ("--signal", "=".join(pair))]


class Check(ProgramTest):
    def write(self, content=None, name="tb.vcd"):
        (self.folder / name).write_text(small_vcd() if content is None else content)
        return name

    def on_terminal(self, *args, feed=None, **environment):
        """All that the program writes when its output and error are a terminal."""
        ours, theirs = pty.openpty()
        environment = {key: value for key, value in os.environ.items() if key != "NO_COLOR"} | {"TERM": "xterm"} | environment
        with subprocess.Popen([VPANEL, *map(str, args)], stdin=subprocess.PIPE, stdout=theirs, stderr=theirs,
                              cwd=self.folder, env=environment) as process:
            os.close(theirs)
            seen = feed(process.stdin, ours) if feed else b""
            process.stdin.close()
            try:
                while chunk := os.read(ours, 4096):
                    seen += chunk
            except OSError:  # Linux's word for the end of a terminal.
                pass
        os.close(ours)
        return seen.decode()

    def test_a_legal_trace_passes_and_gives_its_frames(self):
        text = self.succeed("check", self.write(), *PANEL, "--frames", "out/frames")
        self.assertIn("tb.vcd: 52 us, 2 whole frames, 10.000 MHz, 20 x 10", text)
        self.assertIn("wiring: clk=clk hsync=hsync vsync=vsync de=de r=rgb[23:16] g=rgb[15:8] b=rgb[7:0]", text)
        self.assertTrue(text.endswith("PASS: 26 rules met\n"), text)
        frames = sorted((self.folder / "out/frames").iterdir())
        self.assertEqual([frame.name for frame in frames], ["frame-000000.png", "frame-000001.png"])
        self.assertTrue((load_picture(frames[1]) == PICTURE).all())

    def test_a_failure_says_which_limit_by_how_much_and_where(self):
        done = self.run_vpanel("check", self.write(small_vcd(small_words(active=7))), *PANEL)
        self.assertEqual(done.returncode, 1)
        self.assertIn("FAIL h.active  7 clocks, limit 8 clocks  8 times, first at 0.015550 ms, frame 0 line 0", done.stdout)

    def test_json_has_every_rule_in_base_units(self):
        report = self.report("check", "-", *RAW, stdin=small_words(active=7).tobytes())
        self.assertEqual(len(report["rules"]), 26)
        self.assertEqual(rule(report, "h.period-time"), {
            "id": "h.period-time", "symbol": "", "basis": "datasheet", "status": "pass", "unit": "s", "min": 1.5e-6,
            "max": 3e-6, "limit": "1.5..3 us", "measured": {"min": 2e-6, "max": 2e-6}})
        self.assertIn("one row per cycle", rule(report, "data.hold")["reason"])
        first = report["violations"][0]
        self.assertEqual([first[key] for key in ("rule", "time_ps", "frame", "line", "measured", "count")],
                         ["h.active", 15_500_000, 0, 0, 7, 8])

    def test_raw_pins_can_be_rewired(self):
        words = small_words() ^ 1 << 26
        self.assertEqual(self.report("check", "-", *RAW, stdin=words.tobytes())["verdict"], "fail")
        self.succeed("check", "-", *RAW, "--signal", "de=!de", "--signal", "r=b", "--signal", "b=r", "--frames", "f",
                     stdin=words.tobytes())
        self.assertTrue((load_picture(self.folder / "f/frame-000000.png") == PICTURE[..., ::-1]).all())

    def test_too_little_is_incomplete_and_gives_a_partial_picture(self):
        report = self.report("check", self.write(small_vcd(small_words()[:180])), *PANEL, "--frames", "f")
        self.assertEqual((report["verdict"], report["reason"]), ("incomplete", "the trace holds no whole frame"))
        self.assertEqual(os.listdir(self.folder / "f"), ["partial.png"])
        picture = load_picture(self.folder / "f/partial.png")
        self.assertTrue((picture[:2] == PICTURE[:2]).all() and (picture[2:] == 255).all())

    def test_a_cut_file_is_judged_up_to_the_cut_with_a_warning(self):
        whole = small_vcd()
        done = self.run_vpanel("check", self.write(whole[:whole.index("#30000000") + 3]), *PANEL, "--json", "-")
        self.assertEqual((done.returncode, json.loads(done.stdout)["whole_frames"]), (0, 1))
        self.assertIn("warning: the file is cut short", done.stderr)

    def test_a_wiring_file_gives_what_its_flags_gave(self):
        trace = self.write(small_vcd(names=ODD_NAMES))
        self.assert_refused(["no signal for clk, hsync", "tick, line", "--signal clk=NAME"], "check", trace, *PANEL)
        by_flags = self.report("check", trace, *PANEL, *ODD_WIRING, "--save-wiring", "wiring.json")
        self.assertEqual(by_flags["verdict"], "pass")
        self.assertEqual(self.report("check", trace, *PANEL, "--wiring", "wiring.json"), by_flags)
        overridden = self.report("check", trace, *PANEL, "--signal", "de=!valid", "--wiring", "wiring.json")
        self.assertIn("h.active", with_status(overridden, "fail"))

    def test_a_wiring_file_holds_straps_and_its_mistakes_name_the_key(self):
        trace, fixed = self.write(), ("--panel", SMALL_SYNCED.with_name("small-fixed.json"))
        self.write('{"format": 1, "signals": {"clk": "!clk"}, "straps": {"RL": "high"}}', "w.json")
        self.assertEqual(self.report("check", trace, *fixed, "--wiring", "w.json")["scan"], "mirror-left-right")
        self.write('{"format": 1, "straps": {"RL": "up"}}', "w.json")
        self.assert_refused("w.json: straps.RL: a strap is low, high or open", "check", trace, *fixed, "--wiring", "w.json")
        self.write('{"format": 1, "signal": {}}', "w.json")
        self.assert_refused("w.json: signal: unknown key", "check", trace, *fixed, "--wiring", "w.json")

    def test_a_design_with_no_timescale_is_not_a_slow_clock(self):
        trace = self.write(small_vcd(timescale="1s"))
        report = self.report("check", trace, *PANEL)
        self.assertEqual((report["verdict"], rule(report, "clock.frequency")["status"]), ("incomplete", "unchecked"))
        self.assertIn("timescale", report["warnings"][0])
        self.assertEqual(self.report("check", trace, *PANEL, "--clock", "10MHz")["verdict"], "pass")
        self.assert_refused("--clock", "check", self.write(small_vcd().split("\n", 1)[1]), *PANEL)

    def test_a_dump_by_verilator_cannot_show_that_no_pin_is_unknown(self):
        def status(dump):
            return rule(self.report("check", self.write(dump), *PANEL), "signal.unknown")["status"]

        by_verilator = "$version Generated by VerilatedVcd $end\n" + small_vcd()
        edited = by_verilator.replace("#20050000\n1!", "#20050000\nx!")
        self.assertEqual(list(map(status, [small_vcd(), by_verilator, edited])), ["pass", "unchecked", "fail"])

    def test_wrong_usage_names_the_thing(self):
        trace = self.write()
        self.assert_refused("missing.vcd: cannot open", "check", "missing.vcd", *PANEL)
        self.assert_refused("empty.vcd: the input is empty", "check", self.write("", "empty.vcd"), *PANEL)
        self.assert_refused("bad.vcd:12: 'oops'", "check", self.write(small_vcd().replace("#0\n", "#0\n#0\noops\n", 1), "bad.vcd"), *PANEL)
        self.assert_refused("unknown panel 'lq104'", "check", trace, "--panel", "lq104")
        self.assert_refused("--panel is needed", "check", trace)
        self.assert_refused("a trace is needed", "check", *PANEL)
        self.assert_refused("no strap SC", "check", trace, *PANEL, "--strap", "SC=low")
        self.assert_refused("no rule 'h.nothing'", "check", trace, *PANEL, "--require", "h.nothing")
        self.assert_refused("unknown option '--frame'", "check", trace, *PANEL, "--frame", "x")
        self.assert_refused("--clock fast: expected a frequency", "check", trace, *PANEL, "--clock", "fast")
        self.assert_refused("unknown command 'chek'", "chek")

    def test_a_failed_write_is_an_error_and_leaves_the_older_report(self):
        trace = self.write()
        self.write("older", "report.json")
        self.assert_refused("report.json: cannot write", "check", trace, *PANEL, "--json", "report.json",
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual((self.folder / "report.json").read_text(), "older")
        self.assert_refused("frame-000000.png: cannot write", "check", trace, *PANEL, "--frames", ".",
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)))
        self.assertEqual(sorted(os.listdir(self.folder)), ["report.json", "tb.vcd"])
        self.assert_refused("No space left", "check", trace, *PANEL, "--json", "/dev/full")
        self.assert_refused("nowhere/r.json: cannot write", "check", trace, *PANEL, "--json", "nowhere/r.json")
        self.assert_refused("cannot create the folder", "check", trace, *PANEL, "--frames", trace)

    def test_a_closed_pipe_is_an_error(self):
        ours, theirs = os.pipe()
        os.close(ours)
        done = subprocess.run([VPANEL, "check", self.write(), *map(str, PANEL)], stdout=theirs, stderr=subprocess.PIPE, cwd=self.folder)
        os.close(theirs)
        self.assertEqual((done.returncode, done.stderr), (2, b"vpanel: standard output: cannot write: Broken pipe\n"))

    def test_an_input_is_never_an_output(self):
        trace = self.write()
        os.symlink(trace, self.folder / "link")
        self.assert_refused("is an input", "check", trace, *PANEL, "--json", "link")
        self.assert_refused("cannot both go to", "check", trace, *PANEL, "--json", "-", "--junit", "-")
        self.assert_refused("cannot both go to", "check", trace, *PANEL, "--json", "-", "--junit", "/dev/stdout")
        self.assertEqual((self.folder / trace).read_text(), small_vcd())

    def test_colour_only_on_a_terminal_and_names_stay_text(self):
        trace = self.write(name="a\x1b[2Jb.vcd")
        self.assertNotIn("\x1b", self.succeed("check", trace, *PANEL))
        self.assertIn("\x1b[1;32mPASS", self.on_terminal("check", trace, *PANEL))
        self.assertNotIn("\x1b", self.on_terminal("check", trace, *PANEL, NO_COLOR="1"))

    def test_long_input_shows_progress_on_a_terminal(self):
        def feed_until_progress(pipe, terminal):
            seen, deadline = b"", time.monotonic() + 120
            while b" MiB" not in seen and time.monotonic() < deadline:
                pipe.write(small_words(1)[60:260].tobytes())
                pipe.flush()
                seen += os.read(terminal, 4096) if select.select([terminal], [], [], 0.05)[0] else b""
            return seen
        self.assertIn("\r0 MiB", self.on_terminal("check", "-", *RAW, feed=feed_until_progress))
        self.assertIn(" \r{", self.on_terminal("check", "-", *RAW, "--json", "-", feed=feed_until_progress))


class Help(ProgramTest):
    def test_every_command_has_help(self):
        commands = [line.split()[0] for line in self.succeed("--help").splitlines() if line.startswith("  ")]
        self.assertLessEqual({"check", "panels", "probe"}, set(commands))
        for command in commands:
            self.assertIn(f"usage: vpanel {command} ", self.succeed(command, "--help"))
        self.assertRegex(self.succeed("--version"), r"^vpanel \d+\.\d+\.\d+\n$")

    def test_panels_are_listed_shown_and_copied(self):
        names = [line.split()[0] for line in self.succeed("panels").split("\n\n")[0].splitlines()]
        self.assertCountEqual(names, [path.stem for path in [*ROOT.glob("panels/*.json"), *ROOT.glob("panels/parts/*.json")]])
        self.assertRegex(self.succeed("panels", "tcg043"), r"h\.front-porch +thfp +4 clocks +5 clocks +65 clocks +datasheet")
        (self.folder / "mine.json").write_text(self.succeed("panels", "tcg104", "--file"))
        self.assertEqual(self.succeed("panels", "mine.json"), self.succeed("panels", "tcg104"))
