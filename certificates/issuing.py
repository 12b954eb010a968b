"""From an approved result to its files: evidence, DCC, and the signed PDF that names and holds them."""

import secrets
from dataclasses import asdict

from django.db.models import Max
from django.urls import reverse
from django.utils import timezone

from certificates import checks, evidence, keys, snapshot
from certificates.auditing import integrity
from certificates.dcc.writing import written
from certificates.models import Certificate, Letterhead
from certificates.pdf.archival import archival
from certificates.pdf.certificate import render
from certificates.signature.signing import sign
from certificates.snapshot import MEANING, Approval, Snapshot
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, User
from metrology.audit import trail
from metrology.backup import numbers
from metrology.reading_once import only_reading
from metrology.register import files
from metrology.runs.models import Result


def issue(result: Result, approver: User, concerns: list[str], reason: str) -> Certificate:
    """Call it inside `trail.changing`."""
    now, laboratory, key = timezone.now(), Laboratory.get(), keys.current()
    sequence = max(Certificate.objects.aggregate(last=Max("sequence"))["last"] or 0, numbers.last()) + 1
    number, token = Letterhead.get().number(laboratory.today().year, sequence), secrets.token_urlsafe(16)
    if Certificate.objects.filter(number__iexact=number).exists():
        raise Refusal(f"The number {number} was used before. An administrator changes the number pattern.")
    bundle = evidence.gather(result)
    approval = Approval(
        by=str(approver),
        at=f"{now.astimezone(laboratory.zone):%Y-%m-%d %H:%M %Z}",
        reason=reason,
        public_page=laboratory.url(reverse("check", args=[token])),
        key=key.fingerprint,
        evidence_sha256=bundle[evidence.HASHES].sha256,
        audit_head=trail.head(),
    )
    with only_reading():
        taken = snapshot.take(result, number, concerns, approval)
    pdf = _rendered(taken, result)  # first, since it names a character that cannot be printed
    dcc = written(taken, result.document)
    whole = archival(pdf, {f"{number}.xml": dcc}, integrity.keyword(approval.audit_head))
    signed = sign(whole, keys.private(key), approval.by, MEANING)
    return Certificate.objects.create(
        sequence=sequence,
        number=number,
        token=token,
        run=result.run,
        result=result,
        approved_by=approver,
        issued=now,
        snapshot=asdict(taken),
        key=key,
        pdf=files.store(f"{number}.pdf", signed),
        dcc=files.store(f"{number}.xml", dcc),
        evidence={path: file.pk for path, file in bundle.items()},
    )


def draft(result: Result) -> bytes:
    return _rendered(snapshot.take(result, "DRAFT", checks.concerns(checks.checks(result.run)), None), result)


def _rendered(taken: Snapshot, result: Result) -> bytes:
    letterhead = Letterhead.get()
    return render(
        taken, result.document, letterhead.paper, files.content(letterhead.logo) if letterhead.logo else None
    )
