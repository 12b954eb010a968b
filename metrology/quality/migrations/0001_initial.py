import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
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
                    "result",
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
                "ordering": ["method", "result", "pk"],
            },
        ),
    ]
