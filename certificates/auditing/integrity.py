"""The check of the trail, the records and the files. The page runs it as a job, and the command directly."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from django.urls import reverse

from certificates.models import Certificate
from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.accounts.models import User
from metrology.audit import checking, trail
from metrology.audit.models import Entry
from metrology.jobs.queue import Handler, enqueue, unfinished
from metrology.register import files
from metrology.register.models import RawFile

KIND, ACTION = "integrity", "checked the integrity"
MAX_KEPT = 200
_KEYWORD = re.compile(rb"audit-entry-(\d{1,18})-([0-9a-f]{64})")


@dataclass(frozen=True)
class Head:
    sequence: int
    hash: str
    source: str

    @classmethod
    def typed(cls, text: str) -> "Head":
        found = re.fullmatch(
            r"(?:audit entry)?\s*(\d{1,18})[:\s]+([0-9a-f\s]+)", text.strip().lower(), re.ASCII
        )
        if not found or len(digits := "".join(found[2].split())) != 64:
            raise Refusal("give the entry's number and its hash of 64 characters, as in 412:9f3a…")
        return cls(int(found[1]), digits, "The head that was given")

    @classmethod
    def of_pdf(cls, pdf: bytes, name: str) -> "Head":
        if not (found := _KEYWORD.search(pdf)):
            raise Refusal(f"{name} is no certificate as this software issues them.")
        return cls(int(found[1]), found[2].decode(), name)

    def fault(self) -> str | None:
        return checking.head_fault(self.sequence, self.hash, self.source)


def keyword(head: tuple[int, str]) -> str:
    """The head in a PDF's metadata, under its signature."""
    return "audit-entry-{}-{}".format(*head)


def faults(heads: Iterable[Head] = (), progress: Progress = lambda done, step: None) -> Iterator[str]:
    parts = {
        "The chain of the trail": checking.chain_faults(),
        "Every record against the trail": checking.record_faults(),
        "Every stored file": files.file_faults(),
        "The heads that certificates carry": filter(None, (one.fault() for one in chain(_issued(), heads))),
    }
    for done, (step, found) in enumerate(parts.items()):
        progress(done / len(parts), step)
        yield from found


def extent() -> str:
    counts = (model.objects.count() for model in (Entry, RawFile, Certificate))
    return "{} audit entries, {} files and {} certificates".format(*counts)


def start(user: User) -> None:
    user.require_trail()
    with trail.changing(user.username):
        if not unfinished(KIND, 0):
            enqueue(KIND, 0, user.username)


def latest() -> Entry | None:
    return Entry.objects.filter(action=ACTION).first()


def _issued() -> Iterator[Head]:
    """From the signed files, which someone who rewrites the database cannot rewrite with it."""
    for number, pk in Certificate.objects.order_by("sequence").values_list("number", "pdf").iterator():
        try:
            pdf = files.content(RawFile.objects.get(pk=pk))
            yield Head.of_pdf(pdf, f"Certificate {number}")
        except (Refusal, RawFile.DoesNotExist):
            continue  # the checks of files and records name it


def _compute(_: int, progress: Progress) -> dict[str, Any]:
    found = faults(progress=progress)
    kept = list(islice(found, MAX_KEPT))
    return {"passed": not kept, "extent": extent(), "faults": kept, "further": sum(1 for _ in found)}


def _store(_: int, outcome: dict[str, Any]) -> None:
    trail.write(ACTION, after=outcome)


def _fail(_: int, message: str) -> None:
    _store(0, {"passed": False, "faults": [message]})


HANDLER = Handler(_compute, _store, _fail, page=lambda _: ("Integrity check", reverse("integrity")))
