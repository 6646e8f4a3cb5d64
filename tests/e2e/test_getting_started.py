"""Runs the commands of docs/getting-started.md, and compares what they print with the page.

Every block fenced as `console` is a transcript. A command starts with "$ " and goes on over lines that end in a
backslash; the lines up to the next command are its standard output and error. All commands run in order in one shell,
in a scratch folder that has the checkout's docs/, so a task may use the files of an earlier one.

To put today's output into the page, run this in tests/e2e, and then read the difference:

    REWRITE_OUTPUTS=1 VPANEL=../../build/vpanel python3 -m unittest test_getting_started
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from program import ROOT, VPANEL, ProgramTest

PAGE = ROOT / "docs/getting-started.md"
TRANSCRIPT = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.MULTILINE)


class GettingStarted(ProgramTest):
    def outputs_of(self, commands):
        shutil.copytree(ROOT / "docs", self.folder / "docs", ignore=shutil.ignore_patterns("build"))
        # Each command sees the exit code of the one before it in $?, as at a prompt.
        script = "".join(f'(exit ${{code:-0}})\n{command}code=$?\nprintf "\\0%d\\0" $code\n' for command in commands)
        environment = os.environ | {"PATH": f"{Path(VPANEL).parent}{os.pathsep}{os.environ['PATH']}"}
        printed = subprocess.check_output(
            ["bash", "-c", script],
            cwd=self.folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=300,
        )
        *fields, rest = printed.split("\0")
        self.assertEqual(len(fields), 2 * len(commands), f"the shell ended early: {rest}")
        outputs, codes = fields[::2], fields[1::2]
        for command, output, code in zip(commands, outputs, codes, strict=True):
            # A crash, a sanitizer's finding or a missing tool must never be written into the page.
            self.assertLessEqual(int(code), 3, command + output)
        return [output.removesuffix("\n") + "\n" if output else "" for output in outputs]

    def test_the_page_shows_what_its_commands_print(self):
        page = PAGE.read_text()
        commands = [command for transcript in TRANSCRIPT.findall(page) for command in COMMAND.findall(transcript)]
        self.assertTrue(commands)
        self.assertEqual(commands, COMMAND.findall(page), "a command stands outside a console block")
        outputs = iter(self.outputs_of(commands))

        def replay(transcript):
            return "".join(f"$ {command}{next(outputs)}" for command in COMMAND.findall(transcript[0]))

        replayed = TRANSCRIPT.sub(replay, page)
        if os.environ.get("REWRITE_OUTPUTS") == "1":
            PAGE.write_text(replayed)
        self.maxDiff = None
        self.assertEqual(PAGE.read_text(), replayed, "if the change is meant, run this test with REWRITE_OUTPUTS=1")
