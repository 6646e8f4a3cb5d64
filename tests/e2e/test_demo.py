"""The README's demo, in the real simulator."""
import os
import subprocess

from program import ROOT, VPANEL, ProgramTest, load_picture


class Demo(ProgramTest):
    def demo(self, *args):
        headless = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
        return subprocess.run([ROOT / "docs/examples/demo/run", VPANEL, self.folder, *args], env=headless,
                              check=True, capture_output=True, text=True).stdout

    def test_the_controller_passes_and_draws_its_bars(self):
        self.assertIn("\nPASS: ", self.demo())
        picture = load_picture(self.folder / "frames/frame-000001.png")
        self.assertEqual([tuple(picture[100, x]) for x in (30, 90, 390)], [(248, 252, 248), (248, 252, 0), (0, 0, 248)])

    def test_the_faulty_controller_gives_the_report_in_the_readme(self):
        report = self.demo("faulty").split("\n", 1)[1].split("\n\nThe trace")[0]
        self.assertIn(report, (ROOT / "README.md").read_text())
