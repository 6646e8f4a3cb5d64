"""`vpanel probe` on captures whose channels have no useful names."""
import re
import shlex
import zipfile

import numpy as np

from pictures import Axis, changes, lane_bits, lanes_of, rgb_words, scan
from program import ProgramTest, rule, with_status
from waves import vcd

WQVGA = Axis(480, 5, 10, 30), Axis(272, 8, 2, 6)
VGA = Axis(640, 16, 96, 48), Axis(480, 11, 2, 32)
STRIPES = np.uint8([[[255] * 3, [0] * 3]])


def session(path, rate, channels):
    """A sigrok file of up to eight named arrays of samples."""
    samples = sum(np.asarray(levels, np.uint8) << i for i, levels in enumerate(channels.values()))
    probes = "".join(f"probe{i + 1}={name}\n" for i, name in enumerate(channels))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\ntotal probes={len(channels)}\n"
                                     f"samplerate={rate:.0f} Hz\n{probes}unitsize=1\n")
        archive.writestr("logic-1-1", samples.tobytes())
    return path.name


def vga_capture(path, rate, frames=2.1, with_clock=True):
    """640x480 at 25 MHz with colour bars, as a sigrok file. D0 to D4 are a colour bit, DE, HSYNC, the clock and VSYNC."""
    half_cycle = (np.arange(int(frames * 420_000 * rate / 25e6)) * (50e6 / rate) + 0.3).astype(np.int64)
    y, x = np.divmod((half_cycle // 2 + 415_000) % 420_000, 800)
    de = (x >= 144) & (x < 784) & (y >= 34) & (y < 514)
    levels = [de & (x < 700), de, x >= 96, (1 - half_cycle % 2) * with_clock, y >= 2]
    return session(path, rate, {f"D{i}": level for i, level in enumerate(levels)})


class Probe(ProgramTest):
    def test_pins_are_told_by_behaviour_and_the_suggested_check_runs(self):
        report = self.report("probe", vga_capture(self.folder / "my capture.sr", 100e6))
        mode = report["mode"]
        self.assertEqual({pin: found["signal"] for pin, found in mode["pins"].items()}, {"clk": "D3", "hsync": "D2", "vsync": "D4", "de": "D1"})
        self.assertEqual([mode[key] for key in ("clocks_per_line", "lines_per_frame", "active_clocks", "active_lines")], [800, 525, 640, 480])
        self.assertAlmostEqual(mode["refresh_hz"], 25e6 / 420_000)
        self.assertEqual((mode["pins"]["hsync"]["active"], mode["panels"]), ("low", ["tcg057vg1cb-h50", "640x480@60", "et057090dhu"]))
        self.assertEqual(report["signals"][4], {"name": "D4", "width": 1, "transitions": 6, "frequency_hz": mode["refresh_hz"]})
        self.assertEqual(self.report(*shlex.split(report["next"])[1:])["verdict"], "pass")

    def test_syncs_alone_give_the_lines_and_the_refresh(self):
        text = self.succeed("probe", vga_capture(self.folder / "a.sr", 2e6, with_clock=False))
        self.assertIn("mode: 32 us a line, 525 lines a frame, 480 lines active, 59.5238 Hz", text)
        self.assertIn("fits tcg057vg1cb-h50", text)
        self.assertIn("fits 640x480@60", text)
        self.assertIn("640x480@60", self.report("probe", "a.sr")["mode"]["panels"])
        self.assertLessEqual(len(re.findall("^(fits|not for) ", text, re.M)), 5)

    def test_an_alias_is_not_reported_as_the_clock(self):
        report = self.report("probe", vga_capture(self.folder / "a.sr", 24e6), "--signal", "clk=D3")
        self.assertEqual([report["mode"][key] for key in ("clock_hz", "clocks_per_line", "lines_per_frame")], [None, None, 525])
        self.assertIsNone(report["signals"][3]["frequency_hz"])

    def test_lvds_symbols_are_decoded(self):
        cycle = np.arange(2 * 1056 * 525 + 5000) - 3000
        words = ((cycle % 1056 < 800) & (cycle // 1056 % 525 < 480)).astype("<u4") << 20
        mode = self.report("probe", "-", "--format", "raw-lvds", "--clock", "33.2MHz", stdin=words.tobytes())["mode"]
        self.assertEqual((mode["link"], mode["clocks_per_line"], mode["lines_per_frame"], mode["panels"][0]), ("lvds", 1056, 525, "dm-tft700-513"))

    def test_other_traffic_has_no_mode(self):
        (self.folder / "a.csv").write_text("Time [s],SCL,SDA\n" + "".join(f"{i * 5e-6:.6f},{i % 2},{i // 18 % 2}\n" for i in range(500)))
        report = self.report("probe", "a.csv")
        self.assertNotIn("mode", report)
        self.assertAlmostEqual(report["signals"][0]["frequency_hz"], 1e5)
        self.assert_refused("no signal 'D9'", "probe", "a.csv", "--signal", "clk=D9")


class ModeTest(ProgramTest):
    def rows(self, pins):
        return self.report("probe", "-", "--format", "raw-rgb", "--clock", "9MHz", stdin=rgb_words(pins).astype("<u4").tobytes())

    def capture(self, *levels, clock_hz=9e6, **named):
        """Probes one sample a cycle of each pin, as D0, D1 and so on."""
        channels = {f"D{i}": level for i, level in enumerate(levels)} | named
        return self.report("probe", session(self.folder / "a.sr", clock_hz, channels))

    def dump(self, signals, period_ps):
        """Probes a simulation with one value a cycle of each signal."""
        count = len(next(iter(signals.values())))
        (self.folder / "a.vcd").write_text(vcd({name: changes(values, period_ps) for name, values in signals.items()}, count * period_ps))
        return self.report("probe", "a.vcd")

    def found(self, report):
        return {pin: found["signal"] for pin, found in report["mode"]["pins"].items()} if "mode" in report else {}

    def follow(self, report, *options):
        return self.report(*shlex.split(report["next"])[1:], *options)


class Pins(ModeTest):
    def test_a_line_is_the_commonest_period_from_start_to_start(self):
        pins = scan(STRIPES, Axis(480, 4, 10, 26), WQVGA[1])
        ends = np.flatnonzero(np.diff(pins["HS"].astype(int)) == 1) + 1
        for wider in (ends[-1:], ends[::2]):
            pins["HS"][wider] = False
            mode = self.rows(pins)["mode"]
            self.assertEqual((mode["clocks_per_line"], "tcg043wqlbaann-gn00" in mode["panels"]), (520, True))

    def test_stripes_are_no_clock(self):
        pins = scan(STRIPES, *WQVGA)
        self.assertEqual(self.found(self.capture(pins["HS"], pins["VS"], pins["R"] & 1)), {"hsync": "D0", "vsync": "D1"})
        self.assertEqual(self.found(self.capture(pins["DE"], pins["VS"], pins["R"] & 1)), {"de": "D0", "vsync": "D1"})

    def test_a_sync_may_change_on_either_side_of_the_clocks_rise(self):
        tick = np.arange(100 * 525 * 4)
        late = tick // 2100 % 2
        report = self.capture(tick % 4 < 2, (tick + late) % 2100 >= 40, clock_hz=36e6)
        self.assertEqual((self.found(report), report["mode"]["clocks_per_line"]), ({"clk": "D0", "hsync": "D1"}, 525))

    def test_a_clock_may_rest_in_every_line(self):
        pins = scan(STRIPES, *WQVGA)
        clock = np.arange(len(pins["HS"])) % 525 % 2 * pins["HS"]
        self.assertEqual(self.found(self.capture(pins["HS"], pins["VS"], clock)), {"hsync": "D0", "vsync": "D1", "clk": "D2"})

    def test_an_hsync_of_half_the_line(self):
        pins = scan(STRIPES, Axis(480, 6, 10, 30), WQVGA[1])
        wide = (np.arange(len(pins["HS"])) - 30) % 526 >= 263
        for hsync, active in [(wide, "low"), (~wide, "high")]:
            report = self.capture(pins["DE"], hsync, pins["VS"])
            self.assertEqual(self.found(report), {"de": "D0", "hsync": "D1", "vsync": "D2"})
            self.assertEqual((report["mode"]["lines_per_frame"], report["mode"]["pins"]["hsync"]["active"]), (288, active))

    def test_serial_buses_have_square_waves_too(self):
        tick = np.arange(200_000)
        self.assertEqual(self.found(self.capture(tick // 5 % 2, tick % 640 >= 20, clock_hz=1e6)), {})
        self.assertEqual(self.found(self.capture(tick % 2, tick // 256 % 2, clock_hz=24.576e6)), {})

    def test_a_colour_bit_that_is_always_set_is_no_de(self):
        pins = scan(STRIPES, *VGA)
        syncs = {"hsync": pins["HS"], "vsync": pins["VS"]}
        for name, value, de in [("b:6", 32, None), ("blue", 1, None), ("pixel:12", 2048, None), ("visible", 1, "visible"), ("B", 1, "B")]:
            self.assertEqual(self.found(self.dump(syncs | {name: pins["DE"] * value}, 40_000)).get("de"), de, name)

    def test_an_enable_is_counted_for_the_clock(self):
        pins = {name: np.repeat(levels[:30_000], 4) for name, levels in scan(STRIPES, *WQVGA).items()}
        tick = np.arange(120_000)
        report = self.capture(clock_hz=36e6, clk=tick % 2, pix_ce=tick // 2 % 2, hsync=pins["HS"], de=pins["DE"])
        self.assertEqual([report["mode"][key] for key in ("clocks_per_line", "active_clocks")], [525, 480])

    def test_the_clock_lane_is_found_by_its_pattern(self):
        pins = {name: levels[:16_000] for name, levels in scan(STRIPES, Axis(800, 40, 128, 88), Axis(480, 10, 2, 3)).items()}
        lanes = list(lane_bits(lanes_of(pins, "jeida-18", 3)))
        clock = np.tile([1, 1, 0, 0, 0, 1, 1], 16_000)
        for name, bits, place in [("lvds_o", [*lanes, clock], 3), ("pins", [clock, *lanes], 0)]:
            report = self.dump({f"{name}:4": sum(level << i for i, level in enumerate(bits))}, 4300)
            self.assertEqual(self.found(report), {"clk": f"{name}[{place}]"})
            self.assertEqual([report["mode"][key] for key in ("link", "clocks_per_line", "active_clocks")], ["lvds", 1056, 800])
            self.assertLessEqual({"h.period", "h.active"}, with_status(self.follow(report), "pass"))
        self.assertEqual(self.found(self.capture(*np.repeat([lanes[0], clock, *lanes[1:]], 4, 1), clock_hz=930e6)), {"clk": "D1"})
        even_clock = np.arange(len(clock)) // 4 % 2
        self.assertEqual(self.found(self.dump({"pins:4": sum(level << i for i, level in enumerate([*lanes, even_clock]))}, 4300)), {})


class Fits(ModeTest):
    def test_nothing_fits_on_one_figure(self):
        for period in (32, 60, 500):
            self.assertEqual(self.capture(clock_hz=1e6, hs=np.arange(50_000) % period >= 4)["mode"]["panels"], [])

    def test_a_line_must_be_within_reach_of_a_legal_clock(self):
        pins = scan(STRIPES, *VGA)
        for clock_hz, fits in [(25e6, True), (18e6, False)]:
            self.assertEqual("tcg057vg1cb-h50" in self.capture(pins["HS"], pins["VS"], clock_hz=clock_hz)["mode"]["panels"], fits)

    def test_the_porches_count_as_in_a_check(self):
        h, v = WQVGA
        for axes, rule_id in [((h._replace(front=4), v), None), ((h._replace(front=3), v), "h.front-porch"),
                              ((h._replace(back=26), v), None), ((h._replace(back=25), v), "h.back-porch"),
                              ((h, v._replace(front=2)), None), ((h, v._replace(front=1)), "v.front-porch"),
                              ((h, v._replace(back=29)), None), ((h, v._replace(back=30)), "v.back-porch")]:
            (self.folder / "a.raw").write_bytes(rgb_words(scan(STRIPES, *axes)).astype("<u4").tobytes())
            options = "a.raw", "--format", "raw-rgb", "--clock", "9MHz"
            self.assertEqual("tcg043wqlbaann-gn00" in self.report("probe", *options)["mode"]["panels"], rule_id is None)
            self.assertEqual(with_status(self.report("check", *options, "--panel", "tcg043"), "fail"), {rule_id} - {None})

    def test_with_no_fit_the_nearest_say_why_not(self):
        (self.folder / "a.raw").write_bytes(rgb_words(scan(STRIPES, *WQVGA)).astype("<u4").tobytes())
        text = self.succeed("probe", "a.raw", "--format", "raw-rgb", "--clock", "40MHz")
        self.assertEqual(len(re.findall("^not for .*: clock.frequency is 40 MHz", text, re.M)), 3, text)


class NextCommand(ModeTest):
    def test_tiny_tapeout_gets_its_colours(self):
        pins = scan(np.uint8([[[1, 2, 3]] * 320 + [[2, 3, 1]] * 320]), *VGA)
        port = pins["HS"] << 7 | pins["VS"] << 3
        for i, colour in enumerate("RGB"):
            port |= pins[colour] >> 1 << i | (pins[colour] & 1) << 4 + i
        report = self.dump({"uo_out:8": port}, 40_000)
        self.assertIn("--signal 'r={uo_out[0],uo_out[4]}' --signal 'g={uo_out[1],uo_out[5]}' --signal 'b={uo_out[2],uo_out[6]}'",
                      report["next"])
        self.assertIn("--clock 25MHz", report["next"])
        self.assertEqual(with_status(self.follow(report), "fail"), set())

    def test_a_simulation_that_lacks_a_pin_is_not_refused(self):
        pins = scan(STRIPES, *VGA)
        for spare in [{"port:8": pins["DE"]}, {"one_red:6": pins["DE"], "two_red:6": pins["DE"]}]:
            report = self.dump({"hsync": pins["HS"], "vsync": pins["VS"], **spare}, 40_000)
            self.assertIn("--signal g=none", report["next"])
            self.assertEqual(with_status(self.follow(report), "fail"), set())

    def test_a_capture_with_no_clock_is_offered_one(self):
        pins = scan(np.uint8([[[255] * 3] * 8 + [[0] * 3] * 8]), Axis(480, 8, 10, 33), WQVGA[1])
        hsync, vsync, de, red = (np.repeat(pins[name] & 1, 4) for name in ("HS", "VS", "DE", "R"))
        report = self.capture(hsync, vsync, de, red, clock_hz=36e6)
        self.assertTrue(report["next"].endswith(" --clock 9MHz"), report["next"])
        checked = self.follow(report, "--signal", "r=D3")
        self.assertEqual((with_status(checked, "fail"), rule(checked, "h.period")["measured"]["max"]), (set(), 531))
        self.assertNotIn("--clock", self.capture(hsync, vsync, clock_hz=36e6)["next"])
