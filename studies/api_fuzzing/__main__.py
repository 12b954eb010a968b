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

from studies.api_fuzzing.calling import Api, with_every_role

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
METROLOGY = [sys.executable, "-m", "metrology"]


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
    parser.add_argument("--examples", type=int, default=100, help="for each operation")
    parser.add_argument("--phases", default="fuzzing", help="of Schemathesis; coverage takes far longer")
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
