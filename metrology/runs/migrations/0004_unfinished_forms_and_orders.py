import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import metrology.audit.fields


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0003_indexes_for_orders"),
        ("runs", "0003_index_of_equipment"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Typed",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.UUIDField(help_text="Of one opened form.")),
                ("format", models.PositiveSmallIntegerField(default=1)),
                ("address", models.CharField(max_length=200)),
                ("title", models.CharField(max_length=300)),
                ("controls", metrology.audit.fields.JSONText(help_text="By name, their values.")),
                ("at", models.DateTimeField(auto_now=True)),
            ],
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["work_date", "id"], name="runs_run_work_da_cdbfd2_idx"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["state", "work_date", "id"], name="runs_run_state_17a104_idx"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(
                fields=["method", "purpose", "work_date", "id"], name="runs_run_method_bba741_idx"
            ),
        ),
        migrations.AddField(
            model_name="typed",
            name="saved_as",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="runs.run"
            ),
        ),
        migrations.AddField(
            model_name="typed",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="typed",
            constraint=models.UniqueConstraint(fields=("user", "key"), name="one_state_of_a_form"),
        ),
    ]
