"""The tables, plots and notes of a thermoelectric evaluation."""

import math
from itertools import combinations

import numpy as np

from methods.case import Case
from methods.fit_exhibits import PLOTTED_FILES, thinned
from methods.outcome import Findings, Plot, Results, Series, Table
from methods.thermoelectric.stages import Stage
from methods.uncertainty.covariance import covariance, standard_uncertainty

_FREQUENCY = "Frequency (Hz)"
PLOTTED_STAGES = 12


def show(case: Case, stages: list[Stage], results: Results, findings: Findings) -> None:
    liquids = [stage for stage in stages if "conductivity" in stage.found]
    if module := [stage for stage in stages if "conductivity" not in stage.found]:
        columns = {"leg_conductivity": ("Legs (W/(m K))", 1), "leg_contact": ("Leg contact (mm² K/W)", 1e6)}
        columns |= {"ceramic_conductivity": ("Ceramic (W/(m K))", 1), "sink_contact": ("Sink (mm² K/W)", 1e6)}
        findings.tables.append(_fits("Fits to the module's spectra", module, columns))
    if liquids:
        columns = {"conductivity": ("k (W/(m K))", 1), "diffusivity": ("α (mm²/s)", 1e6)}
        columns |= {"film_coefficient": ("h (W/(m² K))", 1)}
        findings.tables += [_fits("Fits to the liquids' spectra", liquids, columns), _correlations(results)]
        findings.notes.append(
            "The budget is the paper's (eq 16 to 19). It leaves out the depth, the module and "
            "their correlation."
            if case.options["budget"] == "published"
            else "The budget passes through all three fits, unlike the paper's."
        )
    if any(sample.references for sample in case.samples):
        findings.tables.append(_deviations(case, results))
    for stage in stages[:PLOTTED_STAGES]:
        findings.plots += _plots(stage)


def _fits(title: str, stages: list[Stage], own: dict[str, tuple[str, float]]) -> Table:
    own = own | {"resistance": ("RΩ (Ω)", 1), "inductance": ("Lp (µH)", 1e6)}
    columns = [
        ("Spectrum", ""),
        *((heading, ".4g") for heading, _ in own.values()),
        ("Residuals (mΩ)", ".2g"),
    ]
    rows = [
        [
            spectrum.file.name,
            *(factor * fit[key].value if key in fit.fitted else None for key, (_, factor) in own.items()),
            1e3 * fit.sd,
        ]
        for stage in stages
        for spectrum, fit in stage.fits
    ]
    return Table(title, columns, rows)


def _correlations(results: Results) -> Table:
    rows = []
    for name, found in results.items():
        for a, b in combinations(found.values(), 2):
            product = standard_uncertainty(a.quantity) * standard_uncertainty(b.quantity)
            rows.append(
                [name, a.label, b.label, covariance(a.quantity, b.quantity) / product if product else None]
            )
    return Table(
        "Correlation of the results", [("Sample", ""), ("Result", ""), ("With", ""), ("r", "+z.2f")], rows
    )


def _deviations(case: Case, results: Results) -> Table:
    rows = []
    for sample in case.samples:
        for key, known in sample.references.items():
            if (found := results[sample.name].get(key)) and known.value:
                own = standard_uncertainty(found.quantity) / found.quantity.value
                deviation = found.quantity.value / known.value - 1
                rows.append([sample.name, found.label, own, deviation, math.hypot(own, deviation)])
    columns = [("Sample", ""), ("Result", ""), ("Relative u", ".2%"), ("Deviation", "+.2%"), ("Total", ".2%")]
    note = (
        "The paper's “total uncertainty” adds the deviation to u in quadrature. Judge agreement "
        "by En instead."
    )
    return Table("Deviation from the reference values", columns, rows, note)


def _plots(stage: Stage) -> list[Plot]:
    nyquist: list[Series] = []
    magnitude: list[Series] = []
    phase: list[Series] = []
    residuals: list[Series] = []
    for spectrum, fit in stage.fits[:PLOTTED_FILES]:
        f, z = spectrum.frequency, spectrum.impedance
        miss = fit.residuals[: len(f)] + 1j * fit.residuals[len(f) :]
        model = z - miss
        for label, values, style in ((spectrum.file.name, z, "dots"), ("", model, "line")):
            nyquist.append(thinned(label, values.real, -values.imag, style))
            magnitude.append(thinned(label, f, np.abs(values), style))
            phase.append(thinned(label, f, np.angle(values, deg=True), style))
        residuals += [
            thinned("Real", f, 1e3 * miss.real, "dots"),
            thinned("Imaginary", f, 1e3 * miss.imag, "dots"),
        ]
    return [
        Plot(f"Nyquist plot and fit: {stage.name}", "Z′ (Ω)", "−Z″ (Ω)", nyquist),
        Plot(f"Residuals: {stage.name}", _FREQUENCY, "Residual (mΩ)", residuals, log_x=True),
        Plot(f"Bode plot, magnitude: {stage.name}", _FREQUENCY, "|Z| (Ω)", magnitude, False, log_x=True),
        Plot(f"Bode plot, phase: {stage.name}", _FREQUENCY, "Phase (°)", phase, False, log_x=True),
    ]
