"""The uncertainty budget: sensitivity times uncertainty, row by row, grouped by link of the chain."""

import math
from collections import defaultdict
from dataclasses import dataclass

from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Row:
    id: str
    source: str
    link: str
    value: float | None
    unit: str
    u: float | None
    distribution: str
    dof: float | None
    sensitivity: float | None
    contribution: float
    share: float


def budget(x: Quantity) -> list[Row]:
    """Rows whose shares of u² add up to 1. Correlation has a row of its own, which may be negative."""
    variance = standard_uncertainty(x) ** 2
    ensembles: dict[str, list[Input]] = defaultdict(list)
    for key, stated in x.inputs.items():
        if stated.u:
            ensembles[stated.ensemble or key].append(stated)
    rows = [_row(key, members, x, variance) for key, members in ensembles.items()]

    by_link: dict[str, float] = defaultdict(float)
    for row in rows:
        by_link[row.link] += row.share
    rows.sort(key=lambda row: (-by_link[row.link], row.link, -row.share))

    excess = variance - sum(row.contribution**2 for row in rows)
    if variance and abs(excess) > 1e-9 * variance:
        signed = math.copysign(math.sqrt(abs(excess)), excess)
        source = "Correlation between inputs"
        rows.append(Row("correlation", source, "", None, "", None, "", None, None, signed, excess / variance))
    return rows


def _row(key: str, members: list[Input], x: Quantity, variance: float) -> Row:
    first = members[0]
    contribution = math.hypot(*(x.sensitivities[stated.id] * stated.u for stated in members))
    return Row(
        id=key,
        source=first.name,
        link=first.link,
        value=first.value,
        unit=first.unit,
        u=first.u,
        distribution=first.distribution,
        dof=first.dof if first.dof < math.inf else None,
        sensitivity=x.sensitivities[first.id] if len(members) == 1 else contribution / first.u,
        contribution=contribution,
        share=contribution**2 / variance if variance else 0.0,
    )
