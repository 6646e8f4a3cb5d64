#!/usr/bin/env python3
"""Makes window.png and page.png beside this script. Run `./dev build` first, and `./dev test` once for the tools."""
import importlib
import io
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parents[1] / "tests/e2e"))
Image, browser, desktop, program = map(importlib.import_module, ("PIL.Image", "browser", "desktop", "program"))

CHECK = ["lcd.vcd", "--panel", "tcg043"]
SIZE_LIMIT = 200_000


def save(image: Any, name: str) -> None:
    image.save(HERE / name, optimize=True)
    if (HERE / name).stat().st_size > SIZE_LIMIT:
        image.quantize(256, method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(HERE / name, optimize=True)


def shoot_window(folder: Path) -> None:
    screen = desktop.Desktop("1700x1050")
    window = desktop.Window(screen, folder, *CHECK)
    try:
        window.wait_for("ended")
        window.xdotool("windowsize", window.id, 1460, 910)
        window.press("n")
        window.point(400, 260)
        window.wait_for("FAIL h.front-porch")
        desktop.wait_until(lambda: (window.screenshot() == window.screenshot()).all(), lambda: "a still window")
        save(Image.fromarray(window.screenshot()), "window.png")
    finally:
        window.close()
        screen.close()


def shoot_page(folder: Path) -> None:
    subprocess.run([program.VPANEL, "check", *CHECK, "--html", "report.html"], cwd=folder, stdout=subprocess.DEVNULL)
    chromium = browser.Browser()
    try:
        chromium.load(folder / "report.html")
        chromium.emulate(width=1020, height=1000)
        save(Image.open(io.BytesIO(chromium.screenshot())).convert("RGB"), "page.png")
    finally:
        chromium.close()


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([program.VPANEL, "gen", "--panel", "tcg043", "-o", "lcd.vcd", "--pattern", "bars", "--quiet",
                        "--fault", "h.front-porch:low", "--line", "117"], cwd=scratch, check=True)
        shoot_window(Path(scratch))
        shoot_page(Path(scratch))


if __name__ == "__main__":
    main()
