"""The report page, as a browser shows it."""
import base64
import io
import json
import re

import numpy as np

from browser import Browser
from program import ProgramTest, load_picture
from waves import PICTURE, SMALL_SYNCED, small_signals, small_vcd, small_words, vcd

RAW = ("--format", "raw-rgb", "--clock", "10MHz", "--panel", SMALL_SYNCED)


def brightness(colour):
    return sum(map(int, re.findall(r"\d+", colour)[:3])) / 3


class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def load(self, *args, **options):
        """Checks a trace and opens its page, which must ask for nothing and log nothing. Returns the JSON report."""
        report = self.report("check", *args, "--html", "page.html", **options)
        self.assertEqual(self.browser.load(self.folder / "page.html"), ([], []))
        self.assertEqual(self.browser.each("script, iframe, object, [onerror]"), [])
        self.assertNotIn(0, self.browser.each("img", "e.naturalWidth"))
        self.assertIn(report["verdict"].upper(), self.text("#verdict"))
        for rule in report["rules"]:
            self.assertIn(rule["id"], self.text("td code"))
            self.assertIn(rule.get("reason", ""), self.text("td"))
        return report

    def text(self, selector):
        return " | ".join(self.browser.each(selector))

    def pictures(self):
        return [load_picture(io.BytesIO(base64.b64decode(source.partition(",")[2])))
                for source in self.browser.each("img", "e.src")]

    def test_a_pass_has_its_frame_its_rules_and_its_command(self):
        (self.folder / "my trace.vcd").write_text(small_vcd())
        report = self.load("my trace.vcd", "--panel", SMALL_SYNCED)
        self.assertEqual(self.browser.each("h2"), ["Frames", "Rules", "Input"])
        np.testing.assert_array_equal(self.pictures()[0], PICTURE)
        self.assertEqual(self.pictures()[1].shape, (10, 20, 3))
        rows = [" ".join(row.split()) for row in self.browser.each("tr", "e.innerText")]
        self.assertIn("✓ pass h.period line start to line start 20 clocks 18..24 clocks datasheet", rows)
        self.assertEqual(len(self.browser.each("svg.gauge")), sum("measured" in rule for rule in report["rules"]))
        self.assertIn("check 'my trace.vcd' --panel", self.text("#command"))

    def test_a_violation_has_its_waveform_and_its_place_in_the_raster(self):
        words = np.delete(small_words(3), range(60 + 200 + 5 * 20 + 17, 60 + 200 + 5 * 20 + 20))
        report = self.load("-", *RAW, stdin=words.tobytes())
        self.assertEqual(len(self.browser.each(".violation")), len(report["violations"]))
        for words in ("hsync", "17 clocks", "limit 18..24 clocks"):
            self.assertIn(words, self.browser.each(".violation svg.wide text"))
        self.assertIn("frame 1 line 1", self.text(".violation"))
        marked = [np.argwhere((raster == (0xFF, 0x2D, 0x2D)).all(axis=2)).tolist() for raster in self.pictures()[1::2]]
        self.assertEqual(marked, [[], [[5, 16]], []])
        self.assertEqual(self.browser.each("a", "document.querySelector(e.hash) !== null").count(False), 0)

    def test_a_power_trace_on_a_phone_in_the_dark_and_in_print(self):
        self.succeed("gen", "--panel", "tcg104", "-o", "t.vcd", "--link", "none", "--power",
                     "--set", "power.video-to-backlight=150ms")
        self.load("t.vcd", "--panel", "tcg104")
        self.assertEqual(self.browser.each("h2"), ["Rules", "Violations", "Power timeline", "Not checked", "Input"])
        self.assertIn("✗ t5 150 ms", self.browser.each("#power + div svg.wide text"))
        self.assertIn("limit at least 200 ms", self.browser.each(".violation svg.wide text"))
        for badge in self.browser.each(".status"):
            self.assertRegex(badge, r"^(✓ pass|✗ FAIL|– not checked)$")
        self.browser.emulate(width=360, scheme="dark")
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 360)
        heights = [height for height in self.browser.each("svg text", "e.getBoundingClientRect().height") if height]
        self.assertGreater(min(heights), 10)
        self.assertGreater(brightness(self.browser.evaluate("getComputedStyle(document.body).color")), 200)
        self.assertLess(brightness(self.browser.evaluate("getComputedStyle(document.body).backgroundColor")), 50)
        self.browser.emulate(scheme="dark", media="print")
        self.assertLess(brightness(self.browser.evaluate("getComputedStyle(document.body).color")), 50)

    def test_a_near_miss_reads_as_one_in_every_report(self):
        self.succeed("gen", "--panel", "tcg104", "-o", "t.vcd", "--link", "none", "--power", "--fault", "power.vdd-to-video")
        self.load("t.vcd", "--panel", "tcg104", "--junit", "t.xml")
        for place in ("li", "td[data-label=measured]", ".violation svg.wide", "#power + div svg.wide", "#power + div td"):
            self.assertIn("10 ms - 3 ps", self.text(place))
        self.assertIn("10 ms - 3 ps", (self.folder / "t.xml").read_text())
        lines = self.run_vpanel("check", "t.vcd", "--panel", "tcg104", "--verbose").stdout.splitlines()
        self.assertEqual(["10 ms - 3 ps" in line for line in lines if "power.vdd-to-video" in line], [True] * 3)

    def test_each_interval_of_a_timeline_has_its_own_status(self):
        for late_ms in 200, 199.5:
            edges = {"video": [0, 100, 700, 1000, 1600, 2000, 2600],
                     "blen": [0, 250, 400, 1000 + late_ms, 1300, 2250, 2300]}
            signals = {name: [(ms * 1e9, i % 2) for i, ms in enumerate(times)] for name, times in edges.items()}
            (self.folder / "t.vcd").write_text(vcd(signals, 3e12))
            self.load("t.vcd", "--panel", "tcg104", "--sample-rate", "1kHz")
            rows = [row for row in self.browser.each("#power + div td div") if "video-to-backlight" in row]
            self.assertEqual([re.search("FAIL|inconclusive|pass", row)[0] for row in rows], ["FAIL", "inconclusive", "pass"])

    def test_hints_come_before_the_frames(self):
        report = self.load("-", *RAW, stdin=(small_words(4) ^ 1 << 26).tobytes())
        self.assertTrue(report["hints"])
        body = self.browser.evaluate("document.body.innerText")
        for hint in report["hints"]:
            self.assertLess(body.index(hint["text"]), body.index("Frames"))

    def test_with_no_whole_frame_it_shows_what_there_is_and_why(self):
        self.load("-", *RAW, stdin=small_words()[:60 + 6 * 20].tobytes())
        self.assertIn("no whole frame", self.text("#frames ~ p"))
        np.testing.assert_array_equal(self.pictures()[0][:2], PICTURE[:2])

    def test_markup_in_names_stays_text(self):
        evil = "</svg></title><img/src=x/onerror=alert(1)>\"'&amp;"
        panel = json.loads(SMALL_SYNCED.read_text())
        panel.update(title=evil + "\x1b", source=evil)
        for rule in panel["rules"]:
            rule.update(symbol=evil, note=evil)
        (self.folder / "p.json").write_text(json.dumps(panel))
        words, name = small_words(active=7), "<b onclick='x'>\x07\".vcd"
        (self.folder / name).write_text(vcd(small_signals(words, ("clk", "hsync", "vsync", "<i>&lt;", "rgb")), len(words) * 100_000))
        self.load(name, "--panel", "p.json", "--signal", 'de="<i>&lt;"')
        self.assertIn(evil + r"\x1b", self.text("h1"))
        self.assertIn(evil, self.text(".violation h3"))
        self.assertIn(r"""<b onclick='x'>\x07".vcd""", self.browser.evaluate("document.title"))
        self.assertIn("<i>&lt;", self.text("dd"))
        self.assertEqual(self.browser.each("[onclick], dd i, img[src=x]"), [])

    def test_a_million_violations_in_noise_make_a_small_page(self):
        self.succeed("gen", "--panel", "tcg104", "--format", "raw", "-o", "t.raw", "--pattern", "noise", "--frames", 2)
        report = self.load("t.raw", "--format", "raw-lvds", "--clock", "65MHz", "--panel", "tcg104", "--strap", "MODE=low")
        self.assertGreater(sum(violation["count"] for violation in report["violations"]), 1_000_000)
        self.assertLess((self.folder / "page.html").stat().st_size, 5_000_000)
        self.assertIn("to keep the page small", self.text("figcaption"))
