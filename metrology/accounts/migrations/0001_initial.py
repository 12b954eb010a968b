import re

import django.contrib.auth.validators
import django.core.validators
from django.db import migrations, models

import metrology.accounts.models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="user name",
                    ),
                ),
                (
                    "full_name",
                    models.CharField(help_text="As it is printed on certificates.", max_length=150),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="For the daily digest, if mail is set up.",
                        max_length=254,
                        verbose_name="e-mail address",
                    ),
                ),
                (
                    "technician",
                    models.BooleanField(
                        default=False, help_text="Keeps the register, records runs and submits them."
                    ),
                ),
                (
                    "quality_manager",
                    models.BooleanField(default=False, help_text="Returns or approves the work of others."),
                ),
                (
                    "auditor",
                    models.BooleanField(default=False, help_text="Reads everything, and changes nothing."),
                ),
                (
                    "administrator",
                    models.BooleanField(default=False, help_text="Manages people and settings."),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="may log in")),
                ("must_change_password", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["username"],
            },
        ),
        migrations.CreateModel(
            name="Laboratory",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("address", models.TextField(blank=True, max_length=500)),
                (
                    "time_zone",
                    models.CharField(
                        help_text="Decides on which day a validity ends.",
                        max_length=60,
                        validators=[metrology.accounts.models.validate_time_zone],
                    ),
                ),
                (
                    "country",
                    models.CharField(
                        blank=True,
                        help_text="Its code in ISO 3166, such as CZ.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}\\Z", "Use two capital letters."
                            )
                        ],
                    ),
                ),
                (
                    "web_address",
                    models.CharField(
                        blank=True,
                        help_text="At which customers reach this server. Every certificate's QR code leads there, for good.",
                        max_length=100,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\Ahttps?://[\\w.:\\[\\]-]+(/[\\w./-]*)?\\Z",
                                "Write it like https://lab.example.",
                                flags=re.RegexFlag["ASCII"],
                            )
                        ],
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
