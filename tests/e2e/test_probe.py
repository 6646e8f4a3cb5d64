"""`vpanel probe` on captures whose channels have no useful names."""
import shlex
import zipfile

import numpy as np

from program import ProgramTest


def vga_capture(path, rate, frames=2.1, with_clock=True):
    """640x480 at 25 MHz with colour bars, as a sigrok file. D0 to D4 are a colour bit, DE, HSYNC, the clock and VSYNC."""
    half_cycle = (np.arange(int(frames * 420_000 * rate / 25e6)) * (50e6 / rate) + 0.3).astype(np.int64)
    y, x = np.divmod((half_cycle // 2 + 415_000) % 420_000, 800)
    de = (x >= 144) & (x < 784) & (y >= 34) & (y < 514)
    samples = (de & (x < 700)) | de << 1 | (x >= 96) << 2 | (1 - half_cycle % 2) * with_clock << 3 | (y >= 2) << 4
    probes = "".join(f"probe{i + 1}=D{i}\n" for i in range(5))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\ntotal probes=5\nsamplerate={rate:.0f} Hz\n{probes}unitsize=1\n")
        archive.writestr("logic-1-1", samples.astype(np.uint8).tobytes())
    return path.name


class Probe(ProgramTest):
    def test_pins_are_told_by_behaviour_and_the_suggested_check_runs(self):
        report = self.report("probe", vga_capture(self.folder / "my capture.sr", 100e6))
        mode = report["mode"]
        self.assertEqual({pin: found["signal"] for pin, found in mode["pins"].items()}, {"clk": "D3", "hsync": "D2", "vsync": "D4", "de": "D1"})
        self.assertEqual([mode[key] for key in ("clocks_per_line", "lines_per_frame", "active_clocks", "active_lines")], [800, 525, 640, 480])
        self.assertAlmostEqual(mode["refresh_hz"], 25e6 / 420_000)
        self.assertEqual((mode["pins"]["hsync"]["active"], mode["panels"]), ("low", ["tcg057vg1cb-h50"]))
        self.assertEqual(report["signals"][4], {"name": "D4", "width": 1, "transitions": 6, "frequency_hz": mode["refresh_hz"]})
        self.assertEqual(self.report(*shlex.split(report["next"])[1:])["verdict"], "pass")

    def test_syncs_alone_give_the_lines_and_the_refresh(self):
        text = self.succeed("probe", vga_capture(self.folder / "a.sr", 2e6, with_clock=False))
        self.assertIn("mode: 32 us a line, 525 lines a frame, 480 lines active, 59.5238 Hz", text)
        self.assertIn("not for tcg043wqlbaann-gn00: h.period-time is 32 us, limit 55..65 us", text)

    def test_an_alias_is_not_reported_as_the_clock(self):
        report = self.report("probe", vga_capture(self.folder / "a.sr", 24e6), "--signal", "clk=D3")
        self.assertEqual([report["mode"][key] for key in ("clock_hz", "clocks_per_line", "lines_per_frame")], [None, None, 525])
        self.assertIsNone(report["signals"][3]["frequency_hz"])

    def test_lvds_symbols_are_decoded(self):
        cycle = np.arange(2 * 1056 * 525 + 5000) - 3000
        words = ((cycle % 1056 < 800) & (cycle // 1056 % 525 < 480)).astype("<u4") << 20
        mode = self.report("probe", "-", "--format", "raw-lvds", "--clock", "33.2MHz", stdin=words.tobytes())["mode"]
        self.assertEqual((mode["link"], mode["clocks_per_line"], mode["lines_per_frame"], mode["panels"]), ("lvds", 1056, 525, ["dm-tft700-513"]))

    def test_other_traffic_has_no_mode(self):
        (self.folder / "a.csv").write_text("Time [s],SCL,SDA\n" + "".join(f"{i * 5e-6:.6f},{i % 2},{i // 18 % 2}\n" for i in range(500)))
        report = self.report("probe", "a.csv")
        self.assertNotIn("mode", report)
        self.assertAlmostEqual(report["signals"][0]["frequency_hz"], 1e5)
        self.assert_refused("no signal 'D9'", "probe", "a.csv", "--signal", "clk=D9")
