"""A result's traceability: every link, back to an outside certificate or a publication."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from methods.declaration import Field
from metrology.audit.records import Record
from metrology.register.models import Asset, OutsideCalibration, RawFile, ReferenceValue
from metrology.report.results import all_entries
from metrology.runs import history, validity
from metrology.runs.models import Link, Result, Run

CALIBRATED, TYPED = "Its calibration", "typed"
NO_DOCUMENT = "Its document is not stored."
NO_CALIBRATION = "It had no calibration on record."
NO_REFERENCE = "It rests on typed values alone: on no lot, certificate or publication."


@dataclass(frozen=True)
class Step:
    depth: int
    role: str
    title: str
    detail: str = ""
    url: str = ""
    record: Record | None = None
    kind: str = ""
    """Of a root: certified, measured, literature or typed."""
    document: RawFile | None = None
    document_url: str = ""
    used_on: date | None = None
    last_day: date | None = None
    lapse: str | None = None
    doubt: str | None = None
    has_fallen: bool = False
    """It was withdrawn, or superseded with other inputs. `doubt` says so."""
    gap: str = ""
    share: float | None = None
    """Of the variance of the result in question."""

    @property
    def is_file(self) -> bool:
        return isinstance(self.record, RawFile)

    def offline(self, places: Mapping[str, str]) -> "Step":
        """For a page outside the laboratory. `places` has each document's path by its hash."""
        return replace(
            self, url="", document_url=places.get(self.document.sha256, "") if self.document else ""
        )


def chain(result: Result, files: bool = True, of: int = 0) -> list[Step]:
    """In reading order, each step under the one that rests on it. The shares are of value number `of`."""
    shares: dict[str, float] = defaultdict(float)
    for _, entry in all_entries(result.document)[of : of + 1]:
        for row in entry["budget"]:
            shares[row["id"]] += row["share"]
            shares[row["link"]] += row["share"]
    steps = _Work(result, 0, dict(shares)).steps(_run(result, "This work", 0, shares))
    return [
        replace(step, document_url=step.document.get_absolute_url()) if step.document else step
        for step in steps
        if files or not step.is_file
    ]


