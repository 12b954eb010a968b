"""The impact as people read it: in the units in which results are shown."""

from collections.abc import Iterator, Sequence
from typing import Any

from methods.catalogue import METHODS
from metrology.quality.charts.models import ControlChart, ControlPoint
from metrology.quality.impact.affected import Affected
from metrology.quality.impact.shifts import Shift
from metrology.runs.models import State
from metrology.web.narrowing import among

HEADINGS = [
    *("Run", "Certificate", "State", "Date of the work", "Customer", "Simulated", "Decision", "Reason"),
    *("Sample or point", "Quantity", "Unit", "Value", "U", "Shift", "Shift / U", "En before", "En after"),
    *("Conformity before", "Conformity after", "Basis"),
]


def shown(row: Affected, shift: Shift) -> dict[str, Any]:
    figure = shift.figure
    unit, exponent = METHODS[row.method].shown_units.get(figure.key, (figure.unit, 0))
    scale = 10.0**-exponent
    basis = "predicted" if shift.is_predicted else "evaluated again"
    sizes = {"value": figure.value * scale, "U": figure.U * scale, "by": shift.by * scale}
    by = f"{sizes['by']:+z#.3g}".removesuffix(".") if shift.by else "0"
    texts = {"shift": f"{by} {unit}".strip(), "over_U": f"{shift.over_U:+z.2f}"}
    return {"name": figure.name, "label": figure.label, "unit": unit, "basis": basis} | sizes | texts


def every_value(rows: Sequence[Affected]) -> Iterator[list[Any]]:
    for row in rows:
        decided = (row.decision.get_action_display(), row.decision.reason) if row.decision else ("", "")
        run = [row.run, row.certificate, row.state, row.day, row.customer, row.simulated, *decided]
        for shift in row.shifts:
            was, one = shift.figure, shown(row, shift)
            sizes = [one[key] for key in ("name", "label", "unit", "value", "U", "by")]
            yield [*run, *sizes, shift.over_U, was.en, shift.en, was.decision, shift.decision, one["basis"]]
        if row.unknown or not row.shifts:
            yield [*run, *[None] * (len(HEADINGS) - len(run) - 1), row.unknown]


def moved_charts(rows: Sequence[Affected]) -> dict[ControlChart, float]:
    """The charts in use whose checks move, each with its largest shift over s."""
    checks, found = {row.run: row for row in rows if row.state == State.CHECKED}, dict[ControlChart, float]()
    points = list(
        ControlPoint.objects.filter(run__in=among(checks), chart__ended="").values_list("run", "chart")
    )
    charts = ControlChart.objects.in_bulk({pk for _, pk in points})
    for run, pk in points:
        row, chart = checks[run], charts[pk]
        sizes = [
            abs(shown(row, one)["by"]) / chart.s for one in row.shifts if one.figure.key == chart.quantity
        ]
        found[chart] = max([found.get(chart, 0.0), *sizes])
    return {chart: size for chart, size in found.items() if size >= 0.5}
