"""Each hint on each form of link, and none for a correct signal."""
import json
import random
import re
import shlex

import numpy as np
from PIL import Image

from pictures import (H, PANELS, V, WIDTH, X, Axis, changes, correct_pictures, lane_bits, lane_words, lanes_of, photograph,
                      planes, rgb_words, scan)
from program import ProgramTest, rule, with_status
from waves import vcd

PERIOD_PS = 100_000
LVDS_FORMS = ("raw", "symbols", "serial")
PHOTO = photograph()


class HintTest(ProgramTest):
    def check(self, panel, trace, *options):
        """Gives the hints by id. The report and the command stay in `self`."""
        (self.folder / "panel.json").write_text(json.dumps(PANELS[panel] if isinstance(panel, str) else panel))
        (self.folder / "trace").write_bytes(trace)
        self.command = ["check", "trace", "--panel", "panel.json", *options]
        self.last = self.report(*self.command)
        return {hint["id"]: hint["text"] for hint in self.last["hints"]}

    def parallel(self, panel, pins, *options, delay_ps=None, clock="10MHz", period_ps=PERIOD_PS, more=None):
        """As raw words or, with a delay from the rising edge to the pins' changes, as a VCD with `more` signals."""
        words = rgb_words(pins)
        if delay_ps is None:
            return self.check(panel, words.astype("<u4").tobytes(), "--format", "raw-rgb", "--clock", clock, *options)
        signals = {name: changes(words >> shift & mask, period_ps, delay_ps) for name, shift, mask in
                   [("hsync", 24, 1), ("vsync", 25, 1), ("de", 26, 1), ("rgb:24", 0, 0xFFFFFF)]}
        signals["clk"] = changes(np.tile([1, 0], len(words)), period_ps / 2)
        signals |= {name: changes(values, period_ps, delay_ps) for name, values in (more or {}).items()}
        return self.check(panel, vcd(signals, len(words) * period_ps).encode(), *options)

    def lvds(self, lanes, *options, form="raw", panel="lvds", clock="10MHz"):
        count = lanes.shape[1]
        if form == "raw":
            return self.check(panel, lane_words(lanes).astype("<u4").tobytes(), "--format", "raw-lvds", "--clock", clock, *options)
        if form == "symbols":
            signals = {f"lane{i}:7": changes(lane, PERIOD_PS) for i, lane in enumerate(lanes)}
            signals["clk"] = changes(np.tile([0, 1], count), PERIOD_PS / 2)
        else:
            signals = {f"lane{i}": changes(bits, PERIOD_PS / 7) for i, bits in enumerate(lane_bits(lanes))}
            signals["clk"] = changes(np.tile([1, 1, 0, 0, 0, 1, 1], count), PERIOD_PS / 7)
        return self.check(panel, vcd(signals, count * PERIOD_PS).encode(), *options)

    def assert_hint(self, hints, name, *words):
        self.assertEqual(list(hints), [name], hints)
        for word in words:
            self.assertIn(word, hints[name])

    def assert_flags_mend(self, hints):
        (text,) = hints.values()
        mended = self.report(*self.command, *shlex.split(text.partition("To try it here:")[2]))
        self.assertEqual((mended["verdict"], mended["hints"]), ("pass", []))


class CorrectSignals(HintTest):
    def test_no_picture_gets_a_hint(self):
        for name, picture in correct_pictures().items():
            pins = scan(picture)
            with self.subTest(name):
                self.assertEqual(self.lvds(lanes_of(pins, "vesa-24")), {})
                self.assertEqual(self.lvds(lanes_of(pins, "jeida-24"), "--strap", "SEL=high"), {})
                self.assertEqual(self.last["verdict"], "pass")

    def test_no_form_of_link_gets_a_hint(self):
        self.assertEqual(self.parallel("synced", scan(PHOTO), delay_ps=50_000), {})
        for name in ("rgb565", "silver text", "walking bit"):
            self.assertEqual(self.parallel("fixed", scan(correct_pictures()[name])), {})
        for form in LVDS_FORMS:
            self.assertEqual(self.lvds(lanes_of(scan(PHOTO)), form=form), {})

    def test_six_bits_are_right_for_jeida(self):
        self.assertEqual(self.lvds(lanes_of(scan(PHOTO), "jeida-18"), "--strap", "SEL=high"), {})

    def test_colour_in_the_blanking_is_no_shift(self):
        pins = scan(PHOTO)
        pins["R"] = np.arange(len(pins["R"])) % sum(H) + 1
        self.assertEqual(self.parallel("fixed", pins), {})

    def test_a_flat_colour_is_not_taken_for_a_lost_de(self):
        for colour in [(255, 255, 255), (0, 255, 0), (0, 0, 4), (0, 1, 0)]:
            pins = scan(planes(*colour))
            pins["DE"][:] = False
            self.assertEqual(self.lvds(lanes_of(pins)), {}, colour)

    def test_a_porch_that_inverting_hsync_would_mend_is_no_polarity_fault(self):
        panel = {**PANELS["synced"], "rules": [entry for entry in PANELS["synced"]["rules"] if entry["id"] != "h.sync-width"]}
        self.assert_hint(self.parallel(panel, scan(PHOTO, h=H._replace(front=2))), "nearest-mode", "h.front-porch from 2 to 4")


