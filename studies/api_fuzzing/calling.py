"""The demo's API."""

from typing import Any

import requests


class Api:
    def __init__(self, server: str, username: str) -> None:
        self.root, self.session = f"{server}/api/v1/", requests.Session()
        self.token = self.call("POST", "tokens/", username=username, password="demo", name="Schemathesis")
        self.session.headers["Authorization"] = f"Bearer {self.token['token']}"

    def call(self, method: str, route: str, /, **stated: Any) -> Any:
        answer = self.session.request(method, self.root + route, json=stated or None, timeout=60)
        if not answer.ok:
            raise OSError(f"{method} {route}: {answer.text}")
        return answer.json()


def with_every_role(server: str) -> Api:
    administrator = Api(server, "administrator")
    (person,) = administrator.call("GET", "people/?username=auditor")["results"]
    roles = dict.fromkeys(("technician", "quality_manager", "administrator"), True)
    administrator.call(
        "PATCH", f"people/{person['id']}/", version=person["version"], reason="Fuzzing", **roles
    )
    return Api(server, "auditor")
