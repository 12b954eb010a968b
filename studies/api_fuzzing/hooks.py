"""Steers half of the requests to records that exist, so that they get past the first refusal."""

import json
import os
import random
import uuid
from pathlib import Path
from typing import Any

import schemathesis

KNOWN = json.loads(Path(os.environ["KNOWN_RECORDS"]).read_text("utf-8"))
IDS = {"asset", "lot", "item", "run", "file", "result", "certificate", "calibration", "document"}
_chance = random.Random(1)


@schemathesis.hook
def before_call(context: Any, case: Any, options: Any) -> None:
    path, body = case.path_parameters or {}, case.body if isinstance(case.body, dict) else {}
    body.pop("address", None)  # no instrument but the simulators may be called
    if _chance.random() < 0.5:
        path.update({"id": _chance.randint(1, _chance.choice((2, 40)))} if "id" in path else {})
        path.update({"number": _chance.choice(KNOWN["numbers"])} if "number" in path else {})
        body.update(
            {key: _chance.randint(1, 12) for key in sorted(IDS & body.keys()) if isinstance(body[key], int)}
        )
        if "Idempotency-Key" in (case.headers or {}):
            case.headers["Idempotency-Key"] = str(uuid.uuid4())
        if case.path == "/api/v1/runs/" and isinstance(body.get("entries"), dict):
            case.body = _grafted(body)
    if isinstance(body.get("password"), str) and "new_password" not in body:
        body["password"] = "demo"  # ten wrong ones would lock the account for the rest of the study
    if case.path.startswith("/api/v1/tokens/") and str(path.get("id")) == str(KNOWN["token"]["id"]):
        path["id"] = 1


def _grafted(body: dict[str, Any]) -> dict[str, Any]:
    """One of the demo's runs, with one generated part in the place of its own."""
    alike = [
        run
        for run in KNOWN["runs"]
        if [run[key] for key in ("method", "purpose")] == [body.get("method"), body.get("purpose")]
    ]
    if not (alike and body["entries"]):
        return body
    run, key = _chance.choice(alike), _chance.choice(sorted(body["entries"]))
    entries = run["entries"] | {key: body["entries"][key]}
    own = ("method", "purpose", "work_date", *["item"] * ("item" in body))
    return {name: run[name] for name in own} | {"entries": entries}
