"""`vpanel check` with --junit, --expect and --tolerance."""
import xml.etree.ElementTree as ElementTree

import numpy as np
from PIL import Image

from program import ProgramTest, with_status

CHECK = ["check", "in.raw", "--panel", "tcg043", "--format", "raw-rgb", "--clock", "9MHz"]


class CheckOutputTest(ProgramTest):
    def generate(self, *args):
        self.succeed("gen", "--panel", "tcg043", "-o", "in.raw", *args)

    def junit_cases(self, exit_code, *args):
        done = self.run_vpanel(*CHECK, "--junit", "-", *args)
        self.assertEqual(done.returncode, exit_code, done.stderr)
        suite = ElementTree.fromstring(done.stdout).find("testsuite")
        for attribute, path in [("tests", "testcase"), ("failures", "*/failure"), ("errors", "*/error"),
                                ("skipped", "*/skipped")]:
            self.assertEqual(int(suite.get(attribute)), len(suite.findall(path)))
        return {case.get("name"): case for case in suite}

    def test_each_rule_is_a_test_case(self):
        self.generate("--fault", "h.front-porch", "--line", 5)
        report, cases = self.report(*CHECK), self.junit_cases(1)
        self.assertEqual(list(cases), [each["id"] for each in report["rules"]])
        self.assertEqual([name for name, case in cases.items() if case.find("failure") is not None], ["h.front-porch"])
        self.assertRegex(cases["h.front-porch"].find("failure").get("message"), "3 clocks.*4..65.*line 5")
        self.assertIn("unchecked", {each["status"] for each in report["rules"]})
        for each in report["rules"]:
            skipped = cases[each["id"]].find("skipped")
            self.assertEqual(skipped is not None, "reason" in each)
            if skipped is not None:
                self.assertIn(each["reason"], skipped.get("message"))
        self.assertIsNone(self.junit_cases(0, "--waive", "h.front-porch")["h.front-porch"].find("failure"))

    def test_an_incomplete_check_is_not_green(self):
        self.generate("--lines", 20)
        self.assertIn("no whole frame", self.junit_cases(3)["incomplete"].find("error").get("message"))

    def test_each_whole_frame_is_held_against_the_picture(self):
        picture = np.random.default_rng(1).integers(10, 240, (272, 480, 3), np.uint8)
        Image.fromarray(picture).save(self.folder / "sent.png")
        picture[30, 200, 1] += 3
        Image.fromarray(picture).save(self.folder / "other.png")
        self.generate("--image", "sent.png", "--frames", 2)
        self.assertIn("picture.expected", with_status(self.report(*CHECK, "--expect", "sent.png"), "pass"))
        report = self.report(*CHECK, "--expect", "other.png", "--tolerance", 2)
        self.assertEqual([[each[key] for key in ("rule", "frame", "line", "count")] for each in report["violations"]],
                         [["picture.expected", 0, 30, 2]])
        self.assertIn("(200, 30)", self.run_vpanel(*CHECK, "--expect", "other.png").stdout)
        self.succeed(*CHECK, "--expect", "other.png", "--tolerance", 3)

    def test_no_whole_frame_meets_no_picture(self):
        self.generate("--lines", 20, "--save-picture", "shown.png")
        report = self.report(*CHECK, "--expect", "shown.png")
        self.assertEqual(report["verdict"], "incomplete")
        self.assertIn("picture.expected", with_status(report, "unchecked"))

    def test_a_picture_that_cannot_serve_is_refused(self):
        self.generate("--lines", 20)
        Image.new("RGB", (640, 480)).save(self.folder / "large.png")
        self.assert_refused(["large.png", "640", "480", "272"], *CHECK, "--expect", "large.png")
        self.assert_refused("in.raw", *CHECK, "--expect", "in.raw")
        Image.new("RGB", (480, 272)).save(self.folder / "right.png")
        self.assert_refused("is an input", *CHECK, "--expect", "right.png", "--junit", "right.png")
