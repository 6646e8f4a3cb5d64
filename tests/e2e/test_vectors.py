"""Runs the suite in vectors/."""
import xml.etree.ElementTree as ElementTree

from program import ROOT, ProgramTest


class SuiteTest(ProgramTest):
    def test_every_case_passes(self):
        self.succeed("test", ROOT / "vectors", "--junit", "out.xml")
        suite = ElementTree.parse(self.folder / "out.xml").getroot().find("testsuite")
        cases = suite.findall("testcase")
        self.assertGreaterEqual(len(cases), 300)
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors", "skipped")],
                         [str(len(cases)), "0", "0", "0"])
        covered = {case.get("classname").split("/")[-2] for case in cases}
        self.assertEqual(covered, {"parts", *(path.stem for path in (ROOT / "panels").glob("*.json"))})
