"""The installed copy, the Debian package and FetchContent, each used from an outside project."""
import json
import re
import shlex
import shutil

from installed import QUICK_BUILD, ROOT, compiler_cache, copy_checkout, example, findings, prefix, run
from program import VPANEL, ProgramTest, with_status

# It has names of its own that the library also has inside.
CXX_HOST = """
#include <vpanel/view.h>
#include <cstdio>
extern "C" { int allocate = 1, panel_open = 2, viewer_create = 3; }
int main() {
    vpanel *panel = vpanel_open("tcg104", nullptr, 0);
    if (!vpanel_open_window(panel))
        std::puts(vpanel_message(panel));
    const bool was_open = vpanel_window_is_open(panel);
    vpanel_set_clock(panel, 65e6);
    for (int cycle = 0; cycle < 1344 * 806; cycle++)
        vpanel_push_cycle(panel, vpanel_lvds_word(1, 2, cycle >= 1344 * 38 && cycle % 1344 < 1024 ? 64 : 0, 3));
    vpanel_finish(panel);
    std::printf("window %d, verdict %d\\n", was_open, vpanel_get_result(panel)->verdict);
    vpanel_close(panel);
}
"""


def commands_of(program):
    return re.findall(r"^  ([a-z-]+) ", run(program, "--help").stdout, re.MULTILINE)


def defined_names(*arguments):
    return re.findall(r"^[0-9a-f]+ \w (\S+)", run("nm", "--defined-only", *arguments).stdout, re.MULTILINE)


def pkg_config(*arguments):
    return shlex.split(run("pkg-config", *arguments, PKG_CONFIG_PATH=prefix() / "lib/pkgconfig").stdout)


class OutsideProject(ProgramTest):
    def build(self, source, *options, **variables):
        run("cmake", "-S", source, "-B", self.folder / "build", *QUICK_BUILD, *options, **variables)
        run("cmake", "--build", self.folder / "build", **variables)
        return self.folder / "build"

    def write_project(self, languages, *lines):
        head = ["cmake_minimum_required(VERSION 3.21)", f"project(outside LANGUAGES {languages})"]
        (self.folder / "CMakeLists.txt").write_text("\n".join([*head, *lines, ""]))

    def assert_host_works(self, host):
        self.assertIn("PASS", run(host, cwd=self.folder).stdout)
        faulty = run(host, "--fault", cwd=self.folder, check=False)
        self.assertEqual(faulty.returncode, 1)
        self.assertIn("FAIL h.period", faulty.stdout)


class InstalledCopy(OutsideProject):
    def test_the_c_example_finds_what_its_dump_shows(self):
        work = self.folder / "vpanel-example-c"
        for flags, broken in ([], set()), (["--fault"], {"h.period"}):
            done = run(example("c") / "run", "--dump", *flags, cwd=self.folder, check=False)
            self.assertEqual(done.returncode, len(broken), done.stdout)
            live = json.loads((work / "report.json").read_text())
            self.assertEqual(with_status(live, "fail"), broken)
            dumped = run(prefix() / "bin/vpanel", "check", work / "dump.raw", "--panel", "tcg104", "--format",
                         "raw-lvds", "--clock", "65MHz", "--strap", "MODE=high", "--json", "-", check=False)
            self.assertEqual(findings(live), findings(json.loads(dumped.stdout)))

    def test_find_package(self):
        self.assert_host_works(self.build(example("c"), f"-DCMAKE_PREFIX_PATH={prefix()}") / "host")

    def test_pkg_config_links_either_library(self):
        source = example("c") / "host.c"
        run("cc", source, *pkg_config("--cflags", "--libs", "vpanel"), f"-Wl,-rpath,{prefix()}/lib", "-o",
            self.folder / "shared")
        flags = pkg_config("--cflags", "--libs", "--static", "vpanel")
        run("cc", source, *(flag.replace("-lvpanel", "-l:libvpanel.a") for flag in flags), "-o", self.folder / "static")
        for name in "shared", "static":
            self.assertEqual("[libvpanel.so.0]" in run("readelf", "-d", self.folder / name).stdout, name == "shared")
            self.assert_host_works(self.folder / name)

    def test_cxx_with_the_window_shared_and_static(self):
        (self.folder / "host.cpp").write_text(CXX_HOST)
        self.write_project(
            "CXX", "find_package(vpanel 0.1 REQUIRED COMPONENTS view)",
            "add_compile_options(-std=c++11 -Wall -Wextra -Wpedantic -Wconversion -Wold-style-cast -Werror)",
            "set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)",
            *(f"add_executable({name} host.cpp)\ntarget_link_libraries({name} vpanel::{name})"
              for name in ("view", "view_static")))
        build = self.build(self.folder, f"-DCMAKE_PREFIX_PATH={prefix()}")
        for name in "view", "view_static":
            self.assertIn("window 1, verdict 0", run(build / name, SDL_VIDEODRIVER="dummy").stdout)
        self.assertRegex(run(build / "view", SDL_VIDEODRIVER="nonesuch").stdout, "display.*\nwindow 0, verdict 0")

    def test_libraries_show_only_what_their_headers_declare(self):
        for library, header in ("vpanel", "vpanel.h"), ("vpanel-view", "view.h"):
            declared = re.findall(r"^VPANEL_API .*?(\w+)\(", (prefix() / "include/vpanel" / header).read_text(), re.M)
            self.assertTrue(declared and all(name.startswith("vpanel_") for name in declared))
            self.assertCountEqual(defined_names("-D", prefix() / f"lib/lib{library}.so"), declared)
            self.assertCountEqual(defined_names("-g", prefix() / f"lib/lib{library}.a"), declared)

    def test_the_library_has_no_sdl_and_cannot_exit(self):
        needed = run("nm", "-D", "--undefined-only", prefix() / "lib/libvpanel.so").stdout
        self.assertRegex(needed, r"\bcalloc\b")
        self.assertNotRegex(needed, r"SDL_|\b(_?exit|abort|__assert_fail|printf|puts|perror)\b")

    def test_panel_files_are_installed(self):
        names = sorted(path.name for path in (ROOT / "panels").glob("*.json"))
        self.assertEqual(sorted(path.name for path in (prefix() / "share/vpanel/panels").glob("*.json")), names)
        self.assertIn("h.period", run(prefix() / "bin/vpanel", "panels", prefix() / "share/vpanel/panels" / names[0]).stdout)

    def test_the_man_page_has_every_command_and_option(self):
        page = (prefix() / "share/man/man1/vpanel.1").read_text().replace("\\-", "-")
        sections = dict(re.findall(r"^\.SS (\S+)\n(.*?)(?=^\.S[SH] )", page, re.MULTILINE | re.DOTALL))
        self.assertEqual(list(sections), commands_of(VPANEL))
        for command, section in sections.items():
            for option in re.findall(r"^  (-.*?)  ", self.succeed(command, "--help"), re.MULTILINE):
                self.assertIn(f".TP\n\\fB{option}\\fR\n", section)

    def test_bash_completion(self):
        script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _vpanel "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
        for words, expected in [(["chec"], "check"), (["check", "--stra"], "--strap"), (["check", "--verb"], "--verbose"),
                                (["check", "--panel", "tcg043"], "tcg043wqlbaann-gn00"), (["check", "trace"], "")]:
            done = run("bash", "-c", script, "bash", prefix() / "share/bash-completion/completions/vpanel",
                       prefix() / "bin/vpanel", *words)
            self.assertEqual(done.stdout.strip(), expected)

    def test_the_debian_package(self):
        package = next(prefix().parent.glob("vpanel_*.deb"))
        depends = run("dpkg-deb", "--field", package, "Depends").stdout
        for name in "libc6", "libcjson1", "libpng16", "libzstd1", "libzip", "libsdl2-2", "libsdl2-ttf", "fonts-dejavu":
            self.assertIn(name, depends)
        self.assertNotIn("vpanel", depends)
        run("dpkg-deb", "--extract", package, self.folder)
        self.assertEqual(*({path.relative_to(root) for path in root.rglob("*")} for root in (self.folder / "usr", prefix())))
        self.assertEqual(run(self.folder / "usr/bin/vpanel", "panels").stdout, self.succeed("panels"))


