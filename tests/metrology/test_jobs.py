"""A job's body may run twice, but it counts once."""

from dataclasses import replace

import pytest
import time_machine

from methods.refusal import Refusal
from metrology.audit.models import Entry
from metrology.celery import queue_name
from metrology.jobs import queue
from metrology.jobs.models import Job
from metrology.runs import evaluating
from metrology.runs.models import Run
from tests.laboratory import ending_its_job, text


class Killed(BaseException):
    """Stands for the end of a worker's process."""


@pytest.fixture
def waiting(lab, monkeypatch):
    """A run whose message was lost."""
    with monkeypatch.context() as patch:
        patch.setattr(queue, "_send", lambda pk: None)
        lab.formula()
    return Job.objects.get()


def computing(monkeypatch, compute):
    monkeypatch.setitem(queue.HANDLERS, evaluating.KIND, replace(evaluating.HANDLER, compute=compute))


def sweep_after_the_lease():
    with time_machine.travel(Job.objects.get().lease_until + queue.LEASE):
        queue.sweep()


def test_a_lost_message_is_sent_again_and_a_doubled_one_is_ignored(lab, waiting):
    queue.sweep()
    assert "Waiting for a worker" in text(lab.technician.open(f"/runs/{waiting.subject}/"))
    sweep_after_the_lease()
    queue.perform(waiting.pk)
    assert (Run.objects.get().state, Run.objects.get().results.count()) == ("evaluated", 1)


def test_progress_shows_while_the_job_runs(lab, waiting, monkeypatch):
    address, seen = f"/runs/{waiting.subject}/progress/", []

    def watched(pk, progress):
        return evaluating.compute(
            pk, lambda *step: (progress(*step), seen.append(lab.technician.open(address).json()))
        )

    computing(monkeypatch, watched)
    queue.perform(waiting.pk)
    assert [one["step"] for one in seen] == [
        "Reading the files",
        "Evaluating the readings",
        "Uncertainty of A",
    ]
    assert 0 < seen[0]["progress"] < seen[1]["progress"] < seen[2]["progress"] < 1
    assert lab.technician.open(address).json() == {"running": False}


def test_a_job_that_ends_while_its_page_is_made_shows_its_result(lab, waiting):
    with ending_its_job("metrology.runs.views"):
        page = text(lab.technician.open(f"/runs/{waiting.subject}/"))
    assert "Submit for review" in page
    assert "It waits for" not in page


def test_a_worker_that_was_given_up_for_dead_stores_nothing(waiting, monkeypatch):
    def slow(pk, progress):
        computed = evaluating.compute(pk, progress)
        computing(monkeypatch, evaluating.compute)
        sweep_after_the_lease()
        return computed

    computing(monkeypatch, slow)
    queue.perform(waiting.pk)
    assert (Job.objects.get().attempts, Job.objects.get().state, Run.objects.get().results.count()) == (
        2,
        "done",
        1,
    )


def test_a_job_that_kills_its_worker_is_given_up(waiting, monkeypatch):
    def fatal(pk, progress):
        raise Killed

    computing(monkeypatch, fatal)
    monkeypatch.setattr(queue, "_send", lambda pk: None)
    for _ in range(3):
        with pytest.raises(Killed):
            queue.perform(waiting.pk)
        sweep_after_the_lease()
    assert Run.objects.get().failure == "The worker stopped 3 times while at this job."


def test_the_softwares_own_failure_is_on_record_and_the_run_can_be_repeated(lab, monkeypatch):
    with monkeypatch.context() as patch:
        computing(patch, lambda pk, progress: {}["fault"])
        run = lab.formula()
    assert (run.state, Entry.objects.first().action) == ("failed", "system failure")
    lab.technician.press(f"/runs/{run.pk}/evaluate/")
    assert Run.objects.get().state == "evaluated"


def test_a_job_that_cannot_even_fail_stays_in_sight_and_stops_no_other(lab, waiting, monkeypatch):
    def refused(pk, progress):
        if pk == waiting.subject:
            raise Refusal("The readings are too few.")
        return evaluating.compute(pk, progress)

    with monkeypatch.context() as patch:
        patch.setattr(queue, "_send", lambda job: None)
        other = lab.formula()
    with monkeypatch.context() as patch:
        broken = replace(evaluating.HANDLER, compute=refused, fail=lambda pk, message: {}["fault"])
        patch.setitem(queue.HANDLERS, evaluating.KIND, broken)
        for _ in range(2):
            queue.sweep(resend_all=True)
    assert "That cannot be recorded yet" in text(lab.technician.open(f"/runs/{waiting.subject}/"))
    assert Run.objects.get(pk=other.pk).state == "evaluated"
    queue.sweep(resend_all=True)
    assert Run.objects.get(pk=waiting.subject).failure == "The readings are too few."


def test_laboratories_have_queues_of_their_own(settings, monkeypatch):
    names = {queue_name(bench=False), queue_name(bench=True)}
    settings.SECRET_KEY = "another laboratory's"
    names.add(queue_name(bench=False))
    monkeypatch.setitem(settings.DATABASES["default"], "NAME", "its restored copy")
    assert len(names | {queue_name(bench=False)}) == 4
