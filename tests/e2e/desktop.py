"""A virtual X display, and the program's window on it."""
import os
import struct
import subprocess
import time

import numpy as np

from program import VPANEL

PATIENCE_S = 90


def wait_until(probe, describe):
    """The first result of `probe` that is true."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := probe()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {describe()}")
        time.sleep(0.02)
    return result


def find_image(screen, image):
    """The (x, y) at which the screen has exactly this image, or None."""
    height, width = image.shape[:2]
    room = screen[:screen.shape[0] - height + 1, :screen.shape[1] - width + 1]
    ys, xs = np.nonzero((room == image[0, 0]).all(axis=2))
    for y, x in np.random.default_rng(0).integers(0, (height, width), (200, 2)):
        matches = (screen[ys + y, xs + x] == image[y, x]).all(axis=1)
        ys, xs = ys[matches], xs[matches]
    return next(((x, y) for x, y in zip(xs, ys) if np.array_equal(screen[y:y + height, x:x + width], image)), None)


def enlarged(image, zoom):
    return image.repeat(zoom, axis=0).repeat(zoom, axis=1)


class Desktop:
    def __init__(self, size="1400x900"):
        reading, writing = os.pipe()
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writing), "-screen", "0", f"{size}x24", "-dpi", "96", "-nolisten", "tcp", "-noreset"],
            pass_fds=[writing], stderr=subprocess.DEVNULL)
        os.close(writing)
        with os.fdopen(reading) as announcement:
            number = int(announcement.readline())
        self.environment = {name: value for name, value in os.environ.items()
                            if name not in ("WAYLAND_DISPLAY", "GDK_SCALE", "SDL_VIDEODRIVER")}
        # OpenGL in software is slow to start, and the desktop's own services are to be left alone.
        self.environment.update(DISPLAY=f":{number}", SDL_RENDER_DRIVER="software", SDL_FRAMEBUFFER_ACCELERATION="0",
                                DBUS_SESSION_BUS_ADDRESS="disabled:", DBUS_SYSTEM_BUS_ADDRESS="disabled:", NO_AT_BRIDGE="1")

    def run(self, *command):
        return subprocess.run(list(map(str, command)), env=self.environment, capture_output=True, timeout=PATIENCE_S).stdout

    def close(self):
        self.server.terminate()
        self.server.wait()


class Window:
    """`vpanel view`, with a pipe for its standard input. Without a window manager it is alone on the desktop."""

    def __init__(self, desktop, folder, *args, focus=True):
        self.desktop = desktop
        self.process = subprocess.Popen([VPANEL, "view", *map(str, args)], cwd=folder, env=desktop.environment,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.id = wait_until(self.find, lambda: "the window")
        if focus:
            self.xdotool("mousemove", 0, 0, "windowfocus", "--sync", self.id)

    def find(self):
        if self.process.poll() is not None:
            raise AssertionError(self.process.communicate()[1].decode())
        return self.xdotool("search", "--onlyvisible", "--name", "^vpanel: ")

    def xdotool(self, *words):
        return self.desktop.run("xdotool", *words).decode(errors="replace").strip()

    def title(self):
        return self.xdotool("getwindowname", self.id)

    def wait_for(self, *words):
        """Until the title has all these words. What it describes has been drawn by then."""
        return wait_until(lambda: (title := self.title()) and all(word in title for word in words) and title,
                          lambda: f"{words} in: {self.title()}")

    def press(self, *keys):
        self.xdotool("key", *keys)

    def point(self, x, y):
        self.xdotool("mousemove", "--window", self.id, x, y)

    def screenshot(self):
        dump = self.desktop.run("xwd", "-silent", "-id", self.id)
        header = struct.unpack(">25I", dump[:100])
        width, height, row_size = header[4], header[5], header[12]
        rows = np.frombuffer(dump[-height * row_size:], np.uint8).reshape(height, row_size)
        return rows[:, :4 * width].reshape(height, width, 4)[:, :, 2::-1]

    def wait_for_image(self, image):
        return wait_until(lambda: find_image(self.screenshot(), image), lambda: f"an image in: {self.title()}")

    def quit(self):
        self.press("q")
        return self.finish()

    def finish(self):
        """The exit code and the report."""
        self.process.wait(PATIENCE_S)
        report, complaints = self.process.communicate()
        assert self.process.returncode in (0, 1, 3), complaints.decode()
        return self.process.returncode, report.decode(errors="replace")

    def close(self):
        self.process.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout, self.process.stderr):
            stream.close()
