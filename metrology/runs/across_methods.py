"""One lot's results side by side, whichever methods gave them."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import combinations

from django.db.models import Exists, OuterRef

from methods.liquids.source import TABLE_REACH
from methods.refusal import Refusal
from methods.uncertainty.agreement import agreement
from methods.uncertainty.archive import unpack
from methods.uncertainty.consensus import Consensus, consensus
from methods.uncertainty.estimate import Estimate, estimate
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.rounding import reported
from metrology.register.models import Lot
from metrology.report.drawing import inline
from metrology.report.handy_units import as_shown
from metrology.report.sheet import Document, Sheet, sheet
from metrology.runs import validity
from metrology.runs.models import ENDED, Link, Run

MAX_RUNS = 40
DOUBTFUL = {"poor-fit", "repeats-differ", "disk-not-uniform", "published budget", "readings evaluated again"}
DOUBTFUL |= {"in doubt"}


@dataclass
class Member:
    run: Run
    sample: str
    key: str
    shown: Document
    estimate: Estimate
    """In the unit that is shown."""
    temperature: float
    warnings: list[str]
    counts: bool
    number: int = 0
    weight: float | None = None


@dataclass
class Group:
    """The results for one quantity at one temperature."""

    members: list[Member]
    pairs: Sheet | None = None
    found: Consensus | None = None
    mean: str = ""
    refusal: str = ""
    plot: str = field(default="", repr=False)

    @property
    def title(self) -> str:
        first = self.members[0]
        return f"{first.shown['label']} ({first.shown['unit']}) at {first.temperature:g} °C"

    @property
    def is_simulated(self) -> bool:
        return any(member.run.is_simulated for member in self.members)


def compare(lot: Lot, left_out: Collection[str] | None) -> list[Group]:
    """Until the reader chooses, the doubtful results are left out."""
    groups: list[Group] = []
    for member in sorted(
        _members(lot, left_out), key=lambda one: (one.shown["label"], one.temperature, one.run.pk)
    ):
        first = groups[-1].members[0] if groups else None
        if (
            not first
            or first.shown["label"] != member.shown["label"]
            or member.temperature - first.temperature > TABLE_REACH
        ):
            groups.append(Group([]))
        groups[-1].members.append(member)
        member.number = len(groups[-1].members)
    for group in groups:
        _judge(group)
    return sorted(groups, key=lambda group: -len(group.members))


def _members(lot: Lot, left_out: Collection[str] | None) -> list[Member]:
    runs = Run.objects.filter(result=OuterRef("result"), is_check=False).exclude(method="convection-onset")
    own = Link.objects.filter(lot=lot, role="sample").order_by("-result_id")
    standing = own.filter(Exists(runs.exclude(state__in=ENDED)))
    results = list(standing.values_list("result_id", flat=True).distinct()[:MAX_RUNS])
    readings = list(
        Link.objects.filter(result__in=results, role="readings").values_list("result", "file__sha256")
    )
    members, seen = [], set[tuple[str, str]]()
    links = own.filter(result__in=results).select_related("result__run__item")
    links = links.defer("result__case", "result__figures").order_by("result__run_id", "pk")
    doubted = {pk for doubter in validity.DOUBTERS for pk in doubter([link.result for link in links])}
    for link in links:
        document, run = link.result.document, link.result.run
        marks = [one["code"] for one in document["warnings"] if one["sample"] in (None, link.name)]
        files = {(link.name, sha256) for result, sha256 in readings if result == link.result_id}
        run.result = link.result
        marks += ["in doubt"] * (link.result_id in doubted)
        marks += ["published budget"] * document["published_budget"]
        marks += ["readings evaluated again"] * bool(files & seen)
        if is_sound := not DOUBTFUL.intersection(marks):
            seen |= files
        stored = unpack(document["stored"])["samples"].get(link.name)
        for name, entry in document["samples"].get(link.name, {}).items():
            key, shown = f"{run.pk}/{link.name}/{name}", as_shown(run.declaration, name, entry)
            x = estimate(_raised(stored[name], entry, key) * 10.0 ** -run.declaration.exponent(name))
            counts = is_sound if left_out is None else key not in left_out
            members.append(
                Member(
                    run, link.name, key, shown, x, document["temperature"], list(dict.fromkeys(marks)), counts
                )
            )
    return members


def _raised(quantity: Quantity, entry: Document, key: str) -> Quantity:
    """What a capability adds to the uncertainty is each result's own."""
    excess = ((entry["capability"] or 0) / entry["coverage_factor"]) ** 2 - entry["u"] ** 2
    return (
        quantity + Quantity.of(Input(f"capability:{key}", 0.0, math.sqrt(excess))) if excess > 0 else quantity
    )


def _judge(group: Group) -> None:
    counted = [member for member in group.members if member.counts]
    if len(counted) > 1:
        try:
            group.pairs = _pairs(counted)
            group.found = consensus([member.estimate.quantity for member in counted])
        except Refusal as refusal:
            group.refusal = str(refusal)
    series = []
    if group.found:
        mean = estimate(group.found.mean)
        group.mean = "{} ± {}".format(*reported(mean.value, mean.U))
        for member, weight in zip(counted, group.found.weights, strict=True):
            member.weight = weight
        ends = [0, len(group.members) + 1]
        series += [
            _series("Weighted mean ± U" if not side else "", ends, [mean.value + side * mean.U] * 2)
            for side in (0, -1, 1)
        ]
    for member in group.members:
        label, x = member.run.declaration.title, member.estimate
        series.append(
            _series(label, [member.number], [x.value], "points" if member.counts else "marks", [x.U])
        )
    plot = {
        "title": ("Simulated: " if group.is_simulated else "") + "Results ± U",
        "x_label": "Result",
        "x_names": [str(member.number) for member in group.members],
        "y_label": group.members[0].shown["unit"],
        "series": series,
    }
    group.plot = inline(plot)


def _series(
    label: str, x: list[int], y: list[float], style: str = "line", error: Collection[float] = ()
) -> Document:
    return {"label": label, "x": x, "y": y, "style": style, "error": error}


def _pairs(members: list[Member]) -> Sheet:
    rows, flagged = [], set()
    for row, (a, b) in enumerate(combinations(members, 2)):
        names = [f"{one.number}: {one.run.declaration.title}" for one in (a, b)]
        try:
            found = agreement(a.estimate, b.estimate)
        except Refusal:
            rows.append([*names, "–", "–", "–", "the same readings"])
            continue
        verdict = "satisfactory" if found.satisfactory else "not satisfactory"
        rows.append(
            [*names, f"{found.correlation:z.2f}", f"{found.en:+z.2f}", f"{found.zeta:+z.2f}", verdict]
        )
        flagged |= set() if found.satisfactory else {(row, 3), (row, 5)}
    note = "En and ζ allow for the correlation r that shared references and standards cause."
    return sheet("Pairs", "Result|Against|>r|>En|>ζ|Verdict", rows, note, flagged=frozenset(flagged))
