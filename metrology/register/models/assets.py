import calendar
from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from instruments.drivers.catalogue import DRIVERS
from instruments.drivers.link import canonical
from methods.refusal import Refusal
from metrology.audit.records import Record
from metrology.register.models.raw_files import RawFile


def driver_choices() -> dict[str, str]:
    return {key: driver.title for key, driver in DRIVERS.items()}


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
        indexes = [models.Index(fields=keys) for keys in (["serial", "id"], ["kind", "id"], ["kind", "name"])]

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

    @property
    def measures(self) -> bool:
        """So that its use without a calibration breaks a chain."""
        return self.kind in (self.Kind.METER, self.Kind.THERMOMETER)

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


class OutsideCalibration(Record):
    """Another laboratory's certificate: a root of the chain. A mistake is withdrawn, and entered anew."""

    changeable = ("withdrawn",)
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="outside_calibrations")
    laboratory = models.CharField("issued by", max_length=200)
    number = models.CharField("certificate number", max_length=100, db_index=True)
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
