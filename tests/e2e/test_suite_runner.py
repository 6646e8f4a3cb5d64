"""`vpanel test`: choosing cases, reporting them, and --update."""
import base64
import io
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import xml.etree.ElementTree as ElementTree
import zlib

import numpy as np
from PIL import Image

from program import ROOT, VPANEL, ProgramTest, load_picture

PASSES = {"verdict": "pass"}
BARS = np.array([[[255 * (bits >> shift & 1) for shift in (2, 1, 0)] for bits in (7, 6, 3, 2, 5, 4, 1, 0)]] * 4, np.uint8)
BARS_CRC = f"crc32:{zlib.crc32(BARS.tobytes()):08x}"


class RunnerTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.suite = self.folder / "suite"
        self.suite.mkdir()
        shutil.copy(ROOT / "tests/support/panels/small-lvds.json", self.suite / "panel.json")

    def write(self, name="v.json", **keys):
        vector = {"format": 1, "panel": "panel.json"} | ({} if "trace" in keys else {"generate": {}}) | keys
        (self.suite / name).write_text(json.dumps(vector))

    def write_cases(self, name, *names):
        self.write(name, cases=[{"name": each, "expect": PASSES} for each in names])

    def write_spoiled_picture(self):
        picture = BARS.copy()
        picture[2, 5, 0] -= 4
        Image.fromarray(picture).save(self.suite / "spoiled.png")
        return picture

    def run_suite(self, exit_code, *args):
        done = self.run_vpanel("test", "suite", *args)
        self.assertEqual(done.returncode, exit_code, done.stdout + done.stderr)
        return done.stdout


class SelectionTest(RunnerTest):
    def test_folders_filters_and_shards(self):
        self.write_cases("b.json", "one", "two", "three")
        (self.suite / "a").mkdir()
        (self.suite / "a/loop").symlink_to("..")
        self.write("a/single.json", panel="../panel.json", expect=PASSES)
        every = ["suite/a/single.json", "suite/b.json: one", "suite/b.json: two", "suite/b.json: three"]
        self.assertEqual(self.run_suite(0, "suite/b.json", "--list").splitlines(), every)
        self.assertEqual(self.run_suite(0, "-v").splitlines(),
                         [f"pass {each}" for each in every] + ["4 cases: 4 passed, 0 failed, 0 errors"])
        self.assertEqual(self.run_suite(0, "--list", "--filter", "b.*t?o", "--filter", "single").splitlines(), every[::2])
        shards = [self.run_suite(0, "--list", "--shard", f"{index}/3").splitlines() for index in (1, 2, 3)]
        self.assertEqual(shards, [every[::3], every[1:2], every[2:3]])
        self.assertIn("2 cases: 2 passed", self.run_suite(0, "--shard", "1/3"))

    def test_running_nothing_is_an_error(self):
        self.assert_refused("suite holds no vector", "test", "suite")
        self.assert_refused("missing", "test", "missing")
        self.assert_refused("is needed", "test")
        self.write_cases("v.json", "one")
        self.assert_refused("'two' matches none", "test", "suite", "--filter", "two")
        for shard in ("0/2", "3/2", "1", "1/0", "a/b", "1/2x", "/2"):
            self.assert_refused("--shard", "test", "suite", "--shard", shard)
        self.assert_refused("is an input", "test", "suite", "--junit", "suite/v.json")

    def test_outcomes_keep_their_order_on_many_threads(self):
        names = [f"case {number}" for number in range(100)]
        self.write_cases("v.json", *names)
        self.assertEqual(re.findall("json: (.*)", self.run_suite(0, "-v", "-j", 5)), names)


