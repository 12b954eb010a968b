from datetime import date
from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from methods.uncertainty.inputs import Input
from methods.uncertainty.rounding import reported
from metrology.audit.fields import JSONText
from metrology.audit.records import Record
from metrology.cases.statements import stated_input
from metrology.register.models.assets import OutsideCalibration
from metrology.register.models.lots import Lot
from metrology.register.models.raw_files import RawFile

# By key: the label and the unit.
LOT_QUANTITIES = {
    "conductivity": ("Thermal conductivity", "W/(m K)"),
    "water_content": ("Karl Fischer water content", "%"),
    "density": ("Density", "kg/m³"),
    "specific_heat": ("Specific heat", "J/(kg K)"),
    "diffusivity": ("Thermal diffusivity", "m²/s"),
}
ASSET_QUANTITIES = {
    "temperature_correction": ("Correction of temperature", "K"),
    "power_correction": ("Correction of power", "W"),
    "voltage_gain": ("Relative correction of voltage", ""),
    "current_gain": ("Relative correction of current", ""),
    "gain": ("Relative correction", ""),
    "diameter": ("Diameter", "m"),
    "thickness": ("Thickness", "m"),
    "mass": ("Mass", "kg"),
    "seebeck": ("Seebeck coefficient", "V/K"),
    "other": ("Another value, in SI units", ""),
}
QUANTITIES = LOT_QUANTITIES | ASSET_QUANTITIES


class ReferenceValue(Record):
    """A value stated for a lot or on an outside certificate. As an input's identity, it never changes."""

    class Kind(models.TextChoices):
        CERTIFIED = "certified"
        MEASURED = "measured"
        LITERATURE = "literature"

    changeable = ("withdrawn",)
    lot = models.ForeignKey(Lot, models.PROTECT, null=True, related_name="values")
    certificate = models.ForeignKey(OutsideCalibration, models.PROTECT, null=True, related_name="values")
    quantity = models.CharField(max_length=40)
    statement = JSONText()
    temperature = models.FloatField(
        "holds at (°C)",
        null=True,
        blank=True,
        validators=[MinValueValidator(-273.15), MaxValueValidator(4000)],
    )
    kind = models.CharField(
        "kind of source",
        max_length=20,
        choices=Kind,
        help_text="A literature value holds for the nominal composition; the others for this very lot.",
    )
    source = models.CharField(max_length=300, help_text="The certificate, report or publication.")
    dated = models.DateField("date")
    document = models.ForeignKey(RawFile, models.PROTECT, null=True, blank=True, related_name="+")
    withdrawn = models.TextField(blank=True, help_text="Why, if it is.")
    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="corrections", db_index=False
    )
    first_day = models.DateField(null=True, blank=True, help_text="Of the work for which a correction holds.")
    last_day = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["quantity", "-dated", "-pk"]
        # Without those that correct none: SQLite would take them for few, and read them all.
        indexes = [
            models.Index(fields=["corrects"], condition=models.Q(corrects__isnull=False), name="corrections")
        ]

    def __str__(self) -> str:
        return f"{self.label} of {self.lot or (self.certificate and self.certificate.asset)}"

    def get_absolute_url(self) -> str:
        owner = self.lot or self.certificate
        return f"{owner.get_absolute_url()}#value-{self.pk}" if owner else ""

    @classmethod
    def on(cls, certificate: OutsideCalibration) -> "ReferenceValue":
        source = str(certificate)[:300]
        return cls(certificate=certificate, kind=cls.Kind.CERTIFIED, source=source, dated=certificate.dated)

    @property
    def label(self) -> str:
        return QUANTITIES[self.quantity][0]

    @property
    def unit(self) -> str:
        return QUANTITIES[self.quantity][1]

    @property
    def holds_at(self) -> str:
        return "" if self.temperature is None else f" at {self.temperature:g} °C"

    @property
    def identity(self) -> str:
        return f"value:{self.pk}"

    def holds_on(self, day: date) -> bool:
        return (self.first_day or day) <= day <= (self.last_day or day)

    def as_of(self, day: date) -> "ReferenceValue":
        """The value itself, or the newest correction that holds for work on that day."""
        standing = [one for one in self.corrections.all() if not one.withdrawn and one.holds_on(day)]
        return max(standing, key=lambda one: one.pk, default=self)

    def in_case(self) -> dict[str, Any]:
        label = f"{self.certificate.asset}: {self.label}" if self.certificate else self.label
        return self.statement | {
            "id": self.identity,
            "label": label,
            "link": str(self.lot or self.certificate),
            "unit": self.unit,
        }

    def as_input(self) -> Input:
        return stated_input(self.statement, id=self.identity)

    @property
    def text(self) -> str:
        return statement_text(self.statement, self.unit)


def statement_text(statement: dict[str, Any], unit: str) -> str:
    stated, unit = stated_input(statement, id="stated"), f" {unit}".rstrip()
    if "readings" in statement:
        value, u = reported(stated.value, stated.u)
        return f"{value}{unit}, u = {u}, from {len(statement['readings'])} readings"
    if "U" in statement:
        value, U = _aligned(stated.value, statement["U"])
        return f"{value}{unit}, U = {U} (k = {stated.k:g})"
    if "half_width" in statement:
        value, half_width = _aligned(stated.value, statement["half_width"])
        return f"{value} ± {half_width}{unit}, {stated.distribution}"
    value, u = _aligned(stated.value, stated.u)
    return f"{value}{unit}, u = {u}"


def _aligned(value: float, uncertainty: float) -> tuple[str, str]:
    """Unrounded. A float loses the zeros of 0.3500 ± 0.0035, so the value is filled up again."""
    own, size = (f"{number:.12g}" for number in (value, uncertainty))
    places = max(-int(Decimal(text).as_tuple().exponent) for text in (own, size))
    if "e" in own or places > 12:
        return own, size
    return f"{Decimal(own):.{places}f}", f"{Decimal(size):f}"
