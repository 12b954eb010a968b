"""The file store or the database is away for a while, and nothing is lost."""

import errno
import os
import threading
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from datetime import timedelta

import pytest
import time_machine
from django.db import OperationalError, connection, transaction
from django.test import Client
from django.utils import timezone

from instruments.drivers.connection import Connection
from instruments.simulators.bench.server import Sabotage
from methods.refusal import Refusal
from metrology.acquisition import scribe
from metrology.acquisition.models import Acquisition, Claim, Journal
from metrology.audit.models import Entry
from metrology.celery import queue_name
from metrology.jobs import heartbeat, lease, queue, worker
from metrology.jobs.models import Job
from metrology.outage import Outage
from metrology.register import files, folder
from metrology.register.models import RawFile
from metrology.runs import evaluating
from metrology.runs.models import Run
from metrology.web import health
from tests.cases import EXAMPLES
from tests.instruments.bench import numbers, outputs_on
from tests.laboratory import errors, text


@contextmanager
def unmounted(settings):
    """Leaves an empty mount point, which must still be empty afterwards."""
    share = settings.FILES.rename(settings.FILES.with_name("share"))
    settings.FILES.mkdir()
    yield
    settings.FILES.rmdir()
    share.rename(settings.FILES)


@pytest.fixture
def first(lab):
    return files.store("first.txt", b"first")


@pytest.fixture
def cycle(lab, wired, first):
    item = lab.asset(heater_resistance=100)
    run = wired.draft("hot-ball/calibration", {"item": item.pk, "references-0-lot": lab.lot("EW", 50).pk})
    chosen = {"thermometer": "thermometer", "source": "source"}
    return lambda: wired.start(run, "hot-ball-cycles", "references-0-files", chosen, rest=50, cycles=1)


def test_an_empty_mount_point_is_not_the_store(first, settings):
    with unmounted(settings):
        for attempt in (lambda: files.store("new.txt", b"new"), lambda: files.content(first)):
            with pytest.raises(Outage, match="holds none of the laboratory's first or latest files"):
                attempt()
        assert ["cannot be reached" in fault for fault in files.file_faults()] == [True]


def test_the_folder_of_a_share_is_never_made(lab, settings, monkeypatch):
    monkeypatch.setenv("METROLOGY_FILES", str(settings.FILES))
    with pytest.raises(Outage, match="its folder is not there"):
        files.store("new.txt", b"new")


def test_a_full_disk_leaves_no_record_and_no_litter(first, settings, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (left := settings.FILES / folder.PARTIAL / "of-a-killed-process").write_bytes(b"half")
    os.utime(left, (0, 0))
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Outage, match=r"new.txt could not be stored \(No space left on device\)"):
        files.store("new.txt", b"new")
    assert [one.name for one in settings.FILES.rglob("*") if one.is_file()] == [first.sha256]
    assert list(RawFile.objects.all()) == [first]


def test_an_upload_is_not_entrusted_to_a_damaged_twin(first):
    folder.path(first.sha256).write_bytes(b"fir")
    assert files.content(files.store("again.txt", b"first")) == b"first"


def test_an_evaluation_waits_for_the_store_however_long(lab, settings):
    points = files.store("points.csv", (EXAMPLES / "chain/thermometer.csv").read_bytes())
    run = lab.record(
        "comparison/calibration", {"item": lab.asset().pk, "calibration-points": points.pk, "draft": ""}
    )
    with unmounted(settings):
        page = lab.technician.press(f"/runs/{run.pk}/evaluate/")
        for _ in range(queue.MAX_ATTEMPTS):
            queue.sweep(resend_all=True)
    assert "The file store cannot be reached" in text(page)
    assert Entry.objects.filter(action="system failure").count() == 1
    queue.sweep(resend_all=True)
    assert Run.objects.get().state == "evaluated"


