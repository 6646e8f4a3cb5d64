"""Makes the installed copy that tests share: `installed.py FOLDER` leaves FOLDER/prefix and a .deb beside it.

It is built from a copy of the checkout, which is then deleted, and the prefix is moved after the installation.
"""
import atexit
import functools
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
QUICK_BUILD = ["-G", "Ninja", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-O0 -pipe"]


def run(*command, check=True, cwd=None, **variables):
    """The finished process, with all its output in `stdout`. Keywords in capitals go into its environment."""
    inherited = {name: value for name, value in os.environ.items() if name != "VPANEL_OPTIONS"}
    done = subprocess.run([str(word) for word in command], cwd=cwd, timeout=380, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          env={**inherited, **{name: str(value) for name, value in variables.items()}})
    if check and done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}")
    return done


def copy_checkout(destination):
    def ignored(folder, names):
        return [name for name in names if Path(folder) == ROOT and name.startswith((".", "build"))]

    shutil.copytree(ROOT, destination, ignore=ignored)


def compiler_cache(folder, build):
    """Variables with which ccache, if it is there, spares the FetchContent test compiling the same sources again."""
    if not shutil.which("ccache"):
        return {}
    return {"CMAKE_C_COMPILER_LAUNCHER": "ccache", "CCACHE_DIR": folder / "ccache", "CCACHE_BASEDIR": build,
            "CCACHE_DEPEND": 1, "CCACHE_SLOPPINESS": "include_file_ctime,include_file_mtime"}


def install(folder):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        build, first_prefix = Path(scratch) / "build", Path(scratch) / "prefix"
        source = build / "_deps/vpanel-src"  # Where FetchContent has it, so that the cache sees the same commands.
        cache = compiler_cache(folder, build)
        copy_checkout(source)
        run("cmake", "-S", source, "-B", build, *QUICK_BUILD, "-DCMAKE_INSTALL_LIBDIR=lib", **cache)
        run("cmake", "--build", build, **cache)
        run("cmake", "--install", build, "--prefix", first_prefix)
        run("cpack", "-G", "DEB", cwd=build)
        shutil.move(next(build.glob("*.deb")), folder)
        shutil.move(first_prefix, folder)


@functools.cache
def prefix():
    """CTest has made the copy. A test that is run by hand makes its own."""
    if "VPANEL_INSTALLED" in os.environ:
        return Path(os.environ["VPANEL_INSTALLED"]) / "prefix"
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    install(folder)
    return folder / "prefix"


def example(name):
    return prefix() / "share/doc/vpanel/examples" / name


def findings(report):
    """What must be the same whether a run is checked live or from its dump."""
    return {key: report[key] for key in ("panel", "verdict", "whole_frames", "rules", "violations")}


if __name__ == "__main__":
    install(Path(sys.argv[1]))
