"""vpanel mode on firmware's settings: what is read from each dialect, and what is refused."""
from program import ProgramTest
from settings_samples import DIALECTS, Axis, Mode, written

COUNTS = [axis + part for axis in "hv" for part in ("active", "front-porch", "sync-len", "back-porch")]
LEVELS = {"hsync_high": "hsync-active", "vsync_high": "vsync-active", "de_high": "de-active", "drives_on_rise": "pixelclk-active"}
ESP_IDF = written("esp-idf").decode()


class SettingsTest(ProgramTest):
    def read(self, source, *options):
        return self.report("mode", "-", "--panel", "tcg043", *options, stdin=source if isinstance(source, bytes) else source.encode())

    def values(self, source, *options):
        return {field: entry["value"] for field, entry in self.read(source, *options)["settings"]["values"].items()}

    def assert_not_read(self, words, source, *options):
        self.assert_refused(words, "mode", "-", *options, stdin=source if isinstance(source, bytes) else source.encode())


class Dialects(SettingsTest):
    def test_each_is_told_by_its_content_and_read(self):
        mode = Mode(clock=40_000_000, h=Axis(1280, 300, 70, 110), v=Axis(800, 37, 19, 23))
        for dialect in DIALECTS:
            with self.subTest(dialect):
                settings = self.read(written(dialect, **mode._asdict()))["settings"]
                self.assertEqual(settings["dialect"], dialect.removesuffix("-hex"))
                self.assertEqual(tuple(settings["values"][field]["value"] for field in COUNTS), mode.h + mode.v)
                self.assertEqual(settings["values"].get("clock", {}).get("value"), None if "ltdc" in dialect else mode.clock)

    def test_each_level_means_what_its_driver_makes_of_it(self):
        for dialect, (_, levels) in DIALECTS.items():
            for turned in [None, *levels]:
                with self.subTest(dialect, turned=turned):
                    mode = Mode(**{turned: not getattr(Mode(), turned)} if turned else {})
                    values = self.values(written(dialect, **mode._asdict()))
                    stated = LEVELS if dialect == "esphome" else levels
                    self.assertEqual({level: values.get(field) for level, field in LEVELS.items()},
                                     {level: getattr(mode, level) if level in stated else None for level in LEVELS})

    def test_a_convention_that_is_not_known_is_said_not_to_be_judged(self):
        for source in [written("dpi-timings"), written("u-boot"), written("zephyr").replace(b"&lcdif", b"&zephyr_lcd_controller")]:
            settings = self.read(source)["settings"]
            self.assertNotIn("pixelclk-active", settings["values"])
            self.assertIn("not judged", settings["notes"][0])

    def test_zephyr_on_an_stm32_reverses_de_and_the_edge(self):
        values = self.values(written("zephyr").replace(b"&lcdif", b"&ltdc"))
        self.assertEqual([values[field] for field in LEVELS.values()], [0, 0, 0, 1])

    def test_what_is_left_out_has_the_vendors_default(self):
        for source, counts, clock in [("dtoverlay=vc4-kms-dpi-generic,hfp=5\n", (800, 5, 72, 96, 480, 3, 10, 7), 29.5e6),
                                      ("LTDC.HFP=5\nLTDC.IPParameters=HFP\n", (640, 5, 8, 7, 480, 2, 4, 2), None),
                                      ("display:\n- platform: st7701s\n  dimensions: 480x320\n", (480, 20, 10, 10, 320, 10, 10, 10), 16e6)]:
            values = self.values(source)
            self.assertEqual((tuple(values[field] for field in COUNTS), values.get("clock")), (counts, clock))
        self.assert_not_read("LTDC.ActiveW", "LTDC.HFP=5\n")

    def test_each_value_has_its_line(self):
        values = self.read(ESP_IDF)["settings"]["values"]
        self.assertEqual([(values[field]["setting"], values[field]["line"]) for field in ("hsync-len", "vback-porch")],
                         [("hsync_pulse_width", 13), ("vsync_back_porch", 15)])
        self.assertRegex(self.succeed("mode", "-", stdin=ESP_IDF.encode()), r"line 13 +hsync_pulse_width = 11 +H sync 11\n")

    def test_text_as_editors_and_forums_give_it(self):
        for dialect in DIALECTS.keys() - {"edid"}:
            text = written(dialect).decode()
            clean = self.read(text)
            for data in [text.replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16"), text.replace(" ", "\xa0").encode()]:
                with self.subTest(dialect, data=data[:8]):
                    self.assertEqual(self.read(data), clean)

    def test_a_code_fence_is_passed_over(self):
        for dialect, before, after in [("esphome", b"```yaml\n", b"```"), ("dts", b"```\n", b"```\n"), ("vc4-dpi", b"```", b"```")]:
            self.assertEqual(self.values(before + written(dialect) + after), self.values(written(dialect)))

    def test_a_pasted_fragment(self):
        fragment = "".join(ESP_IDF.splitlines(keepends=True)[8:15])
        values = self.values(fragment, "-DGLASS_CLOCK=9000000", "-D", "GLASS_WIDTH=480")
        self.assertEqual((values["clock"], values["hactive"], values["vback-porch"]), (9e6, 480, 6))

    def test_options_override_the_file(self):
        values = self.read(ESP_IDF, "--clock", "9.6MHz", "--hsync-len", 7, "--de-active", "low", "--pixelclk-active", "rising")["settings"]["values"]
        self.assertEqual([(values[field]["value"], values[field]["from"]) for field in ("clock", "hsync-len", "de-active", "pixelclk-active", "hactive")],
                         [(9.6e6, "option"), (7, "option"), (0, "option"), (1, "option"), (480, "file")])


class NothingIsGuessed(SettingsTest):
    def test_a_macro_from_another_file(self):
        source = ESP_IDF.replace("#define GLASS_WIDTH 480", '#include "glass.h"')
        self.assert_not_read([":10: ", "GLASS_WIDTH", "-D", "glass.h"], source)
        (self.folder / "boards").mkdir()
        (self.folder / "boards/glass.h").write_text("#ifndef GLASS_H\n#define GLASS_H\nenum { HALF = 200 };\n#define GLASS_WIDTH (2 * HALF)\n#endif\n")
        for options, width in [(["-I", "boards"], 400), (["-D", "GLASS_WIDTH=320"], 320), (["--hactive", 64], 64)]:
            self.assertEqual(self.values(source, *options)["hactive"], width)

    def test_an_undecided_condition_counts_only_where_a_value_depends_on_it(self):
        source = ESP_IDF.replace("#define GLASS_WIDTH 480", "#if BOARD == 2\n#define GLASS_WIDTH 800\n#else\n#define GLASS_WIDTH 480\n#endif")
        self.assert_not_read(["GLASS_WIDTH", "#if", "BOARD"], source)
        self.assertEqual([self.values(source, *options)["hactive"] for options in (["-DBOARD=2"], ["-U", "BOARD"])], [800, 480])
        self.assertEqual(self.values("#ifdef DEBUG\n#define LOG 1\n#endif\n" + ESP_IDF), self.values(ESP_IDF))

    def test_a_value_that_is_found_at_run_time(self):
        self.assert_not_read([":10: ", "h_res"], ESP_IDF.replace("= GLASS_WIDTH", "= glass_width()"))

    def test_a_substitution_from_another_file(self):
        source = written("esphome").replace(b"glass_width:", b"other:")
        self.assert_not_read([":7: ", "glass_width"], source)
        self.assertEqual(self.values(source, "-D", "glass_width=320")["hactive"], 320)

    def test_several_modes_are_listed(self):
        source = written("fb-modes") + written("fb-modes", h=Axis(320, 9, 4, 7)).replace(b"glass", b"small")
        self.assert_not_read(["2 timings", "1: glass (line 1)", "2: small (line 7)"], source)
        self.assertEqual([self.values(source, "--timing", name)["hactive"] for name in ("glass", "small", 2)], [480, 320, 320])
        self.assert_not_read(["no timing is called 'big'", "small"], source, "--timing", "big")

    def test_the_overrides_of_an_overlay_are_no_timing(self):
        overrides = b'/ { __overrides__ { hactive = <&timing>, "hactive:0"; vactive = <&timing>, "vactive:0"; }; };'
        self.assertEqual(self.values(written("dts") + overrides), self.values(written("dts")))

    def test_a_file_with_no_mode_says_what_is_read(self):
        for source in ["", "int main(void) { return 0; }\n", b"\x7fELF\0\0\1"]:
            self.assert_not_read(["no timing", "ESP-IDF", "STM32", "EDID"], source)

    def test_damaged_settings(self):
        for words, dialect, was, now in [
            ([":3: ", "16 values"], "dpi-timings", b" 3\n", b"\n"), ([":3: ", "interlaced"], "dpi-timings", b" 0 10000000", b" 1 10000000"),
            ([":3: ", "AccumulatedHBP", "less"], "ltdc", b"HBP = 39", b"HBP = 9"), ([":6: ", "htotal", "less"], "drm", b"= 565", b"= 85"),
            ([":13: ", "hsync_pulse_width"], "esp-idf", b"= 11", b"= -11"), ([":12: ", "hsync_pulse_width"], "esphome", b": 11", b": eleven"),
            ([":4: ", "low or high"], "fb-modes", b"hsync low", b"hsync negative"), ([":1: ", "hs"], "u-boot", b"hs:11", b"hs:1l"),
            ([":4: ", "no value"], "vc4-dpi", b"hsync-invert", b"hsync-invert=0"), (["interlaced"], "kernel-log", b"0xa", b"0x1a"),
            (["checksum"], "edid", b"\xe8\x03", b"\xe9\x03"), (["ends after 112"], "edid-hex", b"\n" + b"00 " * 15 + b"00\n", b"\n"),
            (["standard input:"], "esphome", b"    id:", b"  id:"),
        ]:
            with self.subTest(dialect, now=now):
                self.assertIn(was, written(dialect))
                self.assert_not_read(words, written(dialect).replace(was, now, 1))
