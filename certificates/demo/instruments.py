"""The simulated instruments in the register, and a draft of each method that waits for its readings."""

from collections.abc import Mapping

from certificates.demo.staff import Staff, ago
from instruments.simulators.bench.laboratory import connection, registered
from instruments.simulators.bench.server import Server
from metrology.audit import trail
from metrology.register.models import Asset
from metrology.runs import workflow
from metrology.runs.models import Run, State

METHODS = ("hot-ball", "thermistor", "laser-flash", "thermoelectric")


def register(staff: Staff, servers: Mapping[str, Server]) -> None:
    for server in servers.values():
        stated = registered(server)
        asset = staff.register(Asset(**stated, interval=None if stated["kind"] == "bath" else 12))
        if asset.interval:
            staff.calibrated_outside(asset, 120)


def readdress(servers: Mapping[str, Server]) -> None:
    """A demo that is kept in a folder finds its simulators on new ports."""
    with trail.changing(reason="The simulators were started again"):
        for known in map(connection, servers.values()):
            for asset in Asset.objects.filter(name=known.name):
                asset.address = known.address
                asset.save()


def drafts(staff: Staff) -> None:
    """Each repeats the method's last certified measurement, without its files."""
    for method in METHODS:
        done = Run.objects.filter(method=method, state=State.APPROVED, item__simulated=True)
        model = done.filter(purpose=Run.Purpose.MEASUREMENT).latest("pk")
        sample = next(row for row in model.entries["samples"] if "lot" in row)
        entries = model.entries | {
            "uses": model.entries["uses"]
            | {"sensor": done.filter(purpose=Run.Purpose.CALIBRATION).latest("pk").pk},
            "inputs": {
                key: value for key, value in model.entries.get("inputs", {}).items() if key != "files"
            },
            "samples": [
                {key: value for key, value in sample.items() if key not in ("files", "probes", "name")}
            ],
            "specifications": [],
        }
        draft = Run(method=method, purpose=model.purpose, item=model.item, work_date=ago(0), entries=entries)
        draft.ambient_temperature, draft.ambient_humidity = model.ambient_temperature, model.ambient_humidity
        workflow.save(staff.technician, draft)
