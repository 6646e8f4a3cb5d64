"""Corner cases that the second checker found, each beside a legal twin."""

import random
from dataclasses import replace

import numpy as np
from damaged.panels import small_panel
from damaged.video import MS, Mode, Signal
from program import rule
from rounds import RandomTest
from second_checker.panel import Panel

MODE = Mode(period_ps=10_000_000, line=20, hsync=3, left=6, width=8, lines=15, vsync=2, vsync_delay=0, top=3, height=10)
HSYNC, VSYNC, DE = 1, 2, 3


class Corners(RandomTest):
    def entry(self, name, placement, rows, slow=None):
        """What the report says of a rule, for a controller that gives these cycles."""
        panel = Panel(small_panel(placement))
        signal = Signal(panel, MODE, random.Random(0), 0)
        signal.rows = np.concatenate(rows)
        return rule(self.check(panel, replace(signal.trace(), slow=slow or {})), name)

    def test_a_limit_in_frames_takes_the_frame_time_from_the_only_frame(self):
        """The frame lasts 3 ms, and the panel's nominal one 3.3 ms."""
        frame = MODE.frame()
        for disp_on_us, status in (3200, "pass"), (2900, "fail"):
            slow = {"disp": [(0, 0), (MS * disp_on_us // 1000, 1)], "video": [(0, 0), (MODE.period_ps, 1)]}
            entry = self.entry("power.video-to-disp", "sync-and-de", [frame[-5:], frame, frame[:1]], slow)
            self.assertEqual(entry["status"], status)

    def test_a_wrong_pulse_is_start_up_if_it_begins_before_the_first_frame(self):
        frame = MODE.frame()
        for first, status in (-MODE.line, "warn"), (0, "fail"):
            rows = np.concatenate([frame[-3 * MODE.line - 5 :], frame, frame])
            start = 3 * MODE.line + 5 + first
            rows[start : start + 2 * MODE.line - 4, HSYNC] = 1
            self.assertEqual(self.entry("sync.polarity", "fixed", [rows])["status"], status)

    def test_a_pulse_across_a_restart_does_not_pass_its_polarity(self):
        frame = MODE.frame()
        for skipped, status in (0, "pass"), (2, "unchecked"):
            after = frame[2 * MODE.line - 10 :].copy()  # VSYNC ends before the line start that tells what the stop was.
            after[0, 0] = 2 * MS
            rows = [frame[1:], frame[: 2 * MODE.line - 10 - skipped], after]
            self.assertEqual(self.entry("sync.polarity", "fixed", rows)["status"], status)

    def test_the_spread_of_the_lines_counts_once_for_each_whole_line(self):
        """One line is 18 clocks longer, so the next frame may differ from these 318 clocks by 15 times that."""
        frame = MODE.frame()
        at = 8 * MODE.line + MODE.left
        uneven = np.concatenate([frame[:at], *[frame[at : at + 1]] * 18, frame[at:]])
        for frame_clocks, status in (318 + 270, "fail"), (318 + 271, "pass"):
            blanking = np.tile(frame[0], (frame_clocks - len(frame), 1))
            blanking[10, 0] = 2 * MS
            self.assertEqual(self.entry("clock.period", "de-only", [uneven, frame, blanking, frame])["status"], status)

    def test_vsync_is_not_aligned_on_an_hsync_from_before_the_trace(self):
        """It starts as far into the trace as it ends into a line, so counting HSYNCs would give a whole number."""
        rows = np.concatenate([MODE.frame()] * 2)[10:]
        rows[:, VSYNC] = 0
        rows[5 : 10 + 2 * MODE.line + 5, VSYNC] = 1
        self.assertEqual(self.entry("v.sync-width", "sync-and-de", [rows])["measured"], {"min": 2.5, "max": 2.5})

    def test_de_is_bounded_while_hsync_is_unknown(self):
        for high_clocks, status in (8, "unchecked"), (9, "fail"):
            rows = MODE.frame()[: 3 * MODE.line + MODE.left + high_clocks]
            rows[-high_clocks:, DE], rows[:, HSYNC] = 1, 2
            self.assertEqual(self.entry("h.active", "sync-and-de", [rows])["status"], status)

    def test_a_front_porch_is_bounded_while_vsync_is_unknown(self):
        for low_clocks, status in (9, "unchecked"), (10, "fail"):
            rows = MODE.frame()[3 * MODE.line : 3 * MODE.line + MODE.left + MODE.width + 1]
            rows = np.concatenate([rows, *[rows[-1:]] * (low_clocks - 1)])
            rows[:, VSYNC] = 2
            self.assertEqual(self.entry("h.front-porch", "sync-and-de", [rows])["status"], status)

    def test_v_start_is_not_judged_by_lines_after_an_unknown_hsync(self):
        """ENAB comes a line early, and it takes the last displayed line to show that this is a fault."""
        frame = replace(MODE, top=2).frame()
        for level, status in (0, "fail"), (2, "unchecked"):
            frame[5 * MODE.line + 10, HSYNC] = level
            self.assertEqual(self.entry("v.start", "fixed", [frame[-5:], frame, frame[:10]])["status"], status)

    def test_v_start_is_judged_when_vsync_ends_the_line_that_lacks_enab(self):
        """The picture is a line early, and its last displayed line is the frame's last."""
        for top, status in (3, "pass"), (2, "fail"):
            frame = replace(MODE, lines=13, top=top, vsync_delay=-2).frame()
            frame[:, VSYNC] = np.roll(frame[:, VSYNC], 3)
            self.assertEqual(self.entry("v.start", "fixed", [frame[-5:], frame, frame[:10]])["status"], status)
