"""Starting, owning, stopping and recovering, through the pages."""

from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from instruments.drivers.connection import Connection
from instruments.simulators.bench.server import Sabotage
from metrology.acquisition.models import Acquisition, Claim
from metrology.acquisition.scribe import Scribe
from metrology.audit.models import Entry
from metrology.jobs import queue
from metrology.register import files
from metrology.register.models import Asset
from tests.instruments.bench import numbers, outputs_on
from tests.laboratory import errors, text

BALL = {"thermometer": "thermometer", "source": "source"}


@pytest.fixture
def run(lab, wired):
    item = lab.asset(heater_resistance=100)
    return wired.draft("hot-ball/calibration", {"item": item.pk, "references-0-lot": lab.lot("EW", 50).pk})


def cycles(wired, run, **settings):
    return wired.start(run, "hot-ball-cycles", "references-0-files", BALL, **{"rest": 50} | settings)


def kept():
    return {
        one.file.name: files.content(one.file).decode() for one in Acquisition.objects.first().files.all()
    }


def sweep_later():
    with time_machine.travel(timezone.now() + 2 * queue.LEASE):
        queue.sweep()


def test_a_fault_keeps_the_whole_cycle_for_the_run_and_the_other_as_incomplete(lab, wired, run):
    wired.servers["source"].sabotage = Sabotage("compliance", after=95 + 30)
    assert "is in compliance" in errors(cycles(wired, run))
    acquisition = Acquisition.objects.get()
    whole, cut = acquisition.files.all()
    assert run.entries["references"][0]["files"]["ids"] == [whole.file_id]
    assert kept()[cut.file.name].startswith('"# Incomplete: Simulated heater source is in compliance')
    assert (len(numbers(kept()[cut.file.name])), outputs_on(wired.servers), Claim.objects.count()) == (
        35,
        [],
        0,
    )
    lab.technician.press(f"/acquisitions/files/{cut.pk}/use/")
    run.refresh_from_db()
    assert run.entries["references"][0]["files"]["ids"] == [whole.file_id, cut.file_id]


def test_the_page_follows_the_work_and_stop_ends_it(lab, wired, run, monkeypatch):
    wired.servers["thermometer"].speed, write, seen = 200, Scribe.write, []

    def watched(scribe):
        write(scribe)
        if "heating" in scribe.acquiring.recording.progress.step and not seen:
            address = f"/acquisitions/{scribe.pk}"
            seen.extend(lab.auditor.open(f"{address}/{part}").text for part in ("progress/", "plot.svg"))
            seen.append(errors(lab.technician.open(f"/runs/{run.pk}/edit/")))
            lab.technician.press(f"{address}/stop/")

    monkeypatch.setattr(Scribe, "write", watched)
    assert "Stopped by Technician." in text(cycles(wired, run, heating=3000))
    assert "heating. About 2 h 3" in seen[0]
    assert "Simulated: Hot-ball cycles" in seen[1]
    assert "its state is “acquiring”" in seen[2]
    assert (list(kept()), run.state, outputs_on(wired.servers)) == (
        [f"acquisition-{Acquisition.objects.get().pk}-cycle-1-incomplete.csv"],
        "draft",
        [],
    )


def test_after_a_killed_worker_the_heater_is_switched_off_and_nothing_is_repeated(wired, run, monkeypatch):
    class Killed(BaseException):
        pass

    def killed(*_):
        raise Killed

    wired.servers["source"].sabotage = Sabotage("garbled", after=10)
    with monkeypatch.context() as patch:
        patch.setattr(Connection, "switch_off", killed)
        with pytest.raises(Killed):
            cycles(wired, run)
    assert outputs_on(wired.servers) == ["source"]
    sweep_later()
    acquisition = Acquisition.objects.get()
    assert (acquisition.cause, acquisition.run.state) == ("The worker stopped while at this job.", "draft")
    assert [len(numbers(file)) for file in kept().values()] == [15]
    assert (outputs_on(wired.servers), Claim.objects.count()) == ([], 0)


def test_a_lost_link_raises_an_alarm_until_the_heater_is_known_to_be_off(lab, wired, run):
    wired.servers["source"].sabotage = Sabotage("unplugged", after=10, seconds=600)
    cycles(wired, run)
    assert "Simulated heater source</a> may still be on" in errors(lab.manager.open("/"))
    assert "may still be on since earlier work" in errors(cycles(wired, run))
    sweep_later()
    assert outputs_on(wired.servers) == ["source"]
    wired.servers["source"].unplugged_until = 0
    queue.sweep(resend_all=True)
    assert (outputs_on(wired.servers), errors(lab.manager.open("/"))) == ([], "")


def test_a_technician_can_end_the_alarm_on_record(lab, wired, run):
    wired.servers["source"].sabotage = Sabotage("unplugged", after=10, seconds=600)
    cycles(wired, run)
    lab.technician.press(f"/assets/{wired.assets['source'].pk}/is-off/")
    assert (Entry.objects.first().action, Claim.objects.count()) == ("confirmed that it is off", 0)


