from django.db import migrations, models

import metrology.audit.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("sequence", models.BigIntegerField(primary_key=True, serialize=False)),
                ("format", models.PositiveSmallIntegerField(default=1)),
                ("at", models.DateTimeField(db_index=True)),
                ("actor", models.CharField(db_index=True, max_length=150)),
                ("action", models.CharField(max_length=40)),
                ("record_type", models.CharField(blank=True, max_length=60)),
                ("record_id", models.CharField(blank=True, max_length=40)),
                ("record_name", models.CharField(blank=True, max_length=300)),
                ("before", metrology.audit.fields.JSONText(default=dict)),
                ("after", metrology.audit.fields.JSONText(default=dict)),
                ("reason", models.TextField(blank=True)),
                ("previous_hash", models.CharField(blank=True, max_length=64)),
                ("hash", models.CharField(max_length=64)),
            ],
            options={
                "ordering": ["-sequence"],
                "indexes": [
                    models.Index(fields=["record_type", "record_id"], name="audit_entry_record__f9f384_idx")
                ],
            },
        ),
    ]
