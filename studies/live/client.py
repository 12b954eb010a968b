"""One person at the API."""

import json
import random
import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from typing import Any

UNANSWERED = 0
"""The status of a request whose connection failed."""


@dataclass(frozen=True)
class Answer:
    status: int
    body: Any
    """Parsed, if it is JSON."""

    def accepted(self) -> Any:
        if not 200 <= self.status < 300:
            raise RuntimeError(f"The API answered {self.status}: {self.body}")
        return self.body


@dataclass(frozen=True)
class Client:
    addresses: Sequence[str]
    """Each request goes to any of these servers."""
    token: str = ""

    def get(self, path: str) -> Answer:
        return self.send("GET", path)

    def post(self, path: str, stated: Any = None, key: str = "", method: str = "POST") -> Answer:
        headers = {"Content-Type": "application/json", "Idempotency-Key": key or uuid.uuid4().hex}
        return self.send(method, path, json.dumps(stated or {}).encode(), headers)

    def upload(self, name: str, data: bytes) -> Answer:
        boundary = uuid.uuid4().hex
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        body = head.encode() + data + f"\r\n--{boundary}--\r\n".encode()
        return self.send(
            "POST", "files/", body, {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        )

    def send(
        self, method: str, path: str, body: bytes | None = None, headers: dict[str, str] | None = None
    ) -> Answer:
        """A path that begins with no slash is one of the API."""
        connection = HTTPConnection(random.choice(self.addresses).removeprefix("http://"), timeout=300)
        headers = (headers or {}) | ({"Authorization": f"Bearer {self.token}"} if self.token else {})
        try:
            connection.request(method, path if path.startswith("/") else f"/api/v1/{path}", body, headers)
            response = connection.getresponse()
            data = response.read()
        except (OSError, HTTPException) as error:
            return Answer(UNANSWERED, error)
        finally:
            connection.close()
        is_json = response.getheader("Content-Type", "").startswith("application/json")
        return Answer(response.status, json.loads(data) if is_json else data)