def test_one_job_owns_an_instrument_and_a_late_one_never_starts(lab, wired, run, monkeypatch):
    other = wired.draft("comparison/calibration", {"item": run.item_id})
    with monkeypatch.context() as patch:
        patch.setattr(queue, "_send", lambda pk: None)
        cycles(wired, run)
    page = wired.start(other, "power-check", "calibration-points", {"source": "source"})
    assert "is in use by Acquisition" in errors(page)
    source = wired.assets["source"].pk
    assert "is in use" in errors(lab.technician.press(f"/assets/{source}/test/"))
    assert "is in use" in errors(lab.technician.send(f"/assets/{source}/edit/", {"reason": "Moved"}))
    sweep_later()
    assert (Acquisition.objects.get().cause, Claim.objects.count()) == ("No worker took this job.", 0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"serial": "4711"}, "has the serial number SIM103, and the register has 4711"),
        ({"status": "out-of-service"}, "is out of service"),
        ({"interval": 1}, "was valid through"),
    ],
)
def test_what_stops_a_start(lab, wired, run, change, message):
    lab.technician.send(f"/assets/{wired.assets['source'].pk}/edit/", change | {"reason": "Changed"})
    with time_machine.travel(timezone.now() + timedelta(days=40)):
        lab.technician.client.force_login(lab.technician.user)
        assert message in errors(cycles(wired, run))
    assert wired.servers["source"].device.limits["VOLT"] == 21
    assert Claim.objects.count() == 0


def test_a_standard_needs_a_calibration_and_a_ball_its_resistance(lab, wired, run):
    lab.technician.send(f"/assets/{run.item_id}/edit/", {"heater_resistance": "", "reason": "Unknown"})
    assert "does not have the heater's resistance of Ball" in errors(cycles(wired, run))
    outside = wired.assets["thermometer"].outside_calibrations.get()
    lab.technician.send(f"/outside/{outside.pk}/withdraw/", {"reason": "Another unit's"})
    assert "has no calibration" in errors(cycles(wired, run))
    assert not Acquisition.objects.exists()


def test_a_changed_address_does_not_end_the_alarm(lab, wired, run):
    wired.servers["source"].sabotage = Sabotage("unplugged", after=10, seconds=600)
    cycles(wired, run)
    for key, address in (("supply", "GPIB::1::INSTR"), ("source", wired.servers["supply"].address)):
        lab.technician.send(f"/assets/{wired.assets[key].pk}/edit/", {"address": address, "reason": "Moved"})
    queue.sweep(resend_all=True)
    assert "Its address has changed" in Claim.objects.get().doubt


def test_settings_must_suit_the_run_and_its_earlier_readings(lab, wired, run):
    cycles(wired, run, cycles=1)
    assert "Heating time (s) was 95 in Acquisition" in errors(cycles(wired, run, heating=60))
    page = wired.start(run, "hot-ball-cycles", "references-0-files", BALL | {"bath": "bath"}, set_point=25)
    assert "and the work is at 20 °C" in errors(page)
    lab.technician.send(f"/runs/{run.pk}/edit/", {"inputs-power_limit": 6, "draft": ""})
    assert "above the sensor's limit of 6 mW" in errors(cycles(wired, run))


def test_an_instrument_is_compared_by_its_own_readings_and_never_with_itself(wired):
    run = wired.draft("comparison/calibration", {"item": wired.assets["reference"].pk})
    chosen = {key: key for key in ("thermometer", "reference", "bath")}
    page = wired.start(run, "thermometer-comparison", "calibration-points", chosen)
    assert "must be the readout of the item" in errors(page)
    assert "power-check" not in wired.lab.technician.open(run.get_absolute_url()).text


def test_the_connection_test(lab, wired):
    page = lab.technician.press(f"/assets/{wired.assets['slow-scanner'].pk}/test/")
    assert "answers: HEWLETT-PACKARD,34970A,0,13-2-2 SIMULATED. It tells no serial number" in text(page)


def test_an_address_belongs_to_one_asset_and_the_demo_stays_on_loopback(lab, wired, settings, monkeypatch):
    typed = {"name": "Twin", "kind": "meter", "driver": "julabo"}
    taken = wired.assets["bath"].address.replace("TCPIP0", "TCPIP1")
    assert "Simulated bath has this address" in text(
        lab.technician.send("/assets/new/", typed | {"address": taken})
    )
    far = lab.technician.add(Asset, "/assets/new/", typed | {"address": "GPIB::4::INSTR"})
    settings.DEMO = True
    monkeypatch.setattr(queue, "_send", lambda pk: None)
    assert "only to simulators" in errors(lab.technician.press(f"/assets/{far.pk}/test/"))
