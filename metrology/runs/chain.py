"""A result's traceability: every link, back to an outside certificate or a publication."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from metrology.register.models import RawFile, ReferenceValue
from metrology.report.results import all_entries
from metrology.runs import validity
from metrology.runs.models import Link, Result, Run


@dataclass(frozen=True)
class Step:
    depth: int
    role: str
    title: str
    detail: str = ""
    url: str = ""
    kind: str = ""
    """Of a root: certified, measured or literature."""
    document: RawFile | None = None
    lapse: str | None = None
    doubt: str | None = None
    share: float | None = None
    """Of the variance of the first result."""


def chain(result: Result, files: bool = True) -> list[Step]:
    shares: dict[str, float] = defaultdict(float)
    for _, entry in all_entries(result.document)[:1]:
        for row in entry["budget"]:
            shares[row["id"]] += row["share"]
            shares[row["link"]] += row["share"]
    return [step for step in _steps(result, "This work", 0, dict(shares)) if files or step.role != "Readings"]


def _steps(
    result: Result, role: str, depth: int, shares: dict[str, float], link: Link | None = None
) -> Iterator[Step]:
    run = result.run
    issued = getattr(run, "certificate", None)  # the app above adds this relation
    number = f", certificate {issued.number}" if issued else ""
    pending = None if run.is_certified or not depth else "Not approved yet."
    yield Step(
        depth,
        role,
        f"{run}{number}",
        ", ".join(
            map(
                str,
                filter(
                    None,
                    (
                        run.title,
                        run.purpose == Run.Purpose.CALIBRATION and result.gives,
                        depth and run.item,
                        run.work_date,
                    ),
                ),
            )
        ),
        result.get_absolute_url() if run.result_id != result.pk else run.get_absolute_url(),
        lapse=validity.lapse(link, link.result.run) if link else None,
        doubt=(link and validity.doubt(link, link.result.run)) or pending,
        share=shares.get(str(run)),
    )
    labels = {use.role: use.label for use in run.declaration.uses}
    links = list(
        result.links.select_related("lot", "value__certificate__asset", "value__lot", "asset", "file")
    )
    # A calibration's own check samples are no part of what rests on it, unless checking is what it is for.
    whole = link is None or any(
        use.role == link.role and use.kind == "check" for use in link.result.run.declaration.uses
    )
    links = [one for one in links if whole or one.role not in ("sample", "comparison", "property")]
    for one in {
        (one.role, one.calibration_id, one.lot_id, one.value_id, one.asset_id): one for one in links
    }.values():
        if one.calibration:
            yield from _steps(one.calibration, labels.get(one.role, one.role), depth + 1, shares, one)
        elif one.lot:
            lot, role = one.lot, f"{one.role.capitalize()}'s lot"
            yield Step(
                depth + 1,
                role,
                str(lot),
                lot.contents + _not_compared(one, links),
                lot.get_absolute_url(),
                lapse=validity.lapse(one, run),
                doubt=validity.doubt(one, run),
            )
            for own in links:
                if (
                    own.value
                    and own.value.lot == lot
                    and (own.role == "reference") == (one.role == "reference")
                ):
                    yield _value(own.value, own, run, depth + 2, shares)
        elif one.value and one.value.certificate:
            yield _value(one.value, one, run, depth + 1, shares)
        elif one.asset and (one.role != "item" or not depth):
            url, lapse, doubt = (
                one.asset.get_absolute_url(),
                validity.lapse(one, run),
                validity.doubt(one, run),
            )
            yield Step(
                depth + 1, one.role.capitalize(), one.asset.description, url=url, lapse=lapse, doubt=doubt
            )
    yield from _literature(result, links, depth + 1, shares)
    for one in links:
        if one.file:
            yield Step(depth + 1, "Readings", one.file.name, f"SHA-256 {one.file.sha256}", document=one.file)


def _not_compared(link: Link, links: list[Link]) -> str:
    """A sample's certified value that gave no En must not look as if it had."""
    if link.role != "sample" or link.lot is None:
        return ""
    compared = {one.value.quantity for one in links if one.value and one.value.lot == link.lot}
    own = link.lot.values.filter(
        quantity__in=set(link.result.run.declaration.results) - compared, withdrawn=""
    )
    return "".join(
        f". Its {value.label.lower()} at {value.temperature:g} °C is not compared"
        for value in own.exclude(kind=ReferenceValue.Kind.LITERATURE).exclude(temperature=None)[:1]
    )


def _value(value: ReferenceValue, link: Link, run: Run, depth: int, shares: dict[str, float]) -> Step:
    certificate = value.certificate
    return Step(
        depth,
        str(certificate.asset) if certificate else value.label,
        value.source,
        f"{value.label + ': ' if certificate else ''}{value.text}{value.holds_at}; {value.dated}",
        value.get_absolute_url(),
        value.kind,
        certificate.document if certificate else value.document,
        validity.lapse(link, run),
        validity.doubt(link, run),
        shares.get(value.identity),
    )


def _literature(result: Result, links: list[Link], depth: int, shares: dict[str, float]) -> Iterator[Step]:
    used = [link.calibration.document["stored"]["inputs"] for link in links if link.calibration]
    inherited, cited = {stated["id"] for inputs in used for stated in inputs}, defaultdict(list)
    for stated in result.document["stored"]["inputs"]:
        if stated["id"].startswith("liquid:") and stated["id"] not in inherited:
            cited[stated["link"]].append(stated["label"])
    for source, labels in cited.items():
        detail = "; ".join(dict.fromkeys(labels))
        yield Step(depth, "Literature", source, detail, kind="literature", share=shares.get(source))
