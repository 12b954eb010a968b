"""What a method declares once. Case files, forms and certificates are built from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from methods.arrays import Array
from methods.case import Case
from methods.outcome import Findings, Outcome, Results
from methods.uncertainty.monte_carlo import MAX_TRIALS, MIN_TRIALS
from methods.units import KELVIN, PROPERTY_UNITS


@dataclass(frozen=True)
class Column:
    key: str
    names: tuple[str, ...]
    """Headings that mean this column, in lower case and without their unit."""
    units: tuple[str, ...] = ()
    """The units it may be converted to. Empty takes any unit, or none."""
    required: bool = True
    uncertainty_of: str = ""
    named_only: bool = False
    """Its unit alone does not tell it from other columns."""
    numbered: bool = False
    """Several columns, headed with a name and the numbers from 1. They are read as one matrix."""
    signed: bool = False
    """A minus sign before its heading negates it."""
    usual_unit: str = ""
    """What its field means by a heading without a unit."""
    unless: str = ""
    """Another column, which makes this one needless."""
    first_channel: bool = False
    """Whichever column of readings comes first."""

    @property
    def noun(self) -> str:
        return f"uncertainty of the {self.uncertainty_of}" if self.uncertainty_of else self.key

    @property
    def label(self) -> str:
        return self.noun.capitalize()


Columns = tuple[dict[str, Array], dict[str, str]]
"""By key, the numbers and their unit."""


@dataclass(frozen=True)
class Layout:
    """The columns of one kind of data file. They are found by heading, never by position."""

    name: str
    columns: tuple[Column, ...]
    example: str
    typed: bool = False
    """Short enough that people type it."""
    unheaded: tuple[str, ...] = ()
    """The headings that its field means by a file without any."""
    idle: str = ""
    """A row in which this column is 0 holds no reading."""
    repeats: str = ""
    """The column that numbers the repeats in one table."""
    settle: Callable[..., Columns] | None = None
    """From the `Columns` that a file has to those that the method takes."""
    plotted: tuple[str, ...] = ()
    """The two columns of a preview, if not the first two."""


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    kind: Literal["quantity", "number", "integer", "choice", "flag", "text", "files", "probes"] = "quantity"
    unit: str = ""
    help: str = ""
    required: bool = False
    default: Any = None
    choices: Mapping[str, str] = field(default_factory=dict)
    layout: Layout | None = None
    positive: bool = False
    limits: tuple[float, float] | None = None
    form_unit: tuple[str, int] | None = None
    """A handier unit for forms, with its power of ten: ("mW", -3)."""
    per_sample: bool = False
    """An input that a sample may state for itself."""
    calibrates: bool = False
    """Part of the calibration: a case that builds on a stored one takes it from there."""
    from_lot: bool = False
    """A laboratory takes it from the register's lot instead of typing it."""
    of_lot: bool = False
    """Left empty, it is the value of the sample's lot."""
    certified_as: tuple[str, ...] = ()
    """The kinds of value on an outside certificate that may stand here."""
    of_standard: bool = False
    """That certificate must be a standard's, never the item's own."""
    folded: bool = False
    """Seldom needed, so a form keeps it out of the way."""


@dataclass(frozen=True)
class Use:
    """A role in which a case may use another case's calibration."""

    role: str
    label: str
    method: str
    help: str = ""
    kind: Literal["stored", "earlier", "correction", "check"] = "correction"
    """A measurement takes a `stored` calibration, and a calibration builds on an `earlier` one.

    Both settle the fields that calibrate. A `check` passes on its failed comparisons.
    """
    gives: str = ""
    """What the calibration must give, where its method can give several things."""

    reach: float | None = None
    """In kelvin: how far from its own temperature it holds."""

    @property
    def settles(self) -> bool:
        return self.kind in ("stored", "earlier")


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    summary: str
    source: str
    evaluate: Callable[[Case, Findings], Outcome]
    results: Mapping[str, str]
    """Each result's key and label."""
    work: Mapping[str, str]
    """What a run may be for, "calibration" or "measurement", and what it is then called."""
    shown_units: Mapping[str, tuple[str, int]] = field(default_factory=dict)
    """For a result whose SI unit is unhandy: the one that people see and type, and its power of ten."""
    gauge: Callable[[Any, Any], Results] | None = None
    """What a stored curve gives at the points of a second one, so that calibrations can be compared.

    Without it, they are compared at their points and samples of one name.
    """
    probe_gauge: Callable[[Any, Any, int], Results] | None = None
    """The same for one probe of an array, by its number."""
    item_kinds: tuple[str, ...] = ()
    options: tuple[Field, ...] = ()
    inputs: tuple[Field, ...] = ()
    calibration: tuple[Field, ...] = ()
    reference: tuple[Field, ...] = ()
    sample: tuple[Field, ...] = ()
    uses: tuple[Use, ...] = ()
    usual_references: int = 0
    samples_title: str = "Samples"
    matter: str = "liquids"
    """What the samples are. Empty where they are no substance, and so have no lot."""
    lasting: tuple[str, ...] = ()
    """What its calibrations may give that never lapses."""
    is_check: bool = False
    """Its calibration only compares with reference values, and renews nothing if that fails."""
    needs_reference: bool = True
    """Its result is traceable only through a lot, a certificate or a publication."""
    replaces_earlier: bool = False
    """Its newest calibration is the only one in use."""
    own_model: bool = False
    """The case brings its own formulas, and names its own inputs."""

    def use(self, role: str) -> Use:
        return next(use for use in self.uses if use.role == role)

    def unit(self, result: str) -> str:
        """In which people see and type it. Empty where the readings or the formula decide."""
        return self.shown_units.get(result, (PROPERTY_UNITS.get(result, ""), 0))[0]

    def key_of(self, words: str) -> str:
        """Of the result with this label. Any other words are taken as a key."""
        return next((key for key, label in self.results.items() if label.lower() == words.lower()), words)

    def labelled(self, result: str) -> str:
        return f"{self.results[result]} ({self.unit(result)})".removesuffix(" ()")

    def exponent(self, result: str) -> int:
        return self.shown_units.get(result, ("", 0))[1]


LOGGED_TIME = Column("time", ("time", "elapsed time", "elapsed", "timestamp", "date time", "t"), ("s",))
FAILED = "failed"
"""What a check gives that disagrees with its reference."""
TEMPERATURE = Field("temperature", "Temperature", unit="°C", limits=(-KELVIN, 4000))
COMMON_OPTIONS = (
    Field(
        "coverage",
        "Coverage probability",
        "number",
        default=0.9545,
        limits=(0.5, 0.9999),
        form_unit=("%", -2),
        help="95.45 % gives k = 2 where the degrees of freedom are many.",
    ),
    Field(
        "monte_carlo",
        "Monte Carlo trials",
        "integer",
        limits=(MIN_TRIALS, MAX_TRIALS),
        help="Checks the first-order result by JCGM 101. 1000000 is usual; leave empty for none.",
    ),
    Field("seed", "Monte Carlo seed", "integer", default=1, limits=(0, 2**32)),
)