class _Work:
    """One result's own links."""

    def __init__(
        self, result: Result, depth: int, shares: Mapping[str, float], used_as: str = "check"
    ) -> None:
        self.result, self.run, self.depth, self.shares = result, result.run, depth + 1, shares
        self.links = [link for link in result.loaded_links if validity.passes_on(link.role, used_as)]
        self.held = dict(validity.held_against(self.run, self.links))

    def steps(self, own: Step) -> Iterator[Step]:
        distinct = {
            (one.role, one.calibration_id, one.lot_id, one.value_id, one.asset_id): one for one in self.links
        }
        below = [step for link in distinct.values() for step in self._of(link)]
        below += self._literature()
        has_root = any(
            (step.kind or isinstance(step.record, Run)) and step.role != CALIBRATED for step in below
        )
        yield own if has_root or not self.run.declaration.needs_reference else replace(own, gap=NO_REFERENCE)
        yield from below
        yield from self._typed() if has_root else ()
        for file in (link.file for link in self.links if link.file):
            yield Step(
                self.depth, "Readings", file.name, f"SHA-256 {file.sha256}", record=file, document=file
            )

    def _of(self, link: Link) -> Iterator[Step]:
        if used := link.calibration:
            use = self.run.declaration.use(link.role)
            step = self._judged(
                _run(used, use.label, self.depth, self.shares), link, used.run.last_day(used.gives)
            )
            step = replace(step, doubt=step.doubt or (None if used.run.is_certified else "Not approved yet."))
            yield from _Work(used, self.depth, self.shares, use.kind).steps(step)
        elif lot := link.lot:
            role, detail = f"{link.role.capitalize()}'s lot", lot.contents + self._not_compared(link)
            step = Step(
                self.depth,
                role,
                str(lot),
                detail,
                lot.get_absolute_url(),
                lot,
                share=self.shares.get(str(lot)),
            )
            yield self._judged(step, link, lot.expires)
            for own in self.links:
                if (
                    own.value
                    and own.value.lot == lot
                    and (own.role == "reference") == (link.role == "reference")
                ):
                    yield self._value(own.value, own, self.depth + 1)
        elif link.value and link.value.certificate:
            yield self._value(link.value, link, self.depth)
        elif link.asset and (link.role != "item" or self.depth == 1):
            yield from self._asset(link.asset, link)

    def _asset(self, asset: Asset, link: Link) -> Iterator[Step]:
        step = Step(
            self.depth, link.role.capitalize(), asset.description, "", asset.get_absolute_url(), asset
        )
        day, is_equipment = self.run.work_date, link.role == "equipment"
        calibrations = history.in_force(history.of_asset(asset), day) if is_equipment else []
        gap = NO_CALIBRATION if is_equipment and asset.measures and not calibrations else ""
        yield self._judged(replace(step, gap=gap), link, None)
        for one in calibrations:
            record, outside = one.record, isinstance(one.record, OutsideCalibration)
            document = record.document if isinstance(record, OutsideCalibration) else _pdf(record)
            yield Step(
                self.depth + 1,
                CALIBRATED,
                str(record) if isinstance(record, OutsideCalibration) else _title(record),
                f"{one.what}, {one.dated}",
                record.get_absolute_url(),
                record,
                kind="certified" if outside else "",
                document=document,
                used_on=day,
                last_day=one.last_day,
                lapse=f"It was valid through {one.last_day}." if (one.last_day or day) < day else None,
                gap="" if document else NO_DOCUMENT,
            )

    def _value(self, value: ReferenceValue, link: Link, depth: int) -> Step:
        certificate = value.certificate
        document = value.document or (certificate.document if certificate else None)
        corrected = ", as corrected" if value.corrects_id else ""
        stated = f"{value.label}: {value.text}" if certificate else value.text
        step = Step(
            depth,
            str(certificate.asset) if certificate else value.label,
            value.source,
            f"{stated}{value.holds_at}{corrected}; {value.dated}",
            value.get_absolute_url(),
            value,
            value.kind,
            document,
            gap="" if document or value.kind == ReferenceValue.Kind.LITERATURE else NO_DOCUMENT,
            share=self.shares.get(value.identity),
        )
        step = self._judged(step, link, certificate.last_day if certificate else None)
        if (right := value.as_of(self.run.work_date)) != value:
            return replace(step, doubt=f"It has been corrected to {right.text}. {step.doubt or ''}".strip())
        return step

    def _judged(self, step: Step, link: Link, last_day: date | None) -> Step:
        lapse, doubt = validity.lapse(link, self.run), validity.doubt(link, self.run) or self.held.get(link)
        step = replace(step, has_fallen=bool(doubt) and doubt == validity.withdrawal(link))
        return replace(step, used_on=self.run.work_date, last_day=last_day, lapse=lapse, doubt=doubt)

    def _not_compared(self, link: Link) -> str:
        """A sample's certified value that gave no En must not look as if it had."""
        if link.role != "sample" or link.lot is None:
            return ""
        compared = {one.value.quantity for one in self.links if one.value and one.value.lot == link.lot}
        own = link.lot.values.filter(quantity__in=set(self.run.declaration.results) - compared, withdrawn="")
        return "".join(
            f". Its {value.label.lower()} at {value.temperature:g} °C is not compared"
            for value in own.exclude(kind=ReferenceValue.Kind.LITERATURE).exclude(temperature=None)[:1]
        )

    def _typed(self) -> Iterator[Step]:
        """The constants that enter the result, and that no record states."""
        case, method = self.result.case, self.run.declaration
        scope = f"run:{self.run.pk}/{self.result.number}/"
        own = [one["id"] for one in self.result.document["stored"]["inputs"] if one["id"].startswith(scope)]
        fields = [Field(key, key) for key in case.get("inputs", {})] if method.own_model else method.inputs
        labels, share = [], 0.0
        for field in (one for one in fields if one.kind == "quantity"):
            stated = (table.get(field.key) for table in (case.get("inputs", {}), *case.get("samples", [])))
            uncertain = [identity for identity in own if identity.endswith(f"/{field.key}")]
            is_typed = any(one is not None and not (isinstance(one, dict) and "id" in one) for one in stated)
            if is_typed and (uncertain or field.required or field.of_lot):
                labels.append(field.label)
                share += sum(self.shares.get(identity, 0.0) for identity in uncertain)
        if labels:
            yield Step(self.depth, "Constants", "; ".join(labels), kind=TYPED, share=share or None)

    def _literature(self) -> Iterator[Step]:
        used = [link.calibration.document["stored"]["inputs"] for link in self.links if link.calibration]
        inherited, cited = {stated["id"] for inputs in used for stated in inputs}, defaultdict(list)
        for stated in self.result.document["stored"]["inputs"]:
            if stated["id"].startswith("liquid:") and stated["id"] not in inherited:
                cited[stated["link"]].append(stated["label"])
        for source, labels in cited.items():
            detail = "; ".join(dict.fromkeys(labels))
            yield Step(
                self.depth, "Literature", source, detail, kind="literature", share=self.shares.get(source)
            )


def _run(result: Result, role: str, depth: int, shares: Mapping[str, float]) -> Step:
    run = result.run
    parts: list[Any] = [
        run.title,
        run.purpose == Run.Purpose.CALIBRATION and result.gives,
        depth and run.item,
    ]
    detail = ", ".join(map(str, filter(None, [*parts, run.work_date])))
    url = run.get_absolute_url() if run.result_id == result.pk else result.get_absolute_url()
    return Step(depth, role, _title(run), detail, url, run, document=_pdf(run), share=shares.get(str(run)))


def _title(run: Run) -> str:
    issued = getattr(run, "certificate", None)  # the app above adds this relation
    return f"{run}, certificate {issued.number}" if issued else str(run)


def _pdf(run: Run) -> RawFile | None:
    issued = getattr(run, "certificate", None)
    return issued.pdf if issued else None