class LvdsFaults(HintTest):
    def test_each_fault_on_each_form(self):
        pins = scan(PHOTO)
        lanes = lanes_of(pins)
        late = np.roll(lane_bits(lanes), 2, 1).reshape(4, -1, 7) @ (1 << np.arange(6, -1, -1))
        reversed_bits = lane_bits(lanes).reshape(4, -1, 7) @ (1 << np.arange(7))
        faults = [
            (lanes_of(pins, "jeida-24"), "mapping", "send jeida-24", "Strap SEL=high", 'data-mapping = "vesa-24"'),
            (lanes_of(pins, "jeida-18"), "depth", "lane 3 is always 0", "very dark", "Strap SEL=high"),
            (lanes[[2, 1, 0, 3]], "lane-order", "lanes 0 and 2 are exchanged"),
            (lanes ^ np.array([[0], [0], [127], [0]]), "lane-polarity", "lane 2 is inverted"),
            (late, "word-phase", "starts 2 bits later", "Send the data 2 bits earlier"),
            (reversed_bits, "bit-order", "bit 6 first"),
            (lanes_of({**pins, "DE": ~pins["DE"]}), "sync-polarity", "DE has", "de-active = <1>"),
            (lanes & np.array([[127], [127 - 4], [127], [127]]), "stuck-bit", "G3 (lane 1, bit 2) is always 0"),
            (lanes_of(scan(PHOTO, late=(2, 0))), "picture-shift", "2 clocks late"),
            (lanes_of(scan(PHOTO, v=V._replace(front=0, back=3))), "nearest-mode", "v.period from 45 to 46"),
        ]
        for form in LVDS_FORMS:
            for damaged, name, *words in faults:
                with self.subTest(form=form, hint=name):
                    hints = self.lvds(damaged, form=form)
                    self.assert_hint(hints, name, *words)
                    if form == "serial" and name.startswith("lane-"):
                        self.assert_flags_mend(hints)

    def test_vesa_into_jeida(self):
        self.assert_hint(self.lvds(lanes_of(scan(PHOTO)), "--strap", "SEL=high"), "mapping", "send vesa-24", "Strap SEL=low")
        self.assertEqual(self.last["verdict"], "pass")

    def test_every_word_phase(self):
        bits = lane_bits(lanes_of(scan(PHOTO)))
        for shift in (-3, -2, -1, 1, 2, 3):
            lanes = np.roll(bits, shift, 1).reshape(4, -1, 7) @ (1 << np.arange(6, -1, -1))
            self.assertRegex(self.lvds(lanes)["word-phase"], f"starts {abs(shift)} bits? {'later' if shift > 0 else 'earlier'}")

    def test_an_inverted_clock_lane(self):
        panel = {**PANELS["lvds"]}
        panel["rules"] = panel["rules"] + [{"id": "lvds.clock-pattern", "above": 3.5, "unit": "bit", "basis": "assumed"}]
        hints = self.lvds(lanes_of(scan(PHOTO)), "--signal", "clk=!clk", form="serial", panel=panel)
        self.assert_hint(hints, "word-phase", "clock lane", "inverted")
        self.assert_flags_mend(hints)

    def test_lanes_that_do_not_carry_de(self):
        lanes = lanes_of(scan(PHOTO))
        self.assert_hint(self.lvds(lanes[[1, 0, 2, 3]]), "lane-order", "lanes 0 and 1 are exchanged")
        self.assert_hint(self.lvds(lanes ^ np.array([[127], [0], [0], [0]])), "lane-polarity", "lane 0")

    def test_all_lanes_at_once(self):
        lanes = lanes_of(scan(PHOTO))
        self.assert_hint(self.lvds(lanes ^ 127), "lane-polarity", "lanes 0, 1, 2 and 3 are inverted")
        hints = self.lvds(lanes[::-1])
        self.assert_hint(hints, "lane-order", "lane 0 arrives on 3")
        self.assert_flags_mend(hints)

    def test_a_lane_fault_and_a_wrong_mode_together(self):
        hints = self.lvds(lanes_of(scan(PHOTO, h=H._replace(front=1, back=2)))[[0, 2, 1, 3]])
        self.assertEqual(list(hints), ["lane-order", "nearest-mode"])
        self.assertIn("h.period from 105 to 116", hints["nearest-mode"])

    def test_syncs_on_a_panel_that_needs_them(self):
        pins = scan(PHOTO)
        self.assert_hint(self.lvds(lanes_of({**pins, "VS": ~pins["VS"]}), panel="synced-lvds"), "sync-polarity", "VSYNC has")
        self.assert_hint(self.lvds(lanes_of(pins) ^ np.array([[0], [0], [127], [0]]), panel="synced-lvds"), "lane-polarity")

    def test_dual_link(self):
        def link(first, mapping="vesa-24"):
            return lanes_of(scan(PHOTO[:, first::2], h=H._replace(active=WIDTH // 2)), mapping)
        self.assertEqual(self.lvds(np.vstack([link(0), link(1)]), panel="dual"), {})
        self.assert_hint(self.lvds(np.vstack([link(1), link(0)]), panel="dual"), "lane-order", "two links")
        self.assert_hint(self.lvds(np.vstack([link(0, "jeida-24"), link(1, "jeida-24")]), panel="dual"), "mapping")
        self.assert_hint(self.lvds(np.vstack([link(0), link(1) & np.array([[127 - 8], [127], [127], [127]])]), panel="dual"),
                         "stuck-bit", "R3 (lane 4, bit 3)")

    def test_thirty_bits(self):
        self.assertEqual(self.lvds(lanes_of(scan(PHOTO), "vesa-30", 5), panel="deep"), {})
        self.assert_hint(self.lvds(lanes_of(scan(PHOTO), "jeida-30", 5), panel="deep"), "mapping", "send jeida-30")
        self.assert_hint(self.lvds(lanes_of(scan(PHOTO), "vesa-24", 5), panel="deep"), "depth", "lane 4")


class ParallelFaults(HintTest):
    def test_polarities(self):
        pins = scan(PHOTO)
        for panel in ("synced", "fixed"):
            for names, words in [("HS", "HSYNC has"), ("VS", "VSYNC has"), ("DE", "DE has"), ("HS VS", "HSYNC and VSYNC have")]:
                with self.subTest(panel=panel, inverted=names):
                    hints = self.parallel(panel, {**pins, **{name: ~pins[name] for name in names.split()}})
                    self.assert_hint(hints, "sync-polarity", words)
            self.assert_flags_mend(hints)
        self.assert_hint(self.parallel("synced", {**pins, "HS": ~pins["HS"]}, delay_ps=50_000), "sync-polarity", "hsync-active = <0>")

    def test_exchanged_syncs(self):
        pins = scan(PHOTO)
        self.assert_hint(self.parallel("synced", {**pins, "HS": pins["VS"], "VS": pins["HS"]}), "sync-order")

    def test_clock_edge(self):
        for delay_ps, words in [(0, "change on the rising"), (5_000, "within 5 ns"), (97_000, "within 3 ns")]:
            hints = self.parallel("synced", scan(PHOTO), delay_ps=delay_ps)
            self.assert_hint(hints, "clock-edge", words, "pixelclk-active = <0>")
            self.assert_flags_mend(hints)
        self.assertEqual(self.parallel("synced", scan(PHOTO), delay_ps=13_000), {})

    def test_picture_shift(self):
        for late, words in [((-9, 0), "9 clocks early"), ((0, 1), "1 line late"), ((3, -2), "3 clocks late and 2 lines early")]:
            pins = scan(PHOTO, late=late)
            self.assert_hint(self.parallel("synced", pins), "picture-shift", words)
            pins["DE"][:] = False
            self.assert_hint(self.parallel("fixed", pins, delay_ps=50_000), "picture-shift", words)

    def test_a_de_that_is_not_in_the_trace_may_be_driven(self):
        pins = scan(PHOTO, h=H._replace(front=14, back=12))
        self.assertEqual(self.parallel("fixed", pins), {})
        hints = self.parallel("fixed", pins, "--signal", "de=none")
        self.assert_hint(hints, "picture-shift", "6 clocks early", "DE, which is not in the trace")
        self.assertNotIn("Drive DE", hints["picture-shift"])
        self.assert_hint(self.parallel("fixed", pins, "--signal", "de=0"), "picture-shift", "Drive DE")

    def test_stuck_bit(self):
        self.assert_hint(self.parallel("synced", scan(PHOTO | np.uint8([16, 0, 0])), delay_ps=50_000), "stuck-bit",
                         "R4 (rgb[20]) is always 1")
        self.assert_hint(self.parallel("fixed", scan(PHOTO & np.uint8([255, 255, 253]))), "stuck-bit", "B1", "always 0")

    def test_hints_are_in_every_report(self):
        (text,) = self.parallel("synced", scan(PHOTO, h=H._replace(front=2))).values()
        self.assertIn(f"hint: {text}", self.run_vpanel(*self.command, "--junit", "junit.xml", "--html", "page.html").stdout)
        for name in ("junit.xml", "page.html"):
            self.assertIn(text, (self.folder / name).read_text())

    def test_a_pipe_that_starts_with_a_long_reset(self):
        pins = scan(PHOTO)
        words = rgb_words({**pins, "DE": ~pins["DE"]})
        self.parallel("synced", pins)
        report = self.report("check", "-", *self.command[2:], stdin=np.r_[np.full(100_000, words[0]), words].astype("<u4").tobytes())
        self.assertIn("sync-polarity", [hint["id"] for hint in report["hints"]])


def with_polarity_rule(name):
    return PANELS[name] | {"rules": PANELS[name]["rules"] + [{"id": "sync.polarity", "basis": "datasheet"}]}


class PolarityRule(HintTest):
    def unclocked(self, pins):
        syncs = {name: changes(pins[pin], PERIOD_PS) for name, pin in [("hsync", "HS"), ("vsync", "VS")]}
        return self.check(with_polarity_rule("synced"), vcd(syncs, PERIOD_PS * len(pins["HS"])).encode())

    def test_with_no_clock(self):
        pins = scan(PHOTO)
        self.assertEqual(self.unclocked(pins), {})
        for names, words in [("HS", "HSYNC has"), ("VS", "VSYNC has"), ("HS VS", "HSYNC and VSYNC have")]:
            hints = self.unclocked(pins | {name: ~pins[name] for name in names.split()})
            self.assert_hint(hints, "sync-polarity", words)
            self.assert_flags_mend(hints)

    def test_where_every_count_is_legal_either_way(self):
        panel = with_polarity_rule("synced")
        panel["rules"] = [entry for entry in panel["rules"] if entry["id"] != "h.sync-width"]
        pins = scan(PHOTO)
        hints = self.parallel(panel, pins | {"HS": ~pins["HS"]})
        self.assertEqual(with_status(self.last, "fail"), {"sync.polarity"})
        self.assert_flags_mend(hints)

    def test_one_pulse_that_hangs_is_no_wrong_polarity(self):
        pins = scan(PHOTO)
        pins["HS"][3000:3400] = False
        self.assertNotIn("sync-polarity", self.unclocked(pins))
        self.assertEqual(rule(self.last, "sync.polarity")["status"], "fail")
        self.assertNotIn("sync-polarity", self.parallel(with_polarity_rule("synced"), pins))


class CutTraces(HintTest):
    def test_a_hint_is_the_same_wherever_the_trace_is_cut(self):
        rng, frame = random.Random(5), sum(H) * sum(V)
        for panel in ["synced", "fixed", "lvds"] * 8:
            first = rng.randrange(frame)
            cut = slice(first, first + rng.randrange(frame + 4 * sum(H), frame * 5 // 4))
            pins = {name: levels[cut] for name, levels in scan(PHOTO).items()}
            wrong = "DE" if panel == "lvds" else rng.choice(["HS", "VS", "DE"])
            with self.subTest(panel=panel, cut=cut, wrong=wrong):
                legal, inverted = (self.lvds(lanes_of(sent)) if panel == "lvds" else self.parallel(panel, sent)
                                   for sent in (pins, pins | {wrong: ~pins[wrong]}))
                self.assertEqual(legal, {})
                self.assert_hint(inverted, "sync-polarity", "the timing is legal")

    def test_a_count_that_the_end_cuts_is_among_the_changes(self):
        pins = scan(PHOTO, v=V._replace(active=48))
        hints = self.parallel("synced", {name: levels[:56 * sum(H)] for name, levels in pins.items()})
        self.assert_hint(hints, "nearest-mode", "v.active to 40 lines")


def stretched(pins, step):
    return {name: np.repeat(levels, step) for name, levels in pins.items()}


class ClockEnable(HintTest):
    def test_each_step_on_each_panel(self):
        for step in (2, 3, 4, 10):
            pins, clock = stretched(scan(PHOTO), step), f"{10 * step}MHz"
            for hints in [self.parallel("synced", pins, clock=clock), self.parallel("fixed", pins, "--signal", "de=none", clock=clock),
                          self.lvds(lanes_of(pins), clock=clock)]:
                self.assert_hint(hints, "clock-enable", f"once in {step} clocks")

    def test_pins_that_change_at_the_fast_edge_get_no_other_hint(self):
        hints = self.parallel("synced", stretched(scan(PHOTO), 2), delay_ps=0, period_ps=PERIOD_PS // 2)
        self.assert_hint(hints, "clock-enable", "Dump or probe", "--signal ce=NAME")

    def test_the_signal_that_fits_is_named(self):
        pins = stretched(scan(PHOTO), 4)
        tick = np.arange(len(pins["DE"]))
        decoys = {"half": tick % 2, "slow": tick % 8 == 3, "count:2": tick % 4}
        for more, words in [({"go": tick % 4 == 3}, "--signal ce=go"), ({"hold": tick % 4 != 3}, "--signal 'ce=!hold'"),
                            ({}, "--signal 'clk=count[1]'"), ({"count:2": tick * 0}, "No signal in the trace")]:
            hints = self.parallel("synced", pins, delay_ps=1000, period_ps=PERIOD_PS // 4, more=decoys | more)
            self.assert_hint(hints, "clock-enable", words)
        piped = self.report("check", "-", *self.command[2:], stdin=(self.folder / "trace").read_bytes())
        self.assertIn("pixel rate. Dump or probe", piped["hints"][0]["text"])

    def test_a_doubled_picture_and_a_register_on_the_fast_clock(self):
        pins = stretched(scan(PHOTO[:, ::2].repeat(2, 1)), 2)
        pins |= {colour: np.roll(pins[colour], 1) for colour in "RGB"}
        self.assert_hint(self.parallel("synced", pins, clock="20MHz"), "clock-enable", "once in 2 clocks")

    def test_a_doubled_picture_at_the_right_clock(self):
        doubled = PHOTO[:, ::2].repeat(2, 1)
        self.assertEqual(self.parallel("synced", scan(doubled)), {})
        for panel in ("synced", "fixed"):
            self.assert_hint(self.parallel(panel, scan(doubled, h=H._replace(front=50))), "nearest-mode")

    def test_a_larger_mode_is_not_a_faster_clock(self):
        twice = Axis(*(2 * count for count in H))
        self.assertNotIn("clock-enable", self.parallel("synced", scan(PHOTO, twice), clock="20MHz"))
        self.assertNotIn("clock-enable", self.parallel("synced", scan(planes(9, 9, 9), twice, V._replace(active=80)), clock="20MHz"))


class ExpectedPicture(HintTest):
    def against(self, expected):
        Image.fromarray(expected).save(self.folder / "expected.png")
        return "--expect", "expected.png"

    def test_colour_order(self):
        mirrored = np.packbits(np.unpackbits(PHOTO[..., 1:2], axis=2)[..., ::-1], axis=2)[..., 0]
        red = PHOTO[..., 0]
        faults = [
            (PHOTO[..., ::-1], "red and blue are exchanged"),
            (PHOTO[..., [0, 2, 1]], "green and blue are exchanged"),
            (PHOTO[..., [1, 2, 0]], "get green, blue and red"),
            (planes(red, mirrored, PHOTO[..., 2]), "bits of green are in reverse order"),
            (planes(red & 0xE7 | red << 1 & 16 | red >> 1 & 8, PHOTO[..., 1], PHOTO[..., 2]), "R4 gets R3, R3 gets R4"),
        ]
        for sent, words in faults:
            with self.subTest(words):
                self.assert_hint(self.parallel("synced", scan(sent), *self.against(PHOTO)), "colour-order", words)
                self.assert_hint(self.lvds(lanes_of(scan(sent)), *self.against(PHOTO)), "colour-order", words)
        for form in ("symbols", "serial"):
            self.assert_hint(self.lvds(lanes_of(scan(PHOTO[..., ::-1])), *self.against(PHOTO), form=form), "colour-order")

    def test_within_a_tolerance(self):
        hints = self.parallel("synced", scan(PHOTO[..., ::-1] ^ 1), *self.against(PHOTO), "--tolerance", "1")
        self.assert_hint(hints, "colour-order", "red and blue")

    def test_it_shows_the_mapping_even_of_a_flat_picture(self):
        flat = planes(200, 40, 96)
        self.assert_hint(self.lvds(lanes_of(scan(flat), "jeida-24"), *self.against(flat)), "mapping", "expected one")

    def test_another_picture_gets_no_hint(self):
        for sent in (photograph(5), planes(0, 0, 0), np.where((X == 7)[..., None], 0, PHOTO)):
            self.assertEqual(self.parallel("synced", scan(sent), *self.against(PHOTO)), {})
            self.assertEqual(self.last["verdict"], "fail")

    def test_a_picture_that_is_meant_to_be_dark(self):
        self.assertEqual(self.lvds(lanes_of(scan(PHOTO // 4)), *self.against(PHOTO // 4)), {})


class NearestMode(HintTest):
    def run_mode(self, panel, megahertz, h, v):
        if panel == "lvds":
            return self.lvds(lanes_of(scan(PHOTO, h, v)), clock=f"{megahertz}MHz")
        return self.parallel(panel, scan(PHOTO, h, v), clock=f"{megahertz}MHz")

    def test_the_suggestion_passes_check(self):
        rng = random.Random(7)
        suggestions = 0
        for panel in ["synced", "fixed", "lvds"] * 5:
            megahertz = rng.choice([6, 8, 9.5, 10, 12, 15])
            h = Axis(rng.choice([WIDTH] * 4 + [80, 110]), rng.randint(1, 40), rng.randint(1, 25), rng.randint(1, 30))
            v = Axis(rng.choice([V.active] * 4 + [36, 48]), rng.randint(1, 14), rng.randint(1, 6), rng.randint(1, 8))
            with self.subTest(panel=panel, megahertz=megahertz, h=h, v=v):
                hints = self.run_mode(panel, megahertz, h, v)
                if self.last["verdict"] == "pass":
                    continue
                self.assertLessEqual(set(hints), {"nearest-mode", "picture-shift"})
                clock, *axes = re.search(r"is (\S+) MHz.*H (.*), V (.*?)\. ", hints["nearest-mode"]).groups()
                counts = [list(map(int, re.findall(r"\d+", axis))) for axis in axes]
                self.run_mode(panel, clock, *(Axis(*c) if len(c) == 4 else Axis(c[0], 1, 1, c[1] - 2) for c in counts))
                self.assertEqual(self.last["verdict"], "pass")
                self.assertEqual(float(clock) == megahertz, 8 <= megahertz <= 12)
                suggestions += 1
        self.assertGreater(suggestions, 9)

    def test_syncs_alone_get_no_mode(self):
        pins = scan(PHOTO)
        syncs = {name: changes(pins[pin], 2 * PERIOD_PS) for name, pin in [("hsync", "HS"), ("vsync", "VS")]}
        self.assertEqual(self.check("synced", vcd(syncs, 2 * PERIOD_PS * len(pins["HS"])).encode()), {})
        self.assertEqual(self.last["verdict"], "fail")
