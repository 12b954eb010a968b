"""A sensor's ξ-curve, which turns R = Q/ΔT into the conductivity k = ξ·R (eq 17 to 20)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from methods.case import Case
from methods.refusal import Refusal
from methods.uncertainty.curve import Basis, Curve
from methods.uncertainty.fitting import fit
from methods.uncertainty.quantity import Quantity, Step, derive

MARGIN = 0.05  # of R, beyond the calibrated range


@dataclass(frozen=True)
class XiCurve:
    curve: Curve
    published: bool
    """The paper fits R in ξ, which must then be solved for ξ. The default fits ξ in R."""
    low: float
    high: float

    @classmethod
    def through(cls, case: Case, conductivities: list[Quantity], ratios: list[Quantity]) -> "XiCurve":
        xi = [k / ratio for k, ratio in zip(conductivities, ratios, strict=True)]  # eq 18
        published = case.options["curve"] == "published"
        x, y, unit = (xi, ratios, "W/K") if published else (ratios, xi, "1/m")
        basis = Basis.polynomial(case.options["degree"], x)
        curve = fit(x, y, basis, case.error("xi-curve", "the ξ-curve", unit), weighted=not published)
        return cls(curve, published, min(r.value for r in ratios), max(r.value for r in ratios))

    def conductivity(self, ratio: Quantity, near_xi: float | None = None) -> Quantity:
        """`near_xi` says which root is meant, where the published curve has several."""
        if not self.low * (1 - MARGIN) <= ratio.value <= self.high * (1 + MARGIN):
            raise Refusal(
                f"its Q/ΔT of {ratio.value:.4g} W/K is more than 5 % outside the calibrated range, "
                f"{self.low:.4g} to {self.high:.4g} W/K. Calibrate with references that enclose it."
            )
        if not self.published:
            if self.slope(ratio.value) <= 0:
                raise Refusal("the conductivity falls with Q/ΔT at this point (curve-not-monotonic).")
            return self.curve(ratio) * ratio
        roots = self.roots(ratio.value)
        if not roots:
            raise Refusal(
                f"the published curve never reaches Q/ΔT = {ratio.value:.4g} W/K within its range "
                "(curve-not-monotonic). Use the default curve."
            )
        if len(roots) > 1 and near_xi is None:
            raise Refusal(
                f"the published curve gives {self.alternatives(ratio.value)} (curve-not-monotonic). "
                "Use the default curve."
            )
        return self._solved(ratio, min(roots, key=lambda root: abs(root - (near_xi or 0)))) * ratio

    def roots(self, ratio: float) -> list[float]:
        """Each ξ that the published curve allows: those in its range, or else those just beyond it."""
        found = _real_roots(self._polynomial() - ratio)
        for margin in (0.02, 0.25):
            if near := [
                xi for xi in found if self.curve.low * (1 - margin) <= xi <= self.curve.high * (1 + margin)
            ]:
                return near
        return []

    def alternatives(self, ratio: float) -> str:
        return " and ".join(f"{xi * ratio:.4f}" for xi in self.roots(ratio)) + " W/(m K) alike"

    def slope(self, ratio: float, xi: float | None = None) -> float:
        """dk/dR. The published curve needs the ξ that was solved for."""
        if xi is not None and self.published:
            return float(xi + ratio / self.curve.slope(xi))
        return float(self.curve.values(ratio) + ratio * self.curve.slope(ratio))

    def turning_points(self) -> list[float]:
        """Where, inside the range, k stops rising with R: in ξ as published, otherwise in R."""
        polynomial = self._polynomial()
        if not self.published:
            polynomial = polynomial * Polynomial.identity(domain=polynomial.domain)
        return [x for x in _real_roots(polynomial.deriv()) if self.curve.low < x < self.curve.high]

    def exact(self) -> "XiCurve":
        """The same curve without its uncertainty, which the published budget counts in its own way."""
        return replace(self, curve=self.curve.exact())

    def _polynomial(self) -> Polynomial:
        basis = self.curve.basis
        domain = [basis.centre - basis.scale, basis.centre + basis.scale]
        return Polynomial([c.value for c in self.curve.coefficients], domain=domain)

    def _solved(self, ratio: Quantity, root: float) -> Quantity:
        """ξ by implicit differentiation of R(ξ) = R."""
        miss = ratio - self.curve(root)
        of = "the solution of the published curve for ξ"
        slope = 1 / float(self.curve.slope(root))
        return derive(root, [(miss, slope)], Step(lambda trials: root + slope * trials, (miss.step,), of))

    def to_tree(self) -> dict[str, Any]:
        return vars(self) | {"curve": self.curve.to_tree()}

    @classmethod
    def from_tree(cls, tree: dict[str, Any]) -> "XiCurve":
        return replace(cls(**tree), curve=Curve.from_tree(tree["curve"]))


def _real_roots(polynomial: Any) -> list[float]:
    return sorted(float(np.real(root)) for root in polynomial.roots() if np.imag(root) == 0)
