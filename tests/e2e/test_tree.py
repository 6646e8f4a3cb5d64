"""The tree keeps to what docs/architecture.md says, and the manual's links lead somewhere."""
import re
import unittest

from program import ROOT


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Tree(unittest.TestCase):
    def test_a_stage_includes_only_earlier_stages(self):
        table = (ROOT / "docs/architecture.md").read_text().split("## ")[0]
        order = re.findall(r"`([\w/]+/)`", "".join(row.split("|")[1] for row in table.splitlines() if row.startswith("|")))

        def stage(path):
            return next(number for number, folder in enumerate(order) if path.startswith(folder))

        for source in (ROOT / "src").rglob("*.[ch]"):
            for included in re.findall(r'#include "(\w+/[^"]*)', source.read_text()):
                self.assertLessEqual(stage(included), stage(str(source.relative_to(ROOT / "src"))), f"{source} includes {included}")

    def test_links_in_the_manual_lead_somewhere(self):
        for page in ROOT / "README.md", *(ROOT / "docs").rglob("*.md"):
            prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                self.assertTrue(not anchor or anchor in anchors(target), f"{page.name}: {path}#{anchor}")
