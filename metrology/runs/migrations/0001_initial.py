import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import metrology.audit.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("register", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Due",
            fields=[
                (
                    "asset",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="due",
                        serialize=False,
                        to="register.asset",
                    ),
                ),
                ("last_day", models.DateField(db_index=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "figures",
                    metrology.audit.fields.JSONText(
                        help_text="An extract of the document, for work on thousands of results at once."
                    ),
                ),
                ("simulated", models.BooleanField()),
                (
                    "gives",
                    models.CharField(
                        blank=True,
                        help_text="Which kind of calibration it is, where its method has several.",
                        max_length=40,
                    ),
                ),
            ],
            options={
                "ordering": ["run", "number"],
            },
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("role", models.CharField(max_length=40)),
                ("name", models.CharField(blank=True, help_text="What the case calls it.", max_length=300)),
                (
                    "asset",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="register.asset",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="register.rawfile",
                    ),
                ),
                (
                    "lot",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="register.lot",
                    ),
                ),
                (
                    "value",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="register.referencevalue",
                    ),
                ),
                (
                    "calibration",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="users",
                        to="runs.result",
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="links", to="runs.result"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("method", models.CharField(max_length=40)),
                (
                    "purpose",
                    models.CharField(
                        choices=[("calibration", "Calibration"), ("measurement", "Measurement")],
                        max_length=20,
                    ),
                ),
                ("work_date", models.DateField(verbose_name="date of the work")),
                (
                    "customer",
                    models.CharField(
                        blank=True, help_text="Empty for the laboratory's own work.", max_length=200
                    ),
                ),
                (
                    "customer_address",
                    models.TextField(blank=True, max_length=500, verbose_name="customer's address"),
                ),
                ("received", models.DateField(blank=True, null=True, verbose_name="date of receipt")),
                (
                    "condition",
                    models.CharField(blank=True, max_length=300, verbose_name="condition as received"),
                ),
                (
                    "ambient_temperature",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-60),
                            django.core.validators.MaxValueValidator(80),
                        ],
                        verbose_name="room temperature (°C)",
                    ),
                ),
                (
                    "ambient_humidity",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="room humidity (%)",
                    ),
                ),
                (
                    "remarks",
                    models.TextField(blank=True, help_text="Printed on the certificate.", max_length=2000),
                ),
                (
                    "place",
                    models.CharField(
                        blank=True,
                        help_text="Empty for the laboratory.",
                        max_length=200,
                        verbose_name="place of the work",
                    ),
                ),
                (
                    "deviations",
                    models.TextField(blank=True, max_length=2000, verbose_name="deviations from the method"),
                ),
                (
                    "customers_data",
                    models.TextField(
                        blank=True,
                        help_text="Such as a sample's density.",
                        max_length=2000,
                        verbose_name="data that the customer gave",
                    ),
                ),
                (
                    "adjustment",
                    models.TextField(blank=True, max_length=2000, verbose_name="adjustment or repair"),
                ),
                (
                    "due_agreed",
                    models.BooleanField(
                        default=False, verbose_name="the customer has agreed to a due date on the certificate"
                    ),
                ),
                ("simulated", models.BooleanField(default=False, verbose_name="the readings are simulated")),
                (
                    "is_check",
                    models.BooleanField(
                        default=False,
                        help_text="Of a control liquid. It goes onto the sensor's control chart, is final once evaluated, and gets no certificate.",
                        verbose_name="an intermediate check",
                    ),
                ),
                (
                    "entries",
                    metrology.audit.fields.JSONText(
                        default=dict, help_text="What the method's part of the form holds."
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("acquiring", "Acquiring"),
                            ("evaluating", "Evaluating"),
                            ("evaluated", "Evaluated"),
                            ("failed", "Failed"),
                            ("submitted", "Submitted"),
                            ("returned", "Returned"),
                            ("approved", "Approved"),
                            ("superseded", "Superseded"),
                            ("withdrawn", "Withdrawn"),
                            ("checked", "Checked"),
                            ("abandoned", "Abandoned"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=20,
                    ),
                ),
                ("failure", models.TextField(blank=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("why_amended", models.TextField(blank=True)),
                (
                    "amends",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amendment",
                        to="runs.run",
                    ),
                ),
                (
                    "as_found",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="runs.run",
                        verbose_name="calibration before it",
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="runs",
                        to="register.asset",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="runs",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="runs.result",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="result",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="results", to="runs.run"
            ),
        ),
        # Last in their table: SQLite reaches a column only by reading through those before it.
        migrations.AddField(model_name="result", name="case", field=metrology.audit.fields.JSONText()),
        migrations.AddField(model_name="result", name="document", field=metrology.audit.fields.JSONText()),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("recorded", "Recorded"),
                            ("edited", "Edited"),
                            ("acquired", "Started an acquisition"),
                            ("evaluated", "Sent for evaluation"),
                            ("submitted", "Submitted"),
                            ("returned", "Returned"),
                            ("approved", "Approved"),
                            ("opened", "Opened as an amendment"),
                            ("superseded", "Superseded"),
                            ("withdrawn", "Withdrawn"),
                            ("abandoned", "Abandoned"),
                        ],
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("comment", models.TextField(blank=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="events", to="runs.run"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="result",
            constraint=models.UniqueConstraint(fields=("run", "number"), name="one_result_of_a_number"),
        ),
    ]
