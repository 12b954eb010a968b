"""A calibrated hot ball: its curves, and the conditions in which they hold."""

import statistics
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from methods.case import Case
from methods.hot_ball.meters import Meters
from methods.hot_ball.ratio import Observation
from methods.hot_ball.xi_curve import XiCurve
from methods.liquids import reference as liquids
from methods.liquids.library import LIQUIDS, MIXTURE, is_ethanol_water
from methods.outcome import Findings
from methods.refusal import Refusal, at
from methods.uncertainty.curve import Basis, Curve
from methods.uncertainty.fitting import fit
from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Reference:
    name: str
    conductivity: Quantity
    ratio: Quantity
    water_content: Quantity | None

    @property
    def xi(self) -> float:
        return self.conductivity.value / self.ratio.value


@dataclass(frozen=True)
class Sensor:
    references: tuple[Reference, ...]
    xi: XiCurve
    water: Curve | None
    """Water content in the conductivity (eq 21)."""
    meters: Meters
    heating_time: float | None
    power_limit: float | None

    def named(self, name: str) -> Reference:
        for reference in self.references:
            if reference.name == name:
                return reference
        known = ", ".join(repr(reference.name) for reference in self.references)
        raise Refusal(f"same_as names {name!r}, which is not one of the references: {known}.")

    def to_tree(self) -> dict[str, Any]:
        return vars(self) | {
            "references": [vars(reference) for reference in self.references],
            "xi": self.xi.to_tree(),
            "water": self.water and self.water.to_tree(),
            "meters": self.meters.to_tree(),
        }

    @classmethod
    def from_tree(cls, tree: dict[str, Any]) -> "Sensor":
        parts: dict[str, Any] = {
            "references": tuple(Reference(**reference) for reference in tree["references"]),
            "xi": XiCurve.from_tree(tree["xi"]),
            "water": tree["water"] and Curve.from_tree(tree["water"]),
            "meters": Meters.from_tree(tree["meters"]),
        }
        return cls(**tree | parts)


def calibrate(
    case: Case, observed: list[Observation], meters: Meters, power_limit: float | None, findings: Findings
) -> Sensor:
    degree, count = case.options["degree"], len({entry.name for entry in case.references})
    if count <= degree:
        raise Refusal(
            f"a ξ-curve of degree {degree} needs at least {degree + 1} reference liquids, and there are "
            f"{count}. Add references, or ask for a lower degree."
        )
    references = []
    for entry, observation in zip(case.references, observed, strict=True):
        with at(f"reference {entry.name!r}"):
            conductivity = liquids.conductivity(entry, case.temperature)
        liquid, water = entry.get("liquid") or MIXTURE, entry.quantity("water_content")
        if water is None and (pure := LIQUIDS[liquid].water_content) is not None:
            water = Quantity.exact(pure)
        water = water if is_ethanol_water(liquid) else None
        references.append(Reference(entry.name, conductivity, observation.ratio, water))

    with at("the references"):
        xi = XiCurve.through(case, [r.conductivity for r in references], [r.ratio for r in references])
        water_curve = _water_curve(case, references, findings)
    _check(xi, references, findings)
    times = [time for observation in observed if (time := observation.heating_time)]
    return Sensor(
        references=tuple(references),
        xi=xi,
        water=water_curve,
        meters=meters,
        heating_time=statistics.median(times) if times else None,
        power_limit=power_limit,
    )


def _water_curve(case: Case, references: list[Reference], findings: Findings) -> Curve | None:
    known = {r.name: (r.conductivity, r.water_content) for r in references if r.water_content}
    degree = 3 if len(known) > 3 else max(1, min(3, case.options["degree"]))
    if len(known) <= degree:
        if known:
            findings.notes.append(
                f"No water content is given: only {len(known)} of the references state theirs."
            )
        return None
    k, water = map(list, zip(*known.values(), strict=True))
    residual = case.error("water-curve", "the water-content curve", "%")
    curve = fit(
        k, water, Basis.polynomial(degree, k), residual, weighted=case.options["curve"] != "published"
    )
    if curve.dof == 0 and len(known) < len(references):
        message = "The water-content curve passes through every point, so nothing checks its shape."
        findings.warn("no-redundancy", message)
    return curve


def _check(xi: XiCurve, references: list[Reference], findings: Findings) -> None:
    findings.checking("The ξ-curve rises over its whole range", "curve-not-monotonic")
    findings.checking("The references confirm the shape of the ξ-curve", "no-redundancy", "poor-fit")
    if turns := xi.turning_points():
        where = f"ξ = {turns[0]:.2f} 1/m" if xi.published else f"Q/ΔT = {turns[0]:.4g} W/K"
        message = f"The curve turns over inside its range, at {where}, where it cannot tell liquids apart."
        findings.warn("curve-not-monotonic", message)
    by_conductivity = sorted(references, key=lambda reference: reference.conductivity.value)
    for poorer, better in pairwise(by_conductivity):
        if (
            better.conductivity.value > 1.05 * poorer.conductivity.value
            and better.ratio.value <= poorer.ratio.value
        ):
            message = (
                f"{better.name} conducts better than {poorer.name}, yet its Q/ΔT is not higher. Check that "
                "each liquid has its own readings."
            )
            findings.warn("curve-not-monotonic", message)
    if xi.curve.dof == 0:
        message = "The ξ-curve passes through every point, so nothing checks its shape. Add a reference."
        findings.warn("no-redundancy", message)
    elif xi.curve.chi_square is not None and xi.curve.chi_square > 25 * xi.curve.dof:
        message = (
            "The references miss the ξ-curve by far more than their uncertainties (χ² = "
            f"{xi.curve.chi_square:.0f} for {xi.curve.dof} degrees of freedom). The budget allows for it, "
            "but check the liquids and their values."
        )
        findings.warn("poor-fit", message)
