"""Holds what people were told against what the database has, and shows that each verdict can fail."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from studies.faults.site import Site
from studies.faults.work import Order
from studies.live.staff import readings

_CERTIFIED = """
    SELECT run.id, run.customer, run.state, run.result_id, issued.result_id, issued.number, pdf.sha256
    FROM certificates_certificate issued
    JOIN runs_run run ON run.id = issued.run_id JOIN register_rawfile pdf ON pdf.id = issued.pdf_id"""


def _lost(database: Any, orders: list[Order]) -> Iterator[str]:
    files = set(database.execute("SELECT id, sha256 FROM register_rawfile"))
    certified = set(database.execute(_CERTIFIED))
    for order in orders:
        if order.file and (order.file, hashlib.sha256(readings(order.correction)).hexdigest()) not in files:
            yield f"The upload of {order} is gone."
        told = (order.run, order.name, "approved", order.result, order.result, order.number, order.pdf_sha256)
        if order.pdf_sha256 and told not in certified:
            yield f"The run, result or certificate of {order} is not as it was told."


def _stuck(database: Any, orders: list[Order]) -> Iterator[str]:
    yield from (f"{order} was not finished." for order in orders if not order.pdf_sha256)
    for row in database.execute("SELECT id, state, step FROM jobs_job WHERE state IN ('queued', 'running')"):
        yield f"This job has not ended: {row}"
    for row in database.execute("SELECT id, state FROM runs_run WHERE state <> 'approved'"):
        yield f"This run has no certificate: {row}"


def _doubled(database: Any, orders: list[Order]) -> Iterator[str]:
    once = {"runs_run": "customer", "runs_result": "run_id", "certificates_certificate": "run_id"}
    for table, column in once.items():
        for (twice,) in database.execute(
            f"SELECT {column} FROM {table} GROUP BY {column} HAVING COUNT(*) > 1"
        ):
            yield f"{table} has {column} {twice} more than once."
    if len(set(numbers := [order.number for order in orders if order.number])) < len(numbers):
        yield "Two people were given one number."


def _gaps(database: Any, orders: list[Order]) -> Iterator[str]:
    issued = database.execute("SELECT sequence, number FROM certificates_certificate ORDER BY sequence")
    for place, (sequence, number) in enumerate(issued, 1):
        if sequence != place or not number.endswith(f"{place:04}"):
            yield f"Certificate {place} has the number {number}, and the sequence {sequence}."


def _wrong(orders: list[Order]) -> Iterator[str]:
    for order in orders:
        if order.found is not None and not abs(order.found - order.correction) < 1e-9:
            yield f"The result of {order} is not that of its readings."


@dataclass(frozen=True)
class Verdict:
    name: str
    faults: Callable[[Any, list[Order]], Iterator[str]]
    damage: str
    """A statement after which it must find a fault."""


VERDICTS = (
    Verdict("no acknowledged record lost", _lost, "DELETE FROM certificates_certificate WHERE sequence = 1"),
    Verdict("no job stuck", _stuck, "UPDATE jobs_job SET state = 'running' WHERE id = 1"),
    Verdict(
        "nothing doubled",
        _doubled,
        "UPDATE runs_result SET number = 2, run_id = (SELECT MIN(run_id) FROM runs_result) "
        "WHERE run_id = (SELECT MAX(run_id) FROM runs_result)",
    ),
    Verdict("numbers consecutive", _gaps, "DELETE FROM certificates_certificate WHERE sequence = 1"),
)


def judge(site: Site, orders: list[Order]) -> dict[str, list[str]]:
    """The faults under each verdict. One that does not notice its own damage has that as its fault."""
    found = {}
    with site.connection() as database:
        for verdict in VERDICTS:
            found[verdict.name] = list(verdict.faults(database, orders))
            if not found[verdict.name]:
                database.execute(verdict.damage)
                if not any(verdict.faults(database, orders)):
                    found[verdict.name] = [f"It did not notice this: {verdict.damage}"]
                database.rollback()
    return found | {
        "each result that of its readings": _values(orders),
        "audit clean": _audit(site, orders[0]),
    }


def _values(orders: list[Order]) -> list[str]:
    swapped = replace(orders[0], correction=orders[-1].correction)
    return list(_wrong(orders)) or (
        [] if any(_wrong([swapped])) else ["It did not notice another run's value."]
    )


def _audit(site: Site, order: Order) -> list[str]:
    if (done := site.laboratory.run("audit")).returncode:
        return [done.stdout + done.stderr]
    sha256 = hashlib.sha256(readings(order.correction)).hexdigest()
    file = site.laboratory.files / sha256[:2] / sha256
    aside = file.rename(site.laboratory.folder / sha256)
    noticed = site.laboratory.run("audit").returncode == 1
    aside.rename(file)
    return [] if noticed else ["It did not notice a missing file."]
