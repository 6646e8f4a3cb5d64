"""Small VCD files for the end-to-end tests, written without the product's generator."""
import numpy as np

from program import ROOT

SMALL_SYNCED = ROOT / "tests/support/panels/small-synced.json"
PICTURE = np.random.default_rng(1).integers(0, 256, (4, 8, 3), dtype=np.uint8)


def vcd(signals, end_ps, timescale="1ps"):
    """`signals` maps a name to its (ps, value) changes. A float is a voltage, and NAME:WIDTH a bus."""
    lines, changes = [f"$timescale {timescale} $end", "$scope module tb $end"], []
    for number, (declared, points) in enumerate(signals.items()):
        name, _, width = declared.partition(":")
        code, real = chr(33 + number), isinstance(points[0][1], float)
        lines.append(f"$var {'real 64' if real else f'wire {width or 1}'} {code} {name} $end")
        form = "r{} " if real else "b{:b} " if width else "{}"
        changes += [(round(time), form.format(value) + code) for time, value in points]
    lines += ["$upscope $end", "$enddefinitions $end"]
    for time, change in sorted(changes, key=lambda entry: entry[0]):
        lines += [f"#{time}", change]
    return "\n".join([*lines, f"#{round(end_ps)}", ""])


def small_words(frames=2, active=8):
    """raw-rgb words of a legal mode of the small panels: 20 x 10 clocks, starting three lines before a VSYNC."""
    cycle = np.arange(-60, frames * 200 + 60)
    y, x = cycle % 200 // 20 - 4, cycle % 20 - 8
    de = (y >= 0) & (y < 4) & (x >= 0) & (x < active)
    r, g, b = np.where(de[:, None], PICTURE[y % 4, x % 8], 0).astype("<u4").T
    return (b | g << 8 | r << 16 | (cycle % 20 >= 3) << 24 | (cycle % 200 >= 40) << 25 | de << 26).astype("<u4")


def small_signals(words, names=("clk", "hsync", "vsync", "de", "rgb")):
    """The words at 10 MHz, changing half a cycle before each rising edge."""
    def pin(shift, mask):
        return [(i * 100_000, int(word) >> shift & mask) for i, word in enumerate(words)]
    clock = [(i * 50_000, i % 2) for i in range(2 * len(words))]
    return dict(zip([*names[:4], names[4] + ":24"], [clock, pin(24, 1), pin(25, 1), pin(26, 1), pin(0, 0xFFFFFF)]))


def small_vcd(words=None, timescale="1ps", **options):
    words = small_words() if words is None else words
    return vcd(small_signals(words, **options), len(words) * 100_000, timescale)
