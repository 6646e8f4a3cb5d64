"""Panel files of each released format, files that extend others, and their mistakes."""
import json
from pathlib import Path

from pictures import PANELS, limit
from program import ROOT, ProgramTest, rule, with_status
from waves import vcd

MS = 10**9


class FileTest(ProgramTest):
    def write(self, path, **keys):
        (self.folder / path).parent.mkdir(exist_ok=True)
        (self.folder / path).write_text(json.dumps({"format": 2, "name": Path(path).stem, **keys}))
        return path


class Released(FileTest):
    def test_the_first_five_open_whole_as_format_1_had_them(self):
        paths = list((ROOT / "tests/e2e/released/format-1").glob("*.json"))
        self.assertEqual(len(paths), 5)
        for path in paths:
            self.succeed("gen", "--panel", path, "-o", "a.vcd", "--lines", "40", "--fault", "h.period")
            report = self.report("check", "a.vcd", "--panel", path)
            written = json.loads(path.read_text())["rules"]
            self.assertEqual([found["id"] for found in report["rules"]], [found["id"] for found in written])
            self.assertIn("h.period", with_status(report, "fail"))
            for found in written:
                if found.get("unit") in ("clk", "line") and isinstance(found.get("min"), int):
                    self.assertEqual(rule(report, found["id"])["min"], found["min"])

    def test_format_1_has_no_later_keys(self):
        self.assert_refused(['"format": 2', "extends"], "panels", self.write("a.json", format=1, extends="st7262"))


class Extends(FileTest):
    def test_a_module_is_its_chip_and_a_few_lines(self):
        self.write("chips/chip.json", extends="st7701s", rules=[limit("clock.frequency", 10, 16, 20, "MHz")])
        self.write("modules/round.json", extends="../chips/chip.json", width=400, height=400, without=["h.sync-width"],
                   rules=[limit("v.front-porch", 9, 10, 11, "line")])
        report = self.report("mode", "--panel", "modules/round.json")
        self.assertEqual([rule(report, name)["max"] for name in ("clock.frequency", "v.front-porch", "h.active")], [20e6, 11, 400])
        self.assertNotIn("h.sync-width", [found["id"] for found in report["rules"]])

    def test_a_loop_is_refused(self):
        self.write("a.json", extends="b.json")
        self.write("b.json", extends="./a.json")
        self.assert_refused(["b.json: extends", "loop"], "panels", "a.json")
        self.assert_refused(["extends", "st7262"], "panels", self.write("c.json", extends="st7226"))

    def test_all_mistakes_come_in_one_run(self):
        self.assert_refused(
            ["widht: unknown key", "width", "rules[0].modes[0]: unknown mode 'HV'; write one of SYNC-DE, DE, SYNC",
             "rules[1].id", "write clock.duty", "rules[2].from: vgh-valid is no event", "rules[3].unit", "inputs[0].pins[0]: standby is not declared"],
            "panels", self.write("a.json", extends="st7262", widht=800, inputs=[{"pins": ["standby"], "supply": "vdd", "low_max": 1, "high_min": 2}], rules=[
                limit("h.period", 1, 2, 3, "clk") | {"modes": ["HV"]}, limit("clock.dutty", 40, 50, 60, "%"),
                limit("power.x", 1, 2, 3, "ms") | {"from": "vgh-valid", "to": "video-starts"}, limit("v.period", 1, 2, 3, "ns")]))


class NamedPins(FileTest):
    def test_any_supply_or_control_is_found_by_its_name(self):
        rail = {"nominal": 1.8, "starts": 0.2, "valid": 1.6}
        self.write("a.json", **PANELS["synced"] | {
            "format": 2, "supplies": {"vdd": rail, "vdd_io": rail, "vee2": {"nominal": -5, "starts": -0.3, "valid": -4.5}},
            "controls": [{"name": "sleep_n", "active": "low"}], "rules": [
                limit("power.io", 5, 6, 7, "ms") | {"from": "vdd-valid", "to": "vdd-io-valid"},
                limit("power.vee", 5, 6, 7, "ms") | {"from": "vdd-io-valid", "to": "vee2-valid", "note": "or it latches up"},
                limit("power.wake", 5, 6, 7, "ms") | {"from": "vee2-valid", "to": "sleep-n-released"}]})
        for vee_ms, failing in [(22, set()), (20, {"power.vee", "power.wake"})]:
            (self.folder / "a.vcd").write_text(vcd({
                "VDD": [(0, 0.0), (10 * MS, 1.8)], "VDD_IO": [(0, 0.0), (16 * MS, 1.8)], "lcd_vee2": [(0, 0.0), (vee_ms * MS, -5.0)],
                "SLEEP_N": [(0, 0), (28 * MS, 1)]}, 40 * MS))
            report = self.report("check", "a.vcd", "--panel", "a.json")
            self.assertEqual((with_status(report, "fail"), len(with_status(report, "pass"))), (failing, 3 - len(failing)))
        self.assertIn("or it latches up", self.run_vpanel("check", "a.vcd", "--panel", "a.json").stdout)
