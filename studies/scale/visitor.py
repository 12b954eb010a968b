"""One person's browser, without the drawing."""

import html
import re
from collections.abc import Mapping
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from studies.scale.people import PASSWORD

PATIENCE = 120  # s


class Visitor:
    """Follows redirections, and raises on any status of error."""

    def __init__(self, address: str, username: str, token: str = "") -> None:
        self.address, self.token, self.path = address, token, ""
        self._browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self.send("/login/", self.open("/login/"), {"username": username, "password": PASSWORD})

    def open(self, path: str, data: bytes | None = None) -> str:
        headers = {"Authorization": f"Bearer {self.token}"} if path.startswith("/api/") else {}
        with self._browser.open(Request(self.address + path, data, headers), timeout=PATIENCE) as response:
            self.path, page = response.url.removeprefix(self.address), response.read().decode()
        if self.path.startswith("/login/") and path != "/login/":
            raise OSError(f"{path} led to the login")
        return page

    def send(self, path: str, page: str, typed: Mapping[str, object]) -> str:
        """With the hidden fields of the page that holds the form."""
        shown = re.sub(r"(?s)<template>.*?</template>", "", page)
        hidden = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', shown)
        pairs = [*((name, html.unescape(value)) for name, value in hidden), *typed.items()]
        return self.open(path, urlencode(pairs).encode())
