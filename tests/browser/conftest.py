"""These tests need Playwright, and Chromium on the PATH or named by CHROMIUM."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.walk import PATIENCE
from tests.processes import running

BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")  # the first takes half the time
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def _filled_demo(tmp_path_factory):
    """FILLED_DEMO names one that is there already."""
    if "FILLED_DEMO" in os.environ:
        return Path(os.environ["FILLED_DEMO"])
    home = tmp_path_factory.mktemp("demo") / "home"
    with running(home, "demo", "--port", "0"):
        pass
    return home


@pytest.fixture
def demo_home(_filled_demo, tmp_path):
    """The folder of a demo that has been started once, and so is filled."""
    return shutil.copytree(_filled_demo, tmp_path / "home")


@pytest.fixture
def page():
    """Fails the test on any error in the browser's console. SCREENSHOTS names a folder for each page seen."""
    executable = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    assert executable, "Install Chromium, or name it in CHROMIUM."
    faults, seen = [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=executable).new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)

        def look(name):
            seen.append(name)
            if folder := os.environ.get("SCREENSHOTS"):
                page.wait_for_timeout(400)
                page.screenshot(path=Path(folder) / f"{len(seen):02}-{name}.png", full_page=True)

        page.look = look
        yield page
    assert not faults