class ExpectationTest(RunnerTest):
    def test_a_trace_with_its_wiring_and_straps(self):
        self.succeed("gen", "--panel", "suite/panel.json", "-o", "suite/t.raw", "--strap", "MODE=low")
        (self.suite / "wiring.json").write_text('{"format": 1, "straps": {"MODE": "low"}}')
        Image.fromarray(BARS[::-1, ::-1]).save(self.suite / "turned.png")
        self.write(trace="t.raw", trace_format="raw-lvds", clock="10MHz", wiring="wiring.json", cases=[
            {"name": "plain", "expect": {"verdict": "pass", "frames": [BARS_CRC], "rules": {"lvds.unused-bits": "pass"}}},
            {"name": "turned", "straps": {"SC": "high"}, "expect": {"picture": "turned.png"}},
            {"name": "no DE", "signals": {"lane2": "0"}, "expect": {"verdict": "incomplete", "whole_frames": 0}},
            {"name": "fast", "clock": 13e6, "waive": ["clock.frequency"],
             "expect": {"verdict": "pass", "measured": {"clock.frequency": {"max": "12.9 MHz", "tolerance": 1e5}}}},
            {"name": "demanding", "require": ["lvds.skew"], "expect": {"verdict": "incomplete"}},
            {"name": "strict", "generate": {"fault": "lvds.skew"}, "strict": True, "expect": {"failing": ["lvds.skew"]}},
        ])
        self.assertIn("6 cases: 6 passed", self.run_suite(0))

    def test_several_files_are_one_capture(self):
        for name, rise_ms in [("vdd", 9), ("video", 13)]:
            (self.suite / f"{name}.vcd").write_text(
                f"$timescale 1ms $end $var wire 1 ! {name} $end $enddefinitions $end #0 0! #{rise_ms} 1! #50\n")
        self.write(panel="tcg104", trace=["vdd.vcd", "video.vcd"], cases=[
            {"name": "as recorded", "expect": {"failing": ["power.vdd-to-video"]}},
            {"name": "moved", "offsets": {"vdd.vcd": "-8ms"}, "expect": {"measured": {"power.vdd-to-video": "12 ms"}}}])
        self.assertIn("2 cases: 2 passed", self.run_suite(0))

    def test_each_failure_shows_expected_beside_seen(self):
        failures = [
            (PASSES, 'verdict: expected "pass", seen "fail"'),
            ({"failing": []}, 'failing: expected [], seen ["h.period"]'),
            ({"failing": ["h.period", "v.period"]}, 'expected ["h.period", "v.period"], seen ["h.period"]'),
            ({"warning": ["lvds.skew"]}, 'warning: expected ["lvds.skew"], seen []'),
            ({"rules": {"lvds.skew": "pass"}}, 'rules.lvds.skew: expected "pass", seen "unchecked"'),
            ({"measured": {"h.period": 20}}, 'measured.h.period: expected 20, seen {"min": 17, "max": 20}'),
            ({"measured": {"h.period": {"min": 19, "tolerance": 1}}}, "measured.h.period.min: expected 19, seen 17"),
            ({"measured": {"clock.frequency": "9 MHz"}}, 'expected "9 MHz", seen "10 MHz"'),
            ({"measured": {"lvds.skew": 0}}, "expected 0, seen nothing: "),
            ({"whole_frames": 2}, "whole_frames: expected 2, seen 1"),
            ({"picture": "crc32:00000000"}, f'expected "crc32:00000000", seen "{BARS_CRC}" in frame 0'),
            ({"frames": [BARS_CRC] * 2}, "frames: expected 2 whole frames, seen 1 whole frame"),
        ]
        self.write(generate={"fault": "h.period"},
                   cases=[{"name": f"<{index}>", "expect": each[0]} for index, each in enumerate(failures)])
        printed = self.run_suite(1, "--junit", "out.xml")
        cases = ElementTree.parse(self.folder / "out.xml").findall("*/testcase")
        self.assertEqual([case.get("name") for case in cases], [f"<{index}>" for index in range(len(failures))])
        for case, (_, line) in zip(cases, failures):
            self.assertIn(line, printed)
            self.assertIn(line, case.find("failure").get("message"))
        self.assertRegex(printed, "FAIL h.period +17 clocks")
        self.assertTrue(printed.endswith("12 cases: 0 passed, 12 failed, 0 errors\n"))

    def test_too_little_seen_does_not_pass(self):
        self.write(generate={"lines": 2}, cases=[
            {"name": "rules", "expect": {"failing": []}},
            {"name": "picture", "expect": {"verdict": "incomplete", "picture": BARS_CRC}}])
        printed = self.run_suite(1)
        self.assertIn('seen "incomplete"', printed)
        self.assertIn("seen 0 whole frames", printed)

    def test_a_picture_that_differs_is_located_and_saved(self):
        self.write_spoiled_picture()
        self.write(cases=[{"name": f"../within {levels}", "expect": {"picture": "spoiled.png", "tolerance": levels}}
                          for levels in (3, 4)])
        printed = self.run_suite(1, "--failures", "out")
        self.assertIn("1 differing pixel in frame 0; the first, (5, 2), is #ff0000 and not #fb0000", printed)
        self.assertIn("1 passed, 1 failed", printed)
        saved = dict(re.findall(r"(\w+) picture: (out/[\w-]+\.png)", printed))
        np.testing.assert_array_equal(load_picture(self.folder / saved["seen"]), BARS)
        marked = (load_picture(self.folder / saved["difference"]) == [255, 0, 255]).all(axis=2)
        self.assertEqual(np.argwhere(marked).tolist(), [[2, 5]])

    def test_the_page_has_the_three_pictures_and_keeps_names_as_text(self):
        spoiled = self.write_spoiled_picture()
        self.write(cases=[{"name": "<script>bad", "expect": {"picture": "spoiled.png"}},
                          {"name": "good <b>", "expect": PASSES}, {"name": "broken", "expect": {"<i>": 1}}])
        page = self.run_suite(2, "--html", "-")
        self.assertTrue(page.lower().startswith("<!doctype html>"))
        for text in ("3 cases: 1 passed, 1 failed, 1 error", "&lt;script&gt;bad", "good &lt;b&gt;", "expect.&lt;i&gt;"):
            self.assertIn(text, page)
        self.assertNotRegex(page, "<script|<i>|https?://")
        expected, seen, difference = (load_picture(io.BytesIO(base64.b64decode(data)))
                                      for data in re.findall("data:image/png;base64,([A-Za-z0-9+/=]+)", page))
        np.testing.assert_array_equal(expected, spoiled)
        np.testing.assert_array_equal(seen, BARS)
        self.assertEqual(difference[2, 5].tolist(), [255, 0, 255])

    def test_a_broken_vector_names_its_file_and_key_and_stops_no_other(self):
        Image.new("RGB", (9, 5)).save(self.suite / "large.png")
        broken = [
            ({"expect": {}}, "expect: the case expects nothing"),
            ({"expect": {"measured": {}}}, "expect.measured: this is empty"),
            ({"expect": {"tolerance": 1}}, "expect.tolerance: "),
            ({"expect": {"verdikt": "pass"}}, "expect.verdikt: unknown key"),
            ({"expect": {"verdict": "good"}}, "expect.verdict: expected one of"),
            ({"expect": {"failing": ["h.nothing"]}}, "expect.failing[0]: small-lvds has no rule"),
            ({"expect": {"measured": {"h.period": "20 ns"}}}, "expect.measured.h.period: expected a value"),
            ({"expect": {"picture": "crc32:123"}}, "expect.picture: expected eight"),
            ({"expect": {"picture": "large.png"}}, "expect.picture: suite/large.png"),
            ({"expect": {"frames": ["missing.png"]}}, "expect.frames[0]: suite/missing.png"),
            ({"colour": "red"}, "colour: unknown key"),
            ({"panel": "nothing"}, "panel: unknown panel"),
            ({"straps": {"RL": "low"}}, "straps.RL: "),
            ({"trace": "missing.vcd"}, "trace: suite/missing.vcd"),
            ({"trace": "t.vcd", "generate": {}}, ": expected one input"),
            ({"clock": "9MHz"}, "clock: this is for a"),
            ({"generate": {"patern": "bars"}}, "generate.patern: unknown key"),
            ({"generate": {"frames": 0}}, "generate.frames: expected a whole number"),
            ({"generate": {"hactive": 0}}, "generate: the mode is impossible"),
            ({"name": "0"}, "name: another case is called"),
        ]
        self.write(cases=[{"name": str(index), "expect": PASSES} | each[0] for index, each in enumerate(broken)])
        (self.suite / "cut.json").write_text('{"format": 1,\n')
        self.write("newer.json", format=2, expect=PASSES)
        self.write("silent.json")
        self.write_cases("z.json", "sound")
        printed = self.run_suite(2, "--junit", "out.xml")
        for index, (_, cause) in enumerate(broken):
            self.assertIn(f"suite/v.json: cases[{index}]{'' if cause[0] == ':' else '.'}{cause}", printed)
        for text in ("suite/cut.json:2:1: ", "suite/newer.json: format: version 2", "suite/silent.json: expect: ",
                     "24 cases: 1 passed, 0 failed, 23 errors"):
            self.assertIn(text, printed)
        self.assertEqual(len(ElementTree.parse(self.folder / "out.xml").findall("*/*/error")), 23)
        self.assertIn("suite/cut.json", self.run_suite(2, "--filter", "sound"))


