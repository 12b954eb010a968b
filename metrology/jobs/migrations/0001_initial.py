from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=40)),
                ("subject", models.BigIntegerField(help_text="The id of the record that it works on.")),
                ("actor", models.CharField(max_length=150)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                (
                    "lease_until",
                    models.DateTimeField(help_text="After this, the sweeper sends the job again."),
                ),
                ("progress", models.FloatField(default=0)),
                ("step", models.CharField(default="Waiting for a worker", max_length=300)),
            ],
            options={
                "indexes": [models.Index(fields=["kind", "subject"], name="jobs_job_kind_a2dc10_idx")],
            },
        ),
    ]
