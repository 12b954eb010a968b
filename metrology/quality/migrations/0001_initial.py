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
        ("runs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ControlChart",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("method", models.CharField(max_length=40)),
                ("quantity", models.CharField(max_length=40)),
                (
                    "temperature",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-273.15),
                            django.core.validators.MaxValueValidator(4000),
                        ],
                        verbose_name="temperature (°C)",
                    ),
                ),
                ("centre", models.FloatField(help_text="In the unit in which the result is shown.")),
                (
                    "s",
                    models.FloatField(
                        help_text="Of checks on different days. The warning limits are at 2 s, the action limits at 3 s.",
                        validators=[django.core.validators.MinValueValidator(1e-12)],
                        verbose_name="standard deviation s",
                    ),
                ),
                (
                    "every",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3660),
                        ],
                        verbose_name="days between checks",
                    ),
                ),
                ("begun", models.DateField()),
                ("ended", models.TextField(blank=True, help_text="Why, if it is.")),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="charts",
                        to="register.asset",
                        verbose_name="sensor",
                    ),
                ),
                (
                    "lot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="charts",
                        to="register.lot",
                        verbose_name="control liquid",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="ControlPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("value", models.FloatField()),
                ("unit", models.CharField(blank=True, max_length=40)),
                ("verdict", models.CharField(db_index=True, max_length=10)),
                ("cause", models.CharField(blank=True, max_length=200)),
                ("decision", models.TextField(blank=True)),
                (
                    "chart",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="points",
                        to="quality.controlchart",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="points", to="runs.run"
                    ),
                ),
            ],
            options={
                "ordering": ["run__work_date", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Nonconformity",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("finding", models.TextField(max_length=2000, verbose_name="what was found")),
                (
                    "first_day",
                    models.DateField(
                        blank=True,
                        help_text="Empty: from the beginning.",
                        null=True,
                        verbose_name="work from",
                    ),
                ),
                (
                    "last_day",
                    models.DateField(
                        blank=True, help_text="Empty: without an end.", null=True, verbose_name="work through"
                    ),
                ),
                (
                    "stops_work",
                    models.BooleanField(
                        default=True,
                        help_text="Such work cannot be evaluated, submitted or approved until you decide on it.",
                        verbose_name="stop work that rests on it",
                    ),
                ),
                (
                    "after_withdrawal",
                    models.BooleanField(
                        default=False,
                        help_text="It was raised by a withdrawal, on which no later result can rest.",
                    ),
                ),
                ("raised", models.DateTimeField(default=django.utils.timezone.now)),
                ("corrected", models.DateTimeField(blank=True, null=True)),
                ("conclusion", models.TextField(blank=True)),
                ("closed", models.DateTimeField(blank=True, db_index=True, null=True)),
                (
                    "asset",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nonconformities",
                        to="register.asset",
                    ),
                ),
                (
                    "calibration",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nonconformities",
                        to="runs.run",
                    ),
                ),
                (
                    "closed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "correction",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nonconformity",
                        to="register.referencevalue",
                    ),
                ),
                (
                    "lot",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nonconformities",
                        to="register.lot",
                    ),
                ),
                (
                    "raised_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "nonconformities",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Decision",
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
                        choices=[("none", "No action"), ("amend", "Amend"), ("withdraw", "Withdraw")],
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField()),
                ("effect", models.TextField(help_text="As it was known when this was decided.")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decisions", to="runs.run"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "nonconformity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="quality.nonconformity",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("test", "Proficiency test"),
                            ("comparison", "Comparison with another laboratory"),
                        ],
                        max_length=20,
                    ),
                ),
                ("provider", models.CharField(max_length=200, verbose_name="provider or laboratory")),
                ("name", models.CharField(max_length=200, verbose_name="round or report")),
                ("sample", models.CharField(max_length=300)),
                ("quantity", models.CharField(max_length=200)),
                (
                    "assigned",
                    metrology.audit.fields.JSONText(help_text="In the unit in which the result is shown."),
                ),
                ("withdrawn", models.TextField(blank=True, help_text="Why, if it is.")),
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
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="rounds", to="runs.result"
                    ),
                ),
            ],
            options={
                "ordering": ["-result__run__work_date", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="Trial",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "outcomes",
                    metrology.audit.fields.JSONText(
                        default=dict, help_text="By a result's id: its new figures, a refusal, or null."
                    ),
                ),
                ("failure", models.TextField(blank=True)),
                (
                    "correction",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="register.referencevalue",
                    ),
                ),
                (
                    "nonconformity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="trials",
                        to="quality.nonconformity",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="DriftLimit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("quantity", models.CharField(help_text="As its tracks name it.", max_length=300)),
                (
                    "limit",
                    models.FloatField(
                        blank=True,
                        help_text="By how much it may move after a calibration. Empty: by that calibration's U.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1e-30)],
                    ),
                ),
                (
                    "asset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="drift_limits",
                        to="register.asset",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("asset", "quantity"), name="one_limit_of_a_quantity")
                ],
            },
        ),
    ]
