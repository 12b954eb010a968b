"""The tables and plots of an asset's drift."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from methods.outcome import Plot, Series
from methods.uncertainty.rounding import reported
from metrology.quality.drift.outlook import Outlook, years
from metrology.quality.drift.tracks import Lineage
from metrology.report.sheet import Sheet, cell, sheet
from metrology.runs.change import en_of_change

MAX_CURVES = 8


def trends(found: Sequence[Outlook]) -> Sheet:
    rows = [
        [
            one.track.point,
            one.track.label,
            str(len(one.marks)),
            " ± ".join(reported(one.trend.rate.value, one.trend.rate.U)),
            f"{one.limit:.3g}{'' if one.limit_is_set else ' (its U)'}",
            cell(one.leaves) if one.trend.is_significant else "no drift seen",
            cell(one.leaves_at_earliest),
        ]
        for one in found
    ]
    return sheet(
        "Trend",
        "Point|Quantity|>Calibrations|>Drift a year ± U|>Limit|Leaves it on|At the earliest",
        rows,
        "The limit counts from the newest calibration. The earliest date adds U to the drift.",
        flagged=frozenset((row, 3) for row, one in enumerate(found) if one.trend.is_significant),
    )


def steps(lineage: Lineage) -> Sheet:
    """The newest first."""
    found = [(now, then, track) for track in lineage.tracks for then, now in pairwise(track.marks)]
    found.sort(key=lambda step: step[0].day, reverse=True)
    ens = [en_of_change(then.value, now.value) for now, then, _ in found]
    rows = [
        [
            f"{then.day} to {now.day}",
            track.point,
            track.label,
            " ± ".join(reported(now.value.value, now.value.U)),
            f"{now.value.value - then.value.value:+z#.2g}".removesuffix("."),
            cell(en, "+z.2f"),
        ]
        for (now, then, track), en in zip(found, ens, strict=True)
    ]
    return sheet(
        "From one calibration to the next",
        "Calibrations|Point|Quantity|>Later value ± U|>Change|>En",
        rows,
        "En allows for the inputs that the two share, which cancel in the change.",
        flagged=frozenset((row, 5) for row, en in enumerate(ens) if abs(en or 0) > 1),
    )


def overlays(lineage: Lineage) -> Iterator[Plot]:
    """Each plot of the newest calibration that has a curve, with the earlier ones' on the same axes."""
    for newest in lineage.results[-1].document["plots"] if lineage.results else ():
        series = [
            Series(str(result.run.work_date), curve["x"], curve["y"])
            for result in lineage.results[-MAX_CURVES:]
            for plot in result.document["plots"]
            if all(plot[key] == newest[key] for key in ("title", "x_label", "y_label"))
            for curve in plot["series"]
            if curve["label"] == "Curve"
        ]
        if series:
            yield Plot(newest["title"], newest["x_label"], newest["y_label"], series)


def course(outlook: Outlook) -> Plot:
    marks, newest = outlook.marks, outlook.marks[-1]
    origin = newest.day.year + years(newest.day, date(newest.day.year, 1, 1))
    times = [years(mark.day, newest.day) for mark in marks]
    ends = [times[0], min(outlook.trend.time_to(outlook.limit) * 1.1, -times[0])]
    ahead = [origin, origin + ends[1]]
    series = [
        Series(
            "Calibrations ± U",
            [origin + t for t in times],
            [one.value.value for one in marks],
            "points",
            [one.value.U for one in marks],
        ),
        Series("Trend", [origin + t for t in ends], outlook.trend.line.values(ends).tolist()),
        *(
            Series("Limits", ahead, [float(outlook.trend.line.values(0.0)) + side * outlook.limit] * 2)
            for side in (-1, 1)
        ),
    ]
    return Plot(f"The point that moves fastest: {outlook.track.point}", "Year", outlook.track.label, series)
