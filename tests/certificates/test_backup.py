"""What a restored laboratory still knows, and what it does next."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
import time_machine
from django.db import DatabaseError, connection

from certificates import keys, review
from certificates.auditing import integrity
from certificates.models import Certificate
from certificates.signature.verifying import trusted, verify
from instruments.drivers.connection import Connection
from instruments.simulators.bench.server import Sabotage
from methods.refusal import Refusal
from metrology import home
from metrology.acquisition.models import Acquisition, Claim
from metrology.audit import trail
from metrology.audit.models import Entry
from metrology.backup.restoring import restore
from metrology.backup.saving import save
from metrology.jobs import queue
from metrology.jobs.models import Job
from metrology.register import files
from metrology.register.models import Lot, OutsideCalibration
from metrology.runs import workflow
from metrology.runs.models import Run
from tests.backups import moved
from tests.certificates.test_pdf import pages
from tests.instruments.bench import outputs_on
from tests.laboratory import PASSWORD, Person, errors, text

TEXTS = {"customer": "Měřicí ústav Łódź, R&D Labs", "remarks": "λ, H₂O, W·m⁻¹·K⁻¹; 20 <T <25, <b>dry"}


@pytest.fixture
def backup(lab, tmp_path, monkeypatch):
    monkeypatch.setenv("METROLOGY_HOME", str(tmp_path))
    home.create(demo=False)
    return tmp_path / "lab.tar.gz"


def log_in(*people):
    for person in people:
        person.client.force_login(person.user)


def approve_at_once(user, runs):
    together = threading.Barrier(len(runs))

    def approve(run):
        try:
            seen = review.token(run.result)
            together.wait(60)
            return review.approve(user, run, seen, PASSWORD).sequence
        finally:
            connection.close()

    with ThreadPoolExecutor(len(runs)) as pool:
        return sorted(pool.map(approve, runs))


def test_the_faults_of_the_field_stay_away_across_a_restore(lab, backup, tmp_path):
    both, mighty = Person("both", "technician", "quality_manager"), Person("mighty", "technician", "auditor")
    lab.lot("EW-25", 25, expires="2025-11-30")
    lab.lot("=1+1", 40)
    first = lab.issue(lab.calibration({"work_date": "2025-11-30"}))
    second, run = lab.issue(lab.formula()), lab.formula()
    editing = lab.technician.open(f"/runs/{run.pk}/edit/")
    third = lab.issue(run)
    workflow.withdraw(lab.manager.user, second.run, PASSWORD, "Wrong bottle")
    waiting = [lab.formula(TEXTS | {"own_inputs-0-value-value": "0,6065"}), lab.formula(by=both)]
    for run in waiting:
        lab.submit(run)
    thermometer, meter = lab.asset("Pt100", "thermometer"), lab.asset("Meter", "thermometer", interval=12)
    for asset, typed in (
        (thermometer, {"dated": "2025-01-22", "valid_through": "2026-01-22"}),
        (meter, {"dated": "2024-03-01"}),
    ):
        typed |= {"laboratory": "An institute", "number": "N-1"}
        lab.technician.add(OutsideCalibration, f"/assets/{asset.pk}/outside/new/", typed)
    pdf, root = files.content(third.pdf), keys.trust_file()
    save(backup)

    with moved(tmp_path / "restored"):
        restore(backup)
        assert "/login" in lab.auditor.client.get("/").url
        log_in(lab.technician, lab.auditor, both, mighty)

        own, head = Run.objects.get(pk=waiting[1].pk), trail.head()
        with pytest.raises(Refusal, match="You worked on Run"):
            review.approve(both.user, own, review.token(own.result), PASSWORD)
        assert lab.approve(own, mighty, seen=review.token(own.result)).status_code == 403
        assert trail.head() == head

        assert approve_at_once(lab.manager.user, waiting) == [4, 5]
        issued = Certificate.objects.get(run=waiting[0])
        y = issued.result.document["samples"]["A"]["y"]
        assert (y["value"], y["u"]) == (0.6065, 0.002649)
        printed = pages(lab, f"/certificates/{issued.number}.pdf")[0]
        page = text(lab.auditor.open(issued.run.get_absolute_url()))
        for part in (*TEXTS.values(), "0.0053"):
            assert (part in printed, part in page) == (True, True)
        assert "=1+1" in text(lab.auditor.open("/lots/"))
        assert verify(files.content(issued.pdf), trusted(root)).name == "Quality_manager"

        change = {"own_inputs-0-value-value": 9, "reason": "Late"}
        assert "cannot be changed" in errors(lab.technician.send(editing, change))
        assert lab.auditor.open(f"/certificates/{third.number}.pdf").getvalue() == pdf
        assert Certificate.objects.get(sequence=2).status == "withdrawn"

        late = lab.calibration_form() | {"work_date": "2025-12-01"}
        assert "EW-25 expired on 2025-11-30" in errors(
            lab.technician.send("/runs/new/hot-ball/calibration/", late)
        )
        assert "This lot expired" in text(lab.auditor.open(Lot.objects.get(code="EW-25").get_absolute_url()))
        assert Certificate.objects.get(pk=first.pk).status == "issued"

        typed = {"laboratory": "An institute", "number": "N-2", "dated": "2026-06-10"}
        lab.technician.add(OutsideCalibration, f"/assets/{meter.pk}/outside/new/", typed)
        assert "<dt>Valid through</dt><dd>2027-06-10" in text(lab.auditor.open(meter.get_absolute_url()))
        for hour, overdue in ((2, False), (5, True)):
            with time_machine.travel(datetime(2026, 1, 23, hour, 30, tzinfo=UTC)):
                assert ("overdue" in text(lab.auditor.open("/assets/?q=Pt100"))) == overdue

        assert list(integrity.faults([integrity.Head.of_pdf(pdf, "A customer's copy")])) == []
        assert not Entry.objects.filter(action="system failure").exists()
        with pytest.raises(DatabaseError, match="only ever added to"), connection.cursor() as cursor:
            cursor.execute("DELETE FROM audit_entry")


def test_a_restore_drives_no_instrument_and_leaves_no_job_hanging(lab, wired, backup, tmp_path, monkeypatch):
    class Killed(BaseException):
        pass

    def killed(*_):
        raise Killed

    typed = {"item": lab.asset(heater_resistance=100).pk, "references-0-lot": lab.lot("EW", 50).pk}
    run = wired.draft("hot-ball/calibration", typed)
    slots = {"thermometer": "thermometer", "source": "source"}
    wired.servers["source"].sabotage = Sabotage("garbled", after=10)
    with monkeypatch.context() as patch:
        patch.setattr(Connection, "switch_off", killed)
        with pytest.raises(Killed):
            wired.start(run, "hot-ball-cycles", "references-0-files", slots, rest=50)
        patch.setattr(queue, "_send", lambda *_: None)
        evaluating = lab.formula()
    assert (Acquisition.objects.get().state, evaluating.state) == ("running", "evaluating")
    save(backup)

    with moved(tmp_path / "restored"):
        restore(backup)
        queue.sweep()
        assert outputs_on(wired.servers) == ["source"]  # it may be heating for the real laboratory
        acquisition = Acquisition.objects.get()
        assert (acquisition.state, acquisition.run.state) == ("failed", "draft")
        assert [one.is_whole for one in acquisition.files.all()] == [False]
        assert "restored from a backup" in Claim.objects.get(asset=wired.assets["source"]).doubt
        assert Run.objects.get(pk=evaluating.pk).state == "evaluated"
        assert not Job.objects.filter(state__in=queue.UNFINISHED).exists()
        assert list(integrity.faults()) == []


def test_a_backup_that_lacks_files_names_them_and_passes_for_no_whole_one(lab, backup, tmp_path, settings):
    lost, changed, sound = (
        files.store(f"{name}.csv", name.encode()) for name in ("lost", "changed", "sound")
    )
    next(settings.FILES.glob(f"*/{lost.sha256}")).unlink()
    next(settings.FILES.glob(f"*/{changed.sha256}")).write_bytes(b"other")
    key = settings.KEYS / f"{keys.current().fingerprint}.pem"
    key.write_bytes(key.read_bytes()[:500])
    saved = save(backup)
    assert (backup.exists(), saved.path.name) == (False, "lab.tar.gz.incomplete")
    assert sorted(line.partition(". (")[0] for line in saved.damage) == [
        "The signing key's file is missing or damaged",
        "The stored file changed.csv was changed",
        "The stored file lost.csv is missing",
    ]
    with moved(tmp_path / "restored"):
        with pytest.raises(Refusal, match=r"(?s)lacks 3 file.*--incomplete.*lost\.csv"):
            restore(saved.path)
        restore(saved.path, incomplete=True)
        assert (files.content(sound), len(list(integrity.faults()))) == (b"sound", 2)


def test_a_backup_is_private_and_replaces_no_file(lab, backup, tmp_path):
    def someone_takes_the_name(done, step):
        backup.write_bytes(b"theirs")

    for progress in (someone_takes_the_name, lambda done, step: None):
        with pytest.raises(Refusal, match="exists, and is not replaced"):
            save(backup, progress)
    assert (backup.read_bytes(), list(tmp_path.glob("*.partial"))) == (b"theirs", [])
    with pytest.raises(Refusal, match="cannot be written"):
        save(tmp_path / "nowhere" / "lab.tar.gz")
    assert save(tmp_path / "new.tar.gz").path.stat().st_mode == (tmp_path / home.MARKER).stat().st_mode
