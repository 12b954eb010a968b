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
                ("actor", models.CharField(max_length=150)),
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
                    models.Index(fields=["record_type", "record_id"], name="audit_entry_record__f9f384_idx"),
                    models.Index(fields=["actor", "sequence"], name="audit_entry_actor_984091_idx"),
                    models.Index(fields=["action", "sequence"], name="audit_entry_action_01760f_idx"),
                    models.Index(fields=["record_type", "sequence"], name="audit_entry_record__56ff4d_idx"),
                ],
            },
        ),
    ]
