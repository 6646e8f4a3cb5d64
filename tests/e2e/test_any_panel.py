"""Panels that are not built in: wide links from gen through check, and the schema against the loader."""
import copy
import json
import re

import jsonschema
import numpy as np
from PIL import Image

from pictures import H, PANELS, WIDTH, lane_words, lanes_of, limit, panel, photograph, scan
from program import ROOT, ProgramTest, load_picture

SCHEMA = json.loads((ROOT / "panels/standard/panel.schema.json").read_text())
OWN_MAPPING = ["R7 R6 R5 R4 R3 R2 R1", "R0 G7 G6 G5 G4 G3 G2", "G1 G0 B7 B6 B5 B4 B3", "B2 B1 B0 - HS VS DE"]


class WideLinks(ProgramTest):
    def shown(self, *options):
        report = self.report("check", *options, "--panel", "panel.json", "--frames", "frames")
        self.assertEqual((report["verdict"], report["violations"], report["hints"]), ("pass", [], []))
        return load_picture(self.folder / "frames/frame-000000.png")

    def test_from_gen_through_check(self):
        Image.fromarray(photograph()).save(self.folder / "photo.png")
        for mapping, links in [("vesa-24", 2), ("vesa-30", 1), ("jeida-30", 2), ("own", 1)]:
            described = panel({"type": "lvds", "mapping": mapping, "links": links}, "de-only", mappings={"own": OWN_MAPPING})
            (self.folder / "panel.json").write_text(json.dumps(described))
            for form in ("symbols", "serial"):
                with self.subTest(mapping=mapping, links=links, form=form):
                    self.succeed("gen", "--panel", "panel.json", "--image", "photo.png", "--link", form, "-o", "trace.vcd")
                    np.testing.assert_array_equal(self.shown("trace.vcd"), photograph())

    def test_words_that_gen_did_not_make(self):
        picture = photograph()
        for mapping, lane_count in [("jeida-24", 4), ("vesa-30", 5), ("jeida-30", 5)]:
            (self.folder / "panel.json").write_text(json.dumps(panel({"type": "lvds", "mapping": mapping, "links": 2}, "de-only")))
            links = [lanes_of(scan(picture[:, first::2], h=H._replace(active=WIDTH // 2)), mapping, lane_count) for first in (0, 1)]
            lane_words(np.vstack(links)).astype("<u4").tofile(self.folder / "trace")
            np.testing.assert_array_equal(self.shown("trace", "--format", "raw-lvds", "--clock", "10MHz"), picture)

    def test_the_longest_sides(self):
        for width, height in [(4096, 4), (8, 4096)]:
            rules = [limit("h.active", width, width, width, "clk"), limit("v.active", height, height, height, "line")]
            (self.folder / "panel.json").write_text(json.dumps({**PANELS["deep"], "width": width, "height": height, "rules": rules}))
            self.succeed("gen", "--panel", "panel.json", "--pattern", "noise", "--link", "symbols", "--save-picture", "sent.png", "-o", "trace.vcd")
            np.testing.assert_array_equal(self.shown("trace.vcd"), load_picture(self.folder / "sent.png"))


class Schema(ProgramTest):
    validator = jsonschema.Draft7Validator(SCHEMA)

    def assert_both(self, valid, described):
        (self.folder / "panel.json").write_text(json.dumps(described))
        done = self.run_vpanel("panels", "panel.json")
        self.assertEqual((done.returncode == 0, self.validator.is_valid(described)), (valid, valid), done.stderr)

    def test_both_take_every_panel_that_we_have(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        node = self.succeed("mode", "--panel", "tcg043", "--print", "dts").encode()
        texts = [path.read_text() for path in ROOT.glob("panels/*.json")] + [self.succeed("import", "-", stdin=node)]
        texts += re.findall(r"```json\n(\{\n.*?)```", (ROOT / "docs/own-panel.md").read_text(), re.S)
        self.assertGreaterEqual(len(texts), 7)
        for text in texts:
            self.assert_both(True, json.loads(text))

    def test_the_schema_takes_the_whole_catalogue(self):
        paths = [path for path in ROOT.glob("panels/*/*.json") if path.parent.name not in ("standard", "bases")]
        self.assertGreater(len(paths), 200)
        for path in paths:
            self.validator.validate(json.loads(path.read_text()))

    def test_both_know_the_same_names(self):
        def strings(path, pattern):
            return set(re.findall(r'"([^"]+)"', " ".join(re.findall(pattern, (ROOT / "src/panel" / path).read_text(), re.S))))
        definitions = SCHEMA["definitions"]
        self.assertEqual(set(SCHEMA["properties"]), strings("panel.c", r"keys\[\] = \{(.*?)\}"))
        self.assertEqual(set(definitions["rule"]["properties"]), strings("rule_read.c", r"keys\[\] = \{(.*?)\}"))
        self.assertEqual(set(definitions["mode"]["properties"]), strings("timing_mode.c", r'keys\[\] = \{("name".*?)\}'))
        added_for_a_run = ["picture.expected", "link.mapping", "link.count", "link.colour-bits"]
        for name, pattern in [("fixed_quantity", r'\{("[a-z][^"]+"), UNIT_'), ("quantity_with_own_limit", r'\{("[^"]+"), UNIT_\w+, true')]:
            self.assertEqual({*definitions[name]["enum"], *added_for_a_run}, strings("quantity.c", pattern))

    def test_both_refuse_the_same_mistakes(self):
        good = json.loads((ROOT / "panels/tcg104xglpapnn-an31.json").read_text())
        for *path, key, value in [
            ("format", 3), ("width", 4097), ("height", None), ("colour", "black"), ("rules", []), ("link", "links", 3),
            ("link", "colour_bits", 8), ("link", "type", "dsi"), ("placement", "first_line", 3), ("placement", "type", "fixed"),
            ("mappings", "jeida-18", 0, "G0 R5"), ("straps", "MODE", "up"), ("strap_tables", 1, 0, "scan", None),
            ("supplies", "vdd", "valid", None), ("inputs", 0, "low_max", "0.8"), ("rules", 0, "id", "clock.speed"),
            ("rules", 0, "unit", None), ("rules", 0, "above", 1), ("rules", 0, "basis", "guess"), ("rules", 0, "each", "first"),
            ("rules", 0, "measures", "signal.stuck"),
        ]:
            parent = spoilt = copy.deepcopy(good)
            for step in path:
                parent = parent[step]
            parent[key] = value
            if value is None:
                del parent[key]
            with self.subTest(path=path, key=key):
                self.assert_both(False, spoilt)
