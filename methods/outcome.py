"""What a method gives back: results, a calibration, and what it noticed on the way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.quantity import Quantity
from methods.units import PROPERTY_LABELS, PROPERTY_UNITS


@dataclass(frozen=True)
class Measurand:
    label: str
    unit: str
    quantity: Quantity
    twin: str = ""
    """Another result with the same uncertainty, whose absolute capability holds here too."""


Results = Mapping[str, Mapping[str, Measurand]]


def properties(**found: Quantity) -> dict[str, Measurand]:
    """A sample's results, each with the label and unit that it has in every method."""
    return {key: Measurand(PROPERTY_LABELS[key], PROPERTY_UNITS[key], one) for key, one in found.items()}


def summarised(measurands: Mapping[str, Measurand]) -> dict[str, dict[str, Any]]:
    return {
        key: {"value": one.quantity.value, "u": standard_uncertainty(one.quantity), "unit": one.unit}
        for key, one in measurands.items()
    }


@dataclass(frozen=True)
class Outcome:
    samples: Results
    state: Any = None
    """What a later case needs of this calibration: JSON in which quantities may stand."""
    summary: Mapping[str, Any] = field(default_factory=dict)
    """The calibration, for a reader."""
    points: Results = field(default_factory=dict)
    """What the calibration gives at chosen points of its range."""
    published_budget: bool = False
    """A paper's procedure: k from the normal distribution, and En as if nothing were shared."""
    gives: str = ""
    """Which kind of calibration this is, where the method has several."""
    temperature: float | None = None
    """At which the results hold, if not that of the work."""


@dataclass(frozen=True)
class ResultWarning:
    code: str
    message: str
    sample: str | None = None
    """None where it concerns the calibration, and so passes to each result that uses it. Empty: this run."""


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[tuple[str, str]]
    """Each column's heading and format, such as ".4g"; "" for text."""
    rows: Sequence[Sequence[Any]]
    note: str = ""
    on_certificate: bool = True
    flagged: Sequence[tuple[int, int]] = ()
    """The row and column of each cell that must stand out."""
    leads: bool = False
    """It is shown before the plots and budgets."""


@dataclass(frozen=True)
class Series:
    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dots", "points", "marks", "bars", "rules"] = "line"
    """"rules" are vertical lines at each x."""
    error: Sequence[float] = ()


@dataclass(frozen=True)
class Plot:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    on_certificate: bool = True
    log_x: bool = False


@dataclass
class Findings:
    warnings: list[ResultWarning] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Sentences on how the evaluation was done, for the certificate."""
    checks: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """What was checked, with the codes of the warnings by which it fails."""

    def checking(self, what: str, *codes: str) -> None:
        self.checks[what] = codes

    def warn(self, code: str, message: str, sample: str | None = None) -> None:
        if (warning := ResultWarning(code, message, sample)) not in self.warnings:
            self.warnings.append(warning)
