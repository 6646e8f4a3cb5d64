"""Power, backlight and voltage rules of the built-in panels. Times are in milliseconds unless they say otherwise."""
import json
import math

from program import ProgramTest, rule, with_status
from waves import vcd

MS, US, NS = 10**9, 10**6, 10**3
XGA, SVGA, WVGA, VGA, WQVGA = "tcg104", "tcg084", "dm-tft700", "tcg057", "tcg043"
STEP = 1e-6  # A nanosecond.


def pulse(start, stop, low=0, high=1):
    return [(0, low), (start, high), (stop, low)]


def clock(start, stop, period=0.5):
    return [(0, 0)] + [(start + i * period / 2, 1 - i % 2) for i in range(round((stop - start) / period) * 2)]


def sequence(t1=2, t2=20, t3=20, t4=2500, t5=250, t6=250):
    """Two power cycles of an LVDS panel."""
    signals, start = {"vdd": [(0, 0.0)], "video": [(0, 0)], "blen": [(0, 0)]}, 10
    for _ in range(2):
        lit = start + t1 + t2 + t5
        stop = lit + 500 + t6
        signals["vdd"] += [(start, 1.0), (start + t1, 3.3), (stop + t3, 1.0), (stop + t3 + 5, 0.0)]
        signals["video"] += [(start + t1 + t2, 1), (stop, 0)]
        signals["blen"] += [(lit, 1), (lit + 500, 0)]
        start = stop + t3 + 5 + t4
    return signals


def intervals_of(report, name):
    return [entry for entry in report["timeline"]["intervals"] if entry["rule"] == name]


class PowerTest(ProgramTest):
    def check(self, panel, signals, *args, end=None, unit=MS):
        in_ps = {name: [(time * unit, value) for time, value in points] for name, points in signals.items()}
        last = max(time for points in in_ps.values() for time, _ in points)
        (self.folder / "power.vcd").write_text(vcd(in_ps, end * unit if end else last + unit))
        return self.report("check", "power.vcd", "--panel", panel, *args)

    def assert_status(self, report, name, status):
        self.assertEqual(rule(report, name)["status"], status, rule(report, name))

    def assert_boundary(self, panel, name, make, legal, illegal, status="fail", **options):
        with self.subTest(panel=panel, rule=name, illegal=illegal):
            self.assert_status(self.check(panel, make(legal), **options), name, "pass")
            self.assert_status(self.check(panel, make(illegal), **options), name, status)

    def text_of(self, report, name):
        return next(entry["text"] for entry in report["violations"] if entry["rule"] == name)


