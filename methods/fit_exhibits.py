"""How a fit to readings is shown and judged, alike for traces and spectra."""

import statistics
from collections.abc import Sequence

from methods.arrays import Array
from methods.case import Case, Readings
from methods.outcome import Findings, Series
from methods.uncertainty.inputs import Input
from methods.uncertainty.regression import Regression

PLOTTED_POINTS, PLOTTED_FILES = 250, 6
MOST_RELATIVE_U, MOST_SCATTER = 0.2, 0.1


def scatter_of(case: Case, file: Readings, unit: str) -> Input:
    label = f"Scatter about the fit to {file.name}"
    return Input(f"{file.identity}/fit", 0.0, 0.0, label=label, unit=unit, link=case.link)


def judge(
    fit: Regression, file: Readings, results: tuple[str, ...], findings: Findings, sample: str | None
) -> None:
    """Warns where the model misses the readings, or the readings do not determine one of `results`."""
    findings.checking("The model fits the readings, and they determine the result", "poor-fit")
    causes = [] if fit.has_settled else ["the fit does not settle"]
    if fit.is_poor:
        causes.append(f"the residuals, {fit.sd:.2g}, are well above the noise, {fit.noise:.2g}")
    for name in results:
        what = name.replace("_", " ")
        if name in fit.at_bound:
            causes.append(f"the {what} ends at the limit of its range")
        elif fit.relative_u(name) > MOST_RELATIVE_U:
            causes.append(f"the readings do not determine the {what} to {MOST_RELATIVE_U:.0%}")
    if causes:
        findings.warn("poor-fit", f"{file.name} fits poorly: {'; '.join(causes)}. Do not rely on it.", sample)


def judge_repeats(
    name: str, what: str, values: Sequence[float], findings: Findings, sample: str | None
) -> None:
    if len(values) > 1:
        findings.checking("The repeats agree", "repeats-differ")
    if len(values) > 1 and statistics.stdev(values) > MOST_SCATTER * abs(statistics.fmean(values)):
        message = (
            f"{name}: the files give a {what} from {min(values):.3g} to {max(values):.3g}. Are "
            "they all its own?"
        )
        findings.warn("repeats-differ", message, sample)


def thinned(label: str, x: Array, y: Array, style: str = "line") -> Series:
    """Every so many points, not their means: the plot must show the true scatter."""
    every = 1 + (len(x) - 1) // PLOTTED_POINTS
    xs, ys = ([float(f"{value:.7g}") for value in axis[::every].tolist()] for axis in (x, y))
    return Series(label, xs, ys, "dots" if style == "dots" else "line")
