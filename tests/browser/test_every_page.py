"""Each kind of page that links lead to in the demo: by axe-core, and on a tablet held upright."""

import os
import re
from collections import deque
from html import unescape
from pathlib import Path
from urllib.parse import urljoin, urlsplit

from django.urls import resolve

from studies.api_fuzzing.calling import with_every_role
from tests import who_may
from tests.browser.walk import Walk
from tests.processes import running

TABLET, FOLLOWED = {"width": 768, "height": 1024}, 12
_DOWNLOADS = """file result-json draft certificate-pdf certificate-dcc certificate-bundle asset-labels
    lot-labels sample-file trust"""
NO_PAGES = (
    f"{_DOWNLOADS} health presence nonconformity-decide plot run-probes acquisition-plot choices".split()
)
STARTS = ("/", "/search/?q=sim", "/login/", "/quality/nonconformities/1/correct/")
HUBS = ("run", "asset", "certificate", "lot")
"""Their links differ from record to record."""
SERIOUS = """async () => (await axe.run({ resultTypes: ["violations"], iframes: false })).violations
    .filter((one) => ["serious", "critical"].includes(one.impact))
    .map((one) => `${one.id}: ${one.nodes[0].html}`)"""


def kinds_of_page(page, server):
    """By route, and for a form by its method too, the first address that shows one."""
    found, seen, waiting = {}, {}, deque(server + path for path in STARTS)
    while waiting:
        match = resolve(urlsplit(address := waiting.popleft()).path)
        kind = "-".join(
            [match.view_name, *(match.kwargs.get(key, "") for key in ("method", "purpose"))]
        ).strip("-")
        alike = seen.setdefault(kind, set())
        if (
            kind in NO_PAGES
            or kind.startswith("api:")
            or address in alike
            or len(alike) >= (FOLLOWED if kind in HUBS else 1)
        ):
            continue
        alike.add(address)
        answer = page.request.get(address)
        assert answer.ok, address
        if answer.headers["content-type"].startswith("text/html"):
            found.setdefault(kind, address)
            links = (
                urljoin(address, unescape(link))
                for link in re.findall(r'<a [^>]*href="([^"#]+)', answer.text())
            )
            waiting += [link for link in links if link.startswith(server)]
    return found


def test_no_serious_finding_and_no_sideways_scrolling(page, demo_home, tmp_path):
    axe, faults = Path(os.environ["AXE"]).read_text("utf-8"), {}
    with running(demo_home, "demo", "--port", "0") as server:
        with_every_role(server.address).call("POST", "capabilities/", method="formula", quantity="y", U=1)
        page.goto(server.address)
        walk = Walk(page, server.address, tmp_path)
        walk.fill({"User name": "auditor", "Password": "demo"})
        walk.click("Log in")
        found = kinds_of_page(page, server.address)
        page.set_viewport_size(TABLET)
        for kind, address in found.items():
            page.goto(address)
            page.look(kind)
            page.evaluate(axe)
            faults[kind] = page.evaluate(SERIOUS)
            faults[kind] += ["too wide"] * page.evaluate("document.documentElement.scrollWidth > innerWidth")
    assert {kind: own for kind, own in faults.items() if own} == {}
    pages = {
        name for name, who in who_may.table().items() if "GET" in who and not re.search("api:|progress", name)
    }
    assert pages - {resolve(urlsplit(address).path).view_name for address in found.values()} == set(NO_PAGES)