class Sequences(PowerTest):
    def test_both_sides_of_the_lvds_limits(self):
        for panel, t1, t2, t4 in (XGA, 20, 10, 2000), (SVGA, 10, 0, 1000), (WVGA, 10, 0, 1000):
            for name, symbol, limit, step in (
                    ("vdd-rise", "t1", 0.1, -STEP), ("vdd-rise", "t1", t1, STEP), ("vdd-to-video", "t2", t2, -STEP),
                    ("video-to-vdd-off", "t3", 0, -STEP), ("vdd-off-time", "t4", t4, -STEP),
                    ("video-to-backlight", "t5", 200, -STEP), ("backlight-to-video-off", "t6", 200, -STEP)):
                self.assert_boundary(panel, "power." + name, lambda time: sequence(**{symbol: time}), limit, limit + step)
        self.assert_boundary(SVGA, "power.transmitter-first", lambda time: {"vdd": pulse(10, 90), "tx_vdd": pulse(time, 90)}, 10, 10 + STEP)

    def test_both_sides_of_the_parallel_limits(self):
        for panel, status in (WQVGA, "fail"), (VGA, "warn"):
            for name, symbol, legal, illegal in (
                    ("vdd-rise", "t1", STEP, 0), ("vdd-rise", "t1", 20, 20 + STEP), ("vdd-to-video", "t2", STEP, 0),
                    ("vdd-to-video", "t2", 50, 50 + STEP), ("video-to-vdd-off", "t3", STEP, 0),
                    ("video-to-vdd-off", "t3", 1000, 1000 + STEP)):
                self.assert_boundary(panel, "power." + name, lambda time: sequence(**{symbol: time}), legal, illegal, status)

    def test_disp_limits_count_in_frames(self):
        def disp(on=100, lit=350, dark=605, stop=800):
            return {"video": pulse(30, stop), "disp": pulse(on, 600), "led": pulse(lit, dark)}
        for name, key, limit, step in (("video-to-disp", "on", 30 + 2 * 16.8, STEP), ("disp-to-backlight", "lit", 100 + 168, STEP),
                                       ("disp-off-to-backlight-off", "dark", 616.8, -STEP),
                                       ("disp-off-to-video-off", "stop", 600 + 7 * 16.8, STEP)):
            self.assert_boundary(WQVGA, "power." + name, lambda time: disp(**{key: time}), limit + step, limit)
        self.assertEqual(self.check(WQVGA, disp(dark=400))["verdict"], "pass")

    def test_the_timeline_has_the_events_and_their_intervals(self):
        timeline = self.check(XGA, sequence())["timeline"]
        self.assertEqual([(entry["event"], entry["time_ps"] / MS) for entry in timeline["events"][:4]],
                         [("vdd-starts", 10), ("vdd-valid", 12), ("video-starts", 32), ("backlight-on", 282)])
        self.assertIn({"rule": "power.vdd-off-time", "from": "vdd-off", "to": "vdd-starts", "from_ps": 1057 * MS,
                       "to_ps": 3557 * MS, "measured": 2.5}, timeline["intervals"])
        self.assertRegex(self.succeed("check", "power.vcd", "--panel", XGA), r"32\.000000 ms +video starts +power.vdd-to-video \(t2\) 20 ms")

    def test_a_wrong_order_is_said_plainly(self):
        report = self.check(WVGA, sequence(t5=-8))
        self.assertIn("wrong order: the backlight comes on at 24.000000 ms, before video starts at 32.000000 ms",
                      self.text_of(report, "power.video-to-backlight"))
        before_start = self.check(WVGA, {"video": [(0, 1)], "vdd": [(0, 0), (30, 1)]})
        self.assertEqual(with_status(before_start, "fail"), {"power.vdd-to-video"})
        self.assertEqual(rule(before_start, "power.vdd-to-video")["measured"]["min"], -0.03)

    def test_a_brown_out_breaks_t3_and_is_no_new_rise(self):
        vdd = [(0, 0.0), (10, 1.0), (12, 3.3), (300, 2.5), (301, 3.3), (900, 1.0)]
        report = self.check(WVGA, {"vdd": vdd, "video": pulse(30, 800)})
        self.assertEqual(with_status(report, "fail"), {"power.video-to-vdd-off", "supply.vdd", "supply.vdd-ripple"})
        self.assertEqual(rule(report, "power.vdd-rise")["measured"], {"min": 0.002, "max": 0.002})

    def test_noise_on_a_ramp_makes_no_events(self):
        ramp = [(10 + i / 100, i / 100 + 0.04 * (-1) ** i) for i in range(331)]
        report = self.check(WVGA, {"vdd": [(0, 0.0), *ramp, (14, 3.3)], "video": [(0, 0), (30, 1)]})
        self.assertEqual([entry["event"] for entry in report["timeline"]["events"]], ["vdd-starts", "vdd-valid", "video-starts"])
        self.assertEqual(report["verdict"], "pass")

    def test_a_supply_just_above_its_minimum_is_valid(self):
        report = self.check(WVGA, {"vdd": [(0, 0.0), (10, 1.0), (12, 3.02), (900, 0.0)], "video": pulse(30, 800)})
        self.assertEqual(with_status(report, "fail"), set())
        self.assert_status(report, "power.vdd-to-video", "pass")

    def test_video_is_found_from_the_clock_alone(self):
        report = self.check(XGA, {"vdd": [(0, 0.0), (10, 3.3), (60.2, 0.0)], "clk": clock(25, 60)}, end=70)
        self.assertEqual(rule(report, "power.vdd-to-video")["measured"]["min"], 0.015)
        self.assertEqual(rule(report, "power.video-to-vdd-off")["measured"]["min"], 0.00045)
        self.assertEqual(rule(report, "supply.vdd")["measured"], {"min": 3.3, "max": 3.3})
        running = self.check(XGA, {"vdd": [(0, 1)], "clk": clock(0.9, 60)}, end=60.5)
        self.assertEqual(running["timeline"]["events"], [])

    def test_a_user_can_fill_in_a_sequence(self):
        self.assertIn("figure", rule(self.check(SVGA, sequence()), "power.t7")["reason"])
        panel = json.loads(self.succeed("panels", SVGA, "--file"))
        rule(panel, "power.t7").update({"from": "vin-valid", "to": "blen-on"})
        (self.folder / "mine.json").write_text(json.dumps(panel))
        self.assert_boundary("mine.json", "power.t7", lambda time: {"vin": [(0, 0), (5, 1)], "blen": [(0, 0), (time, 1)]}, 10005, 10005 + STEP)

    def test_an_event_outside_the_trace_cannot_meet_a_limit(self):
        panel = json.loads(self.succeed("panels", XGA, "--file"))
        rule(panel, "power.vdd-to-video")["min"] = -10
        (self.folder / "mine.json").write_text(json.dumps(panel))
        for time, status in (5, "unchecked"), (10, "unchecked"), (11, "fail"):
            vdd_never_comes = self.check("mine.json", {"vdd": [(0, 0)], "video": [(0, 0), (1, 1)]}, end=1 + time)
            self.assert_status(vdd_never_comes, "power.vdd-to-video", status)
            video_was_running = self.check("mine.json", {"vdd": [(0, 0), (time, 1)], "video": [(0, 1)]})
            self.assert_status(video_was_running, "power.vdd-to-video", status)

    def test_a_missing_signal_is_named(self):
        report = self.check(XGA, {"vdd": pulse(10, 90)})
        self.assertEqual(rule(report, "power.vdd-to-video")["reason"], "the trace has no video or clk")
        self.assertIn("not as a voltage", rule(report, "power.vdd-rise")["reason"])
        self.assertEqual(report["verdict"], "incomplete")

    def test_a_sampled_interval_can_be_inconclusive(self):
        for t5, status in (199, "fail"), (200, "inconclusive"), (201, "pass"):
            self.assert_status(self.check(XGA, sequence(t5=t5), "--sample-rate", "1kHz"), "power.video-to-backlight", status)


