"""The audit pack: certificates with their chains, evidence and trail, in one zip that needs no software."""

import hashlib
import io
import json
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.db.models import Model, Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from certificates import evidence, keys
from certificates.models import Certificate
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, User
from metrology.audit import trail
from metrology.audit.models import Entry
from metrology.quality.impact import holding
from metrology.register import files
from metrology.register.models import RawFile
from metrology.runs.chain import Step, chain
from metrology.runs.graph import graph
from metrology.runs.models import Run

FORMAT, ACTION = 1, "took an audit pack"
MAX_CERTIFICATES, MAX_ENTRIES = 2000, 200_000
README = f"""Audit pack, format {FORMAT}

index.html      start here: every certificate in the pack, with its standing when the pack was made
NUMBER/         a certificate's PDF, DCC and chain, the chain's documents, and under evidence/ its raw files
trail.html      the audit trail of these certificates, of all that they rest on, and of the chosen period
trail.jsonl     the same entries, one a line. An entry's hash is the SHA-256 of Python's json.dumps of the
                list of its other values
lab-root.pem    vouches for the signatures
FAULTS.txt      only if a stored file was missing or changed
SHA256SUMS      the SHA-256 of every other file
"""
Part = tuple[str, Iterable[bytes]]


class Pack:
    """With the certificates that the chosen ones rest on, amend or were amended by."""

    def __init__(
        self, user: User, title: str, chosen: QuerySet[Certificate], period: Q | None = None
    ) -> None:
        user.require_trail()
        self.title, self.user, self.chosen = title, user, list(chosen.values_list("pk", flat=True))
        self._entries = (
            set(Entry.objects.filter(period).values_list("pk", flat=True)[: MAX_ENTRIES + 1])
            if period
            else set()
        )
        if len(self.chosen) > MAX_CERTIFICATES or len(self._entries) > MAX_ENTRIES:
            raise Refusal(
                f"A pack takes {MAX_CERTIFICATES} certificates and {MAX_ENTRIES} audit entries. "
                "Shorten the period."
            )
        self._faults: list[str] = []
        with trail.changing(user.username, title):
            trail.write(ACTION)

    @classmethod
    def of_certificate(cls, user: User, certificate: Certificate) -> "Pack":
        return cls(user, str(certificate), Certificate.objects.filter(pk=certificate.pk))

    @classmethod
    def of_period(cls, user: User, first: date, last: date) -> "Pack":
        during = Laboratory.get().during
        issued = Certificate.objects.filter(during("issued", first, last)).order_by("sequence")
        return cls(
            user, f"Certificates issued from {first} through {last}", issued, during("at", first, last)
        )

    def zipped(self) -> Iterator[bytes]:
        """Piece by piece, so that a download starts at once and memory stays small."""
        pipe, listing = _Pipe(), []
        with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED) as archive:
            for path, pieces in self._parts():
                digest = hashlib.sha256()
                with archive.open(path, "w", force_zip64=True) as member:
                    for piece in pieces:
                        member.write(piece)
                        digest.update(piece)
                listing.append(f"{digest.hexdigest()}  {path}\n")
                yield pipe.drained()
            archive.writestr(evidence.HASHES, "".join(listing))
        yield pipe.drained()

    def _parts(self) -> Iterator[Part]:
        yield "README.txt", [README.encode()]
        yield "lab-root.pem", [keys.trust_file()]
        yield "style.css", [Path(str(finders.find("style.css"))).read_bytes()]
        waiting, index = list(self.chosen), []
        for pk in waiting:  # which grows
            certificate = Certificate.objects.get(pk=pk)
            steps = chain(certificate.result)
            yield from self._of_certificate(certificate, steps)
            records = [step.record for step in steps if step.record]
            run = certificate.run
            related = Q(run__in=[one for one in records if isinstance(one, Run)])
            related |= Q(run__amends=run) | Q(run__amendment=run)
            waiting += [
                pk
                for pk in Certificate.objects.filter(related).values_list("pk", flat=True)
                if pk not in waiting
            ]
            decisions = list(run.decisions.all())
            records += [*decisions, *(one.nonconformity for one in decisions), *holding.undecided(run)]
            self._note_entries(
                [certificate, *records, *run.events.all(), *run.results.all(), *run.acquisitions.all()]
            )
            index.append(
                {
                    "number": certificate.number,
                    "status": certificate.status,
                    "snapshot": {
                        key: certificate.snapshot[key] for key in ("subtitle", "approval", "simulated")
                    },
                    "item": str(run.item or "–"),
                    "chosen": pk in self.chosen,
                }
            )
        yield "trail.jsonl", (_line(entry) for entries in self._trail() for entry in entries)
        yield "trail.html", self._trail_page()
        yield "index.html", [self._page("pack_index.html", certificates=index, faults=self._faults)]
        if self._faults:
            yield "FAULTS.txt", ["\n".join(self._faults).encode()]

    def _of_certificate(self, certificate: Certificate, steps: list[Step]) -> Iterator[Part]:
        stored = RawFile.objects.in_bulk(certificate.evidence.values())
        paths = {file.name: file for file in (certificate.pdf, certificate.dcc)}
        paths |= {f"evidence/{path}": stored[pk] for path, pk in sorted(certificate.evidence.items())}
        known = {file.sha256 for file in paths.values()}
        documents = [step.document for step in steps if step.document and step.document.sha256 not in known]
        paths |= {evidence.path_of("documents", file): file for file in documents}
        for path, file in paths.items():
            try:
                yield f"{certificate.number}/{path}", [files.content(file)]
            except Refusal as refusal:
                self._faults.append(f"{certificate.number}/{path}: {refusal}")
        places = {file.sha256: path for path, file in paths.items()}
        rows = [step.offline(places) for step in steps]
        drawn = graph([step for step in rows if not step.is_file])
        page = self._page("pack_chain.html", certificate=certificate, steps=rows, graph=drawn, up="../")
        yield f"{certificate.number}/chain.html", [page]

    def _note_entries(self, records: Iterable[Model]) -> None:
        by_kind = defaultdict(set)
        for record in records:
            by_kind[record._meta.label_lower].add(str(record.pk))
        for kind, numbers in by_kind.items():
            own = Entry.objects.filter(record_type=kind, record_id__in=numbers)
            self._entries.update(own.values_list("pk", flat=True))

    def _trail(self) -> Iterator[QuerySet[Entry]]:
        numbers = sorted(self._entries)
        for start in range(0, len(numbers), 500):
            yield Entry.objects.filter(pk__in=numbers[start : start + 500]).order_by("sequence")

    def _trail_page(self) -> Iterator[bytes]:
        head, foot = self._page("pack_trail.html").split(b"<!-- entries -->")
        yield head
        yield from (self._page("entries.html", entries=entries) for entries in self._trail())
        yield foot

    def _page(self, template: str, **context: Any) -> bytes:
        laboratory = Laboratory.get()
        about = {"title": self.title, "laboratory": laboratory, "by": self.user, "made": timezone.now()}
        with timezone.override(laboratory.zone):
            return render_to_string(f"auditing/{template}", about | context).encode()


def _line(entry: Entry) -> bytes:
    return json.dumps(entry.content() | {"hash": entry.hash}).encode() + b"\n"


class _Pipe(io.RawIOBase):
    """What zipfile writes into where it cannot seek."""

    def __init__(self) -> None:
        self._written: list[bytes] = []

    def write(self, data: Any) -> int:
        self._written.append(bytes(data))
        return len(data)

    def drained(self) -> bytes:
        data, self._written = b"".join(self._written), []
        return data
