"""Schemathesis sends the demo's API all that its schema allows, and much that it does not.

Exits with 1 on a server error, an answer that departs from the schema, a hang, a background job that
crashed, or a trail that is no longer intact.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import requests

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
METROLOGY = [sys.executable, "-m", "metrology"]


class Api:
    def __init__(self, server: str, username: str) -> None:
        self.root, self.session = f"{server}/api/v1/", requests.Session()
        self.token = self.call("POST", "tokens/", username=username, password="demo", name="Schemathesis")
        self.session.headers["Authorization"] = f"Bearer {self.token['token']}"

    def call(self, method: str, route: str, /, **stated: Any) -> Any:
        answer = self.session.request(method, self.root + route, json=stated or None, timeout=60)
        answer.raise_for_status()
        return answer.json()


def with_every_role(server: str) -> Api:
    administrator = Api(server, "administrator")
    (person,) = administrator.call("GET", "people/?username=auditor")["results"]
    roles = dict.fromkeys(("technician", "quality_manager", "administrator"), True)
    administrator.call(
        "PATCH", f"people/{person['id']}/", version=person["version"], reason="Fuzzing", **roles
    )
    return Api(server, "auditor")


def fuzz(api: Api, folder: Path, arguments: argparse.Namespace) -> int:
    runs = [api.call("GET", f"runs/{one['id']}/") for one in api.call("GET", "runs/?limit=200")["results"]]
    numbers = [one["number"] for one in api.call("GET", "certificates/")["results"]]
    known = folder / "known.json"
    known.write_text(json.dumps({"runs": runs, "numbers": numbers, "token": api.token}), "utf-8")
    options = {
        "--header": f"Authorization: Bearer {api.token['token']}",
        "--checks": CHECKS,
        "--phases": arguments.phases,
        "--seed": arguments.seed,
        "--max-examples": arguments.examples,
        "--request-timeout": 60,
        "--max-redirects": 0,
        "--suppress-health-check": "all",
        "--warnings": "off",
        "--generation-database": "none",
    }
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{api.root}schema/", "--no-shrink"]
    variables = {"SCHEMATHESIS_HOOKS": str(Path(__file__).with_name("hooks.py")), "KNOWN_RECORDS": str(known)}
    command += [str(part) for pair in options.items() for part in pair]
    return subprocess.run(command, cwd=folder, env=os.environ | variables).returncode


def crashes(api: Api) -> list[str]:
    """Once the jobs have ended."""
    deadline = time.monotonic() + 300
    while waiting := [
        job for state in ("queued", "running") for job in api.call("GET", f"jobs/?state={state}")["results"]
    ]:
        if time.monotonic() > deadline:
            return [f"Job {job['id']} ({job['kind']}) does not end." for job in waiting]
        time.sleep(0.5)
    return [entry["reason"] for entry in api.call("GET", "audit/?action=system failure")["results"]]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--examples", type=int, default=50, help="for each operation")
    parser.add_argument("--phases", default="coverage,fuzzing")
    parser.add_argument("--demo", type=Path, help="a filled demo's folder, of which a copy is used")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        home = Path(name, "home")
        if arguments.demo:
            shutil.copytree(arguments.demo, home)
        variables = os.environ | {"METROLOGY_HOME": str(home)}
        with subprocess.Popen(
            [*METROLOGY, "demo", "--port", "0"], stdout=subprocess.PIPE, env=variables, text=True
        ) as demo:
            try:
                ready = next(line for line in demo.stdout or () if "Ctrl+C" in line)
                api = with_every_role(re.findall(r"http://[\d.]+:\d+", ready)[0])
                status, found = fuzz(api, Path(name), arguments), crashes(api)
            finally:
                demo.terminate()
        print("\n".join(found) or "No request or job crashed.", flush=True)
        return int(bool(subprocess.run([*METROLOGY, "audit"], env=variables).returncode or status or found))


sys.exit(main())
