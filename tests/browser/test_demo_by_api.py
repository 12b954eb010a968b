"""The demo holds runs of every method, so the API must be able to say each of them."""

from methods.catalogue import METHODS
from studies.api_fuzzing.calling import Api
from tests.processes import running


def filled(part):
    """Without what is empty."""
    if isinstance(part, dict):
        return {key: own for key, one in part.items() if (own := filled(one)) not in ("", [], {}, None)}
    return [filled(one) for one in part] if isinstance(part, list) else part


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], one) for key, one in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_each_run_that_is_read_and_sent_again_keeps_every_entry(demo_home):
    with running(demo_home, "demo", "--port", "0") as server:
        api, methods = Api(server.address, "technician"), set()
        for brief in api.call("GET", "runs/?state=approved&limit=200")["results"]:
            run = api.call("GET", f"runs/{brief['id']}/")
            stored = {use.role for use in METHODS[run["method"]].uses if use.kind == "stored"}
            keys = [
                "method",
                "purpose",
                "work_date",
                "entries",
                *["item"] * (not stored & run["entries"].get("uses", {}).keys()),
            ]
            api.session.headers["Idempotency-Key"] = f"again-{run['id']}"
            again = api.call("POST", "runs/", **{key: run[key] for key in keys}, evaluate=False)
            assert holds(again["entries"], filled(run["entries"])), (run["entries"], again["entries"])
            methods.add(run["method"])
    assert methods == set(METHODS)
