"""A control chart as a plot."""

from django.db.models import QuerySet

from methods.outcome import Plot, Series
from metrology.quality.charts import rules
from metrology.quality.charts.models import ControlChart, ControlPoint

PLOTTED = 60
_LIMITS = (
    ("Centre", 0),
    ("Action limits", -3),
    ("Action limits", 3),
    ("Warning limits", -2),
    ("Warning limits", 2),
)


def plot(chart: ControlChart, points: QuerySet[ControlPoint]) -> Plot:
    """Of the newest checks, numbered from the chart's first."""
    count, shown = points.count(), list(points.reverse()[:PLOTTED])[::-1]
    numbered = list(enumerate(shown, count - len(shown) + 1))
    ends = [count - len(shown), max(count + 1, 10)]
    series = [Series(label, ends, [chart.centre + times * chart.s] * 2) for label, times in _LIMITS]
    if numbered:
        series += [Series("", *_placed(numbered), "line"), Series("", *_placed(numbered), "points")]
    if failed := [pair for pair in numbered if pair[1].verdict == rules.FAILED]:
        series.append(Series("Action limits", *_placed(failed), "marks"))
    simulated = chart.asset.simulated or any(one.run.is_simulated for one in shown)
    title = f"{'Simulated: ' * simulated}{chart.asset} in {chart.lot}"
    return Plot(title, "Check", chart.declaration.labelled(chart.quantity), series)


def _placed(numbered: list[tuple[int, ControlPoint]]) -> tuple[list[int], list[float]]:
    return [number for number, _ in numbered], [point.value for _, point in numbered]
