import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import metrology.audit.fields
import metrology.register.models.assets
import metrology.register.models.lots


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Asset",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("sensor", "Hot-ball sensor"),
                            ("array", "Thermistor array"),
                            ("disk", "Flash disk"),
                            ("rig", "Flash rig"),
                            ("module", "Thermoelectric module"),
                            ("thermometer", "Thermometer"),
                            ("meter", "Meter"),
                            ("heater", "Heater or source"),
                            ("bath", "Bath"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                    ),
                ),
                ("maker", models.CharField(blank=True, max_length=100)),
                ("model", models.CharField(blank=True, max_length=100)),
                ("serial", models.CharField(blank=True, max_length=100, verbose_name="serial number")),
                ("firmware", models.CharField(blank=True, max_length=100)),
                (
                    "owner",
                    models.CharField(blank=True, help_text="Empty for the laboratory's own.", max_length=200),
                ),
                ("location", models.CharField(blank=True, max_length=200)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("in-service", "In service"),
                            ("out-of-service", "Out of service"),
                            ("retired", "Retired"),
                        ],
                        default="in-service",
                        max_length=20,
                    ),
                ),
                (
                    "interval",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="calibration interval (months)",
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(
                        default=False, help_text="Not a real item. All work with it is marked so."
                    ),
                ),
                (
                    "driver",
                    models.CharField(
                        blank=True,
                        choices=metrology.register.models.assets.driver_choices,
                        help_text="For an instrument to acquire from.",
                        max_length=40,
                    ),
                ),
                (
                    "address",
                    models.CharField(
                        blank=True,
                        help_text="Such as TCPIP::192.168.1.20::5025::SOCKET.",
                        max_length=200,
                        verbose_name="VISA address",
                    ),
                ),
                (
                    "baud_rate",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="On a serial port, if it is not the factory's.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(300),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                    ),
                ),
                (
                    "heater_resistance",
                    models.FloatField(
                        blank=True,
                        help_text="Of a hot ball, or a source's load, to acquire with it. It sets the current and the limit.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="resistance of the heater (Ω)",
                    ),
                ),
                (
                    "counts_per_volt",
                    models.FloatField(
                        blank=True,
                        help_text="Of a thermistor array, to acquire with it: the scale of its bridges' output.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000.0),
                        ],
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Capability",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("method", models.CharField(max_length=40)),
                (
                    "quantity",
                    models.CharField(
                        help_text="Such as conductivity, or the name of a formula's result.", max_length=200
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True,
                        help_text="For a comparison or formula: only for results in this unit, such as °C.",
                        max_length=40,
                    ),
                ),
                (
                    "U",
                    models.FloatField(
                        blank=True,
                        help_text="In the unit in which the result is shown.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="least U",
                    ),
                ),
                (
                    "relative_U",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="least relative U",
                    ),
                ),
                ("in_force", models.BooleanField(default=True)),
            ],
            options={
                "ordering": ["method", "quantity", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Lot",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=100, unique=True, verbose_name="lot code")),
                (
                    "liquid",
                    models.CharField(choices=metrology.register.models.lots.liquid_choices, max_length=40),
                ),
                (
                    "water_content",
                    models.FloatField(
                        blank=True,
                        help_text="For ethanol in water. A Karl Fischer value takes its place.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="nominal water content (% by mass)",
                    ),
                ),
                ("description", models.CharField(blank=True, max_length=200)),
                ("supplier", models.CharField(blank=True, max_length=200)),
                ("opened", models.DateField(blank=True, null=True)),
                ("expires", models.DateField(blank=True, null=True, verbose_name="valid through")),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("sources", "The distinct sources that hold at the temperature"),
                            ("published", "Brionizio's Table 3 as published (20 °C only)"),
                        ],
                        default="sources",
                        help_text="Used where the lot has no conductivity of its own for the temperature.",
                        max_length=20,
                        verbose_name="literature for ethanol in water",
                    ),
                ),
                (
                    "literature_relative_u",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(0.5),
                        ],
                    ),
                ),
                (
                    "simulated",
                    models.BooleanField(
                        default=False, help_text="Not a real liquid. All work with it is marked so."
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="RawFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("size", models.BigIntegerField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AssetEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("dated", models.DateField(verbose_name="date")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("adjustment", "Adjustment"),
                            ("damage", "Damage"),
                            ("note", "Note"),
                        ],
                        max_length=20,
                    ),
                ),
                ("description", models.TextField(max_length=2000)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="register.asset",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="OutsideCalibration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("laboratory", models.CharField(max_length=200, verbose_name="issued by")),
                ("number", models.CharField(max_length=100, verbose_name="certificate number")),
                ("dated", models.DateField(verbose_name="date of calibration")),
                (
                    "valid_through",
                    models.DateField(blank=True, help_text="Empty: the asset's interval decides.", null=True),
                ),
                ("withdrawn", models.TextField(blank=True, help_text="Why, if it is.")),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outside_calibrations",
                        to="register.asset",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="register.rawfile",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Recorder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("identity", models.CharField(help_text="As it answered.", max_length=200)),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="register.asset"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recorders",
                        to="register.rawfile",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ReferenceValue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("quantity", models.CharField(max_length=40)),
                ("statement", metrology.audit.fields.JSONText()),
                (
                    "temperature",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-273.15),
                            django.core.validators.MaxValueValidator(4000),
                        ],
                        verbose_name="holds at (°C)",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("certified", "Certified"),
                            ("measured", "Measured"),
                            ("literature", "Literature"),
                        ],
                        help_text="A literature value holds for the nominal composition; the others for this very lot.",
                        max_length=20,
                        verbose_name="kind of source",
                    ),
                ),
                (
                    "source",
                    models.CharField(help_text="The certificate, report or publication.", max_length=300),
                ),
                ("dated", models.DateField(verbose_name="date")),
                ("withdrawn", models.TextField(blank=True, help_text="Why, if it is.")),
                (
                    "first_day",
                    models.DateField(
                        blank=True, help_text="Of the work for which a correction holds.", null=True
                    ),
                ),
                ("last_day", models.DateField(blank=True, null=True)),
                (
                    "certificate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="values",
                        to="register.outsidecalibration",
                    ),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="register.referencevalue",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="register.rawfile",
                    ),
                ),
                (
                    "lot",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="values",
                        to="register.lot",
                    ),
                ),
            ],
            options={
                "ordering": ["quantity", "-dated", "-pk"],
            },
        ),
    ]
