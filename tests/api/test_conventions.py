"""Tokens, errors, paging and retries."""

import json
from datetime import timedelta
from urllib.parse import quote

import pytest
import time_machine
from django.db import OperationalError
from django.test import Client
from django.utils import timezone
from rest_framework.throttling import UserRateThrottle

from metrology.runs.models import Run
from tests.calling import ROOT, conforming, formula
from tests.laboratory import PASSWORD


def status_with(secret):
    return conforming(Client(HTTP_AUTHORIZATION=f"Bearer {secret}").get(f"{ROOT}me/")).status_code


def new_token(username, password=PASSWORD, **more):
    stated = {"username": username, "password": password, "name": "Script", **more}
    return conforming(Client().post(f"{ROOT}tokens/", stated, "application/json"))


def test_a_token_holds_until_it_expires_or_is_revoked(api):
    first, second, third = (new_token("auditor", days=days).json() for days in (1, 90, 90))
    with time_machine.travel(timezone.now() + timedelta(1)):
        assert (status_with(first["token"]), status_with(second["token"])) == (401, 200)
    assert api.technician.refused(f"tokens/{second['id']}/revoke/")[0] == 404
    assert api.auditor.post(f"tokens/{second['id']}/revoke/")["status"] == "revoked"
    assert (status_with(second["token"]), status_with(third["token"])) == (401, 200)

    person = api.administrator.get(f"people/{api.auditor.user.pk}/")
    change = {"version": person["version"], "reason": "Forgotten", "new_password": "handed over once"}
    api.administrator.patch(f"people/{person['id']}/", **change)
    assert status_with(third["token"]) == 401
    assert "change it first" in new_token("auditor", "handed over once").json()["detail"]


def test_a_browsers_login_is_no_token(lab):
    answer = lab.technician.client.get(f"{ROOT}runs/")
    assert (answer.status_code, answer["WWW-Authenticate"]) == (401, "Bearer")


def test_guessing_and_flooding_are_slowed(api, monkeypatch):
    assert [new_token("auditor", "guess").status_code for _ in range(11)] == [409] * 10 + [429]
    assert new_token("auditor")["Retry-After"] == "300"
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "user", "3/minute")
    UserRateThrottle.cache.clear()
    assert [api.technician.send("get", "me/").status_code for _ in range(4)] == [200, 200, 200, 429]


def test_a_retried_post_makes_no_second_run(api):
    first, again = (api.technician.send("post", "runs/", formula(), key="one") for _ in range(2))
    assert (again.status_code, again.json()) == (201, first.json())
    other = api.technician.send("post", "runs/", formula(customer="Another"), key="one")
    assert (other.status_code, "another request" in other.json()["detail"]) == (409, True)
    keyless = api.technician.client.post(f"{ROOT}runs/", formula(), "application/json")
    assert list(keyless.json()["fields"]) == ["Idempotency-Key"]
    assert Run.objects.get().results.count() == 1


def test_a_refused_request_leaves_nothing_and_its_key_unused(api):
    unfit = formula()
    unfit["entries"]["own_inputs"] *= 2  # the run is saved before its evaluation refuses this
    assert api.technician.send("post", "runs/", unfit, key="one").status_code == 409
    assert not Run.objects.exists()
    assert api.technician.send("post", "runs/", formula(), key="one").status_code == 201


def test_pages_neither_skip_nor_repeat_while_records_are_added(api):
    for name in "ABCDE":
        api.technician.post("assets/", name=f"Łódź {name}", kind="bath" if name == "C" else "meter")
    first = api.auditor.get(f"assets/?limit=2&kind=meter&q={quote('łÓdź')}")
    api.technician.post("assets/", name="Łódź F", kind="meter")
    second = api.auditor.get(first["next"].partition(ROOT)[2])
    assert [one["name"][-1] for one in first["results"] + second["results"]] == list("EDBA")
    assert second["next"] is None
    for query, place in (
        ("knid=meter", "knid"),
        ("kind=bath&kind=meter", "kind"),
        ("kind=metre", "kind"),
        ("limit=201", "limit"),
    ):
        assert api.auditor.refused(f"assets/?{query}", "get")[::2] == (400, [place])


def test_a_change_names_the_version_that_was_read(api):
    read = api.technician.post("assets/", name="Ball", kind="sensor", interval=12)
    route, change = f"assets/{read['id']}/", {"version": read["version"], "reason": "Moved"}
    changed = api.technician.patch(route, **change, location="Bench 2")
    assert changed == read | {"location": "Bench 2", "version": changed["version"]}
    assert api.technician.refused(route, "patch", **change, location="Bench 3")[0] == 409
    assert api.technician.refused(route, "patch", location="Bench 3")[2] == ["version", "reason"]
    entry = api.auditor.list(f"audit/?record_type=register.asset&record_id={read['id']}")[0]
    assert (entry["actor"], entry["after"], entry["reason"]) == (
        "technician",
        {"location": "Bench 2"},
        "Moved",
    )


def test_what_cannot_be_taken_is_named_in_one_form(api, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 500_000
    bodies = {
        '{"name": "A", "name": "B"}': (400, "'name' is stated twice"),
        '{"name": "A", "kind": "meter", "heater_resistance": NaN}': (400, "NaN is no number"),
        '{"name": "A", "kind": "meter", "heater_resistance": 1e999}': (
            400,
            "heater_resistance: 'inf' is not",
        ),
        '{"name": "\\ud800"}': (400, "surrogate"),
        '{"name": "A\\nB", "kind": "meter"}': (400, "name: It must be one line"),
        '{"name": "A", "kind": "meter", "intervall": 12}': (400, "intervall: No such key"),
        '{"name": "A", "kind": "meter", "simulated": "no"}': (400, "simulated: Its type must be boolean"),
        "[]": (400, "Its type must be object"),
        "[" * 21 + "]" * 21: (400, "deeper than 20"),
        "[" * 100_000: (400, "deeper than 20"),
        json.dumps({"name": "A" * 500_000}): (413, "Upload readings as a file"),
    }
    for body, (status, words) in bodies.items():
        answer = conforming(api.technician.client.post(f"{ROOT}assets/", body, "application/json"))
        assert (answer.status_code, words in answer.json()["detail"]) == (status, True), answer.json()
    assert conforming(api.technician.client.post(f"{ROOT}assets/", {"name": "A"})).status_code == 415
    assert api.technician.refused("assets")[0] == api.technician.refused(f"runs/{10**30}/", "get")[0] == 404


@pytest.mark.parametrize(
    ("error", "status"), [(KeyError("a secret"), 500), (OperationalError("a secret"), 503)]
)
def test_a_failure_has_that_form_too_and_tells_no_secret(api, monkeypatch, error, status):
    def fail(*_):
        raise error

    monkeypatch.setattr("metrology.accounts.models.Laboratory.get", fail)
    api.auditor.client.raise_request_exception = False
    assert api.auditor.refused("me/", "get")[0] == status
    assert "secret" not in api.auditor.refused("me/", "get")[1]
