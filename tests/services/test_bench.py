"""An acquisition from the simulators, by a worker at the bench that has neither files nor keys."""

import math
import shutil

from instruments.simulators.bench.laboratory import registered, simulating
from studies.live.servers import until
from studies.live.staff import calibration
from tests.instruments.bench import outputs_on


def test_only_the_bench_worker_touches_instruments(on_postgresql, tmp_path):
    technician, home = on_postgresql.staff.technician, tmp_path / "bench"
    home.mkdir()
    shutil.copy(on_postgresql.home / "laboratory.json", home)

    def read(path):
        return technician.get(path).accepted()

    with simulating(speed=math.inf, seed=1) as servers:
        slots = ("thermometer", "reference", "bath")
        assets = {key: technician.post("assets/", registered(servers[key])).accepted()["id"] for key in slots}
        stated = calibration(assets["thermometer"], []) | {"evaluate": False}
        run = technician.post("runs/", stated).accepted()
        outside = {
            "asset": assets["reference"],
            "laboratory": "Simulated",
            "number": "1",
            "dated": run["work_date"],
        }
        technician.post("outside-calibrations/", outside).accepted()
        start = {"run": run["id"], "version": run["version"], "instruments": assets}
        start |= {"procedure": "thermometer-comparison", "target": "calibration-points"}
        start |= {"settings": {"points": 4, "hold": 30}}
        assert "metrology worker --bench" in technician.post("acquisitions/", start).body["detail"]

        bench = on_postgresql.start("worker", "--bench", METROLOGY_HOME=str(home), METROLOGY_FILES="")
        bench.wait_until_ready()
        assert read("/healthz") == dict.fromkeys(("database", "broker", "worker", "bench", "files"), "ok")
        acquisition, path = technician.post("acquisitions/", start).accepted()["id"], f"runs/{run['id']}/"
        assert until(lambda: read(path)["state"] == "draft", 120)
        assert (read(f"acquisitions/{acquisition}/")["state"], outputs_on(servers)) == ("complete", [])
        assert [one.name for one in home.iterdir()] == ["laboratory.json"]

        # Its heartbeat outlives it, so the test is queued. The plain worker takes only what comes after.
        bench.kill()
        technician.post(f"assets/{assets['bath']}/test-connection/").accepted()
        technician.post(f"{path}evaluate/").accepted()
        assert until(lambda: read(path)["state"] != "evaluating", 120)
        assert (read(path)["state"], read(path)["simulated"]) == ("evaluated", True)
        assert [job["attempts"] for job in read("jobs/?kind=connection-test")["results"]] == [0]
