"""A fitted curve whose coefficients are quantities, so that their covariance goes wherever it is used."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from methods.arrays import Array
from methods.uncertainty.covariance import covariance_matrix
from methods.uncertainty.quantity import Quantity, Step, derive, lift, linearised


@dataclass(frozen=True)
class Basis:
    """Powers of z = (x − centre) / scale. Plain powers of x would lose every digit of a long polynomial."""

    powers: tuple[int, ...]
    centre: float = 0.0
    scale: float = 1.0

    @classmethod
    def polynomial(cls, degree: int, x: list[Quantity]) -> "Basis":
        low, high = min(point.value for point in x), max(point.value for point in x)
        return cls(tuple(range(degree + 1)), (low + high) / 2, (high - low) / 2 or 1.0)

    def terms(self, x: Any) -> list[Any]:
        z = (x - self.centre) / self.scale
        ladder = [z * 0 + 1]
        for _ in range(max(self.powers)):
            ladder.append(ladder[-1] * z)
        return [ladder[power] for power in self.powers]

    def values(self, x: Any) -> Array:
        return np.stack(self.terms(np.asarray(x, float)), axis=-1)

    def slopes(self, x: Any) -> Array:
        z = (np.asarray(x, float) - self.centre) / self.scale
        return np.stack([power * z ** max(power - 1, 0) / self.scale for power in self.powers], axis=-1)

    def combine(self, x: Any, *coefficients: Any) -> Any:
        return sum(c * term for c, term in zip(coefficients, self.terms(x), strict=True))

    def text(self, x: str) -> str:
        """The sum as it is printed, with the plain coefficients c0, c1 and so on."""
        raised = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
        factors = {0: "", 1: f"·{x}"}
        return " + ".join(f"c{p}{factors.get(p, f'·{x}' + str(p).translate(raised))}" for p in self.powers)


@dataclass(frozen=True)
class Curve:
    basis: Basis
    coefficients: tuple[Quantity, ...]
    lack_of_fit: Quantity
    """Zero, with the uncertainty by which the points miss the curve beyond their own."""
    low: float
    high: float
    residual_sd: float | None
    dof: int
    chi_square: float | None

    def __call__(self, x: Quantity | float) -> Quantity:
        x = lift(x)
        slopes = [*zip(self.coefficients, self.basis.values(x.value), strict=True), (x, self.slope(x.value))]
        step = Step(self.basis.combine, (x.step, *(c.step for c in self.coefficients)))
        return derive(self.values(x.value), slopes, step) + self.lack_of_fit

    def values(self, x: Any) -> Any:
        return self.basis.values(x) @ [c.value for c in self.coefficients]

    def slope(self, x: Any) -> Any:
        return self.basis.slopes(x) @ [c.value for c in self.coefficients]

    def exact(self) -> "Curve":
        """The same curve, without uncertainty."""
        coefficients = tuple(Quantity.exact(c.value) for c in self.coefficients)
        return replace(self, coefficients=coefficients, lack_of_fit=Quantity.exact(0))

    def plain_coefficients(self) -> list[Quantity]:
        """The coefficients of the powers of x itself, the constant first."""
        powers, centre, scale = self.basis.powers, self.basis.centre, self.basis.scale
        plain = []
        for j in powers:
            slopes = [
                (c, math.comb(i, j) * (-centre) ** (i - j) / scale**i)
                for i, c in zip(powers, self.coefficients, strict=True)
                if i >= j
            ]
            plain.append(linearised(math.fsum(c.value * slope for c, slope in slopes), slopes))
        return plain

    def summary(self) -> dict[str, Any]:
        plain = self.plain_coefficients()
        covariance = covariance_matrix(plain)
        return {
            "coefficients": [c.value for c in plain],
            "u": np.sqrt(np.diag(covariance).clip(0)).tolist(),
            "covariance": covariance.tolist(),
            "powers": list(self.basis.powers),
            "range": [self.low, self.high],
            "residual_sd": self.residual_sd,
            "dof": self.dof,
            "chi_square": self.chi_square,
            "lack_of_fit": sum(stated.u for stated in self.lack_of_fit.inputs.values()),
        }

    def to_tree(self) -> dict[str, Any]:
        return vars(self) | {"basis": asdict(self.basis)}

    @classmethod
    def from_tree(cls, tree: dict[str, Any]) -> "Curve":
        basis = Basis(tuple(tree["basis"]["powers"]), tree["basis"]["centre"], tree["basis"]["scale"])
        return replace(cls(**tree), basis=basis, coefficients=tuple(tree["coefficients"]))
