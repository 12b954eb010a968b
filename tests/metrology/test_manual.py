"""The manual's links lead somewhere, and it names every command and page."""

import re

from metrology import cli
from tests.cases import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {"", *(re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles)}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            broken += [(page.name, path, anchor)] * (
                not target.exists() or bool(anchor and anchor not in anchors(target))
            )
    assert broken == []


def test_the_readme_lists_every_page_and_one_page_every_command():
    readme, running = PAGES[0].read_text("utf-8"), (ROOT / "docs/running.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
    commands = re.findall(r"^    (\w+) ", cli._parser().format_help(), re.M)
    assert len(commands) > 10
    assert [command for command in commands if not re.search(rf"`(metrology )?{command}\b", running)] == []
