"""The uncertain inputs at the root of every result."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field

from methods.refusal import Refusal

# Half-width over standard deviation (JCGM 100, 4.3.7 and 4.3.9; JCGM 101, 6.4.6).
DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}


@dataclass(frozen=True, slots=True)
class Input:
    """One stated value with its uncertainty.

    `id` names the record that stated it. Two inputs of one id are the same input, whichever process
    made them and whenever.
    """

    id: str
    value: float
    u: float
    dof: float = math.inf
    distribution: str = "normal"
    label: str = ""
    unit: str = ""
    link: str = ""
    """The link of the traceability chain that this input belongs to: a lot, a certificate, a run."""
    ensemble: str = ""
    """Inputs whose u comes from one fit or one set of readings: one budget row, one term of dof."""
    family: str = ""
    """Inputs that are one error at different sizes, such as a handbook's at two temperatures."""
    k: float | None = None
    """The coverage factor, where the input came from a certificate that stated one."""
    correlations: dict[str, float] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        if not (math.isfinite(self.value) and math.isfinite(self.u)):
            raise Refusal(f"{self.name} is not a finite number.")
        if self.u < 0:
            raise Refusal(f"{self.name} has a negative uncertainty.")
        if not self.dof >= 1:
            raise Refusal(f"{self.name} needs at least 1 degree of freedom.")

    @property
    def name(self) -> str:
        return self.label or self.id

    def agrees_with(self, other: "Input") -> bool:
        return (
            math.isclose(self.value, other.value, rel_tol=1e-12, abs_tol=1e-9 * self.u)
            and math.isclose(self.u, other.u, rel_tol=1e-9)
            and (self.dof, self.distribution) == (other.dof, other.distribution)
        )


def type_a(readings: Sequence[float]) -> tuple[float, float, int]:
    """The mean, its standard deviation and the degrees of freedom (JCGM 100, 4.2)."""
    if len(readings) < 2:
        raise Refusal("a type A uncertainty needs at least two readings.")
    count = len(readings)
    return statistics.fmean(readings), statistics.stdev(readings) / math.sqrt(count), count - 1


def correlate(a: Input, b: Input, r: float) -> None:
    """Declare a correlation. Do so before computing with either input."""
    if a.id == b.id:
        raise Refusal(f"{a.name} cannot be correlated with itself.")
    if not -1 <= r <= 1:
        raise Refusal(f"a correlation lies between -1 and 1, and {r:g} does not.")
    if (a.correlations.get(b.id, r), b.correlations.get(a.id, r)) != (r, r):
        raise Refusal(f"the correlation between {a.name} and {b.name} is stated twice, with two values.")
    a.correlations[b.id] = b.correlations[a.id] = r


def correlation(a: Input, b: Input) -> float:
    if a.id == b.id or (a.family and a.family == b.family):
        return 1.0
    return a.correlations.get(b.id) or b.correlations.get(a.id, 0.0)
