"""The real window, on a virtual display."""
import json
import os
import signal
from unittest import mock

import numpy as np

from desktop import Desktop, Window, enlarged, find_image, wait_until
from program import ProgramTest, load_picture
from waves import PICTURE, SMALL_SYNCED, small_signals, small_vcd, small_words, vcd

RAW = ("--format", "raw-rgb", "--clock", "10MHz", "--panel", SMALL_SYNCED)
FITTED = 64  # The zoom at which the small panels start.
FAILURE_MARK = (0xFF, 0x2D, 0x2D)
LIMIT_INK = (0x62, 0xD4, 0x8A)


def has_colour(screen, colour):
    return (screen == colour).all(axis=2).any()


def numbered_frames(count):
    """raw-rgb words in which frame n is the picture with n in its blue, and those pictures."""
    words = small_words(count)
    number = np.maximum((np.arange(len(words)) - 60) // 200, 0).astype("<u4")
    pictures = np.repeat(PICTURE[None], count, axis=0)
    pictures[..., 2] = np.arange(count)[:, None, None] % 256
    return words & 0xFFFFFF00 | number & 0xFF, pictures


class WindowTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.desktop = Desktop()
        cls.addClassCleanup(cls.desktop.close)

    def view(self, *args, **options):
        window = Window(self.desktop, self.folder, *args, **options)
        self.addCleanup(window.close)
        return window

    def test_an_lvds_frame_a_trial_strap_and_a_saved_picture(self):
        self.succeed("gen", "--panel", "dm-tft700", "--format", "raw", "-o", "t.raw", "--pattern", "noise",
                     "--save-picture", "expected.png")
        expected = load_picture(self.folder / "expected.png")
        window = self.view("t.raw", "--format", "raw-lvds", "--clock", "33.2MHz", "--panel", "dm-tft700", "--json", "r.json")
        window.wait_for("PASS |", "frame 0", "ended", "100 %")
        window.wait_for_image(expected)
        window.press("c")
        window.wait_for("PASS |", "TRIAL SC=high", "rotate-180")
        window.wait_for_image(expected[::-1, ::-1])
        (self.folder / "vpanel-1.png").write_text("mine")
        window.press("s")
        wait_until((self.folder / "vpanel-2.png").exists, lambda: "the saved picture")
        np.testing.assert_array_equal(load_picture(self.folder / "vpanel-2.png"), expected[::-1, ::-1])
        self.assertEqual((self.folder / "vpanel-1.png").read_text(), "mine")
        window.press("t", "m")
        window.wait_for("PASS |", "TRIAL BITSEL=high: jeida-18, normal")
        six_bits = expected << 2
        window.wait_for_image(six_bits | six_bits >> 6)
        self.assertEqual(window.quit()[0], 0)
        self.assertEqual(json.loads((self.folder / "r.json").read_text())["verdict"], "pass")

    def test_zoom_pan_resize_and_the_list_of_keys(self):
        (self.folder / "t.vcd").write_text(small_vcd())
        window = self.view("t.vcd", "--panel", SMALL_SYNCED)
        window.wait_for_image(enlarged(PICTURE, FITTED))
        window.press("minus", "minus")
        x, y = window.wait_for_image(enlarged(PICTURE, 32))
        window.point(x + 10, y + 10)
        window.xdotool("mousedown", 1, "mousemove_relative", 50, 30, "mouseup", 1)
        wait_until(lambda: find_image(window.screenshot(), enlarged(PICTURE, 32)) == (x + 50, y + 30), lambda: "the pan")
        window.xdotool("click", 4)
        self.assertEqual(window.wait_for_image(enlarged(PICTURE, 48)), (x + 45, y + 25))
        window.press("h")
        wait_until(lambda: not find_image(window.screenshot(), enlarged(PICTURE, 48)), lambda: "the list of keys")
        window.press("0")
        window.xdotool("windowsize", window.id, 640, 500)
        window.wait_for_image(enlarged(PICTURE, 40))
        self.assertEqual(window.quit()[0], 0)

    def test_with_opengl_an_untouched_window_is_drawn_whole(self):
        (self.folder / "t.vcd").write_text(small_vcd())
        with mock.patch.dict(self.desktop.environment, SDL_RENDER_DRIVER="opengl"):
            window = self.view("t.vcd", "--panel", SMALL_SYNCED, focus=False)
        window.wait_for_image(enlarged(PICTURE, FITTED))

    def test_step_jump_raster_and_a_chosen_pixel(self):
        words, pictures = numbered_frames(4)
        short_line = 60 + 2 * 200 + 5 * 20
        np.delete(words, range(short_line + 16, short_line + 19)).tofile(self.folder / "t.raw")
        window = self.view("t.raw", *RAW, "--paused")
        window.wait_for("outside a frame", "paused")
        window.press("Right", "Right")
        x, y = window.wait_for_image(enlarged(pictures[1], FITTED))
        window.press("Left")
        window.wait_for_image(enlarged(pictures[0], FITTED))
        self.assertFalse(has_colour(window.screenshot()[:, :800], LIMIT_INK))
        window.point(x + 5 * FITTED + 9, y + 2 * FITTED + 9)
        window.xdotool("click", 1)
        window.wait_for("pixel 5, 2: cycle 193")
        window.press("b")
        window.wait_for("raster")
        self.assertFalse(has_colour(window.screenshot(), FAILURE_MARK))
        window.press("n")
        window.wait_for("| frame 2", "FAIL h.", "frame 2 line 1")
        wait_until(lambda: has_colour(window.screenshot(), FAILURE_MARK), lambda: "the mark")
        self.assertTrue(has_colour(window.screenshot()[:, :800], LIMIT_INK))
        code, report = window.quit()
        self.assertEqual((code, report.count("FAIL h.period ")), (1, 1))

    def test_a_stalled_pipe_leaves_the_window_alive_and_ctrl_c_reports(self):
        words, pictures = numbered_frames(2)
        window = self.view("-", *RAW)
        window.wait_for("waiting for input")
        window.process.stdin.write(words[:60 + 200 + 6 * 20].tobytes())
        window.process.stdin.flush()
        arriving = np.concatenate([pictures[1][:2], pictures[0][2:]])
        window.wait_for_image(enlarged(arriving, FITTED))
        window.press("minus")
        window.wait_for("PASS so far", "frame 1", "4800 %")
        window.process.send_signal(signal.SIGINT)
        code, report = window.finish()
        self.assertEqual(code, 0)
        self.assertIn("1 whole frame", report)

    def test_a_cancelled_window_is_no_pass(self):
        small_words().tofile(self.folder / "t.raw")
        window = self.view("t.raw", *RAW)
        window.wait_for("PASS")
        window.process.terminate()
        code, report = window.finish()
        self.assertEqual(code, 3)
        self.assertIn("cancelled", report)

    def test_quitting_before_the_end_of_a_file_is_no_pass(self):
        small_words(1000).tofile(self.folder / "t.raw")
        window = self.view("t.raw", *RAW, "--paused")
        window.wait_for("PASS so far", "paused")
        code, report = window.quit()
        self.assertEqual(code, 3)
        self.assertIn("not read to its end", report)

    def test_it_closes_by_itself_with_the_report_of_check(self):
        words = small_words(300, active=7).tobytes()
        seen = self.report("view", "-", *RAW, "--close-at-end", stdin=words, env=self.desktop.environment)
        self.assertEqual(seen, self.report("check", "-", *RAW, stdin=words))
        self.assertEqual((seen["verdict"], seen["whole_frames"]), ("fail", 300))

    def test_the_glass_follows_supply_disp_and_backlight(self):
        panel = json.loads(SMALL_SYNCED.read_text())
        panel.update(supplies={"vdd": {"nominal": 3.3, "starts": 0.3, "valid": 3.0}}, controls=["disp", "blen", "blbrt"])
        (self.folder / "p.json").write_text(json.dumps(panel))
        words = small_words(5)
        start = [(60 + 200 * frame) * 100_000 for frame in range(6)]
        quarter_duty = [(time + high, int(high == 0)) for time in range(start[3], start[5], 2_000_000) for high in (0, 500_000)]
        signals = small_signals(words) | {
            "vdd": [(0, 0), (start[1], 1)], "blen": [(0, 0), (start[2], 1)],
            "disp": [(0, 1), (start[2], 0), (start[3], 1)], "blbrt": [(0, 1), *quarter_duty]}
        (self.folder / "t.vcd").write_text(vcd(signals, len(words) * 100_000))
        window = self.view("t.vcd", "--panel", "p.json")
        window.wait_for_image(enlarged(np.rint(PICTURE * 0.25 ** (1 / 2.2)).astype(np.uint8), 64))
        window.press("l")
        x, y = window.wait_for_image(enlarged(PICTURE, 64))
        window.press("l", "Left")
        for frame, level in ((2, 255), (1, 0), (0, 0)):
            window.press("Left")
            window.wait_for(f"| frame {frame} ")
            wait_until(lambda: (window.screenshot()[y:y + 256, x:x + 512] == level).all(), lambda: f"the glass in frame {frame}")
        window.quit()

    def test_a_high_dpi_scale_and_an_awkward_name(self):
        name = os.fsdecode(b"<b>%s\x1b[2J\n\xff.vcd")
        (self.folder / name).write_text(small_vcd())
        window = self.view(name, "--panel", SMALL_SYNCED, "--scale", "2")
        window.wait_for("PASS |", r"<b>%s\x1b[2J\x0a\xff.vcd")
        x, y = window.wait_for_image(enlarged(PICTURE, FITTED))
        verdict_bar = (window.screenshot()[:, -1] == LIMIT_INK).all(axis=1)
        self.assertEqual(verdict_bar.sum(), 2 * 34)
        window.point(x + 3 * FITTED + 1, y + FITTED + 1)
        window.xdotool("click", 1)
        window.wait_for("pixel 3, 1:")
        window.quit()

    def test_refusals(self):
        (self.folder / "t.vcd").write_text(small_vcd())
        view = ("view", "t.vcd", "--panel", SMALL_SYNCED)
        shown = self.desktop.environment
        blind = {name: value for name, value in shown.items() if name != "DISPLAY"}
        self.assert_refused(["no display", "--frames"], *view, env=blind)
        self.assert_refused(["no display", "--frames"], *view, env=blind | {"DISPLAY": ""})
        self.assertIn("PASS", self.succeed(*view, "--close-at-end", env=blind | {"SDL_VIDEODRIVER": "dummy"}))
        self.assert_refused(["t.vcd", "font"], *view, "--font", "t.vcd", env=shown)
        self.assert_refused("--scale", *view, "--scale", "9", env=shown)
        self.assert_refused("missing.vcd", "view", "missing.vcd", "--panel", SMALL_SYNCED, env=shown)
