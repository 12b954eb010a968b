import calendar
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from instruments.drivers.catalogue import DRIVERS
from instruments.drivers.link import canonical
from methods.liquids.library import LIQUIDS, MIXTURE
from methods.liquids.literature import BASES
from methods.refusal import Refusal
from methods.uncertainty.inputs import Input
from methods.uncertainty.rounding import reported
from metrology.audit.fields import JSONText
from metrology.audit.records import Record
from metrology.cases.statements import stated_input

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


def liquid_choices() -> dict[str, str]:
    return {key: liquid.name for key, liquid in LIQUIDS.items()}


def driver_choices() -> dict[str, str]:
    return {key: driver.title for key, driver in DRIVERS.items()}


class RawFile(Record):
    """Bytes as they were received. They live in the file store under their hash."""

    changeable = ()
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.BigIntegerField()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("file", args=[self.pk])


class Asset(Record):
    class Kind(models.TextChoices):
        SENSOR = "sensor", "Hot-ball sensor"
        ARRAY = "array", "Thermistor array"
        DISK = "disk", "Flash disk"
        RIG = "rig", "Flash rig"
        MODULE = "module", "Thermoelectric module"
        THERMOMETER = "thermometer"
        METER = "meter"
        HEATER = "heater", "Heater or source"
        BATH = "bath"
        OTHER = "other"

    SENSING = (Kind.SENSOR, Kind.ARRAY, Kind.DISK, Kind.MODULE)

    class Status(models.TextChoices):
        IN_SERVICE = "in-service", "In service"
        OUT_OF_SERVICE = "out-of-service", "Out of service"
        RETIRED = "retired"

    name = models.CharField(max_length=100, unique=True)
    kind = models.CharField(max_length=20, choices=Kind)
    maker = models.CharField(max_length=100, blank=True)
    model = models.CharField(max_length=100, blank=True)
    serial = models.CharField("serial number", max_length=100, blank=True)
    firmware = models.CharField(max_length=100, blank=True)
    owner = models.CharField(max_length=200, blank=True, help_text="Empty for the laboratory's own.")
    location = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.IN_SERVICE)
    interval = models.PositiveSmallIntegerField(
        "calibration interval (months)",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
    )
    simulated = models.BooleanField(
        default=False, help_text="Not a real item. All work with it is marked so."
    )
    driver = models.CharField(
        max_length=40, choices=driver_choices, blank=True, help_text="For an instrument to acquire from."
    )
    address = models.CharField(
        "VISA address", max_length=200, blank=True, help_text="Such as TCPIP::192.168.1.20::5025::SOCKET."
    )
    baud_rate = models.PositiveIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(300), MaxValueValidator(1_000_000)],
        help_text="On a serial port, if it is not the factory's.",
    )
    heater_resistance = models.FloatField(
        "resistance of the heater (Ω)",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(100_000)],
        help_text="Of a hot ball, or a source's load, to acquire with it. It sets the current and the limit.",
    )
    counts_per_volt = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1e-3), MaxValueValidator(1e9)],
        help_text="Of a thermistor array, to acquire with it: the scale of its bridges' output.",
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("asset", args=[self.pk])

    def clean(self) -> None:
        if bool(self.driver) != bool(self.address):
            raise ValidationError("An instrument needs both a driver and a VISA address.")
        try:
            self.address = self.address and canonical(self.address)
        except Refusal as refusal:
            raise ValidationError({"address": f"This is no address of one instrument: {refusal}"}) from None
        if self.address and (other := Asset.objects.filter(address__iexact=self.address).exclude(pk=self.pk)):
            raise ValidationError({"address": f"{other[0]} has this address."})
        twins = Asset.objects.filter(driver=self.driver, serial__iexact=self.serial).exclude(pk=self.pk)
        if self.driver and self.serial and twins:
            raise ValidationError({"serial": f"{twins[0]} is this very instrument."})

    @property
    def description(self) -> str:
        parts = (
            self.name,
            f"{self.maker} {self.model}".strip(),
            self.serial and f"serial number {self.serial}",
        )
        return ", ".join(filter(None, parts))

    def due_after(self, calibrated: date) -> date | None:
        """The interval counts from the day of the calibration, not from the last due date."""
        if self.interval is None:
            return None
        year, month = divmod(calibrated.year * 12 + calibrated.month - 1 + self.interval, 12)
        return date(year, month + 1, min(calibrated.day, calendar.monthrange(year, month + 1)[1]))


