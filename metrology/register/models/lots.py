from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from methods.liquids.library import LIQUIDS, MIXTURE
from methods.liquids.literature import BASES
from metrology.audit.records import Record


def liquid_choices() -> dict[str, str]:
    return {key: liquid.name for key, liquid in LIQUIDS.items()}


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