def test_without_the_store_a_killed_workers_heater_goes_off_and_its_readings_wait(
    lab, wired, cycle, settings, monkeypatch
):
    def killed(*_):
        raise KeyboardInterrupt

    wired.servers["source"].sabotage = Sabotage("garbled", after=10)
    with unmounted(settings):
        with monkeypatch.context() as patch:
            patch.setattr(Connection, "switch_off", killed)
            with pytest.raises(KeyboardInterrupt):
                cycle()
        assert outputs_on(wired.servers) == ["source"]
        queue.sweep(resend_all=True)
        assert (outputs_on(wired.servers), Claim.objects.count()) == ([], 0)
        page = text(lab.technician.open(Run.objects.get().get_absolute_url()))
        assert "The readings are safe in the database. The file store cannot be reached" in page
    queue.sweep(resend_all=True)
    assert len(numbers(files.content(Acquisition.objects.get().files.get().file).decode())) == 15
    assert (Run.objects.get().state, Journal.objects.count()) == ("draft", 0)


def test_a_commit_whose_answer_is_lost_doubles_no_reading(cycle, monkeypatch):
    lost = [OperationalError("the connection was lost")]

    class Unanswered:
        @staticmethod
        @contextmanager
        def atomic():
            with transaction.atomic():
                yield
            if lost and Journal.objects.exists():
                raise lost.pop()

    monkeypatch.setattr(scribe, "transaction", Unanswered)
    monkeypatch.setattr(lease, "PAUSE", 0)
    cycle()
    acquisition = Acquisition.objects.get()
    times = [row[0] for row in numbers(files.content(acquisition.files.get().file).decode())]
    assert (lost, acquisition.state, times) == ([], "complete", sorted(set(times)))


def test_a_database_that_is_away_fails_no_evaluation(lab, monkeypatch):
    def away(pk, computed):
        raise OperationalError("the connection was lost")

    with monkeypatch.context() as patch:
        patch.setitem(queue.HANDLERS, evaluating.KIND, replace(evaluating.HANDLER, store=away))
        lab.formula()
    assert Job.objects.values_list("state", "attempts").get() == ("queued", 0)
    queue.sweep(resend_all=True)
    assert Run.objects.get().state == "evaluated"


def test_without_a_bench_worker_the_technician_is_told_at_once(lab, wired, cycle, settings):
    settings.EMBEDDED_WORKER = False
    for page in (cycle(), lab.technician.press(f"/assets/{wired.assets['bath'].pk}/test/")):
        assert "Start `metrology worker --bench`" in errors(page)
    assert (Job.objects.count(), Claim.objects.count()) == (0, 0)


def test_only_one_computer_serves_the_bench(lab, monkeypatch):
    heartbeat.beat([queue_name(bench=True)])
    heartbeat.refuse_second_bench()  # the same computer may start again at once
    monkeypatch.setattr("socket.gethostname", lambda: "another computer")
    with pytest.raises(Refusal, match="serves the instruments already"):
        heartbeat.refuse_second_bench()
    with time_machine.travel(timezone.now() + lease.LEASE + timedelta(seconds=1)):
        heartbeat.refuse_second_bench()


def test_a_clock_that_differs_from_a_database_servers_is_refused(lab):
    """An embedded database has no clock of its own."""
    worker.refuse_a_wrong_clock()
    refused = (
        pytest.raises(Refusal, match="60 s apart") if connection.vendor == "postgresql" else nullcontext()
    )
    with time_machine.travel(timezone.now() + timedelta(minutes=1)), refused:
        worker.refuse_a_wrong_clock()


def test_health_names_what_is_down(first, settings, monkeypatch):
    def asked():
        answer = Client().get("/healthz")
        return answer.status_code, {key: word for key, word in answer.json().items() if word != "ok"}

    assert asked() == (503, {"worker": "down", "bench": "absent"})
    heartbeat.beat([queue_name(bench=False)])
    assert asked() == (200, {"bench": "absent"})
    Job.objects.create(kind="switch-off", subject=1, lease_until=timezone.now())
    assert asked() == (503, {"bench": "down"})
    heartbeat.beat([queue_name(bench=True)])
    with unmounted(settings):
        assert asked() == (503, {"files": "down"})
    with time_machine.travel(timezone.now() + lease.LEASE + timedelta(seconds=1)):
        assert asked() == (503, {"worker": "down", "bench": "down"})
    answers = threading.Event()
    monkeypatch.setitem(health.CHECKS, "database", lambda: answers.wait() and "ok")
    monkeypatch.setattr(health, "SECONDS", 0.2)
    assert asked()[1] == {"database": "down", "worker": "unknown", "bench": "unknown", "files": "unknown"}
    answers.set()
