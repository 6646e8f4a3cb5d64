"""--panel auto, on signals made without the generator."""
import numpy as np
from pictures import Axis, H, V, changes, lane_bits, lanes_of, photograph, rgb_words, scan
from program import ProgramTest, load_picture, with_status
from waves import vcd

PERIOD_PS = 100_000
PHOTO = photograph()
FRAME = sum(H) * sum(V)


def frames(pins, count):
    """scan() has two frames; this repeats the first."""
    return {name: np.concatenate([levels[:FRAME]] * (count - 2) + [levels]) for name, levels in pins.items()}


class Auto(ProgramTest):
    def check(self, trace, *options, from_pipe=False):
        (self.folder / "trace").write_bytes(trace)
        return self.report("check", "-" if from_pipe else "trace", "--panel", "auto", "--frames", "out", *options, stdin=trace)

    def raw(self, pins, **options):
        return self.check(rgb_words(pins).astype("<u4").tobytes(), "--format", "raw-rgb", "--clock", "10MHz", **options)

    def assert_shows(self, report, picture=PHOTO):
        self.assertEqual((report["verdict"], report["violations"], report["hints"]), ("pass", [], []))
        self.assertIn("no datasheet", report["caveat"])
        self.assertTrue(np.array_equal(load_picture(self.folder / "out/frame-000000.png"), picture))

    def test_it_learns_the_size_and_each_polarity(self):
        pins = frames(scan(PHOTO), 4)
        for inverted in ([], ["HS"], ["VS"], ["DE"], ["HS", "VS", "DE"]):
            with self.subTest(inverted):
                self.assert_shows(self.raw(pins | {name: ~pins[name] for name in inverted}, from_pipe=len(inverted) > 1))

    def test_de_alone(self):
        pins = frames(scan(PHOTO), 4)
        self.assert_shows(self.raw(pins | {"HS": pins["HS"] & False, "VS": pins["VS"] & False}))

    def test_the_syncs_alone_take_a_standard_modes_place(self):
        pins = scan(PHOTO, Axis(640, 16, 96, 48), Axis(480, 10, 2, 33))
        self.assert_shows(self.raw(pins | {"DE": pins["DE"] & False}), np.tile(PHOTO, (12, 7, 1))[:, :640])

    def test_one_odd_line_or_frame_fails_wherever_it_is(self):
        pins = frames(scan(PHOTO), 4)
        first_line = np.flatnonzero(np.diff(pins["VS"].astype(int)) < 0)[0] + 1
        for frame in range(3):
            line = first_line + frame * FRAME + 20 * sum(H)
            for rule_id, cut in [("h.active", [line + 50]), ("h.sync-width", [line + 2]), ("h.period", [line - 2]),
                                 ("v.active", range(line, line + sum(H)))]:
                with self.subTest(frame=frame, rule=rule_id):
                    self.assertIn(rule_id, with_status(self.raw({name: np.delete(levels, cut) for name, levels in pins.items()}), "fail"))

    def test_lvds_by_its_lanes_and_its_mapping_by_the_picture(self):
        pins = frames(scan(PHOTO), 3)
        for mapping in ("vesa-24", "jeida-24"):
            lanes = lanes_of(pins, mapping)
            signals = {f"lane{i}": changes(bits, PERIOD_PS / 7) for i, bits in enumerate(lane_bits(lanes))}
            signals["clk"] = changes(np.tile([1, 1, 0, 0, 0, 1, 1], lanes.shape[1]), PERIOD_PS / 7)
            signals["de"] = changes(pins["DE"], PERIOD_PS)  # What feeds the serialiser.
            self.assert_shows(self.check(vcd(signals, lanes.shape[1] * PERIOD_PS).encode()))

    def test_no_video_is_no_pass(self):
        self.assertEqual(self.raw({name: levels[:20] for name, levels in scan(PHOTO).items()})["verdict"], "incomplete")
        self.assert_refused("auto", "gen", "--panel", "auto", "-o", "a.vcd")