class UpdateTest(RunnerTest):
    LAYOUT = ('\ufeff{ "format":1,"note" : "a \\" ] } é",\r\n\t"panel": "panel.json", "generate": {"fault": "h.period"},\r\n'
              '"cases": [{"name": "old", "expect": {"failing"  :%s , "whole_frames": 1.0e0,\r\n'
              '"measured": {"clock.frequency": %s, "h.period": {"min": %s}}, "frames": %s}},\r\n'
              '{"expect": %s, "name": "new"}]}\r\n\r\n')
    STALE = LAYOUT % ("[ ]", '"9000kHz"', "18", '["crc32:00000000", "crc32:00000001"]', "{\r\n}")

    def test_only_the_values_that_differ_change(self):
        (self.suite / "v.json").write_bytes(self.STALE.encode())
        printed = self.run_suite(0, "--update")
        self.assertIn('UPDATED suite/v.json: old\n', printed)
        self.assertIn('failing: [] -> ["h.period"]', printed)
        filled = f'{{"verdict": "fail", "failing": ["h.period"], "frames": ["{BARS_CRC}"]}}'
        fresh = self.LAYOUT % ('["h.period"]', '"10000kHz"', "17", f'["{BARS_CRC}"]', filled)
        self.assertEqual((self.suite / "v.json").read_bytes(), fresh.encode())
        self.assertIn("nothing was updated", self.run_suite(0, "--update"))

    def test_pictures_are_rewritten_or_made_but_never_the_one_that_is_sent(self):
        spoiled = self.write_spoiled_picture()
        self.write(generate={"frames": 2}, expect={"frames": ["spoiled.png", "new.png"]})
        self.run_suite(0, "--update")
        for name in ("spoiled.png", "new.png"):
            np.testing.assert_array_equal(load_picture(self.suite / name), BARS)
        self.write_spoiled_picture()
        self.write(generate={"image": "spoiled.png"}, straps={"SC": "high"}, expect={"picture": "spoiled.png"})
        self.run_suite(1, "--update")
        np.testing.assert_array_equal(load_picture(self.suite / "spoiled.png"), spoiled)

    def test_a_write_that_fails_leaves_the_file_whole(self):
        (self.suite / "v.json").write_bytes(self.STALE.encode())
        self.assert_refused("suite/v.json", "test", "suite", "--update",
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual((self.suite / "v.json").read_bytes(), self.STALE.encode())
        self.assertEqual(sorted(os.listdir(self.suite)), ["panel.json", "v.json"])

    def test_an_interrupted_update_changes_nothing(self):
        (self.suite / "a.json").write_bytes(self.STALE.encode())
        os.mkfifo(self.suite / "slow.vcd")
        self.write("b.json", trace="slow.vcd", expect=PASSES)
        with subprocess.Popen([VPANEL, "test", "suite", "--update", "-j", "1"], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            with open(self.suite / "slow.vcd", "w"):  # This returns once the last case is reading it.
                process.send_signal(signal.SIGINT)
                _, told = process.communicate(timeout=60)
        self.assertEqual(process.returncode, 2)
        self.assertIn("stopped after", told)
        self.assertEqual((self.suite / "a.json").read_bytes(), self.STALE.encode())
