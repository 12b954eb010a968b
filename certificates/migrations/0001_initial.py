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
            name="SigningKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("fingerprint", models.CharField(max_length=64, unique=True)),
                ("subject", models.CharField(max_length=500)),
                ("added", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires", models.DateTimeField()),
                ("anchor", models.TextField(help_text="The certificate to trust, as PEM.")),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Letterhead",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "paper",
                    models.CharField(
                        choices=[("A4", "A4"), ("letter", "Letter")],
                        default="A4",
                        max_length=10,
                        verbose_name="paper size",
                    ),
                ),
                (
                    "pattern",
                    models.CharField(
                        default="C-{year}-####",
                        help_text="#### is the running number, which never starts again.",
                        max_length=30,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A(?![_-])(?:[A-Za-z0-9_-]|\\{year\\})*#+(?:[A-Za-z0-9_-]|\\{year\\})*\\Z",
                                "Use letters, digits, - and _, {year}, and one row of #.",
                            )
                        ],
                        verbose_name="number pattern",
                    ),
                ),
                (
                    "logo",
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
            name="Certificate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sequence", models.PositiveIntegerField(unique=True)),
                ("number", models.CharField(max_length=60, unique=True)),
                (
                    "token",
                    models.CharField(
                        help_text="In the address of its public page.", max_length=40, unique=True
                    ),
                ),
                ("issued", models.DateTimeField()),
                (
                    "snapshot",
                    metrology.audit.fields.JSONText(
                        help_text="All that it says beside the result, as it was on the day of issue."
                    ),
                ),
                (
                    "evidence",
                    metrology.audit.fields.JSONText(
                        help_text="By its path in the bundle, each stored file's id."
                    ),
                ),
                (
                    "approved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "dcc",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="register.rawfile"
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="register.rawfile"
                    ),
                ),
                (
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="runs.result"
                    ),
                ),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="certificate", to="runs.run"
                    ),
                ),
                (
                    "key",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="certificates.signingkey",
                    ),
                ),
            ],
            options={
                "ordering": ["-sequence"],
            },
        ),
    ]