class CutIntervals(PowerTest):
    def test_an_event_that_never_comes_breaks_a_maximum_and_meets_no_limit(self):
        for panel, name, signals, limit in (
                (WQVGA, "vdd-to-video", {"vdd": [(0, 0), (10, 1)], "video": [(0, 0)]}, 50),
                (WQVGA, "vdd-to-video", {"vdd": [(0, 0), (10, 1)], "clk": [(0, 0)]}, 50),
                (XGA, "vdd-rise", {"vdd": [(0, 0.0), (10, 2.5)]}, 20),
                (WQVGA, "video-to-vdd-off", {"vdd": [(0, 1)], "video": [(0, 1), (10, 0)]}, 1000),
                (WQVGA, "disp-off-to-backlight-off", {"disp": [(0, 1), (10, 0)], "led": [(0, 1)]}, 16.8)):
            with self.subTest(rule=name):
                legal = self.check(panel, signals, end=10 + limit)
                self.assert_status(legal, "power." + name, "unchecked")
                self.assertEqual(intervals_of(legal, "power." + name), [])
                broken = self.check(panel, signals, end=10 + limit + STEP)
                self.assertEqual(with_status(broken, "fail"), {"power." + name})
                self.assertIn("has not happened", self.text_of(broken, "power." + name))
                self.assertEqual([entry["from_ps"] for entry in intervals_of(broken, "power." + name)], [10 * MS])

    def test_a_signal_that_is_not_shown_is_not_waited_for(self):
        for video in {}, {"video": [(0, "x")]}, {"video": [(0, 0), (30, "x")]}:
            self.assert_status(self.check(WQVGA, {"vdd": [(0, 0), (10, 1)]} | video, end=900), "power.vdd-to-video", "unchecked")

    def test_giving_up_does_not_excuse_a_wait(self):
        for name, make, limit in (
                ("vdd-to-video", lambda time: {"vdd": pulse(10, 10 + time), "video": [(0, 0)]}, 50),
                ("video-to-vdd-off", lambda time: {"vdd": [(0, 1)], "video": pulse(10, 10 + time, 1, 0)}, 1000),
                ("disp-off-to-backlight-off", lambda time: {"disp": pulse(10, 10 + time, 1, 0), "led": pulse(1, 2, 1, 0)}, 16.8)):
            self.assertNotIn("power." + name, with_status(self.check(WQVGA, make(limit)), "fail"))
            self.assert_status(self.check(WQVGA, make(limit + STEP)), "power." + name, "fail")

    def test_the_end_does_not_decide_what_is_still_open(self):
        stopped = {"vdd": [(0, 1), (10.1, 0)], "clk": clock(0.25, 10)}
        noise = {"vdd": [(0, 3.3), (5, 0.0), (6, 0.35), (11, 0.0)]}
        for signals, name in (stopped, "power.video-to-vdd-off"), (noise, "power.vdd-off-time"):
            cut = {pin: [point for point in points if point[0] < 10.5] for pin, points in signals.items()}
            self.assertNotIn(name, with_status(self.check(XGA, signals, end=20), "fail"))
            self.assert_status(self.check(XGA, cut, end=10.5), name, "unchecked")

    def test_a_supply_that_collapses_must_go_off(self):
        def dip(volts, back=3000):
            return {"vdd": [(0, 3.3), (10, volts), (back, 1.7), (back + 1, 3.3)]}
        self.assert_status(self.check(XGA, dip(1.6)), "power.vdd-off-time", "unchecked")
        self.assert_status(self.check(XGA, dip(0.1)), "power.vdd-off-time", "pass")
        report = self.check(XGA, dip(1.3))
        self.assertEqual(with_status(report, "fail"), {"power.vdd-off-time"})
        self.assertEqual(rule(report, "power.vdd-off-time")["measured"], {"min": 0, "max": 0})

    def test_a_limit_in_frames_waits_for_the_frame_time(self):
        def disp(time):
            return {"video": [(0, 0), (1, 1)], "disp": [(0, 0), (1 + time, 1)],
                    "hsync": [(i * 0.03, i % 2) for i in range(4000)],
                    "vsync": [(0, 1)] + [(50.41 + 24 * i + half * 0.6, half) for i in range(3) for half in (0, 1)]}
        self.assert_boundary(WQVGA, "power.video-to-disp", disp, 49, 47)


