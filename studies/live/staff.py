"""Makes an empty laboratory ready for work through its API, and states simulated runs for it."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from studies.live.client import Client
from studies.live.processes import ADMINISTRATOR, PASSWORD

FIRST_PASSWORD = "one that must be changed"
MIDDLE = 22.5
_SCATTER = (0.002, -0.001, -0.002, 0.002, -0.002, -0.001, 0.002)  # K, with a sum of zero


@dataclass(frozen=True)
class Staff:
    technician: Client
    manager: Client

    @classmethod
    def hired(cls, addresses: list[str]) -> "Staff":
        administrator = _logged_in(addresses, ADMINISTRATOR, PASSWORD)
        stated = {"address": "1 Simulated Street", "country": "CA", "web_address": "https://lab.example"}
        stated |= {"version": administrator.get("laboratory/").accepted()["version"], "reason": "Set up"}
        administrator.post("laboratory/", stated, method="PATCH").accepted()
        with ThreadPoolExecutor() as pool:
            technician, manager = pool.map(
                lambda role: _hired(administrator, role), ("technician", "quality_manager")
            )
        return cls(technician, manager)


def thermometer(name: str) -> dict[str, Any]:
    """Each run needs its own, or one approval would give the other runs a warning of drift."""
    return {"name": f"Simulated thermometer {name}", "kind": "thermometer", "simulated": True}


def calibration(item: int, files: list[int], **options: Any) -> dict[str, Any]:
    entries = {
        "inputs": {"reference_correction": {"value": 0, "U": 0.012, "k": 2}},
        "calibration": {"points": {"ids": files}},
        "options": options,
    }
    work = {"item": item, "work_date": f"{datetime.now(UTC):%Y-%m-%d}", "ambient_temperature": 22}
    return {"method": "comparison", "purpose": "calibration", "entries": entries} | work


def readings(correction: float) -> bytes:
    """A straight line through them has exactly this correction at MIDDLE."""
    indications = [MIDDLE + 2.5 * step for step in range(-3, 4)]
    rows = [f"{at},{at + correction + off:.4f}" for at, off in zip(indications, _SCATTER, strict=True)]
    return "\n".join(["# Simulated readings", "Indication (°C),Reference (°C)", *rows, ""]).encode()


def correction_in(result: dict[str, Any]) -> float:
    corrections = [one["value"] for one in result["values"] if one["quantity"] == "correction"]
    return corrections[len(corrections) // 2]


def approval(review: dict[str, Any]) -> dict[str, str]:
    return {"seen": review["seen"], "password": PASSWORD, "reason": "Simulated work."}


def _hired(administrator: Client, role: str) -> Client:
    person = {"username": role, "full_name": f"Simulated {role}", role: True, "new_password": FIRST_PASSWORD}
    administrator.post("people/", person).accepted()
    _change_password(administrator.addresses[0], role)
    return _logged_in(list(administrator.addresses), role, PASSWORD)


def _change_password(address: str, username: str) -> None:
    """On the pages, since a password that an administrator set gives no token."""
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    page = browser.open(f"{address}/login/")
    for typed in (
        {"username": username, "password": FIRST_PASSWORD},
        {"old_password": FIRST_PASSWORD, "new_password1": PASSWORD, "new_password2": PASSWORD},
    ):
        token = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', page.read().decode())[0]
        page = browser.open(page.url, urlencode(typed | {"csrfmiddlewaretoken": token}).encode())
    page.close()


def _logged_in(addresses: list[str], username: str, password: str) -> Client:
    stated = {"username": username, "password": password, "name": "A study"}
    return Client(addresses, Client(addresses).post("tokens/", stated).accepted()["token"])
