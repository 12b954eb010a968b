"""The tests' laboratory with the simulated instruments in its register."""

from instruments.simulators.bench.laboratory import registered
from metrology.accounts.models import Laboratory
from metrology.acquisition.models import Acquisition
from metrology.register.models import Asset, OutsideCalibration
from tests.laboratory import errors, quantity


class Bench:
    def __init__(self, lab, servers):
        self.lab, self.servers, self.today = lab, servers, Laboratory.get().today()
        self.assets = {}
        for key, server in servers.items():
            self.assets[key] = asset = Asset.objects.create(**registered(server) | {"simulated": False})
            OutsideCalibration.objects.create(
                asset=asset, laboratory="An institute", number=key, dated=self.today
            )

    def draft(self, kind, typed, celsius=20):
        stated = {"draft": "", "work_date": self.today} | quantity(
            "conditions-temperature", celsius, "", "exact"
        )
        return self.lab.record(kind, stated | typed)

    def start(self, run, procedure, target, instruments=None, **settings):
        typed = {f"instrument-{slot}": self.assets[key].pk for slot, key in (instruments or {}).items()}
        typed |= {f"setting-{key}": value for key, value in settings.items()}
        page = self.lab.technician.send(f"/runs/{run.pk}/acquire/{procedure}/?for={target}", typed)
        run.refresh_from_db()
        return page

    def acquire(self, *arguments, **settings):
        page = self.start(*arguments, **settings)
        assert Acquisition.objects.first().state == "complete", errors(page)

    def evaluate(self, run):
        page = self.lab.technician.press(f"/runs/{run.pk}/evaluate/")
        run.refresh_from_db()
        assert run.state == "evaluated", errors(page)
        return run