class Recorder(Record):
    """An instrument that took part in acquiring a file. Work with that file rests on it."""

    changeable = ()
    file = models.ForeignKey(RawFile, models.PROTECT, related_name="recorders")
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    identity = models.CharField(max_length=200, help_text="As it answered.")

    def __str__(self) -> str:
        return f"{self.asset} recorded {self.file}"


class AssetEvent(Record):
    class Kind(models.TextChoices):
        MAINTENANCE = "maintenance"
        ADJUSTMENT = "adjustment"
        DAMAGE = "damage"
        NOTE = "note"

    changeable = ()
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="events")
    dated = models.DateField("date")
    kind = models.CharField(max_length=20, choices=Kind)
    description = models.TextField(max_length=2000)

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.asset}"


class Lot(Record):
    code = models.CharField("lot code", max_length=100, unique=True)
    liquid = models.CharField(max_length=40, choices=liquid_choices)
    water_content = models.FloatField(
        "nominal water content (% by mass)",
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        help_text="For ethanol in water. A Karl Fischer value takes its place.",
    )
    description = models.CharField(max_length=200, blank=True)
    supplier = models.CharField(max_length=200, blank=True)
    opened = models.DateField(null=True, blank=True)
    expires = models.DateField("valid through", null=True, blank=True)
    basis = models.CharField(
        "literature for ethanol in water",
        max_length=20,
        choices=BASES,
        default="sources",
        help_text="Used where the lot has no conductivity of its own for the temperature.",
    )
    literature_relative_u = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(1e-6), MaxValueValidator(0.5)]
    )
    simulated = models.BooleanField(
        default=False, help_text="Not a real liquid. All work with it is marked so."
    )

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return f"Lot {self.code}"

    def get_absolute_url(self) -> str:
        return reverse("lot", args=[self.pk])

    def clean(self) -> None:
        if (self.liquid == MIXTURE) != (self.water_content is not None):
            raise ValidationError(
                {"water_content": "Ethanol in water needs one, and no other liquid has one."}
            )
        if self.opened and self.expires and self.expires < self.opened:
            raise ValidationError({"expires": "This is before the lot was opened."})

    @property
    def contents(self) -> str:
        water = "" if self.water_content is None else f", {self.water_content:g} % water"
        return f"{self.get_liquid_display()}{water}"


class OutsideCalibration(Record):
    """Another laboratory's certificate: a root of the chain. A mistake is withdrawn, and entered anew."""

    changeable = ("withdrawn",)
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="outside_calibrations")
    laboratory = models.CharField("issued by", max_length=200)
    number = models.CharField("certificate number", max_length=100)
    dated = models.DateField("date of calibration")
    valid_through = models.DateField(null=True, blank=True, help_text="Empty: the asset's interval decides.")
    document = models.ForeignKey(RawFile, models.PROTECT, null=True, blank=True, related_name="+")
    withdrawn = models.TextField(blank=True, help_text="Why, if it is.")

    def __str__(self) -> str:
        return f"Certificate {self.number} of {self.laboratory}"

    def get_absolute_url(self) -> str:
        return reverse("outside", args=[self.pk])

    def clean(self) -> None:
        if self.dated and self.valid_through and self.valid_through < self.dated:
            raise ValidationError({"valid_through": "This is before the calibration."})

    @property
    def last_day(self) -> date | None:
        return self.valid_through or self.asset.due_after(self.dated)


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

    class Meta:
        ordering = ["quantity", "-dated", "-pk"]

    def __str__(self) -> str:
        return f"{self.label} of {self.lot or (self.certificate and self.certificate.asset)}"

    def get_absolute_url(self) -> str:
        owner = self.lot or self.certificate
        return f"{owner.get_absolute_url()}#value-{self.pk}" if owner else ""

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
        stated, unit = self.as_input(), f" {self.unit}".rstrip()
        if "readings" in self.statement:
            value, u = reported(stated.value, stated.u)
            return f"{value}{unit}, u = {u}, from {len(self.statement['readings'])} readings"
        if "U" in self.statement:
            return f"{stated.value:.12g}{unit}, U = {self.statement['U']:.12g} (k = {stated.k:g})"
        if "half_width" in self.statement:
            return f"{stated.value:.12g} ± {self.statement['half_width']:.12g}{unit}, {stated.distribution}"
        return f"{stated.value:.12g}{unit}, u = {stated.u:.12g}"
