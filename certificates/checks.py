"""What a quality manager must know before signing: each check, passed or failed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils import timezone

from certificates.models import SigningKey
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory
from metrology.reading_once import read_once
from metrology.register.models import AssetEvent
from metrology.report import fonts, results
from metrology.report.sheet import Document
from metrology.runs import change, history, slips, validity, workflow
from metrology.runs.chain import Step
from metrology.runs.models import Run


@dataclass(frozen=True)
class Check:
    what: str
    faults: list[str]
    blocks: bool = False
    """If not, a written reason may accept its faults."""


def checks(run: Run, steps: Sequence[Step] = ()) -> list[Check]:
    """`steps` are its chain, whose words must be printable too."""
    assert run.result
    return [*_obstacles(run, steps), *_of_the_result(run.result.document), *of_the_work(run)]


def obstacles(found: list[Check]) -> list[str]:
    return [fault for check in found if check.blocks for fault in check.faults]


def concerns(found: list[Check]) -> list[str]:
    return list(dict.fromkeys(fault for check in found if not check.blocks for fault in check.faults))


@read_once
def of_the_work(run: Run) -> list[Check]:
    return list(_of_the_work(run))


def _of_the_work(run: Run) -> Iterator[Check]:
    if run.item:
        missing = run.ambient_temperature is None
        yield Check(
            "The room's conditions are recorded", ["The room's temperature was not recorded."] * missing
        )
    links = [link for link in run.result.loaded_links if link.role == "equipment"] if run.result else []
    if meters := [link.asset for link in links if link.asset and link.asset.measures]:
        own = history.histories(meters)
        lacking = [one for one in meters if not history.in_force(own[one.pk], run.work_date)]
        yield Check("Its meters are calibrated", [f"{one} had no calibration on record." for one in lacking])
    yield from (Check(what, found) for what, slip in slips.CHECKS.items() if (found := list(slip(run))))
    if since_then := list(dict.fromkeys(_events_since_calibration(run))):
        yield Check("Nothing was adjusted or damaged since its calibration", since_then)
    if (since := change.since_last(run)) and since.shifts and not run.adjustment:
        message = (
            f"The item has changed significantly since its calibration of {since.earlier.work_date} "
            f"(En up to {since.largest_en:.1f})."
        )
        yield Check("It agrees with the item's last calibration", [message] * (since.largest_en > 1))


def _events_since_calibration(run: Run) -> Iterator[str]:
    """An event does not say which calibration it ends, so a person must judge."""
    for link in run.result.loaded_links if run.result else ():
        if link.calibration:
            asset, calibrated = link.calibration.run.item_id, link.calibration.run.work_date
        elif link.value and link.value.certificate:
            asset, calibrated = link.value.certificate.asset_id, link.value.certificate.dated
        else:
            continue
        kinds = (AssetEvent.Kind.ADJUSTMENT, AssetEvent.Kind.DAMAGE)
        for event in AssetEvent.objects.filter(
            asset=asset or 0, kind__in=kinds, dated__gt=calibrated, dated__lte=run.work_date
        ):
            yield f"{event} was recorded on {event.dated}, after its calibration of {calibrated}."


def _obstacles(run: Run, steps: Sequence[Step]) -> Iterator[Check]:
    if used := workflow.calibrations_used(run):
        waiting = [
            f"This rests on {one}, which must be approved first." for one in used if not one.is_certified
        ]
        yield Check("The calibrations that it rests on are approved", waiting, blocks=True)
    what = "Its references, standards and capabilities were valid on the day, and still stand"
    yield Check(what, validity.objections_to_result(run), blocks=True)
    yield Check("It can be printed and signed", list(_unfit_to_issue(run, steps)), blocks=True)


def _unfit_to_issue(run: Run, steps: Sequence[Step]) -> Iterator[str]:
    laboratory, key = Laboratory.get(), SigningKey.objects.first()
    missing = [
        name
        for name in ("address", "country", "web address")
        if not getattr(laboratory, name.replace(" ", "_"))
    ]
    if missing:
        yield f"A certificate needs the laboratory's {', '.join(missing)}, under an administrator's Settings."
    if key and key.expires < timezone.now():
        yield "The signing key has expired. An administrator replaces it under Keys."
    texts = [text for text in run.audited().values() if isinstance(text, str) and text != run.failure]
    texts += [laboratory.name, laboratory.address, *(f"{step.title} {step.detail}" for step in steps)]
    try:
        for text in (*texts, *(run.result.document["samples"] if run.result else ()), str(run.item)):
            fonts.printable(text)
    except Refusal as refusal:
        yield str(refusal)


def _of_the_result(document: Document) -> Iterator[Check]:
    made = [(check["what"], check["codes"]) for check in document["checks"]]
    entries = [entry for _, entry in results.all_entries(document)]
    if any("en" in entry for entry in entries):
        made.append(("Each En is satisfactory", ["en-exceeded"]))
    verdicts = {entry["monte_carlo"]["verdict"] for entry in entries if "monte_carlo" in entry}
    if verdicts - {"undecided"}:
        made.append(("Monte Carlo does not contradict the first-order result", ["first-order-not-valid"]))
    known = {code for _, codes in made for code in codes}
    made.append(("Nothing else raised a warning", {one["code"] for one in document["warnings"]} - known))
    for what, codes in made:
        yield Check(what, [one["message"] for one in document["warnings"] if one["code"] in codes])
