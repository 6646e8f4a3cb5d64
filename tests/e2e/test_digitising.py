"""Digitising with noise never turns a legal signal into a failure, nor a broken rule into a pass.

Each scene draws a true signal on either side of a limit, and is recorded as an oscilloscope would.
VPANEL_ROUNDS multiplies the number of recordings, and VPANEL_SEED picks others.
"""
import os
from collections import Counter

import numpy as np
from program import ProgramTest, rule, with_status

ROUNDS = int(os.environ.get("VPANEL_ROUNDS", "1"))
SEED = int(os.environ.get("VPANEL_SEED", "1"))
RECORDINGS = 8
SAMPLES = 3000
INDEX = np.arange(SAMPLES)
STEADY = np.ones(SAMPLES)
XGA, WVGA, WQVGA = "tcg104", "dm-tft700", "tcg043"


def digitised(volts, per_division, noise_steps, random):
    """Eight bits over ten divisions, with an offset of no whole step."""
    step, offset = per_division * 10 / 256, random.uniform(0, 1)
    return (np.rint(volts / step + offset + random.normal(0, noise_steps, len(volts))) - offset) * step


def sloped(levels, edge_samples):
    padded = np.pad(levels, (edge_samples - 1, 0), "edge")
    return np.convolve(padded, np.ones(edge_samples) / edge_samples, "valid")


def ringing(levels, share):
    after = np.arange(60)
    ring = share * np.exp(-after / 6) * np.sin(after * np.pi / 6)
    return levels + np.convolve(np.diff(levels, prepend=levels[0]), ring)[:len(levels)]


def draw(random, legal, *illegal):
    """A value, and whether it is legal. Half are."""
    is_legal = random.random() < 0.5
    return random.uniform(*(legal if is_legal else illegal[random.integers(len(illegal))])), is_legal


class ScopeTest(ProgramTest):
    def check(self, panel, step_s, channels, form="%.5f"):
        np.savetxt(self.folder / "scope.csv", np.column_stack([np.arange(len(next(iter(channels.values())))) * step_s, *channels.values()]),
                   ["%.12f"] + [form] * len(channels), ",", comments="",
                   header=",".join(["Time [s]", *(f"{name} (V)" for name in channels)]))
        return self.report("check", "scope.csv", "--panel", panel)


