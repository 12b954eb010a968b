"""The API, as a program would call it. Every answer is checked against the schema."""

import uuid
from functools import cache

from django.test import Client
from django.urls import resolve
from jsonschema import Draft202012Validator

from api.conventions.schema import document
from metrology.accounts import tokens
from tests.laboratory import DAY, PASSWORD, upload

ROOT = "/api/v1/"


class Caller:
    def __init__(self, person):
        self.user = person.user
        self.token, secret = tokens.make(person.user, "Tests", 730)
        self.client = Client(HTTP_AUTHORIZATION=f"Bearer {secret}")

    def send(self, method, route, stated=None, key=None):
        headers = {"Idempotency-Key": key or str(uuid.uuid4())}
        send = getattr(self.client, method)
        if method == "get":
            return conforming(send(ROOT + route))
        return conforming(send(ROOT + route, stated or {}, "application/json", headers=headers))

    def get(self, route):
        return _done(self.send("get", route))

    def list(self, route):
        return self.get(route)["results"]

    def post(self, route, /, **stated):
        return _done(self.send("post", route, stated))

    def patch(self, route, /, **stated):
        return _done(self.send("patch", route, stated))

    def refused(self, route, method="post", /, **stated):
        """Gives the status, the sentence and the places of the faults."""
        answer = self.send(method, route, stated)
        assert answer.status_code >= 400, answer.json()
        return answer.status_code, answer.json()["detail"], list(answer.json()["fields"])

    def upload(self, name, data):
        return _done(conforming(self.client.post(f"{ROOT}files/", {"file": upload(name, data)})))["id"]

    def download(self, route):
        answer = self.client.get(ROOT + route)
        assert answer.status_code == 200, answer.json()
        assert answer["Content-Disposition"].startswith("attachment")
        return answer.getvalue()

    def record(self, **stated):
        """The run, once it is evaluated."""
        return self.get(f"runs/{self.post('runs/', **stated)['id']}/")


class Callers:
    def __init__(self, lab):
        people = (lab.technician, lab.manager, lab.auditor, lab.administrator)
        self.technician, self.manager, self.auditor, self.administrator = map(Caller, people)

    def certify(self, run, reason=""):
        self.technician.post(f"runs/{run['id']}/submit/")
        seen = self.manager.get(f"runs/{run['id']}/review/")["seen"]
        return self.manager.post(f"runs/{run['id']}/approve/", seen=seen, password=PASSWORD, reason=reason)


def formula(x=None, **more):
    """The run whose result y is its input x."""
    entries = {
        "model": [{"name": "y", "formula": "x"}],
        "own_inputs": [{"name": "x", "value": x or {"value": 0.6065, "u": 0.002649}}],
        "samples": [{"name": "A"}],
    }
    return {"method": "formula", "purpose": "measurement", "work_date": DAY, "entries": entries} | more


def conforming(answer):
    if answer.get("Content-Type") == "application/json":
        route = resolve(answer.request["PATH_INFO"]).route
        _validator(route, answer.request["REQUEST_METHOD"].lower(), answer.status_code).validate(
            answer.json()
        )
    return answer


@cache
def _validator(route, method, status):
    path = "/" + route.replace("<int:pk>", "{id}").replace("<slug:number>", "{number}")
    if status >= 400:
        schema = {"$ref": "#/components/schemas/Problem"}
    else:
        operation = (
            document()["paths"].get(path) or document()["paths"][path.replace("{id}", "{sequence}")]
        )[method]
        schema = operation["responses"][str(status)]["content"]["application/json"]["schema"]
    return Draft202012Validator(schema | {"components": document()["components"]})


def _done(answer):
    assert answer.status_code < 300, answer.json()
    return answer.json()
