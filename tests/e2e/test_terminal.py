"""The wording of the report for a terminal."""
import json

from program import ProgramTest
from waves import SMALL_SYNCED, small_vcd

EDGE_TIME = {"id": "clock.edge-time", "max": 9, "unit": "ns", "basis": "datasheet"}


class TerminalTest(ProgramTest):
    def test_a_count_that_reads_as_one_is_singular(self):
        self.succeed("gen", "--panel", "tcg043", "--link", "none", "--power", "-o", "t.vcd",
                     "--fault", "power.disp-off-to-backlight-off")
        self.assertNotIn(" 1 frames", self.run_vpanel("check", "t.vcd", "--panel", "tcg043", "--verbose").stdout)

    def test_a_voltage_rule_on_a_panel_with_no_supply_keeps_its_own_reason(self):
        (self.folder / "t.vcd").write_text(small_vcd())
        for controls in ([], ["disp"]):
            panel = json.loads(SMALL_SYNCED.read_text()) | {"controls": controls}
            panel["rules"].append(EDGE_TIME)
            (self.folder / "p.json").write_text(json.dumps(panel))
            check = ("check", "t.vcd", "--panel", "p.json")
            reason = self.report(*check)["rules"][-1]["reason"]
            self.assertIn(f"not checked: clock.edge-time ({reason})", self.succeed(*check))