class Inputs(PowerTest):
    def test_inputs_must_not_be_high_while_unpowered(self):
        for panel, pin, supply, name, status in (
                (XGA, "sc", "vdd", "input", "fail"), (WVGA, "blbrt", "vin", "input", "fail"), (WQVGA, "hsync", "vdd", "input", "fail"),
                (WQVGA, "disp", "vdd", "control", "warn"), (SVGA, "blen", "vdd", "control", "warn")):
            self.assert_boundary(panel, f"power.{name}-unpowered", lambda time: {supply: pulse(10, 90), pin: pulse(time, 90)}, 10, 10 - STEP, status)
        self.assert_status(self.check(XGA, {"vdd": pulse(10, 90)}, "--strap", "SC=high"), "power.input-unpowered", "unchecked")

    def test_pwm_limits(self):
        def pwm(on, off, count=4):
            return {"blbrt": [(0, 0)] + [(100 + i * (on + off) + half * on, 1 - half) for i in range(count) for half in (0, 1)]}
        self.assert_boundary(XGA, "pwm.frequency", lambda off: pwm(1, off), 4, 4 + STEP)
        self.assert_boundary(SVGA, "pwm.frequency", lambda off: pwm(0.05, off), 0.05, 0.05 - STEP)
        self.assert_boundary(WVGA, "pwm.on-time", lambda on: pwm(on, 1), 0.05, 0.05 - STEP)
        self.assert_boundary(XGA, "pwm.off-time", lambda off: pwm(1, off), 0.05, 0.05 - STEP)
        self.assert_boundary(SVGA, "pwm.off-time", lambda off: pwm(1, off), 0.001, 0.001 - STEP)
        for count, period, status in (3, 200, "unchecked"), (4, 200, "fail"), (9, 1000, "unchecked"):
            self.assert_status(self.check(XGA, pwm(period / 2, period / 2, count)), "pwm.frequency", status)

    def test_a_long_pwm_period_is_a_rest_unless_three_are_alike(self):
        def periods(*lengths):
            rises = [100 + sum(lengths[:i]) for i in range(len(lengths) + 1)]
            return {"blbrt": [(0, 0)] + [(rise + half / 2, 1 - half) for rise in rises for half in (0, 1)]}
        self.assert_boundary(XGA, "pwm.frequency", lambda last: periods(1, 20, 22, last, 1), 25.01, 25)
        self.assert_boundary(XGA, "pwm.frequency", lambda rest: periods(4.9, 4.9, rest), 6.2, 5.1)
        self.assert_status(self.check(XGA, periods(1, 1, 20, 1, 20, 1, 20)), "pwm.frequency", "pass")

    def test_the_upper_limit_holds_with_no_sign_of_use(self):
        for name, volts, high in ("vdd", 3.3, 3.7), ("vin", 12.0, 13.5):
            for time, status in (10, "unchecked"), (10.001, "fail"):
                report = self.check(XGA, {name: [(0, 0.0), (5, high), (5 + time, volts)]}, end=50)
                self.assert_status(report, "supply." + name, status)
            deep_ripple = [(i, volts * (1 - i % 2 * 0.2)) for i in range(30)]
            self.assert_status(self.check(XGA, {name: deep_ripple}), f"supply.{name}-ripple", "fail")
            self.assert_status(self.check(XGA, {name: pulse(5, 50, 0.0, volts)}), f"supply.{name}-ripple", "pass")

    def test_a_slow_edge_warns_and_a_level_that_settles_fails(self):
        def charge(volts, tau, end=30):
            return {"blen": [(0, 0.0)] + [(1 + tau * i / 50, volts * (1 - math.exp(-i / 50))) for i in range(end * 50)]}
        for tau in 0.01, 100:
            self.assert_status(self.check(XGA, charge(3.3, tau)), "level.logic", "warn")
            self.assert_status(self.check(XGA, charge(3.3, tau, 1), end=1 + tau), "level.logic", "warn")
            self.assert_status(self.check(XGA, charge(1.8, tau)), "level.logic", "fail")

    def test_a_clock_must_reach_its_high_level(self):
        def square(high, overshoot=0.0):
            return {"clk": [(i * 110 + time, volts) for i in range(12) for time, volts in ((0, 0.0), (55, high + overshoot), (59, high))]}
        def sine(high):
            return {"clk": [(i * 2, high / 2 * (1 - math.cos(i * math.tau / 55))) for i in range(600)]}
        for make in square, sine, lambda high: square(high, 0.8):
            self.assert_boundary(WQVGA, "level.logic", make, 2.4, 1.8, unit=NS)
        self.assert_boundary(WQVGA, "level.logic", square, 2.4, 1.2, unit=NS)

    def test_a_clock_enable_has_no_levels(self):
        for pin, status in ("de", "fail"), ("ce", "unchecked"):
            report = self.check(WQVGA, {"clk": clock(1, 3), "probe": [(0, 1.9)]}, "--signal", pin + "=probe")
            self.assert_status(report, "level.logic", status)

    def test_overshoot_and_an_idle_pair_are_not_judged(self):
        def pair(swing, common=1.25):
            halves = [(0, 0.02)] + [(100 + 15 * i + time, (-1) ** i * swing / 2 * gain)
                                    for i in range(8) for time, gain in ((0, 1.6), (1, 1))] + [(220, 0.02), (400, 0.02)]
            return {name: [(time, common + sign * half) for time, half in halves] for name, sign in (("clk_p", 1), ("clk_n", -1))}
        self.assert_boundary(WVGA, "level.lvds-swing", pair, 0.45, 0.2, unit=NS)
        self.assert_boundary(WVGA, "level.lvds-range", lambda common: pair(0.4, common), 1.7, 1.71, unit=NS)

    def test_supply_ranges(self):
        def supplies(name):
            return lambda volts: {name: [(0, float(volts))], "video": [(0, 1)], "blen": [(0, 1)]}
        for panel in XGA, SVGA, WVGA:
            for name, low, high in ("vdd", 3.0, 3.6), ("vin", 10.8, 13.2), ("vin-max", -0.3, 14.0):
                self.assert_boundary(panel, "supply." + name, supplies(name[:3]), low, low - 0.001)
                self.assert_boundary(panel, "supply." + name, supplies(name[:3]), high, high + 0.001)
        for panel, low, high in (XGA, -0.3, 3.95), (SVGA, -0.3, 4), (WVGA, -0.3, 4), (VGA, -0.1, 4), (WQVGA, -0.5, 5):
            self.assert_boundary(panel, "supply.vdd-max", supplies("vdd"), low, low - 0.001)
            self.assert_boundary(panel, "supply.vdd-max", supplies("vdd"), high, high + 0.001)
        for panel, status in (WQVGA, "fail"), (VGA, "warn"):
            self.assert_boundary(panel, "supply.vdd", supplies("vdd"), 3.0, 2.999, status)
            self.assert_boundary(panel, "supply.vdd", supplies("vdd"), 3.6, 3.601, status)

    def test_ripple_is_a_rise_and_a_fall_within_20_ms(self):
        for name, volts, use in ("vdd", 3.3, "video"), ("vin", 12.0, "blen"):
            def bump(height, length=0.99, used=1):
                return {name: pulse(5, 5 + length, volts, volts + height), use: [(0, used)]}
            for panel in XGA, SVGA, WVGA:
                self.assert_boundary(panel, f"supply.{name}-ripple", bump, 0.1, 0.101)
            self.assert_boundary(XGA, f"supply.{name}-ripple", lambda length: bump(0.2, length), 20.1, 19.9)
            self.assert_status(self.check(XGA, bump(0.2, used=0)), f"supply.{name}-ripple", "unchecked")

    def test_logic_levels(self):
        for panel, pin, low, high, lowest, highest in (
                (XGA, "sc", 0.99, 2.31, -0.3, 3.6), (SVGA, "sellvds", 0.8, 2.0, -0.3, 3.8), (WVGA, "bitsel", 0.8, 2.0, -0.3, 3.8),
                (XGA, "blen", 0.8, 2.3, -0.3, 12.1), (WQVGA, "disp", 0.99, 2.31, -0.1, 3.4), (VGA, "rl", 0.99, 2.31, -0.3, 6.0)):
            between = "warn" if panel == VGA else "fail"
            for limit, step, status in (low, 0.01, between), (high, -0.01, between), (lowest, -0.01, "fail"), (highest, 0.01, "fail"):
                self.assert_boundary(panel, "level.logic", lambda volts: {pin: [(0, volts)]}, limit, limit + step, status)
        self.assert_boundary(XGA, "level.logic", lambda time: {"blen": [(0, 0.0), (1, 1.5), (1 + time, 3.3)]}, 0.001, 0.001 + STEP)

    def test_a_strap_tied_to_its_supply_follows_the_ramp(self):
        ramp = [(i / 10, min(i / 10, 3.3)) for i in range(50)]
        self.assertEqual(with_status(self.check(XGA, {"vdd": ramp, "mode": ramp}), "fail"), set())

    def test_a_pin_must_be_low_or_high_at_the_sampling_edge(self):
        def late(arrives):
            return {"clk": clock(100, 1000, 100), "de": [(0, 0.0), (280, 1.5), (arrives, 3.3)]}
        self.assert_boundary(WQVGA, "level.logic", late, 299, 301, unit=NS)

    def test_clock_edge_time(self):
        def edges(rise, fall, high=2.5):
            return {"clk": [(0, 0.0), (40, 0.09 * high), (50, 0.11 * high), (50 + rise, 0.91 * high), (65, high),
                            (100, 0.89 * high), (100 + fall, 0.09 * high), (115, 0.0), (150, 0.0)], "vdd": [(0, 3.3)]}
        self.assert_boundary(WQVGA, "clock.edge-time", lambda time: edges(time, 1), 9, 9.01, unit=NS)
        self.assert_boundary(WQVGA, "clock.edge-time", lambda time: edges(1, time), 9, 9.01, unit=NS)

    def test_lvds_levels(self):
        def pair(swing, common=1.25):
            wires = {name: [(5 * i, common + sign * (-1) ** i * swing / 2) for i in range(8)] for name, sign in (("clk_p", 1), ("clk_n", -1))}
            return wires | {"vdd": [(0, 1)]}
        for panel, low, high in (XGA, 0.2, 0.6), (SVGA, 0.1, 0.6), (WVGA, 0.25, 0.45):
            self.assert_boundary(panel, "level.lvds-swing", pair, low, low - 0.002, unit=NS)
            self.assert_boundary(panel, "level.lvds-swing", pair, high, high + 0.002, unit=NS)
            self.assert_boundary(panel, "level.lvds-swing", lambda swing: {name: wire[:1] for name, wire in pair(swing).items()},
                                 low, low - 0.002, "fail" if low > 0.1 else "unchecked")
            self.assert_boundary(panel, "level.lvds-range", lambda common: pair(0.4, common), 1.7, 1.701, unit=NS)
            self.assert_boundary(panel, "level.lvds-range", lambda common: pair(0.4, common), 0.1, 0.099, unit=NS)
