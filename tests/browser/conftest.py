"""These tests need Playwright, and Chromium on the PATH or named by CHROMIUM."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture
def page():
    """Fails the test on any error in the browser's console. SCREENSHOTS names a folder for each page seen."""
    executable = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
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
