"""The manual's links lead somewhere, it names every command and page, and what it names exists."""

import re

import pytest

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


def test_the_manual_gives_each_command_only_flags_that_it_has(capsys):
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    for command, rest in set(re.findall(r"(?:^|`|/)metrology ([a-z]+)([^`\n]*)", manual, re.M)):
        with pytest.raises(SystemExit, match="0"):
            cli.main([command, "--help"])
        flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out))
        assert set(re.findall(r"--[a-z-]+", rest)) <= flags, command


def test_every_path_and_make_target_exists():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    folders = r"api|certificates|deploy|examples|instruments|methods|metrology|studies|templates|tests|\.ci"
    paths = set(re.findall(rf"`((?:{folders})/[a-z_./-]*)`", manual)) - {"methods/hot_plate.py"}  # a reader's
    assert [path for path in paths if not (ROOT / path).exists()] == []
    targets = re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text("utf-8"), re.M)
    assert set(re.findall(r"`make ([a-z-]+)", manual)) <= set(targets)


def test_what_a_guide_prints_in_bold_is_a_word_of_the_pages():
    sources = [*ROOT.glob("templates/**/*.html")]
    for floor in ("certificates", "methods", "metrology"):
        sources += ROOT.glob(f"{floor}/**/*.py")
    product = re.sub(r"\{%.*?%\}", "", "".join(file.read_text("utf-8") for file in sources))
    for role in ("administrator", "auditor", "quality-manager", "technician"):
        bold = re.findall(r"\*\*(.+?)\*\*", (ROOT / f"docs/{role}.md").read_text("utf-8"), re.S)
        labels = [label for path in bold for label in " ".join(path.split()).split(" → ")]
        assert [label for label in labels if label not in product] == [], role
