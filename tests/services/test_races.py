"""Several people at once, over HTTP, on both databases."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

from studies.live.servers import until
from studies.live.staff import approval, calibration, correction_in, readings, thermometer


@pytest.fixture(params=["on_sqlite", "on_postgresql"])
def staff(request):
    return request.getfixturevalue(request.param).staff


def at_once(act, cases):
    together = threading.Barrier(len(cases))
    with ThreadPoolExecutor(len(cases)) as pool:
        return list(pool.map(lambda case: (together.wait(), act(case))[1], cases))


def recorded(staff, correction, **stated):
    file = staff.technician.upload("points.csv", readings(correction)).accepted()["id"]
    item = staff.technician.post("assets/", thermometer(correction)).accepted()["id"]
    return staff.technician.post("runs/", calibration(item, [file]) | stated).accepted()


def test_twenty_approvals_at_once_give_twenty_consecutive_numbers(staff):
    """On PostgreSQL, each run has gone through Redis to a worker's process on its way."""
    technician, manager = staff.technician, staff.manager
    runs = {n / 100: recorded(staff, n / 100)["id"] for n in range(1, 21)}
    assert until(lambda: not technician.get("runs/?state=evaluating").accepted()["results"], 300)
    reviews = {}
    for correction, run in runs.items():
        result = technician.post(f"runs/{run}/submit/").accepted()["result"]
        assert correction_in(technician.get(f"results/{result}/").accepted()) == approx(correction)
        reviews[run] = approval(manager.get(f"runs/{run}/review/").accepted())

    answers = at_once(lambda run: manager.post(f"runs/{run}/approve/", reviews[run]), reviews)
    assert [(answer.status, answer.accepted()["run"]) for answer in answers] == [
        (201, run) for run in reviews
    ]
    assert sorted(int(answer.body["number"][-4:]) for answer in answers) == list(range(1, 21))


def test_of_two_who_edit_one_run_at_once_one_wins_and_the_other_is_told(staff):
    run = recorded(staff, 0.5, evaluate=False)
    path, names = f"runs/{run['id']}/", ("One", "The other")
    for turn in range(5):
        changes = [
            {"version": run["version"], "customer": f"{name} {turn}", "evaluate": False} for name in names
        ]
        answers = at_once(lambda change: staff.technician.post(path, change, method="PATCH"), changes)
        won, told = sorted(answers, key=lambda answer: answer.status)
        assert (won.status, told.status) == (200, 409)
        assert "Someone changed this run" in told.body["detail"]
        run = staff.technician.get(path).accepted()
        assert run["customer"] == changes[answers.index(won)]["customer"]