class FromSource(OutsideProject):
    def test_fetch_content_builds_no_tests_and_no_window(self):
        origin = self.folder / "origin"
        copy_checkout(origin)
        for words in ["init", "-b", "main"], ["add", "."], ["commit", "-m", "All"]:
            run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words, cwd=origin,
                GIT_CONFIG_GLOBAL="/dev/null")
        shutil.copy(ROOT / "docs/examples/c/host.c", self.folder)
        self.write_project("C", "include(FetchContent)", "enable_testing()",
                           f"FetchContent_Declare(vpanel GIT_REPOSITORY {origin.as_uri()} GIT_TAG main)",
                           "FetchContent_MakeAvailable(vpanel)", "add_executable(host host.c)",
                           "target_link_libraries(host PRIVATE vpanel::vpanel)")
        build = self.build(self.folder, **compiler_cache(prefix().parent, self.folder / "build"))
        self.assert_host_works(build / "host")
        self.assertIn("Total Tests: 0", run("ctest", "-N", cwd=build).stdout)
        self.assertNotIn("SDL", (build / "build.ninja").read_text())
        self.assertEqual(commands_of(build / "_deps/vpanel-build/vpanel"),
                         [command for command in commands_of(VPANEL) if command != "view"])

    def test_in_a_project_with_no_build_type_only_vpanel_is_optimised(self):
        shutil.copy(ROOT / "docs/examples/c/host.c", self.folder)
        self.write_project("C", f'add_subdirectory("{ROOT}" vpanel)', "add_executable(host host.c)")
        for build, option, levels in [("plain", "-DCMAKE_BUILD_TYPE=", ["-O3"]), ("debug", "-DCMAKE_BUILD_TYPE=Debug", [])]:
            run("cmake", "-B", build, "-G", "Ninja", option, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", cwd=self.folder, CFLAGS="")
            found = {entry["file"].rpartition("/")[2]: re.findall(r"(?<= )-O\S*", entry["command"])
                     for entry in json.loads((self.folder / build / "compile_commands.json").read_text())}
            self.assertEqual((found["checker.c"], found["host.c"]), (levels, []))

    def test_a_machine_without_sdl_gets_the_rest(self):
        hiding = self.folder / "pkg-config"
        hiding.write_text('#!/bin/sh\ncase "$*" in *sdl2* | *SDL2*) exit 1 ;; esac\nexec pkg-config "$@"\n')
        hiding.chmod(0o755)
        done = run("cmake", "-S", ROOT, "-B", self.folder / "build", *QUICK_BUILD, "-DVPANEL_TESTS=ON",
                   f"-DPKG_CONFIG_EXECUTABLE={hiding}")
        self.assertIn("SDL2 and SDL2_ttf were not found", done.stdout)
        rules = (self.folder / "build/build.ninja").read_text()
        self.assertIn("commands/check.c", rules)
        self.assertNotRegex(rules, r"SDL2|/view/\w+\.c\.o")