class Digitising(ScopeTest):
    def assert_holds(self, name, panel, step_s, divisions, scene):
        """The finest setting must also decide both ways, or calling everything inconclusive would do."""
        seen = Counter()
        for number in range(RECORDINGS * ROUNDS):
            random = np.random.default_rng([SEED, number, *self.id().encode()])
            per_division, noise_steps = divisions[number % len(divisions)], random.uniform(0.3, 1.2)
            value, is_legal, truth = scene(random)
            channels = {pin: digitised(volts, per_division, noise_steps, random) for pin, volts in truth.items()}
            # Three digits would print a quiet 12 V as a constant, which shows no grid.
            is_short = random.random() < 0.5 and ("vin" not in truth or per_division >= 2)
            report = self.check(panel, step_s, channels, "%.2e" if is_short else "%.5f")
            status = rule(report, name)["status"]
            seen[is_legal, status] += 1
            with self.subTest(seed=SEED, number=number, value=value, per_division=per_division, noise_steps=noise_steps):
                if is_legal:
                    self.assertEqual(with_status(report, "fail"), set(), report["violations"][:1])
                else:
                    self.assertNotEqual(status, "pass")
        for is_legal, status in (True, "pass"), (False, "fail"):
            random = np.random.default_rng(0)
            truths = (truth for _, legal, truth in (scene(random) for _ in range(40)) if legal == is_legal)
            reports = (self.check(panel, step_s, {pin: digitised(volts, divisions[0], 0.5, random) for pin, volts in truth.items()})
                       for truth in truths)
            self.assertTrue(any(rule(report, name)["status"] == status for report in reports), f"never {status}")
        if ROUNDS > 1:
            print(name, dict(seen))

    def test_supply_range(self):
        def scene(random):
            volts, legal = draw(random, (3.0, 3.6), (2.7, 2.999), (3.601, 3.9))
            return volts, legal, {"vdd": volts * np.clip((INDEX - 100) / 100, 0, 1), "video": 3.3 * (INDEX > 1500)}
        self.assert_holds("supply.vdd", XGA, 2e-5, (0.5, 1, 2, 5), scene)

    def test_backlight_supply_range(self):
        def scene(random):
            volts, legal = draw(random, (10.8, 13.2), (10, 10.799), (13.201, 14))
            return volts, legal, {"vin": volts * STEADY, "blen": 3.3 * (INDEX > 500)}
        self.assert_holds("supply.vin", XGA, 1e-5, (0.5, 1, 2, 5), scene)

    def test_ripple(self):
        def scene(random):
            volts, legal = draw(random, (0, 0.1), (0.101, 0.6))
            wave = np.sin(INDEX * 2e-5 * 2 * np.pi * random.choice([50, 200, 1000, 5001]))
            return volts, legal, {"vin": 12 + volts / 2 * (np.sign(wave) if random.random() < 0.5 else wave), "blen": 3.3 * STEADY}
        self.assert_holds("supply.vin-ripple", XGA, 2e-5, (0.1, 0.5, 2, 5), scene)

    def test_rise_time(self):
        def scene(random):
            ms, legal = draw(random, (0.1, 10), (10.01, 30))
            return ms, legal, {"vdd": np.clip((INDEX * 0.02 - 5) * 2.7 / ms, 0, 3.3)}
        self.assert_holds("power.vdd-rise", WVGA, 2e-5, (0.5, 1, 2, 5), scene)

    def test_off_time(self):
        def scene(random):
            seconds, legal = draw(random, (2, 2.2), (0.05, 1.99))
            tau, time = random.uniform(0.005, 0.1), INDEX * 1e-3
            back = 0.1 + tau * np.log(11) + seconds
            return seconds, legal, {"vdd": np.maximum(3.3 * np.exp(-np.maximum(time - 0.1, 0) / tau), np.clip((time - back) * 500, 0, 3.3))}
        self.assert_holds("power.vdd-off-time", XGA, 1e-3, (0.2, 1, 2, 5), scene)

    def test_logic_level(self):
        def scene(random):
            volts, legal = draw(random, (2.3, 3.3), (0.801, 2.299))
            return volts, legal, {"blen": volts * (1 - np.exp(-np.maximum(INDEX - 200, 0) / random.choice([0.1, 3, 100])))}
        self.assert_holds("level.logic", XGA, 1e-5, (0.5, 1, 2, 5), scene)

    def test_clock_level(self):
        def scene(random):
            volts, legal = draw(random, (2.31, 3.3), (1.0, 2.309))
            return volts, legal, {"clk": volts * sloped(INDEX * 9e-3 % 1 < 0.5, 5)}
        self.assert_holds("level.logic", WQVGA, 1e-9, (0.5, 1, 2), scene)

    def test_clock_edge_time(self):
        def scene(random):
            samples, legal = draw(random, (3, 22), (23, 60))
            return samples, legal, {"clk": random.uniform(2.5, 3.3) * sloped(INDEX * 4.5e-3 % 1 < 0.5, round(samples))}
        self.assert_holds("clock.edge-time", WQVGA, 5e-10, (0.5, 1, 2), scene)

    def test_lvds_swing(self):
        def scene(random):
            volts, legal = draw(random, (0.25, 0.45), (0.11, 0.249), (0.451, 0.7))
            lane = np.array([1, 1, -1, -1, -1, 1, 1])[(INDEX * 2e-10 * 33.2e6 * 7).astype(int) % 7] * (INDEX > random.choice([-1, 900]))
            half = volts / 2 * ringing(sloped(lane, 3), random.uniform(0, 0.4))
            return volts, legal, {"clk_p": 1.25 + half, "clk_n": 1.25 - half}
        self.assert_holds("level.lvds-swing", WVGA, 2e-10, (0.05, 0.1, 0.2, 0.5), scene)


class Grids(ScopeTest):
    def test_the_advised_setting_decides(self):
        random = np.random.default_rng(1)

        def finding(name, pin, volts, per_division):
            channels = {"blen": 3.3 * STEADY, pin: digitised(volts * STEADY, per_division, 0.5, random)}
            return rule(self.check(XGA, 1e-5, channels), name)
        for name, pin, volts in ("supply.vin-ripple", "vin", 12), ("supply.vin", "vin", 13), ("level.logic", "blen", 2.5):
            doubt = finding(name, pin, volts, 5)
            self.assertEqual(doubt["status"], "inconclusive", doubt)
            number, unit = doubt["reason"].split(" a division")[0].split()[-2:]
            self.assertEqual(finding(name, pin, volts, float(number) * {"V": 1, "mV": 1e-3}[unit])["status"], "pass", doubt)

    def test_a_typed_table_is_exact(self):
        for values, status in ([0, 3.3, 3.6, 3.3, 3.6], "pass"), ([0, 3.3, 3.5, 3.7, 3.5], "fail"), ([0, 3.3, 3.9, 3.3, 0], "fail"):
            channels = {"vdd": np.array(values), "video": 3.3 * np.array([0, 1, 1, 1, 0])}
            self.assertEqual(rule(self.check(WQVGA, 0.01, channels, "%g"), "supply.vdd")["status"], status)

    def test_a_square_ripple_is_no_flicker(self):
        channels = {"vin": 12.3 - 0.6 * (INDEX % 100 < 50), "blen": 3.3 * STEADY}
        self.assertEqual(with_status(self.check(XGA, 1e-5, channels), "fail"), {"supply.vin-ripple"})
